"""What a single rights statement or licence means, looked up by its URI, its name or its code."""

import re

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.settings import KnownStatement
from sip_rights.facts.model import CodedStatus, Fact
from sip_rights.record import licenses
from sip_rights.record.model import License, Remark, Restriction, RestrictionKind
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence
from sip_rights.rules.out_of_print import under_framework_contract
from sip_rights.wording.rights.vocabulary import Vocabulary

_CLAIMS = {"free": Claim.STATED_FREE, "protected": Claim.STATED_PROTECTED, "doubt": Claim.DOUBT, "none": Claim.NONE}
_MYCORE_LICENSE = re.compile(r"/classifications/mir_licenses#(cc_(?:zero|by[a-z_-]*)_\d\.\d)$")


def by_uri(fact: Fact, uri: str, vocabulary: Vocabulary) -> Evidence | None:
    """Look up a rights statement or licence by its URI, and return its meaning as evidence, or None if unknown."""
    if known := vocabulary.by_uri(uri):
        return _evidence_of(fact, known, uri.strip())
    mycore = _MYCORE_LICENSE.search(uri.strip())
    found = licenses.from_text(mycore[1]) if mycore else licenses.from_uri(uri)
    return licensed(fact, found) if found else None


def by_text(fact: Fact, text: str, vocabulary: Vocabulary) -> Evidence | None:
    """Look up a rights statement or licence by its name, and return its meaning as evidence, or None if unknown."""
    if known := vocabulary.by_text(text):
        return _evidence_of(fact, known)
    found = licenses.from_text(text)
    return licensed(fact, found) if found else None


def by_status(fact: Fact, status: CodedStatus, vocabulary: Vocabulary) -> Evidence:
    """Look up a copyright or access status that metadata gives as a code, and return its meaning as evidence."""
    return _evidence_of(fact, vocabulary.by_status(status))


def licensed(fact: Fact, granted: License) -> Evidence:
    """Return evidence that the work has a licence, and so is protected: every licence presupposes that, even CC0."""
    return Evidence(fact, Rule.LICENSE.applied(name=granted.label), Claim.STATED_PROTECTED, licenses=(granted,))


def unreadable(fact: Fact, text: str) -> Evidence:
    """Return evidence that casts doubt on a work's rights, with a finding that quotes the text not understood."""
    warning = Finding("statement-unreadable", fact.place, text=excerpt(text))
    return Evidence(fact, Rule.UNREADABLE.applied(), Claim.DOUBT, findings=(warning,))


def _evidence_of(fact: Fact, known: KnownStatement, uri: str = "") -> Evidence:
    """Turn a known rights statement (an entry of vocabulary.toml) into an `Evidence` item.

    The evidence holds what the entry means, such as a licence or a restriction. `fact` is the piece of metadata that
    named the statement, and `uri` is the URI that it used, if any.
    """
    address = next((each for each in known.uris if "://" in each and "*" not in each), "")
    if known.access:
        details = (("access_status", known.name),)
        return Evidence(fact, Rule.ACCESS.applied(), access_restricted=known.access == "restricted", details=details)
    if known.out_of_print:
        return under_framework_contract(fact)
    granted: tuple[License, ...] = ()
    if known.license:
        granted = (licenses.from_text(known.license) or License("other", url=address, annotation=known.name),)
    kind = RestrictionKind(known.restriction) if known.restriction else None
    return Evidence(
        fact,
        Rule.KNOWN_STATEMENT.applied(name=known.name),
        Claim.STATED_PROTECTED if granted or known.orphaned else _CLAIMS[known.claim],
        licenses=granted,
        orphaned=Remark() if known.orphaned else None,
        restrictions=(Restriction(kind, uri or address or known.name),) if kind else (),
        reserves=known.reserves or known.claim == "doubt",
    )

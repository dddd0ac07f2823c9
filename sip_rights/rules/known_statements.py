"""What one known statement or licence means, found by its address or by its name."""

import re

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
    if known := vocabulary.by_uri(uri):
        return _known(fact, known, uri.strip())
    mycore = _MYCORE_LICENSE.search(uri.strip())
    found = licenses.from_text(mycore[1]) if mycore else licenses.from_uri(uri)
    return licensed(fact, found) if found else None


def by_text(fact: Fact, text: str, vocabulary: Vocabulary) -> Evidence | None:
    if known := vocabulary.by_text(text):
        return _known(fact, known, "")
    found = licenses.from_text(text)
    return licensed(fact, found) if found else None


def by_status(fact: Fact, status: CodedStatus, vocabulary: Vocabulary) -> Evidence:
    """Return what a status means that the source gives as a code."""
    return _known(fact, vocabulary.by_status(status), "")


def licensed(fact: Fact, granted: License) -> Evidence:
    """Every licence presupposes a protected work, CC0 too."""
    return Evidence(fact, Rule.LICENSE.applied(name=granted.label), Claim.STATED_PROTECTED, licenses=(granted,))


def _known(fact: Fact, known: KnownStatement, uri: str) -> Evidence:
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

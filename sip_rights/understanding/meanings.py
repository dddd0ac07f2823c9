"""Looks up what a single licence or known rights statement means, by its address, its name or its code."""

import re
from collections.abc import Iterable

from sip_rights.base.settings import KnownStatement
from sip_rights.facts.model import CodedStatus
from sip_rights.facts.understood import Meaning, OutOfPrintBasis
from sip_rights.record import licenses
from sip_rights.record.model import License, Restriction, RestrictionKind
from sip_rights.wording.rights.vocabulary import Vocabulary

_MYCORE_LICENSE = r"/classifications/mir_licenses#(cc_(?:zero|by[a-z_-]*)_\d\.\d)$"


def by_address(uri: str, vocabulary: Vocabulary) -> Meaning | None:
    """Return the meaning of the licence or rights statement with this address, or None if it is unknown."""
    if known := vocabulary.by_uri(uri):
        return _of_statement(known, uri.strip())
    mycore = re.search(_MYCORE_LICENSE, uri.strip())
    found = licenses.from_text(mycore[1]) if mycore else licenses.from_uri(uri)
    return of_license(found) if found else None


def by_name(text: str, vocabulary: Vocabulary) -> Meaning | None:
    """Return the meaning of a text that is the name of a licence or rights statement and nothing else, or None.

    Punctuation does not matter, except that a question mark puts the name in doubt.
    """
    if "?" in text:
        return None
    if known := vocabulary.by_text(text):
        return _of_statement(known)
    found = licenses.from_text(text)
    return of_license(found) if found else None


def by_status(status: CodedStatus, vocabulary: Vocabulary) -> Meaning:
    """Return the meaning of a copyright or access status that metadata gives as a code."""
    return _of_statement(vocabulary.by_status(status))


def of_license(granted: License) -> Meaning:
    """Return the meaning of a licence. Every licence presupposes that the work is protected, even CC0."""
    return Meaning(claim="protected", license=granted)


def licenses_of(meanings: Iterable[Meaning]) -> list[License]:
    return [each.license for each in meanings if each.license]


def _of_statement(known: KnownStatement, uri: str = "") -> Meaning:
    """Return the meaning of an entry of the vocabulary. `uri` is the address by which the metadata named it, if any."""
    if known.access:
        return Meaning(name=known.name, access=known.access)
    if known.out_of_print:
        return Meaning(name=known.name, claim="protected", out_of_print=OutOfPrintBasis.FRAMEWORK_CONTRACT)
    address = next((each for each in known.uris if "://" in each and "*" not in each), "")
    granted = restriction = None
    if known.license:
        granted = licenses.from_text(known.license) or License("other", url=address, annotation=known.name)
    if known.restriction:
        restriction = Restriction(RestrictionKind(known.restriction), uri or address or known.name)
    return Meaning(
        name=known.name,
        claim="protected" if granted or known.orphaned else known.claim,
        license=granted,
        restriction=restriction,
        orphaned=known.orphaned,
        reserves=known.reserves or known.claim == "doubt",
    )

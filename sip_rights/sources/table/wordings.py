"""The wordings in a package that a row of the rights table may name in its column `harmless`."""

from collections.abc import Iterable, Iterator

from sip_rights.facts.model import Clearance, ExistingRecord, Licensing
from sip_rights.facts.raw import AccessStatus, Fact, HeldRight, Signal
from sip_rights.understanding.background import wording_key, wordings_in


def facts_by_wording(facts: Iterable[Fact]) -> dict[str, list[Fact]]:
    """Return the facts about the rights in a work by each of their wordings, in the form that `wording_key` gives.

    Wordings that staff cannot answer, such as an embargo's, are included, so that a row for one gets a warning.
    """
    found: dict[str, list[Fact]] = {}
    for fact in facts:
        for key in filter(None, dict.fromkeys(map(wording_key, {*wordings_in([fact]), *_other_wordings(fact)}))):
            found.setdefault(key, []).append(fact)
    return found


def _other_wordings(fact: Fact) -> Iterator[str]:
    """Yield the texts of a fact that staff may read in a report, whether or not they can be answered."""
    match fact:
        case Signal():
            yield from (fact.value, fact.text)
        case AccessStatus():
            yield from (fact.value, fact.uri, *fact.texts)
        case ExistingRecord():
            yield from (fact.value, *(each.text for each in fact.record.restrictions))
        case Clearance() | HeldRight() | Licensing():
            yield fact.value

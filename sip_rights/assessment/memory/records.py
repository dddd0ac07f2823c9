"""A catalogue record that was once used goes on counting until a source gives a newer one."""

from collections.abc import Mapping, Sequence

from sip_rights.assessment.memory.model import CatalogueAnswer
from sip_rights.base.files import durable
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import Number
from sip_rights.metadata import deletions, formats
from sip_rights.sources.catalogue.copies import supersedes
from sip_rights.sources.catalogue.finder import Finder


class CatalogueWithMemory:
    """The catalogue data of this run, together with what earlier runs have found for the package."""

    def __init__(self, catalogue: Finder, remembered: Mapping[str, CatalogueAnswer]) -> None:
        self._catalogue = catalogue
        self.answers = dict(remembered)

    def __bool__(self) -> bool:
        return bool(self._catalogue) or bool(self.answers)

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        given = self._catalogue.find(numbers) if self._catalogue else {}
        found = {}
        for number in numbers:
            key = f"({number.series}){number.value}"
            self.answers[key] = _merged(self.answers.get(key, CatalogueAnswer()), given.get(number, []))
            found[number] = list(self.answers[key].entries)
        return found


def fingerprint(entry: CatalogueRecord) -> str:
    """The same wherever the record stands."""
    return durable.key_of(entry.format, [(tag, [tuple(it) for it in subfields]) for tag, subfields in entry.fields])


def _merged(known: CatalogueAnswer, given: list[CatalogueRecord]) -> CatalogueAnswer:
    if not known.entries:
        return CatalogueAnswer(tuple(given))
    kept = {fingerprint(each) for each in known.entries}
    unknown = [each for each in given if fingerprint(each) not in kept]
    further = [each for each in unknown if not any(_is_older(each, than=other) for other in known.entries)]
    # A copy that was replaced once is an old export, whatever else it says. It counts, but pushes nothing out.
    new = [each for each in further if fingerprint(each) not in known.replaced]
    still_given = {fingerprint(each) for each in given}
    gone = [
        each
        for each in known.entries
        if any(_replaces(other, each, still_given=fingerprint(each) in still_given) for other in new)
    ]
    entries = (*(each for each in known.entries if each not in gone), *further)
    return CatalogueAnswer(entries, tuple(dict.fromkeys((*known.replaced, *map(fingerprint, gone)))))


def _is_same_record(one: CatalogueRecord, other: CatalogueRecord) -> bool:
    return one.format == other.format and formats.numbers(one)[:1] == formats.numbers(other)[:1]


def _is_older(entry: CatalogueRecord, *, than: CatalogueRecord) -> bool:
    return _is_same_record(entry, than) and supersedes(than, entry)


def _replaces(new: CatalogueRecord, old: CatalogueRecord, *, still_given: bool) -> bool:
    """A copy of the same date is not newer. One without a date gives way once its source has changed."""
    if not _is_same_record(new, old) or new.fault or deletions.is_deleted(new):
        return False
    if supersedes(new, old):
        return True
    return not still_given and not formats.changed(old)

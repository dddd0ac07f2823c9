"""Remembering catalogue records: one that was used for a package counts on until catalogue data has a newer version."""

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
        """Look up the catalogue records for each catalogue number, in this run's data and in what earlier runs found.

        The merged records are returned by number. They are also stored in `answers`, so that the next run can remember
        them.
        """
        given = self._catalogue.find(numbers) if self._catalogue else {}
        found = {}
        for number in numbers:
            key = f"({number.series}){number.value}"
            self.answers[key] = _merged(self.answers.get(key, CatalogueAnswer()), given.get(number, []))
            found[number] = list(self.answers[key].entries)
        return found


def fingerprint(record: CatalogueRecord) -> str:
    """Return a hash of a catalogue record's format and fields, whichever file the record stands in."""
    return durable.key_of(record.format, [(tag, [tuple(it) for it in subfields]) for tag, subfields in record.fields])


def _merged(known: CatalogueAnswer, given: list[CatalogueRecord]) -> CatalogueAnswer:
    """Merge the catalogue records that this run has found for a number (`given`) into the remembered ones (`known`).

    A found record is ignored if a newer version of it is remembered. A remembered record stays until a found version
    replaces it, even if the catalogue no longer has the record. The result also lists the hashes of all replaced
    versions.
    """
    if not known.entries:
        return CatalogueAnswer(tuple(given))
    remembered = {fingerprint(each) for each in known.entries}
    unknown = [each for each in given if fingerprint(each) not in remembered]
    added = [each for each in unknown if not any(_is_older(each, than=other) for other in known.entries)]
    # A copy that was replaced once comes from an old export, whatever its date. It counts, but replaces nothing.
    new = [each for each in added if fingerprint(each) not in known.replaced]
    still_given = {fingerprint(each) for each in given}
    replaced = [
        each
        for each in known.entries
        if any(_replaces(other, each, still_given=fingerprint(each) in still_given) for other in new)
    ]
    entries = (*(each for each in known.entries if each not in replaced), *added)
    return CatalogueAnswer(entries, tuple(dict.fromkeys((*known.replaced, *map(fingerprint, replaced)))))


def _is_same_record(one: CatalogueRecord, other: CatalogueRecord) -> bool:
    """Tell whether two catalogue records are versions of one record: they have the same format and record number."""
    return one.format == other.format and formats.numbers(one)[:1] == formats.numbers(other)[:1]


def _is_older(record: CatalogueRecord, *, than: CatalogueRecord) -> bool:
    """Tell whether a catalogue record is an older version of the record `than`."""
    return _is_same_record(record, than) and supersedes(than, record)


def _replaces(new: CatalogueRecord, old: CatalogueRecord, *, still_given: bool) -> bool:
    """Tell whether a newly found version of a catalogue record replaces the remembered version `old`.

    A broken or deleted version replaces nothing. Any other version replaces `old` if its date of change is later. If
    `old` has no date, it is replaced only when it is no longer in the catalogue data (`still_given` is false).
    """
    if not _is_same_record(new, old) or new.fault or deletions.is_deleted(new):
        return False
    if supersedes(new, old):
        return True
    return not still_given and not formats.changed(old)

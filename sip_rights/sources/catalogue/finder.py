"""Asking for records by number, whoever answers."""

from collections.abc import Sequence
from typing import Protocol

from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import DELETED, UNKNOWN, Number
from sip_rights.metadata import formats


class Finder(Protocol):
    """Where records come from, of titles and of persons. What `match` returns depends on nothing but its answers."""

    def __bool__(self) -> bool:
        """Is there any catalogue data to ask?"""

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        """Has a key for each number. Raises Stop if a source does not answer."""


def find_with_deletions(catalogue: Finder, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
    """The notice of a deletion knows a record only by its present number, or by its name in a harvest."""
    found = catalogue.find(numbers) if numbers else {}
    names = {
        number: [(entry, name) for entry in entries for name in _other_names(entry, number)]
        for number, entries in found.items()
    }
    asked = list(dict.fromkeys(name for each in names.values() for _, name in each))
    notices = catalogue.find(asked) if asked else {}
    return {
        number: found[number] + [it for entry, name in names[number] for it in notices[name] if _deletes(it, entry)]
        for number in found
    }


def _other_names(entry: CatalogueRecord, asked: Number) -> list[Number]:
    _, own = formats.numbers(entry)[0]
    is_covered = own == asked.value and not formats.is_authority(entry)
    names = [entry.harvested_as, "" if is_covered else own]
    return [Number(name, DELETED, asked.place) for name in names if name]


def _deletes(notice: CatalogueRecord, entry: CatalogueRecord) -> bool:
    """The same digits in another catalogue are another record."""
    theirs, ours = formats.numbers(notice)[0][0], formats.numbers(entry)[0][0]
    return theirs in (ours, UNKNOWN)

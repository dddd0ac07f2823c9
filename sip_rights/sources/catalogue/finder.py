"""The interface for finding catalogue records by number, and the search for the notices of their deletion."""

from collections.abc import Sequence
from typing import Protocol, TypeAlias

from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import DELETED, UNKNOWN, Number
from sip_rights.metadata import formats

RecordsByNumber: TypeAlias = dict[Number, list[CatalogueRecord]]


class Finder(Protocol):
    """Anything in which catalogue records, bibliographic or of persons, can be looked up by number.

    What `matching.match` returns for a package depends on no other catalogue data than a finder's answers.
    """

    def __bool__(self) -> bool:
        """Tell whether there is any catalogue data to search."""

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the catalogue records for each number, with an empty list where there are none.

        Raises Stop if an index cannot be read or a server gives no usable answer.
        """


def find_with_deletions(catalogue: Finder, numbers: Sequence[Number]) -> RecordsByNumber:
    """Return the catalogue records for each number, together with any notices that those records were deleted.

    A deletion notice may not carry the number that was asked for. So a second search uses each found record's present
    number, and its identifier in a harvest (such as OAI-PMH).
    """
    found = catalogue.find(numbers) if numbers else {}
    names = {number: [(each, name) for each in found[number] for name in _aliases(each, number)] for number in found}
    asked = list(dict.fromkeys(name for each in names.values() for _, name in each))
    notices = catalogue.find(asked) if asked else {}
    return {
        number: found[number] + [it for record, name in names[number] for it in notices[name] if _deletes(it, record)]
        for number in found
    }


def _aliases(record: CatalogueRecord, asked: Number) -> list[Number]:
    """Return the numbers and identifiers under which a deletion notice for a catalogue record may be found.

    These are the record's identifier in a harvest (such as OAI-PMH) and the record's own number. `asked` is the number
    by which the record was found. If a bibliographic record's own number equals `asked`, that number is left out,
    because the first search has already found its notices.
    """
    _, own = formats.numbers(record)[0]
    is_covered = own == asked.value and not formats.is_authority(record)
    names = [record.harvested_as, "" if is_covered else own]
    return [Number(name, DELETED, asked.place) for name in names if name]


def _deletes(notice: CatalogueRecord, record: CatalogueRecord) -> bool:
    """Tell whether a deletion notice, found by a catalogue record's number, comes from that record's catalogue.

    The same digits in another catalogue are another record. A notice that names no catalogue fits any.
    """
    notice_series, record_series = formats.numbers(notice)[0][0], formats.numbers(record)[0][0]
    return notice_series in (record_series, UNKNOWN)

"""Fetching the catalogue records for many packages from an SRU server in advance, with few requests."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice

from sip_rights.base.errors import Stop
from sip_rights.base.settings import Formats
from sip_rights.facts.description import Description
from sip_rights.facts.numbers import Number, is_of_persons
from sip_rights.sources.catalogue.finder import RecordsByNumber
from sip_rights.sources.catalogue.lookup import Catalogue
from sip_rights.sources.catalogue.matching import match

_BATCH_SIZE = 1000
"""For how many packages the parsed metadata is held in memory at once."""


def prefetch(descriptions: Iterable[Description], catalogue: Catalogue, settings: Formats) -> None:
    """Fill the cache with the catalogue records that many packages will need, asking the SRU server in bulk.

    Call `catalogue.cache_answers` first. A failure is ignored here: each package then asks for itself, and reports its
    own error.
    """
    remaining = iter(descriptions)
    with suppress(Stop):
        while batch := list(islice(remaining, _BATCH_SIZE)):
            _ask_in_rounds(batch, catalogue, settings)


def _ask_in_rounds(waiting: list[Description], catalogue: Catalogue, settings: Formats) -> None:
    """Fetch into the cache the catalogue records for some packages, then the records that those link to, and so on.

    Each step asks the SRU server for all packages together. Persons are asked for only when no more bibliographic
    records are wanted, so that they all go into one step.
    """
    asked: set[Number] = set()
    while needs := [(each, numbers) for each in waiting if (numbers := _next_wanted(each, catalogue, settings))]:
        waiting = [each for each, _ in needs]
        wanted = [number for _, numbers in needs for number in numbers if number not in asked]
        if not wanted:  # The answers could not be kept, or the server knows no persons.
            return
        wanted = [number for number in wanted if not is_of_persons(number.series)] or wanted
        catalogue.find(wanted)
        asked.update(wanted)


def _next_wanted(package: Description, catalogue: Catalogue, settings: Formats) -> list[Number]:
    """Return the catalogue numbers that looking up a package would next have to request from the SRU server.

    No request is sent. The list is empty if local files and cached answers hold all that the package needs.
    """
    try:
        match(package, _WithoutAsking(catalogue), settings)
    except _WouldAsk as request:
        return request.numbers
    return []


class _WouldAsk(Exception):
    """Interrupts a package's catalogue look-up where these numbers would need a request to the SRU server."""

    def __init__(self, numbers: list[Number]) -> None:
        self.numbers = numbers


class _WithoutAsking:
    """Finds catalogue records in files and cached answers, and raises _WouldAsk instead of asking the SRU server."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def __bool__(self) -> bool:
        return bool(self._catalogue)

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        if unknown := self._catalogue.to_be_asked(numbers):
            raise _WouldAsk(unknown)
        return self._catalogue.find(numbers)

"""Asking a live catalogue for what many packages will need, in a few requests and before their turn comes."""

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
"""How many packages' descriptions are held in memory at once."""


def prefetch(descriptions: Iterable[Description], catalogue: Catalogue, settings: Formats) -> None:
    """Ask the SRU server for the records that many packages will need. Call `catalogue.cache_answers` first.

    A failure is ignored here: each package then asks for itself, and reports its own error.
    """
    remaining = iter(descriptions)
    with suppress(Stop):
        while batch := list(islice(remaining, _BATCH_SIZE)):
            _ask_in_rounds(batch, catalogue, settings)


def _ask_in_rounds(waiting: list[Description], catalogue: Catalogue, settings: Formats) -> None:
    """Fetch the records for some packages in rounds, each of which takes every package one link further.

    Persons are asked for only when no more titles are wanted, so that they all go into one round.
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
    """Return the numbers for which matching a package would next have to ask the server, or none if it is complete."""
    try:
        match(package, _WithoutAsking(catalogue), settings)
    except _WouldAsk as request:
        return request.numbers
    return []


class _WouldAsk(Exception):
    """Interrupts matching at the point where these numbers would need a request."""

    def __init__(self, numbers: list[Number]) -> None:
        self.numbers = numbers


class _WithoutAsking:
    """A finder that answers from files and cached answers, and raises _WouldAsk instead of sending a request."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def __bool__(self) -> bool:
        return bool(self._catalogue)

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        if unknown := self._catalogue.to_be_asked(numbers):
            raise _WouldAsk(unknown)
        return self._catalogue.find(numbers)

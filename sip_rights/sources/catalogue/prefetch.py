"""Asking a live catalogue for what many packages will need, in a few requests and before their turn comes."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice

from sip_rights.base.errors import Stop
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.numbers import Number, is_of_persons
from sip_rights.sources.catalogue.lookup import Catalogue
from sip_rights.sources.catalogue.matching import match

_AT_A_TIME = 1000
"""Descriptions that are held in memory."""


def prefetch(descriptions: Iterable[Description], catalogue: Catalogue, settings: Formats) -> None:
    """Call `catalogue.keep_answers` first. After a failure each package asks for itself, and tells of its trouble."""
    remaining = iter(descriptions)
    with suppress(Stop):
        while some := list(islice(remaining, _AT_A_TIME)):
            _ask_in_rounds(some, catalogue, settings)


def _ask_in_rounds(waiting: list[Description], catalogue: Catalogue, settings: Formats) -> None:
    """Each round takes every package one link further. Persons wait until all titles have named theirs."""
    asked: set[Number] = set()
    while wishes := [(each, numbers) for each in waiting if (numbers := _next_wanted(each, catalogue, settings))]:
        waiting = [each for each, _ in wishes]
        wanted = [number for _, numbers in wishes for number in numbers if number not in asked]
        if not wanted:  # The answers could not be kept, or the server knows no persons.
            return
        wanted = [number for number in wanted if not is_of_persons(number.series)] or wanted
        catalogue.find(wanted)
        asked.update(wanted)


def _next_wanted(package: Description, catalogue: Catalogue, settings: Formats) -> list[Number]:
    try:
        match(package, _WithoutAsking(catalogue), settings)
    except _WouldAsk as pause:
        return pause.numbers
    return []


class _WouldAsk(Exception):
    def __init__(self, numbers: list[Number]) -> None:
        self.numbers = numbers


class _WithoutAsking:
    """Lets matching go as far as it can with what is known."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def __bool__(self) -> bool:
        return bool(self._catalogue)

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        if unknown := self._catalogue.to_be_asked(numbers):
            raise _WouldAsk(unknown)
        return self._catalogue.find(numbers)

"""A live catalogue as a source of records, of titles and of persons. Caches keep the requests as few as possible."""

from collections.abc import Callable, Sequence
from pathlib import Path

from sip_rights.base.settings import SruOptions
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import Number
from sip_rights.sources.catalogue.finder import RecordsByNumber
from sip_rights.sources.catalogue.sru.cache import Cache, Throttle, folder_for
from sip_rights.sources.catalogue.sru.client import Client
from sip_rights.sources.catalogue.sru.services import Clause, Service, services_for


class Sru:
    """A live catalogue, with its database of titles and, if it has one, that of persons."""

    def __init__(self, name: str, options: SruOptions) -> None:
        services = services_for(name, options)
        throttle = Throttle(folder_for(services[0], options), options.pause)
        self._databases = [_Database(each, options, throttle.wait_for_turn) for each in services]

    def cache_answers_in(self, folder: Path) -> None:
        """Keep all further answers in a folder for one batch, whatever `cache_hours` says.

        Processes that are forked later share those answers.
        """
        for count, each in enumerate(self._databases):
            each.batch_cache = Cache(folder / str(count), hours=float("inf"))

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the titles and persons for each number. Raises Stop if the server gives no usable answer."""
        found = [each.find(numbers) for each in self._databases]
        return {number: [record for each in found for record in each[number]] for number in numbers}

    def would_ask_for(self, number: Number) -> bool:
        """Tell whether finding a number would need a request, because its answer is not cached."""
        return any(each.would_ask_for(number) for each in self._databases)


class _Database:
    """One SRU service, with its client and its caches."""

    def __init__(self, service: Service, options: SruOptions, wait_for_turn: Callable[[], None]) -> None:
        self._service, self._client = service, Client(service, options, wait_for_turn)
        self._cache = Cache(folder_for(service, options), options.cache_hours)
        self.batch_cache: Cache | None = None

    def would_ask_for(self, number: Number) -> bool:
        return any(self._cached(clause) is None for clause in self._service.clauses(number))

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the records for each number, asking the server for what is not cached, and cache its answers."""
        clauses = {number: self._service.clauses(number) for number in numbers}
        answers = {clause: self._cached(clause) for each in clauses.values() for clause in each}
        for group, records in self._client.search([clause for clause, answer in answers.items() if answer is None]):
            found = self._service.assign(group, records)
            # If the response holds a record that nobody asked for, its "no hit" is too doubtful for the lasting cache.
            has_unasked = len({id(record) for each in found.values() for record in each}) < len(records)
            for clause, answer in found.items():
                answers[clause] = answer
                if self.batch_cache:
                    self.batch_cache.put(clause, answer)
                if answer or not has_unasked:
                    self._cache.put(clause, answer)
        return {number: [it for clause in each for it in answers[clause] or []] for number, each in clauses.items()}

    def _cached(self, clause: Clause) -> list[CatalogueRecord] | None:
        """Return the records for a clause from the batch's cache or else the lasting one.

        None if neither has an answer.
        """
        cached = self.batch_cache.get(clause) if self.batch_cache else None
        cached = self._cache.get(clause) if cached is None else cached
        return cached and self._service.assign([clause], cached)[clause]

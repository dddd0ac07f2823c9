"""Looking up bibliographic and authority records on an SRU server, with caches that keep the requests few."""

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
    """A catalogue's SRU server, with its database of bibliographic records and, if it has one, that of persons."""

    def __init__(self, name: str, options: SruOptions) -> None:
        services = services_for(name, options)
        throttle = Throttle(folder_for(services[0], options), options.pause)
        self._databases = [_Database(each, options, throttle.wait_for_turn) for each in services]

    def cache_answers_in(self, folder: Path) -> None:
        """Also cache all further SRU answers in `folder`, where they never expire, whatever `cache_hours` says.

        The folder is meant for one batch of packages. Processes that are forked later share those answers.
        """
        for count, each in enumerate(self._databases):
            each.batch_cache = Cache(folder / str(count), hours=float("inf"))

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the catalogue records for each number, from the cache or else from the catalogue's server.

        The server's answers are cached. A "no hit" is not cached for later runs if the response held a record that
        nobody asked for.
        """
        found = [each.find(numbers) for each in self._databases]
        return {number: [record for each in found for record in each[number]] for number in numbers}

    def would_ask_for(self, number: Number) -> bool:
        """Tell whether looking up a catalogue number would need an SRU request, because its answer is not cached."""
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
        """Return the catalogue records for each number. What is not cached is requested over SRU, and then cached."""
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
        """Return the cached catalogue records for an SRU search clause, or None if no answer is cached.

        The temporary cache of the current batch is tried before the lasting one. Records that do not fit the clause are
        left out.
        """
        cached = self.batch_cache.get(clause) if self.batch_cache else None
        cached = self._cache.get(clause) if cached is None else cached
        return cached and self._service.assign([clause], cached)[clause]

"""A live catalogue as a source of records: its titles and its persons, each asked for as seldom as can be."""

from collections.abc import Callable, Sequence
from pathlib import Path

from sip_rights.base.settings import SruOptions
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import Number
from sip_rights.sources.catalogue.sru.cache import Cache, Turns, folder_for
from sip_rights.sources.catalogue.sru.client import Client
from sip_rights.sources.catalogue.sru.services import Clause, Service, services_for


class Sru:
    def __init__(self, name: str, options: SruOptions) -> None:
        services = services_for(name, options)
        turns = Turns(folder_for(services[0], options), options.pause)
        self._databases = [_Database(each, options, turns.await_turn) for each in services]

    def keep_answers_in(self, folder: Path) -> None:
        """For one batch, whatever `cache_hours` says. Processes that are forked later share them."""
        for count, each in enumerate(self._databases):
            each.of_this_run = Cache(folder / str(count), hours=float("inf"))

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        """Raises Stop."""
        found = [each.find(numbers) for each in self._databases]
        return {number: [entry for each in found for entry in each[number]] for number in numbers}

    def would_ask_for(self, number: Number) -> bool:
        return any(each.would_ask_for(number) for each in self._databases)


class _Database:
    def __init__(self, service: Service, options: SruOptions, await_turn: Callable[[], None]) -> None:
        self._service, self._client = service, Client(service, options, await_turn)
        self._cache = Cache(folder_for(service, options), options.cache_hours)
        self.of_this_run: Cache | None = None

    def would_ask_for(self, number: Number) -> bool:
        return any(self._known(clause) is None for clause in self._service.clauses(number))

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        clauses = {number: self._service.clauses(number) for number in numbers}
        answers = {clause: self._known(clause) for each in clauses.values() for clause in each}
        for group, entries in self._client.search([clause for clause, answer in answers.items() if answer is None]):
            found = self._service.sorted_out(group, entries)
            # "No hit" beside a record that nobody asked for is not to be trusted tomorrow.
            has_strays = len({id(entry) for each in found.values() for entry in each}) < len(entries)
            for clause, answer in found.items():
                answers[clause] = answer
                if self.of_this_run:
                    self.of_this_run.put(clause, answer)
                if answer or not has_strays:
                    self._cache.put(clause, answer)
        return {number: [it for clause in each for it in answers[clause] or []] for number, each in clauses.items()}

    def _known(self, clause: Clause) -> list[CatalogueRecord] | None:
        known = self.of_this_run.get(clause) if self.of_this_run else None
        known = self._cache.get(clause) if known is None else known
        return known and self._service.sorted_out([clause], known)[clause]

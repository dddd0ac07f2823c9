"""Deciding packages again when a source or a decision changes, and when terms and periods end."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import islice
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.log import log
from sip_rights.base.progress import Progress
from sip_rights.base.version import VERSION
from sip_rights.pipeline.reassessment import PackageChange, ReassessmentRequest, reassess
from sip_rights.register import assessed_sources
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.entries import rules_of
from sip_rights.register.history.store import names_in
from sip_rights.sources.current import Sources
from sip_rights.sources.table.rows import key_of
from sip_rights.watch.handovers import Handovers
from sip_rights.watch.inbox import Backoff
from sip_rights.watch.journal import Notes, RefreshNote
from sip_rights.work.job import output_of
from sip_rights.work.pool import Pool
from sip_rights.work.scheduling import Task

_NAMES_A_ROUND = 100
_KEY = "last"


@dataclass(frozen=True)
class _Visited:
    name: str
    news: list[PackageChange]
    published: str | None
    """The digest of the delivery that is published and ready."""
    unfinished: bool


@dataclass(frozen=True)
class _Round(Task[list[_Visited]]):
    """Some names for a child process, since rewriting a package may take hours."""

    names: tuple[str, ...]
    out_identity: str
    inbox: Path
    leaving: frozenset[str]
    """Names whose delivery in the inbox has been dealt with."""

    def run(self, sources: Sources, progress: Progress | None = None) -> list[_Visited]:
        """It ends early if the sources change."""
        output, visited = output_of(sources.settings, self.out_identity), list[_Visited]()
        for name in self.names:
            # A delivery that was never published is superseded by a later one, even if that has yet to be read.
            is_superseded = name not in self.leaving and os.path.lexists(self.inbox / name)
            changes = reassess(name, sources, output, ReassessmentRequest(skips_unpublished=is_superseded))
            if not sources.still_hold():
                return [*visited, _Visited(name, _news(changes), None, unfinished=True)]
            ready = (each.after.provenance for each in changes if each.after.outcome is Outcome.READY)
            published = next((each.delivery for each in ready if each), None)
            visited.append(_Visited(name, _news(changes), published, is_superseded or any(map(_has_failed, changes))))
        return visited


def _has_failed(change: PackageChange) -> bool:
    if change.after is change.before:  # A delivery that was deferred is tried again from the inbox, and not from here.
        return False
    return change.rewriting_failed or change.after.outcome is Outcome.DEFERRED


def _news(changes: list[PackageChange]) -> list[PackageChange]:
    return [each for each in changes if each.is_news and not each.sources_changed]


class Refresher:
    """It works beside the deliveries. A note tells what the last whole pass rested on, so a restart repeats none."""

    def __init__(
        self, output: OutputFolder, inbox: Path, handovers: Handovers, tell: Callable[[PackageChange], None]
    ) -> None:
        self._output, self._inbox, self._handovers, self._tell = output, inbox, handovers, tell
        self._notes = Notes(output, "refreshed", RefreshNote)
        self._sources: Sources | None = None
        self._pool: Pool[_Round, list[_Visited]] | None = None
        self._basis = self._decisions = ""
        self._used: Sequence[tuple[str, str, str]] = ()
        """The sources on which the basis rests."""
        self._noted: RefreshNote | None = None
        self._waiting: dict[str, None] = {}
        """The names that are due, in their order."""
        self._running: _Round | None = None
        self.unfinished: dict[str, Backoff] = {}

    def look(self, sources: Sources) -> None:
        """Raises OSError."""
        if sources is not self._sources:
            self.close()
            self._sources, self._pool = sources, Pool(sources, 1)
        # A period may end on any day, but somebody else's catalogue server is not asked for every package daily.
        day = sources.today().replace(month=1, day=1) if sources.settings.sru else sources.today()
        basis = durable.key_of(sources.edition, day, rules_of(sources.settings), VERSION)
        if basis != self._basis:
            self._begin(basis, sources)
        self._used = sources.used
        if (decisions := self._output.decisions()) != self._decisions:
            # A decision has already changed its own package. What is in review may have been waiting for it.
            self._waiting |= dict.fromkeys((*self.unfinished, *self._handovers.in_review()))
            self._decisions = decisions
        self.note()

    def _begin(self, basis: str, sources: Sources) -> None:
        if (noted := self._notes.read(_KEY)) and noted.basis == basis:
            self._noted, self._decisions = noted, noted.decisions
            names = [os.fsdecode(each) for each in noted.unfinished]
        elif sources.today() > date.today():
            names = self._handovers.in_review()  # A day that has not come must free nothing that is published.
        else:
            names = names_in(self._output)
        self._output.confirm()  # An empty mount point has no names, and that pass would count as done.
        # What the table names comes first, and then what an interrupted pass has not reached.
        named = [each for each in names if key_of(each) in sources.table.package_rows]
        self._waiting, self._basis = dict.fromkeys((*named, *self._waiting, *names)), basis

    def note(self) -> None:
        """Raises OSError."""
        if not self._basis or self._waiting or self._running:
            return
        unfinished = sorted(map(os.fsencode, self.unfinished))
        note = RefreshNote(name=b"", basis=self._basis, decisions=self._decisions, unfinished=unfinished)
        if note != self._noted:
            self._notes.write(_KEY, note)
            if self._sources and not unfinished and self._sources.today() <= date.today():
                assessed_sources.note_used(self._output, self._used, self._sources.settings)
            self._noted = note

    def reassess_soon(self, name: str) -> None:
        self._waiting = {name: None, **self._waiting}

    def _due_again(self) -> Iterator[str]:
        now = time.monotonic()
        return (name for name, backoff in self.unfinished.items() if backoff.not_before <= now)

    @property
    def is_running(self) -> bool:
        return self._running is not None

    @property
    def has_work(self) -> bool:
        return bool(self._waiting or self._running)

    def start(self) -> None:
        """Raises OSError."""
        if self._running or not self._pool:
            return
        # What has failed goes alone, so that a name which kills the child takes no other with it.
        names = tuple(islice(self._due_again(), 1)) or tuple(islice(self._waiting, _NAMES_A_ROUND))
        if names:
            leaving = frozenset(each for each in names if self._handovers.is_under_way(each))
            self._pool.submit(round_ := _Round(names, self._output.confirm(), self._inbox, leaving))
            self._running = round_
            for name in names:
                self._waiting.pop(name, None)

    def collect(self, timeout: float) -> None:
        for round_, visited in self._pool.collect(timeout) if self._pool else ():
            self._running = None
            if visited is None:
                log.error("worker died", refreshing=len(round_.names))
                visited = [_Visited(name, [], None, unfinished=True) for name in round_.names]
            self._waiting = dict.fromkeys((*round_.names[len(visited) :], *self._waiting))
            for each in visited:
                self._conclude(each)

    def _conclude(self, visited: _Visited) -> None:
        for change in visited.news:
            self._tell(change)
        done = False
        with suppress(OSError):
            done = visited.published is None or self._handovers.promote(visited.name, visited.published)
        if done and not visited.unfinished:
            self.unfinished.pop(visited.name, None)
        elif self._sources:
            backoff = self.unfinished.setdefault(visited.name, Backoff())
            backoff.fail(time.monotonic(), self._sources.settings.watch)
            if self._sources.settings.once:
                backoff.not_before = float("inf")

    def close(self) -> None:
        if self._pool:
            self._pool.close()
        if self._running:
            self._waiting, self._running = dict.fromkeys((*self._running.names, *self._waiting)), None

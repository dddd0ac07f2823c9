"""Assesses the rights of a watcher's stored packages again when the catalogue data, a rights table or a staff decision
changes, and when a copyright term or other period ends.

A "pass" is one such run through all packages.
"""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import islice
from pathlib import Path

from msgspec import Struct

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

_NAMES_PER_TASK = 100
_NOTE_KEY = "last"


class _RefreshResult(Struct, frozen=True):
    """The result of assessing the rights of one stored package again."""

    name: str
    changes: list[PackageChange]
    published_digest: str | None
    """The checksum of the delivered version of the package that is published and ready, if there is one."""
    unfinished: bool
    """True if the package has to be assessed again later."""


class _RefreshTask(Task[list[_RefreshResult]], frozen=True):
    """The task of assessing the rights of some stored packages again.

    It runs in a child process, since rewriting a package may take hours.
    """

    names: tuple[str, ...]
    out_identity: str
    inbox: Path
    handed_over: frozenset[str]
    """The names of the packages that have been processed, though they may still lie in the inbox."""

    def run(self, sources: Sources, progress: Progress | None = None) -> list[_RefreshResult]:
        """Assess the rights of the task's stored packages again, save the assessments, and return a result per package.

        A package is marked as unfinished if its assessment fails, or if a newer delivery of the package waits in the
        inbox. If the catalogue data or a rights table changes meanwhile, the task stops early. The current package is
        then unfinished, and the remaining packages get no result.
        """
        output, results = output_of(sources.settings, self.out_identity), list[_RefreshResult]()
        for name in self.names:
            # A delivery that was never published is superseded by a later one, even if that has yet to be read.
            is_superseded = name not in self.handed_over and os.path.lexists(self.inbox / name)
            changes = reassess(name, sources, output, ReassessmentRequest(skips_unpublished=is_superseded))
            if not sources.are_current():
                return [*results, _RefreshResult(name, _changes_to_show(changes), None, unfinished=True)]
            ready = (each.after.provenance for each in changes if each.after.outcome is Outcome.READY)
            published = next((each.delivery for each in ready if each), None)
            unfinished = is_superseded or any(map(_has_failed, changes))
            results.append(_RefreshResult(name, _changes_to_show(changes), published, unfinished))
        return results


def _has_failed(change: PackageChange) -> bool:
    """Tell whether the new assessment of a stored package has failed, and must be repeated.

    The assessment has failed if its outcome is `deferred`, or if the new rights record could not be written into the
    package. Keeping the old report, even a `deferred` report, is no failure.
    """
    if change.after is change.before:  # A deferred delivery is retried from the inbox, and not by the refresher.
        return False
    return change.rewriting_failed or change.after.outcome is Outcome.DEFERRED


def _changes_to_show(changes: list[PackageChange]) -> list[PackageChange]:
    """Return the new assessments that the user should be told about, such as those with a changed outcome.

    An assessment is left out if the catalogue data or a rights table changed while it ran.
    """
    return [each for each in changes if each.is_news and not each.sources_changed]


class Refresher:
    """Keeps the rights of the output folder's packages up to date, while the watcher goes on taking new packages.

    A note on disk tells which data, day and rules the last complete pass through all packages used, so that a restarted
    watcher does not repeat that pass.
    """

    def __init__(
        self, output: OutputFolder, inbox: Path, handovers: Handovers, on_change: Callable[[PackageChange], None]
    ) -> None:
        self._output, self._inbox, self._handovers, self._on_change = output, inbox, handovers, on_change
        self._notes = Notes(output, "refreshed", RefreshNote)
        self._sources: Sources | None = None
        self._pool: Pool[_RefreshTask, list[_RefreshResult]] | None = None
        self._basis = self._decisions = ""
        self._used: Sequence[tuple[str, str, str]] = ()
        """The kind, path and state (a hash) of each catalogue file and rights table that the current pass uses."""
        self._saved_note: RefreshNote | None = None
        self._waiting: dict[str, None] = {}
        """The names of the packages that wait to be assessed again, as an ordered set."""
        self._running: _RefreshTask | None = None
        self.unfinished: dict[str, Backoff] = {}
        """The retry times of the packages whose new assessment could not be finished, by name."""

    def poll(self, sources: Sources) -> None:
        """Queue stored packages for a new assessment of their rights, if the data, rules or date have changed.

        A change of the catalogue data, the rights tables, the rules or the program version queues all packages. So does
        a new day, or only a new year if an online catalogue (SRU) is used. A new staff decision queues the packages in
        review and those whose last assessment is unfinished.

        Ends by calling `save_progress`. Raises OSError.
        """
        if sources is not self._sources:
            self.close()
            self._sources, self._pool = sources, Pool(sources, 1)
        # An embargo or other period may end on any day, so each day starts a new pass. With a live catalogue only each
        # year does, so that somebody else's server is not asked about every package daily.
        day = sources.today().replace(month=1, day=1) if sources.settings.sru else sources.today()
        basis = durable.key_of(sources.edition, day, rules_of(sources.settings), VERSION)
        if basis != self._basis:
            self._begin_pass(basis, sources)
        self._used = sources.used
        if (decisions := self._output.decision_token()) != self._decisions:
            # A decision has already changed its own package, but packages in review may have been waiting for it.
            self._waiting |= dict.fromkeys((*self.unfinished, *self._handovers.in_review()))
            self._decisions = decisions
        self.save_progress()

    def _begin_pass(self, basis: str, sources: Sources) -> None:
        """Queue all stored packages for a new assessment of their rights.

        Packages that a rights table names go first. `basis` is a hash of the data, day and rules to use.

        There are two exceptions. If the last complete pass had the same `basis`, only its unfinished packages are
        queued. If the assessment date is in the future, only the packages in review are queued.
        """
        if (saved := self._notes.read(_NOTE_KEY)) and saved.basis == basis:
            self._saved_note, self._decisions = saved, saved.decisions
            names = [os.fsdecode(each) for each in saved.unfinished]
        elif sources.today() > date.today():
            names = self._handovers.in_review()  # An as-of day in the future must free no published package.
        else:
            names = names_in(self._output)
        self._output.confirm()  # An empty mount point has no names, and that pass would count as done.
        # Packages that the table names come first, and then those that an interrupted pass has not reached.
        named = [each for each in names if key_of(each) in sources.table.package_rows]
        self._waiting, self._basis = dict.fromkeys((*named, *self._waiting, *names)), basis

    def save_progress(self) -> None:
        """Save a note that the pass through all stored packages is complete, so that a restart does not repeat the
        pass.

        The note has a hash of the data, day and rules used, and names the unfinished packages. If none is unfinished
        and the assessment date is not in the future, the hashes of the catalogue files and rights tables are saved too.

        Nothing is saved while a package is still queued or being assessed. Raises OSError.
        """
        if not self._basis or self._waiting or self._running:
            return
        unfinished = sorted(map(os.fsencode, self.unfinished))
        note = RefreshNote(name=b"", basis=self._basis, decisions=self._decisions, unfinished=unfinished)
        if note != self._saved_note:
            self._notes.write(_NOTE_KEY, note)
            if self._sources and not unfinished and self._sources.today() <= date.today():
                assessed_sources.note_used(self._output, self._used, self._sources.settings)
            self._saved_note = note

    def reassess_soon(self, name: str) -> None:
        """Put a package at the front of the queue of those whose rights are to be assessed again."""
        self._waiting = {name: None, **self._waiting}

    def _due_again(self) -> Iterator[str]:
        """Yield the names of the packages whose new assessment could not be finished, and whose retry time has come."""
        now = time.monotonic()
        return (name for name, backoff in self.unfinished.items() if backoff.not_before <= now)

    @property
    def is_running(self) -> bool:
        return self._running is not None

    @property
    def has_work(self) -> bool:
        return bool(self._waiting or self._running)

    def start(self) -> None:
        """Send the next queued packages to the child process that assesses their rights again, unless it is busy.

        A package whose retry is due goes first, and alone. Raises OSError.
        """
        if self._running or not self._pool:
            return
        # A name that has failed is retried alone, so that it takes no other name with it if it kills the child.
        names = tuple(islice(self._due_again(), 1)) or tuple(islice(self._waiting, _NAMES_PER_TASK))
        if names:
            handed_over = frozenset(each for each in names if self._handovers.is_under_way(each))
            self._pool.submit(task := _RefreshTask(names, self._output.confirm(), self._inbox, handed_over))
            self._running = task
            for name in names:
                self._waiting.pop(name, None)

    def collect(self, timeout: float) -> None:
        """Wait up to `timeout` seconds for new assessments from the child process, and handle each result.

        Packages that the child did not reach are queued again. If the child has died, all packages of its task are
        retried later.
        """
        for task, results in self._pool.collect(timeout) if self._pool else ():
            self._running = None
            if results is None:
                log.error("worker died", refreshing=len(task.names))
                results = [_RefreshResult(name, [], None, unfinished=True) for name in task.names]
            self._waiting = dict.fromkeys((*task.names[len(results) :], *self._waiting))
            for each in results:
                self._conclude(each)

    def _conclude(self, result: _RefreshResult) -> None:
        """Report the new assessment of one package to the `on_change` callback, and do the follow-up work.

        If the package is now ready and in packages/, the producer's copy is moved from originals/review to
        originals/ready. If the assessment or the move is unfinished, a retry is scheduled, except with --once.
        """
        for change in result.changes:
            self._on_change(change)
        done = False
        with suppress(OSError):
            done = result.published_digest is None or self._handovers.promote(result.name, result.published_digest)
        if done and not result.unfinished:
            self.unfinished.pop(result.name, None)
        elif self._sources:
            backoff = self.unfinished.setdefault(result.name, Backoff())
            backoff.postpone(time.monotonic(), self._sources.settings.watch)
            if self._sources.settings.once:
                backoff.not_before = float("inf")

    def close(self) -> None:
        """Stop the child process, and put the packages that it was assessing back at the front of the queue."""
        if self._pool:
            self._pool.close()
        if self._running:
            self._waiting, self._running = dict.fromkeys((*self._running.names, *self._waiting)), None

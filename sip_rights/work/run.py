"""What a run on an output folder does before its first package and after its last."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TypeAlias

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, os_cause
from sip_rights.base.log import log
from sip_rights.base.settings import Settings, StrPath
from sip_rights.overview import unmatched, upkeep
from sip_rights.register import due_hooks, run_settings
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources
from sip_rights.sources.table.lookup import Table
from sip_rights.work.hooks import HookRun, command_for
from sip_rights.work.job import output_of


@dataclass(frozen=True)
class Notice:
    """Something about the run as a whole."""

    text: Text
    is_warning: bool = False


NoticeHandler: TypeAlias = Callable[[Notice], None]


def to_the_log(notice: Notice) -> None:
    (log.warning if notice.is_warning else log.info)("notice", code=notice.text.key, text=notice.text.render("en"))


@dataclass
class Run:
    sources: Sources
    output: OutputFolder | None
    """None if nothing is to be written."""
    warnings: tuple[Finding, ...] = ()
    """For every report that the caller gets."""
    _failed: set[str] = field(default_factory=set)
    """The due hooks that have failed in this run, and are left to the next."""

    def run_hook(self, report: Report, name: str, event: due_hooks.HookEvent) -> Finding | None:
        """A finding if it fails."""
        hooks = self.sources.settings.hooks
        if self.output is None or not (command := command_for(event, hooks)):
            return None
        with closing(HookRun(report, name, hooks, self.output, event)) as hook:
            while not hook.ended(wait=hooks.timeout):
                pass
        if hook.failure is None:
            return None
        log.error("hook failed", package=report.package, cause=hook.failure.render("en"))
        return Finding("hook-failed", Place(command[0]), cause=hook.failure)

    def run_due_hooks(self, name: str | None = None) -> list[Finding]:
        """Those of one name, or all that are left. One that fails stays due for the next run."""
        if self.output is None:
            return []
        failures = []
        with suppress(OSError):  # They stay due.
            for key in due_hooks.keys(self.output, name):
                if key not in self._failed and (failure := self._run_due(self.output, key)):
                    self._failed.add(key)
                    failures.append(failure)
        return failures

    def _run_due(self, output: OutputFolder, key: str) -> Finding | None:
        if not (lock := output.lock("hook", key)).acquire(wait=False):
            return None
        try:
            found = due_hooks.read(output, key)
            if found and not command_for(found.event, self.sources.settings.hooks) and due_hooks.is_watched(output):
                return None
            if found and (failure := self.run_hook(found.report, found.name, found.event)):
                return failure
            due_hooks.drop(output, key)
            return None
        finally:
            lock.release()


@contextmanager
def opened(
    settings: Settings, tell: NoticeHandler = to_the_log, *, forget: Iterable[StrPath] = (), uses_register: bool = True
) -> Iterator[Run]:
    """Raises SetupError before anything is touched. On leaving, the overview is brought up to date."""
    recalled = run_settings.recall(settings, forget) if uses_register else run_settings.RunSettings(settings)
    output = output_of(settings) if uses_register else None
    with Sources(recalled.settings) as sources:
        for notice in notices_of(recalled, sources) if uses_register else ():
            tell(notice)
        if output:
            with suppress(OSError):  # Each package's report will say what is wrong.
                output.prepare()
                output.sweep()
                recalled.remember(output)
        try:
            yield Run(sources, output, recalled.gone)
        finally:
            if output:
                refresh_overview(output, sources.settings, sources.table)
        for notice in unmatched_rows(output) if output else ():
            tell(notice)


def notices_of(recalled: run_settings.RunSettings, sources: Sources) -> Iterator[Notice]:
    yield from map(Notice, recalled.notices)
    for each in recalled.gone:
        yield Notice(Text("remembered-gone", file=each.place.file), is_warning=True)
    settings = recalled.settings
    if settings.out is None or not os.path.exists(review := os.path.join(settings.out, "review.csv")):
        return
    if not any(each.exists() and each.samefile(review) for each in settings.tables) and _has_entries(review, sources):
        yield Notice(Text("review-csv-unread", file=review), is_warning=True)


def _has_entries(path: str, sources: Sources) -> bool:
    try:
        rows = Table([Path(path)], sources.context(sources.today()).vocabulary).package_rows
    except SetupError:
        return True
    return any(row.values for each in rows.values() for row in each)


def unmatched_rows(output: OutputFolder) -> Iterator[Notice]:
    found = unmatched.last(output)
    yield from (Notice(each.text, is_warning=True) for each in found.near)
    if found.rows:
        yield Notice(Text("rows-unmatched", count=found.rows))


def refresh_overview(output: OutputFolder, settings: Settings, table: Table | None = None) -> float:
    """Returns when the next is due at the earliest: it takes longer as the folder fills, and gets a tenth of the time.

    The reports are the truth. An overview that cannot be written now is made by the next run.
    """
    start = time.monotonic()
    try:
        output.confirm()
        upkeep.rewrite(output, settings.language, table=table, undefined=settings.list_undefined)
    except OSError as error:
        log.error("overview not written", cause=os_cause(error).render("en"))
    return start + 10 * (time.monotonic() - start)


def existing_folder(settings: Settings) -> OutputFolder:
    if settings.out is None:
        raise SetupError(Text("register-needs-out"))
    if not (folder := OutputFolder(Path(settings.out))).reports.is_dir() and not folder.history.is_dir():
        raise SetupError(Text("no-reports", path=str(settings.out)))
    if settings.as_of and settings.as_of > date.today() and not settings.dry_run:
        raise SetupError(Text("day-has-not-come", day=settings.as_of.isoformat()))
    return folder

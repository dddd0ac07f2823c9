"""Opens and closes a run on an output folder: its sources, its notices, its hooks and the overview."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import TypeAlias

from msgspec import Struct, field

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


class Notice(Struct, frozen=True):
    """A message about the run as a whole, and not about one package."""

    text: Text
    is_warning: bool = False


NoticeHandler: TypeAlias = Callable[[Notice], None]


def log_notice(notice: Notice) -> None:
    (log.warning if notice.is_warning else log.info)("notice", code=notice.text.key, text=notice.text.render("en"))


class Run(Struct):
    """The sources and the output folder of one run of a command, with the means to run its hooks."""

    sources: Sources
    output: OutputFolder | None
    """None if nothing is to be written."""
    warnings: tuple[Finding, ...] = ()
    """The warnings that are added to every report that the caller gets."""
    _failed_keys: set[str] = field(default_factory=set)
    """The keys of the due hooks that have failed in this run, and are left to the next."""

    def run_hook(self, report: Report, name: str, event: due_hooks.HookEvent) -> Finding | None:
        """Run the hook for an event, if one is set and the run writes.

        Return a finding if the hook fails, else None.
        """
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
        """Run the due hooks of one package, or without a name all due hooks, and return a finding for each failure.

        A hook that fails stays due for the next run.
        """
        if self.output is None:
            return []
        failures = []
        with suppress(OSError):  # The hooks stay due for the next run.
            for key in due_hooks.keys(self.output, name):
                if key not in self._failed_keys and (failure := self._run_due_hook(self.output, key)):
                    self._failed_keys.add(key)
                    failures.append(failure)
        return failures

    def _run_due_hook(self, output: OutputFolder, key: str) -> Finding | None:
        """Run one due hook and delete its note, or return a finding if the hook fails.

        The hook is left alone if another process has locked it.
        """
        if not (lock := output.lock("hook", key)).acquire(wait=False):
            return None
        try:
            found = due_hooks.read(output, key)
            if found and not command_for(found.event, self.sources.settings.hooks) and due_hooks.is_watched(output):
                return None  # The running watcher may have a command for this event.
            if found and (failure := self.run_hook(found.report, found.name, found.event)):
                return failure
            due_hooks.drop(output, key)
            return None
        finally:
            lock.release()


@contextmanager
def open_run(
    settings: Settings,
    on_notice: NoticeHandler = log_notice,
    *,
    forget: Iterable[StrPath] = (),
    uses_register: bool = True,
) -> Iterator[Run]:
    """Read the sources, prepare the output folder, and yield the run. On leaving, bring the overview up to date.

    Without `uses_register` no remembered settings are used, and nothing is written. Raises SetupError before anything
    is touched.
    """
    remembered = run_settings.recall(settings, forget) if uses_register else run_settings.RunSettings(settings)
    output = output_of(settings) if uses_register else None
    with Sources(remembered.settings) as sources:
        for notice in setup_notices(remembered, sources) if uses_register else ():
            on_notice(notice)
        if output:
            with suppress(OSError):  # Each package's report will say what is wrong.
                output.prepare()
                output.clear_abandoned()
                remembered.remember(output)
        try:
            yield Run(sources, output, remembered.gone)
        finally:
            if output:
                refresh_overview(output, sources.settings, sources.table)
        for notice in unmatched_row_notices(output) if output else ():
            on_notice(notice)


def setup_notices(remembered: run_settings.RunSettings, sources: Sources) -> Iterator[Notice]:
    """Yield notices on the settings taken from the last run, on missing sources, and on an unread review.csv."""
    yield from map(Notice, remembered.notices)
    for each in remembered.gone:
        yield Notice(Text("remembered-gone", file=each.place.file), is_warning=True)
    settings = remembered.settings
    if settings.out is None or not os.path.exists(review := os.path.join(settings.out, "review.csv")):
        return
    if not any(each.exists() and each.samefile(review) for each in settings.tables) and _has_decisions(review, sources):
        yield Notice(Text("review-csv-unread", file=review), is_warning=True)


def _has_decisions(path: str, sources: Sources) -> bool:
    """Tell whether staff have filled in any package's row of the table at `path`.

    A faulty table counts as filled in.
    """
    try:
        rows = Table([Path(path)], sources.context(sources.today()).vocabulary).package_rows
    except SetupError:
        return True
    return any(row.values for each in rows.values() for row in each)


def unmatched_row_notices(output: OutputFolder) -> Iterator[Notice]:
    """Yield a warning for each table row that nearly matches a package, and a count of the rows that match none."""
    found = unmatched.load(output)
    yield from (Notice(each.text, is_warning=True) for each in found.near)
    if found.rows:
        yield Notice(Text("rows-unmatched", count=found.rows))


def refresh_overview(output: OutputFolder, settings: Settings, table: Table | None = None) -> float:
    """Rewrite the overview, and return the earliest time, by the monotonic clock, at which to do so again.

    The overview takes longer as the folder fills, so it gets at most a tenth of the time. A failure is only logged,
    because the next run can rebuild the overview from the reports.
    """
    start = time.monotonic()
    try:
        output.confirm()
        upkeep.rewrite_overview(output, settings.language, table=table, undefined=settings.list_undefined)
    except OSError as error:
        log.error("overview not written", cause=os_cause(error).render("en"))
    return start + 10 * (time.monotonic() - start)


def existing_folder(settings: Settings) -> OutputFolder:
    """Return the output folder that the settings name, for a command that works on packages already in it.

    Raises SetupError if there is no such folder, or if the run would write with an as-of day in the future.
    """
    if settings.out is None:
        raise SetupError(Text("register-needs-out"))
    if not (folder := OutputFolder(Path(settings.out))).reports.is_dir() and not folder.history.is_dir():
        raise SetupError(Text("no-reports", path=str(settings.out)))
    if settings.as_of and settings.as_of > date.today() and not settings.dry_run:
        raise SetupError(Text("day-has-not-come", day=settings.as_of.isoformat()))
    return folder

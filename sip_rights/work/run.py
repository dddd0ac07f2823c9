"""Sets up and ends one run of a command on an output folder.

That covers reading the catalogue data and rights tables, messages about the run as a whole, hooks (the operator's
configured commands), and the folder's overview page.
"""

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
    """Holds the catalogue data, rights tables and output folder for one run of a command, and runs its hooks."""

    sources: Sources
    output: OutputFolder | None
    """None if nothing is to be written."""
    warnings: tuple[Finding, ...] = ()
    """The warnings that are added to every report that the caller gets."""
    _failed_keys: set[str] = field(default_factory=set)
    """The keys of the pending hooks that have failed in this run, and are left to the next."""

    def run_hook(self, report: Report, name: str, event: due_hooks.HookEvent) -> Finding | None:
        """Run the operator's configured command (hook) for an event of a package, and wait for it to end.

        Return a `hook-failed` finding if the command fails, else None. Nothing is run if no command is configured, or
        if this run writes no output.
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
        """Run the hooks (the operator's configured commands) that the output folder lists as pending, for the package
        `name` or else for all, and return a finding for each failure.

        A hook that fails is not repeated in this run, and stays pending for the next.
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
        """Run one pending hook (the operator's configured command), and delete the file that marks it as pending.

        If the hook fails, the file stays and a finding is returned; otherwise None is. The hook is left alone if
        another process has locked it, or if this run has no command for it and a watcher is running.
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
    """Read the catalogue data and rights tables, prepare the output folder, and yield them as a `Run`. On leaving,
    bring the folder's overview page up to date.

    Settings that the caller leaves out are taken from the folder's last run, except the files in `forget`, and are
    saved for the next. Messages about the setup, and about table rows that match no package, go to `on_notice`. Without
    `uses_register` no remembered settings are used, and nothing is written. Any SetupError is raised before anything is
    touched.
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
    """Yield messages for the user about how the run is set up.

    They name the settings taken from the output folder's last run, and warn of remembered catalogue files or rights
    tables that are missing, and of staff decisions in a review.csv that the run does not read.
    """
    yield from map(Notice, remembered.notices)
    for each in remembered.gone:
        yield Notice(Text("remembered-gone", file=each.place.file), is_warning=True)
    settings = remembered.settings
    if settings.out is None or not os.path.exists(review := os.path.join(settings.out, "review.csv")):
        return
    if not any(each.exists() and each.samefile(review) for each in settings.tables) and _has_decisions(review, sources):
        yield Notice(Text("review-csv-unread", file=review), is_warning=True)


def _has_decisions(path: str, sources: Sources) -> bool:
    """Tell whether staff have entered a decision in any row of the rights table at `path`.

    A faulty table counts as having one.
    """
    try:
        table = Table([Path(path)], sources.vocabulary)
    except SetupError:
        return True
    return table.has_wordings or any(row.values for each in table.package_rows.values() for row in each)


def unmatched_row_notices(output: OutputFolder) -> Iterator[Notice]:
    """Yield a warning for each row of the rights tables that nearly matches a stored package, as after a typing error.

    A last message gives the number of rows that match no package, if there are any.
    """
    found = unmatched.load(output)
    yield from (Notice(each.text, is_warning=True) for each in found.near)
    if found.rows:
        yield Notice(Text("rows-unmatched", count=found.rows))


def refresh_overview(output: OutputFolder, settings: Settings, table: Table | None = None) -> float:
    """Rewrite the output folder's overview (index.html and the spreadsheets), and return the earliest time, by the
    monotonic clock, at which to do so again.

    Writing takes longer as the folder fills, so it gets at most a tenth of the time. A failure is only logged, because
    the next run can rebuild the overview from the reports.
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

    Raises SetupError if none is named, if it holds neither reports nor histories, or if the run would save assessments
    made for a future date (`as_of`).
    """
    if settings.out is None:
        raise SetupError(Text("register-needs-out"))
    if not (folder := OutputFolder(Path(settings.out))).reports.is_dir() and not folder.history.is_dir():
        raise SetupError(Text("no-reports", path=str(settings.out)))
    if settings.as_of and settings.as_of > date.today() and not settings.dry_run:
        raise SetupError(Text("day-has-not-come", day=settings.as_of.isoformat()))
    return folder

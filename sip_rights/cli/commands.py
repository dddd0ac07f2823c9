"""Does the work of the commands that main.py declares. Each command's function returns its exit code."""

import signal
import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from functools import partial
from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text, excerpt, os_cause
from sip_rights.base.settings import Settings
from sip_rights.cli.folders import packages_in
from sip_rights.cli.terminal import BatchTally, Terminal
from sip_rights.overview import upkeep
from sip_rights.pipeline import explanation
from sip_rights.pipeline.publishing import DeliveryResult
from sip_rights.record.serialise import DECLARATION
from sip_rights.register import run_settings
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import EXIT_CODES
from sip_rights.sources.current import Sources
from sip_rights.work.batch import run_batch
from sip_rights.work.job import output_of
from sip_rights.work.run import Notice, NoticeHandler, log_notice

_RECORD_DIFFERS = {"record-missing", "record-outdated", "record-repaired"}
"""The finding codes for which `check` also prints the rights record that the package would get."""


def exit_code(outcomes: Iterable[Outcome]) -> int:
    """Return the program's exit code for the most urgent of the packages' outcomes, or 0 if there are none.

    The order is deferred (to be tried again later), rejected, review, ready.
    """
    seen = set(outcomes)
    return next((code for outcome, code in EXIT_CODES.items() if outcome in seen), 0)


def try_again_later(message: str) -> int:
    """Print a message to standard error, and return the exit code that means "try again later"."""
    print(message, file=sys.stderr)
    return EXIT_CODES[Outcome.DEFERRED]


def notice_printer(terminal: Terminal, settings: Settings) -> NoticeHandler:
    """Return a callback that prints messages about the run as a whole, such as a warning that a rights table is
    missing.

    With `--json` nothing but reports may go to standard output, so the messages go to the log instead. They are also
    logged if standard error is not a terminal.
    """

    def print_notice(notice: Notice) -> None:
        if settings.json or not sys.stderr.isatty():
            log_notice(notice)
        if not settings.json:
            level = f"{terminal.phrase('level-warning')}: " if notice.is_warning else ""
            terminal.print_line(level + notice.text.render(settings.language), "yellow" if level else "dim")

    return print_notice


def batch(paths: list[Path], settings: Settings, *, as_it_stands: bool) -> int:
    """Process the packages, or with `as_it_stands` only check them, print their reports, and return the exit code.

    A path may also be a folder of packages. Raises SetupError, for example if an output folder is needed and none is
    named.
    """
    if settings.out is None and not (as_it_stands or settings.dry_run):
        raise SetupError(Text("out-missing"))
    with Terminal(settings.language) as terminal:
        own_paths = [Path(each) for each in (settings.out, *settings.catalogue, *settings.tables) if each]
        found = packages_in(paths, own_paths)
        if found.skipped_files:
            terminal.print_skipped(found.skipped_files)
        results = run_batch(
            found.packages,
            settings,
            as_it_stands=as_it_stands,
            progress=lambda job, done, total: terminal.progress(job.path.name, done, total),
            on_notice=notice_printer(terminal, settings),
        )
        with closing(results):
            code = _print_reports(results, len(found.packages), settings, terminal, as_it_stands=as_it_stands)
        if not settings.json and not as_it_stands:
            page = Path(settings.out or "", "index.html")
            if settings.dry_run:
                terminal.print_line(terminal.phrase("terminal-dry-run"))
            elif page.exists():
                terminal.print_line(terminal.phrase("terminal-see", page=str(page)))
    return code


def _print_reports(
    results: Iterable[DeliveryResult], expected: int, settings: Settings, terminal: Terminal, *, as_it_stands: bool
) -> int:
    """Print each package's report as it arrives and, for several packages, the totals. Return the exit code.

    `expected` is the number of packages. A batch of several is printed briefly unless `--verbose` is given. With
    `--json` only the reports are printed. A failed hook gives the exit code for "try again later".
    """
    tally, hook_failed = BatchTally(settings.language), False
    is_brief = expected > 1 and not settings.verbose
    for result in results:
        tally.add(report := result.report)
        hook_failed |= result.hook_failed
        terminal.remove_bar(report.package)
        if settings.json:
            terminal.print_json(report)
        elif is_brief:
            terminal.print_brief(report)
        else:
            differs = report.action == "replaced" or any(each.code in _RECORD_DIFFERS for each in report.findings)
            terminal.print_report(report, with_record=as_it_stands and differs)
        if expected > 1:
            terminal.progress(terminal.phrase("terminal-packages"), tally.outcomes.total(), expected, in_bytes=False)
    if not settings.json and tally.outcomes.total() > 1:
        terminal.print_batch_totals(tally)
        if is_brief:
            terminal.print([(0, "", ""), (0, "dim", terminal.phrase("terminal-verbose"))])
    return exit_code([Outcome.DEFERRED] if hook_failed else tally.outcomes)


def explain(identifiers: list[str], settings: Settings, *, xml: bool) -> int:
    """Print the rights record that the work with each catalogue number would get, and return the exit code.

    By default the reasons are printed too. With `--json` the output is a JSON report, and with `xml` it is the bare XML
    of one rights record. Raises SetupError if there is no catalogue or rights table to ask, or if `xml` is combined
    with `--json` or several numbers.
    """
    if not (settings.catalogue or settings.sru or settings.table):
        raise SetupError(Text("explain-needs-source"))
    if xml and (len(identifiers) > 1 or settings.json):
        raise SetupError(Text("explain-xml-alone"))
    outcomes, terminal = [], Terminal(settings.language)
    with Sources(settings) as sources:
        for report in explanation.explain(identifiers, sources):
            outcomes.append(report.outcome)
            if xml:
                if report.rights:
                    sys.stdout.buffer.write(f"{DECLARATION}{report.rights.xml}\n".encode())
                sys.stderr.writelines(f"{each.message} {each.advice}\n" for each in report.findings)
            elif settings.json:
                terminal.print_json(report)
            else:
                terminal.print_explanation(report)
    return exit_code(outcomes)


def index(files: list[Path], target: Path, settings: Settings, *, keep_going: bool) -> int:
    """Build a database at `target` for looking up the catalogue records of the export files, print how many it holds
    and how many were broken or lost, and return the exit code 0.
    """
    # Imported late, so that the other commands do not wait for it.
    from sip_rights.sources.catalogue.index import build

    with Terminal(settings.language) as terminal:
        counted = build(files, target, keep_going=keep_going, progress=partial(terminal.progress, target.name))
        lines = [terminal.phrase("terminal-indexed", count=counted.records, file=str(target))]
        lines += [terminal.phrase("terminal-broken", count=counted.broken)] if counted.broken else []
        lines += [terminal.phrase("terminal-lost", count=counted.lost)] if counted.lost else []
        terminal.print([(0, "", line) for line in lines])
    return 0


def summary(folder: Path, settings: Settings) -> int:
    """Rebuild an output folder's overview from its stored reports, print the totals, and return the exit code.

    Missing HTML pages are written again, and with `--lang` all pages are. Reports of version 1.0.0 are converted to
    history entries. An empty folder is made an output folder. Raises SetupError for a folder that has no reports and
    may not become an output folder.
    """
    output, terminal = OutputFolder(folder), Terminal(settings.language)
    if not (output.reports.is_dir() or _may_become_output_folder(folder, settings)):
        raise SetupError(Text("no-reports", path=str(folder)))
    try:
        output.prepare()
        run_settings.adopt(output, settings)
        upkeep.redraw_pages(output, settings.lang)
        counts = upkeep.rewrite_overview(output, settings.language, anew=True, undefined=settings.list_undefined)
    except OSError as error:
        return try_again_later(terminal.phrase("cannot-write", cause=os_cause(error)))
    terminal.print_totals(Counter(counts))
    terminal.print_line(terminal.phrase("terminal-see", page=str(folder / "index.html")))
    return 0


def _may_become_output_folder(folder: Path, settings: Settings) -> bool:
    """Tell whether an existing folder may be made an output folder.

    It may if it holds only hidden files and lost+found. With the setting `require_out`, under which other commands
    refuse a folder that has not been set up, any folder may.
    """
    if not folder.is_dir():
        return False
    return settings.require_out or all(each.name[0] == "." or each.name == "lost+found" for each in folder.iterdir())


def watch(inbox: Path, settings: Settings) -> int:
    """Process the packages that arrive in the folder `inbox` until SIGTERM or Ctrl-C, and return the exit code 0.

    With --once, only the packages that are already there are processed, and the exit code is that of their most urgent
    outcome.
    """
    # Imported late, so that the other commands start without loading the watcher.
    from sip_rights.watch.watcher import Watcher

    settings = settings.anchored(Path.cwd())
    if not (output := output_of(settings)):
        raise SetupError(Text("watch-needs-out"))
    on_report = Terminal(settings.language).print_json if settings.json else None
    watcher = Watcher(inbox.resolve(), output, settings, on_report)
    for each in (signal.SIGTERM, signal.SIGINT):
        signal.signal(each, lambda *_: setattr(watcher, "stopping", True))
    watcher.run()
    return exit_code(watcher.outcomes) if settings.once else 0


def worker(settings: Settings) -> int:
    """Run jobs from the Redis queue until a signal arrives, or with --once until none waits; return the exit code."""
    if not settings.queue:
        raise SetupError(Text("worker-needs-queue"))
    try:
        # Imported late: Redis is an optional extra, and loading it would slow every start.
        from redis import RedisError

        from sip_rights.work.queue import address_of
        from sip_rights.work.worker import QueueWorker
    except ImportError as error:
        raise SetupError(Text("queue-not-installed")) from error
    try:
        QueueWorker(settings.queue).run(burst=settings.once, lease=settings.watch.lease)
    except RedisError as error:
        down = Text("queue-down", url=address_of(settings.queue), cause=excerpt(str(error)))
        return try_again_later(down.render(settings.language))
    return 0

"""What each command does with its settings. Each returns its exit code."""

import signal
import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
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
from sip_rights.work.run import Notice, NoticeHandler, to_the_log

_RECORD_DIFFERS = {"record-missing", "record-outdated", "record-repaired"}


def exit_code(outcomes: Iterable[Outcome]) -> int:
    seen = set(outcomes)
    return next((code for outcome, code in EXIT_CODES.items() if outcome in seen), 0)


def telling(terminal: Terminal, settings: Settings) -> NoticeHandler:
    """With `--json` nothing but reports goes to standard output, so what is said of the run goes to the log."""

    def tell(notice: Notice) -> None:
        if settings.json or not sys.stderr.isatty():
            to_the_log(notice)
        if not settings.json:
            level = f"{terminal.say('level-warning')}: " if notice.is_warning else ""
            terminal.print([(0, "yellow" if level else "dim", level + notice.text.render(settings.language))])

    return tell


def batch(packages: list[Path], settings: Settings, *, as_it_stands: bool) -> int:
    if settings.out is None and not (as_it_stands or settings.dry_run):
        raise SetupError(Text("out-missing"))
    with Terminal(settings.language) as terminal:
        packages = _packages_in(packages, settings, terminal)
        results = run_batch(
            packages,
            settings,
            as_it_stands=as_it_stands,
            progress=lambda job, done, total: terminal.progress(job.path.name, done, total),
            tell=telling(terminal, settings),
        )
        with closing(results):
            code = _print_reports(results, len(packages), settings, terminal, as_it_stands=as_it_stands)
        if not settings.json and not as_it_stands:
            page = Path(settings.out or "", "index.html")
            if settings.dry_run:
                terminal.print([(0, "", terminal.say("terminal-dry-run"))])
            elif page.exists():
                terminal.print([(0, "", terminal.say("terminal-see", page=str(page)))])
    return code


def _packages_in(paths: list[Path], settings: Settings, terminal: Terminal) -> list[Path]:
    ours = [Path(each) for each in (settings.out, *settings.catalogue, *settings.tables) if each]
    found = packages_in(paths, ours)
    if found.passed_over:
        terminal.passed_over(found.passed_over)
    return found.packages


def _print_reports(
    results: Iterable[DeliveryResult], expected: int, settings: Settings, terminal: Terminal, *, as_it_stands: bool
) -> int:
    tally, hook_failed = BatchTally(settings.language), False
    is_brief = expected > 1 and not settings.verbose
    for result in results:
        tally.add(report := result.report)
        hook_failed |= result.hook_failed
        terminal.finished(report.package)
        if settings.json:
            terminal.json(report)
        elif is_brief:
            terminal.brief(report)
        else:
            differs = report.action == "replaced" or any(each.code in _RECORD_DIFFERS for each in report.findings)
            terminal.result(report, with_record=as_it_stands and differs)
        if expected > 1:
            terminal.progress(terminal.say("terminal-packages"), tally.outcomes.total(), expected, in_bytes=False)
    if not settings.json and tally.outcomes.total() > 1:
        terminal.batch_totals(tally)
        if is_brief:
            terminal.print([(0, "", ""), (0, "dim", terminal.say("terminal-verbose"))])
    return exit_code([Outcome.DEFERRED] if hook_failed else tally.outcomes)


def explain(identifiers: list[str], settings: Settings, *, xml: bool) -> int:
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
                terminal.json(report)
            else:
                terminal.explanation(report)
    return exit_code(outcomes)


def index(files: list[Path], target: Path, settings: Settings, *, keep_going: bool) -> int:
    from sip_rights.sources.catalogue import index as catalogue_index

    with Terminal(settings.language) as terminal:
        counted = catalogue_index.build(
            files,
            target,
            keep_going=keep_going,
            progress=lambda done, total: terminal.progress(target.name, done, total),
        )
        lines = [terminal.say("terminal-indexed", count=counted.records, file=str(target))]
        lines += [terminal.say("terminal-broken", count=counted.broken)] if counted.broken else []
        lines += [terminal.say("terminal-lost", count=counted.lost)] if counted.lost else []
        terminal.print([(0, "", line) for line in lines])
    return 0


def summary(folder: Path, settings: Settings) -> int:
    output, terminal = OutputFolder(folder), Terminal(settings.language)
    if not (output.reports.is_dir() or _is_new(folder, settings)):
        raise SetupError(Text("no-reports", path=str(folder)))
    try:
        output.prepare()
        run_settings.adopt(output, settings)
        upkeep.redraw_pages(output, settings.lang)
        counts = upkeep.rewrite(output, settings.language, anew=True, undefined=settings.list_undefined)
    except OSError as error:
        print(terminal.say("cannot-write", cause=os_cause(error)), file=sys.stderr)
        return EXIT_CODES[Outcome.DEFERRED]
    terminal.totals(Counter(counts))
    terminal.print([(0, "", terminal.say("terminal-see", page=str(folder / "index.html")))])
    return 0


def _is_new(folder: Path, settings: Settings) -> bool:
    """Nothing in it speaks against making it an output folder, or the settings wait for just that."""
    if not folder.is_dir():
        return False
    return settings.require_out or all(it.name[0] == "." or it.name == "lost+found" for it in folder.iterdir())


def watch(inbox: Path, settings: Settings) -> int:
    from sip_rights.watch.watcher import Watcher

    settings = settings.anchored(Path.cwd())
    if not (output := output_of(settings)):
        raise SetupError(Text("watch-needs-out"))
    watcher = Watcher(inbox.resolve(), output, settings, Terminal(settings.language).json if settings.json else None)
    for each in (signal.SIGTERM, signal.SIGINT):
        signal.signal(each, lambda *_: setattr(watcher, "stopping", True))
    watcher.run()
    return exit_code(watcher.outcomes) if settings.once else 0


def worker(settings: Settings) -> int:
    if not settings.queue:
        raise SetupError(Text("worker-needs-queue"))
    try:
        from redis import RedisError

        from sip_rights.work.queue import address_of
        from sip_rights.work.worker import work
    except ImportError as error:
        raise SetupError(Text("queue-not-installed")) from error
    try:
        work(settings.queue, burst=settings.once, lease=settings.watch.lease)
    except RedisError as error:
        down = Text("queue-down", url=address_of(settings.queue), cause=excerpt(str(error)))
        print(down.render(settings.language), file=sys.stderr)
        return EXIT_CODES[Outcome.DEFERRED]
    return 0

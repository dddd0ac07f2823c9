"""What each command does with its settings. Each returns its exit code."""

import signal
import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from sip_rights import explanation
from sip_rights.catalogue import index as catalogue_index
from sip_rights.cli.terminal import Terminal
from sip_rights.findings import Outcome, SetupError
from sip_rights.language import Text, excerpt, os_cause
from sip_rights.record.serialise import DECLARATION
from sip_rights.register import overview
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import EXIT_CODES
from sip_rights.settings import Settings
from sip_rights.sources import Sources
from sip_rights.work.batch import run_batch
from sip_rights.work.job import output_of


def exit_code(outcomes: Iterable[Outcome]) -> int:
    seen = set(outcomes)
    return next((code for outcome, code in EXIT_CODES.items() if outcome in seen), 0)


def batch(packages: list[Path], settings: Settings, *, as_it_stands: bool) -> int:
    if settings.out is None and not (as_it_stands or settings.dry_run):
        raise SetupError(Text("out-missing"))
    counts, hook_failed = Counter[Outcome](), False
    with Terminal(settings.language) as terminal:
        reports = run_batch(
            packages,
            settings,
            as_it_stands=as_it_stands,
            progress=lambda job, done, total: terminal.progress(job.path.name, done, total),
        )
        with closing(reports):
            for report in reports:
                counts[report.outcome] += 1
                codes = {finding.code for finding in report.findings}
                hook_failed |= "hook-failed" in codes
                terminal.finished(report.package)
                if settings.json:
                    terminal.json(report)
                else:
                    unwritten = report.action == "replaced" or codes & {
                        "record-missing",
                        "record-outdated",
                        "record-repaired",
                    }
                    terminal.result(report, with_record=as_it_stands and bool(unwritten))
                if len(packages) > 1:
                    terminal.progress(terminal.say("terminal-packages"), counts.total(), len(packages), in_bytes=False)
        if not settings.json and counts.total() > 1:
            terminal.totals(counts)
        if not settings.json and not as_it_stands:
            page = Path(settings.out or "", "index.html")
            if settings.dry_run or page.exists():
                last = (
                    terminal.say("terminal-dry-run")
                    if settings.dry_run
                    else terminal.say("terminal-see", page=str(page))
                )
                terminal.print([(0, "", last)])
    return exit_code([Outcome.DEFERRED] if hook_failed else counts)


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
    with Terminal(settings.language) as terminal:
        counted = catalogue_index.build(
            files,
            target,
            keep_going=keep_going,
            progress=lambda done, total: terminal.progress(target.name, done, total),
        )
        lines = [terminal.say("terminal-indexed", count=counted.records, file=str(target))]
        lines += [terminal.say("terminal-broken", count=counted.broken)] if counted.broken else []
        terminal.print([(0, "", line) for line in lines])
    return 0


def summary(folder: Path, settings: Settings) -> int:
    output, terminal = OutputFolder(folder), Terminal(settings.language)
    if not (output.reports.is_dir() or _is_new(folder, settings)):
        raise SetupError(Text("no-reports", path=str(folder)))
    try:
        output.prepare()
        overview.redraw_pages(output, settings.lang)
        counts = overview.refresh(output, settings.language, anew=True)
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
        work(settings.queue, burst=settings.once)
    except RedisError as error:
        down = Text("queue-down", url=address_of(settings.queue), cause=excerpt(str(error)))
        print(down.render(settings.language), file=sys.stderr)
        return EXIT_CODES[Outcome.DEFERRED]
    return 0

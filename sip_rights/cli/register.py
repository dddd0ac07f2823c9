"""The commands on an output folder's register. Their help is in texts/phrases-help-register.toml."""

import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from sip_rights.base.errors import EnvironmentFault
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, os_cause
from sip_rights.base.settings import Settings
from sip_rights.cli import options as o
from sip_rights.cli.commands import exit_code, telling
from sip_rights.cli.program import command, run_with
from sip_rights.cli.terminal import Line, Terminal
from sip_rights.pipeline.reassessment import PackageChange
from sip_rights.report import phrasing
from sip_rights.report.model import EXIT_CODES, Report, Step
from sip_rights.sources.table.columns import COLUMNS
from sip_rights.work.decide import decide_or_undo
from sip_rights.work.history import history_reports
from sip_rights.work.refresh import refresh_packages

_WORTH_SAYING = ("hook-failed", "lift-idle", "staff-overruled")


@command(
    'decide delivery.zip --out out --by "A. Berg" --status publicdomain --note "Translator died in 1931"',
    'decide a.zip b.zip --out out --by "A. Berg" --restriction personalRight --restriction-note "Ruling 3 O 12/26"',
    'decide delivery.zip --out out --by "A. Berg" --undo',
)
def decide(
    context: typer.Context,
    names: Annotated[list[str], typer.Argument(metavar="NAME...")],
    by: Annotated[str, o.option("--by", "WHO")],
    out: o.Out = None,
    status: Annotated[str, o.option("--status", "STATUS", "record")] = "",
    license: Annotated[str, o.option("--license", "TEXT", "record")] = "",
    contract: Annotated[str, o.option("--contract", "TEXT", "record")] = "",
    contract_date: Annotated[str, o.option("--contract-date", "DATE", "record")] = "",
    file_number: Annotated[str, o.option("--file-number", "TEXT", "record")] = "",
    restriction: Annotated[str, o.option("--restriction", "KIND", "record")] = "",
    restriction_note: Annotated[str, o.option("--restriction-note", "TEXT", "record")] = "",
    lift: Annotated[str, o.option("--lift", "KIND", "record")] = "",
    note: Annotated[str, o.option("--note", "TEXT")] = "",
    undo: Annotated[bool, o.option("--undo")] = False,
    dry_run: o.DryRun = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    cells = {column: context.params[column] for column in COLUMNS if column in context.params}

    def work(settings: Settings) -> int:
        with Terminal(settings.language) as terminal:
            tell = telling(terminal, settings)
            changes = decide_or_undo(names, cells, settings, by=by, undoing=undo, tell=tell)
            return _print_changes(changes, settings, terminal)

    run_with(context, work)


@command("refresh out", "refresh out --catalogue new.pp --dry-run", "refresh out --as-of 1.1.2030 --dry-run")
def refresh(
    context: typer.Context,
    out: Annotated[Path, typer.Argument(metavar="DIR")],
    catalogue: o.Catalogue = None,
    sru: o.Sru = None,
    table: o.Table = None,
    forget: Annotated[list[Path] | None, o.option("--forget", "PATH", "sources")] = None,
    as_of: o.AsOf = None,
    schema: o.Schema = None,
    dry_run: o.DryRun = False,
    jobs: o.Jobs = None,
    list_undefined: o.ListUndefined = False,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        with Terminal(settings.language) as terminal:
            label = terminal.say("terminal-packages")
            changes = refresh_packages(
                settings,
                progress=lambda done, total: terminal.progress(label, done, total, in_bytes=False),
                forget=forget or (),
                tell=telling(terminal, settings),
            )
            with closing(changes):
                return _print_changes(changes, settings, terminal)

    run_with(context, work)


@command("history delivery.zip --out out", "history delivery.zip --out out --json")
def history(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME")],
    out: o.Out = None,
    lang: o.Lang = None,
    json: o.Json = False,
    config: o.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        terminal, language = Terminal(settings.language), settings.language
        try:
            reports = history_reports(name, settings)
        except OSError as error:
            print(trouble_in_words(error, language), file=sys.stderr)
            return EXIT_CODES[Outcome.DEFERRED]
        for report in reports:
            if settings.json:
                terminal.json(report.in_language(settings.lang or report.lang))
            else:
                terminal.print(_entry(report.in_language(language), report.history[-1], terminal))
        return 0

    run_with(context, work)


def trouble_in_words(error: OSError, lang: Lang) -> str:
    if isinstance(error, EnvironmentFault):
        return f"{error.finding.message(lang)} {error.finding.advice(lang)}"
    return Text("cannot-read", cause=os_cause(error)).render(lang)


def _print_changes(changes: Iterable[PackageChange], settings: Settings, terminal: Terminal) -> int:
    outcomes, hook_failed = Counter[Outcome](), False
    for change in changes:
        outcomes[change.after.outcome] += 1
        hook_failed |= change.hook_failed
        if settings.json:
            terminal.json(change.after)
        else:
            terminal.print(_before_and_after(change, terminal))
    if not settings.json:
        count = terminal.say(
            "terminal-would-change" if settings.dry_run else "terminal-changed", count=outcomes.total()
        )
        terminal.print([(0, "", count if outcomes else terminal.say("terminal-no-change"))])
    return exit_code([Outcome.DEFERRED] if hook_failed else outcomes)


def _before_and_after(change: PackageChange, terminal: Terminal) -> list[Line]:
    after = change.after
    lines: list[Line] = [(0, "bold", f"{phrasing.SIGNS[after.outcome]} {after.package}")]
    if change.before:
        lines.append((2, "dim", terminal.say("state-before", state=_state(change.before, terminal))))
    lines.append((2, "", terminal.say("state-after", state=_state(after, terminal))))
    lines += _why(after, terminal)
    if change.updated:
        lines.append((2, "", terminal.say("change-update", folder=after.update)))
    return lines


def _entry(report: Report, step: Step, terminal: Terminal) -> list[Line]:
    moment = f"{phrasing.day(step.made_at.astimezone().date(), report.lang)} {step.made_at.astimezone():%H:%M}"
    occasion = terminal.say(f"entry-{step.occasion}") + (f" · {step.by}" if step.by else "")
    lines: list[Line] = [(0, "bold", f"{step.entry:>3}  {moment}  {occasion}"), (5, "", _state(report, terminal))]
    if entered := phrasing.entered(step.decided | {"decided_by": ""}, report.lang):
        lines.append((5, "", "; ".join(f"{label}: {value}" for label, value in entered)))
    lines += [(indent + 3, style, text) for indent, style, text in _why(report, terminal)]
    return lines + ([(5, "dim", terminal.say("change-update", folder=report.update))] if report.update else [])


def _state(report: Report, terminal: Terminal) -> str:
    parts = [terminal.say(f"outcome-{report.outcome}").lower()]
    if report.outcome is Outcome.READY and (rights := report.rights):
        parts.append(", ".join((terminal.say(f"status-{rights.status}"), *rights.licenses)))
        parts += [terminal.say(f"kind-{each}") for each in rights.restrictions]
        parts.append(terminal.say("terminal-release", release=Text(f"release-{rights.release}")))
    return " · ".join(parts)


def _why(report: Report, terminal: Terminal) -> list[Line]:
    lines: list[Line] = [(2, "", each.message) for each in report.reasons]
    for finding in [each for each in report.findings if each.level == "error" or each.code in _WORTH_SAYING][:3]:
        lines += [(2, "", finding.message), (4, "dim", f"→ {finding.advice}")]
    return lines

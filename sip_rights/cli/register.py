"""Declares the commands `decide`, `refresh` and `history`. Their help is in base/texts/phrases-help-register.toml."""

from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from sip_rights.base.errors import EnvironmentFault
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, os_cause
from sip_rights.base.settings import Settings
from sip_rights.cli import options
from sip_rights.cli.commands import exit_code, notice_printer, try_again_later
from sip_rights.cli.options import option
from sip_rights.cli.program import command, run_with
from sip_rights.cli.terminal import Line, Terminal
from sip_rights.pipeline.reassessment import PackageChange
from sip_rights.report import phrasing
from sip_rights.report.model import Report, Step
from sip_rights.sources.table.columns import COLUMNS
from sip_rights.work.decide import decide_or_undo
from sip_rights.work.history import history_reports
from sip_rights.work.refresh import refresh_packages

_SHOWN_WARNINGS = ("hook-failed", "lift-idle", "staff-overruled")
"""The codes of the findings that are shown with a change although they are not errors."""


@command(
    'decide delivery.zip --out out --by "A. Berg" --status publicdomain --note "Translator died in 1931"',
    'decide a.zip b.zip --out out --by "A. Berg" --restriction personalRight --restriction-note "Ruling 3 O 12/26"',
    'decide delivery.zip --out out --by "A. Berg" --undo',
)
def decide(
    context: typer.Context,
    names: Annotated[list[str], typer.Argument(metavar="NAME...")],
    by: Annotated[str, option("--by", "WHO")],
    out: options.Out = None,
    status: Annotated[str, option("--status", "STATUS", "record")] = "",
    license: Annotated[str, option("--license", "TEXT", "record")] = "",
    contract: Annotated[str, option("--contract", "TEXT", "record")] = "",
    contract_date: Annotated[str, option("--contract-date", "DATE", "record")] = "",
    file_number: Annotated[str, option("--file-number", "TEXT", "record")] = "",
    restriction: Annotated[str, option("--restriction", "KIND", "record")] = "",
    restriction_note: Annotated[str, option("--restriction-note", "TEXT", "record")] = "",
    lift: Annotated[str, option("--lift", "KIND", "record")] = "",
    note: Annotated[str, option("--note", "TEXT")] = "",
    undo: Annotated[bool, option("--undo")] = False,
    dry_run: options.DryRun = False,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    cells = {column: context.params[column] for column in COLUMNS if column in context.params}

    def work(settings: Settings) -> int:
        with Terminal(settings.language) as terminal:
            on_notice = notice_printer(terminal, settings)
            changes = decide_or_undo(names, cells, settings, by=by, undoing=undo, on_notice=on_notice)
            return _print_changes(changes, settings, terminal)

    run_with(context, work)


@command("refresh out", "refresh out --catalogue new.pp --dry-run", "refresh out --as-of 1.1.2030 --dry-run")
def refresh(
    context: typer.Context,
    out: Annotated[Path, typer.Argument(metavar="DIR")],
    catalogue: options.Catalogue = None,
    sru: options.Sru = None,
    table: options.Table = None,
    forget: Annotated[list[Path] | None, option("--forget", "PATH", "sources")] = None,
    as_of: options.AsOf = None,
    schema: options.Schema = None,
    dry_run: options.DryRun = False,
    jobs: options.Jobs = None,
    list_undefined: options.ListUndefined = False,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        with Terminal(settings.language) as terminal:
            label = terminal.phrase("terminal-packages")
            progress, on_notice = partial(terminal.progress, label, in_bytes=False), notice_printer(terminal, settings)
            changes = refresh_packages(settings, progress=progress, forget=forget or (), on_notice=on_notice)
            with closing(changes):
                return _print_changes(changes, settings, terminal)

    run_with(context, work)


@command("history delivery.zip --out out", "history delivery.zip --out out --json")
def history(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME")],
    out: options.Out = None,
    lang: options.Lang = None,
    json: options.Json = False,
    config: options.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        terminal, language = Terminal(settings.language), settings.language
        try:
            reports = history_reports(name, settings)
        except OSError as error:
            return try_again_later(read_error_message(error, language))
        for report in reports:
            if settings.json:
                terminal.print_json(report.in_language(settings.lang or report.lang))
            else:
                terminal.print(_entry_lines(report.in_language(language), report.history[-1], terminal))
        return 0

    run_with(context, work)


def read_error_message(error: OSError, lang: Lang) -> str:
    """Return the translated message for an error in reading a package's history, with advice if the error has any."""
    if isinstance(error, EnvironmentFault):
        return f"{error.finding.message(lang)} {error.finding.advice(lang)}"
    return Text("cannot-read", cause=os_cause(error)).render(lang)


def _print_changes(changes: Iterable[PackageChange], settings: Settings, terminal: Terminal) -> int:
    """Print the changes that a new assessment has made to packages, and return the command's exit code.

    A last line counts the changed packages. With `--json` only the new reports are printed. The exit code follows from
    the packages' new outcomes, but a failed hook gives the code for "try again later".
    """
    outcomes, hook_failed = Counter[Outcome](), False
    for change in changes:
        outcomes[change.after.outcome] += 1
        hook_failed |= change.hook_failed
        if settings.json:
            terminal.print_json(change.after)
        else:
            terminal.print(_change_lines(change, terminal))
    if not settings.json:
        key = "terminal-would-change" if settings.dry_run else "terminal-changed"
        total = terminal.phrase(key, count=outcomes.total())
        terminal.print_line(total if outcomes else terminal.phrase("terminal-no-change"))
    return exit_code([Outcome.DEFERRED] if hook_failed else outcomes)


def _change_lines(change: PackageChange, terminal: Terminal) -> list[Line]:
    """Return the terminal lines that compare a package's outcome and rights before and after a new assessment.

    Any reasons for a freer release and the first errors follow. If a new rights record was written for a package that
    was already handed to the archive, a last line names the record's folder.
    """
    after = change.after
    lines: list[Line] = [(0, "bold", f"{phrasing.SIGNS[after.outcome]} {after.package}")]
    if change.before:
        lines.append((2, "dim", terminal.phrase("state-before", state=_state_text(change.before, terminal))))
    lines.append((2, "", terminal.phrase("state-after", state=_state_text(after, terminal))))
    lines += _reason_lines(after, terminal)
    if change.updated:
        lines.append((2, "", terminal.phrase("change-update", folder=after.update)))
    return lines


def _entry_lines(report: Report, step: Step, terminal: Terminal) -> list[Line]:
    """Return the terminal lines that show one entry of a package's history.

    The heading says when, why and by whom the entry was made. Below come the outcome and rights, any staff decision,
    any reasons for a freer release, the first errors, and the folder of any updated rights record.
    """
    moment = f"{phrasing.day(step.made_at.astimezone().date(), report.lang)} {step.made_at.astimezone():%H:%M}"
    occasion = terminal.phrase(f"entry-{step.occasion}") + (f" · {step.by}" if step.by else "")
    lines: list[Line] = [(0, "bold", f"{step.entry:>3}  {moment}  {occasion}"), (5, "", _state_text(report, terminal))]
    if entered := phrasing.labelled_cells(step.decided | {"decided_by": ""}, report.lang):
        lines.append((5, "", "; ".join(f"{label}: {value}" for label, value in entered)))
    lines += [(indent + 3, style, text) for indent, style, text in _reason_lines(report, terminal)]
    return lines + ([(5, "dim", terminal.phrase("change-update", folder=report.update))] if report.update else [])


def _state_text(report: Report, terminal: Terminal) -> str:
    """Return a package's outcome in words and, if the package is ready, its copyright status, licences and
    restrictions, and whether the work may be handed out.
    """
    parts = [terminal.phrase(f"outcome-{report.outcome}").lower()]
    if report.outcome is Outcome.READY and (rights := report.rights):
        restrictions = [terminal.phrase(f"kind-{each}") for each in rights.restrictions]
        parts += [terminal.status(rights), *restrictions, terminal.release(rights)]
    return " · ".join(parts)


def _reason_lines(report: Report, terminal: Terminal) -> list[Line]:
    """Return the terminal lines that say why a package may now be released more freely, and what went wrong.

    Only the report's first three errors or notable warnings (such as a failed hook) are shown, each with its advice.
    """
    lines: list[Line] = [(2, "", each.message) for each in report.reasons]
    for finding in [each for each in report.findings if each.level == "error" or each.code in _SHOWN_WARNINGS][:3]:
        lines += [(2, "", finding.message), (4, "dim", f"→ {finding.advice}")]
    return lines

"""`refresh`, `decide` and `history`: the commands on packages that the register knows."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TypeAlias

import msgspec

from sip_rights.catalogue.ahead import ask_ahead
from sip_rights.findings import SetupError
from sip_rights.language import Place, Text, printable
from sip_rights.log import log
from sip_rights.memory.model import Via
from sip_rights.metadata.description import Description
from sip_rights.metadata.numbers import Number
from sip_rights.register import assessed, deciding, due, views
from sip_rights.register.adoption import history_of
from sip_rights.register.deciding import Amendment
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history import History, names_in
from sip_rights.register.names import known
from sip_rights.report.building import with_finding
from sip_rights.report.model import Report
from sip_rights.rules.facts import Relation
from sip_rights.settings import Settings, StrPath
from sip_rights.sources import Sources
from sip_rights.table.rows import Said, checked
from sip_rights.table.sheets import Cell
from sip_rights.work.run import Run, Tell, opened, to_the_log
from sip_rights.work.screening import screened
from sip_rights.work.visits import Change, Errand, Outdated, visit, visit_once

Progress: TypeAlias = Callable[[int, int], None]


def refresh(
    settings: Settings,
    names: Sequence[str] | None = None,
    progress: Progress | None = None,
    *,
    forget: Iterable[StrPath] = (),
    tell: Tell = to_the_log,
) -> Generator[Change, None, None]:
    """Decide packages again by today's rules, sources and day, and give those that change. Raises SetupError."""
    folder = _folder(settings)
    with opened(settings, tell, forget=forget) as run:
        wanted = names_in(folder) if names is None else known(folder, names)
        with closing(_settled(folder, wanted, run.sources)) as settled:
            readings, used = run.sources.readings, run.sources.used
            for count, (name, is_settled) in enumerate(zip(wanted, settled, strict=True), 1):
                if not is_settled or run.sources.readings != readings:
                    changes = _concluded(run, name, visit(name, run.sources, run.output, Errand()))
                    yield from (each for each in changes if each.is_news)
                if progress:
                    progress(count, len(wanted))
        if names is None and run.output:
            assessed.note_used(run.output, used, settings)


def _settled(folder: OutputFolder, names: list[str], sources: Sources) -> Generator[bool, None, None]:
    """Most packages stay as they are, and a preview tells so with no lock, on all cores."""

    hooked = due.among(folder, names)

    def is_settled(name: str) -> bool:
        changes = visit_once(name, sources, None, Errand())
        is_shown = any(views.report_file(folder, name, later=later).exists() for later in (False, True))
        return is_shown and name not in hooked and all(each.is_repeat for each in changes)

    if sources.catalogue.is_live:
        sources.catalogue.keep_answers()
        ask_ahead(_numbers_of(folder, names, sources.settings), sources.catalogue, sources.settings.formats)
    return screened(names, is_settled, 1 if sources.catalogue.is_live else sources.settings.parallel)


def _numbers_of(folder: OutputFolder, names: list[str], settings: Settings) -> Iterator[Description]:
    """As the reports give them, which spares reading every delivery twice."""
    for name in names:
        with suppress(OSError):
            for entry in history_of(folder, name, settings).current:
                numbers = (Number(it.value, it.series, Place(name), Relation(it.about)) for it in entry.report.numbers)
                yield Description(numbers=tuple(numbers))


def decide(
    names: Sequence[str],
    cells: Mapping[str, Cell],
    settings: Settings,
    *,
    by: str,
    via: Via = "decide",
    expected: Mapping[str, int] | None = None,
    tell: Tell = to_the_log,
) -> list[Change]:
    """`cells` are by the columns of the rights table. Raises SetupError, and has then changed nothing.

    `expected` gives the number of the newest entry that the caller has seen of each name.
    """
    folder = _folder(settings)
    names = known(folder, names)
    with opened(settings, tell) as run:
        typed = {column: cell for column, cell in cells.items() if column != "decided_by"}
        said = checked({**typed, "decided_by": _signature(by)}, run.sources.context(run.sources.today()).vocabulary)
        if not said:
            raise SetupError(Text("decide-nothing"))
        errand = Errand("decided", lambda history: deciding.decided(history, said, via), said["decided_by"])
        return _for_each(run, folder, names, errand, expected or {})


def undo(
    names: Sequence[str],
    settings: Settings,
    *,
    by: str,
    note: str = "",
    expected: Mapping[str, int] | None = None,
    tell: Tell = to_the_log,
) -> list[Change]:
    """Take each name's last decision back. Raises SetupError, and has then changed nothing."""
    folder, signed = _folder(settings), _signature(by)
    names = known(folder, names)
    with opened(settings, tell) as run:
        if undecided := [name for name in names if not _may_be_undone(folder, name, settings)]:
            raise SetupError(*(Text("undo-nothing", name=each) for each in undecided))
        return _for_each(
            run, folder, names, Errand("undone", lambda it: deciding.undone(it, note), signed), expected or {}
        )


def decide_or_undo(
    names: Sequence[str],
    cells: Mapping[str, Cell],
    settings: Settings,
    *,
    by: str,
    undoing: bool,
    tell: Tell = to_the_log,
) -> list[Change]:
    """The command `decide`, which takes either cells or `--undo`, and with both a note. Raises SetupError."""
    if not undoing:
        return decide(names, cells, settings, by=by, tell=tell)
    if any(cell for column, cell in cells.items() if column != "note"):
        raise SetupError(Text("undo-alone"))
    return undo(names, settings, by=by, note=str(cells.get("note", "")), tell=tell)


def retract(row: Said, table: str, settings: Settings, *, by: str, progress: Progress | None = None) -> list[Change]:
    """Undo a year of death or a wall in each package that has it from the table of this name, and visit no other.

    Deleting the row alone would leave what it protects. Raises SetupError.
    """
    folder, signed = _folder(settings), _signature(by)
    errand = Errand("undone", lambda history: deciding.retracted(history, row, table), signed)
    with opened(settings) as run:
        names, concerned = names_in(folder), []
        for count, name in enumerate(names, 1):
            with suppress(OSError):  # A damaged history holds its package back anyway.
                if errand.amend(history_of(folder, name, settings)).said:
                    concerned.append(name)
            if progress:
                progress(count, len(names))
        return _for_each(run, folder, concerned, errand, {})


def _may_be_undone(folder: OutputFolder, name: str, settings: Settings) -> bool:
    try:
        return deciding.last_decision(history_of(folder, name, settings)) is not None
    except OSError:
        return True  # The visit will say what is wrong.


def _for_each(
    run: Run, folder: OutputFolder, names: list[str], errand: Errand, seen: Mapping[str, int]
) -> list[Change]:
    begun: set[str] = set()

    def refuse_outdated(history: History) -> None:
        if seen.get(history.name, len(history.entries())) != len(history.entries()):
            raise Outdated(Text("changed-meanwhile", name=history.name))

    def amend(history: History) -> Amendment:
        if history.name not in begun:  # A visit that starts again may find its own entry, and must go on to its end.
            refuse_outdated(history)  # Again, now that nobody else can add an entry.
        begun.add(history.name)
        return errand.amend(history)

    for name in (each for each in names if each in seen):
        with suppress(OSError):
            refuse_outdated(history_of(folder, name, run.sources.settings))
    visits = ((name, visit(name, run.sources, run.output, replace(errand, amend=amend))) for name in names)
    return [change for name, changes in visits for change in _concluded(run, name, changes)]


def _concluded(run: Run, name: str, changes: list[Change]) -> Iterator[Change]:
    failures = run.run_due_hooks(name)
    for change in changes:
        after = change.after
        for finding in (*run.warnings, *failures):
            after = with_finding(after, finding)
        if change.is_news and run.output:
            log.info("package changed", package=after.package, outcome=after.outcome.value, updated=change.updated)
        yield replace(change, after=after)


def history(name: str, settings: Settings) -> list[Report]:
    """The report of every entry, oldest first, each with the steps up to it. Raises SetupError and Hindrance."""
    entries = histories([name], settings)[0].entries()
    steps = tuple(each.step for each in entries)
    return [msgspec.structs.replace(each.report, history=steps[: each.number]) for each in entries]


def histories(names: Sequence[str], settings: Settings) -> list[History]:
    """For reading only. Raises SetupError and Hindrance."""
    folder = _folder(settings.replace(dry_run=True))
    return [history_of(folder, name, settings) for name in known(folder, names)]


def _folder(settings: Settings) -> OutputFolder:
    if settings.out is None:
        raise SetupError(Text("register-needs-out"))
    if not (folder := OutputFolder(Path(settings.out))).reports.is_dir() and not folder.history.is_dir():
        raise SetupError(Text("no-reports", path=str(settings.out)))
    if settings.as_of and settings.as_of > date.today() and not settings.dry_run:
        raise SetupError(Text("day-has-not-come", day=settings.as_of.isoformat()))
    return folder


def _signature(by: str) -> str:
    if not by.strip():
        raise SetupError(Text("decide-needs-by"))
    return printable(" ".join(by.split()))

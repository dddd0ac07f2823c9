"""The command `decide`: entering a staff decision on packages of an output folder, or taking one back."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from sip_rights.assessment.memory.model import Via
from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text, printable
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings
from sip_rights.pipeline import deciding
from sip_rights.pipeline.deciding import Amendment
from sip_rights.pipeline.reassessment import ChangedMeanwhile, PackageChange, ReassessmentRequest
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History, names_in
from sip_rights.register.names import known
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.sources.table.rows import RowValues, checked
from sip_rights.sources.table.sheets import Cell
from sip_rights.work.reassessing import reassess_in_run
from sip_rights.work.run import NoticeHandler, Run, existing_folder, opened, to_the_log


def decide_packages(
    names: Sequence[str],
    cells: Mapping[str, Cell],
    settings: Settings,
    *,
    by: str,
    via: Via = "decide",
    expected: Mapping[str, int] | None = None,
    tell: NoticeHandler = to_the_log,
) -> list[PackageChange]:
    """`cells` are by the columns of the rights table. Raises SetupError, and has then changed nothing.

    `expected` gives the number of the newest entry that the caller has seen of each name.
    """
    folder = existing_folder(settings)
    names = known(folder, names)
    with opened(settings, tell) as run:
        typed = {column: cell for column, cell in cells.items() if column != "decided_by"}
        values = checked({**typed, "decided_by": _signature(by)}, run.sources.context(run.sources.today()).vocabulary)
        if not values:
            raise SetupError(Text("decide-nothing"))
        request = ReassessmentRequest(
            "decided", lambda history: deciding.decided(history, values, via), values["decided_by"]
        )
        return _for_each(run, folder, names, request, expected or {})


def undo_last_decisions(
    names: Sequence[str],
    settings: Settings,
    *,
    by: str,
    note: str = "",
    expected: Mapping[str, int] | None = None,
    tell: NoticeHandler = to_the_log,
) -> list[PackageChange]:
    """Take each name's last decision back. Raises SetupError, and has then changed nothing."""
    folder, signed = existing_folder(settings), _signature(by)
    names = known(folder, names)
    with opened(settings, tell) as run:
        if undecided := [name for name in names if not _may_be_undone(folder, name, settings)]:
            raise SetupError(*(Text("undo-nothing", name=each) for each in undecided))
        return _for_each(
            run,
            folder,
            names,
            ReassessmentRequest("undone", lambda it: deciding.undone(it, note), signed),
            expected or {},
        )


def decide_or_undo(
    names: Sequence[str],
    cells: Mapping[str, Cell],
    settings: Settings,
    *,
    by: str,
    undoing: bool,
    tell: NoticeHandler = to_the_log,
) -> list[PackageChange]:
    """The command `decide`, which takes either cells or `--undo`, and with both a note. Raises SetupError."""
    if not undoing:
        return decide_packages(names, cells, settings, by=by, tell=tell)
    if any(cell for column, cell in cells.items() if column != "note"):
        raise SetupError(Text("undo-alone"))
    return undo_last_decisions(names, settings, by=by, note=str(cells.get("note", "")), tell=tell)


def retract(
    row: RowValues, table: str, settings: Settings, *, by: str, progress: Progress | None = None
) -> list[PackageChange]:
    """Undo a year of death or a wall in each package that has it from the table of this name, and visit no other.

    Deleting the row alone would leave what it protects. Raises SetupError.
    """
    folder, signed = existing_folder(settings), _signature(by)
    request = ReassessmentRequest("undone", lambda history: deciding.retracted(history, row, table), signed)
    with opened(settings) as run:
        names, concerned = names_in(folder), []
        for count, name in enumerate(names, 1):
            with suppress(OSError):  # A damaged history holds its package back anyway.
                if request.amend(history_of(folder, name, settings)).values:
                    concerned.append(name)
            if progress:
                progress(count, len(names))
        return _for_each(run, folder, concerned, request, {})


def _may_be_undone(folder: OutputFolder, name: str, settings: Settings) -> bool:
    try:
        return deciding.last_decision(history_of(folder, name, settings)) is not None
    except OSError:
        return True  # The visit will say what is wrong.


def _for_each(
    run: Run, folder: OutputFolder, names: list[str], request: ReassessmentRequest, seen: Mapping[str, int]
) -> list[PackageChange]:
    begun: set[str] = set()

    def refuse_outdated(history: History) -> None:
        if seen.get(history.name, len(history.entries())) != len(history.entries()):
            raise ChangedMeanwhile(Text("changed-meanwhile", name=history.name))

    def amend(history: History) -> Amendment:
        if history.name not in begun:  # A visit that starts again may find its own entry, and must go on to its end.
            refuse_outdated(history)  # Again, now that nobody else can add an entry.
        begun.add(history.name)
        return request.amend(history)

    for name in (each for each in names if each in seen):
        with suppress(OSError):
            refuse_outdated(history_of(folder, name, run.sources.settings))
    checked_request = replace(request, amend=amend)
    return [change for name in names for change in reassess_in_run(run, name, checked_request)]


def _signature(by: str) -> str:
    if not by.strip():
        raise SetupError(Text("decide-needs-by"))
    return printable(" ".join(by.split()))

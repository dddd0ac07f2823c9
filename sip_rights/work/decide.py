"""Saves or takes back a staff decision on the rights of stored packages, for `decide` and the web interface."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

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
from sip_rights.register.names import check_names
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.sources.table.rows import RowValues, checked
from sip_rights.sources.table.sheets import Cell
from sip_rights.work.reassessing import reassess_in_run
from sip_rights.work.run import NoticeHandler, Run, existing_folder, log_notice, open_run


def decide_packages(
    names: Sequence[str],
    cells: Mapping[str, Cell],
    settings: Settings,
    *,
    by: str,
    via: Via = "decide",
    expected: Mapping[str, int] | None = None,
    on_notice: NoticeHandler = log_notice,
) -> list[PackageChange]:
    """Save one staff decision for each of the named packages, and assess their rights again.

    Returns each package's reports from before and after. `cells` holds the decision, keyed by columns of the rights
    table, and `by` names who made it. `expected` gives, for each package name, the number of the newest history entry
    that the caller has seen.

    Raises SetupError if the decision is empty or invalid, a package is unknown, or a package's history has grown beyond
    `expected`. All this is checked before any package is changed. Each history is checked once more at its package's
    turn, when earlier packages may already have been changed.
    """
    folder = existing_folder(settings)
    names = check_names(folder, names)
    with open_run(settings, on_notice) as run:
        typed = {column: cell for column, cell in cells.items() if column != "decided_by"}
        typed["decided_by"] = _checked_author(by)
        values = checked(typed, run.sources.vocabulary)
        if not values:
            raise SetupError(Text("decide-nothing"))
        amend = partial(deciding.add_decision, values=values, via=via)
        request = ReassessmentRequest("decided", amend, values["decided_by"])
        return _reassess_each(run, folder, names, request, expected or {})


def undo_last_decisions(
    names: Sequence[str],
    settings: Settings,
    *,
    by: str,
    note: str = "",
    expected: Mapping[str, int] | None = None,
    on_notice: NoticeHandler = log_notice,
) -> list[PackageChange]:
    """Take back the last staff decision on each of the named packages, assess their rights again, and return their
    reports from before and after.

    `expected` is as for `decide_packages`. Raises SetupError, for example if a package has no decision to take back,
    and has then changed nothing.
    """
    folder, author = existing_folder(settings), _checked_author(by)
    names = check_names(folder, names)
    with open_run(settings, on_notice) as run:
        if undecided := [name for name in names if not _may_be_undone(folder, name, settings)]:
            raise SetupError(*(Text("undo-nothing", name=each) for each in undecided))
        request = ReassessmentRequest("undone", lambda history: deciding.undo_last(history, note), author)
        return _reassess_each(run, folder, names, request, expected or {})


def decide_or_undo(
    names: Sequence[str],
    cells: Mapping[str, Cell],
    settings: Settings,
    *,
    by: str,
    undoing: bool,
    on_notice: NoticeHandler = log_notice,
) -> list[PackageChange]:
    """Apply the staff decision in `cells` to the named packages or, if `undoing`, take their last decision back. Return
    their reports from before and after.

    The keys of `cells` are columns of the rights table. With `undoing`, only "note" may have a value. Raises
    SetupError.
    """
    if not undoing:
        return decide_packages(names, cells, settings, by=by, on_notice=on_notice)
    if any(cell for column, cell in cells.items() if column != "note"):
        raise SetupError(Text("undo-alone"))
    return undo_last_decisions(names, settings, by=by, note=str(cells.get("note", "")), on_notice=on_notice)


def retract(
    row: RowValues, table: str, settings: Settings, *, by: str, progress: Progress | None = None
) -> list[PackageChange]:
    """Undo the effect of one rights table row on all stored packages to which the row was applied.

    Only these packages are assessed again, and their reports from before and after are returned.

    The row gives a person's year of death, a harmless wording, or a decision on certain years of a serial. Merely
    deleting a row would leave in place any copyright protection that it has caused. `table` is the name of the table's
    file. Raises SetupError.
    """
    folder, author = existing_folder(settings), _checked_author(by)
    request = ReassessmentRequest("undone", lambda history: deciding.retract_row(history, row, table), author)
    with open_run(settings) as run:
        names, affected = names_in(folder), []
        for count, name in enumerate(names, 1):
            with suppress(OSError):  # A damaged history holds its package back anyway.
                if request.amend(history_of(folder, name, settings)).values:
                    affected.append(name)
            if progress:
                progress(count, len(names))
        return _reassess_each(run, folder, affected, request, {})


def _may_be_undone(folder: OutputFolder, name: str, settings: Settings) -> bool:
    """Tell whether a package has a staff decision to take back. A package whose history is unreadable counts too."""
    try:
        return deciding.last_decision(history_of(folder, name, settings)) is not None
    except OSError:
        return True  # The reassessment will report the damaged history.


def _reassess_each(
    run: Run, folder: OutputFolder, names: list[str], request: ReassessmentRequest, expected: Mapping[str, int]
) -> list[PackageChange]:
    """Apply the staff decision or undo in `request` to each named package, assess its rights again, and return the
    reports from before and after.

    Raises ChangedMeanwhile if a package's history does not have the number of entries that `expected` gives for it.
    """
    started: set[str] = set()

    def refuse_outdated(history: History) -> None:
        if expected.get(history.name, len(history.entries())) != len(history.entries()):
            raise ChangedMeanwhile(Text("changed-meanwhile", name=history.name))

    def amend(history: History) -> Amendment:
        # A reassessment that starts again may find its own new entry, so only the first try is checked.
        if history.name not in started:
            refuse_outdated(history)  # Checked again under the package's lock, when nobody else can add an entry.
        started.add(history.name)
        return request.amend(history)

    for name in (each for each in names if each in expected):
        with suppress(OSError):
            refuse_outdated(history_of(folder, name, run.sources.settings))
    checked_request = replace(request, amend=amend)
    return [change for name in names for change in reassess_in_run(run, name, checked_request)]


def _checked_author(by: str) -> str:
    """Return the name of the staff member who decides, as one printable line. Raises SetupError if it is empty."""
    if not by.strip():
        raise SetupError(Text("decide-needs-by"))
    return printable(" ".join(by.split()))

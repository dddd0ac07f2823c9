"""The pages for bulk entries: rows of the rights table that staff enter once, and that apply to many packages.

A bulk entry is a person's year of death, a harmless wording, or a cutoff, which sets the copyright status of all issues
of a serial (a newspaper or journal) up to a year.
"""

from collections.abc import Callable, Mapping, Sequence
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, abort, g, request
from msgspec import Struct
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Text, printable
from sip_rights.base.progress import Progress
from sip_rights.desk import forms, handles, paging, rendering, uploads
from sip_rights.desk.catalogues import links_for
from sip_rights.desk.changes import ChangeGroup, group_changes
from sip_rights.desk.pages import waiting
from sip_rights.desk.paging import MAX_LISTED
from sip_rights.desk.state import desk
from sip_rights.overview.causes import Category, Cause
from sip_rights.overview.search import Search, SearchFilter
from sip_rights.overview.wordings import WORDING
from sip_rights.record.model import Status
from sip_rights.register.run_settings import with_remembered
from sip_rights.report.model import CatalogueNumber
from sip_rights.rules.term.missing import MissingKind
from sip_rights.sources.table import bulk_entries
from sip_rights.work.decide import retract
from sip_rights.work.refresh import refresh_packages

routes = Blueprint("entries", __name__)
_COLUMNS = ("died", "status", "from_year", "to_year", "note")
_MAX_POSTHUMOUS_YEARS = 10
"""If a work was published more years than this after the death that is entered, staff are asked to check."""


class BulkEntry(Struct, frozen=True):
    """The content of the form in which staff make a bulk entry.

    `cause` says which person, serial or wording packages are waiting for, and `cells` holds the user's input.
    """

    cause: Cause
    cells: Mapping[str, str]
    by: str = ""
    names: Sequence[str] = ()
    """The packages that staff have ticked if the person has no authority number, since a name identifies nobody."""

    @property
    def fields(self) -> list[tuple[str, str]]:
        """The whole form as (name, value) pairs for hidden fields, so that the preview page can post it again."""
        identity = [("kind", self.cause.kind), ("key", self.cause.key), ("by", self.by)]
        return [*identity, *self.cells.items(), *(("name", handles.handle_of(each)) for each in self.names)]

    def add_to(self, table: Path) -> None:
        """Write the entry as a row into the rights table `table`.

        A person who has no authority number (such as a GND number) gets one row for each ticked package instead. Raises
        SetupError if a value is faulty or contradicts another row.
        """
        cause, cells = self.cause, self.cells
        # The name goes into the note, because a row with only a number would tell a later reader nothing.
        note = ": ".join(filter(None, (cause.label if cause.is_numbered else "", cells["note"])))
        if cause.kind == WORDING:
            bulk_entries.add_wording(table, cause.label, self.by, note=cells["note"])
        elif cause.kind == MissingKind.SERIAL:
            years = cells["from_year"], cells["to_year"]
            bulk_entries.add_cutoff(table, cause.key, cells["status"], *years, self.by, note=note)
        elif cause.is_numbered:
            bulk_entries.add_death(table, cause.key, cells["died"], self.by, note=note)
        else:
            for name in self.names:
                bulk_entries.add_death(table, cause.label, cells["died"], self.by, package=printable(name), note=note)


@routes.get("/entry")
def form() -> Response:
    """Show an empty form for entering a person's year of death, or the copyright status of a serial's issues.

    The request's query parameters name the person or serial. The request ends with 404 if no package waits for that
    information.
    """
    return _form_page(BulkEntry(_cause_or_404(request.args), dict.fromkeys(_COLUMNS, "")))


@routes.post("/entry")
def enter() -> Response:
    """Handle the posted form with a person's year of death or a decision on a serial: edit again, preview, or save.

    The form is shown again with an error if it is unsigned, or if no package is ticked for a person who is known only
    by name.
    """
    with desk().search() as search:
        names = [handles.find_or_404(search, each).name for each in request.form.getlist("name")]
    cells = {column: request.form.get(column, "").strip() for column in _COLUMNS}
    entry, step = BulkEntry(_cause_or_404(request.form), cells, forms.signer_name(), names), request.form.get("step")
    if step == "edit":
        return _form_page(entry)
    if not entry.by or not (entry.cause.is_numbered or names):
        missing = Text("entry-unchosen") if entry.by else Text("form-unsigned")
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, [missing])
    response = _save(entry) if waiting.is_confirmation() else _preview(entry)
    if not g.user:
        rendering.set_cookie(response, "by", entry.by)
    return response


def _preview(entry: BulkEntry) -> Response:
    """Start a preview of how an entered year of death, or a serial's entered status, would change the packages.

    The preview is a dry run in the background, with the input in a temporary rights table. The response redirects to
    the task's page.

    If staff have ticked no packages, all packages are assessed. A year of death may also show that a package which was
    not waiting for that year is still in copyright.
    """
    folder, settings = desk().folder, desk().settings

    def work(progress: Progress) -> list[ChangeGroup]:
        with durable.scratch_folder(folder.work) as scratch:
            entry.add_to(draft := scratch / uploads.OWN_TABLE)
            trial = settings.replace(dry_run=True, table=[*with_remembered(settings).tables, draft])
            return group_changes(refresh_packages(trial, entry.names or None, progress), trial)

    return _run(entry, Text("busy-preview"), work, saved=False)


def _save(entry: BulkEntry) -> Response:
    """Save an entered year of death, or a serial's entered status, and apply it to the packages.

    A background task writes the input into the rights table desk.csv. The task then assesses the ticked packages again,
    or all packages if none is ticked. The response redirects to the task's page.
    """
    state, table = desk(), uploads.own_table(desk().folder)

    def work(progress: Progress) -> list[ChangeGroup]:
        state.folder.make_folder(table.parent)
        with state.applying(table):
            entry.add_to(table)
            return group_changes(refresh_packages(state.settings, entry.names or None, progress), state.settings)

    return _run(entry, Text("busy-entry"), work, saved=True)


def _run(entry: BulkEntry, title: Text, work: Callable[[Progress], list[ChangeGroup]], *, saved: bool) -> Response:
    """Start `work` as a background task, and redirect to the task's page.

    `work` previews or saves the year of death, or the serial's status, in `entry`. The page later shows how the
    packages change. If the input is faulty, the page shows the form again with error messages.
    """

    def answer(groups: list[ChangeGroup]) -> Response:
        cautions = [] if saved else _cautions(entry)
        return rendering.page(
            "entry-result.html", section="worklist", entry=entry, groups=groups, saved=saved, cautions=cautions
        )

    def on_refusal(error: SetupError) -> Response:
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, forms.errors_for_form(error))

    return waiting.run(title, work, answer, on_refusal, writes=saved)


def _cautions(entry: BulkEntry) -> list[Text]:
    """Return the warnings for the preview of an entered year of death or a serial's entered status.

    One warning appears if a work was published more than ten years after the entered death. Works do appear after their
    author's death, but a mistyped year looks just the same. The other warnings say what else the waiting packages lack.
    """
    with desk().search() as search:
        hits, cautions = search.hits(_filter_for(entry.cause), 0, MAX_LISTED), _also_missing_notes(search, entry.cause)
    chosen = (hit for hit in hits if not entry.names or hit.name in entry.names)
    reports = filter(None, (desk().report(hit, rendering.language()) for hit in chosen))
    published = max((it.year for each in reports for it in each.timeline if it.kind == "published"), default=0)
    died = paging.number_or_zero(entry.cells["died"])
    if died and published - died > _MAX_POSTHUMOUS_YEARS:
        cautions.insert(0, Text("entry-long-before", published=published, years=published - died))
    return cautions


def _also_missing_notes(search: Search, cause: Cause) -> list[Text]:
    """Return messages that tell staff what else is missing for the packages that wait for `cause`.

    For example, packages that wait for one person's year of death may also lack a year of publication. Each message
    names one kind of missing information, and the number of packages that lack it.
    """
    counts = search.also_missing(cause).most_common()
    return [Text("entry-besides", count=count, lack=Text(f"lack-{kind}")) for kind, count in counts]


def _filter_for(cause: Cause) -> SearchFilter:
    """Return the search filter for the packages that wait for `cause`."""
    return SearchFilter(category=cause.category, kind=cause.kind, key=cause.key)


@routes.post("/entry/withdraw")
def withdraw() -> Response:
    """Take back a year of death or a serial's status that staff have entered, after showing a preview.

    Once staff confirm the preview, the entry's row is removed from the rights table desk.csv. The packages to which the
    row was applied are assessed again without it, whether the row made them public domain or copyrighted. No other
    package is touched.
    """
    state, key, by = desk(), request.form.get("row", ""), forms.signer_name()
    table, saving = uploads.own_table(state.folder), waiting.is_confirmation()
    rows = {durable.key_of(*each.items()): each for each in bulk_entries.listed(table)}
    row = rows.get(key) or abort(HTTPStatus.NOT_FOUND)
    if saving and not by:
        return rendering.error_page("trouble-unsigned", HTTPStatus.UNPROCESSABLE_ENTITY)
    settings = state.settings.replace(dry_run=not saving)

    def undo(progress: Progress) -> list[ChangeGroup]:
        return group_changes(retract(row, table.name, settings, by=by or "?", progress=progress), settings)

    def remove(progress: Progress) -> list[ChangeGroup]:
        with state.applying(table):
            bulk_entries.remove(table, row)  # This comes first, so that no new delivery gets the entry meanwhile.
            return undo(progress)

    def answer(groups: list[ChangeGroup]) -> Response:
        return rendering.page("withdrawal.html", section="sources", key=key, row=row, groups=groups, saved=saving)

    title = Text("busy-entry-withdrawn") if saving else Text("busy-preview")
    return waiting.run(title, remove if saving else undo, answer, writes=saving)


def _cause_or_404(given: Mapping[str, str]) -> Cause:
    """Look up the person, serial or wording that packages wait for, by the request's parameters `kind` and `key`.

    The request ends with 404 if no package waits for it, or if a row of the rights table cannot help.
    """
    kind, key = given.get("kind", ""), given.get("key", "")
    with desk().search() as search:
        if kind == WORDING:
            return search.wording(key) or abort(HTTPStatus.NOT_FOUND)
        cause = search.cause(Category.UNDEFINED, kind, key)
    return cause if cause and cause.accepts_bulk_entry else abort(HTTPStatus.NOT_FOUND)


def _form_page(entry: BulkEntry, status: int = HTTPStatus.OK, faults: Sequence[Text] = ()) -> Response:
    """Show the form for entering a person's year of death or a decision on a serial's issues.

    The page also lists the packages that wait for this information, and any `faults` in the user's input.
    """
    cause = entry.cause
    with desk().search() as search:
        count, hits = search.count(_filter_for(cause)), search.hits(_filter_for(cause), 0, MAX_LISTED)
        cautions = _also_missing_notes(search, cause)
    has_number = cause.is_numbered and cause.kind != WORDING
    series, _, number = cause.key.removeprefix("(").rpartition(")")
    return rendering.page(
        "entry.html",
        status,
        section="worklist",
        entry=entry,
        faults=faults,
        cautions=cautions,
        count=count,
        listed=[(handles.handle_in(hit), hit.summary.package, hit.summary.title) for hit in hits],
        ticked=[handles.handle_of(name) for name in entry.names],
        links=links_for([CatalogueNumber(number, series)], desk().settings.desk) if has_number else [],
        statuses=list(Status),
    )

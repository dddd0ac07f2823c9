"""The pages for bulk entries, which apply to many packages: a person's year of death, or a cutoff for a serial.

A cutoff sets the status of all issues of a serial up to a year.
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
    """The content of the form for a bulk entry: the cause that it resolves, and what staff have typed."""

    cause: Cause
    cells: Mapping[str, str]
    by: str = ""
    names: Sequence[str] = ()
    """For a person without a number, the packages that staff have ticked, since a name alone identifies nobody."""

    @property
    def fields(self) -> list[tuple[str, str]]:
        """The whole form as hidden fields, by which a preview passes it on."""
        identity = [("kind", self.cause.kind), ("key", self.cause.key), ("by", self.by)]
        return [*identity, *self.cells.items(), *(("name", handles.handle_of(each)) for each in self.names)]

    def add_to(self, table: Path) -> None:
        """Write the entry into a rights table: as one row, or for a person without a number as one for each package.

        Raises SetupError if a value is faulty or contradicts another row.
        """
        cause, cells = self.cause, self.cells
        # The name goes into the note, because a row with only a number would tell a later reader nothing.
        note = ": ".join(filter(None, (cause.label if cause.is_numbered else "", cells["note"])))
        if cause.kind == MissingKind.SERIAL:
            years = cells["from_year"], cells["to_year"]
            bulk_entries.add_cutoff(table, cause.key, cells["status"], *years, self.by, note=note)
        elif cause.is_numbered:
            bulk_entries.add_death(table, cause.key, cells["died"], self.by, note=note)
        else:
            for name in self.names:
                bulk_entries.add_death(table, cause.label, cells["died"], self.by, package=printable(name), note=note)


@routes.get("/entry")
def form() -> Response:
    """Show an empty form for a bulk entry on the cause that the request names."""
    return _form_page(BulkEntry(_cause_or_404(request.args), dict.fromkeys(_COLUMNS, "")))


@routes.post("/entry")
def enter() -> Response:
    """Handle the posted form for a bulk entry: show it again for editing, preview the entry, or save it."""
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
    """Start a dry run that shows what the entry would change, with the entry in a temporary table.

    An entry for a number is tried on all packages, because a year of death may also protect packages that did not wait
    for it.
    """
    folder, settings = desk().folder, desk().settings

    def work(progress: Progress) -> list[ChangeGroup]:
        with durable.scratch_folder(folder.work) as scratch:
            entry.add_to(draft := scratch / uploads.OWN_TABLE)
            trial = settings.replace(dry_run=True, table=[*with_remembered(settings).tables, draft])
            return group_changes(refresh_packages(trial, entry.names or None, progress), trial)

    return _run(entry, Text("busy-preview"), work, saved=False)


def _save(entry: BulkEntry) -> Response:
    """Start a task that writes the entry into the desk's own table and assesses the packages again."""
    state, table = desk(), uploads.own_table(desk().folder)

    def work(progress: Progress) -> list[ChangeGroup]:
        state.folder.make_folder(table.parent)
        with state.applying(table):
            entry.add_to(table)
            return group_changes(refresh_packages(state.settings, entry.names or None, progress), state.settings)

    return _run(entry, Text("busy-entry"), work, saved=True)


def _run(entry: BulkEntry, title: Text, work: Callable[[Progress], list[ChangeGroup]], *, saved: bool) -> Response:
    """Run the preview or the saving of an entry as a background task, and redirect to the task's page."""

    def answer(groups: list[ChangeGroup]) -> Response:
        cautions = [] if saved else _cautions(entry)
        return rendering.page(
            "entry-result.html", section="worklist", entry=entry, groups=groups, saved=saved, cautions=cautions
        )

    def on_refusal(error: SetupError) -> Response:
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, forms.errors_for_form(error))

    return waiting.run(title, work, answer, on_refusal, writes=saved)


def _cautions(entry: BulkEntry) -> list[Text]:
    """Return the warnings for an entry's preview: a death long before publication, and what else is still missing.

    Works do appear after their author's death, but a mistyped year looks just the same.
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
    """Return a sentence for each kind of information that packages with this cause miss as well."""
    counts = search.also_missing(cause).most_common()
    return [Text("entry-besides", count=count, lack=Text(f"lack-{kind}")) for kind, count in counts]


def _filter_for(cause: Cause) -> SearchFilter:
    """Return the search filter for the `undefined` packages that have this cause."""
    return SearchFilter(category=Category.UNDEFINED, kind=cause.kind, key=cause.key)


@routes.post("/entry/withdraw")
def withdraw() -> Response:
    """Preview withdrawing a bulk entry or, once that is confirmed, remove it from the desk's table and undo it.

    The entry is undone in the packages that have it, whether it freed or protected them. No other package is touched.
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
    """Return the cause that the parameters `kind` and `key` name.

    The request ends with 404 unless a package waits for that cause, and a bulk entry can resolve it.
    """
    kind, key = given.get("kind", ""), given.get("key", "")
    with desk().search() as search:
        cause = search.cause(Category.UNDEFINED, kind, key)
    return cause if cause and cause.accepts_bulk_entry else abort(HTTPStatus.NOT_FOUND)


def _form_page(entry: BulkEntry, status: int = HTTPStatus.OK, faults: Sequence[Text] = ()) -> Response:
    """Show the form for a bulk entry, with the packages that wait for it and any faults in what was typed."""
    cause = entry.cause
    with desk().search() as search:
        count, hits = search.count(_filter_for(cause)), search.hits(_filter_for(cause), 0, MAX_LISTED)
        cautions = _also_missing_notes(search, cause)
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
        links=links_for([CatalogueNumber(number, series)], desk().settings.desk) if cause.is_numbered else [],
        statuses=list(Status),
    )

"""One entry that settles many packages: a person's year of death, or a status for a serial's issues up to a year."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, abort, g, request
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Text, printable
from sip_rights.base.progress import Progress
from sip_rights.desk import forms, handles, paging, rendering, uploads
from sip_rights.desk.catalogues import links_for
from sip_rights.desk.changes import ChangeGroup, group_changes
from sip_rights.desk.pages import waiting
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
_TYPED = ("died", "status", "from_year", "to_year", "note")
_LISTED = 200
_POSTHUMOUS = 10
"""Years from a death to an edition, beyond which staff are asked to look again."""


@dataclass(frozen=True)
class BulkEntry:
    cause: Cause
    cells: Mapping[str, str]
    by: str = ""
    names: Sequence[str] = ()
    """For a person without a number, the packages that staff have ticked: a name alone identifies nobody."""

    @property
    def fields(self) -> list[tuple[str, str]]:
        """All of it, as hidden fields."""
        naming = [("kind", self.cause.kind), ("key", self.cause.key), ("by", self.by)]
        return [*naming, *self.cells.items(), *(("name", handles.handle_of(each)) for each in self.names)]

    def add_to(self, table: Path) -> None:
        """Raises SetupError."""
        cause, cells = self.cause, self.cells
        # A row of bare numbers would tell a later reader nothing.
        note = ": ".join(filter(None, (cause.label if cause.is_numbered else "", cells["note"])))
        if cause.kind == MissingKind.SERIAL:
            bulk_entries.add_cutoff(
                table, cause.key, cells["status"], cells["from_year"], cells["to_year"], self.by, note=note
            )
        elif cause.is_numbered:
            bulk_entries.add_death(table, cause.key, cells["died"], self.by, note=note)
        else:
            for name in self.names:
                bulk_entries.add_death(table, cause.label, cells["died"], self.by, package=printable(name), note=note)


@routes.get("/entry")
def form() -> Response:
    return _form_page(BulkEntry(_cause(request.args), dict.fromkeys(_TYPED, "")))


@routes.post("/entry")
def enter() -> Response:
    with desk().search() as search:
        names = [handles.name_in(handles.known(search, each)) for each in request.form.getlist("name")]
    cells = {column: request.form.get(column, "").strip() for column in _TYPED}
    entry, step = BulkEntry(_cause(request.form), cells, forms.signer(), names), request.form.get("step")
    if step == "edit":
        return _form_page(entry)
    if not entry.by or not (entry.cause.is_numbered or names):
        missing = Text("entry-unchosen") if entry.by else Text("form-unsigned")
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, [missing])
    response = _save(entry) if waiting.is_confirmation() else _preview(entry)
    if not g.user:
        rendering.remember(response, "by", entry.by)
    return response


def _preview(entry: BulkEntry) -> Response:
    """Of every package where a number is entered, since a year also protects those that did not wait for it."""
    folder, settings = desk().folder, desk().settings

    def work(progress: Progress) -> list[ChangeGroup]:
        with durable.scratch_folder(folder.work) as scratch:
            entry.add_to(draft := scratch / uploads.OWN_TABLE)
            trial = settings.replace(dry_run=True, table=[*with_remembered(settings).tables, draft])
            return group_changes(refresh_packages(trial, entry.names or None, progress), trial)

    return _run(entry, Text("busy-preview"), work, saved=False)


def _save(entry: BulkEntry) -> Response:
    state, table = desk(), uploads.own_table(desk().folder)

    def work(progress: Progress) -> list[ChangeGroup]:
        state.folder.make_folder(table.parent)
        with state.applying(table):
            entry.add_to(table)
            return group_changes(refresh_packages(state.settings, entry.names or None, progress), state.settings)

    return _run(entry, Text("busy-entry"), work, saved=True)


def _run(entry: BulkEntry, title: Text, work: Callable[[Progress], list[ChangeGroup]], *, saved: bool) -> Response:
    def answer(ways: list[ChangeGroup]) -> Response:
        cautions = [] if saved else _cautions(entry)
        return rendering.page(
            "entry-result.html", section="worklist", entry=entry, ways=ways, saved=saved, cautions=cautions
        )

    def mend(error: SetupError) -> Response:
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, forms.in_form_words(error))

    return waiting.run(title, work, answer, mend=mend, writes=saved)


def _cautions(entry: BulkEntry) -> list[Text]:
    """Works do appear after their author's death, but so does a mistyped year look."""
    with desk().search() as search:
        lines, cautions = search.lines(_waiting_for(entry.cause), 0, _LISTED), _what_else(search, entry.cause)
    meant = (line for line in lines if not entry.names or handles.name_in(line) in entry.names)
    reports = filter(None, (desk().report(line, rendering.language()) for line in meant))
    published = max((it.year for each in reports for it in each.timeline if it.kind == "published"), default=0)
    died = paging.whole_number(entry.cells["died"])
    if died and published - died > _POSTHUMOUS:
        cautions.insert(0, Text("entry-long-before", published=published, years=published - died))
    return cautions


def _what_else(search: Search, cause: Cause) -> list[Text]:
    besides = search.besides(cause)
    return [Text("entry-besides", count=count, lack=Text(f"lack-{kind}")) for kind, count in besides.most_common()]


def _waiting_for(cause: Cause) -> SearchFilter:
    return SearchFilter(heap=Category.UNDEFINED, kind=cause.kind, key=cause.key)


@routes.post("/entry/withdraw")
def withdraw() -> Response:
    """It is undone in the packages that have it, whether it freed or protected them. No other package is touched."""
    state, key, by = desk(), request.form.get("row", ""), forms.signer()
    table, saving = uploads.own_table(state.folder), waiting.is_confirmation()
    known = {durable.key_of(*each.items()): each for each in bulk_entries.listed(table)}
    row = known.get(key) or abort(HTTPStatus.NOT_FOUND)
    if saving and not by:
        return rendering.trouble("trouble-unsigned", HTTPStatus.UNPROCESSABLE_ENTITY)
    settings = state.settings.replace(dry_run=not saving)

    def undo(progress: Progress) -> list[ChangeGroup]:
        return group_changes(retract(row, table.name, settings, by=by or "?", progress=progress), settings)

    def remove(progress: Progress) -> list[ChangeGroup]:
        with state.applying(table):
            bulk_entries.remove(table, row)  # First, so that no new delivery gets it meanwhile.
            return undo(progress)

    def answer(ways: list[ChangeGroup]) -> Response:
        return rendering.page("withdrawal.html", section="sources", key=key, row=row, ways=ways, saved=saving)

    title = Text("busy-entry-withdrawn") if saving else Text("busy-preview")
    return waiting.run(title, remove if saving else undo, answer, writes=saving)


def _cause(given: Mapping[str, str]) -> Cause:
    """Only one on which a package waits."""
    kind, key = given.get("kind", ""), given.get("key", "")
    with desk().search() as search:
        cause = search.cause(Category.UNDEFINED, kind, key)
    return cause if cause and cause.takes_an_entry else abort(HTTPStatus.NOT_FOUND)


def _form_page(entry: BulkEntry, status: int = HTTPStatus.OK, faults: Sequence[Text] = ()) -> Response:
    cause = entry.cause
    waiting_for_it = _waiting_for(cause)
    with desk().search() as search:
        count, lines = search.count(waiting_for_it), search.lines(waiting_for_it, 0, _LISTED)
        cautions = _what_else(search, cause)
    series, _, number = cause.key.removeprefix("(").rpartition(")")
    return rendering.page(
        "entry.html",
        status,
        section="worklist",
        entry=entry,
        faults=faults,
        cautions=cautions,
        count=count,
        listed=[(handles.handle_in(line), line.digest.package, line.digest.title) for line in lines],
        ticked=[handles.handle_of(name) for name in entry.names],
        links=links_for([CatalogueNumber(number, series)], desk().settings.desk) if entry.cause.is_numbered else [],
        statuses=list(Status),
    )

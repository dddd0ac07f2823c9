"""One entry that settles many packages: a person's year of death, or a status for a serial's issues up to a year."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, abort, g, request
from werkzeug import Response

from sip_rights import durable
from sip_rights.desk import drawing, forms, handles, uploads, waiting
from sip_rights.desk.catalogues import links_for
from sip_rights.desk.changes import Way, ways_of
from sip_rights.desk.errands import Progress
from sip_rights.desk.state import desk
from sip_rights.findings import SetupError
from sip_rights.language import Text, printable
from sip_rights.record.model import Status
from sip_rights.register.remembered import with_remembered
from sip_rights.register.search import Filter
from sip_rights.report.causes import Cause, Heap
from sip_rights.report.model import CatalogueNumber
from sip_rights.rules.missing import Lack
from sip_rights.table import entries
from sip_rights.work import revisiting

routes = Blueprint("entries", __name__)
_TYPED = ("died", "status", "from_year", "to_year", "note")
_LISTED = 200


@dataclass(frozen=True)
class Entry:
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
        if cause.kind == Lack.SERIAL:
            entries.add_wall(
                table, cause.key, cells["status"], cells["from_year"], cells["to_year"], self.by, note=note
            )
        elif cause.is_numbered:
            entries.add_death(table, cause.key, cells["died"], self.by, note=note)
        else:
            for name in self.names:
                entries.add_death(table, cause.label, cells["died"], self.by, package=printable(name), note=note)


@routes.get("/entry")
def form() -> Response:
    return _form_page(Entry(_cause(request.args), dict.fromkeys(_TYPED, "")))


@routes.post("/entry")
def enter() -> Response:
    with desk().search() as search:
        names = [handles.name_in(handles.known(search, each)) for each in request.form.getlist("name")]
    cells = {column: request.form.get(column, "").strip() for column in _TYPED}
    entry, step = Entry(_cause(request.form), cells, forms.signer(), names), request.form.get("step")
    if step == "edit":
        return _form_page(entry)
    if not entry.by or not (entry.cause.is_numbered or names):
        missing = Text("entry-unchosen") if entry.by else Text("form-unsigned")
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, [missing])
    response = _save(entry) if step == "save" else _preview(entry)
    if not g.user:
        drawing.remember(response, "by", entry.by)
    return response


def _preview(entry: Entry) -> Response:
    """Of every package where a number is entered, since a year also protects those that did not wait for it."""
    folder, settings = desk().folder, desk().settings

    def work(progress: Progress) -> list[Way]:
        with durable.scratch_folder(folder.work) as scratch:
            entry.add_to(draft := scratch / uploads.OWN_TABLE)
            trial = settings.replace(dry_run=True, table=[*with_remembered(settings).tables, draft])
            return ways_of(revisiting.refresh(trial, entry.names or None, progress))

    return _run(entry, Text("busy-preview"), work, saved=False)


def _save(entry: Entry) -> Response:
    folder, settings = desk().folder, desk().settings

    def work(progress: Progress) -> list[Way]:
        table = uploads.own_table(folder)
        folder.make_folder(table.parent)
        entry.add_to(table)
        return ways_of(revisiting.refresh(settings, entry.names or None, progress))

    return _run(entry, Text("busy-entry"), work, saved=True)


def _run(entry: Entry, title: Text, work: Callable[[Progress], list[Way]], *, saved: bool) -> Response:
    def answer(ways: list[Way]) -> Response:
        return drawing.page("entry-result.html", section="worklist", entry=entry, ways=ways, saved=saved)

    def mend(error: SetupError) -> Response:
        return _form_page(entry, HTTPStatus.UNPROCESSABLE_ENTITY, forms.in_form_words(error))

    return waiting.run(title, work, answer, mend=mend, writes=saved)


@routes.post("/entry/withdraw")
def withdraw() -> Response:
    """The packages follow at once: a year that was mistyped may have freed them."""
    folder, settings = desk().folder, desk().settings
    table = uploads.own_table(folder)
    known = {durable.key_of(*row.items()): row for row in entries.listed(table)}
    row = known.get(request.form.get("row", "")) or abort(HTTPStatus.NOT_FOUND)

    def work(progress: Progress) -> list[Way]:
        entries.remove(table, row)
        return ways_of(revisiting.refresh(settings, None, progress))

    def answer(ways: list[Way]) -> Response:
        return drawing.page("refresh.html", section="sources", ways=ways, applied=True)

    return waiting.run(Text("busy-entry-withdrawn"), work, answer, writes=True)


def _cause(given: Mapping[str, str]) -> Cause:
    """Only one on which a package waits."""
    kind, key = given.get("kind", ""), given.get("key", "")
    with desk().search() as search:
        cause = search.cause(Heap.UNDEFINED, kind, key)
    return cause if cause and cause.takes_an_entry else abort(HTTPStatus.NOT_FOUND)


def _form_page(entry: Entry, status: int = HTTPStatus.OK, faults: Sequence[Text] = ()) -> Response:
    cause = entry.cause
    waiting_for_it = Filter(heap=Heap.UNDEFINED, kind=cause.kind, key=cause.key)
    with desk().search() as search:
        count, lines = search.count(waiting_for_it), search.lines(waiting_for_it, 0, _LISTED)
    series, _, number = cause.key.removeprefix("(").rpartition(")")
    return drawing.page(
        "entry.html",
        status,
        section="worklist",
        entry=entry,
        faults=faults,
        count=count,
        listed=[(handles.handle_in(line), line.digest.package, line.digest.title) for line in lines],
        ticked=[handles.handle_of(name) for name in entry.names],
        links=links_for([CatalogueNumber(number, series)], desk().settings.desk) if entry.cause.is_numbered else [],
        statuses=list(Status),
    )

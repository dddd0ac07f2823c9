"""The pages for uploading and removing catalogue exports and rights tables, and for assessing all packages again."""

import os
from collections.abc import Sequence
from contextlib import ExitStack
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, abort, redirect, request, send_file
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Text, byte_size, printable
from sip_rights.base.progress import Progress
from sip_rights.desk import rendering, uploads
from sip_rights.desk.changes import ChangeGroup, group_changes
from sip_rights.desk.handles import handle_of
from sip_rights.desk.pages import waiting
from sip_rights.desk.state import desk
from sip_rights.desk.uploads import UploadKind
from sip_rights.overview import upkeep
from sip_rights.register.run_settings import recall
from sip_rights.sources.table import bulk_entries
from sip_rights.work.refresh import refresh_packages

routes = Blueprint("sources", __name__)


@routes.get("/sources")
def show(status: int = HTTPStatus.OK, faults: Sequence[Text] = ()) -> Response:
    """Show the page that lists the catalogue exports and rights tables in use, with forms to upload more.

    It also lists the years of death and decisions on serials that staff have entered, and the `faults` of a refused
    upload.
    """
    folder = desk().folder
    return rendering.page(
        "sources.html",
        status,
        section="sources",
        faults=faults,
        uploads={kind: uploads.listed(folder, kind) for kind in UploadKind},
        named=_named_sources(),
        entries=[(durable.key_of(*row.items()), row) for row in _bulk_entries()],
        own_table=uploads.OWN_TABLE,
        near_misses=upkeep.open_items(folder).near_misses,
        limit=byte_size(desk().settings.desk.upload_bytes),
        byte_size=byte_size,
    )


def _named_sources() -> list[tuple[str, str]]:
    """Return (kind, path) for each catalogue export and rights table that this or an earlier command was given.

    The kind is "catalogue", "tables", or "gone" for a file that is missing. Uploads are not listed.
    """
    run_settings = recall(desk().settings)
    named = [("catalogue", os.fspath(path)) for path in run_settings.settings.catalogue]
    named += [("tables", os.fspath(path)) for path in run_settings.settings.tables]
    return named + [("gone", each.place.file) for each in run_settings.gone]


def _bulk_entries() -> list[dict[str, str]]:
    """Return the years of death and decisions on serials that staff have entered, as rows of desk.csv, newest first.

    A faulty table gives no rows. The page must open even if somebody has broken the table by hand, so that staff can
    remove the file there.
    """
    try:
        return bulk_entries.listed(uploads.own_table(desk().folder))[::-1]
    except SetupError:
        return []


@routes.post("/sources/<any(catalogue, tables):kind>")
def upload(kind: str) -> Response:
    """Receive an uploaded catalogue export or rights table, and redirect to a task that checks it and adds it to
    sources/.

    A request without a file, or with one that is too large, is refused at once.
    """
    state, sent = desk(), request.files.get("file")
    if not sent or not sent.filename:
        return show(HTTPStatus.UNPROCESSABLE_ENTITY, [Text("upload-unchosen")])
    folder, settings, replacing = state.folder, state.settings, "replace" in request.form
    with ExitStack() as stack:
        scratch = stack.enter_context(durable.scratch_folder(folder.work))
        sent.save(file := scratch / uploads.safe_name(sent.filename))
        if file.stat().st_size > settings.desk.upload_bytes:
            abort(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        cleanup = stack.pop_all()

    def work(progress: Progress) -> list[Text]:
        with cleanup:
            if kind == UploadKind.CATALOGUE:
                name, records = uploads.add_export(file, folder, progress)
                return [Text("upload-added-export", file=name, count=records)]
            name, rows = uploads.add_table(file, folder, settings, replacing=replacing)
            table = uploads.folder_of(folder, UploadKind.TABLES) / name
            with state.search() as search:
                unmatched = uploads.describe_unmatched_rows(table, settings, search.summaries())
            return [Text("upload-added-table", file=name, count=rows), *unmatched]

    return waiting.run(
        Text("busy-upload", file=file.name),
        work,
        lambda messages: rendering.page("added.html", section="sources", messages=messages),
        lambda error: show(HTTPStatus.UNPROCESSABLE_ENTITY, uploads.without_folder(error, scratch).causes),
        writes=True,
    )


@routes.get("/sources/<any(catalogue, tables):kind>/file")
def download(kind: str) -> Response:
    """Send the uploaded catalogue export or rights table that the request names as a download, or 404 if unknown."""
    path = _upload_or_404(UploadKind(kind), request.args.get("name", ""))
    return send_file(path.open("rb"), "application/octet-stream", True, printable(path.name))


@routes.post("/sources/<any(catalogue, tables):kind>/withdraw")
def withdraw(kind: str) -> Response:
    """Remove the uploaded catalogue export or rights table that the request names, and keep a backup of it.

    The packages change only when they are next assessed.
    """
    path = _upload_or_404(UploadKind(kind), request.form.get("name", ""))
    uploads.withdraw(path, desk().folder)
    return rendering.page("added.html", messages=[Text("upload-withdrawn", file=path.name)])


def _upload_or_404(kind: UploadKind, handle: str) -> Path:
    """Return the path of the uploaded file whose percent-encoded name is `handle`, or end the request with 404."""
    names = {handle_of(each.name): each.name for each in uploads.listed(desk().folder, kind)}
    return uploads.folder_of(desk().folder, kind) / (names.get(handle) or abort(HTTPStatus.NOT_FOUND))


@routes.post("/refresh")
def refresh() -> Response:
    """Start a background task that assesses the rights of all packages again, and redirect to the task's page.

    The results are saved only if the request confirms a preview. If such a task is already saving, the request is
    redirected to that task's page instead.
    """
    applying = waiting.is_confirmation()
    if running := next((each for each in desk().tasks.running() if each.is_refresh), None):
        return redirect(rendering.link("waiting.show", key=running.key), HTTPStatus.SEE_OTHER)
    settings = desk().settings.replace(dry_run=not applying)

    def work(progress: Progress) -> list[ChangeGroup]:
        return group_changes(refresh_packages(settings, progress=progress), settings)

    def answer(groups: list[ChangeGroup]) -> Response:
        return rendering.page("refresh.html", section="sources", groups=groups, applied=applying)

    title = Text("busy-refresh" if applying else "busy-preview")
    return waiting.run(title, work, answer, writes=applying, is_refresh=applying)

"""The downloads: the output folder's spreadsheets, and the updates that wait to be passed on to the archive."""

import tempfile
import zipfile
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, abort, redirect, request, send_file
from werkzeug import Response

from sip_rights.base.language import printable
from sip_rights.desk import handles, paging, rendering
from sip_rights.desk.paging import Paging
from sip_rights.desk.state import desk
from sip_rights.register import updates

routes = Blueprint("downloads", __name__)
_SHEETS = ("summary.csv", "review.csv", "updates.csv")


@routes.get("/downloads")
def show() -> Response:
    """Show one page of the waiting updates, and the spreadsheets that can be downloaded."""
    folder = desk().folder
    names = updates.waiting(folder)
    pages = Paging.from_request(len(names))
    with desk().search() as search:
        rows = [
            (name, desk().history(name).newest, handles.find(search, handles.handle_of(name)))
            for name in names[pages.offset : pages.offset + paging.SIZE]
        ]
    sheets = [name for name in _SHEETS if (folder.path / name).is_file()]
    marked = paging.number_or_zero(request.args.get("marked", ""))
    return rendering.page("downloads.html", sheets=sheets, rows=rows, pages=pages, marked=marked)


@routes.get("/downloads/<name>")
def sheet(name: str) -> Response:
    """Send one of the output folder's spreadsheets."""
    path = desk().folder.path / name
    if name not in _SHEETS or not path.is_file():
        abort(HTTPStatus.NOT_FOUND)
    return send_file(path.open("rb"), "text/csv", True, name)


@routes.get("/updates")
def update() -> Response:
    """Send a zip with the waiting update of the package that the request names, or with all waiting updates."""
    folder, names = desk().folder, _names_by_handle()
    if handle := request.args.get("name"):
        names = {handle: names.get(handle) or abort(HTTPStatus.NOT_FOUND)}
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in names.values():
            with folder.lock("package", name):  # A newer update replaces it under this lock.
                _add_to_zip(folder.updates / name, archive)
    file.seek(0)
    file_name = f"update-{printable(names[handle])}.zip" if handle else "updates.zip"
    return send_file(file, "application/zip", True, file_name)


def _add_to_zip(update: Path, archive: zipfile.ZipFile) -> None:
    """Add an update's files and folders to a zip. Folders are included because the data/ of a bag's update is empty."""
    for path in sorted(update.rglob("*")):
        if not path.is_symlink():
            archive.write(path, printable(str(path.relative_to(update.parent))))


@routes.post("/updates/done")
def mark_done() -> Response:
    """Mark the ticked updates as done. An update that a newer one has replaced meanwhile stays, and gives an error."""
    names = _names_by_handle()
    chosen = [value.partition(" ") for value in request.form.getlist("update")]
    if not chosen:
        return rendering.error_page("trouble-unchosen", HTTPStatus.BAD_REQUEST)
    marked = [
        updates.mark_done(desk().folder, names[handle], paging.number_or_zero(seen))
        for seen, _, handle in chosen
        if handle in names
    ]
    if not all(marked):
        return rendering.error_page("trouble-newer-update", HTTPStatus.CONFLICT)
    return redirect(rendering.link("downloads.show", marked=len(marked)), HTTPStatus.SEE_OTHER)


def _names_by_handle() -> dict[str, str]:
    """Return the names of the packages that have a waiting update, by their handles."""
    return {handles.handle_of(name): name for name in updates.waiting(desk().folder)}

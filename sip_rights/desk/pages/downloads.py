"""The downloads: the output folder's spreadsheets, and the updates that wait to be passed on to the archive.

An update is a new rights record for a package that was published before.
"""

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
    """Show the downloads page: the output folder's spreadsheets, and one page of the list of waiting updates.

    An update is a new rights record for a package that was published before. It waits until staff have passed it on to
    the archive.
    """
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
    """Send the output folder's summary.csv, review.csv or updates.csv. Any other name, or a missing file, gives 404."""
    path = desk().folder.path / name
    if name not in _SHEETS or not path.is_file():
        abort(HTTPStatus.NOT_FOUND)
    return send_file(path.open("rb"), "text/csv", True, name)


@routes.get("/updates")
def update() -> Response:
    """Send a zip with the new rights records of published packages that staff have yet to pass on to the archive.

    If the request names a package, only its update is sent, or 404 if it has none.
    """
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
    """Add the folder `update`, which holds a published package's new rights record, to a zip, without symlinks.

    Folders get zip entries too, because in the update of a BagIt bag the folder data/ is empty.
    """
    for path in sorted(update.rglob("*")):
        if not path.is_symlink():
            archive.write(path, printable(str(path.relative_to(update.parent))))


@routes.post("/updates/done")
def mark_done() -> Response:
    """Remove the updates (new rights records of published packages) that staff have ticked as passed on to the archive.

    Redirects to the downloads page. An update that a newer one has replaced meanwhile stays, and gives an error page.
    """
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
    """Map percent-encoded package names, as URLs and forms use them, to the real names.

    Only packages whose new rights record is waiting to be passed on to the archive are included.
    """
    return {handles.handle_of(name): name for name in updates.waiting(desk().folder)}

"""What leaves the desk as a file: the spreadsheets and the updates."""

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
    folder = desk().folder
    names = updates.waiting(folder)
    pages = Paging.asked_for(len(names))
    with desk().search() as search:
        rows = [
            (name, desk().past(name).newest, handles.find(search, handles.handle_of(name)))
            for name in names[pages.offset : pages.offset + paging.SIZE]
        ]
    sheets = [name for name in _SHEETS if (folder.path / name).is_file()]
    marked = paging.whole_number(request.args.get("marked", ""))
    return rendering.page("downloads.html", sheets=sheets, rows=rows, pages=pages, marked=marked)


@routes.get("/downloads/<name>")
def sheet(name: str) -> Response:
    path = desk().folder.path / name
    if name not in _SHEETS or not path.is_file():
        abort(HTTPStatus.NOT_FOUND)
    return send_file(path.open("rb"), "text/csv", True, name)


@routes.get("/updates")
def update() -> Response:
    """A zip of the update that is named, or of all."""
    folder, names = desk().folder, _waiting()
    if handle := request.args.get("name"):
        names = {handle: names.get(handle) or abort(HTTPStatus.NOT_FOUND)}
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in names.values():
            with folder.lock("package", name):  # A newer update replaces it under this lock.
                _pack(folder.updates / name, archive)
    file.seek(0)
    return send_file(
        file, "application/zip", True, f"update-{printable(names[handle])}.zip" if handle else "updates.zip"
    )


def _pack(update: Path, archive: zipfile.ZipFile) -> None:
    """With its folders, since the data/ of a bag is empty."""
    for path in sorted(update.rglob("*")):
        if not path.is_symlink():
            archive.write(path, printable(str(path.relative_to(update.parent))))


@routes.post("/updates/done")
def mark_done() -> Response:
    names = _waiting()
    chosen = [value.partition(" ") for value in request.form.getlist("update")]
    if not chosen:
        return rendering.trouble("trouble-unchosen", HTTPStatus.BAD_REQUEST)
    marked = [
        updates.mark_done(desk().folder, names[handle], paging.whole_number(seen))
        for seen, _, handle in chosen
        if handle in names
    ]
    if not all(marked):
        return rendering.trouble("trouble-newer-update", HTTPStatus.CONFLICT)
    return redirect(rendering.link("downloads.show", marked=len(marked)), HTTPStatus.SEE_OTHER)


def _waiting() -> dict[str, str]:
    return {handles.handle_of(name): name for name in updates.waiting(desk().folder)}

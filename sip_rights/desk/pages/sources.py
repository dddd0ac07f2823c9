"""The folder's sources: adding one, seeing what a refresh would change, and applying it."""

import os
from collections.abc import Sequence
from contextlib import ExitStack
from http import HTTPStatus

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
from sip_rights.desk.uploads import Upload, UploadKind
from sip_rights.overview import upkeep
from sip_rights.register.run_settings import recall
from sip_rights.sources.table import bulk_entries
from sip_rights.work.refresh import refresh_packages

routes = Blueprint("sources", __name__)
_REFRESHING = Text("busy-refresh")


@routes.get("/sources")
def show() -> Response:
    return _page()


def _page(status: int = HTTPStatus.OK, faults: Sequence[Text] = ()) -> Response:
    folder = desk().folder
    return rendering.page(
        "sources.html",
        status,
        section="sources",
        faults=faults,
        uploads={kind: uploads.listed(folder, kind) for kind in UploadKind},
        named=_named_sources(),
        entries=[(durable.key_of(*row.items()), row) for row in _entries()],
        own_table=uploads.OWN_TABLE,
        near_misses=upkeep.pending(folder).near_misses,
        limit=byte_size(desk().settings.desk.upload_bytes),
        byte_size=byte_size,
    )


def _named_sources() -> list[tuple[str, str]]:
    """Those that runs have named, each with its kind."""
    recalled = recall(desk().settings)
    named = [("catalogue", os.fspath(path)) for path in recalled.settings.catalogue]
    named += [("tables", os.fspath(path)) for path in recalled.settings.tables]
    return named + [("gone", each.place.file) for each in recalled.gone]


def _entries() -> list[dict[str, str]]:
    """The newest first. If somebody has spoilt the table by hand, this page must still open, to replace it."""
    try:
        return bulk_entries.listed(uploads.own_table(desk().folder))[::-1]
    except SetupError:
        return []


@routes.post("/sources/<any(catalogue, tables):kind>")
def upload(kind: str) -> Response:
    folder, settings, sent = desk().folder, desk().settings, request.files.get("file")
    if not sent or not sent.filename:
        return _page(HTTPStatus.UNPROCESSABLE_ENTITY, [Text("upload-unchosen")])
    state, replacing = desk(), "replace" in request.form
    with ExitStack() as stack:
        scratch = stack.enter_context(durable.scratch_folder(folder.work))
        sent.save(file := scratch / uploads.harmless_name(sent.filename))
        if file.stat().st_size > settings.desk.upload_bytes:
            abort(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        cleanup = stack.pop_all()

    def work(progress: Progress) -> list[Text]:
        with cleanup:
            if kind == UploadKind.CATALOGUE:
                name, records = uploads.add_export(file, folder, progress)
                return [Text("upload-added-export", file=name, count=records)]
            name, rows = uploads.add_table(file, folder, settings, replacing=replacing)
            with state.search() as search:
                idle = uploads.idle_rows(
                    uploads.folder_of(folder, UploadKind.TABLES) / name, settings, search.digests()
                )
            return [Text("upload-added-table", file=name, count=rows), *idle]

    return waiting.run(
        Text("busy-upload", file=file.name),
        work,
        lambda news: rendering.page("added.html", section="sources", news=news),
        mend=lambda error: _page(HTTPStatus.UNPROCESSABLE_ENTITY, uploads.without_folder(error, scratch).causes),
        writes=True,
    )


@routes.get("/sources/<any(catalogue, tables):kind>/file")
def download(kind: str) -> Response:
    chosen = _upload(UploadKind(kind), request.args.get("name", ""))
    path = uploads.folder_of(desk().folder, chosen.kind) / chosen.name
    return send_file(path.open("rb"), "application/octet-stream", True, printable(chosen.name))


@routes.post("/sources/<any(catalogue, tables):kind>/withdraw")
def withdraw(kind: str) -> Response:
    chosen = _upload(UploadKind(kind), request.form.get("name", ""))
    uploads.withdraw(chosen, desk().folder)
    return rendering.page("added.html", news=[Text("upload-withdrawn", file=chosen.name)])


def _upload(kind: UploadKind, handle: str) -> Upload:
    known = {handle_of(each.name): each for each in uploads.listed(desk().folder, kind)}
    return known.get(handle) or abort(HTTPStatus.NOT_FOUND)


@routes.post("/refresh")
def refresh() -> Response:
    applying = waiting.is_confirmation()
    if running := next((each for each in desk().errands.running() if each.title == _REFRESHING), None):
        return redirect(rendering.link("waiting.show", key=running.key), HTTPStatus.SEE_OTHER)
    settings = desk().settings.replace(dry_run=not applying)

    def work(progress: Progress) -> list[ChangeGroup]:
        return group_changes(refresh_packages(settings, progress=progress), settings)

    def answer(ways: list[ChangeGroup]) -> Response:
        return rendering.page("refresh.html", section="sources", ways=ways, applied=applying)

    return waiting.run(_REFRESHING if applying else Text("busy-preview"), work, answer, writes=applying)

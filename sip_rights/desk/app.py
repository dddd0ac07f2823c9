"""The application: its pages, and what it says when something goes wrong."""

import sqlite3
from http import HTTPStatus
from pathlib import Path

import msgspec
from flask import Flask, redirect
from werkzeug import Response
from werkzeug.exceptions import HTTPException

from sip_rights.base.errors import EnvironmentFault, SetupError
from sip_rights.base.language import Text, byte_size, os_cause
from sip_rights.base.log import log
from sip_rights.desk import rendering
from sip_rights.desk.guard import Guard
from sip_rights.desk.pages import deciding, downloads, entries, lookup, package, sources, waiting, worklist
from sip_rights.desk.state import Desk, desk
from sip_rights.overview import upkeep
from sip_rights.report import pages


def create_app(state: Desk, guard: Guard) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.extensions["desk"] = state
    # A form names each of its packages, and may have thousands. Only an upload may be larger.
    app.config.update(MAX_CONTENT_LENGTH=2**24, MAX_FORM_MEMORY_SIZE=2**24)
    guard.protect(app)
    for part in (worklist, package, deciding, entries, sources, downloads, lookup, waiting):
        app.register_blueprint(part.routes)
    app.add_url_rule("/desk.css", "style", _style)
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(sqlite3.Error, _rebuild_ledger)
    app.register_error_handler(msgspec.DecodeError, _rebuild_ledger)
    app.register_error_handler(Exception, _failed)
    return app


def _style() -> Response:
    own = Path(__file__).with_name("templates").joinpath("desk.css").read_text("utf-8")
    return Response(f"{pages.asset('style.css')}{own}", mimetype="text/css")


def _refused(error: HTTPException) -> Response:
    status = error.code or HTTPStatus.BAD_REQUEST
    if status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
        limit = Text("trouble-limit", size=byte_size(desk().settings.desk.upload_bytes))
        return rendering.trouble("trouble-large", status, limit)
    return rendering.trouble("trouble-unknown" if status == HTTPStatus.NOT_FOUND else "trouble-request", status)


def _rebuild_ledger(_: Exception) -> Response:
    """It is only a cache."""
    folder, home = desk().folder, rendering.link("worklist.show")
    return waiting.run(
        Text("busy-ledger"), lambda _: upkeep.update_search_index(folder, anew=True), lambda _: redirect(home)
    )


def _failed(error: Exception) -> Response:
    if isinstance(error, SetupError):
        return rendering.trouble("trouble-setup", HTTPStatus.CONFLICT, *error.causes)
    if isinstance(error, EnvironmentFault):
        lang = rendering.language()
        said = (Text("verbatim", text=each(lang)) for each in (error.finding.message, error.finding.advice))
        return rendering.trouble("trouble-storage", HTTPStatus.SERVICE_UNAVAILABLE, *said)
    if isinstance(error, OSError):
        return rendering.trouble("trouble-storage", HTTPStatus.SERVICE_UNAVAILABLE, os_cause(error))
    log.error("internal error at the desk", exc_info=error)
    return rendering.trouble("trouble-internal", HTTPStatus.INTERNAL_SERVER_ERROR)

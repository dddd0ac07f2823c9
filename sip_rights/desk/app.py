"""The Flask application of the desk (the staff's web interface): its routes and its error pages."""

import sqlite3
from http import HTTPStatus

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
    """Build the staff's web interface as a Flask application that serves the output folder in `state`.

    `guard` checks that each request is authorised.
    """
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.extensions["desk"] = state
    # The limit is high because a form names each of its packages, and may have thousands. Only an upload may be larger.
    app.config.update(MAX_CONTENT_LENGTH=2**24, MAX_FORM_MEMORY_SIZE=2**24)
    guard.protect(app)
    for part in (worklist, package, deciding, entries, sources, downloads, lookup, waiting):
        app.register_blueprint(part.routes)
    app.add_url_rule("/desk.css", "style", _style_sheet)
    app.register_error_handler(HTTPException, _on_http_error)
    app.register_error_handler(sqlite3.Error, _on_index_error)
    app.register_error_handler(msgspec.DecodeError, _on_index_error)
    app.register_error_handler(Exception, _on_other_error)
    return app


def _style_sheet() -> Response:
    """Serve the web interface's CSS: the style sheet of the HTML reports, followed by desk.css."""
    own = (rendering.TEMPLATES / "desk.css").read_text("utf-8")
    return Response(f"{pages.asset('style.css')}{own}", mimetype="text/css")


def _on_http_error(error: HTTPException) -> Response:
    """Show the error page for a request that is too large, asks for something unknown, or is otherwise refused."""
    status = error.code or HTTPStatus.BAD_REQUEST
    if status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
        limit = Text("trouble-limit", size=byte_size(desk().settings.desk.upload_bytes))
        return rendering.error_page("trouble-large", status, limit)
    return rendering.error_page("trouble-unknown" if status == HTTPStatus.NOT_FOUND else "trouble-request", status)


def _on_index_error(_: Exception) -> Response:
    """Handle a missing or damaged search index by rebuilding it in a background task. The index is only a cache.

    The browser is redirected to the task's progress page, and from there to the start page.
    """
    folder, home = desk().folder, rendering.link("worklist.show")
    return waiting.run(
        Text("busy-ledger"), lambda _: upkeep.update_search_index(folder, anew=True), lambda _: redirect(home)
    )


def _on_other_error(error: Exception) -> Response:
    """Show the error page for an exception: a faulty setup (409), a storage fault (503), or else a bug (500).

    A bug is logged too.
    """
    if isinstance(error, SetupError):
        return rendering.error_page("trouble-setup", HTTPStatus.CONFLICT, *error.causes)
    if isinstance(error, EnvironmentFault):
        lang = rendering.language()
        sentences = (Text("verbatim", text=each(lang)) for each in (error.finding.message, error.finding.advice))
        return rendering.error_page("trouble-storage", HTTPStatus.SERVICE_UNAVAILABLE, *sentences)
    if isinstance(error, OSError):
        return rendering.error_page("trouble-storage", HTTPStatus.SERVICE_UNAVAILABLE, os_cause(error))
    log.error("internal error at the desk", exc_info=error)
    return rendering.error_page("trouble-internal", HTTPStatus.INTERNAL_SERVER_ERROR)

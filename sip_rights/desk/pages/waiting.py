"""The page of an errand: its progress, and then its result. Reloading it repeats nothing."""

from collections.abc import Callable
from http import HTTPStatus

from flask import Blueprint, g, redirect, request
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Text
from sip_rights.base.progress import Progress
from sip_rights.desk import rendering
from sip_rights.desk.background import BackgroundTask, Result
from sip_rights.desk.state import desk

routes = Blueprint("waiting", __name__)
_PATIENCE = 2
"""Seconds for which a request waits for the result, so that quick work shows no progress page."""


def run(
    title: Text,
    work: Callable[[Progress], Result],
    show: Callable[[Result], Response],
    *,
    mend: Callable[[SetupError], Response] | None = None,
    writes: bool = False,
) -> Response:
    """`mend` shows the form again, when the work has refused what was typed."""

    def refuse(error: Exception) -> Response:
        if mend and isinstance(error, SetupError):
            return mend(error)
        raise error

    errand = BackgroundTask(title, work, show, refuse, writes=writes, sources=_sources())
    if writes and (preview := desk().errands.find(request.form.get("preview", ""))):
        preview.confirmed_by = errand.key
    desk().errands.start(errand)
    again = not writes and request.form.get("step") in ("save", "apply")
    return redirect(rendering.link("waiting.show", key=errand.key, again=again), HTTPStatus.SEE_OTHER)


def is_confirmation() -> bool:
    """Does this request confirm a preview? Not if a source has changed since: then it gets a new preview."""
    return request.form.get("step") in ("save", "apply") and request.form.get("sources", _sources()) == _sources()


def _sources() -> str:
    return durable.key_of(desk().editions())


@routes.get("/errand/<key>")
def show(key: str) -> Response:
    if not (errand := desk().errands.find(key)):
        return rendering.trouble("trouble-errand", HTTPStatus.NOT_FOUND)
    if errand.confirmed_by:
        return rendering.page("confirmed.html", key=errand.confirmed_by)
    g.errand, g.again = errand, "again" in request.args
    errand.wait(_PATIENCE)
    if errand.answer:
        return errand.answer()
    response = rendering.page("busy.html", running=[])
    response.headers["Refresh"] = "1"
    return response

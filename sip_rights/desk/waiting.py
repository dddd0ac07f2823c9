"""The page of an errand: its progress, and then its result. Reloading it repeats nothing."""

from collections.abc import Callable
from http import HTTPStatus

from flask import Blueprint, redirect
from werkzeug import Response

from sip_rights.desk import drawing
from sip_rights.desk.errands import Errand, Progress, Result
from sip_rights.desk.state import desk
from sip_rights.findings import SetupError
from sip_rights.language import Text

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

    errand = Errand(title, work, show, refuse, writes=writes)
    desk().errands.start(errand)
    return redirect(drawing.link("waiting.show", key=errand.key), HTTPStatus.SEE_OTHER)


@routes.get("/errand/<key>")
def show(key: str) -> Response:
    if not (errand := desk().errands.find(key)):
        return drawing.trouble("trouble-errand", HTTPStatus.NOT_FOUND)
    errand.wait(_PATIENCE)
    if errand.answer:
        return errand.answer()
    response = drawing.page("busy.html", errand=errand, running=[])
    response.headers["Refresh"] = "1"
    return response

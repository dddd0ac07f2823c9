"""A package's page, and what belongs to it: its first image, its letter and its report."""

import io
from http import HTTPStatus

from flask import Blueprint, abort, request, send_file
from werkzeug import Response

from sip_rights.base.findings import Outcome
from sip_rights.desk import handles, picture, rendering
from sip_rights.desk.catalogues import links_for
from sip_rights.desk.changes import is_taken
from sip_rights.desk.forms import DecisionForm, liftable
from sip_rights.desk.state import desk
from sip_rights.overview.causes import causes_of
from sip_rights.overview.search import SearchHit
from sip_rights.register.folder import LATER
from sip_rights.report.letter import letter_page
from sip_rights.report.model import Report
from sip_rights.report.view import ReportView

routes = Blueprint("package", __name__)
_NOT_UNASKED = {"childProtection", "pornographicContent", "unconstitutionalContent"}
"""With one of these restrictions the image is shown only on a click."""


@routes.get("/package")
def show() -> Response:
    line = _asked_for()
    name, later = handles.name_in(line), handles.is_later(line)
    # First the history and then the report: a change between the two is then refused, and never decided on unseen.
    past = desk().past(name)
    report = _report_of(line)
    with desk().search() as search:
        sibling = handles.find(search, handles.handle_of(name if later else f"{LATER}/{name}"))
    package = past.at_hand(later=later)
    return rendering.page(
        "package-at-desk.html",
        section="packages",
        view=ReportView(report),
        handle=handles.handle_in(line),
        later=later,
        causes=sorted(causes_of(report), key=lambda cause: (cause.kind != "death-year", cause.label)),
        sibling=sibling,
        form=DecisionForm({name: past.newest}) if handles.can_be_decided(line) else None,
        past=past,
        liftable=liftable([name]),
        is_taken=not later and is_taken(report, name, desk().folder),
        has_image=package is not None and picture.may_have_one(package, desk().settings.limits),
        covered=bool(report.rights and _NOT_UNASKED.intersection(report.rights.restrictions)),
        catalogue_links=links_for(report.numbers, desk().settings.desk),
        has_update=(desk().folder.updates / name).is_dir(),
    )


@routes.get("/package/image")
def image() -> Response:
    line = _asked_for()
    package = desk().past(handles.name_in(line)).at_hand(later=handles.is_later(line))
    data = picture.first_image(package, desk().settings.limits) if package else None
    return Response(data, mimetype="image/jpeg") if data else abort(HTTPStatus.NOT_FOUND)


@routes.get("/package/letter")
def letter() -> Response:
    """Drawn anew, so that it is in the language that the reader has chosen for this producer."""
    line = _asked_for()
    report = _report_of(line).in_language("de" if request.args.get("in", rendering.language()) == "de" else "en")
    if report.outcome is not Outcome.REJECTED:
        abort(HTTPStatus.NOT_FOUND)
    page = io.BytesIO(letter_page(report).encode())
    response = send_file(page, "text/html", "view" not in request.args, f"{report.package}.html")
    response.headers["Content-Security-Policy"] = (
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
    )
    return response


@routes.get("/package/report")
def report() -> Response:
    found = _report_of(_asked_for())
    return send_file(io.BytesIO(found.to_json().encode()), "application/json", True, f"{found.package}.json")


def _asked_for() -> SearchHit:
    with desk().search() as search:
        return handles.known(search, request.args.get("name", ""))


def _report_of(line: SearchHit) -> Report:
    return desk().report(line, rendering.language()) or abort(HTTPStatus.NOT_FOUND)

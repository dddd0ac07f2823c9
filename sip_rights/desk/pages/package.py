"""A package's page, and what it links to: the first image, the letter to the producer and the JSON report."""

import io
from http import HTTPStatus

from flask import Blueprint, abort, request, send_file
from werkzeug import Response

from sip_rights.base.findings import Outcome
from sip_rights.desk import handles, picture, rendering
from sip_rights.desk.catalogues import links_for
from sip_rights.desk.changes import is_taken
from sip_rights.desk.forms import DecisionForm, liftable_restrictions
from sip_rights.desk.state import desk
from sip_rights.overview.causes import causes_of
from sip_rights.overview.search import SearchHit
from sip_rights.register.folder import LATER
from sip_rights.report.letter import letter_page
from sip_rights.report.model import Report
from sip_rights.report.view import ReportView

routes = Blueprint("package", __name__)
_LETTER_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
_SENSITIVE_RESTRICTIONS = {"childProtection", "pornographicContent", "unconstitutionalContent"}
"""The image of a package that has one of these legal restrictions is shown only after a click."""


@routes.get("/package")
def show() -> Response:
    """Show the web page of the package that the request names: its report, its history and a form to decide its rights.

    A rejected delivery gets no form. Nor does a later delivery that has not replaced the earlier one in packages/.
    """
    hit = _requested_hit()
    name, later = hit.name, hit.is_later
    # The history is read before the report. If the package changes between the two, the form is then refused as
    # outdated, so that staff never decide on a state that they have not seen.
    history = desk().history(name)
    report = _report_of(hit)
    with desk().search() as search:
        sibling = handles.find(search, handles.handle_of(name if later else f"{LATER}/{name}"))
    package = history.find_files(later=later)
    return rendering.page(
        "package-at-desk.html",
        section="packages",
        view=ReportView(report),
        handle=handles.handle_in(hit),
        later=later,
        causes=sorted(causes_of(report), key=lambda cause: (cause.kind != "death-year", cause.label)),
        sibling=sibling,
        form=DecisionForm({name: history.newest}) if hit.can_be_decided else None,
        history=history,
        liftable_kinds=liftable_restrictions([name]),
        is_taken=not later and is_taken(report, name, desk().folder),
        has_image=package is not None and picture.may_have_image(package, desk().settings.limits),
        covered=bool(report.rights and _SENSITIVE_RESTRICTIONS.intersection(report.rights.restrictions)),
        catalogue_links=links_for(report.numbers, desk().settings.desk),
        has_update=(desk().folder.updates / name).is_dir(),
    )


@routes.get("/package/image")
def image() -> Response:
    """Send a JPEG thumbnail of the first image in the package that the request names, or 404 if none can be made."""
    hit = _requested_hit()
    package = desk().history(hit.name).find_files(later=hit.is_later)
    data = picture.first_image(package, desk().settings.limits) if package else None
    return Response(data, mimetype="image/jpeg") if data else abort(HTTPStatus.NOT_FOUND)


@routes.get("/package/letter")
def letter() -> Response:
    """Send the HTML letter that tells a producer why their package was rejected, or 404 if it was not rejected.

    It is a download unless the request has the parameter `view`. The letter is rendered anew, so that it is in the
    language that the user has chosen for this producer.
    """
    is_german = request.args.get("in", rendering.language()) == "de"
    report = _report_of(_requested_hit()).in_language("de" if is_german else "en")
    if report.outcome is not Outcome.REJECTED:
        abort(HTTPStatus.NOT_FOUND)
    page = io.BytesIO(letter_page(report).encode())
    response = send_file(page, "text/html", "view" not in request.args, f"{report.package}.html")
    response.headers["Content-Security-Policy"] = _LETTER_POLICY
    return response


@routes.get("/package/report")
def report() -> Response:
    """Send the report on the package that the request names as a JSON file, in the user's language."""
    found = _report_of(_requested_hit())
    return send_file(io.BytesIO(found.to_json().encode()), "application/json", True, f"{found.package}.json")


def _requested_hit() -> SearchHit:
    """Look up the package that the query parameter `name` names in the search index, or end the request with 404."""
    with desk().search() as search:
        return handles.find_or_404(search, request.args.get("name", ""))


def _report_of(hit: SearchHit) -> Report:
    """Read the package report that a search has found, in the user's language. End with 404 if it cannot be read."""
    return desk().report(hit, rendering.language()) or abort(HTTPStatus.NOT_FOUND)

"""Rendering the web interface's pages: the user's language, the links, and the values that all templates share."""

import re
from http import HTTPStatus
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlencode

from flask import g, make_response, request, url_for
from werkzeug import Response

from sip_rights.base.language import Lang, Text, texts
from sip_rights.desk import handles
from sip_rights.desk.state import desk
from sip_rights.overview.causes import Category, Cause
from sip_rights.report import pages, phrasing
from sip_rights.report.model import ReportedFinding

TEMPLATES = Path(__file__).with_name("templates")
_MENTIONS_REVIEW_CSV_OR_DECIDE = re.compile(r"review\.csv|[“„]decide[”“]")
_COOKIE_SECONDS = 365 * 24 * 3600


def language() -> Lang:
    """Return the language, German or English, in which to answer the current request.

    The user's own choice (URL parameter or cookie) comes first, then `--lang`, then the browser's languages, and last
    the language in the settings.
    """
    stated = (request.args.get("lang"), request.cookies.get("desk-lang"), desk().language_asked_for)
    preferences = (*stated, *(name[:2] for name in request.accept_languages.values()))
    chosen = next((each for each in preferences if each in ("de", "en")), desk().settings.language)
    return "de" if chosen == "de" else "en"


def link(endpoint: str, /, **values: Any) -> str:
    """Return the URL of a Flask endpoint with the parameters `values`, of which the empty ones are left out.

    The URL starts with the reverse proxy's prefix if there is one.
    """
    prefix: str = g.get("prefix", "")
    return prefix + url_for(endpoint, **{name: value for name, value in values.items() if value})


def set_cookie(response: Response, name: str, value: str) -> None:
    """Make the browser remember a value for a year, in the cookie `desk-NAME`."""
    path = g.get("prefix", "/")
    response.set_cookie(f"desk-{name}", quote(value), max_age=_COOKIE_SECONDS, path=path, httponly=True, samesite="Lax")


def page(template: str, status: int = HTTPStatus.OK, /, **values: object) -> Response:
    """Render a template of the web interface as a response, with `values` and with the variables that all pages need.

    If the request chooses a language, the response stores that choice in a cookie.
    """
    lang = language()
    common = {
        "link": link,
        "here": _here,
        "token": g.token,
        "user": g.user,
        "signature": unquote(request.cookies.get("desk-by", "")),
        "section": request.blueprint,
        "unapplied": desk().unapplied_sources(),
        "task": g.get("task"),
        "again": g.get("again", False),
        "running": desk().tasks.running(),
        "counted": lambda phrase, count: _counted(phrase, count, lang),
        "handle_in": handles.handle_in,
        "handle_of": handles.handle_of,
        "cause_title": lambda cause: _cause_title(cause, lang),
        "advice": lambda finding: _advice(finding, lang),
    }
    html = pages.environment(TEMPLATES).get_template(template).render(pages.template_helpers(lang) | common | values)
    response = make_response(html.encode(errors="backslashreplace"), status)
    if request.args.get("lang") == lang:
        set_cookie(response, "lang", lang)
    return response


def error_page(phrase: str, status: int, *details: Text) -> Response:
    """Render an error page with the given HTTP status that shows a heading, the `details` and advice.

    `phrase` is the translation key of the heading. The advice has the same key with `-how` added.
    """
    return page("error.html", status, phrase=phrase, details=details)


def refusal(phrase: str) -> Response:
    """Return a plain-text 403 response with the message whose key is `phrase`, in German and English.

    It is for a request that is not authorised, and so reveals nothing else.
    """
    sentences = "\n\n".join(Text(phrase).render(lang) for lang in ("de", "en"))
    return Response(f"{sentences}\n", HTTPStatus.FORBIDDEN, mimetype="text/plain")


def _here(**changes: object) -> str:
    """Return the URL of the current page, with the given query parameters changed and any earlier `lang` dropped.

    The response to a posted form has no URL that a link could lead to, so the start page's is returned instead.
    """
    if request.method == "POST" or not request.endpoint:
        return link("worklist.show", **changes)
    parameters = request.args.to_dict() | {"lang": ""} | changes
    query = urlencode({name: value for name, value in parameters.items() if value})
    return link(request.endpoint, **(request.view_args or {})) + (f"?{query}" if query else "")


def _advice(finding: ReportedFinding, lang: Lang) -> str:
    """Return the advice that the web interface shows for an error, warning or note of a report.

    The report's own advice may speak of options and spreadsheets where the web interface has a button. It is replaced
    if there is a web text for that finding's code, or if it mentions review.csv or the command `decide`.
    """
    if (phrase := f"desk-advice-{finding.code}") in texts("phrases"):
        return Text(phrase).render(lang)
    return Text("desk-advice").render(lang) if _MENTIONS_REVIEW_CSV_OR_DECIDE.search(finding.advice) else finding.advice


def _cause_title(cause: Cause, lang: Lang) -> str:
    """Return the heading for a group of packages that wait for staff for the same reason.

    For an undefined copyright status, the heading names the missing information, such as a death year. Otherwise the
    heading lists the titles of the packages' errors. For a contradiction it adds what each side claims, such as
    "protected".
    """
    if cause.category is Category.UNDEFINED:
        named = cause.kind in ("death-year", "serial") and cause.key
        title = Text(f"job-{cause.kind}-of", name=cause.label or cause.key) if named else Text(f"job-{cause.kind}")
        return title.render(lang)
    titles = "; ".join(phrasing.finding_title(code, lang) for code in cause.kind.split())
    claims = ", ".join(Text(f"claim-{claim}").render(lang) for claim in cause.key.split())
    return Text("with-note", sentence=titles, note=claims).render(lang) if claims else titles


def _counted(phrase: str, count: int, lang: Lang) -> str:
    """Translate a phrase that contains a number, such as "3 packages", into the language `lang`.

    `phrase` is the translation key. If `count` is 1, the singular is used, whose key ends in `-one`.
    """
    return Text(f"{phrase}-one" if count == 1 else phrase, count=phrasing.number(count, lang)).render(lang)

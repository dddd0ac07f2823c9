"""Drawing a page of the desk: the reader's language, the links, and the frame that all pages share."""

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
from sip_rights.report import pages, phrasing
from sip_rights.report.model import ReportedFinding

_TEMPLATES = Path(__file__).with_name("templates")
_DECIDING_ELSEWHERE = re.compile(r"review\.csv|[“„]decide[”“]")
_YEAR = 365 * 24 * 3600


def language() -> Lang:
    """The reader's own choice, then `--lang`, then the browser's, then the folder's."""
    wishes = (
        request.args.get("lang"),
        request.cookies.get("desk-lang"),
        desk().language_asked_for,
        *(name[:2] for name in request.accept_languages.values()),
    )
    chosen = next((each for each in wishes if each in ("de", "en")), desk().settings.language)
    return "de" if chosen == "de" else "en"


def link(endpoint: str, /, **values: Any) -> str:
    """Below the proxy's prefix, and without the values that are empty."""
    prefix: str = g.get("prefix", "")
    return prefix + url_for(endpoint, **{name: value for name, value in values.items() if value})


def remember(response: Response, name: str, value: str) -> None:
    path = g.get("prefix", "/")
    response.set_cookie(f"desk-{name}", quote(value), max_age=_YEAR, path=path, httponly=True, samesite="Lax")


def page(template: str, status: int = HTTPStatus.OK, /, **values: object) -> Response:
    lang = language()
    frame = {
        "link": link,
        "here": _here,
        "token": g.token,
        "user": g.user,
        "signature": unquote(request.cookies.get("desk-by", "")),
        "section": request.blueprint,
        "unapplied": desk().unapplied(),
        "errand": g.get("errand"),
        "again": g.get("again", False),
        "running": desk().errands.running(),
        "counted": lambda phrase, count: _counted(phrase, count, lang),
        "handle_in": handles.handle_in,
        "handle_of": handles.handle_of,
        "is_later": handles.is_later,
        "advice": lambda finding: _advice(finding, lang),
    }
    html = pages.environment(_TEMPLATES).get_template(template).render(pages.words(lang) | frame | values)
    response = make_response(html.encode(errors="backslashreplace"), status)
    if request.args.get("lang") == lang:
        remember(response, "lang", lang)
    return response


def trouble(phrase: str, status: int, *details: Text) -> Response:
    """What went wrong, and under the phrase `PHRASE-how` what to do."""
    return page("trouble.html", status, phrase=phrase, details=details)


def refusal(phrase: str) -> Response:
    """For somebody who is not let in: it tells nothing of the folder."""
    sentences = "\n\n".join(Text(phrase).render(lang) for lang in ("de", "en"))
    return Response(f"{sentences}\n", HTTPStatus.FORBIDDEN, mimetype="text/plain")


def _here(**changes: object) -> str:
    """This page's address, with some parameters changed. The answer to a form has none, and gives the work list's."""
    if request.method == "POST" or not request.endpoint:
        return link("worklist.show", **changes)
    parameters = request.args.to_dict() | {"lang": ""} | changes
    query = urlencode({name: value for name, value in parameters.items() if value})
    return link(request.endpoint, **(request.view_args or {})) + (f"?{query}" if query else "")


def _advice(finding: ReportedFinding, lang: Lang) -> str:
    """A finding's own advice speaks of options and spreadsheets, where the desk may have a button."""
    if (phrase := f"desk-advice-{finding.code}") in texts("phrases"):
        return Text(phrase).render(lang)
    return Text("desk-advice").render(lang) if _DECIDING_ELSEWHERE.search(finding.advice) else finding.advice


def _counted(phrase: str, count: int, lang: Lang) -> str:
    """`PHRASE-one` is the singular."""
    return Text(f"{phrase}-one" if count == 1 else phrase, count=phrasing.number(count, lang)).render(lang)

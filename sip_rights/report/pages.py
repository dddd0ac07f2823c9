"""Rendering HTML with Jinja. A report's page is one file that loads nothing, and all text in it is escaped."""

import os
import re
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup, escape

from sip_rights.base.language import Lang, Text, Value, printable, source_in_words
from sip_rights.report import phrasing
from sip_rights.report.bytecode_cache import bytecode_cache
from sip_rights.report.model import Report
from sip_rights.report.view import ReportView, dedent_passage

_TEMPLATES = Path(__file__).with_name("templates")


@cache
def environment(*folders: Path) -> jinja2.Environment:
    """Return a cached Jinja environment that looks for templates in `folders` first, and then in report/templates/."""
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader([*folders, _TEMPLATES]),
        bytecode_cache=bytecode_cache(),
        auto_reload=False,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
    )


@cache
def asset(name: str) -> Markup:
    """Return the text of a file in report/templates/, such as a style sheet, as markup that is not escaped."""
    return Markup((_TEMPLATES / name).read_text("utf-8"))


@cache
def template_helpers(lang: Lang) -> dict[str, Any]:
    """Return the functions and values that every template may use, bound to the language `lang`."""

    def translate(phrase: str | Text, /, **params: Value) -> str:
        return (Text(phrase, **params) if isinstance(phrase, str) else phrase).render(lang)

    return {
        "lang": lang,
        "t": translate,
        "day": lambda value: phrasing.day(value, lang),
        "number": lambda value: phrasing.number(value, lang),
        "finding_title": lambda code: phrasing.finding_title(code, lang),
        "origin": lambda evidence: phrasing.origin(evidence, lang),
        "place": lambda source: source_in_words(source, lang),
        "moment": lambda value: phrasing.moment(value, lang),
        "entered": lambda cells: phrasing.labelled_cells(cells, lang),
        "standing": phrasing.standing,
        "advice": attrgetter("advice"),
        "dedent_passage": dedent_passage,
        "printable": printable,
        "url_quote": lambda name: quote(os.fsencode(name)),
        "signs": phrasing.SIGNS,
        "breaks": _with_breaks,
        "style": asset("style.css"),
    }


def _with_breaks(text: str) -> Markup:
    """Escape a text for HTML, and let lines break before a `$` (as in MARC subfields) but not inside an `--option`."""
    escaped = str(escape(text)).replace("$", "<wbr>$")
    return Markup(re.sub(r"--[a-z][a-z-]*", r'<span class="whole">\g<0></span>', escaped))


def render(template: str, lang: Lang, **values: object) -> str:
    """Render a template from report/templates/ in `lang`, with `values` and the helper functions of all templates."""
    return environment().get_template(template).render(template_helpers(lang), **values)


def package_page(report: Report) -> str:
    """Return the report on a package as an HTML page, in the report's language."""
    return render("package.html", report.lang, view=ReportView(report))

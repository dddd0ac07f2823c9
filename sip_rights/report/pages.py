"""The HTML pages. Each is one file that loads nothing; Jinja's autoescaping keeps producers' text text."""

import os
import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
import msgspec
from markupsafe import Markup, escape

from sip_rights.findings import Outcome
from sip_rights.language import Lang, Text, Value, printable, source_in_words
from sip_rights.record.model import Release, Status
from sip_rights.report import wording
from sip_rights.report.digest import URGENCY, Digest, Pending, Tally
from sip_rights.report.model import Report
from sip_rights.report.template_loader import TemplateLoader
from sip_rights.report.view import View, tidy

_TEMPLATES = Path(__file__).with_name("templates")


def environment(*folders: Path) -> jinja2.Environment:
    """For the reports' templates, and for those in `folders`, which count first."""
    return jinja2.Environment(
        loader=TemplateLoader([*folders, _TEMPLATES]),
        auto_reload=False,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
    )


_template = environment().get_template


@cache
def asset(name: str) -> Markup:
    return Markup((_TEMPLATES / name).read_text("utf-8"))


@cache
def words(lang: Lang) -> dict[str, Any]:
    """What every template may call."""

    def say(phrase: str | Text, /, **params: Value) -> str:
        return (Text(phrase, **params) if isinstance(phrase, str) else phrase).render(lang)

    return {
        "lang": lang,
        "t": say,
        "day": lambda value: wording.day(value, lang),
        "number": lambda value: wording.number(value, lang),
        "finding_title": lambda code: wording.finding_title(code, lang),
        "origin": lambda evidence: wording.origin(evidence, lang),
        "place": lambda source: source_in_words(source, lang),
        "moment": lambda value: wording.moment(value, lang),
        "entered": lambda cells: wording.entered(cells, lang),
        "standing": wording.standing,
        "advice": attrgetter("advice"),
        "tidy": tidy,
        "printable": printable,
        "in_address": lambda name: quote(os.fsencode(name)),
        "signs": wording.SIGNS,
        "breaks": _with_breaks,
        "style": asset("style.css"),
    }


def _with_breaks(text: str) -> Markup:
    """Lines break before a subfield, and not inside an option."""
    escaped = str(escape(text)).replace("$", "<wbr>$")
    return Markup(re.sub(r"--[a-z][a-z-]*", r'<span class="whole">\g<0></span>', escaped))


def render(template: str, lang: Lang, **values: object) -> str:
    return _template(template).render(words(lang), **values)


def package_page(report: Report) -> str:
    return render("package.html", report.lang, view=View(report))


def overview_page(digests: Iterable[Digest], tally: Tally, pending: Pending, lang: Lang, today: date) -> Iterator[str]:
    """In pieces, so that 50,000 packages need no more memory than five."""
    keys = [f"{kind.__name__.lower()}-{each}" for kind in (Outcome, Status, Release) for each in kind] + ["table-shown"]
    workflows = [name for name, _ in tally.workflows.most_common() if tally.findings[name]]
    return _template("overview.html").generate(
        words(lang),
        tally=tally,
        pending=pending,
        today=today,
        outcomes=[(each, tally.outcomes[each]) for each in (Outcome.READY, *URGENCY[:-1])],
        statuses=[(each, tally.statuses[each]) for each in Status],
        attention=[(each, tally.attention[each]) for each in URGENCY[:-1] if tally.outcomes[each]],
        commonest=[(name, tally.workflows[name], tally.findings[name].most_common(5)) for name in workflows[:12]],
        years=[year for year in sorted(tally.freed) if year != today.year + 1][:12],
        rows=_rows(digests),
        labels=_script_data(
            {key: Text(key, shown="{shown}", all="{all}").render(lang) for key in keys} | wording.SIGNS
        ),
        script=asset("overview.js"),
    )


def _rows(digests: Iterable[Digest]) -> Iterator[Markup]:
    """The table's data as JSON, in batches. The script draws only the rows that are on screen."""
    rows = (
        (it.package, it.title, it.outcome, it.status, it.release, it.workflow, _last_year(it), it.href,
         " ".join((it.external_id, *it.licenses, *it.codes)))
        for it in digests
    )  # fmt: skip
    separator = ""
    while batch := list(islice(rows, 1000)):
        yield Markup(separator) + _script_data(batch)
        separator = ","


def _last_year(digest: Digest) -> str:
    """A term runs to the end of a year."""
    return str(int(digest.free_from[:4]) - 1) if digest.free_from else ""


def _script_data(value: object) -> Markup:
    """JSON that cannot end the script element it stands in."""
    return Markup(msgspec.json.encode(value).decode().replace("<", "\\u003c"))

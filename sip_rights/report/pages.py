"""The HTML pages. Each is one file that loads nothing; Jinja's autoescaping keeps producers' text text."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any

import jinja2
import msgspec
from markupsafe import Markup, escape

from sip_rights.findings import Outcome
from sip_rights.language import Lang, Text, Value, byte_size
from sip_rights.record.model import Release, Status
from sip_rights.report import wording
from sip_rights.report.digest import URGENCY, Digest, Tally
from sip_rights.report.model import Report
from sip_rights.rules.claims import Claim

_TEMPLATES = Path(__file__).with_name("templates")
_FIXITY_FAULTS = ("fixity-mismatch", "size-mismatch", "file-missing", "member-damaged", "bag-file-unlisted", "bag-oxum")


_template = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_TEMPLATES),
    auto_reload=False,
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    optimized=False,
).get_template


@cache
def asset(name: str) -> Markup:
    return Markup((_TEMPLATES / name).read_text("utf-8"))


@cache
def _words(lang: Lang) -> dict[str, Any]:
    def say(phrase: str | Text, /, **params: Value) -> str:
        return (Text(phrase, **params) if isinstance(phrase, str) else phrase).render(lang)

    return {
        "lang": lang,
        "t": say,
        "day": lambda value: wording.day(value, lang),
        "number": lambda value: wording.number(value, lang),
        "finding_title": lambda code: wording.finding_title(code, lang),
        "origin": lambda evidence: wording.origin(evidence, lang),
        "signs": wording.SIGNS,
        "breaks": _with_breaks,
        "style": asset("style.css"),
    }


def _with_breaks(text: str) -> Markup:
    """Lines break before a subfield, and not inside an option."""
    escaped = str(escape(text)).replace("$", "<wbr>$")
    return Markup(re.sub(r"--[a-z][a-z-]*", r'<span class="whole">\g<0></span>', escaped))


def render(template: str, lang: Lang, **values: object) -> str:
    return _template(template).render(_words(lang), **values)


def package_page(report: Report) -> str:
    record = report.record
    disputed = any(each.code in ("contradiction", "record-too-free") for each in report.findings) or any(
        each.overruled for each in report.evidence
    )
    frees = {claim.value for claim in Claim if claim.frees}
    protects = {claim.value for claim in Claim if claim.protects}
    return _template("package.html").render(
        _words(report.lang),
        report=report,
        answers=zip(("question-may", "question-whom", "question-more"), wording.answers(report, record), strict=True),
        errors=wording.grouped(report, "error"),
        remarks=wording.grouped(report, "warning") + wording.grouped(report, "info"),
        sentences=wording.in_words(record, report.lang) if record else [],
        sides=[
            ("side-free", [each for each in report.evidence if each.claim in frees]),
            ("side-protected", [each for each in report.evidence if each.claim in protects]),
        ]
        if disputed
        else [],
        details=[(name, values) for name, values in msgspec.structs.asdict(report.details).items() if values],
        timeline=sorted(
            [*((it.year, it.kind, it.name) for it in report.timeline), (report.as_of.year, "now", "")],
            key=itemgetter(0),
        )
        if report.timeline
        else [],
        size=byte_size(report.fixity.bytes),
        faulty=any(each.code in _FIXITY_FAULTS for each in report.findings),
        tidy=_tidy,
    )


def _tidy(passage: str) -> str:
    """A passage from the middle of a file, without the indentation that it had there."""
    first, _, rest = passage.replace("\r\n", "\n").partition("\n")
    return f"{first}\n{textwrap.dedent(rest)}".strip("\n")


def overview_page(digests: Iterable[Digest], tally: Tally, lang: Lang, today: date) -> Iterator[str]:
    """In pieces, so that 50,000 packages need no more memory than five."""
    words = _words(lang)
    keys = [f"{kind.__name__.lower()}-{each}" for kind in (Outcome, Status, Release) for each in kind] + ["table-shown"]
    workflows = [name for name, _ in tally.workflows.most_common() if tally.findings[name]]
    return _template("overview.html").generate(
        words,
        tally=tally,
        today=today,
        outcomes=[(each, tally.outcomes[each]) for each in (Outcome.READY, *URGENCY[:-1])],
        statuses=[(each, tally.statuses[each]) for each in Status],
        attention=[(each, tally.attention[each]) for each in URGENCY[:-1] if tally.outcomes[each]],
        commonest=[(name, tally.workflows[name], tally.findings[name].most_common(5)) for name in workflows[:12]],
        years=sorted(tally.freed)[:12],
        rows=_rows(digests),
        labels=_script_data({key: words["t"](key, shown="{shown}", all="{all}") for key in keys} | wording.SIGNS),
        script=asset("overview.js"),
    )


def _rows(digests: Iterable[Digest]) -> Iterator[Markup]:
    """The table's data as JSON, in batches. The script draws only the rows that are on screen."""
    rows = (
        (it.package, it.title, it.outcome, it.status, it.release, it.workflow, it.free_from[:4], it.href,
         " ".join((it.external_id, *it.licenses, *it.codes)))
        for it in digests
    )  # fmt: skip
    separator = ""
    while batch := list(islice(rows, 1000)):
        yield Markup(separator) + _script_data(batch)
        separator = ","


def _script_data(value: object) -> Markup:
    """JSON that cannot end the script element it stands in."""
    return Markup(msgspec.json.encode(value).decode().replace("<", "\\u003c"))

"""index.html: the static page that gives an overview of all packages in an output folder."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import islice
from pathlib import Path

import msgspec
from markupsafe import Markup

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text
from sip_rights.overview.summaries import URGENCY, OpenItems, PackageSummary, Totals
from sip_rights.record.model import Release, Status
from sip_rights.report import phrasing
from sip_rights.report.pages import environment, template_helpers

_TEMPLATES = Path(__file__).with_name("templates")


def overview_page(
    summaries: Iterable[PackageSummary], totals: Totals, open_items: OpenItems, lang: Lang, today: date
) -> Iterator[str]:
    """Render index.html, the overview of all packages in an output folder, and yield it in pieces.

    It is streamed so that 50,000 packages need no more memory than five.
    """
    keys = [f"{kind.__name__.lower()}-{each}" for kind in (Outcome, Status, Release) for each in kind] + ["table-shown"]
    workflows = [name for name, _ in totals.workflows.most_common() if totals.findings[name]]
    labels = {key: Text(key, shown="{shown}", all="{all}").render(lang) for key in keys}
    template = environment(_TEMPLATES).get_template("overview.html")
    return template.generate(
        template_helpers(lang),
        totals=totals,
        open_items=open_items,
        today=today,
        outcomes=[(each, totals.outcomes[each]) for each in (Outcome.READY, *URGENCY[:-1])],
        statuses=[(each, totals.statuses[each]) for each in Status],
        attention=[(each, totals.attention[each]) for each in URGENCY[:-1] if totals.outcomes[each]],
        commonest=[(name, totals.workflows[name], totals.findings[name].most_common(5)) for name in workflows[:12]],
        years=[year for year in sorted(totals.freed) if year != today.year + 1][:12],
        rows=_row_batches(summaries),
        labels=_script_data(labels | phrasing.SIGNS),
        script=Markup((_TEMPLATES / "overview.js").read_text("utf-8")),
    )


def _row_batches(summaries: Iterable[PackageSummary]) -> Iterator[Markup]:
    """Yield the data for index.html's table of all packages as JSON arrays of up to 1,000 rows, with commas between.

    The page's script (templates/overview.js) reads the rows, and draws only as many as the reader asks for.
    """
    rows = (
        (it.package, it.title, it.outcome, it.status, it.release, it.workflow, _last_protected_year(it),
         it.href, " ".join((it.external_id, *it.licenses, *it.codes)))
        for it in summaries
    )  # fmt: skip
    separator = ""
    while batch := list(islice(rows, 1000)):
        yield Markup(separator) + _script_data(batch)
        separator = ","


def _last_protected_year(summary: PackageSummary) -> str:
    """Return the last year in which the packaged work is still in copyright, as a string, or "" if that is unknown."""
    return str(int(summary.free_from[:4]) - 1) if summary.free_from else ""


def _script_data(value: object) -> Markup:
    """Encode a value as JSON with `<` escaped, so that no text in it can end the script element that holds it."""
    return Markup(msgspec.json.encode(value).decode().replace("<", "\\u003c"))

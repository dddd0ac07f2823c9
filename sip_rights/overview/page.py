"""index.html: the overview of an output folder."""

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
from sip_rights.report.pages import environment, words

_TEMPLATES = Path(__file__).with_name("templates")


def overview_page(
    digests: Iterable[PackageSummary], tally: Totals, pending: OpenItems, lang: Lang, today: date
) -> Iterator[str]:
    """In pieces, so that 50,000 packages need no more memory than five."""
    keys = [f"{kind.__name__.lower()}-{each}" for kind in (Outcome, Status, Release) for each in kind] + ["table-shown"]
    workflows = [name for name, _ in tally.workflows.most_common() if tally.findings[name]]
    return (
        environment(_TEMPLATES)
        .get_template("overview.html")
        .generate(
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
                {key: Text(key, shown="{shown}", all="{all}").render(lang) for key in keys} | phrasing.SIGNS
            ),
            script=Markup((_TEMPLATES / "overview.js").read_text("utf-8")),
        )
    )


def _rows(digests: Iterable[PackageSummary]) -> Iterator[Markup]:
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


def _last_year(digest: PackageSummary) -> str:
    """A term runs to the end of a year."""
    return str(int(digest.free_from[:4]) - 1) if digest.free_from else ""


def _script_data(value: object) -> Markup:
    """JSON that cannot end the script element it stands in."""
    return Markup(msgspec.json.encode(value).decode().replace("<", "\\u003c"))

"""The letter to the producer of a rejected delivery. It leaves the archive, so it tells only of faults."""

from dataclasses import dataclass

from sip_rights.base.findings import Effect
from sip_rights.base.language import Lang, Text, texts
from sip_rights.report import pages, phrasing
from sip_rights.report.model import Report, ReportedFinding

_TOLD_IN_GENERAL = ("edit-failed", "record-outdated")
"""Their messages may quote the record that the archive meant to write."""


@dataclass(frozen=True)
class LetterItem:
    """All findings of one code."""

    title: str
    messages: tuple[str, ...]
    remedy: Text


def letter_page(report: Report) -> str:
    """The template never sees the report, so it cannot give away evidence, a record or a decision."""
    groups = [group for group in phrasing.grouped(report, "error") if _is_the_producers(group[0].code)]
    return pages.render(
        "letter.html",
        report.lang,
        style=pages.asset("letter.css"),
        name=report.package,
        external_id=report.external_id,
        as_of=report.as_of,
        faults=[_fault(group, report.lang) for group in groups],
    )


def _is_the_producers(code: str) -> bool:
    """A warning about container or package is an error where the policy says so. Other errors are the archive's."""
    usual = texts("findings").get(code, {}).get("effect")
    about_the_package = code in texts("findings-1") or code in texts("findings-2")
    return usual == Effect.REJECTED or (usual == Effect.WARNING and about_the_package)


def _fault(group: list[ReportedFinding], lang: Lang) -> LetterItem:
    code = group[0].code
    messages = () if code in _TOLD_IN_GENERAL else tuple(each.message for each in group)
    remedy = f"remedy-{code}" if f"remedy-{code}" in texts("phrases") else "remedy-general"
    return LetterItem(phrasing.finding_title(code, lang), messages, Text(remedy))

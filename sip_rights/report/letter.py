"""The letter that tells a producer why their delivered package was rejected.

It leaves the archive, so it names only the faults of the package.
"""

from msgspec import Struct

from sip_rights.base.findings import Effect
from sip_rights.base.language import Lang, Text, texts
from sip_rights.report import pages, phrasing
from sip_rights.report.model import Report, ReportedFinding

_CODES_WITHOUT_MESSAGES = ("edit-failed", "record-outdated")
"""The letter omits these findings' messages, which may quote the rights record that the archive meant to write."""


class LetterItem(Struct, frozen=True):
    """One section of the letter about a rejected package: all errors of one code, and what the producer should do."""

    title: str
    messages: tuple[str, ...]
    remedy: Text


def letter_page(report: Report) -> str:
    """Return the HTML letter that tells a producer why their package was rejected, in the report's language.

    It lists only the errors that the producer must correct. The template never sees the report, so it cannot give away
    evidence, a rights record or a staff decision.
    """
    groups = [group for group in phrasing.findings_by_code(report, "error") if _is_producers_fault(group[0].code)]
    return pages.render(
        "letter.html",
        report.lang,
        style=pages.asset("letter.css"),
        name=report.package,
        external_id=report.external_id,
        as_of=report.as_of,
        faults=[_letter_item(group, report.lang) for group in groups],
    )


def _is_producers_fault(code: str) -> bool:
    """Tell whether the producer of a package must correct an error with this code.

    That is true for every code that normally rejects a package. It is also true for warnings about the container or the
    package (findings-1 and findings-2 in base/texts/), which the archive's policy can turn into errors. All other
    errors are for the archive to deal with.
    """
    usual_effect = texts("findings").get(code, {}).get("effect")
    about_the_package = code in texts("findings-1") or code in texts("findings-2")
    return usual_effect == Effect.REJECTED or (usual_effect == Effect.WARNING and about_the_package)


def _letter_item(group: list[ReportedFinding], lang: Lang) -> LetterItem:
    """Build one section of a rejection letter from errors that have the same code: title, messages and remedy.

    For `_CODES_WITHOUT_MESSAGES` the messages are left out, because they may quote the archive's rights record.
    """
    code = group[0].code
    messages = () if code in _CODES_WITHOUT_MESSAGES else tuple(each.message for each in group)
    remedy = f"remedy-{code}" if f"remedy-{code}" in texts("phrases") else "remedy-general"
    return LetterItem(phrasing.finding_title(code, lang), messages, Text(remedy))

"""A report arranged for display. The page in reports/ and the desk's page of a package both draw on it."""

import textwrap
from functools import cached_property
from operator import itemgetter

import msgspec
from msgspec import Struct

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text, byte_size
from sip_rights.record.model import RightsRecord
from sip_rights.report import phrasing
from sip_rights.report.model import Report, ReportedEvidence, ReportedFinding
from sip_rights.rules.evidence import Claim

_FIXITY_FAULTS = (
    *("fixity-mismatch", "size-mismatch", "file-missing", "member-damaged"),
    *("bag-file-unlisted", "bag-oxum", "range-outside", "embedded-damaged"),
)


class ReportView(Struct, frozen=True, dict=True):
    """Gives the templates the parts of a report in the form in which they are shown."""

    report: Report

    @cached_property
    def record(self) -> RightsRecord | None:
        return self.report.record

    @property
    def answers(self) -> list[tuple[str, Text]]:
        """The archive's three questions, each as its phrase key together with its answer."""
        questions = ("question-may", "question-whom", "question-more")
        return list(zip(questions, phrasing.answers(self.report, self.record), strict=True))

    @property
    def errors(self) -> list[list[ReportedFinding]]:
        """The errors, grouped by code."""
        return phrasing.findings_by_code(self.report, "error")

    @property
    def remarks(self) -> list[list[ReportedFinding]]:
        """The warnings and then the notes, grouped by code."""
        return phrasing.findings_by_code(self.report, "warning") + phrasing.findings_by_code(self.report, "info")

    @property
    def sentences(self) -> list[Text]:
        """The rights record in words, or nothing if the report has no record."""
        return phrasing.record_sentences(self.record, self.report.lang) if self.record else []

    @property
    def sides(self) -> list[tuple[str, list[ReportedEvidence]]]:
        """The evidence sorted into what frees, what protects and what raises a doubt, each with its heading's key.

        The list is empty unless the package is in review or some evidence was overruled. Empty sides are left out.
        """
        evidence = self.report.evidence
        if self.report.outcome is not Outcome.REVIEW and not any(each.overruled for each in evidence):
            return []
        claims = {
            "side-free": {claim.value for claim in Claim if claim.frees},
            "side-protected": {claim.value for claim in Claim if claim.protects and claim is not Claim.DOUBT},
            "side-doubt": {Claim.DOUBT.value},
        }
        sides = [(side, [each for each in evidence if each.claim in claims[side]]) for side in claims]
        return [(side, facts) for side, facts in sides if facts]

    @property
    def details(self) -> list[tuple[str, tuple[str, ...]]]:
        """The fields of `Details` that have values, each with its name."""
        return [(name, values) for name, values in msgspec.structs.asdict(self.report.details).items() if values]

    @property
    def timeline(self) -> list[tuple[int, str, str]]:
        """The report's events as (year, kind, name), with the year of the assessment added if there are any."""
        events: list[tuple[int, str, str]] = [(it.year, it.kind, it.name) for it in self.report.timeline]
        return sorted([*events, (self.report.as_of.year, "now", "")], key=itemgetter(0)) if events else []

    @property
    def size(self) -> Text:
        """The size of the payload that was checked."""
        return byte_size(self.report.fixity.bytes)

    @property
    def is_damaged(self) -> bool:
        """Whether the payload differs from what the package's metadata lists."""
        return bool(fixity_faults(self.report))


def fixity_faults(report: Report) -> list[ReportedFinding]:
    """Return the errors which show that the payload is not what the package's metadata lists."""
    return [each for each in report.findings if each.level == "error" and each.code in _FIXITY_FAULTS]


def dedent_passage(passage: str) -> str:
    """Return a passage from the middle of a file without the indentation that it had there."""
    first, _, rest = passage.replace("\r\n", "\n").partition("\n")
    return f"{first}\n{textwrap.dedent(rest)}".strip("\n")

"""One report, arranged for its page: the file beside it and the desk's page draw the same parts."""

import textwrap
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

import msgspec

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


@dataclass(frozen=True)
class ReportView:
    report: Report

    @cached_property
    def record(self) -> RightsRecord | None:
        return self.report.record

    @property
    def answers(self) -> list[tuple[str, Text]]:
        questions = ("question-may", "question-whom", "question-more")
        return list(zip(questions, phrasing.answers(self.report, self.record), strict=True))

    @property
    def errors(self) -> list[list[ReportedFinding]]:
        return phrasing.grouped(self.report, "error")

    @property
    def remarks(self) -> list[list[ReportedFinding]]:
        return phrasing.grouped(self.report, "warning") + phrasing.grouped(self.report, "info")

    @property
    def sentences(self) -> list[Text]:
        return phrasing.in_words(self.record, self.report.lang) if self.record else []

    @property
    def sides(self) -> list[tuple[str, list[ReportedEvidence]]]:
        """Where there is or was a dispute: what frees, what protects, and the doubts."""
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
        return [(name, values) for name, values in msgspec.structs.asdict(self.report.details).items() if values]

    @property
    def timeline(self) -> list[tuple[int, str, str]]:
        events: list[tuple[int, str, str]] = [(it.year, it.kind, it.name) for it in self.report.timeline]
        return sorted([*events, (self.report.as_of.year, "now", "")], key=itemgetter(0)) if events else []

    @property
    def size(self) -> Text:
        return byte_size(self.report.fixity.bytes)

    @property
    def is_damaged(self) -> bool:
        return bool(fixity_faults(self.report))


def fixity_faults(report: Report) -> list[ReportedFinding]:
    """What shows that the payload is not what its metadata lists."""
    return [each for each in report.findings if each.level == "error" and each.code in _FIXITY_FAULTS]


def tidy(passage: str) -> str:
    """A passage from the middle of a file, without the indentation that it had there."""
    first, _, rest = passage.replace("\r\n", "\n").partition("\n")
    return f"{first}\n{textwrap.dedent(rest)}".strip("\n")

"""A package's report arranged for display. The static page in reports/ and the web interface both draw on it."""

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
    """Gives the HTML templates the parts of a package's report in the form in which they are shown."""

    report: Report

    @cached_property
    def record(self) -> RightsRecord | None:
        return self.report.record

    @property
    def answers(self) -> list[tuple[str, Text]]:
        """The report's answers to three questions: may the work be released, to whom, and where to read more.

        Each item is a pair of the question's translation key and the answer.
        """
        questions = ("question-may", "question-whom", "question-more")
        return list(zip(questions, phrasing.answers(self.report, self.record), strict=True))

    @property
    def errors(self) -> list[list[ReportedFinding]]:
        """The report's errors, as one list for each error code."""
        return phrasing.findings_by_code(self.report, "error")

    @property
    def remarks(self) -> list[list[ReportedFinding]]:
        """The report's warnings and then its notes, as one list for each code."""
        return phrasing.findings_by_code(self.report, "warning") + phrasing.findings_by_code(self.report, "info")

    @property
    def sentences(self) -> list[Text]:
        """The package's rights record put into sentences, or an empty list if the report has no rights record."""
        return phrasing.record_sentences(self.record, self.report.lang) if self.record else []

    @property
    def sides(self) -> list[tuple[str, list[ReportedEvidence]]]:
        """The report's evidence in three groups: for the public domain, for copyright, and raising a doubt.

        Each group comes with its heading's translation key, and empty groups are left out. The list is empty unless the
        package waits for review or some evidence was overruled.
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
        """The report's rights details that change too often to be archived, such as holders and territories.

        Each item is a pair of a field name and its values. Fields without values are left out.
        """
        return [(name, values) for name, values in msgspec.structs.asdict(self.report.details).items() if values]

    @property
    def timeline(self) -> list[tuple[int, str, str]]:
        """The years that matter for the copyright, such as publication and deaths, as sorted (year, kind, name).

        If there are any, the year of the assessment is added with the kind "now".
        """
        events: list[tuple[int, str, str]] = [(it.year, it.kind, it.name) for it in self.report.timeline]
        return sorted([*events, (self.report.as_of.year, "now", "")], key=itemgetter(0)) if events else []

    @property
    def size(self) -> Text:
        """The total size of the package's content files that were compared with a checksum, formatted for display."""
        return byte_size(self.report.fixity.bytes)

    @property
    def is_damaged(self) -> bool:
        """Whether the report has errors about content files that are missing, damaged or not as listed."""
        return bool(fixity_faults(self.report))


def fixity_faults(report: Report) -> list[ReportedFinding]:
    """Return a report's errors about content files that are missing, damaged or not as the metadata lists them."""
    return [each for each in report.findings if each.level == "error" and each.code in _FIXITY_FAULTS]


def dedent_passage(passage: str) -> str:
    """Remove the common indentation from a passage that was cut from a file, and any line breaks around it.

    The first line is left as it is, since the passage may begin in the middle of it.
    """
    first, _, rest = passage.replace("\r\n", "\n").partition("\n")
    return f"{first}\n{textwrap.dedent(rest)}".strip("\n")

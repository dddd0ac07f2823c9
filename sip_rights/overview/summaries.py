"""The summary of a package's report that lists and spreadsheets need, and the totals over all packages."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from urllib.parse import quote

from msgspec import Struct, field

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text
from sip_rights.overview.causes import missing_in
from sip_rights.report.model import Details, Report, ReportedFixity
from sip_rights.report.review_reason import review_reasons

URGENCY = (Outcome.REVIEW, Outcome.REJECTED, Outcome.DEFERRED, Outcome.READY)
"""The outcomes in the order in which packages are listed: what needs attention most comes first."""
_MAX_EXAMPLES = 8


class PackageSummary(Struct, array_like=True):
    """The part of a package's report that lists and spreadsheets show.

    The search index stores exactly these fields, so any change to them needs a new `INDEX_VERSION`.
    """

    package: str
    href: str
    outcome: Outcome
    action: str
    as_of: str
    status: str
    release: str
    free_from: str
    licenses: tuple[str, ...]
    restrictions: tuple[str, ...]
    title: str
    external_id: str
    workflow: str
    decided_by: str
    codes: tuple[str, ...]
    reason: dict[Lang, str]
    details: Details
    fixity: ReportedFixity
    lacks: tuple[str, ...]
    """The kinds of information that are missing, if the copyright status is `undefined` and not by a staff decision."""
    numbers: tuple[str, ...] = ()

    @classmethod
    def of(cls, report: Report, file: bytes) -> "PackageSummary":
        """Summarise a package's report for lists and spreadsheets. `file` is the report's path below reports/.

        The fields about rights, such as status and licences, stay empty unless the package is ready.
        """
        rights = report.rights if report.outcome is Outcome.READY else None  # Nothing else may be released.
        return cls(
            package=report.package,
            href=f"reports/{quote(file.removesuffix(b'.json'))}.html",
            outcome=report.outcome,
            action=report.action or "",
            as_of=report.as_of.isoformat(),
            status=rights.status.value if rights else "",
            release=rights.release.value if rights else "",
            free_from=str(rights.public_domain_from or "") if rights else "",
            licenses=rights.licenses if rights else (),
            restrictions=rights.restrictions if rights else (),
            title=report.title,
            external_id=report.external_id,
            workflow=report.workflow,
            decided_by=report.decision.decided_by if report.decision else "",
            codes=tuple(dict.fromkeys(each.code for each in report.findings if each.level != "info")),
            reason=review_reasons(report),
            details=report.details,
            fixity=report.fixity,
            lacks=tuple(dict.fromkeys(each.kind for each in missing_in(report))),
            numbers=tuple(dict.fromkeys(each.value for each in report.numbers)),
        )

    @property
    def urgency(self) -> int:
        return URGENCY.index(self.outcome)

    @property
    def letter(self) -> str:
        """The URL, relative to the output folder, of the letter to the producer. It exists only after a rejection."""
        return f"letters/{self.href.rpartition('/')[2]}"


class OpenItems(Struct, frozen=True):
    """The tasks for staff that appear in no package's report: updates to pass on, and table rows that look mistyped."""

    updates: tuple[str, ...]
    """The names of the published packages whose new rights record staff have yet to pass on to the archive."""
    near_misses: tuple[Text, ...]
    """A sentence for each row of a rights table that names no package, but nearly does."""


class Totals(Struct):
    """The counts over all packages that index.html shows, with a few packages as examples."""

    outcomes: Counter[Outcome] = field(default_factory=Counter)
    statuses: Counter[str] = field(default_factory=Counter)
    """The number of ready packages with each status."""
    attention: dict[Outcome, list[PackageSummary]] = field(default_factory=lambda: defaultdict(list))
    """The first few packages of each outcome other than ready."""
    missing: Counter[str] = field(default_factory=Counter)
    """The number of `undefined` packages that miss each kind of information."""
    workflows: Counter[str] = field(default_factory=Counter)
    findings: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """For each workflow, the number of packages that have each error or warning."""
    freed: Counter[int] = field(default_factory=Counter)
    """The number of ready packages that enter the public domain in each year."""
    first_freed: dict[int, list[PackageSummary]] = field(default_factory=lambda: defaultdict(list))
    """The first few of the packages that enter the public domain in each year."""

    @classmethod
    def of(cls, summaries: Iterable[PackageSummary]) -> "Totals":
        """Count the packages by outcome, copyright status, workflow and so on, and keep a few examples, in one pass."""
        totals = cls()
        for each in summaries:
            totals.outcomes[each.outcome] += 1
            totals.workflows[each.workflow] += 1
            for code in each.codes:
                totals.findings[each.workflow][code] += 1
            if each.outcome is not Outcome.READY:
                if totals.outcomes[each.outcome] <= _MAX_EXAMPLES:
                    totals.attention[each.outcome].append(each)
                continue
            totals.statuses[each.status] += 1
            for kind in each.lacks:
                totals.missing[kind] += 1
            if each.free_from:
                totals.freed[year := int(each.free_from[:4])] += 1
                if totals.freed[year] <= _MAX_EXAMPLES:
                    totals.first_freed[year].append(each)
        return totals

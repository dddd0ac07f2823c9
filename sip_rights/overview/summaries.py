"""As much of each report as the overview needs, and the sums over all of them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import quote

from msgspec import Struct

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text
from sip_rights.overview.causes import lacks_of
from sip_rights.report.model import Details, Report, ReportedFixity
from sip_rights.report.review_reason import review_reasons

URGENCY = (Outcome.REVIEW, Outcome.REJECTED, Outcome.DEFERRED, Outcome.READY)
_LISTED = 8


class PackageSummary(Struct, array_like=True):
    """The ledger stores exactly this, so a change here needs a new ledger version."""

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
    """Each kind of thing that it lacks, if it is `undefined` and nobody has decided so."""
    numbers: tuple[str, ...] = ()

    @classmethod
    def of(cls, report: Report, file: bytes) -> "PackageSummary":
        """`file` is the report's path below reports/."""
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
            lacks=tuple(dict.fromkeys(each.kind for each in lacks_of(report))),
            numbers=tuple(dict.fromkeys(each.value for each in report.numbers)),
        )

    @property
    def urgency(self) -> int:
        return URGENCY.index(self.outcome)

    @property
    def letter(self) -> str:
        """Where the letter to its producer is, if it is rejected."""
        return f"letters/{self.href.rpartition('/')[2]}"


@dataclass(frozen=True)
class OpenItems:
    """What waits for somebody and stands in no report."""

    updates: tuple[str, ...] = ()
    near_misses: tuple[Text, ...] = ()
    """Rows of a table that name no package, but nearly."""


@dataclass
class Totals:
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    statuses: Counter[str] = field(default_factory=Counter)
    """Of the ready packages, like the years below."""
    attention: dict[Outcome, list[PackageSummary]] = field(default_factory=lambda: defaultdict(list))
    lacks: Counter[str] = field(default_factory=Counter)
    workflows: Counter[str] = field(default_factory=Counter)
    findings: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    freed: Counter[int] = field(default_factory=Counter)
    first_freed: dict[int, list[PackageSummary]] = field(default_factory=lambda: defaultdict(list))

    @classmethod
    def of(cls, digests: Iterable[PackageSummary]) -> "Totals":
        tally = cls()
        for each in digests:
            tally.outcomes[each.outcome] += 1
            tally.workflows[each.workflow] += 1
            for code in each.codes:
                tally.findings[each.workflow][code] += 1
            if each.outcome is not Outcome.READY:
                if tally.outcomes[each.outcome] <= _LISTED:
                    tally.attention[each.outcome].append(each)
                continue
            tally.statuses[each.status] += 1
            for kind in each.lacks:
                tally.lacks[kind] += 1
            if each.free_from:
                tally.freed[year := int(each.free_from[:4])] += 1
                if tally.freed[year] <= _LISTED:
                    tally.first_freed[year].append(each)
        return tally

"""Why a package waits for somebody, in a form that is equal for all packages that are one job."""

from dataclasses import dataclass
from enum import StrEnum

from sip_rights.base.findings import Outcome
from sip_rights.facts.model import Relation
from sip_rights.record.model import Status
from sip_rights.report.model import Report, ReportedMissing
from sip_rights.rules.evidence import Claim
from sip_rights.rules.term.missing import MissingKind

UNASSESSED = "unassessed"
"""What a report of version 1.0.0 lacks shows only after a refresh."""
AT_ONCE = (MissingKind.DEATH_YEAR.value, MissingKind.SERIAL.value, MissingKind.CATALOGUE_RECORD.value, UNASSESSED)
"""One step supplies these for all packages that wait. The others are looked into package by package."""
ONE_BY_ONE = tuple(each.value for each in MissingKind if each not in AT_ONCE)


class Category(StrEnum):
    """In the order of the work list."""

    REVIEW = "review"
    REJECTED = "rejected"
    DEFERRED = "deferred"
    UNDEFINED = "undefined"


@dataclass(frozen=True)
class Cause:
    heap: Category
    kind: str
    """The codes of all errors, with blanks between them; or what an `undefined` package lacks."""
    key: str = ""
    """What tells two jobs of a kind apart: the claims in conflict, or a person's or serial's number, else its name."""
    label: str = ""
    """The person's name, or the serial's title."""
    besides: str = ""
    """A further kind of thing that the package lacks, without which this one does not settle it."""

    @property
    def is_numbered(self) -> bool:
        return self.key != self.label

    @property
    def takes_an_entry(self) -> bool:
        """One row of a table can settle it: a person's year of death, or a wall for a serial that has a number."""
        return (self.kind == MissingKind.DEATH_YEAR and bool(self.key)) or (
            self.kind == MissingKind.SERIAL and self.is_numbered
        )


def causes_of(report: Report) -> set[Cause]:
    """A package with a further error is another job, so that deciding a whole job overrules nothing unseen."""
    lacks = lacks_of(report)
    causes = {
        Cause(Category.UNDEFINED, each.kind, next(iter(each.numbers), each.name), each.name, _besides(each, lacks))
        for each in lacks
    }
    if report.outcome is not Outcome.READY:
        codes = dict.fromkeys(each.code for each in report.findings if each.level == "error")
        conflict = _conflict(report) if report.outcome is Outcome.REVIEW and "contradiction" in codes else ""
        causes.add(Cause(Category(report.outcome.value), " ".join(codes), conflict))
    return causes


def _besides(lack: ReportedMissing, lacks: tuple[ReportedMissing, ...]) -> str:
    """A catalogue record is another way to the rest, and a wall asks for nothing but the year."""
    if lack.kind == MissingKind.CATALOGUE_RECORD:
        return ""
    others = [each.kind for each in lacks if each != lack and each.kind != MissingKind.CATALOGUE_RECORD]
    return next((kind for kind in others if lack.kind != MissingKind.SERIAL or kind == MissingKind.YEAR), "")


def _with_its_serial(lacks: tuple[ReportedMissing, ...], report: Report) -> tuple[ReportedMissing, ...]:
    """Where a doubt stands against a dated issue no date would help, but a decision on its serial does."""
    hosts = sorted({each.value for each in report.numbers if each.about == Relation.HOST.value})
    is_dated = any(each.kind == "published" for each in report.timeline)
    if hosts and is_dated and [each.kind for each in lacks] == [MissingKind.OTHER]:
        return (ReportedMissing(MissingKind.SERIAL.value, "", tuple(hosts)),)
    return lacks


def lacks_of(report: Report) -> tuple[ReportedMissing, ...]:
    """Nothing where staff have decided on `undefined`. A delivered record does not say what it lacks."""
    if report.status is not Status.UNDEFINED or report.decision:
        return ()
    if report.provenance is None or report.provenance.occasion == "adopted":
        return report.missing or (ReportedMissing(UNASSESSED),)
    return _with_its_serial(report.missing or (ReportedMissing(MissingKind.OTHER.value),), report)


def _conflict(report: Report) -> str:
    made = {each.claim for each in report.evidence}
    return " ".join(claim.value for claim in Claim if claim.value in made and (claim.frees or claim.protects))

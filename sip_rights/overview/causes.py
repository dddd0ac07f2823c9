"""Why a package waits for staff. Packages that have the same cause form one group of cases on the work list."""

from enum import StrEnum

from msgspec import Struct

from sip_rights.base.findings import Outcome
from sip_rights.facts.model import Relation
from sip_rights.record.model import Status
from sip_rights.report.model import Report, ReportedMissing
from sip_rights.rules.evidence import Claim
from sip_rights.rules.term.missing import MissingKind

UNASSESSED = "unassessed"
"""The kind of cause for a report of version 1.0.0, which shows what is missing only after a refresh."""
BULK_KINDS = (MissingKind.DEATH_YEAR.value, MissingKind.SERIAL.value, MissingKind.CATALOGUE_RECORD.value, UNASSESSED)
"""The kinds of missing information that one step supplies for all packages that wait for it."""
INDIVIDUAL_KINDS = tuple(each.value for each in MissingKind if each not in BULK_KINDS)
"""The kinds of missing information that staff must look into package by package."""


class Category(StrEnum):
    """The sections of the work list, in their order."""

    REVIEW = "review"
    REJECTED = "rejected"
    DEFERRED = "deferred"
    UNDEFINED = "undefined"


class Cause(Struct, frozen=True):
    """One reason why a package waits. Category, kind and key together identify a group of cases."""

    category: Category
    kind: str
    """The codes of all the package's errors, separated by blanks. For `undefined`, the kind of what is missing."""
    key: str = ""
    """What tells two groups of a kind apart: the conflicting claims, or a person's or serial's number, else name."""
    label: str = ""
    """The person's name, or the serial's title."""
    also_missing: str = ""
    """The kind of something else that the package needs before its status can be determined, or empty."""

    @property
    def is_numbered(self) -> bool:
        """Whether the person or serial is identified by a catalogue number, and not only by a name."""
        return self.key != self.label

    @property
    def accepts_bulk_entry(self) -> bool:
        """Whether one table row can resolve the cause: a person's year of death, or a numbered serial's cutoff."""
        if self.kind == MissingKind.SERIAL:
            return self.is_numbered
        return self.kind == MissingKind.DEATH_YEAR and bool(self.key)


def causes_of(report: Report) -> set[Cause]:
    """Return the causes for which a package waits: one for each thing that is missing, or one for all its errors.

    A package with a further error falls into another group, so that deciding a whole group overrules no error that
    staff have not seen.
    """
    missing = missing_in(report)
    causes = {
        Cause(Category.UNDEFINED, it.kind, next(iter(it.numbers), it.name), it.name, _also_missing(it, missing))
        for it in missing
    }
    if report.outcome is not Outcome.READY:
        codes = dict.fromkeys(each.code for each in report.findings if each.level == "error")
        conflict = _conflicting_claims(report) if report.outcome is Outcome.REVIEW and "contradiction" in codes else ""
        causes.add(Cause(Category(report.outcome.value), " ".join(codes), conflict))
    return causes


def _also_missing(item: ReportedMissing, missing: tuple[ReportedMissing, ...]) -> str:
    """Return the kind of something else that the package would still need once `item` is supplied, or "".

    A catalogue record is only another way to get the rest, so it neither needs anything else nor counts as needed. A
    cutoff for a serial needs nothing but the issue's year.
    """
    if item.kind == MissingKind.CATALOGUE_RECORD:
        return ""
    others = [each.kind for each in missing if each != item and each.kind != MissingKind.CATALOGUE_RECORD]
    return next((kind for kind in others if item.kind != MissingKind.SERIAL or kind == MissingKind.YEAR), "")


def _serial_instead_of_other(missing: tuple[ReportedMissing, ...], report: Report) -> tuple[ReportedMissing, ...]:
    """Return `missing`, but for a dated issue that misses only `other`, return a decision on its serial instead.

    Where a doubt stands against such an issue, no further date would help, but a cutoff for the serial does.
    """
    hosts = sorted({each.value for each in report.numbers if each.about == Relation.HOST.value})
    is_dated = any(each.kind == "published" for each in report.timeline)
    if hosts and is_dated and [each.kind for each in missing] == [MissingKind.OTHER]:
        return (ReportedMissing(MissingKind.SERIAL.value, "", tuple(hosts)),)
    return missing


def missing_in(report: Report) -> tuple[ReportedMissing, ...]:
    """Return what is missing to determine the status of an `undefined` package.

    Nothing is missing if the package has another status, or if staff have decided on `undefined`. If the report names
    nothing, as for a record that was delivered as `undefined`, the kind is `other`, or `unassessed` for a report of
    version 1.0.0.
    """
    if report.status is not Status.UNDEFINED or report.decision:
        return ()
    if report.provenance is None or report.provenance.occasion == "adopted":
        return report.missing or (ReportedMissing(UNASSESSED),)
    return _serial_instead_of_other(report.missing or (ReportedMissing(MissingKind.OTHER.value),), report)


def _conflicting_claims(report: Report) -> str:
    """Return the claims in the report's evidence that free or protect the work, separated by blanks."""
    claims = {each.claim for each in report.evidence}
    return " ".join(claim.value for claim in Claim if claim.value in claims and (claim.frees or claim.protects))

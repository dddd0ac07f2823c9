"""The reasons (causes) why packages wait for staff. The web interface groups the packages that have the same one."""

from enum import StrEnum

from msgspec import Struct

from sip_rights.base.findings import Outcome
from sip_rights.facts.model import Relation
from sip_rights.record.model import Status
from sip_rights.report.model import Report, ReportedMissing
from sip_rights.rules.evidence import Claim
from sip_rights.rules.term.missing import MissingKind

UNASSESSED = "unassessed"
"""The kind of cause for a report of version 1.0.0, which names what is missing only once it is assessed again."""
BULK_KINDS = (MissingKind.DEATH_YEAR.value, MissingKind.SERIAL.value, MissingKind.CATALOGUE_RECORD.value, UNASSESSED)
"""The kinds of missing information that one step, such as entering a year of death, supplies for many packages."""
INDIVIDUAL_KINDS = tuple(each.value for each in MissingKind if each not in BULK_KINDS)
"""The kinds of missing information that staff must look into package by package."""


class Category(StrEnum):
    """The broad reasons why a package waits for staff, in the order of the sections of the web interface's start page.

    The first three are outcomes of processing. `undefined` is a ready package whose copyright status is unknown.
    """

    REVIEW = "review"
    REJECTED = "rejected"
    DEFERRED = "deferred"
    UNDEFINED = "undefined"


class Cause(Struct, frozen=True):
    """One reason why a package waits for staff: its errors, or missing information such as a person's year of death.

    Packages whose causes have the same category, kind and key are shown as one group.
    """

    category: Category
    kind: str
    """The codes of all the package's errors, separated by blanks. For `undefined`, the kind of missing information."""
    key: str = ""
    """What tells two groups of a kind apart.

    For a contradiction, it is what the evidence says about the copyright status. For a person or serial, it is the
    catalogue number, or else the name.
    """
    label: str = ""
    """The person's name, or the serial's title."""
    also_missing: str = ""
    """The kind of other information that the package needs before its copyright status can be determined, or empty."""

    @property
    def is_numbered(self) -> bool:
        """Whether this cause identifies its person or serial by a catalogue number, and not only by a name."""
        return self.key != self.label

    @property
    def accepts_bulk_entry(self) -> bool:
        """Whether one entry in the rights table can supply what all packages with this cause lack.

        Staff can enter a person's year of death if the person's name or number is known. They can enter a decision on
        the issues of a serial (a newspaper or journal) if the serial has a catalogue number.
        """
        if self.kind == MissingKind.SERIAL:
            return self.is_numbered
        return self.kind == MissingKind.DEATH_YEAR and bool(self.key)


def causes_of(report: Report) -> set[Cause]:
    """Return the reasons why a package waits for staff, according to its report.

    Each piece of information that is missing to determine the copyright status is one reason.

    A package that is not ready has a further reason, which stands for all its errors together. Packages are thus
    grouped only if their error codes are the same, so that deciding a whole group overrules no error that staff have
    not seen.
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
    """Return the kind of information that a package will still lack after staff supply `item`, or "" if none.

    `missing` is all that the package lacks, and the first other kind in it is returned. A missing catalogue record is
    ignored, and gives "" as `item`, because the record is only another way to get the other information. If `item` is a
    decision on a serial's issues, only the issue's year can still be lacking.
    """
    if item.kind == MissingKind.CATALOGUE_RECORD:
        return ""
    others = [each.kind for each in missing if each != item and each.kind != MissingKind.CATALOGUE_RECORD]
    return next((kind for kind in others if item.kind != MissingKind.SERIAL or kind == MissingKind.YEAR), "")


def _serial_instead_of_other(missing: tuple[ReportedMissing, ...], report: Report) -> tuple[ReportedMissing, ...]:
    """Return `missing`, or "a decision on the serial" in its place if that would settle the copyright status.

    The replacement is made for a dated issue whose only missing information is of the unspecific kind `other`. The
    report must have a year of publication and the catalogue number of a larger work, such as a newspaper.

    If a doubt stands against such an issue, no further date would help, but staff's decision on the serial's years
    does.
    """
    hosts = sorted({each.value for each in report.numbers if each.about == Relation.HOST.value})
    is_dated = any(each.kind == "published" for each in report.timeline)
    if hosts and is_dated and [each.kind for each in missing] == [MissingKind.OTHER]:
        return (ReportedMissing(MissingKind.SERIAL.value, "", tuple(hosts)),)
    return missing


def missing_in(report: Report) -> tuple[ReportedMissing, ...]:
    """Return the information (such as a year of death) that is missing to determine a package's copyright status.

    The result is empty if the status is not `undefined`, or if staff have made a decision on the package.

    A report may name nothing missing, as when the rights record was delivered as `undefined`. The result is then one
    item of the kind `other`, or `unassessed` for a report of version 1.0.0. For a dated issue of a serial, a lone
    `other` is replaced by "a decision on the serial".
    """
    if report.status is not Status.UNDEFINED or report.decision:
        return ()
    if report.provenance is None or report.provenance.occasion == "adopted":
        return report.missing or (ReportedMissing(UNASSESSED),)
    return _serial_instead_of_other(report.missing or (ReportedMissing(MissingKind.OTHER.value),), report)


def _conflicting_claims(report: Report) -> str:
    """Return the codes of a report's evidence for and against the public domain, joined by blanks.

    For example, "stated-free computed-protected" means that the work is stated to be free, but its copyright term is
    computed to be still running. Each code occurs once, in a fixed order.
    """
    claims = {each.claim for each in report.evidence}
    return " ".join(claim.value for claim in Claim if claim.value in claims and (claim.frees or claim.protects))

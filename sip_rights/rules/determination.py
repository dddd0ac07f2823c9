"""Determining a work's rights: each fact gives evidence, and all evidence gives the status and the rights record."""

from collections.abc import Iterable
from typing import assert_never

from msgspec import Struct

from sip_rights.facts import model, understood
from sip_rights.facts.model import Clearance, Relation, StaffEntry
from sip_rights.facts.understood import RightsFact, UnderstoodWork
from sip_rights.record.licenses import most_exact
from sip_rights.record.model import License, Restriction, RightsRecord, Status
from sip_rights.rules import grants, serial_cutoffs
from sip_rights.rules.access import read_access
from sip_rights.rules.clearance import read_clearance
from sip_rights.rules.evidence import Claim, Context, Evidence, licenses_in
from sip_rights.rules.passages import read_passage
from sip_rights.rules.recent_marks import with_recent_marks
from sip_rights.rules.recorded import read_recorded, without_superseded
from sip_rights.rules.relations import passed_on
from sip_rights.rules.remembered import read_remembered
from sip_rights.rules.statements import read_statement
from sip_rights.rules.term import calculation


def read_fact(fact: RightsFact, context: Context) -> list[Evidence]:
    """Return what one fact about a work shows about its rights, by applying the rule for that kind of fact."""
    match fact:
        case understood.RightsStatement():
            return read_statement(fact, context)
        case understood.AccessStatement():
            return read_access(fact, context)
        case understood.Passage():
            return read_passage(fact, context)
        case understood.RecordedRight():
            return [grants.read_recorded_right(fact, context)]
        case model.ExistingRecord():
            return read_recorded(fact)
        case model.Clearance():
            return [read_clearance(fact, context)]
        case model.Licensing():
            return [grants.read_licensing(fact, context)]
        case model.Link():
            return [grants.read_link(fact)]
        case model.Holder():
            return [grants.read_holder(fact)]
        case model.StaffEntry():
            return [grants.read_staff_entry(fact, context)]
        case model.RememberedFact():
            return [read_remembered(fact, context)]
        case _:
            assert_never(fact)


def status_of(claims: set[Claim]) -> Status | None:
    """Return the copyright status that follows from all that the evidence claims (public domain, protected, in doubt).

    Return None if the claims contradict each other, so that a person must decide. The conditions are the rows of the
    table in docs/rules.md, "From facts to a status". The first that fits counts.
    """
    if Claim.STATED_FREE in claims and any(claim.protects for claim in claims):
        return None
    if Claim.STATED_PROTECTED in claims:
        return Status.COPYRIGHTED
    if Claim.COMPUTED_PROTECTED in claims:
        return None if Claim.COMPUTED_FREE in claims else Status.COPYRIGHTED
    if Claim.DOUBT in claims:
        return Status.UNDEFINED
    return Status.PUBLIC_DOMAIN if any(claim.frees for claim in claims) else Status.UNDEFINED


class Determination(Struct, frozen=True):
    """The copyright status of a work, with all the evidence behind it."""

    status: Status | None
    """The status, or None if a person must decide."""
    evidence: tuple[Evidence, ...]
    term: calculation.TermCalculation
    staff: tuple[StaffEntry, ...]
    """The rows in which staff have decided the work's status. If there are any, they overrule all other evidence."""

    def claiming(self, *claims: Claim) -> list[Evidence]:
        """Return the evidence that makes one of the given claims about the copyright status, such as `Claim.DOUBT`."""
        return [each for each in self.evidence if each.claim in claims]

    @property
    def protecting(self) -> list[Evidence]:
        """The evidence which says that the work is protected by copyright, or raises a doubt about releasing it."""
        return [each for each in self.evidence if each.claim.protects]

    @property
    def record(self) -> RightsRecord | None:
        """The rights record that follows from the evidence, or None if a person must decide the status."""
        return None if self.status is None else self.record_as(self.status)

    def record_as(self, status: Status) -> RightsRecord:
        """Build a rights record with the given status, and with the permissions and restrictions of the evidence.

        A `publicdomain` record gets no licence.
        """
        evidence = self.evidence
        return RightsRecord(
            status,
            contracts=tuple(sorted({contract for each in evidence for contract in each.contracts})),
            licenses=() if status is Status.PUBLIC_DOMAIN else self._licenses(),
            orphaned=max((each.orphaned for each in evidence if each.orphaned), default=None),
            out_of_print=max((each.out_of_print for each in evidence if each.out_of_print), default=None),
            restrictions=_distinct(restriction for each in evidence for restriction in each.restrictions),
        )

    def _licenses(self) -> tuple[License, ...]:
        """Return the licences for the work's rights record, each once and in its most detailed form.

        The licence of a part, such as an article, must never release the whole work. It is therefore included only if
        the other evidence shows the whole work to be licensed or in the public domain.
        """
        whole = [each for each in self.evidence if not (each.fact.relation is Relation.PART and each.licenses)]
        released = licenses_in(whole) or status_of(_claims(whole)) is Status.PUBLIC_DOMAIN
        return most_exact(licenses_in(self.evidence if released else whole))

    @property
    def free_from(self) -> int | None:
        """The year in which a still protected work enters the public domain, or None if the facts do not fix it."""
        running = self.claiming(Claim.COMPUTED_PROTECTED)
        # One creator's death fixes the end only if a clearance or all other death years rule out a later one.
        complete = self.term.all_deaths_known or any(isinstance(each.fact, Clearance) for each in running)
        if not running or not complete or not all(each.free_from for each in running):
            return None
        return max(each.free_from or 0 for each in self.protecting)


def determine(work: UnderstoodWork, context: Context) -> Determination:
    """Apply all copyright rules to the facts about one work, and return its copyright status with the evidence.

    A status that staff have decided comes before all other evidence. If their decisions differ, the status is None.
    """
    evidence = [passed_on(piece) for fact in work.facts for piece in read_fact(fact, context)]
    term = calculation.compute(work, context)
    cutoffs = [serial_cutoffs.read_cutoff(each, work.edition.final_year) for each in work.cutoffs]
    evidence = without_superseded([*evidence, *term.evidence, *cutoffs])
    evidence = with_recent_marks(evidence, term, context.year)
    staff = tuple(
        fact for fact in work.facts if isinstance(fact, StaffEntry) and fact.status and fact.relation is Relation.ITEM
    )
    if not staff and not _claims(evidence):
        evidence += term.presumed
    if staff:
        status = staff[0].status if len({entry.status for entry in staff}) == 1 else None
    else:
        status = serial_cutoffs.status_with_cutoffs(evidence, status_of(_claims(evidence)))
    return Determination(status, tuple(dict.fromkeys(evidence)), term, staff)


def _claims(evidence: Iterable[Evidence]) -> set[Claim]:
    """Return the set of claims (public domain, protected, in doubt) that the evidence makes, without `Claim.NONE`."""
    return {each.claim for each in evidence} - {Claim.NONE}


def _distinct(restrictions: Iterable[Restriction]) -> tuple[Restriction, ...]:
    """Return the restrictions sorted and without duplicates.

    A restriction without a text is dropped if another restriction of the same kind has a text.
    """
    found = set(restrictions)
    worded = {each.kind for each in found if each.text}
    return tuple(sorted(each for each in found if each.text or each.kind not in worded))

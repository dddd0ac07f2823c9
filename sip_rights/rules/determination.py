"""From the claims to a status, and from all readings to a record."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import assert_never

from sip_rights.facts import model as kinds
from sip_rights.facts.model import Clearance, Fact, Relation, StaffEntry
from sip_rights.record.licenses import most_exact
from sip_rights.record.model import License, Restriction, RightsRecord, Status
from sip_rights.rules import grants, serial_cutoffs
from sip_rights.rules.access import read_access
from sip_rights.rules.clearance import read_clearance
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.out_of_print import read_out_of_print
from sip_rights.rules.recent_marks import with_recent_marks
from sip_rights.rules.recorded import read_recorded, without_superseded
from sip_rights.rules.relations import passed_on
from sip_rights.rules.remembered import read_remembered
from sip_rights.rules.signals import read_signal
from sip_rights.rules.statements import read_statement
from sip_rights.rules.term import calculation


def read_fact(fact: Fact, context: Context) -> list[Evidence]:
    """The rule for each kind of fact."""
    match fact:
        case kinds.Statement():
            return read_statement(fact, context)
        case kinds.AccessStatus():
            return read_access(fact, context)
        case kinds.Signal():
            return read_signal(fact, context)
        case kinds.OutOfPrint():
            return read_out_of_print(fact, context)
        case kinds.ExistingRecord():
            return read_recorded(fact, context)
        case kinds.Clearance():
            return read_clearance(fact, context)
        case kinds.HeldRight():
            return grants.read_held_right(fact, context)
        case kinds.Licensing():
            return grants.read_licensing(fact, context)
        case kinds.Link():
            return grants.read_link(fact, context)
        case kinds.Holder():
            return grants.read_holder(fact, context)
        case kinds.StaffEntry():
            return grants.read_staff_entry(fact, context)
        case kinds.RememberedFact():
            return read_remembered(fact, context)
        case kinds.Contributor() | kinds.PublicationDate() | kinds.WorkForm():
            return []  # These mean something only together: see `calculation.compute`.
        case kinds.KnownPerson() | kinds.ResponsibilityStatement() | kinds.Translation() | kinds.Identity():
            return []  # And so do these.
        case kinds.SerialCutoff():
            return []  # It needs the year: see `walls.read_walls`.
        case _:
            assert_never(fact)


def status_of(claims: set[Claim]) -> Status | None:
    """The first row that fits. None means that the claims contradict each other and a person must decide."""
    if Claim.STATED_FREE in claims and any(claim.protects for claim in claims):
        return None
    if Claim.STATED_PROTECTED in claims:
        return Status.COPYRIGHTED
    if Claim.COMPUTED_PROTECTED in claims:
        return None if Claim.COMPUTED_FREE in claims else Status.COPYRIGHTED
    if Claim.DOUBT in claims:
        return Status.UNDEFINED
    return Status.PUBLIC_DOMAIN if any(claim.frees for claim in claims) else Status.UNDEFINED


@dataclass(frozen=True)
class Determination:
    status: Status | None
    """None if a person must decide."""
    evidence: tuple[Evidence, ...]
    term: calculation.TermCalculation
    staff: tuple[StaffEntry, ...]
    """The rows of the table that decide the status."""

    def claiming(self, *claims: Claim) -> list[Evidence]:
        return [each for each in self.evidence if each.claim in claims]

    @property
    def protecting(self) -> list[Evidence]:
        return [each for each in self.evidence if each.claim.protects]

    @property
    def record(self) -> RightsRecord | None:
        return None if self.status is None else self.record_as(self.status)

    def record_as(self, status: Status) -> RightsRecord:
        evidence = self.evidence
        return RightsRecord(
            status,
            contracts=tuple(sorted({contract for each in evidence for contract in each.contracts})),
            licenses=() if status is Status.PUBLIC_DOMAIN else self._licenses(),
            orphaned=max((each.orphaned for each in evidence if each.orphaned), default=None),
            out_of_print=max((each.out_of_print for each in evidence if each.out_of_print), default=None),
            restrictions=_each_once(restriction for each in evidence for restriction in each.restrictions),
        )

    def _licenses(self) -> tuple[License, ...]:
        """A part's licence is written only where the whole is licensed or free without it, so it only adds terms."""
        whole = [each for each in self.evidence if not (each.fact.relation is Relation.PART and each.licenses)]
        released = any(each.licenses for each in whole) or status_of(_claims(whole)) is Status.PUBLIC_DOMAIN
        return most_exact(granted for each in (self.evidence if released else whole) for granted in each.licenses)

    @property
    def free_from(self) -> int | None:
        """The first year in which a work that is still protected is free, where the facts fix it."""
        running = self.claiming(Claim.COMPUTED_PROTECTED)
        # One creator's death fixes the end only if a clearance or all other death years rule out a later one.
        complete = self.term.all_deaths_known or any(isinstance(each.fact, Clearance) for each in running)
        if not running or not complete or not all(each.free_from for each in running):
            return None
        return max(each.free_from or 0 for each in self.protecting)


def determine(facts: Sequence[Fact], context: Context) -> Determination:
    evidence = [passed_on(piece) for fact in facts for piece in read_fact(fact, context)]
    computed = calculation.compute(facts, context)
    evidence = without_superseded([*evidence, *computed.evidence, *serial_cutoffs.read_cutoffs(facts)])
    evidence = with_recent_marks(evidence, computed, context.year)
    staff = tuple(
        fact for fact in facts if isinstance(fact, StaffEntry) and fact.status and fact.relation is Relation.ITEM
    )
    if not staff and not _claims(evidence):
        evidence += computed.presumed
    if staff:
        status = staff[0].status if len({entry.status for entry in staff}) == 1 else None
    else:
        status = serial_cutoffs.status_with_cutoffs(evidence, status_of(_claims(evidence)))
    return Determination(status, tuple(dict.fromkeys(evidence)), computed, staff)


def _claims(evidence: Iterable[Evidence]) -> set[Claim]:
    return {each.claim for each in evidence} - {Claim.NONE}


def _each_once(restrictions: Iterable[Restriction]) -> tuple[Restriction, ...]:
    """A restriction without words adds nothing to one of its kind that has them."""
    found = set(restrictions)
    worded = {each.kind for each in found if each.text}
    return tuple(sorted(each for each in found if each.text or each.kind not in worded))

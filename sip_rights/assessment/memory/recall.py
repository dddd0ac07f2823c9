"""How what is remembered from a package's earlier assessments enters a new one, and what is remembered afterwards."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.decision_check import DecisionCheck
from sip_rights.assessment.memory.decisions import ActiveDecision
from sip_rights.assessment.memory.model import DecisionBasis, Memory, StaffDecision, WorkIdentity
from sip_rights.assessment.memory.records import CatalogueWithMemory
from sip_rights.assessment.memory.rows import with_rows
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Fact, KnownPerson, Relation
from sip_rights.record.model import Restriction
from sip_rights.rules.codes import Rule
from sip_rights.rules.determination import Determination
from sip_rights.rules.evidence import Context, Evidence
from sip_rights.rules.remembered import read_remembered
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.catalogue.matching import CatalogueMatches
from sip_rights.sources.table.lookup import MatchingRows, Reach


def work_of(delivery: Delivery) -> WorkIdentity:
    """Return what identifies the work in a delivered package: normalised title, externalId and catalogue numbers."""
    numbers = {each.value for each in delivery.description.numbers if each.relation is Relation.ITEM}
    title = plain_words(printable(excerpt(delivery.title, 300)))
    return WorkIdentity(title, printable(delivery.external_id), tuple(sorted(map(printable, numbers))))


class CurrentMemory(Struct, frozen=True):
    """What is remembered of a package as of this run, with the delivered work and the staff decisions in force."""

    memory: Memory
    work: WorkIdentity
    in_force: tuple[ActiveDecision, ...]

    def staff_facts(self, reach: Reach) -> list[Fact]:
        """Return the facts from the staff decisions in force that concern the package in the way that `reach` says.

        A decision may name the package itself, something related such as its newspaper, or the workflow that made it.
        """
        return [fact for each in self.in_force if each.decision.reach is reach for fact in each.facts]

    def doubts(self, place: Place) -> list[Finding]:
        """Return a finding if an earlier assessment doubted catalogue records that were not saved, or else []."""
        dispute = self.memory.dispute
        return [Finding("dispute-remembered", place, codes=dispute)] if dispute else []

    def apply_to(
        self, determination: Determination, of_record: Sequence[Evidence], doubts: Sequence[Finding], context: Context
    ) -> DecisionCheck:
        """Add remembered restrictions that no metadata states any longer to a work's rights, and remove those staff
        lifted.

        The result also has what the next assessment must remember, and what is needed to check staff's decisions.
        `of_record` is the evidence of a rights record that came with the package and stays as it is, whose restrictions
        must be remembered too.
        """
        rounds = {(fact.place, fact.value): each.decision.round for each in self.in_force for fact in each.facts}
        of_sources = [each for each in (*determination.evidence, *of_record) if _key(each) not in rounds]
        stated = stored_evidence.restrictions_in(of_sources)
        known = {each.rights.restrictions[0]: each for each in self.memory.restrictions}
        no_longer_stated = [stored for restriction, stored in known.items() if restriction not in stated]
        remembered = [read_remembered(stored_evidence.as_fact(each), context) for each in no_longer_stated]

        # For a decision on this package, what staff have entered about a person or a host is a fact like any other.
        related = {(it.place, it.value) for it in self.staff_facts(Reach.RELATED)}
        related |= {(it.place, it.value) for it in self.staff_facts(Reach.PACKAGE) if isinstance(it, KnownPerson)}
        about_others = [replace(each, restrictions=()) for each in determination.evidence if _key(each) in related]
        basis = DecisionBasis(
            self.work, stored_evidence.fingerprints([*of_sources, *remembered, *about_others], doubts)
        )
        lifts = [each for each in self.in_force if "lift" in each.values]
        before_lifts = (*determination.evidence, *remembered)
        evidence = tuple(_without_lifted(each, rounds.get(_key(each)), lifts, basis) for each in before_lifts)
        with_basis = tuple(_with_basis(each, basis) for each in self.memory.decisions)
        memory = replace(self.memory, decisions=with_basis, restrictions=tuple((stated | known).values()), seen=basis)
        kinds = {it.kind for each in before_lifts for it in each.restrictions}
        unused = tuple(each for each in lifts if each.values["lift"] not in kinds)
        return DecisionCheck(replace(determination, evidence=evidence), memory, basis, self.in_force, unused)


def recall_memory(
    memory: Memory, delivery: Delivery, records: CatalogueWithMemory, matches: CatalogueMatches, rows: MatchingRows
) -> CurrentMemory:
    """Return what is remembered of a package, updated with this run's rights table rows and catalogue records.

    The result also says which staff decisions are in force for the delivered work.
    """
    work, entered = work_of(delivery), with_rows(memory, rows)
    memory = stored_evidence.without_reread(memory, matches.entries)
    memory = replace(memory, decisions=entered, records=records.answers, offers={})
    return CurrentMemory(memory, work, tuple(decisions.in_force(entered, work)))


def _key(piece: Evidence) -> tuple[Place, str]:
    """Return the location and wording of a piece of evidence, as a key by which to recognise what staff entered."""
    return piece.fact.place, piece.fact.value


def _with_basis(decision: StaffDecision, basis: DecisionBasis) -> StaffDecision:
    """Return a staff decision with `basis` recorded as the facts that were known when it was made.

    A decision that already has such facts, or is not about this very package, is returned unchanged.
    """
    if decision.basis or decision.reach is not Reach.PACKAGE:
        return decision
    return replace(decision, basis=basis)


def _without_lifted(
    piece: Evidence, entered_in: int | None, lifts: Sequence[ActiveDecision], basis: DecisionBasis
) -> Evidence:
    """Return a piece of evidence without the restrictions that staff have lifted (cancelled) for the package.

    A decision to lift covers the restrictions of its kind that were known when it was made. `entered_in` is the
    sequence number (`round`) of the staff decision that gave the evidence, or None if staff did not enter it.
    """

    def covers(lift: ActiveDecision, restriction: Restriction) -> bool:
        if lift.values["lift"] != restriction.kind or lift.decision.reach is not Reach.PACKAGE:
            return False
        if entered_in is not None:
            return entered_in <= lift.decision.round
        return stored_evidence.restriction_fingerprint(restriction) in (lift.decision.basis or basis).protective

    left = tuple(each for each in piece.restrictions if not any(covers(lift, each) for lift in lifts))
    if left == piece.restrictions:
        return piece
    return replace(piece, restrictions=left, rule=Rule.LIFTED.applied(rule=piece.rule.text))

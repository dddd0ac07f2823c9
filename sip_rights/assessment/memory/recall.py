"""How what is remembered from a package's earlier assessments enters a new one, and what is remembered afterwards."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.decision_check import DecisionCheck
from sip_rights.assessment.memory.decisions import ActiveDecision
from sip_rights.assessment.memory.model import DecisionBasis, Memory, StaffDecision, WorkIdentity
from sip_rights.assessment.memory.records import CatalogueWithMemory
from sip_rights.assessment.memory.requoted import with_requoted
from sip_rights.assessment.memory.rows import with_rows
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.facts.model import KnownPerson, Relation
from sip_rights.facts.raw import Fact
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
        """Return the facts that staff have entered, from those decisions in force that have the given `reach`.

        The reach says what a decision names: the package itself, something related such as its newspaper, the
        workflow that made the package, or a wording in it.
        """
        return [fact for each in self.in_force if each.decision.reach is reach for fact in each.facts]

    def doubts(self, place: Place) -> list[Finding]:
        """Return a finding that repeats an earlier run's doubts about the package's catalogue records, or [] if none.

        Such doubts are remembered when no copy of the records was saved, so that the records cannot be checked again.
        """
        dispute = self.memory.dispute
        return [Finding("dispute-remembered", place, codes=dispute)] if dispute else []

    def apply_to(
        self, determination: Determination, of_record: Sequence[Evidence], doubts: Sequence[Finding], context: Context
    ) -> DecisionCheck:
        """Update a work's assessed rights: add the remembered restrictions, and remove those that staff have lifted.

        A restriction still applies after the metadata has stopped stating it. The result also holds what the next
        assessment must remember, and what is needed to check staff's decisions.

        `of_record` is the evidence from a rights record that came with the package and is kept unchanged. That record's
        restrictions are remembered too.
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
        weighed = [*of_sources, *remembered, *about_others]
        basis = DecisionBasis(self.work, stored_evidence.fingerprints(weighed, doubts))
        in_force = tuple(replace(it, decision=with_requoted(it.decision, weighed, self.memory)) for it in self.in_force)
        lifts = [each for each in self.in_force if "lift" in each.values]
        before_lifts = (*determination.evidence, *remembered)
        evidence = tuple(_without_lifted(each, rounds.get(_key(each)), lifts, basis) for each in before_lifts)
        with_basis = tuple(_with_basis(with_requoted(it, weighed, self.memory), basis) for it in self.memory.decisions)
        restrictions = tuple((stated | known).values())
        memory = replace(self.memory, decisions=with_basis, restrictions=restrictions, seen=basis, shown=())
        kinds = {it.kind for each in before_lifts for it in each.restrictions}
        unused = tuple(each for each in lifts if each.values["lift"] not in kinds)
        return DecisionCheck(replace(determination, evidence=evidence), memory, basis, in_force, unused)


def recall_memory(
    memory: Memory, delivery: Delivery, records: CatalogueWithMemory, matches: CatalogueMatches, rows: MatchingRows
) -> CurrentMemory:
    """Merge this run's rights table rows and catalogue records into what earlier runs remembered about a package.

    The result also identifies the delivered work, and lists the staff decisions that are in force for that work.
    """
    work, entered = work_of(delivery), with_rows(memory, rows)
    memory = stored_evidence.without_reread(memory, matches.entries)
    memory = replace(memory, decisions=entered, records=records.answers, offers={})
    return CurrentMemory(memory, work, tuple(decisions.in_force(entered, work)))


def _key(piece: Evidence) -> tuple[Place, str]:
    """Return the location and wording of the fact behind a piece of evidence.

    The pair is used to tell whether the evidence comes from a staff decision.
    """
    return piece.fact.place, piece.fact.value


def _with_basis(decision: StaffDecision, basis: DecisionBasis) -> StaffDecision:
    """Return a copy of a staff decision that records which facts were known when staff made it (`basis`).

    The decision is returned unchanged if it already has a basis, or is not about this very package.
    """
    if decision.basis or decision.reach is not Reach.PACKAGE:
        return decision
    return replace(decision, basis=basis)


def _without_lifted(
    piece: Evidence, entered_in: int | None, lifts: Sequence[ActiveDecision], basis: DecisionBasis
) -> Evidence:
    """Return a piece of evidence without the restrictions that staff have lifted (cancelled) for the package.

    Staff lift one kind of restriction, such as `personalRight`. Their decision does not cover restrictions that became
    known later. If a restriction is removed, the rule in the evidence says so.

    If the evidence itself comes from a staff decision, `entered_in` is that decision's sequence number (`round`).
    Otherwise `entered_in` is None.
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

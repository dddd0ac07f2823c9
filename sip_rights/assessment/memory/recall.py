"""How the memory of a package takes part in its assessment, and what is remembered afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import msgspec

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.decision_check import DecisionCheck
from sip_rights.assessment.memory.decisions import ActiveDecision
from sip_rights.assessment.memory.model import DecisionBasis, Memory, StaffDecision, WorkIdentity
from sip_rights.assessment.memory.records import CatalogueWithMemory
from sip_rights.assessment.memory.rows import with_rows
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, excerpt, printable
from sip_rights.base.settings import Formats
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
    numbers = {each.value for each in delivery.description.numbers if each.relation is Relation.ITEM}
    title = plain_words(printable(excerpt(delivery.title, 300)))
    return WorkIdentity(title, printable(delivery.external_id), tuple(sorted(map(printable, numbers))))


@dataclass(frozen=True)
class CurrentMemory:
    """The memory, brought up to date with this run's tables and records."""

    memory: Memory
    work: WorkIdentity
    in_force: tuple[ActiveDecision, ...]

    @classmethod
    def of(
        cls,
        memory: Memory,
        delivery: Delivery,
        records: CatalogueWithMemory,
        matches: CatalogueMatches,
        rows: MatchingRows,
    ) -> "CurrentMemory":
        entered = with_rows(memory, rows)
        stored, excerpts = stored_evidence.unread(memory, matches.entries)
        dispute = () if matches.entries else memory.dispute
        origin = None if matches.entries and not (memory.origin and memory.origin.of_the_package) else memory.origin
        current = msgspec.structs.replace(
            memory,
            decisions=entered,
            records=records.answers,
            evidence=stored,
            excerpts=excerpts,
            dispute=dispute,
            origin=origin,
            offers={},
        )
        work = work_of(delivery)
        return cls(current, work, tuple(decisions.in_force(entered, work)))

    def staff(self, reach: Reach) -> list[Fact]:
        return [fact for each in self.in_force if each.decision.reach is reach for fact in each.facts]

    def evidence(self, settings: Formats) -> list[Fact]:
        origin = stored_evidence.facts_of_gaps(self.memory.origin) if self.memory.origin else []
        return [*stored_evidence.facts_of(self.memory.evidence, self.memory.excerpts, settings), *origin]

    def doubts(self, place: Place) -> list[Finding]:
        dispute = self.memory.dispute
        return [Finding("dispute-remembered", place, codes=dispute)] if dispute else []

    def weighed(
        self, determination: Determination, kept: Sequence[Evidence], doubts: Sequence[Finding], context: Context
    ) -> DecisionCheck:
        """Adds the restrictions that no source states any longer, and takes out those that are lifted.

        `kept` are the readings of a delivered record that stays as it is.
        """
        rounds = {(fact.place, fact.value): each.decision.round for each in self.in_force for fact in each.facts}
        of_sources = [each for each in (*determination.evidence, *kept) if _key(each) not in rounds]
        stated = stored_evidence.restrictions_in(of_sources)
        known = {each.rights.restrictions[0]: each for each in self.memory.restrictions}
        lacking = [stored for restriction, stored in known.items() if restriction not in stated]
        remembered = [it for each in lacking for it in read_remembered(stored_evidence.as_fact(each), context)]

        # What staff have entered about a person or a host is a fact like any other to a decision on this package.
        related = {(it.place, it.value) for it in self.staff(Reach.RELATED)}
        related |= {(it.place, it.value) for it in self.staff(Reach.PACKAGE) if isinstance(it, KnownPerson)}
        about_others = [replace(each, restrictions=()) for each in determination.evidence if _key(each) in related]
        now = DecisionBasis(self.work, stored_evidence.fingerprints([*of_sources, *remembered, *about_others], doubts))
        lifts = [each for each in self.in_force if "lift" in each.values]
        evidence = [
            _lifted(each, rounds.get(_key(each)), lifts, now) for each in (*determination.evidence, *remembered)
        ]
        memory = msgspec.structs.replace(
            self.memory,
            decisions=tuple(_bound(each, now) for each in self.memory.decisions),
            restrictions=tuple((stated | known).values()),
            seen=now,
        )
        kinds = {it.kind for each in (*determination.evidence, *remembered) for it in each.restrictions}
        idle = [each for each in lifts if each.values["lift"] not in kinds]
        return DecisionCheck(replace(determination, evidence=tuple(evidence)), memory, now, self.in_force, tuple(idle))


def _key(piece: Evidence) -> tuple[Place, str]:
    return piece.fact.place, piece.fact.value


def _bound(decision: StaffDecision, now: DecisionBasis) -> StaffDecision:
    if decision.basis or decision.reach is not Reach.PACKAGE:
        return decision
    return msgspec.structs.replace(decision, basis=now)


def _lifted(piece: Evidence, entered: int | None, lifts: Sequence[ActiveDecision], now: DecisionBasis) -> Evidence:
    """A lift covers the restrictions of its kind that were known then. `entered` is the round of one that staff set."""

    def covers(lift: ActiveDecision, restriction: Restriction) -> bool:
        if lift.values["lift"] != restriction.kind or lift.decision.reach is not Reach.PACKAGE:
            return False
        if entered is not None:
            return entered <= lift.decision.round
        return stored_evidence.of_restriction(restriction) in (lift.decision.basis or now).protective

    left = tuple(each for each in piece.restrictions if not any(covers(lift, each) for lift in lifts))
    if left == piece.restrictions:
        return piece
    return replace(piece, restrictions=left, rule=Rule.LIFTED.applied(rule=piece.rule.text))

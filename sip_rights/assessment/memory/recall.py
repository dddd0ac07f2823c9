"""How the memory of a package takes part in its assessment, and what is remembered afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import msgspec

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.decision_check import Weighed
from sip_rights.assessment.memory.decisions import InForce
from sip_rights.assessment.memory.model import Act, Basis, Memory, Work
from sip_rights.assessment.memory.records import Records
from sip_rights.assessment.memory.rows import with_rows
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt, printable
from sip_rights.base.settings import Formats
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Fact, LifeDates, Relation
from sip_rights.record.model import Restriction
from sip_rights.rules.determination import Decision
from sip_rights.rules.evidence import Context, Reading
from sip_rights.rules.remembered import read_remembered
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.catalogue.matching import Matches
from sip_rights.sources.table.lookup import Entries, Reach


def work_of(delivery: Delivery) -> Work:
    numbers = {each.value for each in delivery.description.numbers if each.relation is Relation.ITEM}
    title = plain_words(printable(excerpt(delivery.title, 300)))
    return Work(title, printable(delivery.external_id), tuple(sorted(map(printable, numbers))))


@dataclass(frozen=True)
class Recall:
    """The memory, brought up to date with this run's tables and records."""

    memory: Memory
    work: Work
    in_force: tuple[InForce, ...]

    @classmethod
    def of(cls, memory: Memory, delivery: Delivery, records: Records, matches: Matches, rows: Entries) -> "Recall":
        entered = with_rows(memory, rows)
        noted, excerpts = stored_evidence.unread(memory, matches.entries)
        dispute = () if matches.entries else memory.dispute
        gaps = None if matches.entries and not (memory.gaps and memory.gaps.of_the_package) else memory.gaps
        current = msgspec.structs.replace(
            memory,
            acts=entered,
            records=records.answers,
            noted=noted,
            excerpts=excerpts,
            dispute=dispute,
            gaps=gaps,
            offers={},
        )
        work = work_of(delivery)
        return cls(current, work, tuple(decisions.in_force(entered, work)))

    def staff(self, reach: Reach) -> list[Fact]:
        return [fact for each in self.in_force if each.act.reach is reach for fact in each.facts]

    def evidence(self, settings: Formats) -> list[Fact]:
        gaps = stored_evidence.facts_of_gaps(self.memory.gaps) if self.memory.gaps else []
        return [*stored_evidence.facts_of(self.memory.noted, self.memory.excerpts, settings), *gaps]

    def doubts(self, place: Place) -> list[Finding]:
        dispute = self.memory.dispute
        return [Finding("dispute-remembered", place, codes=dispute)] if dispute else []

    def weighed(
        self, decision: Decision, kept: Sequence[Reading], doubts: Sequence[Finding], context: Context
    ) -> Weighed:
        """Adds the restrictions that no source states any longer, and takes out those that are lifted.

        `kept` are the readings of a delivered record that stays as it is.
        """
        rounds = {(fact.place, fact.value): each.act.round for each in self.in_force for fact in each.facts}
        of_sources = [each for each in (*decision.readings, *kept) if _key(each) not in rounds]
        stated = stored_evidence.restrictions_in(of_sources)
        known = {each.terms.restrictions[0]: each for each in self.memory.restrictions}
        lacking = [noted for restriction, noted in known.items() if restriction not in stated]
        remembered = [it for each in lacking for it in read_remembered(stored_evidence.as_fact(each), context)]

        # What staff have entered about a person or a host is a fact like any other to a decision on this package.
        related = {(it.place, it.value) for it in self.staff(Reach.RELATED)}
        related |= {(it.place, it.value) for it in self.staff(Reach.PACKAGE) if isinstance(it, LifeDates)}
        about_others = [replace(each, restrictions=()) for each in decision.readings if _key(each) in related]
        now = Basis(self.work, stored_evidence.fingerprints([*of_sources, *remembered, *about_others], doubts))
        lifts = [each for each in self.in_force if "lift" in each.said]
        readings = [_lifted(each, rounds.get(_key(each)), lifts, now) for each in (*decision.readings, *remembered)]
        memory = msgspec.structs.replace(
            self.memory,
            acts=tuple(_bound(each, now) for each in self.memory.acts),
            restrictions=tuple((stated | known).values()),
            seen=now,
        )
        kinds = {it.kind for each in (*decision.readings, *remembered) for it in each.restrictions}
        idle = [each for each in lifts if each.said["lift"] not in kinds]
        return Weighed(replace(decision, readings=tuple(readings)), memory, now, self.in_force, tuple(idle))


def _key(reading: Reading) -> tuple[Place, str]:
    return reading.fact.place, reading.fact.value


def _bound(act: Act, now: Basis) -> Act:
    if act.basis or act.reach is not Reach.PACKAGE:
        return act
    return msgspec.structs.replace(act, basis=now)


def _lifted(reading: Reading, entered: int | None, lifts: Sequence[InForce], now: Basis) -> Reading:
    """A lift covers the restrictions of its kind that were known then. `entered` is the round of one that staff set."""

    def covers(lift: InForce, restriction: Restriction) -> bool:
        if lift.said["lift"] != restriction.kind or lift.act.reach is not Reach.PACKAGE:
            return False
        if entered is not None:
            return entered <= lift.act.round
        return stored_evidence.of_restriction(restriction) in (lift.act.basis or now).protective

    left = tuple(each for each in reading.restrictions if not any(covers(lift, each) for lift in lifts))
    if left == reading.restrictions:
        return reading
    return replace(reading, restrictions=left, rule=Text("rule-lifted", rule=reading.rule))

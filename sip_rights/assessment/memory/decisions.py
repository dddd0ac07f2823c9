"""What staff have entered for a package, and which of it is in force."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import msgspec

from sip_rights.assessment.memory.model import DecisionState, StaffDecision, WorkIdentity
from sip_rights.facts.model import Fact, Relation, StaffEntry, Statement
from sip_rights.record.model import Status
from sip_rights.sources.table.checks import SIGNATURE
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import RowValues, facts_of

_ONLY_FREE = ("lift", "contract", "contract_date", "file_number")
_change = msgspec.structs.replace


def next_round(decisions: Sequence[StaffDecision]) -> int:
    return 1 + max((each.round for each in decisions), default=0)


def cleared(decision: StaffDecision) -> StaffDecision:
    state = DecisionState.CLEARED if decision.state is DecisionState.WHOLE else decision.state
    return _change(decision, state=state, in_table=False)


def last_decision(decisions: Sequence[StaffDecision]) -> StaffDecision | None:
    """The one that `--undo` takes back. A row for many packages is theirs together, until it has left its table."""
    own = [each for each in decisions if holding(each) and (each.reach is Reach.PACKAGE or not each.in_table)]
    return max(reversed(own), key=lambda each: each.round, default=None)


def undone(decisions: Sequence[StaffDecision], decision: StaffDecision) -> tuple[StaffDecision, ...]:
    """A row that is undone stays so, until somebody changes it."""
    return tuple(
        _change(each, state=DecisionState.UNDONE) if says_the_same(each, decision) else each for each in decisions
    )


def is_same(one: StaffDecision, other: StaffDecision) -> bool:
    return (one.values, one.via, one.round, one.relation) == (other.values, other.via, other.round, other.relation)


def says_the_same(one: StaffDecision, other: StaffDecision) -> bool:
    """In the memories of two deliveries. Each meets a row of a table in a round of its own."""
    if one.via == other.via == "table":
        is_one_row = (one.in_table and other.in_table) or one.round == other.round
        return is_one_row and (one.values, one.relation) == (other.values, other.relation)
    return is_same(one, other)


def holding(decision: StaffDecision) -> RowValues:
    """What is left of an act: all, nothing, or once it is cleared whatever does not merely free."""
    if decision.state is DecisionState.WHOLE:
        return decision.values
    if decision.state in (DecisionState.UNDONE, DecisionState.DORMANT):
        return {}
    values = _without(decision.values, *_ONLY_FREE)
    return _without(values, "status") if values.get("status") == Status.PUBLIC_DOMAIN else values


def _without(values: RowValues, *columns: str) -> RowValues:
    rest = {column: value for column, value in values.items() if column not in columns}
    return rest if rest.keys() - SIGNATURE else {}


@dataclass(frozen=True)
class ActiveDecision:
    decision: StaffDecision
    values: RowValues
    """Without what is taken back, and what a newer act has decided otherwise."""

    @cached_property
    def facts(self) -> list[Fact]:
        return [replace(fact, relation=self._relation(fact)) for fact in facts_of(self.values, self.decision.place)]

    def _relation(self, fact: Fact) -> Relation:
        """A licence that is cleared grants nothing, but like that of a part it still narrows any other."""
        if self.decision.state is DecisionState.WHOLE or isinstance(fact, StaffEntry):
            return fact.relation if self.decision.relation is Relation.ITEM else self.decision.relation
        if isinstance(fact, Statement) and self.decision.relation is Relation.ITEM:
            return Relation.PART
        return Relation.UNCERTAIN


def in_force(decisions: Sequence[StaffDecision], work: WorkIdentity) -> list[ActiveDecision]:
    """Of two acts on one point the newer wins. Rows that stand in a table together add up, except for their status."""
    held = [cleared(each) if is_for_another(each, work) else each for each in decisions]
    found = []
    for decision in held:
        values = holding(decision)
        for newer in (each for each in held if _may_overrule(each, decision)):
            values = _without(values, *_overruled(decision, newer))
        if values:
            found.append(ActiveDecision(decision, values))
    return found


def is_for_another(decision: StaffDecision, work: WorkIdentity) -> bool:
    return decision.reach is Reach.PACKAGE and decision.basis is not None and decision.basis.work.is_other_than(work)


def _may_overrule(newer: StaffDecision, older: StaffDecision) -> bool:
    return newer.round > older.round and (newer.reach, newer.relation) == (older.reach, older.relation)


def _overruled(older: StaffDecision, newer: StaffDecision) -> list[str]:
    """The columns of the older act on which the newer one has decided."""
    says, columns = holding(newer), []
    if "status" in says:
        columns.append("status")
    if "license" in says and not (older.in_table and newer.in_table):
        columns.append("license")
    if newer.via == "table" and newer.round == older.cleared_in:  # The row has been corrected.
        if says.get("restriction", "") == older.values.get("restriction"):
            columns += ["restriction", "restriction_note"]
        if "died" in says and says.get("person") == older.values.get("person"):
            columns += ["person", "died"]
    return columns

"""The decisions that staff have made for a package, and how much of each is still in force."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory.model import DecisionState, StaffDecision, WorkIdentity
from sip_rights.facts.model import Fact, Relation, StaffEntry, Statement
from sip_rights.record.model import Status
from sip_rights.sources.table.checks import SIGNATURE
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import RowValues, facts_of

_FREEING_COLUMNS = ("lift", "contract", "contract_date", "file_number")
"""The columns of a decision that can only make a work freer. They stop counting when the decision is cleared."""


def next_round(decisions: Sequence[StaffDecision]) -> int:
    """Return the round for a decision that is newer than all the given ones."""
    return 1 + max((each.round for each in decisions), default=0)


def cleared(decision: StaffDecision) -> StaffDecision:
    """Return a decision as it is once its row has left the table, so that at most what protects in it still holds."""
    state = DecisionState.CLEARED if decision.state is DecisionState.WHOLE else decision.state
    return replace(decision, state=state, in_table=False)


def last_decision(decisions: Sequence[StaffDecision]) -> StaffDecision | None:
    """Return the decision that `--undo` takes back, which is the newest that still holds, or None.

    A row for many packages cannot be undone for one of them, until the row has left its table.
    """
    own = [each for each in decisions if holding(each) and (each.reach is Reach.PACKAGE or not each.in_table)]
    return max(reversed(own), key=lambda each: each.round, default=None)


def undone(decisions: Sequence[StaffDecision], decision: StaffDecision) -> tuple[StaffDecision, ...]:
    """Return the decisions with the given one marked as undone. A row stays undone until somebody changes it."""
    return tuple(
        replace(each, state=DecisionState.UNDONE) if is_same_across_deliveries(each, decision) else each
        for each in decisions
    )


def is_same(one: StaffDecision, other: StaffDecision) -> bool:
    """Tell whether two decisions are the same one, whatever state each is in."""
    return (one.values, one.via, one.round, one.relation) == (other.values, other.via, other.round, other.relation)


def is_same_across_deliveries(one: StaffDecision, other: StaffDecision) -> bool:
    """Tell whether two decisions in the memories of two deliveries are the same one.

    Each delivery meets a row of a table in a round of its own, so rounds are not compared while the row is there.
    """
    if one.via == other.via == "table":
        is_one_row = (one.in_table and other.in_table) or one.round == other.round
        return is_one_row and (one.values, one.relation) == (other.values, other.relation)
    return is_same(one, other)


def holding(decision: StaffDecision) -> RowValues:
    """Return the cells of a decision that still hold in its state.

    A whole decision keeps all cells, and an undone or dormant one none. A cleared one loses those that only free.
    """
    if decision.state is DecisionState.WHOLE:
        return decision.values
    if decision.state in (DecisionState.UNDONE, DecisionState.DORMANT):
        return {}
    values = _without(decision.values, *_FREEING_COLUMNS)
    return _without(values, "status") if values.get("status") == Status.PUBLIC_DOMAIN else values


def _without(values: RowValues, *columns: str) -> RowValues:
    """Return a decision's cells without the given columns, or no cells if only the signature would be left."""
    rest = {column: value for column, value in values.items() if column not in columns}
    return rest if rest.keys() - SIGNATURE else {}


class ActiveDecision(Struct, frozen=True, dict=True):
    """A decision of which some cells are in force."""

    decision: StaffDecision
    values: RowValues
    """The cells that have been neither taken back nor overruled by a newer decision."""

    @cached_property
    def facts(self) -> list[Fact]:
        """The facts that the cells in force give to the rules."""
        return [replace(fact, relation=self._relation(fact)) for fact in facts_of(self.values, self.decision.place)]

    def _relation(self, fact: Fact) -> Relation:
        """Return the relation with which one of the decision's facts counts.

        The facts of a cleared decision must not free. Its licence counts like that of a part, which grants nothing but
        still narrows any other licence. Its other facts count as uncertain, except for the StaffEntry.
        """
        if self.decision.state is DecisionState.WHOLE or isinstance(fact, StaffEntry):
            return fact.relation if self.decision.relation is Relation.ITEM else self.decision.relation
        if isinstance(fact, Statement) and self.decision.relation is Relation.ITEM:
            return Relation.PART
        return Relation.UNCERTAIN


def in_force(decisions: Sequence[StaffDecision], work: WorkIdentity) -> list[ActiveDecision]:
    """Return the decisions that hold for a work, each with the cells that are still in force.

    Of two decisions on one point the newer wins. Rows that stand in a table together add up, except for their status. A
    decision that was made for another work counts as cleared.
    """
    applicable = [cleared(each) if is_for_another_work(each, work) else each for each in decisions]
    found = []
    for decision in applicable:
        values = holding(decision)
        for newer in (each for each in applicable if _may_overrule(each, decision)):
            values = _without(values, *_overruled_columns(decision, newer))
        if values:
            found.append(ActiveDecision(decision, values))
    return found


def is_for_another_work(decision: StaffDecision, work: WorkIdentity) -> bool:
    """Tell whether a decision on a package was made when the package's name stood for another work."""
    return decision.reach is Reach.PACKAGE and decision.basis is not None and decision.basis.work.is_other_than(work)


def _may_overrule(newer: StaffDecision, older: StaffDecision) -> bool:
    """Tell whether a decision is of a later round than another, and concerns the package in the same way."""
    return newer.round > older.round and (newer.reach, newer.relation) == (older.reach, older.relation)


def _overruled_columns(older: StaffDecision, newer: StaffDecision) -> list[str]:
    """Return the columns of an older decision that a newer decision overrules."""
    newer_values, columns = holding(newer), []
    if "status" in newer_values:
        columns.append("status")
    if "license" in newer_values and not (older.in_table and newer.in_table):
        columns.append("license")
    if newer.via == "table" and newer.round == older.cleared_in:  # The row has been corrected.
        if newer_values.get("restriction", "") == older.values.get("restriction"):
            columns += ["restriction", "restriction_note"]
        if "died" in newer_values and newer_values.get("person") == older.values.get("person"):
            columns += ["person", "died"]
    return columns

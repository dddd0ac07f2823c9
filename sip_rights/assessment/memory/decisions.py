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
"""The columns of a staff decision that can only help to release a work. They stop counting once it is withdrawn."""


def next_round(decisions: Sequence[StaffDecision]) -> int:
    """Return the sequence number for a staff decision that is newer than all the given ones."""
    return 1 + max((each.round for each in decisions), default=0)


def cleared(decision: StaffDecision) -> StaffDecision:
    """Return a staff decision marked as no longer in its table, and as withdrawn (CLEARED) if it counted in full.

    Of a withdrawn decision, only what protects or restricts the work still counts.
    """
    state = DecisionState.CLEARED if decision.state is DecisionState.WHOLE else decision.state
    return replace(decision, state=state, in_table=False)


def last_decision(decisions: Sequence[StaffDecision]) -> StaffDecision | None:
    """Return the staff decision that `--undo` takes back, which is the newest of which anything still counts, or None.

    A table row for many packages cannot be undone for one of them, until the row has left its table.
    """
    own = [each for each in decisions if holding(each) and (each.reach is Reach.PACKAGE or not each.in_table)]
    return max(reversed(own), key=lambda each: each.round, default=None)


def undone(decisions: Sequence[StaffDecision], decision: StaffDecision) -> tuple[StaffDecision, ...]:
    """Return the staff decisions with the given one marked as undone. A table row stays undone until it is edited."""
    return tuple(
        replace(each, state=DecisionState.UNDONE) if is_same_across_deliveries(each, decision) else each
        for each in decisions
    )


def is_same(one: StaffDecision, other: StaffDecision) -> bool:
    """Tell whether two staff decisions are the same one, even if one of them has since been withdrawn or undone."""
    return (one.values, one.via, one.round, one.relation) == (other.values, other.via, other.round, other.relation)


def is_same_across_deliveries(one: StaffDecision, other: StaffDecision) -> bool:
    """Tell whether two staff decisions, remembered for two deliveries of a package, are the same one.

    Each delivery gives a table row a sequence number (`round`) of its own, so those are not compared while the row is
    still in its table.
    """
    if one.via == other.via == "table":
        is_one_row = (one.in_table and other.in_table) or one.round == other.round
        return is_one_row and (one.values, one.relation) == (other.values, other.relation)
    return is_same(one, other)


def holding(decision: StaffDecision) -> RowValues:
    """Return the values of a staff decision that still count in its state, by their columns in the rights table.

    A WHOLE decision keeps all values, and an undone or suspended (DORMANT) one none. A withdrawn (CLEARED) one loses
    those that only help to release the work: `publicdomain`, a contract, and the lifting of a restriction.
    """
    if decision.state is DecisionState.WHOLE:
        return decision.values
    if decision.state in (DecisionState.UNDONE, DecisionState.DORMANT):
        return {}
    values = _without(decision.values, *_FREEING_COLUMNS)
    return _without(values, "status") if values.get("status") == Status.PUBLIC_DOMAIN else values


def _without(values: RowValues, *columns: str) -> RowValues:
    """Return a staff decision's values without the given columns, or {} if only `decided_by` and `note` remain."""
    rest = {column: value for column, value in values.items() if column not in columns}
    return rest if rest.keys() - SIGNATURE else {}


class ActiveDecision(Struct, frozen=True, dict=True):
    """A staff decision of which at least some values are in force."""

    decision: StaffDecision
    values: RowValues
    """The entered values, by column, that have been neither taken back nor overruled by a newer decision."""

    @cached_property
    def facts(self) -> list[Fact]:
        """The staff decision's values that are in force, as facts for the copyright rules."""
        return [replace(fact, relation=self._relation(fact)) for fact in facts_of(self.values, self.decision.place)]

    def _relation(self, fact: Fact) -> Relation:
        """Return what a fact from this staff decision is taken to be about, such as the packaged work or only a part of
        it.

        Normally that is what the decision names. But the facts of a withdrawn (CLEARED) decision must not release the
        work. Its licence counts like that of a part, which grants nothing but still narrows any other licence. Its
        other facts count as uncertain, except for the StaffEntry.
        """
        if self.decision.state is DecisionState.WHOLE or isinstance(fact, StaffEntry):
            return fact.relation if self.decision.relation is Relation.ITEM else self.decision.relation
        if isinstance(fact, Statement) and self.decision.relation is Relation.ITEM:
            return Relation.PART
        return Relation.UNCERTAIN


def in_force(decisions: Sequence[StaffDecision], work: WorkIdentity) -> list[ActiveDecision]:
    """Return the staff decisions that hold for a work, each with those of its values that are still in force.

    Of two decisions on one point the newer wins. Rows that stand in a table together add up, except for their copyright
    status. Of a decision that was made for another work, only what protects or restricts still counts.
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
    """Tell whether a staff decision on a package was made when a different work had that package name."""
    return decision.reach is Reach.PACKAGE and decision.basis is not None and decision.basis.work.is_other_than(work)


def _may_overrule(newer: StaffDecision, older: StaffDecision) -> bool:
    """Tell whether one staff decision is newer than another and about the same thing, such as the package or its
    serial.
    """
    return newer.round > older.round and (newer.reach, newer.relation) == (older.reach, older.relation)


def _overruled_columns(older: StaffDecision, newer: StaffDecision) -> list[str]:
    """Return the rights table columns (such as `status`) in which a newer staff decision overrules an older one.

    A status overrules a status, and a licence a licence unless both rows are still in a table. A restriction or a year
    of death is overruled only by the corrected form of its own row.
    """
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

"""The decisions that staff have made for a package, and how much of each is still in force."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory.model import DecisionState, StaffDecision, WorkIdentity
from sip_rights.facts.model import Relation, StaffEntry
from sip_rights.facts.raw import Fact, Statement
from sip_rights.record.model import Status
from sip_rights.sources.table.checks import SIGNATURE
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import RowValues, facts_of

_FREEING_COLUMNS = ("lift", "contract", "contract_date", "file_number", "harmless")
"""The columns of a staff decision that can only help to release a work. They stop counting once it is withdrawn."""


def next_round(decisions: Sequence[StaffDecision]) -> int:
    """Return the sequence number for a staff decision that is newer than all the given ones."""
    return 1 + max((each.round for each in decisions), default=0)


def cleared(decision: StaffDecision) -> StaffDecision:
    """Return a copy of a staff decision for when its row has gone from the rights table.

    A decision that was fully in force (WHOLE) becomes CLEARED, so that only its parts that protect or restrict the work
    still apply. Any other state is kept.
    """
    state = DecisionState.CLEARED if decision.state is DecisionState.WHOLE else decision.state
    return replace(decision, state=state, in_table=False)


def last_decision(decisions: Sequence[StaffDecision]) -> StaffDecision | None:
    """Return the staff decision that `--undo` takes back, or None if there is none.

    That is the newest decision that is still at least partly in force. A row that covers many packages is skipped while
    it is in its rights table, since such a row cannot be undone for a single package.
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
    """Tell whether two staff decisions are the same, even if they were stored for different deliveries of a package.

    The same table row gets a different sequence number (`round`) in each delivery. So the numbers are ignored while the
    row is still in its rights table.
    """
    if one.via == other.via == "table":
        is_one_row = (one.in_table and other.in_table) or one.round == other.round
        return is_one_row and (one.values, one.relation) == (other.values, other.relation)
    return is_same(one, other)


def holding(decision: StaffDecision) -> RowValues:
    """Return the values of a staff decision that still count in its state, by their columns in the rights table.

    A WHOLE decision keeps all values, and an undone or suspended (DORMANT) one none. A withdrawn (CLEARED) one loses
    those that only help to release the work: `publicdomain`, a contract, a harmless wording, and a lift.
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
        """Return how a fact from this staff decision relates to the packaged work, such as ITEM or PART.

        Normally the fact is about whatever the decision is about. A withdrawn (CLEARED) decision must not release the
        work, so its facts are weakened, except for the StaffEntry. A licence for the work becomes the licence of a
        PART, which grants nothing but still narrows any other licence. The other facts become UNCERTAIN.
        """
        if self.decision.state is DecisionState.WHOLE or isinstance(fact, StaffEntry):
            return fact.relation if self.decision.relation is Relation.ITEM else self.decision.relation
        if isinstance(fact, Statement) and self.decision.relation is Relation.ITEM:
            return Relation.PART
        return Relation.UNCERTAIN


def in_force(decisions: Sequence[StaffDecision], work: WorkIdentity) -> list[ActiveDecision]:
    """Return the staff decisions that still apply to a work, without their withdrawn or overruled values.

    A newer decision overrules an older decision on the same point. Rows that are in a rights table at the same time all
    count, except that the newest copyright status wins. If a decision was made for another work with the same package
    name, only the values that protect or restrict the work still count.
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
    """Tell whether a staff decision was made for a different work that was delivered under the same package name."""
    return decision.reach is Reach.PACKAGE and decision.basis is not None and decision.basis.work.is_other_than(work)


def _may_overrule(newer: StaffDecision, older: StaffDecision) -> bool:
    """Tell whether one staff decision is newer than another and about the same thing, such as the package or its
    serial.
    """
    return newer.round > older.round and (newer.reach, newer.relation) == (older.reach, older.relation)


def _overruled_columns(older: StaffDecision, newer: StaffDecision) -> list[str]:
    """Return the rights table columns (such as `status`) in which a newer staff decision overrules an older decision.

    A newer copyright status always replaces the older status. A newer licence replaces the older licence, unless both
    rows are still in a table. A restriction or a year of death is replaced only when staff correct the very row that
    stated it.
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

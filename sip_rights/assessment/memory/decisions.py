"""What staff have entered for a package, and which of it is in force."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import msgspec

from sip_rights.assessment.memory.model import Act, Standing, Work
from sip_rights.facts.model import Fact, Relation, StaffEntry, Statement
from sip_rights.record.model import Status
from sip_rights.sources.table.checks import SIGNATURE
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import Said, facts_of

_ONLY_FREE = ("lift", "contract", "contract_date", "file_number")
_change = msgspec.structs.replace


def next_round(acts: Sequence[Act]) -> int:
    return 1 + max((each.round for each in acts), default=0)


def cleared(act: Act) -> Act:
    standing = Standing.CLEARED if act.standing is Standing.WHOLE else act.standing
    return _change(act, standing=standing, in_table=False)


def last_decision(acts: Sequence[Act]) -> Act | None:
    """The one that `--undo` takes back. A row for many packages is theirs together, until it has left its table."""
    own = [each for each in acts if holding(each) and (each.reach is Reach.PACKAGE or not each.in_table)]
    return max(reversed(own), key=lambda each: each.round, default=None)


def undone(acts: Sequence[Act], act: Act) -> tuple[Act, ...]:
    """A row that is undone stays so, until somebody changes it."""
    return tuple(_change(each, standing=Standing.UNDONE) if says_the_same(each, act) else each for each in acts)


def is_same(one: Act, other: Act) -> bool:
    return (one.said, one.via, one.round, one.relation) == (other.said, other.via, other.round, other.relation)


def says_the_same(one: Act, other: Act) -> bool:
    """In the memories of two deliveries. Each meets a row of a table in a round of its own."""
    if one.via == other.via == "table":
        is_one_row = (one.in_table and other.in_table) or one.round == other.round
        return is_one_row and (one.said, one.relation) == (other.said, other.relation)
    return is_same(one, other)


def holding(act: Act) -> Said:
    """What is left of an act: all, nothing, or once it is cleared whatever does not merely free."""
    if act.standing is Standing.WHOLE:
        return act.said
    if act.standing in (Standing.UNDONE, Standing.DORMANT):
        return {}
    said = _without(act.said, *_ONLY_FREE)
    return _without(said, "status") if said.get("status") == Status.PUBLIC_DOMAIN else said


def _without(said: Said, *columns: str) -> Said:
    rest = {column: value for column, value in said.items() if column not in columns}
    return rest if rest.keys() - SIGNATURE else {}


@dataclass(frozen=True)
class InForce:
    act: Act
    said: Said
    """Without what is taken back, and what a newer act has decided otherwise."""

    @cached_property
    def facts(self) -> list[Fact]:
        return [replace(fact, relation=self._relation(fact)) for fact in facts_of(self.said, self.act.place)]

    def _relation(self, fact: Fact) -> Relation:
        """A licence that is cleared grants nothing, but like that of a part it still narrows any other."""
        if self.act.standing is Standing.WHOLE or isinstance(fact, StaffEntry):
            return fact.relation if self.act.relation is Relation.ITEM else self.act.relation
        if isinstance(fact, Statement) and self.act.relation is Relation.ITEM:
            return Relation.PART
        return Relation.UNCERTAIN


def in_force(acts: Sequence[Act], work: Work) -> list[InForce]:
    """Of two acts on one point the newer wins. Rows that stand in a table together add up, except for their status."""
    held = [cleared(each) if is_for_another(each, work) else each for each in acts]
    found = []
    for act in held:
        said = holding(act)
        for newer in (each for each in held if _may_overrule(each, act)):
            said = _without(said, *_overruled(act, newer))
        if said:
            found.append(InForce(act, said))
    return found


def is_for_another(act: Act, work: Work) -> bool:
    return act.reach is Reach.PACKAGE and act.basis is not None and act.basis.work.is_other_than(work)


def _may_overrule(newer: Act, older: Act) -> bool:
    return newer.round > older.round and (newer.reach, newer.relation) == (older.reach, older.relation)


def _overruled(older: Act, newer: Act) -> list[str]:
    """The columns of the older act on which the newer one has decided."""
    says, columns = holding(newer), []
    if "status" in says:
        columns.append("status")
    if "license" in says and not (older.in_table and newer.in_table):
        columns.append("license")
    if newer.via == "table" and newer.round == older.cleared_in:  # The row has been corrected.
        if says.get("restriction", "") == older.said.get("restriction"):
            columns += ["restriction", "restriction_note"]
        if "died" in says and says.get("person") == older.said.get("person"):
            columns += ["person", "died"]
    return columns

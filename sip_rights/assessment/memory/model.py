"""What one assessment hands to the next. The register stores exactly this, so fields are only ever added."""

from datetime import datetime
from enum import StrEnum
from typing import Literal

from msgspec import Struct, field

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.model import Relation, WorkKind
from sip_rights.record.model import RightsRecord, Status
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import RowValues

Via = Literal["table", "decide", "desk"]


class _Stored(Struct, frozen=True, omit_defaults=True):
    pass


class WorkIdentity(_Stored, frozen=True):
    """What tells one work from another that is delivered under the same name."""

    title: str = ""
    external_id: str = ""
    numbers: tuple[str, ...] = ()

    def is_other_than(self, other: "WorkIdentity") -> bool:
        """What one of the two does not state is no difference."""
        if self.title and other.title and self.title != other.title:
            return True
        if self.external_id and other.external_id and self.external_id != other.external_id:
            return True
        return bool(self.numbers and other.numbers and set(self.numbers).isdisjoint(other.numbers))


class DecisionBasis(_Stored, frozen=True):
    """The facts on which a decision is made: the work, and a fingerprint of each fact that speaks against a release."""

    work: WorkIdentity = WorkIdentity()
    protective: tuple[str, ...] = ()


class DecisionState(StrEnum):
    WHOLE = "whole"
    CLEARED = "cleared"
    """Its row has been changed or deleted, or it was made for another package. What protects in it still holds."""
    DORMANT = "dormant"
    """Its row is still there, but does not name this delivery. If it ever does, it is as old as it was."""
    UNDONE = "undone"


class StaffDecision(_Stored, frozen=True, kw_only=True):
    """One thing that staff have entered: a row of a table, a call of `decide`, a form at the desk."""

    values: RowValues = field(name="said")
    place: Place
    via: Via
    round: int
    """Acts that became known together share a round. A higher one is newer."""
    made_at: datetime | None = None
    reach: Reach = Reach.PACKAGE
    relation: Relation = Relation.ITEM
    state: DecisionState = field(default=DecisionState.WHOLE, name="standing")
    in_table: bool = False
    """Its row was there when its table was last read."""
    key: str = ""
    files: tuple[str, ...] = ()
    """What its row names, and the path of its table. An adopted row has neither."""
    cleared_in: int = 0
    """The round of the rows that were new when its own had gone. One of them may be its correction."""
    basis: DecisionBasis | None = None
    """None until it has been assessed once."""


class StoredEvidence(_Stored, frozen=True, kw_only=True):
    """One piece of evidence as a report gave it."""

    place: Place
    value: str
    relation: Relation = Relation.ITEM
    claim: str = "none"
    free_from: int | None = None
    rights: RightsRecord = field(default=RightsRecord(Status.UNDEFINED), name="terms")


class RecordExcerpt(_Stored, frozen=True):
    """The rights fields of a catalogue record, put together again from a report that quotes them."""

    number: str
    entry: CatalogueRecord
    relation: Relation = Relation.ITEM


class StoredOrigin(_Stored, frozen=True):
    """What kept a work from being free in a source that was not kept. It is in no evidence, since it claims nothing."""

    published: int | None = None
    undated: tuple[str, ...] = ()
    deaths: tuple[tuple[str, int], ...] = ()
    kinds: tuple[WorkKind, ...] = ()
    of_the_package: bool = False
    """Reading the catalogue again does not close them."""


class CatalogueAnswer(_Stored, frozen=True):
    """What the catalogue data has given for one number."""

    entries: tuple[CatalogueRecord, ...] = ()
    replaced: tuple[str, ...] = ()
    """Fingerprints of the copies that a newer one has replaced."""


class Memory(_Stored, frozen=True, kw_only=True):
    decisions: tuple[StaffDecision, ...] = field(default=(), name="acts")
    records: dict[str, CatalogueAnswer] = {}
    """By the series and the number that were asked for."""
    restrictions: tuple[StoredEvidence, ...] = ()
    """Each one that a source has ever stated. Those of staff are in their acts."""
    evidence: tuple[StoredEvidence, ...] = field(default=(), name="noted")
    excerpts: tuple[RecordExcerpt, ...] = ()
    """These two stand in for sources that were not kept."""
    dispute: tuple[str, ...] = ()
    """What was wrong with catalogue records that were not kept, by its codes."""
    origin: StoredOrigin | None = field(default=None, name="gaps")
    seen: DecisionBasis | None = None
    """The facts of the last assessment, which are those that staff have been shown."""
    offers: dict[str, DecisionBasis] = {}
    """For each reason that review.csv has shown, the facts behind it. It is made from the history, and not stored."""

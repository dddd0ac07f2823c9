"""What one assessment of a package hands on to the next.

The register stores exactly these structs, so a field may be added, but never removed or stored under another name.
"""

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
"""The way by which a decision was entered: a rights table, the command `decide`, or the desk."""


class _Stored(Struct, frozen=True, omit_defaults=True):
    """A struct that the register stores. A field that has its default is left out."""


class WorkIdentity(_Stored, frozen=True):
    """What tells one work from another that is delivered under the same name."""

    title: str = ""
    external_id: str = ""
    numbers: tuple[str, ...] = ()

    def is_other_than(self, other: "WorkIdentity") -> bool:
        """Tell whether two works differ in their title, their externalId or all of their catalogue numbers.

        What one of the two does not state is no difference.
        """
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
    """How much of a decision still counts."""

    WHOLE = "whole"
    """All of the decision counts."""
    CLEARED = "cleared"
    """The decision's row was changed or deleted, or it was made for another package. What protects still holds."""
    DORMANT = "dormant"
    """The row is still in its table, but does not name this delivery. If it ever does, it keeps its old round."""
    UNDONE = "undone"
    """Staff have taken the decision back, and nothing of it counts."""


class StaffDecision(_Stored, frozen=True, kw_only=True):
    """One thing that staff have entered: a row of a table, a call of `decide`, or a form at the desk."""

    values: RowValues = field(name="said")
    """What staff have entered, by the columns of the rights table."""
    place: Place
    via: Via
    round: int
    """The decision's place in time. Decisions that became known together share a round, and a higher one is newer."""
    made_at: datetime | None = None
    reach: Reach = Reach.PACKAGE
    relation: Relation = Relation.ITEM
    state: DecisionState = field(default=DecisionState.WHOLE, name="standing")
    in_table: bool = False
    """Whether the decision's row was there when its table was last read."""
    key: str = ""
    """The package or workflow that the row names. It is empty for a row adopted from a folder of version 1.0.0."""
    files: tuple[str, ...] = ()
    """The path of the row's table, or of each table of that name. An adopted row has none."""
    cleared_in: int = 0
    """The round in which the decision's row was found to be gone. A new row of that round may be its correction."""
    basis: DecisionBasis | None = None
    """The facts on which the decision was made, or None until the package has been assessed with the decision."""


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
    """What is known of a work's year, creators and kind from a source that was not stored.

    These facts kept the work from being free. They make no claim, so no stored evidence has them.
    """

    published: int | None = None
    undated: tuple[str, ...] = ()
    deaths: tuple[tuple[str, int], ...] = ()
    kinds: tuple[WorkKind, ...] = ()
    of_the_package: bool = False
    """Whether the facts may come from the package's own metadata, so that a catalogue record does not replace them."""


class CatalogueAnswer(_Stored, frozen=True):
    """The records that the catalogue data has given for one number."""

    entries: tuple[CatalogueRecord, ...] = ()
    replaced: tuple[str, ...] = ()
    """Fingerprints of the copies that a newer one has replaced."""


class Memory(_Stored, frozen=True, kw_only=True):
    """All that is remembered of a package from one assessment to the next."""

    decisions: tuple[StaffDecision, ...] = field(default=(), name="acts")
    records: dict[str, CatalogueAnswer] = {}
    """The catalogue records, by the series and number that were asked for, such as `(DE-627)123456789`."""
    restrictions: tuple[StoredEvidence, ...] = ()
    """Every restriction that a source has ever stated. Those that staff have entered are in `decisions`."""
    evidence: tuple[StoredEvidence, ...] = field(default=(), name="noted")
    """The evidence of sources that were not stored, which counts in their place."""
    excerpts: tuple[RecordExcerpt, ...] = ()
    """What reports quote of catalogue records that were not stored, which counts in their place."""
    dispute: tuple[str, ...] = ()
    """The codes of the findings that put catalogue records in doubt, where those records were not stored."""
    origin: StoredOrigin | None = field(default=None, name="gaps")
    seen: DecisionBasis | None = None
    """The facts of the last assessment, which are those that staff have been shown."""
    offers: dict[str, DecisionBasis] = {}
    """The facts behind each reason that review.csv has shown. They are taken from the history, and not stored."""

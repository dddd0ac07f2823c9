"""What is remembered of a package from one assessment of its rights to the next.

The output folder's history stores exactly these structs, so a field may be added, but never removed or stored under
another name.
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
"""How staff entered a decision: in a rights table, with the command `decide`, or at the desk (the web interface)."""


class _Stored(Struct, frozen=True, omit_defaults=True):
    """A struct that is saved in the output folder's history. A field that has its default is left out."""


class WorkIdentity(_Stored, frozen=True):
    """What tells one work from another that is delivered under the same package name."""

    title: str = ""
    external_id: str = ""
    numbers: tuple[str, ...] = ()

    def is_other_than(self, other: "WorkIdentity") -> bool:
        """Tell whether this work and `other` are known to be different works.

        They are if their titles differ, their externalIds differ, or they have no catalogue number in common. Each test
        applies only if both works have such a value.
        """
        if self.title and other.title and self.title != other.title:
            return True
        if self.external_id and other.external_id and self.external_id != other.external_id:
            return True
        return bool(self.numbers and other.numbers and set(self.numbers).isdisjoint(other.numbers))


class DecisionBasis(_Stored, frozen=True):
    """What was known when staff made a decision: which work it was, and a hash of each fact against its release."""

    work: WorkIdentity = WorkIdentity()
    protective: tuple[str, ...] = ()


class DecisionState(StrEnum):
    """How much of a staff decision still counts."""

    WHOLE = "whole"
    """All of the decision counts."""
    CLEARED = "cleared"
    """The decision's table row was changed or deleted, or the decision was made for another package.

    What protects or restricts the work still counts, but nothing that would release it.
    """
    DORMANT = "dormant"
    """The decision's row is still in its table, but does not match this delivered package, so nothing of it counts.

    If the row ever matches, the decision counts with its old `round`, and not as a new one.
    """
    UNDONE = "undone"
    """Staff have taken the decision back, and nothing of it counts."""


class StaffDecision(_Stored, frozen=True, kw_only=True):
    """One thing that staff have entered: a rights table row, a call of `decide`, or a form in the web interface."""

    values: RowValues = field(name="said")
    """What staff have entered, by the columns of the rights table."""
    place: Place
    via: Via
    round: int
    """The decision's sequence number. Decisions that became known together share one, and a higher one is newer."""
    made_at: datetime | None = None
    reach: Reach = Reach.PACKAGE
    relation: Relation = Relation.ITEM
    state: DecisionState = field(default=DecisionState.WHOLE, name="standing")
    in_table: bool = False
    """Whether the decision's row was there when its table was last read."""
    key: str = ""
    """The package or workflow that the row names. Empty for a row taken over from an output folder of version 1.0.0."""
    files: tuple[str, ...] = ()
    """The path of the row's table, or of each table of that name. A row taken over from version 1.0.0 has none."""
    cleared_in: int = 0
    """The `round` in which the decision's row was found to be gone. A new row of that round may be its correction."""
    basis: DecisionBasis | None = None
    """The facts on which the decision was made, or None until the package has been assessed with the decision."""


class StoredEvidence(_Stored, frozen=True, kw_only=True):
    """One piece of evidence on a work's rights as an earlier report gave it, saved for later assessments."""

    place: Place
    value: str
    relation: Relation = Relation.ITEM
    claim: str = "none"
    free_from: int | None = None
    rights: RightsRecord = field(default=RightsRecord(Status.UNDEFINED), name="terms")


class ShownEvidence(Struct, frozen=True):
    """A quotation in a report that another version of sip-rights has made. It is read from there, and never saved."""

    place: Place
    value: str
    of_this_delivery: bool
    """Whether the report is about the very delivery that is being assessed."""


class RecordExcerpt(_Stored, frozen=True):
    """The rights fields of a catalogue record, put together again from a report that quotes them."""

    number: str
    entry: CatalogueRecord
    relation: Relation = Relation.ITEM


class StoredOrigin(_Stored, frozen=True):
    """What is remembered of a work's year, creators and kind from metadata of which no copy was saved.

    These facts kept the work from counting as public domain. They assert no copyright status themselves, so no
    StoredEvidence has them.
    """

    published: int | None = None
    undated: tuple[str, ...] = ()
    deaths: tuple[tuple[str, int], ...] = ()
    kinds: tuple[WorkKind, ...] = ()
    of_the_package: bool = False
    """Whether the facts may come from the package's own metadata, so that a catalogue record does not replace them."""


class CatalogueAnswer(_Stored, frozen=True):
    """The catalogue records that have been found for one catalogue number, in this run or in earlier ones."""

    entries: tuple[CatalogueRecord, ...] = ()
    replaced: tuple[str, ...] = ()
    """Hashes of the versions of these records that a newer version has replaced."""


class Memory(_Stored, frozen=True, kw_only=True):
    """All that is remembered of a package from one assessment to the next."""

    decisions: tuple[StaffDecision, ...] = field(default=(), name="acts")
    records: dict[str, CatalogueAnswer] = {}
    """The catalogue records, by the numbering system and number that were looked up, such as `(DE-627)123456789`."""
    restrictions: tuple[StoredEvidence, ...] = ()
    """Every restriction that metadata has ever stated. Those that staff have entered are in `decisions`."""
    evidence: tuple[StoredEvidence, ...] = field(default=(), name="noted")
    """The evidence from metadata of which no copy was saved. It counts in place of that metadata."""
    excerpts: tuple[RecordExcerpt, ...] = ()
    """What reports quote of catalogue records of which no copy was saved. It counts in place of those records."""
    dispute: tuple[str, ...] = ()
    """The codes of the findings that cast doubt on catalogue records of which no copy was saved."""
    origin: StoredOrigin | None = field(default=None, name="gaps")
    seen: DecisionBasis | None = None
    """The facts of the last assessment, which are those that staff have been shown."""
    offers: dict[str, DecisionBasis] = {}
    """The facts behind each `reason` that review.csv, the list for staff to decide, has shown for the package.

    They are taken from the package's history, and not saved with this struct.
    """
    shown: tuple[ShownEvidence, ...] = ()
    """The evidence as other versions have quoted it. Like `offers`, it is taken from the history and not saved."""

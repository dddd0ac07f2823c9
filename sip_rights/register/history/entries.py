"""An entry of a package's history, as it is stored. Fields are only ever added; docs/register.md describes them."""

import hashlib
from datetime import datetime
from enum import StrEnum
from typing import Any, Literal

import msgspec
from msgspec import Struct

from sip_rights.assessment.memory.model import Memory
from sip_rights.base.findings import Outcome
from sip_rights.base.settings import Settings
from sip_rights.record.model import Schema
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.report.model import Occasion, Report, Step
from sip_rights.sources.table.rows import RowValues


class DeliveryOptions(Struct, frozen=True, omit_defaults=True):
    """Holds the command-line flags with which a package was processed. It is assessed again with the same flags."""

    rebuild: bool = False
    repair: bool = False
    add_rights_holder: bool = False
    overwrite: bool = False

    @classmethod
    def of(cls, settings: Settings) -> "DeliveryOptions":
        return cls(settings.rebuild, settings.repair, settings.add_rights_holder, settings.overwrite)

    def __or__(self, other: "DeliveryOptions") -> "DeliveryOptions":
        """Combine two sets of command-line flags. A flag is on in the result if it is on in either set."""
        pairs = zip(msgspec.structs.astuple(self), msgspec.structs.astuple(other), strict=True)
        return DeliveryOptions(*(ours or theirs for ours, theirs in pairs))


class DeliveryRef(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Identifies a delivery in the history, and says where it came from and with which flags."""

    digest: str
    """The delivery's key in the history, which also names the file with its metadata."""
    fingerprint: Fingerprint | None = None
    """None if version 1.0.0 processed the delivery and its files were lost since. Only its first report is known then.
    """
    origin: str = ""
    """The path from which the delivery was read, escaped."""
    options: DeliveryOptions = DeliveryOptions()


class ArchivedRecord(Struct, frozen=True):
    """Holds the rights record that the archive should have for a package, as XML."""

    schema: Schema
    xml: str


class Hold(StrEnum):
    """A reason for review that comes from a package's history, and not from its metadata, a catalogue or a table.

    Only a staff decision on the copyright status, or another delivery, ends it. A history entry has no field for this:
    a hold is stored as the finding of this code in the entry's report.
    """

    NO_REASON_TO_FREE = "no-reason-to-free"
    LATER_DELIVERY_DISPUTED = "later-delivery-disputed"


class HistoryEntry(Struct, frozen=True, kw_only=True):
    """Records one step in a package's history: the occasion, the report, and what the next assessment starts from."""

    version: Literal[1] = 1
    number: int
    made_at: datetime
    occasion: Occasion
    by: str = ""
    decided: RowValues = {}
    """What staff have decided or taken back with this entry."""
    delivery: DeliveryRef | None
    """None if the delivery could not be read."""
    published: bool
    """True if the entry is about the package that was published under this name, and not about an unpublished one."""
    waits: bool = False
    """True if the delivery is sound, and is to be published as soon as its rights are clear."""
    written: Fingerprint | None = None
    """The fingerprint of the package that was written from this delivery, if any."""
    archived: ArchivedRecord | None = None
    rules: dict[str, Any] = {}
    """The policy, the schema and the formats, as far as they are not the defaults."""
    memory: Memory = Memory()
    records: str = ""
    """The name of the file with the catalogue records, which are left out of `memory`. Empty if there are none."""
    report: Report

    @property
    def digest(self) -> str:
        """The hash that identifies this history entry's delivered package. Empty if that could not be read."""
        return self.delivery.digest if self.delivery else ""

    @property
    def is_assessment(self) -> bool:
        """Whether this history entry holds an assessment of the package's rights.

        False if the delivery was unreadable, is to be tried again later, or was rejected without having been put into
        packages/.
        """
        if self.report.outcome is Outcome.DEFERRED or self.delivery is None:
            return False
        return self.published or self.report.outcome is not Outcome.REJECTED

    @property
    def is_at_fault(self) -> bool:
        """Whether this history entry's delivery has failed for a reason other than unclear rights, such as a rejection.

        Such a delivery was not put into packages/, and is not waiting for its rights to be cleared either.
        """
        return not (self.published or self.waits)

    @property
    def hold(self) -> Hold | None:
        """The reason why the package's history keeps the package in review, or None if there is no such reason.

        For example, a new assessment would have made the work public domain, but nothing explains the change. The
        reason is read from the findings in this entry's report.
        """
        return next((Hold(each.code) for each in self.report.findings if each.code in list(Hold)), None)

    @property
    def step(self) -> Step:
        """The summary of this history entry that a report shows in its `history`."""
        report = self.report
        return Step(
            entry=self.number,
            made_at=self.made_at,
            occasion=self.occasion,
            outcome=report.outcome,
            status=report.status,
            release=report.release,
            by=self.by,
            decided=self.decided,
            reasons=tuple(each.code for each in report.reasons),
        )


class _Sealed(Struct):
    """The outer form of a history entry's file: the entry's bytes, and their checksum."""

    sha256: str
    entry: msgspec.Raw


def encode(entry: HistoryEntry) -> bytes:
    """Return the bytes of a history entry's file: the entry as JSON, wrapped together with its SHA-256."""
    body = msgspec.json.format(msgspec.json.encode(entry), indent=1)
    return b'{"sha256": "%s", "entry":\n%s\n}\n' % (hashlib.sha256(body).hexdigest().encode(), body)


def decode(data: bytes) -> HistoryEntry:
    """Read a history entry from the bytes of its file. Raises ValueError for a wrong checksum or an unknown version."""
    sealed = msgspec.json.decode(data, type=_Sealed)
    if hashlib.sha256(sealed.entry).hexdigest() != sealed.sha256:
        raise ValueError("SHA-256")
    return msgspec.json.decode(sealed.entry, type=HistoryEntry)


def rules_of(settings: Settings) -> dict[str, Any]:
    """Return the settings that affect an assessment, as plain values to store, by section.

    They are the values in `policy` and `formats` that are not the defaults, and the rights record's `schema` if one is
    set.
    """
    defaults, rules = Settings(), dict[str, Any]()
    for section in filter(settings.states, ("policy", "formats")):
        ours, theirs = (msgspec.json.decode(msgspec.json.encode(getattr(it, section))) for it in (settings, defaults))
        if differing := {key: value for key, value in ours.items() if value != theirs[key]}:
            rules[section] = differing
    return rules | ({"schema": settings.schema} if settings.schema else {})

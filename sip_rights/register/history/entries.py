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
    """The flags with which a delivery was processed. It is decided again with the same."""

    rebuild: bool = False
    repair: bool = False
    add_rights_holder: bool = False
    overwrite: bool = False

    @classmethod
    def of(cls, settings: Settings) -> "DeliveryOptions":
        return cls(settings.rebuild, settings.repair, settings.add_rights_holder, settings.overwrite)

    def __or__(self, other: "DeliveryOptions") -> "DeliveryOptions":
        pairs = zip(msgspec.structs.astuple(self), msgspec.structs.astuple(other), strict=True)
        return DeliveryOptions(*(ours or theirs for ours, theirs in pairs))


class DeliveryRef(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A delivery."""

    digest: str
    """Names it in the history, and names the file with its metadata."""
    fingerprint: Fingerprint | None = None
    """None if it had gone before its folder was adopted. All that is known of it then is its first report."""
    origin: str = ""
    """The path from which it was read."""
    options: DeliveryOptions = DeliveryOptions()


class ArchivedRecord(Struct, frozen=True):
    """The record that the archive should hold."""

    schema: Schema
    xml: str


class Hold(StrEnum):
    """A review that rests on nothing that a source says, so only a staff status or another delivery ends it.

    An entry has no field for this. A hold is stored as the finding of this code in the entry's report.
    """

    NO_REASON_TO_FREE = "no-reason-to-free"
    LATER_DELIVERY_DISPUTED = "later-delivery-disputed"


class HistoryEntry(Struct, frozen=True, kw_only=True):
    version: Literal[1] = 1
    number: int
    made_at: datetime
    occasion: Occasion
    by: str = ""
    decided: RowValues = {}
    """What staff have decided or taken back with this entry."""
    delivery: DeliveryRef | None
    """None if it could not be read."""
    published: bool
    """It speaks of the package that has been published under this name, and not of an attempt."""
    waits: bool = False
    """The delivery is sound, and is published as soon as its rights are settled."""
    written: Fingerprint | None = None
    archived: ArchivedRecord | None = None
    rules: dict[str, Any] = {}
    """The policy, the schema and the formats, as far as they are not the defaults."""
    memory: Memory = Memory()
    records: str = ""
    """The file with the catalogue records, which are left out of `memory`."""
    report: Report

    @property
    def digest(self) -> str:
        return self.delivery.digest if self.delivery else ""

    @property
    def is_assessment(self) -> bool:
        """It says something about the rights, and not just that the delivery or the machine was at fault."""
        if self.report.outcome is Outcome.DEFERRED or self.delivery is None:
            return False
        return self.published or self.report.outcome is not Outcome.REJECTED

    @property
    def hold(self) -> Hold | None:
        return next((Hold(each.code) for each in self.report.findings if each.code in list(Hold)), None)

    @property
    def step(self) -> Step:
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
    sha256: str
    entry: msgspec.Raw


def encode(entry: HistoryEntry) -> bytes:
    body = msgspec.json.format(msgspec.json.encode(entry), indent=1)
    return b'{"sha256": "%s", "entry":\n%s\n}\n' % (hashlib.sha256(body).hexdigest().encode(), body)


def decode(data: bytes) -> HistoryEntry:
    """Raises ValueError if it is not as it was written, or is of a version that is not known here."""
    sealed = msgspec.json.decode(data, type=_Sealed)
    if hashlib.sha256(sealed.entry).hexdigest() != sealed.sha256:
        raise ValueError("SHA-256")
    return msgspec.json.decode(sealed.entry, type=HistoryEntry)


def rules_of(settings: Settings) -> dict[str, Any]:
    usual, rules = Settings(), dict[str, Any]()
    for section in filter(settings.states, ("policy", "formats")):
        ours, theirs = (msgspec.json.decode(msgspec.json.encode(getattr(it, section))) for it in (settings, usual))
        if differing := {key: value for key, value in ours.items() if value != theirs[key]}:
            rules[section] = differing
    return rules | ({"schema": settings.schema} if settings.schema else {})

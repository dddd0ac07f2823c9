"""The report, as it is stored. Fields are only ever added; the descriptions become its JSON Schema."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

import msgspec
from msgspec import UNSET, Meta, Struct, UnsetType
from msgspec.structs import replace

from sip_rights.assessment.assess import Action
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.record import serialise
from sip_rights.record.model import Release, RightsRecord, Schema, Status

Level = Literal["error", "warning", "info"]
Params = Annotated[
    dict[str, Any],
    Meta(description="The values that a sentence names: texts, numbers, lists, and phrases as `code` with `params`."),
]
ReasonCode = Literal["term", "records", "staff", "delivery", "policy", "rules"]
Occasion = Literal["delivered", "refreshed", "decided", "undone", "adopted"]


class Rights(Struct, frozen=True):
    """The record, and what follows from it."""

    schema: Schema
    status: Status
    release: Annotated[Release, Meta(description="Always ask unless the package is ready.")]
    public_domain_from: Annotated[date | None, Meta(description="The day a protected work becomes free, if known.")]
    xml: str
    licenses: tuple[str, ...] = ()
    restrictions: tuple[str, ...] = ()


class ReportedEvidence(Struct, frozen=True):
    """One fact, and the rule that read it."""

    source: str
    location: str
    value: str
    rule: str
    claim: str = "none"
    about: Annotated[str, Meta(description="item, original, part, host, or uncertain")] = "item"
    record: Annotated[str, Meta(description="The number of the catalogue record.")] = ""
    line: int | None = None
    overruled: bool = False
    rule_code: Annotated[str | UnsetType, Meta(description="The rule's key, the same in every language.")] = UNSET
    rule_params: Params | UnsetType = UNSET
    free_from: Annotated[int | UnsetType, Meta(description="The first year after the term that it fixes.")] = UNSET


class Details(Struct, frozen=True, omit_defaults=True):
    """What changes too often for the archive, and belongs on its rights-management server."""

    holders: tuple[str, ...] = ()
    territories: tuple[str, ...] = ()
    periods: tuple[str, ...] = ()
    access_status: tuple[str, ...] = ()
    clearance_dates: tuple[str, ...] = ()
    licensing_history: tuple[str, ...] = ()
    exploitation_rights: tuple[str, ...] = ()
    links: tuple[str, ...] = ()


class ReportedFixity(Struct, frozen=True):
    """The payload files that were read and compared with a checksum."""

    files: int = 0
    bytes: int = 0
    algorithms: tuple[str, ...] = ()


class ReportedFinding(Struct, frozen=True):
    """Something that a person should know, with what to do about it."""

    code: str
    level: Level
    location: str
    message: str
    advice: str
    params: Params | UnsetType = UNSET


class ReportedStaffDecision(Struct, frozen=True):
    """A status that staff have set."""

    status: Status
    decided_by: str
    note: str
    location: str


class ReportedChange(Struct, frozen=True):
    """One passage in which the output differs from the input."""

    file: str
    line: int | None
    before: str
    after: str


class ReportedEvent(Struct, frozen=True):
    """A year that matters for the term."""

    year: int
    kind: Literal["published", "died", "free"]
    name: str = ""


class SourceUsed(Struct, frozen=True):
    kind: Literal["catalogue", "table", "sru"]
    path: str
    edition: Annotated[str, Meta(description="Differs once the source has been changed; empty for a server.")]


class Provenance(Struct, frozen=True, kw_only=True):
    """What the report rests on."""

    tool_version: str
    made_at: Annotated[datetime | None, Meta(description="When it entered the history; null if it did not.")] = None
    entry: Annotated[int | None, Meta(description="Its number in the package's history.")] = None
    occasion: Occasion = "delivered"
    delivery: Annotated[str, Meta(description="SHA-256 of the delivery's metadata and its list of files.")] = ""
    sources: tuple[SourceUsed, ...] = ()
    policy: dict[str, Any] = {}


class Reason(Struct, frozen=True):
    """Why the package is freer than it was."""

    code: ReasonCode
    message: str


class Step(Struct, frozen=True, kw_only=True):
    """One entry of the history, in short."""

    entry: int
    made_at: datetime
    occasion: Occasion
    outcome: Outcome
    status: Status | None
    release: Release
    by: Annotated[str, Meta(description="Who decided, or took a decision back.")] = ""
    decided: Annotated[dict[str, str], Meta(description="What, by the columns of the rights table.")] = {}
    reasons: tuple[str, ...] = ()


class ReportedMissing(Struct, frozen=True, omit_defaults=True):
    """What would settle a package that is `undefined`."""

    kind: str
    name: str = ""
    numbers: tuple[str, ...] = ()


class CatalogueNumber(Struct, frozen=True):
    value: str
    series: Annotated[str, Meta(description="The catalogue's ISIL, or empty if it is not known.")]
    about: str = "item"


class Report(Struct, frozen=True, kw_only=True):
    """What became of one package, and why."""

    report_version: Literal[1]
    package: str
    outcome: Outcome
    action: Action | None
    as_of: date
    rights: Rights | None
    evidence: tuple[ReportedEvidence, ...]
    details: Details
    fixity: ReportedFixity
    findings: tuple[ReportedFinding, ...]
    title: str = ""
    external_id: str = ""
    workflow: str = ""
    decision: ReportedStaffDecision | None = None
    changes: tuple[ReportedChange, ...] = ()
    timeline: tuple[ReportedEvent, ...] = ()
    lang: Lang = "en"
    translation: Annotated[dict[str, str], Meta(description="Each sentence of the report in the other language.")] = {}
    provenance: Provenance | None = None
    page: Annotated[str, Meta(description="The report's page, from the output folder; empty if none is written.")] = ""
    update: Annotated[str, Meta(description="The update that this result has caused, from the output folder.")] = ""
    reasons: tuple[Reason, ...] = ()
    history: tuple[Step, ...] = ()
    missing: tuple[ReportedMissing, ...] = ()
    numbers: tuple[CatalogueNumber, ...] = ()

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.outcome]

    @property
    def release(self) -> Release:
        """Only a ready package may be handed out."""
        return self.rights.release if self.rights and self.outcome is Outcome.READY else Release.ASK

    @property
    def status(self) -> Status | None:
        """Only a ready package has one."""
        return self.rights.status if self.rights and self.outcome is Outcome.READY else None

    @property
    def record(self) -> RightsRecord | None:
        """The record in `rights`, as an object."""
        if self.rights is None:
            return None
        return serialise.read(XmlFile.of(self.package, self.rights.xml.encode()).parse(depth=50))

    def to_json(self) -> str:
        """On one line."""
        return msgspec.json.encode(self).decode()

    @classmethod
    def from_json(cls, data: str | bytes) -> "Report":
        """Raises ValueError if this is no report of a version that is known here."""
        return msgspec.json.decode(data, type=cls)

    def in_language(self, lang: Lang) -> "Report":
        if lang == self.lang:
            return self

        def other(sentence: str) -> str:
            return self.translation.get(sentence, sentence)

        return replace(
            self,
            lang=lang,
            translation={theirs: ours for ours, theirs in self.translation.items()},
            evidence=tuple(replace(each, rule=other(each.rule)) for each in self.evidence),
            findings=tuple(replace(it, message=other(it.message), advice=other(it.advice)) for it in self.findings),
            reasons=tuple(replace(each, message=other(each.message)) for each in self.reasons),
        )


# In the order in which they count for a batch.
EXIT_CODES = {Outcome.DEFERRED: 75, Outcome.REJECTED: 1, Outcome.REVIEW: 3, Outcome.READY: 0}

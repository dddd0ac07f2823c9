"""The report as it is stored. Fields are only ever added. Class docstrings and descriptions go into its JSON Schema."""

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
    Meta(description="The values in the sentence: texts, numbers, lists, and phrases as `code` with `params`."),
]
ReasonCode = Literal["term", "records", "staff", "delivery", "policy", "rules"]
Occasion = Literal["delivered", "refreshed", "decided", "undone", "adopted"]


class Rights(Struct, frozen=True):
    """The package's rights record as XML, with the status, release, licences and restrictions that follow from it."""

    schema: Schema
    status: Status
    release: Annotated[Release, Meta(description="Always `ask` unless the package is ready.")]
    public_domain_from: Annotated[date | None, Meta(description="The day a protected work becomes free, if known.")]
    xml: str
    licenses: tuple[str, ...] = ()
    restrictions: tuple[str, ...] = ()


class ReportedEvidence(Struct, frozen=True):
    """One piece of evidence: a fact, where it was found, the rule that was applied to it, and what it counts as."""

    source: str
    location: str
    value: str
    rule: str
    claim: str = "none"
    about: Annotated[str, Meta(description="What the fact concerns: item, original, part, host or uncertain.")] = "item"
    record: Annotated[str, Meta(description="The number of the catalogue record that states the fact.")] = ""
    line: int | None = None
    overruled: bool = False
    rule_code: Annotated[str | UnsetType, Meta(description="The rule's key, the same in every language.")] = UNSET
    rule_params: Params | UnsetType = UNSET
    free_from: Annotated[int | UnsetType, Meta(description="The first year after the term that this fact gives.")] = (
        UNSET
    )


class Details(Struct, frozen=True, omit_defaults=True):
    """Rights information that changes too often to be archived, and belongs on the rights-management server."""

    holders: tuple[str, ...] = ()
    territories: tuple[str, ...] = ()
    periods: tuple[str, ...] = ()
    access_status: tuple[str, ...] = ()
    clearance_dates: tuple[str, ...] = ()
    licensing_history: tuple[str, ...] = ()
    exploitation_rights: tuple[str, ...] = ()
    links: tuple[str, ...] = ()


class ReportedFixity(Struct, frozen=True):
    """The number and size of the payload files that were compared with a checksum, and the algorithms used."""

    files: int = 0
    bytes: int = 0
    algorithms: tuple[str, ...] = ()


class ReportedFinding(Struct, frozen=True):
    """An error, a warning or a note about the package, with advice on what to do about it."""

    code: str
    level: Level
    location: str
    message: str
    advice: str
    params: Params | UnsetType = UNSET


class ReportedStaffDecision(Struct, frozen=True):
    """A status that the archive's staff have set for the package, with who set it and where."""

    status: Status
    decided_by: str
    note: str
    location: str


class ReportedChange(Struct, frozen=True):
    """One passage in which a file of the published package differs from the delivered one."""

    file: str
    line: int | None
    before: str
    after: str


class ReportedEvent(Struct, frozen=True):
    """A year that matters for the term of copyright: of publication, of a creator's death, or the first free one."""

    year: int
    kind: Literal["published", "died", "free"]
    name: str = ""


class SourceUsed(Struct, frozen=True):
    """A catalogue export, a rights table or an SRU server that was in use when the package was assessed."""

    kind: Literal["catalogue", "table", "sru"]
    path: str
    edition: Annotated[str, Meta(description="A stamp that changes when the file does; empty for a server.")]


class Provenance(Struct, frozen=True, kw_only=True):
    """How the report came about: when, on which occasion, and with which version, delivery, sources and policy."""

    tool_version: str
    made_at: Annotated[datetime | None, Meta(description="When the report entered the history, if it did.")] = None
    entry: Annotated[int | None, Meta(description="The number of the report's entry in the history.")] = None
    occasion: Occasion = "delivered"
    delivery: Annotated[str, Meta(description="SHA-256 of the delivery's metadata and its list of files.")] = ""
    sources: tuple[SourceUsed, ...] = ()
    policy: dict[str, Any] = {}


class Reason(Struct, frozen=True):
    """One reason why the package may be released more freely than before."""

    code: ReasonCode
    message: str


class Step(Struct, frozen=True, kw_only=True):
    """A summary of one entry in the package's history."""

    entry: int
    made_at: datetime
    occasion: Occasion
    outcome: Outcome
    status: Status | None
    release: Release
    by: Annotated[str, Meta(description="Who decided, or took a decision back.")] = ""
    decided: Annotated[dict[str, str], Meta(description="What was decided, by column of the rights table.")] = {}
    reasons: tuple[str, ...] = ()


class ReportedMissing(Struct, frozen=True, omit_defaults=True):
    """A piece of information that is missing to determine the status of an `undefined` package."""

    kind: str
    name: str = ""
    numbers: tuple[str, ...] = ()


class CatalogueNumber(Struct, frozen=True):
    """A catalogue number of the item, or of a related work such as its print original or its host."""

    value: str
    series: Annotated[str, Meta(description="The catalogue's ISIL, or empty if it is not known.")]
    about: str = "item"


class Report(Struct, frozen=True, kw_only=True):
    """The result of processing one package: its outcome and rights, with the evidence and findings behind them."""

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
    page: Annotated[str, Meta(description="The report's page, relative to the output folder; empty if none.")] = ""
    update: Annotated[str, Meta(description="The update that this result caused, relative to the output folder.")] = ""
    reasons: tuple[Reason, ...] = ()
    history: tuple[Step, ...] = ()
    missing: tuple[ReportedMissing, ...] = ()
    numbers: tuple[CatalogueNumber, ...] = ()

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.outcome]

    @property
    def release(self) -> Release:
        """Whether the work may be handed out: `free`, `limited` or `ask`. It is `ask` unless the package is ready."""
        return self.rights.release if self.rights and self.outcome is Outcome.READY else Release.ASK

    @property
    def status(self) -> Status | None:
        """The work's copyright status, or None if the package's outcome is not `ready`."""
        return self.rights.status if self.rights and self.outcome is Outcome.READY else None

    @property
    def record(self) -> RightsRecord | None:
        """The rights record, parsed from the XML in `rights`, or None if the report has none."""
        if self.rights is None:
            return None
        return serialise.read(XmlFile.of(self.package, self.rights.xml.encode()).parse(depth=50))

    def to_json(self) -> str:
        """Return the report as JSON on one line."""
        return msgspec.json.encode(self).decode()

    @classmethod
    def from_json(cls, data: str | bytes) -> "Report":
        """Read a report from JSON. Raises ValueError if the data is no report, or one of an unknown version."""
        return msgspec.json.decode(data, type=cls)

    def in_language(self, lang: Lang) -> "Report":
        """Return the report with its sentences in `lang`, taken from the translation that the report carries."""
        if lang == self.lang:
            return self

        def translated(sentence: str) -> str:
            return self.translation.get(sentence, sentence)

        return replace(
            self,
            lang=lang,
            translation={translation: original for original, translation in self.translation.items()},
            evidence=tuple(replace(each, rule=translated(each.rule)) for each in self.evidence),
            findings=tuple(
                replace(it, message=translated(it.message), advice=translated(it.advice)) for it in self.findings
            ),
            reasons=tuple(replace(each, message=translated(each.message)) for each in self.reasons),
        )


# A batch exits with the code of the first of these outcomes that one of its packages has.
EXIT_CODES = {Outcome.DEFERRED: 75, Outcome.REJECTED: 1, Outcome.REVIEW: 3, Outcome.READY: 0}

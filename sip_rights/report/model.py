"""The report, as it is stored. Fields are only ever added; the descriptions become its JSON Schema."""

from datetime import date
from typing import Annotated, Literal

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from sip_rights.assessment import Action
from sip_rights.findings import Outcome
from sip_rights.language import Lang
from sip_rights.record import serialise
from sip_rights.record.model import Release, RightsRecord, Schema, Status
from sip_rights.safexml import Source

Level = Literal["error", "warning", "info"]


class Rights(Struct, frozen=True):
    """The record, and what follows from it."""

    schema: Schema
    status: Status
    release: Annotated[Release, Meta(description="Always ask while the package is in review.")]
    public_domain_from: Annotated[date | None, Meta(description="The day a protected work becomes free, if known.")]
    xml: str
    licenses: tuple[str, ...] = ()
    restrictions: tuple[str, ...] = ()


class Evidence(Struct, frozen=True):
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


class Fixity(Struct, frozen=True):
    """The payload files that were read and compared with a checksum."""

    files: int = 0
    bytes: int = 0
    algorithms: tuple[str, ...] = ()


class Finding(Struct, frozen=True):
    """Something that a person should know, with what to do about it."""

    code: str
    level: Level
    location: str
    message: str
    advice: str


class StaffDecision(Struct, frozen=True):
    """A status that a row of the rights table has set."""

    status: Status
    decided_by: str
    note: str
    location: str


class Change(Struct, frozen=True):
    """One passage in which the output differs from the input."""

    file: str
    line: int | None
    before: str
    after: str


class Event(Struct, frozen=True):
    """A year that matters for the term."""

    year: int
    kind: Literal["published", "died", "free"]
    name: str = ""


class Report(Struct, frozen=True, kw_only=True):
    """What became of one package, and why."""

    report_version: Literal[1]
    package: str
    outcome: Outcome
    action: Action | None
    as_of: date
    rights: Rights | None
    evidence: tuple[Evidence, ...]
    details: Details
    fixity: Fixity
    findings: tuple[Finding, ...]
    title: str = ""
    external_id: str = ""
    workflow: str = ""
    decision: StaffDecision | None = None
    changes: tuple[Change, ...] = ()
    timeline: tuple[Event, ...] = ()
    lang: Lang = "en"
    translation: Annotated[dict[str, str], Meta(description="Each sentence of the report in the other language.")] = {}

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.outcome]

    @property
    def record(self) -> RightsRecord | None:
        """The record in `rights`, as an object."""
        if self.rights is None:
            return None
        return serialise.read(Source.of(self.package, self.rights.xml.encode()).parse(depth=50))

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
        )


# In the order in which they count for a batch.
EXIT_CODES = {Outcome.DEFERRED: 75, Outcome.REJECTED: 1, Outcome.REVIEW: 3, Outcome.READY: 0}

"""What a rights record says, whichever schema it is written in, and what follows from it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

Schema: TypeAlias = Literal["0.9", "1.0"]


class Status(StrEnum):
    PUBLIC_DOMAIN = "publicdomain"
    COPYRIGHTED = "copyrighted"
    UNDEFINED = "undefined"


class Release(StrEnum):
    """May the archive hand the work out? From the freest answer to the most cautious."""

    FREE = "free"
    LIMITED = "limited"
    ASK = "ask"

    def freer_than(self, other: "Release") -> bool:
        return list(Release).index(self) < list(Release).index(other)


class RestrictionKind(StrEnum):
    """In the order of schema 0.9. Schema 1.0 sorts them alphabetically."""

    CHILD_PROTECTION = "childProtection"
    CONFIDENTIAL = "confidentialContent"
    UNCONSTITUTIONAL = "unconstitutionalContent"
    OTHER = "other"
    PERSONAL_RIGHT = "personalRight"
    PORNOGRAPHIC = "pornographicContent"
    TRADEMARK = "trademark"


@dataclass(frozen=True, order=True)
class Contract:
    date: str
    text: str
    file_number: str = ""


@dataclass(frozen=True, order=True)
class License:
    """A family such as `CC BY-SA`, or `other`. A port is part of the version: `3.0 DE`."""

    family: str
    version: str = ""
    url: str = ""
    annotation: str = ""

    @property
    def name(self) -> str:
        return f"{self.family} {self.version}".strip()

    @property
    def label(self) -> str:
        """The name, or for `other` whatever says more."""
        return (self.annotation or self.url or self.family) if self.family == "other" else self.name

    @property
    def non_commercial(self) -> bool:
        return "-NC" in self.family


@dataclass(frozen=True, order=True)
class Remark:
    """The free text of orphanedWork or outOfPrintWork."""

    text: str = ""
    lang: str = ""


@dataclass(frozen=True, order=True)
class Restriction:
    kind: RestrictionKind
    text: str = ""
    lang: str = ""


@dataclass(frozen=True)
class RightsRecord:
    status: Status
    contracts: tuple[Contract, ...] = ()
    licenses: tuple[License, ...] = ()
    orphaned: Remark | None = None
    out_of_print: Remark | None = None
    restrictions: tuple[Restriction, ...] = ()

    @property
    def has_permissions(self) -> bool:
        return bool(self.contracts or self.licenses or self.orphaned or self.out_of_print)

    @property
    def release(self) -> Release:
        """The first row that fits."""
        if self.restrictions or self.status is Status.UNDEFINED or self.orphaned:
            return Release.ASK
        if self.status is Status.PUBLIC_DOMAIN:
            return Release.FREE
        if any(each.family == "other" for each in self.licenses):
            return Release.ASK
        if any(each.non_commercial for each in self.licenses) or (self.out_of_print and self.contracts):
            return Release.LIMITED
        return Release.FREE if self.licenses else Release.ASK

    def says_the_same_as(self, other: "RightsRecord") -> bool:
        """Equal but for the order of its entries."""

        def content(record: RightsRecord) -> tuple[object, ...]:
            entries = {*record.contracts, *record.licenses, *record.restrictions}
            return record.status, record.orphaned, record.out_of_print, entries

        return content(self) == content(other)

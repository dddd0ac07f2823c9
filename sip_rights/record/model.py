"""The content of a rights record, whichever schema it is written in, and whether it lets the work be handed out."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

Schema: TypeAlias = Literal["0.9", "1.0"]


class Status(StrEnum):
    PUBLIC_DOMAIN = "publicdomain"
    COPYRIGHTED = "copyrighted"
    UNDEFINED = "undefined"


# This docstring is published as a description in report.schema.json.
class Release(StrEnum):
    """May the archive hand the work out? From the freest answer to the most cautious."""

    FREE = "free"
    LIMITED = "limited"
    ASK = "ask"

    def freer_than(self, other: "Release") -> bool:
        return list(Release).index(self) < list(Release).index(other)


class RestrictionKind(StrEnum):
    """The kinds of legal restriction, in the order of schema 0.9. Schema 1.0 sorts them alphabetically."""

    CHILD_PROTECTION = "childProtection"
    CONFIDENTIAL = "confidentialContent"
    UNCONSTITUTIONAL = "unconstitutionalContent"
    OTHER = "other"
    PERSONAL_RIGHT = "personalRight"
    PORNOGRAPHIC = "pornographicContent"
    TRADEMARK = "trademark"


@dataclass(frozen=True, order=True)
class Contract:
    """A contract that permits the use of a protected work."""

    date: str
    text: str
    file_number: str = ""


@dataclass(frozen=True, order=True)
class License:
    """A licence, of a family such as `CC BY-SA` or `other`. An adaptation to a country is part of the version: `3.0
    DE`.
    """

    family: str
    version: str = ""
    url: str = ""
    annotation: str = ""

    @property
    def name(self) -> str:
        return f"{self.family} {self.version}".strip()

    @property
    def label(self) -> str:
        """The name to show for the licence. For the catch-all family `other` that is its annotation or URL, if it has
        one.
        """
        return (self.annotation or self.url or self.family) if self.family == "other" else self.name

    @property
    def non_commercial(self) -> bool:
        return "-NC" in self.family


@dataclass(frozen=True, order=True)
class Remark:
    """The free text of a rights record's orphanedWork or outOfPrintWork element, with its language."""

    text: str = ""
    lang: str = ""


@dataclass(frozen=True, order=True)
class Restriction:
    """A legal bar to releasing the work whatever its copyright status, such as a court ruling."""

    kind: RestrictionKind
    text: str = ""
    lang: str = ""


@dataclass(frozen=True)
class RightsRecord:
    """The rights of one package: its copyright status, the permissions to use it, and any legal restrictions."""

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
        """How this rights record lets the archive hand the work out: FREE, LIMITED, or only after asking (ASK).

        A restriction, an undefined status or an orphan work always gives ASK. The checks follow the rows of the release
        table in docs/rules.md.
        """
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
        """Tell whether two rights records are equal apart from the order and repetition of their contracts, licences
        and restrictions.
        """

        def content(record: RightsRecord) -> tuple[object, ...]:
            entries = {*record.contracts, *record.licenses, *record.restrictions}
            return record.status, record.orphaned, record.out_of_print, entries

        return content(self) == content(other)

"""The form for a decision: what was typed, and which state of each package its author had seen."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from http import HTTPStatus
from typing import ClassVar, Self

from flask import abort, g, request

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text, Value, texts
from sip_rights.desk import handles, paging, rendering
from sip_rights.desk.state import Desk, desk
from sip_rights.record.model import RestrictionKind, Status
from sip_rights.report import phrasing
from sip_rights.sources.table.cells import BadCell, day, has_short_year

COLUMNS = ("status", "license", "contract", "contract_date", "restriction", "restriction_note", "lift", "note")


@dataclass(frozen=True)
class DecisionForm:
    seen: Mapping[str, int]
    """For each package, the number of its newest entry when the form was opened."""
    cells: Mapping[str, str] = field(default_factory=lambda: dict.fromkeys(COLUMNS, ""))
    by: str = ""
    sent_at: datetime = field(default_factory=lambda: datetime.now(UTC))

    statuses: ClassVar = tuple(Status)
    kinds: ClassVar = tuple(RestrictionKind)
    licenses: ClassVar = (
        *("CC0 1.0", "CC BY 4.0", "CC BY-SA 4.0", "CC BY-ND 4.0"),
        *("CC BY-NC 4.0", "CC BY-NC-SA 4.0", "CC BY-NC-ND 4.0"),
    )

    @classmethod
    def opened_for(cls, names: Iterable[str], state: Desk) -> Self:
        return cls({name: state.past(name).newest for name in names})

    @classmethod
    def sent(cls) -> Self:
        """The request ends with 404 if it names a package that the folder does not have."""
        seen = {}
        with desk().search() as search:
            for value in request.form.getlist("seen"):
                number, _, handle = value.partition(" ")
                seen[handles.name_in(handles.known(search, handle))] = paging.whole_number(number)
        if not seen:
            abort(HTTPStatus.BAD_REQUEST)
        cells = {column: request.form.get(column, "").strip() for column in COLUMNS}
        return cls(seen, cells | {"contract_date": _with_whole_year(cells["contract_date"])}, signer())

    def reopened(self) -> Self:
        """With what was typed, for the packages as they are now."""
        return replace(self, seen=self.opened_for(self.seen, desk()).seen)

    @property
    def names(self) -> list[str]:
        return list(self.seen)

    @property
    def filled(self) -> dict[str, str]:
        return {column: cell for column, cell in self.cells.items() if cell}

    @property
    def naming(self) -> list[tuple[str, str]]:
        """The hidden fields that say what it is for."""
        return [("seen", f"{number} {handles.handle_of(name)}") for name, number in self.seen.items()]

    @property
    def fields(self) -> list[tuple[str, str]]:
        """All of it, as hidden fields."""
        return [*self.naming, *self.filled.items(), ("by", self.by)]


def liftable(names: Iterable[str]) -> list[RestrictionKind]:
    had = {kind for name in names for kind in desk().past(name).restrictions}
    return [kind for kind in RestrictionKind if kind in had]


def _with_whole_year(typed: str) -> str:
    """3.10.17 is read as in a table. The preview shows the reading."""
    with suppress(BadCell):
        if typed and has_short_year(typed):
            return phrasing.day(day(typed, short_years=True), rendering.language())
    return typed


def signer() -> str:
    """A name that the proxy has given cannot be typed over."""
    name: str = g.user or request.form.get("by", "").strip()
    return name


def in_form_words(error: SetupError) -> list[Text]:
    """The checks are those of a table, and name its columns. Here the reader sees labels."""

    def label(column: Value) -> Value:
        return Text(f"field-{column}") if f"field-{column}" in texts("phrases") else column

    def reworded(cause: Text) -> Text:
        params = dict(cause.params)
        inner = params.get("cause")
        if "column" not in params or not isinstance(inner, Text):
            return cause
        if inner.key == "cell-needed":
            inner = Text("form-needed", by=label(dict(inner.params)["by"]))
        return Text("form-fault", field=label(params["column"]), cause=inner)

    return [reworded(each) for each in error.causes]

"""The web form in which staff decide packages' rights: their input, and which state of each package they saw."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from http import HTTPStatus
from typing import ClassVar, Self

from flask import abort, g, request
from msgspec import Struct, field
from msgspec.structs import replace

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text, Value, texts
from sip_rights.desk import handles, paging, rendering
from sip_rights.desk.state import Desk, desk
from sip_rights.record.model import RestrictionKind, Status
from sip_rights.report import phrasing
from sip_rights.sources.table.cells import BadCell, day, has_short_year

COLUMNS = ("status", "license", "contract", "contract_date", "restriction", "restriction_note", "lift", "note")


class DecisionForm(Struct, frozen=True):
    """The content of the web form in which staff decide the rights of one package or many."""

    seen: Mapping[str, int]
    """For each package name, the number of its newest history entry when the form was opened."""
    cells: Mapping[str, str] = field(default_factory=lambda: dict.fromkeys(COLUMNS, ""))
    """What the user has entered, by column of the rights table."""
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
        """Return an empty decision form for the named packages, with the number of each one's newest history entry.

        That number later shows whether somebody else has changed the package meanwhile.
        """
        return cls({name: state.history(name).newest for name in names})

    @classmethod
    def from_request(cls) -> Self:
        """Read staff's decision on the rights of one or more packages from the form that the current request posts.

        The request ends with 404 if it names a package that the output folder does not have, and with 400 if it names
        none.
        """
        seen = {}
        with desk().search() as search:
            for value in request.form.getlist("seen"):
                number, _, handle = value.partition(" ")
                seen[handles.find_or_404(search, handle).name] = paging.number_or_zero(number)
        if not seen:
            abort(HTTPStatus.BAD_REQUEST)
        cells = {column: request.form.get(column, "").strip() for column in COLUMNS}
        return cls(seen, cells | {"contract_date": _with_full_year(cells["contract_date"])}, signer_name())

    def reopened(self) -> Self:
        """Return a copy of the form that keeps the user's input, but refers to each package's newest history entry."""
        return replace(self, seen=self.opened_for(self.seen, desk()).seen)

    @property
    def names(self) -> list[str]:
        return list(self.seen)

    @property
    def filled(self) -> dict[str, str]:
        """The values that the user has entered, by column of the rights table, without the empty ones."""
        return {column: cell for column, cell in self.cells.items() if cell}

    @property
    def seen_fields(self) -> list[tuple[str, str]]:
        """The hidden form fields that name each package and its newest history entry when the form was opened."""
        return [("seen", f"{number} {handles.handle_of(name)}") for name, number in self.seen.items()]

    @property
    def fields(self) -> list[tuple[str, str]]:
        """The whole form as (name, value) pairs for hidden fields, so that the preview page can post it again."""
        return [*self.seen_fields, *self.filled.items(), ("by", self.by)]


def liftable_restrictions(names: Iterable[str]) -> list[RestrictionKind]:
    """Return the kinds of legal restriction (such as a court ruling) that any of the named packages has.

    These are the ones that the decision form offers to remove.
    """
    present = {kind for name in names for kind in desk().history(name).restrictions}
    return [kind for kind in RestrictionKind if kind in present]


def _with_full_year(typed: str) -> str:
    """Expand a date that a user entered with a two-digit year, such as 3.10.17. Other text stays as it is.

    The century is chosen as for a cell of a rights table, and the date is formatted in the user's language. The preview
    then shows staff how the date was understood.
    """
    with suppress(BadCell):
        if typed and has_short_year(typed):
            return phrasing.day(day(typed, short_years=True), rendering.language())
    return typed


def signer_name() -> str:
    """Return the name of the staff member who makes the current request, or "" if there is none.

    The name that the reverse proxy has given comes first, then the one entered in the form's field `by`.
    """
    name: str = g.user or request.form.get("by", "").strip()
    return name


def errors_for_form(error: SetupError) -> list[Text]:
    """Return an error's messages reworded for a web form, with field labels in place of column names.

    A form is checked like a row of the rights table (the staff's spreadsheet), so the original messages name the
    table's columns.
    """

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

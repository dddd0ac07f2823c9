"""A row of the rights table, and the facts that it gives."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Place, Text
from sip_rights.facts.model import KnownPerson, SerialCutoff, StaffEntry
from sip_rights.facts.raw import Fact, HarmlessWording, Signal, Statement
from sip_rights.record.model import Contract, Restriction, RestrictionKind, Status
from sip_rights.record.serialise import xml_safe
from sip_rights.sources.table import cells, checks
from sip_rights.sources.table.columns import INFORMATIONAL_COLUMNS
from sip_rights.sources.table.sheets import Cell
from sip_rights.wording.rights.caveats import caveat_in
from sip_rights.wording.rights.vocabulary import Vocabulary

RowValues: TypeAlias = dict[str, str]
"""The checked and normalised cells of a rights table row by column, without `package` and `workflow`.

The output folder's history stores them as they are. `caveat` is no column: it repeats a text of the row that sounds
like a restriction.
"""

KEYS = ("package", "workflow")
_WIDE_DIGIT = re.compile("[\uff10-\uff19]")


class Row(Struct, frozen=True):
    """A checked row of a rights table. `package` and `workflow` say what it applies to, normalised for comparison."""

    place: Place
    package: str
    workflow: str
    values: RowValues
    ignored: tuple[str, ...]
    """The headers of the unknown columns, which staff have added for their own use, in which the row has something."""
    written_for: str | None
    """For a row of review.csv (the list of packages awaiting a decision), the title of the package that it was written
    for. None for any other row.
    """
    short_date: str = ""
    """The contract's date as staff wrote it, if its year has only two digits."""
    reason: str = ""
    """For a row of review.csv, why the package was in review when the row was written."""


def values_in(row: Mapping[str, str], own_cells: Iterable[str] = ()) -> RowValues:
    """Return the cells of a rights table row that say something about rights, by column.

    The columns `package`, `workflow`, `title` and `reason` are dropped. The result is empty if only `decided_by` and a
    `note` that restricts nothing would remain.

    Free text that sounds like a restriction is added under the key `caveat`. Such text is looked for in the row and in
    `own_cells`, the cells of columns that staff have added for their own use. A row that declares a wording harmless
    has no caveat, since its texts are bound to speak of restrictions.
    """
    values = {column: cell for column, cell in row.items() if column not in (*KEYS, *INFORMATIONAL_COLUMNS)}
    if "harmless" not in values and (caveat := caveat_in(values, own_cells)):
        values["caveat"] = caveat
    return values if values.keys() - checks.SIGNATURE else {}


def cited(values: RowValues) -> list[str]:
    """Return each value of a rights table row as the text `column: value`, for quoting the row.

    The key `caveat` is left out, since it is no column and only repeats a cell.
    """
    return [f"{column}: {value}" for column, value in values.items() if column != "caveat"]


def checked(typed: Mapping[str, Cell], vocabulary: Vocabulary) -> RowValues:
    """Check values that staff entered for a package outside a table, such as in a form, like a rights table row.

    Returns them normalised, or an empty dict if they say nothing about rights. Raises SetupError.
    """
    return values_in(checked_row({"package": "-", **typed}, vocabulary))


def checked_row(typed: Mapping[str, Cell], vocabulary: Vocabulary) -> dict[str, str]:
    """Check a whole row, given as cells by column, by the rules of the rights table. Return its filled cells
    normalised.

    Raises SetupError with the faults that were found.
    """
    row = {column: cell for column, cell in typed.items() if xml_safe(str(cell)).strip()}
    readers = checks.readers(vocabulary, short_years=False)
    values, faults = {}, list(checks.column_faults(row.keys()))
    for column, cell in row.items():
        try:
            if value := readers[column](cell):
                values[column] = value
        except cells.BadCell as bad:
            faults.append((column, bad.cause))
    if faults := faults or list(checks.value_faults(values)):
        raise SetupError(*(Text("entry-fault", column=column, cause=cause) for column, cause in faults))
    return values


def key_of(text: str) -> str:
    """Normalise a name or number, such as a package's, for look-up in the rights table.

    Case, the amount of white space, the Unicode form and the width of digits make no difference.
    """
    key = unicodedata.normalize("NFC", " ".join(text.split())).casefold()
    return key if key.isascii() else _WIDE_DIGIT.sub(lambda found: str(int(found[0])), key)


def fault(place: Place, column: str, cause: Text) -> Text:
    """Return the message for a fault in a table, which names the file, the row and the column."""
    return Text("table-fault", file=place.file, row=place.line or 0, column=column, cause=cause)


def facts_of(values: RowValues, place: Place) -> list[Fact]:
    """Convert a rights table row into facts for the copyright rules, such as a decision, a licence or a year of death.

    A decision may be on a range of years of a serial, and text that sounds like a restriction gives a fact too. Values
    that come from a package's history may have had columns taken out, so no column can be relied on to be there.
    """
    if "harmless" in values:
        return [HarmlessWording(place=place, value="; ".join(cited(values)), wording=values["harmless"])]
    facts: list[Fact] = []
    remaining = dict(values)
    if caveat := remaining.pop("caveat", ""):
        facts.append(Signal(place=place, value=caveat, words=(caveat,)))
    value = "; ".join(cited(values))
    if "died" in values:
        facts.append(_life_dates(remaining.pop("person"), remaining.pop("died"), place, value))
    if "to_year" in values:
        first, last, status = remaining.pop("from_year", "0"), remaining.pop("to_year"), remaining.pop("status", None)
        if status:
            years = range(int(first), int(last) + 1)
            facts.append(SerialCutoff(place=place, value=value, status=Status(status), years=years))
    if remaining.keys() - checks.SIGNATURE:
        facts.append(_staff_entry(remaining, place, value))
    if "license" in values and not cells.other_license(values["license"]):
        # A licence holds only from the date of the contract in its row.
        period = f"{values['contract_date']}-" if "contract_date" in values else ""
        stated = values["license"]
        facts.append(Statement(place=replace(place, field="license"), value=stated, text=stated, period=period))
    return facts


def _life_dates(person: str, died: str, place: Place, value: str) -> KnownPerson:
    """Return the fact that a person, given by number or by name, died in a year."""
    if number := cells.person_number(person):
        return KnownPerson(place=place, value=value, numbers=(number,), died=int(died))
    return KnownPerson(place=place, value=value, names=(person,), died=int(died))


def _staff_entry(values: RowValues, place: Place, value: str) -> StaffEntry:
    """Convert a rights table row into one fact that holds what staff have decided.

    The fact may hold a copyright status, a contract, other permissions (such as for an orphan work), a restriction to
    set and a restriction to end (`lift`). It also says who decided, and holds their note.
    """
    get = values.get
    contract = restriction = None
    if "contract" in values:
        contract = Contract(values["contract_date"], values["contract"], get("file_number", ""))
    if "restriction" in values:
        restriction = Restriction(RestrictionKind(values["restriction"]), get("restriction_note", ""))
    return StaffEntry(
        place=place,
        value=value,
        status=Status(values["status"]) if "status" in values else None,
        other_license=cells.other_license(get("license", "")),
        contract=contract,
        orphaned="orphaned" in values,
        out_of_print="out_of_print" in values,
        restriction=restriction,
        lift=RestrictionKind(values["lift"]) if "lift" in values else None,
        decided_by=get("decided_by", ""),
        note=get("note", ""),
    )

"""Finds free text in the staff's rights table that sounds like a restriction on access.

Such text sets no restriction: only the column `restriction` does.
"""

from collections.abc import Iterable, Mapping

from sip_rights.base.words import folded
from sip_rights.wording.rights.reservations import restricts
from sip_rights.wording.word_lists import WordList

_DENIAL = WordList("clauses", "denial")
"""Phrases such as "kein Embargo". Staff write them to give their reasons, so the rest need not be understood."""


def caveat_in(row: Mapping[str, str], own_cells: Iterable[str] = ()) -> str:
    """Return the first free text in a row of the staff's rights table that sounds like a restriction on access, or "".

    An example is `nur zur Archivierung`. The note, the contract and `own_cells` (the cells of columns that staff have
    added) are searched. If the row sets or removes a restriction, its texts are taken to explain that, and none is
    returned.
    """
    if "restriction" in row or "lift" in row:
        return ""
    texts = filter(None, (row.get("note"), row.get("contract"), *own_cells))
    return next((text for text in texts if _sounds_restricting(text)), "")


def _sounds_restricting(text: str) -> bool:
    return restricts(text) and restricts(_DENIAL.compiled.sub(" ", folded(text)))

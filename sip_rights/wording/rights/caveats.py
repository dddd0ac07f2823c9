"""Finds free text in the staff's rights table that sounds like a restriction on access.

Such text sets no restriction: only the column `restriction` does.
"""

from collections.abc import Iterable, Mapping

from sip_rights.wording.patterns import Words
from sip_rights.wording.rights.reservations import folded, restricts

_OF_CONTRACTS = Words(
    r"\b(?:erst|nicht vor|fruhestens|not before|only from) (?:\w+ ){0,2}[\d./-]*2\d{3}",
    r"\b(?:keine?|nicht zur|ohne) (?:\w+[ -])?\w*(?:bereitstell|zuganglichm|veroffentl|herausgabe|freigabe)",
    r"\bnicht (?:\w+ )?(?:herausgeben|freigeben|bereitstellen)|\bnur (?:zur|fur die) \w*archivierung",
    r"\b(?:archiving|preservation) only|\bdark archive|\bno (?:online |public )(?:access|publication)",
)


def caveat_in(row: Mapping[str, str], own_cells: Iterable[str] = ()) -> str:
    """Return the first free text in a row of the staff's rights table that sounds like a restriction on access, or "".

    An example is `nur zur Archivierung`. The note, the contract and `own_cells` (the cells of columns that staff have
    added) are searched. If the row sets or removes a restriction, its texts are taken to explain that, and none is
    returned.
    """
    if "restriction" in row or "lift" in row:
        return ""
    texts = filter(None, (row.get("note"), row.get("contract"), *own_cells))
    return next((text for text in texts if restricts(text) or _OF_CONTRACTS.occur_in(folded(text))), "")

"""Finds words in a row of the rights table that sound like a restriction. Only the column `restriction` makes one."""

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
    """Return the first free text of a table row that sounds like a restriction, or an empty string.

    The note, the contract and `own_cells` are searched. If the row sets or lifts a restriction, its texts are taken to
    explain that, and none is returned.
    """
    if "restriction" in row or "lift" in row:
        return ""
    texts = filter(None, (row.get("note"), row.get("contract"), *own_cells))
    return next((text for text in texts if restricts(text) or _OF_CONTRACTS.occur_in(folded(text))), "")

"""Words in a row's free text that sound like a restriction. Only the column `restriction` makes one."""

from collections.abc import Iterable, Mapping

from sip_rights.wording.patterns import Words
from sip_rights.wording.rights import reservations

_OF_CONTRACTS = Words(
    r"\b(?:erst|nicht vor|fruhestens|not before|only from) (?:\w+ ){0,2}[\d./-]*2\d{3}",
    r"\b(?:keine?|nicht zur|ohne) (?:\w+[ -])?\w*(?:bereitstell|zuganglichm|veroffentl|herausgabe|freigabe)",
    r"\bnicht (?:\w+ )?(?:herausgeben|freigeben|bereitstellen)|\bnur (?:zur|fur die) \w*archivierung",
    r"\b(?:archiving|preservation) only|\bdark archive|\bno (?:online |public )(?:access|publication)",
)


def caveat_in(row: Mapping[str, str], own_cells: Iterable[str] = ()) -> str:
    """The first such text. Beside a restriction or a lift, a note is taken to explain that."""
    if "restriction" in row or "lift" in row:
        return ""
    texts = filter(None, (row.get("note"), row.get("contract"), *own_cells))
    return next(
        (it for it in texts if reservations.restricts(it) or _OF_CONTRACTS.occur_in(reservations.folded(it))), ""
    )

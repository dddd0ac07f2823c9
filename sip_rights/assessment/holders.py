"""Which of the catalogue's rights holders `--add-rights-holder` writes into a MODS."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.facts.model import THE_WORK, Holder, Relation
from sip_rights.facts.raw import Fact
from sip_rights.rules.evidence import Context
from sip_rights.rules.validity import validity
from sip_rights.understanding.periods import period_of
from sip_rights.wording.word_lists import WordList

_CORPORATE_WORD = WordList("institutions", "corporate-word")
_FAMILY_AND_GIVEN = r"[^\W\d][\w'. -]*, [^\W\d][\w'. -]*"


def new_holders(catalogue: Iterable[Fact], package: Iterable[Fact], context: Context) -> tuple[Holder, ...]:
    """Return the catalogue's current rights holders for a work that are missing from the package's metadata.

    Holders of a personality right are left out. Each returned holder is marked as a person or a corporate body, if the
    metadata or the name shows which.
    """

    def keys(holder: Holder) -> set[str]:
        """Return the keys by which rights holders are compared: the name's words, sorted, and any GND number."""
        return {" ".join(sorted(plain_words(holder.name).split())), holder.gnd} - {""}

    named = {key for it in package if isinstance(it, Holder) and it.relation is Relation.ITEM for key in keys(it)}
    new = []
    for fact in catalogue:
        if not isinstance(fact, Holder) or fact.relation not in THE_WORK:
            continue
        is_current = validity(period_of(fact.period), context.as_of).surely
        if fact.name and is_current and not fact.of_personal_right and not keys(fact) & named:
            named |= keys(fact)
            new.append(replace(fact, personal=_is_person(fact)))
    return tuple(new)


def _is_person(holder: Holder) -> bool | None:
    """Return True if a rights holder is a person, False for a corporate body, and None if that is unclear.

    Where the metadata does not say, the name decides: by a word such as "Verlag", or by the form `Family, Given`.
    """
    if holder.personal is not None:
        return holder.personal
    if _CORPORATE_WORD.matches(holder.name):
        return False
    return True if re.fullmatch(_FAMILY_AND_GIVEN, holder.name) else None

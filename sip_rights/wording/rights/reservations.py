"""Finds the listed words by which people reserve the rights in a work or restrict access to it.

The same lists serve for notes, rights statements and the staff's table. They can only hold a work back, so a part of a
text is enough. For words that loosen, see `harmless`.
"""

from functools import lru_cache

from sip_rights.wording.rights.addresses import without_addresses
from sip_rights.wording.word_lists import WordList

COPYRIGHT_SIGN = WordList("reservations", "copyright-sign")
COPYRIGHT_NOTICE = WordList("reservations", "copyright-notice")
RESERVATION = WordList("reservations", "reservation")
LEGAL_GROUND = WordList("reservations", "legal-ground")
RESTRICTION = WordList("reservations", "restriction")
OUTRIGHT_NOTICE = WordList("reservations", "outright-notice")
_OTHER_SENSE = WordList("reservations", "other-sense")
_LICENSE_NAME = WordList("reservations", "license-name")
_OUT_OF_PRINT = WordList("reservations", "out-of-print-note")


def found_in(text: str, *lists: WordList) -> list[str]:
    """Return each wording of the given lists, such as RESTRICTION, that a text has outside its addresses.

    A word in another sense does not count, such as "gesperrt" for letter-spacing.
    """
    words = _without_addresses(text)
    if not any(each.matches(words) for each in lists):
        return []
    words = without_other_senses(words)
    return [found for each in lists for found in each.found_in(words)]


_without_addresses = lru_cache(maxsize=16)(without_addresses)


def without_other_senses(text: str) -> str:
    """Return a text folded, and without the phrases in which a word about rights means something else."""
    return _OTHER_SENSE.removed_from(text)


def names_a_license(text: str) -> bool:
    """Tell whether a text names a Creative Commons, DL-DE or GNU FDL licence in words."""
    return _LICENSE_NAME.matches(_without_addresses(text))


def concerns_ownership(text: str) -> bool:
    """Tell whether a text reserves rights, names a rights holder, or gives a legal reason to withhold a work."""
    return bool(found_in(text, RESERVATION, COPYRIGHT_SIGN, COPYRIGHT_NOTICE, LEGAL_GROUND))


def restricts(text: str) -> bool:
    """Tell whether a text restricts access to a work, as "nur im Lesesaal" does, or names a legal reason to do so."""
    return bool(found_in(text, RESTRICTION, LEGAL_GROUND))


def is_out_of_print_note(text: str) -> bool:
    """Tell whether a text begins like the standard note that the collecting society VG Wort manages a work's rights.

    The rest of the text may still deny that: see `harmless.is_out_of_print_note_whole`.
    """
    return _OUT_OF_PRINT.matches(text[:100])

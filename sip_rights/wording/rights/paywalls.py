"""Reads from the notes on the links in a work's metadata whether access must be paid for."""

from collections.abc import Iterable, Iterator

from sip_rights.base.language import Place
from sip_rights.facts.raw import AccessStatus
from sip_rights.wording.word_lists import WordList

_PAID, _FREE = WordList("rights", "paid-link"), WordList("rights", "free-link")


def is_about_payment(note: str) -> bool:
    """Tell whether a note on a link says that the link must be paid for, which `behind_a_paywall` reads."""
    return _PAID.matches(note)


def behind_a_paywall(notes: Iterable[tuple[Place, str]]) -> Iterator[AccessStatus]:
    """Yield an "access denied" fact for each note on a link that says the link needs payment or a licence.

    Nothing is yielded if any link is marked as free of charge, since a vendor's link beside a free link says nothing
    against the work. PICA has the code ZZ for a paid link and LF for a free link.
    """
    found = [(place, note) for place, note in notes if note]
    if not any(_FREE.matches(note) for _, note in found):
        paid = ((place, note) for place, note in found if _PAID.matches(note))
        yield from (AccessStatus(place=place, value=note, denied=True) for place, note in paid)

"""Reads from the notes on the links in a work's metadata whether access must be paid for."""

from collections.abc import Iterable, Iterator

from sip_rights.base.language import Place
from sip_rights.facts.model import AccessStatus
from sip_rights.wording.patterns import Words

_PAID = Words(r"(?i:lizenzpflicht|kostenpflicht|nationallizenz|subscription|licen[cs]e required|^zz$)")
_FREE = Words(r"(?i:kostenfrei|kostenlos|open access|free access|^(?:lf|oa|oalizenz|kw)$)")


def behind_a_paywall(notes: Iterable[tuple[Place, str]]) -> Iterator[AccessStatus]:
    """Yield an "access denied" fact for each note on a link that says the link needs payment or a licence.

    Nothing is yielded if any link is marked as free of charge, since a vendor's link beside a free link says nothing
    against the work. PICA has the code ZZ for a paid link and LF for a free link.
    """
    found = [(place, note) for place, note in notes if note]
    if not any(_FREE.occur_in(note) for _, note in found):
        paid = ((place, note) for place, note in found if _PAID.occur_in(note))
        yield from (AccessStatus(place=place, value=note, denied=True) for place, note in paid)

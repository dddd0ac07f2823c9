"""Understands the catalogue's field on who holds which right: PICA 4713 in its form of 2014."""

from sip_rights.base import dates
from sip_rights.base.settings import Policy
from sip_rights.base.words import plain_words
from sip_rights.facts.raw import HeldRight
from sip_rights.facts.understood import RecordedRight, RightKind
from sip_rights.understanding.periods import period_of, territories_of


def understand_held_right(fact: HeldRight, policy: Policy) -> RecordedRight:
    """Return the kind of a right that the catalogue records, when it was granted, and whether the archive holds it."""
    is_named = plain_words(fact.holder) in map(plain_words, policy.archive_names)
    return RecordedRight(
        place=fact.place,
        value=fact.value,
        relation=fact.relation,
        kind=_kind_of(fact.code.lower()),
        code=fact.code,
        holder=fact.holder,
        held_by_the_archive=is_named or any(each in policy.archive_ids for each in fact.holder_ids),
        signed=dates.first_in(fact.remark) or dates.first_in(fact.period.strip()[:10]),
        period=period_of(fact.period),
        territories=territories_of(fact.territories),
        remark=fact.remark,
    )


def _kind_of(code: str) -> RightKind:
    """Return the kind of right that a lower-case code in `$4` stands for."""
    if code.startswith(("psp", "pson")):
        return RightKind.PERSONAL
    if code == "urhr":
        return RightKind.COPYRIGHT
    return RightKind.USE if code.startswith("n") else RightKind.UNKNOWN

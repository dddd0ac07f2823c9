"""Tells whether a text on rights is understood whole. Only such a text may grant a use, or be exempt from a doubt.

Any word that is not understood may delay, narrow or deny what the rest of the text says.
"""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.record import licenses
from sip_rights.record.model import License
from sip_rights.wording.rights import reservations
from sip_rights.wording.rights.addresses import addresses_in, without_addresses
from sip_rights.wording.rights.clauses import ClauseKind, KnownNames, RightsClause, clauses_of
from sip_rights.wording.word_lists import WordList

_ASSURING = (ClauseKind.FREE, ClauseKind.OPEN, ClauseKind.ORIGINAL)
"""The kinds of clause which say that nothing restricts the digital work."""
_NEUTRAL = (ClauseKind.CAPTION, ClauseKind.POINTER, ClauseKind.CREDIT)
_ASIDE = (ClauseKind.RECORD, ClauseKind.SIDE_MATTER)
_ELEMENTS = {"-NC": WordList("clauses", "non-commercial"), "-ND": WordList("clauses", "no-derivatives")}
_SIDE_MATTER, _THE_WORK = WordList("clauses", "side-matter-alone"), WordList("clauses", "work-itself")
_FREE, _PART = WordList("clauses", "free"), WordList("clauses", "part")
_PARAGRAPH = r"(?i)(?:§+|\bpar\w*\.?)\s*(\d+)|(\d+)\s*[a-z]?\s+VGG"
"""Finds the number of a paragraph, as in `§ 51`, `Par. 51` or `52a VGG`."""


def leaves_grant_intact(text: str, granted: Sequence[License], names: KnownNames) -> bool:
    """Tell whether the text beside a licence or a public domain mark is free of further conditions and limits.

    The text may repeat the licence or mark, name an institution, or ask to be cited (`Bitte Quelle angeben`).

    `granted` holds the licences, and is empty for a public domain mark. A copyright notice is allowed beside a licence,
    which has a licensor, but not beside such a mark.
    """
    kinds = (ClauseKind.GRANT, *_ASSURING, *_NEUTRAL, *([ClauseKind.NOTICE] if granted else []))
    return all(_without_granted_limits(each, granted).is_of(kinds) for each in clauses_of(text, names))


def _without_granted_limits(clause: RightsClause, granted: Sequence[License]) -> RightsClause:
    """Return a clause without the limiting words that the granted licences account for.

    "Nicht kommerziell" counts as the name of a licence if a granted one has that element. "Die Bilder" counts as the
    work if there are several licences, since the strictest of them then decides the release.
    """
    if len(licenses.most_exact(granted)) > 1:
        clause = replace(clause, words=_PART.removed_from(clause.words, "work"))
    for element, wording in _ELEMENTS.items():
        if any(element in each.family for each in granted):
            clause = replace(clause, words=wording.removed_from(clause.words, "cc"))
    return clause


def limits_nothing(text: str, names: KnownNames) -> bool:
    """Tell whether a text says that the work is free or open, or that only its original is withheld, and no more.

    Such a text, as "Dieses Werk ist gemeinfrei", frees nothing. It does not say in which country, or who has checked.
    """
    clauses = clauses_of(text, names)
    says_so = not addresses_in(text) and any(each.is_of(_ASSURING) for each in clauses)
    return says_so and all(each.is_of((*_ASSURING, *_NEUTRAL)) for each in clauses)


def leaves_access_open(text: str) -> bool:
    """Tell whether the text beside a status such as "Open Access" only repeats it, or is a heading or a link."""
    return all(each.is_of((*_ASSURING, ClauseKind.CAPTION, ClauseKind.POINTER)) for each in clauses_of(text))


def is_exempt(text: str, names: KnownNames, *, of_a_copy: bool) -> bool:
    """Tell whether a passage has words about rights only to say something that does not limit the digital work.

    Examples are "Original gesperrt", "kein Embargo" and "Metadaten: CC0". `of_a_copy` says that the passage describes
    one library's copy, whose rules of use say nothing about another.
    """
    clauses = clauses_of(text, names)
    # The bare word "Metadata" has no terms of its own, and may confine a permission that stands in another field.
    has_terms = any(
        _has_own_terms(it.text) or reservations.restricts(it.text) or _FREE.matches(it.text) for it in clauses
    )
    telling = (*_ASSURING, *(_ASIDE if has_terms else []), *([ClauseKind.COPY] if of_a_copy else []))
    return any(each.is_of(telling) for each in clauses) and all(each.is_of((*telling, *_NEUTRAL)) for each in clauses)


def is_a_copyright_notice(text: str, names: KnownNames) -> bool:
    """Tell whether a text is a copyright notice, such as "© 2020 Erna Haubold", with no condition or limit added."""
    clauses = clauses_of(text, names)
    has_notice = any(each.is_of([ClauseKind.NOTICE]) for each in clauses)
    return has_notice and all(each.is_of((ClauseKind.NOTICE, *_NEUTRAL)) for each in clauses)


def is_out_of_print_note_whole(text: str) -> bool:
    """Tell whether a text says that a work is out of print or that VG Wort manages its rights, and nothing else."""
    return all(
        each.is_of((ClauseKind.OUT_OF_PRINT, ClauseKind.CAPTION, ClauseKind.POINTER)) for each in clauses_of(text)
    )


def cited_paragraphs(text: str) -> set[str]:
    """Return the numbers of the paragraphs of a law that a text cites."""
    return {after_sign or before_law for after_sign, before_law in re.findall(_PARAGRAPH, text)}


def split_off_side_matter(text: str, names: KnownNames) -> tuple[str, str]:
    """Split a text into what it says of the work, and the clauses that give side matter terms of its own.

    Side matter is the metadata, a cover, an abstract or a preview. `CC BY-NC 4.0. Metadaten: CC0` gives `CC BY-NC 4.0`
    and `Metadaten: CC0`. A clause such as "gilt nur für die Metadaten" has no terms of its own, and is not split off.
    """
    if not _SIDE_MATTER.matches(text):
        return text, ""
    clauses = clauses_of(text, names)
    aside = [each for each in clauses if each.is_of(_ASIDE) and _has_own_terms(each.text)]
    if not aside:
        return text, ""
    return "; ".join(each.text for each in clauses if each not in aside), "; ".join(each.text for each in aside)


def _has_own_terms(clause: str) -> bool:
    """Tell whether a clause names exactly one licence, or reserves rights. A second licence may be that of the work."""
    if len(licenses.most_exact(licenses_named_in(clause))) > 1:
        return False
    return bool(addresses_in(clause)) or reservations.names_a_license(clause) or reservations.concerns_ownership(clause)


def licenses_named_in(text: str) -> list[License]:
    """Return the licences that a text names anywhere, in words or by their addresses."""
    by_address = filter(None, map(licenses.from_uri, addresses_in(text)))
    return [*by_address, *licenses.mentioned_in(without_addresses(text))]


def mentions_only_side_matter(text: str) -> bool:
    """Tell whether a text speaks of the metadata, a cover, an abstract or a preview, and not of the work itself.

    The text need not be understood, so the answer may take a licence away from the work, but must not end a doubt.
    """
    words = without_addresses(text)
    return _SIDE_MATTER.matches(words) and not _THE_WORK.matches(_SIDE_MATTER.removed_from(words))


def is_about_side_matter(text: str, names: KnownNames = ()) -> bool:
    """Tell whether a text is understood whole as being about the metadata, a cover, an abstract or a preview."""
    clauses = clauses_of(text, names) if _SIDE_MATTER.matches(text) else []
    beside = (*_ASIDE, ClauseKind.GRANT, *_NEUTRAL)
    return any(each.is_of(_ASIDE) for each in clauses) and all(each.is_of(beside) for each in clauses)


def is_a_heading(text: str) -> bool:
    """Tell whether a text only announces a statement on rights, as "Nutzungsbedingungen" does."""
    return all(each.is_of([ClauseKind.CAPTION]) for each in clauses_of(text))

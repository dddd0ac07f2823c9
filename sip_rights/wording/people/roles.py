"""Tells from a person's roles whether the person counts as a creator, whose death can start a copyright term.

A role that is not known here counts as a creator's, since that can only keep a work protected.
"""

import re
from functools import lru_cache

from sip_rights.base.words import plain_words
from sip_rights.facts.raw import Contributor

AND_OTHERS = re.compile(r"\b(?:u\. ?a\.|et al\b|und (?:\w+ )?(?:andere|weitere)|and (?:\w+ )?others)")
"""Phrases such as "et al.", by which a title page's credit line shows that not all creators are named."""

_AUTHORS = re.compile(
    r"aut|cmp|art|cre|ctg|pht|author|creator|composer|artist|cartographer|photographer"
    r"|(?:verfasser|autor|komponist|kunstler|kartograf|kartograph|fotograf|geistiger schopfer)(?: ?in)?|verf|komp"
)
_CREATING = re.compile(r"illustr|hrsg|herausg|edit|ubers|transl|bearb|stecher|engrav|zeichn|mitw|mitarb|beitr|contrib")
_NO_CREATORS = re.compile(
    r"prt|pbl|bsl|dst|fmo|own|len|dpt|dnr|rps|fnd|spn|pat|dte|hnr|rcp|cph|dgg|his"
    r"|printer|publisher|bookseller|distributor|former owner|owner|lender|depositor|donor|repository|funder|sponsor"
    r"|dedicatee|honoree|addressee|copyright holder|verlag|verl|druck|vertrieb|gefeierter?|fruherer? eigentumer(?:in)?"
    r"|(?:drucker|verleger|buchhandler|vorbesitzer|besitzer|eigentumer|leihgeber|forderer|geldgeber|sponsor"
    r"|widmungsempfanger|adressat|rechteinhaber)(?: ?in)?|provenienz|aufbewahrungsort"
    r"|(?:besitzende|bestandshaltende|bestandsfuhrende|aufbewahrende|verwahrende|digitalisierende|fordernde|holding)"
    r" (?:einrichtung|institution|bibliothek|stelle|library)"
)
_BODIES_ONLY = re.compile(
    r"oth|isb|orm|col|mfr|ppm|bnd|asn|other|sonstige\w*|issuing body|herausgebendes organ|organizer|veranstalter(?:in)?"
    r"|host institution|gastgebende institution|degree granting institution|grad verleihende institution"
    r"|collector|sammler(?:in)?|manufacturer|hersteller(?:in)?|binder"
)
"""Roles, such as collector, in which a person counts as a creator but a corporate body does not."""


@lru_cache(maxsize=1024)
def _normalised_roles(stated: tuple[str, ...]) -> list[str]:
    """Normalise a contributor's roles to lower-case words or three-letter MARC relator codes, such as `aut`.

    A code is more exact than words. So if any code is present, a role in words is kept only if it is clearly a
    creator's. Beside `pbl`, "Illustrator" is kept, but "Verl." is dropped.
    """
    roles = [plain_words(role.rstrip("/").rpartition("relators/")[2]) for role in stated if role.strip()]
    codes = [role for role in roles if len(role) == 3]
    return codes + [role for role in roles if _AUTHORS.fullmatch(role) or _CREATING.search(role)] if codes else roles


def is_creator(person: Contributor) -> bool:
    """Tell whether a contributor's roles make them a creator for copyright, unlike a printer or a former owner.

    An unknown role counts as a creator's. A person without any role is a creator, but a corporate body without any role
    is not.

    A corporate body is no creator in law (UrhG § 7). If it has a creator's role it counts all the same, because it
    stands for people who are not named.
    """
    roles = _normalised_roles(person.roles)
    if person.corporate:
        return not all(_NO_CREATORS.fullmatch(role) or _BODIES_ONLY.fullmatch(role) for role in roles)
    return not roles or not all(_NO_CREATORS.fullmatch(role) for role in roles)


def is_author(person: Contributor) -> bool:
    """Tell whether a contributor has the role of a main creator, such as author, composer or artist."""
    return any(_AUTHORS.fullmatch(role) for role in _normalised_roles(person.roles))


def has_role(person: Contributor, wanted: re.Pattern[str]) -> bool:
    """Tell whether one of a contributor's roles, as lower-case words or a relator code, matches a pattern in full."""
    return any(wanted.fullmatch(role) for role in _normalised_roles(person.roles))

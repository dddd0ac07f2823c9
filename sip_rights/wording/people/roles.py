"""Tells from a person's roles whether the person counts as a creator, whose death can start a copyright term.

A role that lexicon/roles.toml does not list counts as a creator's, since that can only keep a work protected.
"""

from functools import lru_cache

from sip_rights.facts.people import Contribution
from sip_rights.facts.raw import Contributor
from sip_rights.wording.word_lists import WordList

_AUTHOR = WordList("roles", "author")
_NO_CREATOR = WordList("roles", "no-creator")
_NO_CREATOR_IF_A_BODY = WordList("roles", "no-creator-if-a-body")
_CONTRIBUTIONS = {
    Contribution.TRANSLATING: WordList("roles", "translating"),
    Contribution.EDITING: WordList("roles", "editing"),
    Contribution.ILLUSTRATING: WordList("roles", "illustrating"),
    Contribution.MAPPING: WordList("roles", "mapping"),
    Contribution.ARRANGING: WordList("roles", "arranging"),
    Contribution.COMMENTING: WordList("roles", "commenting"),
    Contribution.CONTRIBUTING: WordList("roles", "contributing"),
    Contribution.REVISING: WordList("roles", "revising"),
}


def _roles(person: Contributor) -> list[str]:
    """Return a contributor's roles as words or relator codes. The address of a relator is cut down to its code."""
    return [role.rstrip("/").rpartition("relators/")[2] for role in person.roles if role.strip()]


def is_creator(person: Contributor) -> bool:
    """Tell whether a contributor's roles make them a creator for copyright, unlike a printer or a former owner.

    One role that is not known to create nothing is enough, whether it is a code or a word. A person without any role is
    a creator, but a corporate body without any role is not.

    A corporate body is no creator in law (UrhG § 7). If it has a creator's role it counts all the same, because it
    stands for people who are not named.
    """
    roles = _roles(person)
    creating = [role for role in roles if role in _AUTHOR.words or not _NO_CREATOR.matches(role)]
    if person.corporate:
        return not all(map(_NO_CREATOR_IF_A_BODY.matches, creating))
    return bool(creating) or not roles


def is_author(person: Contributor) -> bool:
    """Tell whether a contributor has the role of a main creator, such as author, composer or artist."""
    return any(map(_AUTHOR.matches, _roles(person)))


def contributions_of(person: Contributor) -> frozenset[Contribution]:
    """Return what a contributor's roles say that the person has added to the work, such as a translation."""
    return frozenset(kind for role in _roles(person) for kind in _contributions_in(role))


@lru_cache(maxsize=1024)
def _contributions_in(role: str) -> tuple[Contribution, ...]:
    return tuple(kind for kind, roles in _CONTRIBUTIONS.items() if roles.matches(role))

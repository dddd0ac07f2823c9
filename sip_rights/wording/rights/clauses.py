"""Cuts a text on rights into clauses, and tells of which kind each one is. lexicon/clauses.toml defines the kinds."""

import re
from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import TypeAlias

from msgspec import Struct

from sip_rights.base.words import plain_words
from sip_rights.wording.rights.addresses import addresses_in, without_addresses
from sip_rights.wording.word_lists import WordList

KnownNames: TypeAlias = Collection[tuple[str, ...]]
"""The names that a work's metadata gives for people and institutions, each as `sorted_words` returns it."""

_LONGEST_TEXT = 2000
"""A longer text is never understood whole."""
_END_OF_CLAUSE = r"[;!|()\[\]]|,(?! ?\d{4})|(?<!\b\w)\.(?!\w)|(?<=\d)\.(?!\w)"
"""A colon does not end a clause, since "Nutzung: Bibliothek" says more than its two words. Nor does an initial."""
_INSTITUTION = WordList("institutions", "institution")
_NO_END = WordList("clauses", "no-end-of-a-clause")
_UNKNOWN_HOLDER = WordList("clauses", "unknown-holder")


class ClauseKind(StrEnum):
    """What a clause that has been understood says. The value is the name of its word list."""

    GRANT = "grant"
    FREE = "says-free"
    OPEN = "says-open"
    CAPTION = "caption"
    POINTER = "pointer"
    CREDIT = "credit"
    NOTICE = "notice"
    ORIGINAL = "about-the-original"
    COPY = "about-a-copy"
    RECORD = "about-the-record"
    SIDE_MATTER = "about-side-matter"
    OUT_OF_PRINT = "out-of-print"


_LISTS = {kind: WordList("clauses", kind.value) for kind in ClauseKind}


class RightsClause(Struct, frozen=True):
    """One clause of a text."""

    text: str
    words: str
    """The clause's plain words, with `url` for each address and `somebody` for each name that is known."""

    def is_of(self, kinds: Iterable[ClauseKind]) -> bool:
        """Tell whether every word of the clause is understood as saying one of the given things."""
        return any(_LISTS[kind].matches(self.words) for kind in kinds)


def clauses_of(text: str, names: KnownNames = ()) -> list[RightsClause]:
    """Cut a text into its clauses. A very long text gives a single clause, which is of no kind."""
    if len(text) > _LONGEST_TEXT:
        return [RightsClause(text, "")]
    addresses = iter(addresses_in(text))
    marked = without_addresses(text.replace("\0", " "), "\0")
    marked = re.sub(r"(?i)\(c\)", "©", _NO_END.removed_from(marked, ""))
    pieces = re.split(_END_OF_CLAUSE, marked)
    clauses = (
        RightsClause(re.sub("\0", lambda _: next(addresses), each).strip(), _words(each, names)) for each in pieces
    )
    return [each for each in clauses if each.words]


def _words(clause: str, names: KnownNames) -> str:
    """Return the plain words of a clause, in which a NUL character stands for each address.

    A question mark becomes a word that no list has, since it puts the whole clause in doubt.
    """
    clause = clause.replace("\0", " url ").replace("?", " questionmark ")
    words = _without_names(plain_words(re.sub("[©℗]", " copyright ", clause)).split(), names)
    if "copyright" in words and "somebody" not in words:
        return plain_words(_UNKNOWN_HOLDER.removed_from(clause, " copyright somebody ").replace("©", " copyright "))
    return words


def _without_names(words: list[str], names: KnownNames) -> str:
    """Join words into a text, with `somebody` in place of each of the `names` and of each well-known institution."""
    for length in sorted({len(each) for each in names} - {0}, reverse=True):
        for start in range(len(words)):
            if tuple(sorted(words[start : start + length])) in names:
                words[start : start + length] = ["somebody"]
    return _INSTITUTION.removed_from(" ".join(words), "somebody")

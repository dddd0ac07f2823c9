"""Classes the words of title pages by what they show about who made the work. lexicon/credits.toml lists the words.

A capitalised word that is not listed is taken for a name, which can only keep a work from being declared public domain.
"""

import re
from enum import Enum, auto
from functools import cache

from sip_rights.wording.word_lists import WordList


class WordClass(Enum):
    """The kind of a word, name or mark in a title page's credit line, by what it shows about who made the work.

    In `illustriert von Erika Jung`, the kinds are ILLUSTRATING, BY and NAME.
    """

    TRANSLATING = auto()
    EDITING = auto()
    ILLUSTRATING = auto()
    COMMENTING = auto()
    CONTRIBUTING = auto()
    REVISING = auto()
    """A contribution that authors make themselves while they live, such as a revision or an introduction."""
    MAKING = auto()
    """A word for a work, a part of it or its making, such as "Text" or "written", which a name may follow."""
    BY = auto()
    BY_OR_OF = auto()
    """A word that means "by" only at the start of a clause, or after a word for a contribution."""
    OF = auto()
    AND = auto()
    WITH = auto()
    SELF = auto()
    """A word that refers back to the author, such as "himself"."""
    OTHERS = auto()
    TITLE = auto()
    """A title that stands before a name, such as "Dr."."""
    KIN = auto()
    """A word for a relative, such as "son" or "junior"."""
    OFFICE = auto()
    """An office, a degree or an institution."""
    PLAIN = auto()
    """A word that says nothing about who made the work."""
    NAME = auto()
    """A name, or what looks like one, that matches none of the creators whom the catalogue lists."""
    CREATOR = auto()
    """The name of a creator whom the catalogue lists for the work."""
    AFTER_A_PEN_NAME = auto()
    """A mark such as "(Pseud.)"."""
    BEFORE_A_PEN_NAME = auto()
    """The start of a bracket such as "(Pseud. Hans Moor)"."""
    BEFORE_A_REAL_NAME = auto()
    """A mark such as "[i.e.", between a pen name and the name of the person behind it."""
    COMMA = auto()
    """A comma, a colon or an opening parenthesis."""
    STOP = auto()
    """A mark that ends a clause, such as a semicolon or a slash."""


CONTRIBUTIONS = frozenset(
    (
        WordClass.TRANSLATING,
        WordClass.EDITING,
        WordClass.ILLUSTRATING,
        WordClass.COMMENTING,
        WordClass.CONTRIBUTING,
        WordClass.REVISING,
    )
)
"""The kinds of word that name a contribution."""
LEADS_TO_A_MAKER = frozenset((*CONTRIBUTIONS, WordClass.MAKING))
"""The kinds of word, such as "illustriert" or "Text", after which a contributor's name may follow."""

FROM_A_LANGUAGE = WordList("credits", "from-a-language")
AND_OTHERS = WordList("credits", "and-others")

_LISTS = {
    WordClass.TRANSLATING: WordList("credits", "translating"),
    WordClass.EDITING: WordList("credits", "editing"),
    WordClass.ILLUSTRATING: WordList("credits", "illustrating"),
    WordClass.COMMENTING: WordList("credits", "commenting"),
    WordClass.CONTRIBUTING: WordList("credits", "contributing"),
    WordClass.REVISING: WordList("credits", "revising"),
    WordClass.MAKING: WordList("credits", "making"),
    WordClass.BY: WordList("credits", "by"),
    WordClass.BY_OR_OF: WordList("credits", "by-or-of"),
    WordClass.OF: WordList("credits", "of"),
    WordClass.AND: WordList("credits", "and"),
    WordClass.WITH: WordList("credits", "with"),
    WordClass.SELF: WordList("credits", "self"),
    WordClass.OTHERS: WordList("credits", "others"),
    WordClass.TITLE: WordList("credits", "title"),
    WordClass.KIN: WordList("credits", "kin"),
    WordClass.OFFICE: WordList("credits", "office"),
    WordClass.PLAIN: WordList("credits", "plain"),
}


def word_class_of(word: str) -> WordClass | None:
    """Return the kind of a word from a title page, such as BY for "von", or None if the word is in no list.

    The word must be in lower case and without accents, as `plain_words` gives it. Of several lists that have the word,
    the first counts.
    """
    listed, found = _classes_by_word().get(word), _patterns().fullmatch(word)
    matched = WordClass[found.lastgroup] if found and found.lastgroup else None
    return min(listed, matched, key=list(_LISTS).index) if listed and matched else listed or matched


@cache
def _classes_by_word() -> dict[str, WordClass]:
    """Return the class of each plain word in the lists. One look-up is much quicker than asking list after list."""
    return {word: word_class for word_class, words in reversed(_LISTS.items()) for word in words.words}


@cache
def _patterns() -> re.Pattern[str]:
    """Return one regular expression for the patterns in all lists, with a named group for each class."""
    groups = []
    for word_class, words in _LISTS.items():
        if patterns := [pattern for entry in words.definition.entry for pattern in entry.patterns]:
            groups.append(f"(?P<{word_class.name}>{'|'.join(patterns)})")
    return re.compile("|".join(groups))

"""Recognises the author in a credit line: behind a pen name, or after a plain "by"."""

from collections.abc import Sequence
from itertools import dropwhile

from msgspec.structs import replace

from sip_rights.wording.people.names import Name
from sip_rights.wording.responsibility.tokens import Token
from sip_rights.wording.responsibility.word_classes import WordClass
from sip_rights.wording.word_lists import WordList

_WRITING = WordList("credits", "writing")
_RANKS = (WordClass.TITLE, WordClass.OFFICE)
_AFTER_AN_AUTHOR = (*_RANKS, WordClass.COMMA, WordClass.OF, WordClass.NAME)
"""The kinds of word in an author's offices and places. The parser finds a name among them that is a second person's."""
_TIED_NAMES = (
    (WordClass.NAME, WordClass.BEFORE_A_REAL_NAME, WordClass.CREATOR),
    (WordClass.CREATOR, WordClass.BEFORE_A_PEN_NAME, WordClass.NAME),
)


def with_pen_names_resolved(tokens: Sequence[Token], sole_author: Sequence[Name]) -> list[Token]:
    """Return a credit line's tokens with each pen name replaced by the creator to whom the record ties it.

    The line may give both names, as in `Hans Moor [d. i. Karl Altmann]`. Or it opens with a marked pen name, as in
    `von Hans Moor (Pseud.)`, and does not name the work's only author, whose names are `sole_author`. The cataloguer
    has then entered the real name. Any other pen name remains the name of an unknown person.
    """
    resolved: list[Token] = []
    for token in tokens:
        resolved.append(token)
        if token.word_class in (WordClass.NAME, WordClass.CREATOR) and _classes(resolved[-3:]) in _TIED_NAMES:
            creator = token if token.name else resolved[-3]
            resolved[-3:] = [replace(creator, before_dots=token.before_dots)]
    start = 1 if _classes(resolved[:1]) == (WordClass.BY,) else 0
    opens_with_a_pen_name = _classes(resolved[start : start + 2]) == (WordClass.NAME, WordClass.AFTER_A_PEN_NAME)
    if opens_with_a_pen_name and sole_author and not any(each.name in sole_author for each in resolved):
        resolved[start : start + 2] = [replace(resolved[start], word_class=WordClass.CREATOR, name=sole_author[0])]
    return resolved


def author_named_by(tokens: Sequence[Token]) -> Name | None:
    """Return the creator whom a credit line names with a plain "by", as in `von Dr. Karl Altmann, Pfarrer in Pirna`.

    The answer can free a work, so it is None if the line says anything else, as `edited by` or `printed by` do.
    """
    words = list(dropwhile(lambda each: _WRITING.matches(each.text), tokens))
    if _classes(words[:1]) != (WordClass.BY,) or any(each.before_dots for each in words):
        return None
    words = list(dropwhile(lambda each: each.word_class in _RANKS, words[1:]))
    return words[0].name if words and all(each.word_class in _AFTER_AN_AUTHOR for each in words[1:]) else None


def _classes(tokens: Sequence[Token]) -> tuple[WordClass, ...]:
    return tuple(each.word_class for each in tokens)

"""Compares titles, to tell whether they belong to the same work. They must share a significant word."""

import re
from collections.abc import Iterable
from functools import cache

from sip_rights.base.words import plain_words
from sip_rights.wording.word_lists import WordList

_INSIGNIFICANT = WordList("names", "insignificant-in-a-title")


def _comparable_words(text: str) -> set[str]:
    """Return the words of a title, without numbers and very short words, in a spelling that can be compared.

    `Führer` and `Fuehrer` become one word. Scripts without blanks are cut into pairs of characters.
    """
    text = re.sub(r"([aou])e", r"\1", plain_words(text))
    unspaced = {run[at : at + 2] for run in re.findall("[\u3040-\u9fff]+", text) for at in range(max(len(run) - 1, 1))}
    return unspaced | {word for word in text.split() if len(word) > 2 and not word[0].isdigit()}


@cache
def _insignificant_words() -> set[str]:
    return _comparable_words(" ".join(_INSIGNIFICANT.words))


def identifies_a_work(title: str) -> bool:
    """Tell whether a title has significant words of its own. "Band 2" has none."""
    return bool(_comparable_words(title) - _insignificant_words())


def agree(ours: Iterable[str], theirs: Iterable[str]) -> bool | None:
    """Tell whether two lists of titles share a whole title or a significant word.

    Returns None if one side has no title to compare.
    """
    left, right = (set(filter(None, map(plain_words, titles))) for titles in (ours, theirs))
    if not left or not right:
        return None
    if left & right:
        return True
    shared = _comparable_words(" ".join(left)) & _comparable_words(" ".join(right))
    return bool(shared - _insignificant_words())

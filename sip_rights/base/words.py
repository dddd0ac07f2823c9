"""The one way to fold a text, so that its spelling does not matter when it is searched or compared."""

import re
import unicodedata


def folded(text: str) -> str:
    """Return a text in lower case, without accents, and with single blanks. The punctuation stays."""
    text = text.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(text.split())


def plain_words(text: str) -> str:
    """Return the words of a folded text, separated by single blanks.

    All punctuation is dropped, except for the point in a version number such as `4.0`. The history stores titles in
    this form, so it must not change.
    """
    return " ".join(re.findall(r"\d\.\d|[^\W_]+?(?=\d\.\d)|[^\W_]+", folded(text)))


def sorted_words(name: str) -> tuple[str, ...]:
    """Return the words of a name in sorted order, so that "Jung, Erika" equals "Erika Jung"."""
    return tuple(sorted(plain_words(name).split()))

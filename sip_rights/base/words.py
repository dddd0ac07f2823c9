"""Comparing texts by their words, however they are spelled and punctuated."""

import re
import unicodedata


def plain_words(text: str) -> str:
    """Return the words of a text in lower case, without accents, and separated by single blanks.

    All punctuation is dropped, except for the point in a version number such as `4.0`.
    """
    text = text.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\d\.\d|[^\W_]+?(?=\d\.\d)|[^\W_]+", text))

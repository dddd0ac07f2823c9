"""Comparing texts by their words, however they are spelled and punctuated."""

import re
import unicodedata


def plain_words(text: str) -> str:
    """Lower case, without accents, with single blanks for all punctuation but the point in `4.0`."""
    text = text.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\d\.\d|[^\W_]+?(?=\d\.\d)|[^\W_]+", text))

"""Loads the word lists of the lexicon. lexicon/README.md describes the files."""

import re
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from sip_rights.base.cache import read_toml
from sip_rights.base.words import folded, plain_words

LEXICON = Path(__file__).parent / "lexicon"
_REFERENCE = re.compile(r"\{([a-z][a-z-]*)\}")
"""The name of another list of the same file, within a pattern."""
_LONGEST_WORD = 100


class LexiconEntry(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Wordings that belong together, with examples that they must and must not match."""

    patterns: tuple[str, ...] = ()
    words: str = ""
    beside: tuple[str, ...] = ()
    matches: tuple[str, ...]
    misses: tuple[str, ...]


class ListDefinition(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """One word list as its file gives it."""

    about: str
    text: Literal["folded", "words", "written"]
    match: Literal["anywhere", "words", "start", "whole", "clause"]
    entry: tuple[LexiconEntry, ...]


@cache
def definitions(file: str) -> dict[str, ListDefinition]:
    """Return the word lists in one file of the lexicon, by name. `file` is given without `.toml`."""
    return msgspec.convert(read_toml(LEXICON / f"{file}.toml"), dict[str, ListDefinition])


class WordList:
    """One list of the lexicon. Its file is read and its patterns are compiled on first use, to keep the start quick."""

    def __init__(self, file: str, name: str) -> None:
        self.file, self.name = file, name

    @cached_property
    def definition(self) -> ListDefinition:
        return definitions(self.file)[self.name]

    @cached_property
    def words(self) -> frozenset[str]:
        """The plain words of all entries."""
        return frozenset(word for entry in self.definition.entry for word in entry.words.split())

    @cached_property
    def _patterns(self) -> list[str]:
        return [self._expanded(each) for entry in self.definition.entry for each in entry.patterns]

    @cached_property
    def pattern(self) -> str:
        """All patterns and words as one regular expression, which can be used within another."""
        words = sorted(self.words, key=lambda word: (-len(word), word))
        return f"(?:{'|'.join((*self._patterns, *map(re.escape, words)))})"

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        """The compiled `pattern`. It is for a text that `prepared` has returned."""
        return re.compile(rf"\b{self.pattern}\b" if self.definition.match == "words" else self.pattern)

    def prepared(self, text: str) -> str:
        """Return a text in the form for which this list is written, such as folded."""
        return _prepared(text, self.definition.text)

    def matches(self, text: str) -> bool:
        """Tell whether a text has one of the list's wordings, in the position that the list asks for."""
        if not text:
            return False
        text = self.prepared(text)
        match self.definition.match:
            case "whole":
                return text in self.words or bool(self._patterns and self.compiled.fullmatch(text))
            case "start":
                return bool(self.compiled.match(text))
            case "clause":
                return any(self._is_clause_of(index, text) for index in range(len(self.definition.entry)))
            case _:
                return bool(self.compiled.search(text))

    def found_in(self, text: str) -> list[str]:
        """Return each passage of a text that is one of the list's wordings, in the form that `prepared` gives."""
        return [found[0] for found in self.compiled.finditer(self.prepared(text))] if text else []

    def removed_from(self, text: str, replacement: str = " ") -> str:
        """Return a text in the form that `prepared` gives, with a replacement for each of the list's wordings."""
        return self.compiled.sub(replacement, self.prepared(text)) if text else ""

    def _expanded(self, pattern: str) -> str:
        """Replace each name of another list in a pattern, such as `{month}`, by that list's pattern."""
        return _REFERENCE.sub(lambda found: _list(self.file, found[1]).pattern, pattern)

    def _is_clause_of(self, index: int, words: str) -> bool:
        """Tell whether a clause has one of an entry's patterns, and no other words than the entry allows beside it."""
        entry = self.definition.entry[index]
        key = "|".join(map(self._expanded, entry.patterns))
        if not _as_words(key).search(words):
            return False
        beside = [_list(self.file, name) for name in entry.beside]
        for phrases in (*("|".join(each._patterns) for each in beside if each._patterns), key):
            words = _as_words(phrases).sub("_", words)
        allowed = {"_", *entry.words.split()}
        return all(word in allowed or any(word in each.words for each in beside) for word in words.split())


@cache
def _list(file: str, name: str) -> WordList:
    return WordList(file, name)


@cache
def _as_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


@lru_cache(maxsize=64)
def _prepared(text: str, form: str) -> str:
    """Return a text folded, as plain words, or as written. Several lists in a row are usually given the same text.

    A run of letters that is too long to be a word is cut into pieces, so that no pattern takes quadratic time on it.
    """
    if len(text) > _LONGEST_WORD:
        text = re.sub(rf"[\w-]{{{_LONGEST_WORD}}}", r"\g<0> ", text)
    return text if form == "written" else folded(text) if form == "folded" else plain_words(text)

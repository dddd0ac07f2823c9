"""Looks up the address or the text of a rights statement among the known statements."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

import msgspec

from sip_rights.base.cache import read_toml
from sip_rights.base.settings import KnownStatement
from sip_rights.base.words import plain_words
from sip_rights.facts.model import CodedStatus
from sip_rights.record.licenses import plain_uri


class Vocabulary:
    """The known rights statements, indexed by address and by text."""

    def __init__(self, statements: Iterable[KnownStatement]) -> None:
        """Index the statements. Where two of them have the same address or text, the earlier one counts."""
        self._uris: list[tuple[str, KnownStatement]] = []
        self._texts: dict[str, KnownStatement] = {}
        for known in statements:
            self._uris += [(_comparable_uri(uri), known) for uri in known.uris]
            for text in (known.name, *known.texts):
                self._texts.setdefault(_comparable_text(text), known)

    @property
    def stems(self) -> set[str]:
        """Lower-case parts of addresses for a quick first test: every known address contains one of them."""
        hosts = (pattern.removeprefix("*/").partition("/")[0] for pattern, _ in self._uris)
        return {max(re.split(r"[*?\[\]]", host), key=len) or "://" for host in hosts}

    def by_uri(self, uri: str) -> KnownStatement | None:
        """Return the first known statement that has this address, or None."""
        uri = _comparable_uri(uri)
        return next((known for pattern, known in self._uris if fnmatchcase(uri, pattern)), None)

    def by_text(self, text: str) -> KnownStatement | None:
        """Return the known statement that has this name or text, or None.

        The whole text must be the statement, so "no Public Domain Mark" matches nothing.
        """
        return self._texts.get(_comparable_text(text)) if plain_words(text) else None

    def by_status(self, status: CodedStatus) -> KnownStatement:
        """Return the entry for a coded status. Each has a built-in one, which an archive may replace."""
        return self._texts[_comparable_text(status.value)]


def _comparable_uri(uri: str) -> str:
    """Return an address without the parts that vary between spellings, such as the scheme and a final `/1.0`.

    The fragment of a MyCoRe classification is kept, because it names the category.
    """
    uri = re.sub(r"(/classifications/\w+)#", r"\1/", uri)
    return plain_uri(uri).replace("rightsstatements.org/page/", "rightsstatements.org/vocab/").removesuffix("/1.0")


def _comparable_text(text: str) -> str:
    """Return the plain words of a statement's text, without a final version number `1.0`."""
    return plain_words(text).removesuffix(" 1.0")


@cache
def built_in_vocabulary() -> tuple[KnownStatement, ...]:
    """Return the statements of wording/lexicon/vocabulary.toml."""
    entries = read_toml(Path(__file__).parents[1] / "lexicon" / "vocabulary.toml")["term"]
    return msgspec.convert(entries, tuple[KnownStatement, ...])


def vocabulary_with(own: tuple[KnownStatement, ...]) -> Vocabulary:
    """Return a vocabulary of the archive's own statements and the built-in ones. The archive's take precedence."""
    return Vocabulary((*own, *built_in_vocabulary()))

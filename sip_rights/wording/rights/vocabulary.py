"""Looks up the URI or the text of a rights statement, such as "In Copyright", among those that the program knows."""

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
    """The known rights statements, such as "In Copyright", indexed by URI and by text."""

    def __init__(self, statements: Iterable[KnownStatement]) -> None:
        """Index the rights statements by URI and by text. Of two with the same URI or text, the first counts."""
        self._uris: list[tuple[str, KnownStatement]] = []
        self._texts: dict[str, KnownStatement] = {}
        for known in statements:
            self._uris += [(_comparable_uri(uri), known) for uri in known.uris]
            for text in (known.name, *known.texts):
                self._texts.setdefault(_comparable_text(text), known)

    @property
    def stems(self) -> set[str]:
        """Lower-case parts of the host names in the known rights statements' URIs, such as `rightsstatements.org`.

        A text that contains none of these strings cannot contain a known URI, which makes for a quick first test.
        """
        hosts = (pattern.removeprefix("*/").partition("/")[0] for pattern, _ in self._uris)
        return {max(re.split(r"[*?\[\]]", host), key=len) or "://" for host in hosts}

    def by_uri(self, uri: str) -> KnownStatement | None:
        """Return the first known rights statement whose URI, or pattern for URIs, matches this one, or None."""
        uri = _comparable_uri(uri)
        return next((known for pattern, known in self._uris if fnmatchcase(uri, pattern)), None)

    def by_text(self, text: str) -> KnownStatement | None:
        """Return the known rights statement that has this name or wording, ignoring case and punctuation, or None.

        The whole text must be the statement, so "no Public Domain Mark" matches nothing.
        """
        return self._texts.get(_comparable_text(text)) if plain_words(text) else None

    def by_status(self, status: CodedStatus) -> KnownStatement:
        """Return the known rights statement that corresponds to a coded copyright or access status in the metadata.

        The lookup always succeeds, because every `CodedStatus` has a built-in statement. An archive may replace that
        statement with its own.
        """
        return self._texts[_comparable_text(status.value)]


def _comparable_uri(uri: str) -> str:
    """Return a rights statement's URI without the parts that vary, such as the scheme and a final `/1.0`.

    The fragment is kept in a classification's URI from the repository software MyCoRe, because it names the category.
    """
    uri = re.sub(r"(/classifications/\w+)#", r"\1/", uri)
    return plain_uri(uri).replace("rightsstatements.org/page/", "rightsstatements.org/vocab/").removesuffix("/1.0")


def _comparable_text(text: str) -> str:
    """Return a rights statement's text in lower case, without accents, punctuation and a final version number `1.0`."""
    return plain_words(text).removesuffix(" 1.0")


@cache
def built_in_vocabulary() -> tuple[KnownStatement, ...]:
    """Return the rights statements that the program knows by default, from wording/lexicon/vocabulary.toml."""
    entries = read_toml(Path(__file__).parents[1] / "lexicon" / "vocabulary.toml")["term"]
    return msgspec.convert(entries, tuple[KnownStatement, ...])


def vocabulary_with(own: tuple[KnownStatement, ...]) -> Vocabulary:
    """Return a lookup table of the archive's own rights statements and the built-in ones. The archive's take
    precedence.
    """
    return Vocabulary((*own, *built_in_vocabulary()))

"""Looking a statement's address or text up among the known statements."""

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
    def __init__(self, statements: Iterable[KnownStatement]) -> None:
        """Where two statements fit, the earlier one counts."""
        self._uris: list[tuple[str, KnownStatement]] = []
        self._texts: dict[str, KnownStatement] = {}
        for known in statements:
            self._uris += [(_comparable_uri(uri), known) for uri in known.uris]
            for text in (known.name, *known.texts):
                self._texts.setdefault(_comparable_text(text), known)

    @property
    def stems(self) -> set[str]:
        """Every known address holds one of these, in lower case."""
        hosts = (pattern.removeprefix("*/").partition("/")[0] for pattern, _ in self._uris)
        return {max(re.split(r"[*?\[\]]", host), key=len) or "://" for host in hosts}

    def by_uri(self, uri: str) -> KnownStatement | None:
        uri = _comparable_uri(uri)
        return next((known for pattern, known in self._uris if fnmatchcase(uri, pattern)), None)

    def by_text(self, text: str) -> KnownStatement | None:
        """The whole text must be the statement: "no Public Domain Mark" is none."""
        return self._texts.get(_comparable_text(text)) if plain_words(text) else None

    def by_status(self, status: CodedStatus) -> KnownStatement:
        """Return the entry for a coded status. Each has a built-in one, which an archive may replace."""
        return self._texts[_comparable_text(status.value)]


def _comparable_uri(uri: str) -> str:
    """MyCoRe names a category of its classifications by the fragment."""
    uri = re.sub(r"(/classifications/\w+)#", r"\1/", uri)
    return plain_uri(uri).replace("rightsstatements.org/page/", "rightsstatements.org/vocab/").removesuffix("/1.0")


def _comparable_text(text: str) -> str:
    return plain_words(text).removesuffix(" 1.0")


@cache
def built_in_vocabulary() -> tuple[KnownStatement, ...]:
    entries = read_toml(Path(__file__).parents[1] / "lexicon" / "vocabulary.toml")["term"]
    return msgspec.convert(entries, tuple[KnownStatement, ...])


def vocabulary_with(own: tuple[KnownStatement, ...]) -> Vocabulary:
    """The archive's own statements win over the built-in ones."""
    return Vocabulary((*own, *built_in_vocabulary()))

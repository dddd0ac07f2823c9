"""Looking a statement's address or text up among the known terms."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from sip_rights.record.licenses import plain_uri, plain_words
from sip_rights.settings import Term


class Vocabulary:
    def __init__(self, terms: Iterable[Term]) -> None:
        """Where two terms fit, the earlier one counts."""
        self._uris: list[tuple[str, Term]] = []
        self._texts: dict[str, Term] = {}
        for term in terms:
            self._uris += [(_comparable_uri(uri), term) for uri in term.uris]
            for text in (term.name, *term.texts):
                self._texts.setdefault(_comparable_text(text), term)

    def by_uri(self, uri: str) -> Term | None:
        uri = _comparable_uri(uri)
        return next((term for pattern, term in self._uris if fnmatchcase(uri, pattern)), None)

    def by_text(self, text: str) -> Term | None:
        """The whole text must be the term: "no Public Domain Mark" is none."""
        return self._texts.get(_comparable_text(text)) if plain_words(text) else None


def _comparable_uri(uri: str) -> str:
    return plain_uri(uri).replace("rightsstatements.org/page/", "rightsstatements.org/vocab/").removesuffix("/1.0")


def _comparable_text(text: str) -> str:
    return plain_words(text).removesuffix(" 1.0")

"""Decides whether one unread text may concern rights, given where it stands. Such a text is called a "signal".

The searches of XML, catalogue records and text files all use this module.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, cached_property, lru_cache
from typing import Literal, TypeAlias

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.cache import read_toml
from sip_rights.base.language import Place, excerpt
from sip_rights.base.settings import KnownStatement
from sip_rights.base.words import folded
from sip_rights.facts.raw import AccessStatus, Signal
from sip_rights.wording.decoding import decoded
from sip_rights.wording.rights import paywalls, reservations, withholding
from sip_rights.wording.rights.addresses import addresses_in
from sip_rights.wording.rights.vocabulary import vocabulary_with
from sip_rights.wording.word_lists import LEXICON, WordList

_LICENSE_STEMS = ("commons", "govdata.de", "dcat-ap.de", "gnu.org", "spdx.org", "classifications")
"""Parts of the URLs of licences."""
_RIGHTS_NAME, _NOTE_NAME = WordList("labels", "rights-name"), WordList("labels", "note-name")
_NO_NOTE_NAME, _EMBARGO_NAME = WordList("labels", "no-note-name"), WordList("labels", "embargo-name")
_SAYS_NO, _ASKS_IF_CLEARED = WordList("labels", "says-no"), WordList("labels", "asks-if-cleared")
_CC0 = re.compile(r"cc[\s_-]?0(?![0-9a-f])(?<![0-9a-f]cc0)")
"""The quick test for CC0. It is a pattern because a plain "cc0" would be found in every list of checksums."""
_ESCAPED = re.compile(r"&(?:amp;)*(?!amp;|quot;|gt;|apos;)#?\w{2,10};|\\u[0-9a-f]{4}|\\/")
"""An escape that may hide a word, in a text or in the markup of a whole section."""
_UNEVEN_SPACE = re.compile(r"\s\s+|[\t\r\n]")
_WORDS = {
    "sign": reservations.COPYRIGHT_SIGN,
    "holder": reservations.COPYRIGHT_NOTICE,
    "reservation": reservations.RESERVATION,
    "restriction": reservations.RESTRICTION,
    "ground": reservations.LEGAL_GROUND,
}
"""The words that reserve rights or restrict use, by the category under which sweep.toml can declare them harmless."""
_LONG_TEXT = 5000
"""The length above which `Scanner.may_find` drops the repetitions in a text."""
_DIGITS_AS_MARKUP = bytes.maketrans(b"0123456789", b"<" * 10)
_LONGEST_QUOTE = 200
"""The most characters of a found passage that the report quotes."""


_Kind: TypeAlias = Literal["license", "sign", "holder", "reservation", "restriction", "ground", "field", "note"]
Hit: TypeAlias = Signal | AccessStatus
"""What the search of unread text can find: a passage that may concern rights, or a sign that access is withheld."""


class _Exemption(Struct, frozen=True, forbid_unknown_fields=True):
    """A rule that certain categories of words about rights are harmless in certain fields.

    sweep.toml explains the attributes.
    """

    reason: str
    covers: frozenset[_Kind]
    places: tuple[str, ...]


class _Rules(Struct, frozen=True, forbid_unknown_fields=True):
    """The content of wording/lexicon/sweep.toml."""

    stems: tuple[str, ...]
    rights_fields: tuple[str, ...]
    notes: tuple[str, ...]
    link_notes: tuple[str, ...]
    copies: tuple[str, ...]
    exemption: tuple[_Exemption, ...]


@cache
def _rules() -> _Rules:
    return msgspec.convert(read_toml(LEXICON / "sweep.toml"), _Rules)


@cache
def _pattern(places: tuple[str, ...]) -> re.Pattern[str]:
    """Compile field paths with wildcards, as sweep.toml lists them, into one regular expression that matches the end of
    a path such as `marc/540/a`.
    """
    wildcards = {"/**/": "/(?:.*/)?", "**": ".+", "*": "[^/]*", "?": "[^/]"}
    patterns = (re.sub(r"/\*\*/|\*\*?|\?", lambda found: wildcards[found[0]], each) for each in places)
    return re.compile(f"(?:^|/)(?:{'|'.join(patterns)})$", re.I)


@lru_cache(maxsize=4096)
def _covered_at(path: str) -> frozenset[str]:
    """Return the categories of words about rights, such as `license` or `holder`, to ignore in the field at `path`."""
    return frozenset(kind for each in _rules().exemption if _pattern(each.places).search(path) for kind in each.covers)


@lru_cache(maxsize=4096)
def is_note_field(path: str) -> bool:
    """Tell whether a subfield of a catalogue record, given as a path such as `marc/500/a`, holds free remarks."""
    return bool(_pattern(_rules().notes).search(path))


@lru_cache(maxsize=4096)
def is_note_name(name: str) -> bool:
    """Tell whether the name of an element or a label announces a free remark. `note` does, and `abstract` does not."""
    return _NOTE_NAME.matches(name) and not _NO_NOTE_NAME.matches(name)


def is_rights_name(name: str) -> bool:
    """Tell whether the name of an element, attribute or label is about rights or access, as `embargo` is."""
    return _RIGHTS_NAME.matches(name)


def is_rights_field(path: str) -> bool:
    """Tell whether a subfield of a catalogue record, given as a path such as `marc/540/a`, is meant for rights."""
    return bool(_pattern(_rules().rights_fields).search(path))


class Scanner(Struct, frozen=True, eq=False, dict=True):
    """Searches single texts for words about rights, licence URLs and signs of restricted access."""

    address_stems: tuple[str, ...] = ("://", "info:", ".org/", ".de/", ".eu/")
    """Outside fields that are meant for rights, a URL is reported only if it contains one of these strings.

    No other URL can be a known rights statement. The default lets nearly every URL through to the rules.
    """

    @cached_property
    def _stems(self) -> tuple[str, ...]:
        """The substrings that `may_find` looks for in its quick test of whether a text may concern rights.

        They come from the known word stems and URL fragments. A stem with digits is cut to its longest part without
        digits. A substring that contains a shorter one is left out, since the shorter one finds the same texts.
        """
        all_stems = (*_rules().stems, *self.address_stems)
        stems = {max(re.split(r"\d", each), key=len) for each in all_stems}
        return tuple(each for each in stems if not any(other in each for other in stems - {each}))

    def may_find(self, text: str) -> bool:
        """Tell quickly whether a text may say something about rights or access, and so needs a full search.

        The answer can be a wrong yes, but must never be a wrong no. The text may be a whole section with its XML
        markup.
        """
        lower = text.lower()
        if _CC0.search(lower) or _ESCAPED.search(lower):
            return True
        if len(lower) > _LONG_TEXT:  # A list of files is the same few words over and over, between numbers.
            lower = b" ".join(set(lower.encode().translate(_DIGITS_AS_MARKUP).split(b"<"))).decode()
        return any(map(_normalised(lower).__contains__, self._stems))

    def may_find_in_text(self, text: str) -> bool:
        """Tell quickly whether one text may say something about rights or access, even if HTML tags cut its words."""
        return self.may_find(text) or ("<" in text and self.may_find(decoded(text)))

    def find(
        self,
        text: str,
        path: str,
        place: Place,
        *,
        name: str = "",
        in_rights_field: bool = False,
        is_note: bool = False,
    ) -> list[Hit]:
        """Search one text from the metadata for statements about rights or access, and return what is found.

        The list has at most one Signal (a passage that may concern rights), and an AccessStatus for each sign that
        access is withheld, such as a release date. A text may concern rights if it has words that reserve rights, a
        licence's name, or a URL that may be a licence's.

        `path` is the text's position, such as `marc/540/a`, and selects the exemptions in sweep.toml. `name` is the
        name of the text's element, attribute or label. A text is reported whatever its words if it stands in a field
        that is meant for rights (`in_rights_field`) and is more than a "no", or if it is a free remark (`is_note`).
        """
        if withheld := withholding.by_name(name.lower(), text, place):
            return [withheld]
        found = self._in_wording(decoded(text), path, place, name, in_rights_field=in_rights_field, is_note=is_note)
        if any(isinstance(each, Signal) and each.in_rights_field for each in found):
            return found  # Unknown words in a field for rights are a doubt already.
        withheld = withholding.despite_other_words(name.lower(), text, place)
        return [*found, withheld] if withheld else found

    def _in_wording(
        self, text: str, path: str, place: Place, name: str, *, in_rights_field: bool, is_note: bool
    ) -> list[Hit]:
        """Return the passage and the release date that a decoded text has by its words, as `find` describes them."""
        covered = _covered_at(path)
        in_rights_field = in_rights_field and "field" not in covered and not _is_empty_or_harmless(text, path)
        is_note = is_note and "note" not in covered and _is_left_to_judge(text, path)
        of_a_copy = bool(_pattern(_rules().copies).search(path))
        signal = Signal(
            place=place, value=excerpt(text, _LONGEST_QUOTE), text=text, is_note=is_note, of_a_copy=of_a_copy
        )
        if not in_rights_field and not self.may_find(text):
            return [signal] if is_note else []

        addresses = tuple(dict.fromkeys(addresses_in(text)))
        if not in_rights_field:
            addresses = tuple(each for each in addresses if any(stem in each.lower() for stem in self.address_stems))
        lists = [reservations.OUTRIGHT_NOTICE, *(words for kind, words in _WORDS.items() if kind not in covered)]
        words = tuple(dict.fromkeys(reservations.found_in(text, *lists)))
        names_license = covered.isdisjoint(("license", "reservation")) and reservations.names_a_license(text)
        signal = replace(
            signal,
            value=_quote(text, (*words, *addresses)),
            addresses=addresses,
            words=words,
            in_rights_field=in_rights_field,
            in_embargo_field=in_rights_field and _EMBARGO_NAME.matches(f"{path} {name}"),
            names_license=names_license,
            licenses_matter="license" not in covered,
        )
        found: list[Hit] = [signal] if addresses or words or in_rights_field or is_note or names_license else []
        delayed = None if "restriction" in covered else withholding.by_wording(text, place)
        return [*found, delayed] if delayed else found


@cache
def scanner_for(statements: tuple[KnownStatement, ...]) -> Scanner:
    """Return a cached Scanner, which searches texts for statements about rights, set up to ignore irrelevant URLs.

    A package may hold a million URLs. So outside fields meant for rights, the Scanner reports only URLs that may be
    licences or known rights statements. `statements` are the rights statements that the archive has added to the
    built-in vocabulary.
    """
    return Scanner((*_LICENSE_STEMS, *sorted(vocabulary_with(statements).stems)))


def _normalised(text: str) -> str:
    """Normalise a text's Unicode and white space, so that no line break, no-break space, soft hyphen or separate accent
    can hide a word from a substring search.
    """
    if not text.isascii():
        text = re.sub("[\xad\u200b-\u200d\u2060\ufeff]", "", unicodedata.normalize("NFKC", text))
    return _UNEVEN_SPACE.sub(" ", text)


def _quote(text: str, found: tuple[str, ...]) -> str:
    """Return a text shortened for quoting in the report. A long one starts shortly before the first word in `found`."""
    if len(text) <= _LONGEST_QUOTE or not found:
        return excerpt(text, _LONGEST_QUOTE)
    position = text.find(found[0])
    if position < 0:
        position = folded(text).find(found[0])
    start = max(0, position - _LONGEST_QUOTE // 4)
    return ("…" if start else "") + excerpt(text[start:], _LONGEST_QUOTE)


def _is_left_to_judge(note: str, path: str) -> bool:
    """Tell whether a note has words, and is neither a mere release date nor the price of a link, which are read."""
    if not any(map(str.isalpha, note)) or withholding.only_gives_a_day(note):
        return False
    return not (_pattern(_rules().link_notes).search(path) and paywalls.is_about_payment(note))


def _is_empty_or_harmless(text: str, path: str) -> bool:
    """Tell whether the value of a field about rights is empty or a harmless "no".

    `embargo: no` is harmless, but `rightsCleared: no` is not. The end of `path` is the field's name.
    """
    return not text or (_SAYS_NO.matches(text) and not _ASKS_IF_CLEARED.matches(path))


def distinct(found: Iterable[Hit]) -> list[Hit]:
    """Remove from a list of found passages those that differ from an earlier one only in their location."""
    by_content: dict[Hit, Hit] = {}
    for each in found:
        by_content.setdefault(replace(each, place=Place("")), each)
    return list(by_content.values())

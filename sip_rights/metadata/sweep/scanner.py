"""Decides whether one text in one place is a signal. The sweeps of XML, catalogue records and text files all use it."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import Literal, TypeAlias
from urllib.parse import unquote

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.cache import read_toml
from sip_rights.base.language import Place, excerpt
from sip_rights.base.settings import KnownStatement
from sip_rights.facts.model import AccessStatus, Signal
from sip_rights.wording.rights import narrowing, reservations, withholding
from sip_rights.wording.rights.vocabulary import vocabulary_with

_RIGHTS_NAME = re.compile(
    r"(?<!b)rights|copyright|licen[cs]e(?!e)|lizenz|embargo|restrict|sperr|schutzfrist|urheberrecht|(?<!ge)rechte(?![cr])"
    r"|access_?(?:condition|status|level)|terms_?of_?(?:use|access)|use_?and_?reproduction|usage_?terms"
    r"|(?:nutzungs|zugangs|zugriffs)(?:beding|recht|hinweis|beschr|status)|^(?:access|zugang|zugriff|availability)$"
)
_NAME_STEMS = ("licen", "lizenz", "restrict", "terms", "reproduction", "availability")
"""Parts of the names of rights fields, which the quick test looks for besides the words of reservation."""
_LICENSE_STEMS = ("commons", "govdata.de", "dcat-ap.de", "gnu.org", "spdx.org", "classifications")
"""Parts of the addresses of licences."""
_SAYS_NO = re.compile(r"(?i)false|no|none|nein|keine?|0|n/?a|null|[\W_]*")
"""A value that only says "no" or "none", or has no letters or digits."""
_ASKS_IF_CLEARED = re.compile(r"(?i)(?:cleared|gekl(?:ä|ae)rt)$")
"""The end of a field's name that asks whether the rights are cleared, so that "no" is not harmless."""
_UNEVEN_SPACE = re.compile(r"\s\s+|[\t\r\n]")
_WORDS = {
    "sign": reservations.COPYRIGHT_SIGN,
    "holder": reservations.COPYRIGHT_NOTICE,
    "reservation": reservations.RESERVATION,
    "restriction": reservations.RESTRICTION,
    "ground": reservations.LEGAL_GROUND,
}
"""The words of reservation, by the kind of signal under which sweep.toml can exempt them."""
_LONG_TEXT = 5000
"""The length above which the quick test drops the repetitions in a text."""
_DIGITS_AS_MARKUP = bytes.maketrans(b"0123456789", b"<" * 10)
_LONGEST_QUOTE = 200
"""The most characters of a passage that a signal quotes."""
_MOST_SIGNALS = 50
"""The number of hits after which a further signal is kept only if it brings something new."""


_Kind: TypeAlias = Literal["license", "sign", "holder", "reservation", "restriction", "ground", "field"]
Hit: TypeAlias = Signal | AccessStatus
"""What the sweep can find: a signal, or a sign that access is withheld."""


class _Exemption(Struct, frozen=True, forbid_unknown_fields=True):
    """Kinds of signal, or wordings, that are harmless in certain places. sweep.toml explains the fields."""

    reason: str
    covers: frozenset[_Kind] = frozenset()
    places: tuple[str, ...] = ()
    wordings: tuple[str, ...] = ()


class _Rules(Struct, frozen=True, forbid_unknown_fields=True):
    """The content of wording/lexicon/sweep.toml."""

    rights_fields: tuple[str, ...]
    exemption: tuple[_Exemption, ...]


@cache
def _rules() -> _Rules:
    return msgspec.convert(read_toml(Path(__file__).parents[2] / "wording" / "lexicon" / "sweep.toml"), _Rules)


@cache
def _pattern(places: tuple[str, ...]) -> re.Pattern[str]:
    """Compile the places of sweep.toml, with their wildcards, into one pattern that matches the end of a path."""
    wildcards = {"/**/": "/(?:.*/)?", "**": ".+", "*": "[^/]*", "?": "[^/]"}
    patterns = (re.sub(r"/\*\*/|\*\*?|\?", lambda found: wildcards[found[0]], each) for each in places)
    return re.compile(f"(?:^|/)(?:{'|'.join(patterns)})$", re.I)


def _holds_at(exemption: _Exemption, path: str) -> bool:
    """Tell whether an exemption applies at a path. One that names no places applies everywhere."""
    return not exemption.places or bool(_pattern(exemption.places).search(path))


def _covered_at(path: str) -> set[str]:
    """Return the kinds of signal that are exempt at a path, whatever their wording."""
    exemptions = (each for each in _rules().exemption if not each.wordings and _holds_at(each, path))
    return {kind for each in exemptions for kind in each.covers}


def is_rights_field(path: str) -> bool:
    """Tell whether a subfield of a catalogue record, given as a path such as `marc/540/a`, is made for rights."""
    return bool(_pattern(_rules().rights_fields).search(path))


def is_rights_name(name: str) -> bool:
    """Tell whether the name of an element, an attribute or a label shows that it is made for rights."""
    return bool(_RIGHTS_NAME.search(re.sub(r"[\s-]+", "_", name.lower())))


class Scanner(Struct, frozen=True, eq=False, dict=True):
    """Finds evidence against a release in single texts."""

    address_stems: tuple[str, ...] = ("://", "info:", ".org/", ".de/", ".eu/")
    """Outside rights fields, only an address that contains one of these can be a known statement, and is reported.

    The default lets nearly every address through to the rules.
    """

    @cached_property
    def _stems(self) -> tuple[str, ...]:
        """The strings that the quick test looks for: the longest part without digits of each stem.

        A string that contains another is left out, since the shorter one finds it too.
        """
        all_stems = (*reservations.STEMS, *withholding.STEMS, *_NAME_STEMS, *self.address_stems)
        stems = {max(re.split(r"\d", each), key=len) for each in all_stems}
        return tuple(each for each in stems if not any(other in each for other in stems - {each}))

    def may_find(self, text: str) -> bool:
        """Tell quickly whether a text may hold evidence. The answer can be a wrong yes, but must never be a wrong no.

        The text may be a whole section with its markup.
        """
        lower = text.lower()
        if reservations.CC0_STEM.search(lower):
            return True
        if len(lower) > _LONG_TEXT:  # A list of files is the same few words over and over, between numbers.
            lower = b" ".join(set(lower.encode().translate(_DIGITS_AS_MARKUP).split(b"<"))).decode()
        return any(map(_normalised(lower).__contains__, self._stems))

    def find(self, text: str, path: str, place: Place, *, name: str = "", in_rights_field: bool = False) -> list[Hit]:
        """Return the evidence in a text that no exemption covers: a signal, a withheld access status, both or neither.

        `path` is the text's position as sweep.toml writes it, and `name` is what its element, attribute or label is
        called. In a rights field, a text is a signal even without words of reservation.
        """
        if withheld := withholding.by_name(name.lower(), text, place):
            return [withheld]
        text = " ".join((unquote(text) if "%2f" in text.lower() else text).split())
        covered = _covered_at(path)
        delayed = None if "restriction" in covered else withholding.by_wording(text, place)
        signal = self._signal(text, path, place, covered, in_rights_field=in_rights_field)
        return [each for each in (signal, delayed) if each]

    def _signal(self, text: str, path: str, place: Place, covered: set[str], *, in_rights_field: bool) -> Signal | None:
        """Return the signal in a text, or None if it has none. `covered` are the kinds of signal that are exempt."""
        in_rights_field = in_rights_field and "field" not in covered and not _is_empty_or_harmless(text, path)
        addresses = tuple(dict.fromkeys(reservations.addresses_in(text)))
        if not in_rights_field:
            addresses = tuple(each for each in addresses if any(stem in each.lower() for stem in self.address_stems))
        folded = reservations.folded(text)
        words = _reserving_words(folded, path, covered)
        names_license = reservations.names_a_license(text) and "reservation" not in covered
        if (addresses or names_license) and narrowing.is_about_side_matter(text):
            covered, in_rights_field = covered | {"license"}, False
        licenses_matter = "license" not in covered
        if not (addresses or words or in_rights_field or (names_license and licenses_matter)):
            return None
        return Signal(
            place=place,
            value=_quote(text, (*words, *addresses)),
            text=text if in_rights_field or names_license else "",
            addresses=addresses,
            words=words,
            in_rights_field=in_rights_field,
            licenses_matter=licenses_matter,
        )


@cache
def scanner_for(statements: tuple[KnownStatement, ...]) -> Scanner:
    """Return a scanner that reports only the addresses that may be licences or known statements.

    A package may hold a million other addresses. `statements` are those that the archive has added to the vocabulary.
    """
    return Scanner((*_LICENSE_STEMS, *sorted(vocabulary_with(statements).stems)))


def _normalised(text: str) -> str:
    """Normalise a text so that no line break, no-break space, soft hyphen or separate accent can hide a stem."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace(reservations.SOFT_HYPHEN, "")
    return _UNEVEN_SPACE.sub(" ", text)


def _is_empty_or_harmless(text: str, path: str) -> bool:
    """Tell whether a rights field is empty or has a harmless "no". `embargo: no` is one, `rightsCleared: no` is not."""
    return not text or bool(_SAYS_NO.fullmatch(text) and not _ASKS_IF_CLEARED.search(path))


def _reserving_words(folded: str, path: str, covered: set[str]) -> tuple[str, ...]:
    """Return the words of reservation in a folded text, without the kinds and wordings that are exempt at its path."""
    kinds = [reservations.OUTRIGHT_NOTICE, *(words for kind, words in _WORDS.items() if kind not in covered)]
    if not any(reservations.found_in(folded, *kinds)):
        return ()
    for exemption in _rules().exemption:
        for wording in exemption.wordings if _holds_at(exemption, path) else ():
            folded = re.sub(wording, " ", folded)
    return tuple(dict.fromkeys(reservations.found_in(folded, *kinds)))


def _quote(text: str, found: tuple[str, ...]) -> str:
    """Return a text for quoting in the report. A long text is quoted from shortly before what was found in it."""
    if len(text) <= _LONGEST_QUOTE or not found:
        return excerpt(text, _LONGEST_QUOTE)
    position = text.find(found[0])
    if position < 0:
        position = reservations.folded(text).find(found[0])
    start = max(0, position - _LONGEST_QUOTE // 4)
    return ("…" if start else "") + excerpt(text[start:], _LONGEST_QUOTE)


def distinct(found: Iterable[Hit]) -> list[Hit]:
    """Return the hits without those that repeat an earlier one in another place.

    Once there are `_MOST_SIGNALS` hits, the further signals outside rights fields are compared without their quotation,
    so that only one is kept for the same words, addresses and text.
    """
    by_content: dict[object, Hit] = {}
    for each in found:
        if isinstance(each, Signal) and not each.in_rights_field and len(by_content) >= _MOST_SIGNALS:
            by_content.setdefault((each.words, each.addresses, each.text, each.licenses_matter), each)
        else:
            by_content.setdefault(replace(each, place=Place("")), each)
    return list(by_content.values())

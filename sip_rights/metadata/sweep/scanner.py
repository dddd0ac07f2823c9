"""Whether one text in one place is a signal. The sweeps of XML, of catalogue records and of text files all ask here."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Literal, TypeAlias
from urllib.parse import unquote

import msgspec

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
_LICENSE_STEMS = ("commons", "govdata.de", "dcat-ap.de", "gnu.org", "spdx.org", "classifications")
_SAYS_NO = re.compile(r"(?i)false|no|none|nein|keine?|0|n/?a|null|[\W_]*")
_ASKS_IF_CLEARED = re.compile(r"(?i)(?:cleared|gekl(?:ä|ae)rt)$")
_UNEVEN_SPACE = re.compile(r"\s\s+|[\t\r\n]")
_WORDS = {
    "sign": reservations.COPYRIGHT_SIGN,
    "holder": reservations.COPYRIGHT_NOTICE,
    "reservation": reservations.RESERVATION,
    "restriction": reservations.RESTRICTION,
    "ground": reservations.LEGAL_GROUND,
}
_LONG = 5000
_DIGITS_AS_MARKUP = bytes.maketrans(b"0123456789", b"<" * 10)
_QUOTED = 200
_MOST_SIGNALS = 50


_Kind: TypeAlias = Literal["license", "sign", "holder", "reservation", "restriction", "ground", "field"]
Hit: TypeAlias = Signal | AccessStatus


class _Exemption(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    reason: str
    covers: frozenset[_Kind] = frozenset()
    places: tuple[str, ...] = ()
    wordings: tuple[str, ...] = ()


class _Rules(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    rights_fields: tuple[str, ...]
    exemption: tuple[_Exemption, ...]


@cache
def _rules() -> _Rules:
    return msgspec.convert(read_toml(Path(__file__).parents[2] / "wording" / "lexicon" / "sweep.toml"), _Rules)


@cache
def _pattern(places: tuple[str, ...]) -> re.Pattern[str]:
    wildcards = {"/**/": "/(?:.*/)?", "**": ".+", "*": "[^/]*", "?": "[^/]"}
    patterns = (re.sub(r"/\*\*/|\*\*?|\?", lambda found: wildcards[found[0]], each) for each in places)
    return re.compile(f"(?:^|/)(?:{'|'.join(patterns)})$", re.I)


def _holds_at(exemption: _Exemption, path: str) -> bool:
    return not exemption.places or bool(_pattern(exemption.places).search(path))


def _covered_at(path: str) -> set[str]:
    exemptions = (each for each in _rules().exemption if not each.wordings and _holds_at(each, path))
    return {kind for each in exemptions for kind in each.covers}


def is_rights_field(path: str) -> bool:
    """Of a catalogue record."""
    return bool(_pattern(_rules().rights_fields).search(path))


def is_rights_name(name: str) -> bool:
    """Does the name of an element, an attribute or a label show that it is made for rights?"""
    return bool(_RIGHTS_NAME.search(re.sub(r"[\s-]+", "_", name.lower())))


@dataclass(frozen=True, eq=False)
class Scanner:
    address_stems: tuple[str, ...] = ("://", "info:", ".org/", ".de/", ".eu/")
    """An address without any of these is no known statement. By default the rules get to see every address."""

    @cached_property
    def _stems(self) -> tuple[str, ...]:
        all_stems = (*reservations.STEMS, *withholding.STEMS, *_NAME_STEMS, *self.address_stems)
        stems = {max(re.split(r"\d", each), key=len) for each in all_stems}
        return tuple(each for each in stems if not any(other in each for other in stems - {each}))

    def may_find(self, text: str) -> bool:
        """A quick test that errs towards yes. The text may be a whole section with its markup."""
        lower = text.lower()
        if reservations.CC0_STEM.search(lower):
            return True
        if len(lower) > _LONG:  # A list of files is the same few words over and over, between numbers.
            lower = b" ".join(set(lower.encode().translate(_DIGITS_AS_MARKUP).split(b"<"))).decode()
        return any(map(_evenly_spelled(lower).__contains__, self._stems))

    def find(self, text: str, path: str, place: Place, *, name: str = "", in_rights_field: bool = False) -> list[Hit]:
        """What is left of a text once the exemptions have had their say. `name` is what its place is called."""
        if withheld := withholding.by_name(name.lower(), text, place):
            return [withheld]
        text = " ".join((unquote(text) if "%2f" in text.lower() else text).split())
        covered = _covered_at(path)
        delayed = None if "restriction" in covered else withholding.by_wording(text, place)
        signal = self._signal(text, path, place, covered, in_rights_field=in_rights_field)
        return [each for each in (signal, delayed) if each]

    def _signal(self, text: str, path: str, place: Place, covered: set[str], *, in_rights_field: bool) -> Signal | None:
        in_rights_field = in_rights_field and "field" not in covered and not _has_nothing_to_declare(text, path)
        addresses = tuple(dict.fromkeys(reservations.addresses_in(text)))
        if not in_rights_field:
            addresses = tuple(each for each in addresses if any(stem in each.lower() for stem in self.address_stems))
        folded = reservations.folded(text)
        words = _reserving_words(folded, path, covered)
        names_license = reservations.names_a_license(text) and "reservation" not in covered
        if (addresses or names_license) and narrowing.is_about_side_matter(text):
            covered, in_rights_field = covered | {"license"}, False
        licenses_count = "license" not in covered
        if not (addresses or words or in_rights_field or (names_license and licenses_count)):
            return None
        return Signal(
            place=place,
            value=_quote(text, (*words, *addresses)),
            text=text if in_rights_field or names_license else "",
            addresses=addresses,
            words=words,
            in_rights_field=in_rights_field,
            licenses_count=licenses_count,
        )


@cache
def scanner_for(statements: tuple[KnownStatement, ...]) -> Scanner:
    """For a package, which may hold a million addresses. `statements` are the archive's own."""
    return Scanner((*_LICENSE_STEMS, *sorted(vocabulary_with(statements).stems)))


def _evenly_spelled(text: str) -> str:
    """A line break, a no-break space, a soft hyphen or a separate accent must not hide a stem."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace(reservations.SOFT_HYPHEN, "")
    return _UNEVEN_SPACE.sub(" ", text)


def _has_nothing_to_declare(text: str, path: str) -> bool:
    """`embargo: no` is harmless, and `rightsCleared: no` is not."""
    return not text or bool(_SAYS_NO.fullmatch(text) and not _ASKS_IF_CLEARED.search(path))


def _reserving_words(folded: str, path: str, covered: set[str]) -> tuple[str, ...]:
    kinds = [reservations.OUTRIGHT_NOTICE, *(words for kind, words in _WORDS.items() if kind not in covered)]
    if not any(reservations.found_in(folded, *kinds)):
        return ()
    for exemption in _rules().exemption:
        for wording in exemption.wordings if _holds_at(exemption, path) else ():
            folded = re.sub(wording, " ", folded)
    return tuple(dict.fromkeys(reservations.found_in(folded, *kinds)))


def _quote(text: str, found: tuple[str, ...]) -> str:
    """A long text is quoted from shortly before what was found in it."""
    if len(text) <= _QUOTED or not found:
        return excerpt(text, _QUOTED)
    position = text.find(found[0])
    if position < 0:
        position = reservations.folded(text).find(found[0])
    start = max(0, position - _QUOTED // 4)
    return ("…" if start else "") + excerpt(text[start:], _QUOTED)


def distinct(found: Iterable[Hit]) -> list[Hit]:
    """Each passage once. Of a flood of them, only those that bring other words or addresses."""
    by_gist: dict[object, Hit] = {}
    for each in found:
        if isinstance(each, Signal) and not each.in_rights_field and len(by_gist) >= _MOST_SIGNALS:
            by_gist.setdefault((each.words, each.addresses, each.text, each.licenses_count), each)
        else:
            by_gist.setdefault(replace(each, place=Place("")), each)
    return list(by_gist.values())

"""Decides whether one unread text may concern rights, given where it stands. Such a text is called a "signal".

The searches of XML, catalogue records and text files all use this module.
"""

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
"""Parts of the names of rights fields, which `Scanner.may_find` looks for besides the words that reserve rights."""
_LICENSE_STEMS = ("commons", "govdata.de", "dcat-ap.de", "gnu.org", "spdx.org", "classifications")
"""Parts of the URLs of licences."""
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
"""The words that reserve rights or restrict use, by the category under which sweep.toml can declare them harmless."""
_LONG_TEXT = 5000
"""The length above which `Scanner.may_find` drops the repetitions in a text."""
_DIGITS_AS_MARKUP = bytes.maketrans(b"0123456789", b"<" * 10)
_LONGEST_QUOTE = 200
"""The most characters of a found passage that the report quotes."""
_MOST_SIGNALS = 50
"""The number of found passages after which a further one is kept only if it brings something new."""


_Kind: TypeAlias = Literal["license", "sign", "holder", "reservation", "restriction", "ground", "field"]
Hit: TypeAlias = Signal | AccessStatus
"""What the search of unread text can find: a passage that may concern rights, or a sign that access is withheld."""


class _Exemption(Struct, frozen=True, forbid_unknown_fields=True):
    """A rule that certain categories of words about rights, or certain wordings, are harmless in certain fields.

    sweep.toml explains the attributes.
    """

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
    """Compile field paths with wildcards, as sweep.toml lists them, into one regular expression that matches the end of
    a path such as `marc/540/a`.
    """
    wildcards = {"/**/": "/(?:.*/)?", "**": ".+", "*": "[^/]*", "?": "[^/]"}
    patterns = (re.sub(r"/\*\*/|\*\*?|\?", lambda found: wildcards[found[0]], each) for each in places)
    return re.compile(f"(?:^|/)(?:{'|'.join(patterns)})$", re.I)


def _holds_at(exemption: _Exemption, path: str) -> bool:
    """Tell whether an exemption from sweep.toml applies to the metadata field at `path`, such as `marc/540/a`.

    An exemption declares certain words about rights harmless. If its list of `places` is empty, it applies to every
    field.
    """
    return not exemption.places or bool(_pattern(exemption.places).search(path))


def _covered_at(path: str) -> set[str]:
    """Return the categories of words about rights, such as `license` or `holder`, to ignore in the field at `path`.

    The categories come from the exemptions in sweep.toml. An exemption that is limited to certain wordings does not
    count here.
    """
    exemptions = (each for each in _rules().exemption if not each.wordings and _holds_at(each, path))
    return {kind for each in exemptions for kind in each.covers}


def is_rights_field(path: str) -> bool:
    """Tell whether a subfield of a catalogue record, given as a path such as `marc/540/a`, is meant for rights."""
    return bool(_pattern(_rules().rights_fields).search(path))


def is_rights_name(name: str) -> bool:
    """Tell whether the name of an element, attribute or label is about rights or access, as `embargo` is."""
    return bool(_RIGHTS_NAME.search(re.sub(r"[\s-]+", "_", name.lower())))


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
        all_stems = (*reservations.STEMS, *withholding.STEMS, *_NAME_STEMS, *self.address_stems)
        stems = {max(re.split(r"\d", each), key=len) for each in all_stems}
        return tuple(each for each in stems if not any(other in each for other in stems - {each}))

    def may_find(self, text: str) -> bool:
        """Tell quickly whether a text may say something about rights or access, and so needs a full search.

        The answer can be a wrong yes, but must never be a wrong no. The text may be a whole section with its XML
        markup.
        """
        lower = text.lower()
        if reservations.CC0_STEM.search(lower):
            return True
        if len(lower) > _LONG_TEXT:  # A list of files is the same few words over and over, between numbers.
            lower = b" ".join(set(lower.encode().translate(_DIGITS_AS_MARKUP).split(b"<"))).decode()
        return any(map(_normalised(lower).__contains__, self._stems))

    def find(self, text: str, path: str, place: Place, *, name: str = "", in_rights_field: bool = False) -> list[Hit]:
        """Search one text from the metadata for statements about rights or access, and return what is found.

        The list has at most one Signal (a passage that may concern rights) and one AccessStatus (a sign that access is
        withheld, such as a release date).

        `path` is the text's position, such as `marc/540/a`, and selects the exemptions in sweep.toml. `name` is the
        name of the text's element, attribute or label. `in_rights_field` says that the field is meant for rights, so
        that its text is reported even without words about rights.
        """
        if withheld := withholding.by_name(name.lower(), text, place):
            return [withheld]
        text = " ".join((unquote(text) if "%2f" in text.lower() else text).split())
        covered = _covered_at(path)
        delayed = None if "restriction" in covered else withholding.by_wording(text, place)
        signal = self._signal(text, path, place, covered, in_rights_field=in_rights_field)
        return [each for each in (signal, delayed) if each]

    def _signal(self, text: str, path: str, place: Place, covered: set[str], *, in_rights_field: bool) -> Signal | None:
        """Return a Signal that quotes the text if the text may concern rights, and otherwise None.

        A text may concern rights if it has words that reserve rights, a licence's name, or a URL that may be a
        licence's. In a field that is meant for rights, any text but a harmless "no" counts. `covered` holds the
        categories of words to ignore in this field, such as `holder`.
        """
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
        text = unicodedata.normalize("NFKC", text).replace(reservations.SOFT_HYPHEN, "")
    return _UNEVEN_SPACE.sub(" ", text)


def _is_empty_or_harmless(text: str, path: str) -> bool:
    """Tell whether the value of a field about rights is empty or a harmless "no".

    `embargo: no` is harmless, but `rightsCleared: no` is not. The end of `path` is the field's name.
    """
    return not text or bool(_SAYS_NO.fullmatch(text) and not _ASKS_IF_CLEARED.search(path))


def _reserving_words(folded: str, path: str, covered: set[str]) -> tuple[str, ...]:
    """Return the words in a text that reserve rights or restrict use, such as "gesperrt", without duplicates.

    `folded` is the text in lower case and without accents (see `reservations.folded`). `covered` holds categories of
    words to ignore, such as `holder`. Phrases that sweep.toml declares harmless in the field at `path` are ignored too.
    """
    kinds = [reservations.OUTRIGHT_NOTICE, *(words for kind, words in _WORDS.items() if kind not in covered)]
    if not any(reservations.found_in(folded, *kinds)):
        return ()
    for exemption in _rules().exemption:
        for wording in exemption.wordings if _holds_at(exemption, path) else ():
            folded = re.sub(wording, " ", folded)
    return tuple(dict.fromkeys(reservations.found_in(folded, *kinds)))


def _quote(text: str, found: tuple[str, ...]) -> str:
    """Return a text shortened for quoting in the report. A long one starts shortly before the first word in `found`."""
    if len(text) <= _LONGEST_QUOTE or not found:
        return excerpt(text, _LONGEST_QUOTE)
    position = text.find(found[0])
    if position < 0:
        position = reservations.folded(text).find(found[0])
    start = max(0, position - _LONGEST_QUOTE // 4)
    return ("…" if start else "") + excerpt(text[start:], _LONGEST_QUOTE)


def distinct(found: Iterable[Hit]) -> list[Hit]:
    """Remove the duplicates from a list of found passages about rights and access.

    Passages are duplicates if they differ only in their location, and the first is kept.

    After `_MOST_SIGNALS` results the test is looser, to keep the list short: passages with the same words about rights,
    URLs and licence text are duplicates even if their quotations differ. The looser test does not apply to fields meant
    for rights, or to signs that access is withheld.
    """
    by_content: dict[object, Hit] = {}
    for each in found:
        if isinstance(each, Signal) and not each.in_rights_field and len(by_content) >= _MOST_SIGNALS:
            by_content.setdefault((each.words, each.addresses, each.text, each.licenses_matter), each)
        else:
            by_content.setdefault(replace(each, place=Place("")), each)
    return list(by_content.values())

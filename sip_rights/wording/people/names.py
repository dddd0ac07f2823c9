"""Compares personal names, to tell whether two spellings can mean the same person."""

import re
from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from sip_rights.base.words import plain_words
from sip_rights.wording.word_lists import WordList

_PARTICLE = WordList("names", "particle")
_FEMININE_ENDING = WordList("names", "feminine-ending")
_MASCULINE_ENDING = WordList("names", "masculine-ending")
WORD = r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\ufe20-\ufe2f]|(?<=\bO)['’]|-(?=[a-z]))*"
"""The pattern for one word of a name. O'Donnell and Tze-chung are one word each, and Hans-Georg is two."""
_SHORTEST_STEM = 4
"""The fewest letters that the feminine and the masculine form of a given name share."""
_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "a", "œ": "o", "c": "k", "y": "i", "j": "i", "w": "v"})


@lru_cache(maxsize=4096)
def name_spelling(word: str) -> str:
    """Return a word of a personal name in a normalised lower-case spelling, for comparison.

    The word is folded like any text. Beyond that, the result is equal for Carl and Karl, for Müller and Mueller, and
    for Adolph and Adolf.
    """
    letters = plain_words(word).replace(" ", "").translate(_LETTERS)
    return re.sub(r"(?<=[aou])e|(?<=t)h", "", re.sub(r"(?<=.)ph", "f", letters))


class Name(Struct, frozen=True, order=True):
    """A personal name, as words in the form that `name_spelling` gives, and without particles such as "von"."""

    family: tuple[str, ...]
    given: tuple[str, ...]
    additions: tuple[str, ...] = ()
    """What a catalogue adds to the name: the given names in full, or a ruler's number and land."""

    @classmethod
    def of(cls, text: str, additions: str = "") -> "Name":
        """Parse a name that is written as `Family, Given` or as `Given Family`."""
        text = re.sub(r"<[^<>]*>|\d\S*", " ", text)
        family, comma, given = text.partition(",")
        if comma and _words(family):
            return cls(_words(family), _words(given), _words(additions))
        words = _words(text)
        return cls(words[-1:], words[:-1], _words(additions))

    def can_be(self, other: "Name") -> bool:
        """Tell whether two names may belong to one person, like `Altmann, K.` and `Carl Altmann`.

        Names with a shared family name match unless their given names conflict. Other names match only if the shorter
        name has at least two words, and the longer name contains them all.
        """
        if set(self.family).isdisjoint(other.family):
            # A ruler or a saint is filed under the given name, and not every source inverts a name.
            fewer, more = sorted(({*self.family, *self.given}, {*other.family, *other.given}), key=len)
            return len(fewer) > 1 and fewer <= more
        return not self.given or not other.given or self.fits(other.given)

    def has_given(self, word: str) -> bool:
        """Tell whether `word` matches one of this person's given names, as `K.` matches `Karl`.

        The word must be normalised by `name_spelling`. Either side may be abbreviated. The catalogue's `additions` to
        the name, such as a ruler's number, count as given names.
        """
        return any(_are_alike(word, each) for each in (*self.given, *self.additions))

    def fits(self, given: Sequence[str]) -> bool:
        """Tell whether the given names in `given` are compatible with this person's given names.

        At least one name must match. One side may have extra names, but not both sides: `F. J.` fits `F.`, but not `F.
        D.`
        """
        fitting = [each for each in given if self.has_given(each)]
        has_all_of_ours = all(any(_are_alike(ours, each) for each in given) for ours in self.given)
        return bool(fitting) and (len(fitting) == len(given) or has_all_of_ours)


def _are_alike(one: str, other: str) -> bool:
    """Tell whether two given names are the same, or one is a short form of the other."""
    return is_short_for(one, other) or is_short_for(other, one)


def is_short_for(short: str, full: str) -> bool:
    """Tell whether the given name `short` equals `full`, or is an abbreviated or inflected form of `full`.

    Both names must be normalised by `name_spelling`. An abbreviation is the beginning of the name, like `K.` or `Ed.`,
    or a contraction, like `Robt.` or `Wm.` An inflected form is `Johannis` for `Johannes`. A feminine name never
    matches its masculine form.
    """
    if not short or not full or _is_feminine_of(full, short) or _is_feminine_of(short, full):
        return False
    letters = iter(full)
    contracted = len(short) <= 4 and (short[0], short[-1]) == (full[0], full[-1]) and all(it in letters for it in short)
    declined = len(full) > 6 and short.startswith(full[:-2])  # Johannis for Johannes
    return full.startswith(short) or (contracted and not re.search("[aeiou]", short[2:])) or declined


def _is_feminine_of(feminine: str, masculine: str) -> bool:
    """Tell whether one given name is the feminine form of another, as Paula is of Paul."""
    if feminine[:_SHORTEST_STEM] != masculine[:_SHORTEST_STEM]:
        return False
    stems = (feminine.removesuffix(ending) for ending in _FEMININE_ENDING.words if feminine.endswith(ending))
    stem = min((each for each in stems if len(each) >= _SHORTEST_STEM), key=len, default="")
    return bool(stem) and masculine.startswith(stem) and masculine.removeprefix(stem) in ("", *_MASCULINE_ENDING.words)


def _words(text: str) -> tuple[str, ...]:
    """Split a personal name into words in normalised spelling. Particles such as "von" are dropped if others remain."""
    words = re.findall(WORD, text)
    without_particles = [each for each in words if each not in _PARTICLE.words] or words
    return tuple(filter(None, map(name_spelling, without_particles)))

"""Tells what the words beside a year mean, and reads years in Roman numerals. The words are in lexicon/dates.toml."""

import re

from sip_rights.wording.patterns import lazy
from sip_rights.wording.word_lists import WordList

ABOUT = WordList("dates", "about")
AFTER = WordList("dates", "after")
BEFORE = WordList("dates", "before")
CENTURY = WordList("dates", "century")
ESTIMATED = WordList("dates", "estimated")
_HARMLESS = WordList("dates", "beside-an-imprint")
_OTHER_CALENDAR = WordList("dates", "other-calendar")
_BESIDE_ANOTHER_CALENDAR = WordList("dates", "beside-another-calendar")

_ROMAN = re.compile(r"(?<![^\W\d])M(?:[. ,]{0,2}[MDCLXVIJ])+(?![^\W\d])", re.I)
_WELL_FORMED = lazy(r"M{1,2}(?:CM|CD|D?C{0,4})(?:XC|XL|L?X{0,4})(?:IX|IV|V?I{0,4})")
_VALUES = {"M": 1000, "D": 500, "C": 100, "L": 50, "X": 10, "V": 5, "I": 1}


def has_letters(text: str) -> bool:
    """Tell whether a text has any letter. Most dates have none, and then no word list needs to be loaded."""
    return any(map(str.isalpha, text))


def are_harmless(text: str) -> bool:
    """Tell whether a written date has only words that are usual beside a Christian year, as `gedruckt im Mai 1850` has.

    Any other word may mean that the work appeared later, or that the year belongs to another calendar.
    """
    return not has_letters(text) or not has_letters(_HARMLESS.removed_from(_without_figures(text)))


def names_another_calendar(text: str) -> bool:
    """Tell whether a text names another calendar or era, such as Śaka or the Hijra."""
    return has_letters(text) and _OTHER_CALENDAR.matches(_without_figures(text))


def is_year_of_another_calendar(text: str) -> bool:
    """Tell whether a text is a number with the name of another calendar, such as `Śaka 1850`, and says nothing else."""
    if not (re.search(r"\d|\b[IVX]+\b", text) and names_another_calendar(text)):
        return False
    return are_harmless(_BESIDE_ANOTHER_CALENDAR.removed_from(_OTHER_CALENDAR.removed_from(_without_figures(text))))


def years_of_century(written: str) -> tuple[int, int]:
    """Return the first and the last year of a folded wording of the list CENTURY: 1800 and 2000 for `19./20. jh`."""
    found = re.findall(r"\d+|\b[ivx]+", written)
    numbers = [int(each) if each.isdecimal() else _roman_value(each.upper()) for each in found]
    return max(1, (min(numbers) - 1) * 100), max(numbers) * 100


def with_arabic_numerals(text: str) -> str:
    """Return a text with its Roman years in Arabic numerals: `Anno M.DC.L.` becomes `Anno 1650.`"""
    text = re.sub(r"I[Ↄↄ]", "D", re.sub(r"CI[Ↄↄ]", "M", text))
    return _ROMAN.sub(_roman_to_arabic, text)


def _without_figures(text: str) -> str:
    return re.sub(r"\d+", " ", text)


def _roman_to_arabic(found: re.Match[str]) -> str:
    """Return the value of a matched Roman numeral in digits, or the match unchanged if it is no well-formed year."""
    letters = re.sub(r"[. ,]", "", found[0]).upper().replace("J", "I")
    # `M.D.` is a doctor, and `mm` a length.
    if len(letters) < 3 or not _WELL_FORMED().fullmatch(letters):
        return found[0]
    return str(_roman_value(letters))


def _roman_value(letters: str) -> int:
    values = [_VALUES[letter] for letter in letters]
    return sum(-it if it < following else it for it, following in zip(values, [*values[1:], 0], strict=True))

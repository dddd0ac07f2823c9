"""Knows which words may stand beside a year of the Christian calendar, and reads years in Roman numerals."""

import re

from sip_rights.base.words import plain_words
from sip_rights.wording.patterns import lazy

_MONTHS = (
    r"jan(?:uar[yi]?(?:us|o|i)?|v|vier|ner)?|feb(?:r|ruar[yi]?(?:us|o|i)?|er)?|fevr?(?:ier)?|hornung"
    r"|m[ae]e?rt?z|mrz|mar(?:ch|s|t|ti(?:us|o|i)|zo)?|apr(?:il(?:is|e)?)?|avr(?:il)?|ma[iyj](?:us|o|i)?"
    r"|[ji]u[nl](?:[iye](?:us|o|i|j)?)?|juin|juil(?:let)?|aug(?:ust(?:us|o|i)?)?|aout"
    r"|(?:sep|sept|o[ck]t|nov|de[cz])|(?:septem|o[ck]to|novem|de[cz]em)b(?:er|re|ris|r)?"
)
_HARMLESS = lazy(
    "|".join(
        (
            _MONTHS,
            # Days and seasons
            r"(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|sonnabend|(?:mon|tues|wednes|thurs|fri|satur|sun)day"
            r"|fruhjahr|fruhling|sommer|herbst|winter|spring|summer|autumn|fall|ostern|michaelis|weihnachten"
            r"|(?:sommer|winter)?(?:semester|halbjahr)|quartal|tag|monat|die|mense"
            r"|(?:oster|michaelis|michael|jubilate|herbst|fruhjahrs|neujahrs|fasten)?messe|oster|jubilate|neujahr",
            # Estimates and ranges
            r"ca?|[cz]irca|um|etwa|gegen|ungefahr|wohl|vermutlich|vielleicht|wahrscheinlich|approximately|approx|about"
            r"|around|probably|vers|vor|before|avant|ante|nicht|not|nach|after|spatestens|zwischen|between|entre|inter"
            r"|und|u|and|et|oder|or|ou|bis|to|von|from|sic|vielm|vielmehr|recte|richtig|eigentlich|ermittelt|korr",
            # Centuries and their parts
            r"jh|jhd?t?|jahrh|jahrhunderts?|cent|century|jahrzehnt|halfte|drittel|viertel|anfang|mitte|ende|early|late"
            r"|st|nd|rd|th|s|er|te[nr]?|x+|u+|[ivx]+",
            # "In the year of our Lord", and its like
            r"anno|ao|an|domini|dom|christi|chr|salutis|ad|[ji]ahre?s?|year|annee|im|in|am|vom|den|der|des|dem|the|of|en"
            r"|l|lan|de|grace|ano|el|nel|nell|het|jaa?e?r|aar|ar|roku?|zur",
            # What happened in that year
            r"copyright|copyr|cop|p|erschienen|ersch|erscheinungsjahr|gedruckt|getruckt|gedr|druck|printed|printing"
            r"|impr|imprint|published|publ|pref|preface|vorw|vorwort|kolophon|colophon|datiert|dated|ausgegeben"
            r"|aufl|auflage|ausg|ausgabe|jg|jahrg|jahrgang|bd|band|vol|nr|no|heft",
        )
    )
)
_HARMLESS_PHRASES = re.compile(r"\b(?:a d|n chr|o j|s a|s d|n d|christi geburt)\b")

_OTHER_CALENDARS = lazy(
    r"\b(?:saka\w*|shaka|sa[mn]vat\w*|sam|[vb]ikram\w*|v s|banga\w*|sal|hi[gj]r\w*|hidschr\w*|hegir\w*|a ?h|h"
    r"|sh|sams\w*i|rumi|mali|meiji|taisho|showa|heisei|minguo|e ?c|amata|kalender|calendar)\b"
)

DAY_IN_WORDS = lazy(rf"\b\d\d?\.?\s*(?:{_MONTHS}|märz)\b|\b(?:{_MONTHS})\.? \d\d?\b", re.I)

_ROMAN = re.compile(r"(?<![^\W\d])M(?:[. ,]{0,2}[MDCLXVIJ])+(?![^\W\d])", re.I)
_WELL_FORMED = lazy(r"M{1,2}(?:CM|CD|D?C{0,4})(?:XC|XL|L?X{0,4})(?:IX|IV|V?I{0,4})")
_VALUES = {"M": 1000, "D": 500, "C": 100, "L": 50, "X": 10, "V": 5, "I": 1}


def are_harmless(text: str) -> bool:
    """Tell whether a written date has only words that are usual beside a Christian year, as `gedruckt im Mai 1850` has.

    Any other word may mean that the year belongs to another calendar.
    """
    words = re.findall(r"[^\W\d]+", _HARMLESS_PHRASES.sub("", plain_words(text)))
    return all(_HARMLESS().fullmatch(word) for word in words)


def names_another_calendar(text: str) -> bool:
    """Tell whether a text names another calendar or era, such as Śaka or the Hijra."""
    return bool(_OTHER_CALENDARS().search(re.sub(r"\d", " ", plain_words(text))))


def with_arabic_numerals(text: str) -> str:
    """Return a text with its Roman years in Arabic numerals: `Anno M.DC.L.` becomes `Anno 1650.`"""
    text = re.sub(r"I[Ↄↄ]", "D", re.sub(r"CI[Ↄↄ]", "M", text))
    return _ROMAN.sub(_roman_to_arabic, text)


def _roman_to_arabic(found: re.Match[str]) -> str:
    """Return the value of a matched Roman numeral in digits, or the match unchanged if it is no well-formed year."""
    letters = re.sub(r"[. ,]", "", found[0]).upper().replace("J", "I")
    # `M.D.` is a doctor, and `mm` a length.
    if len(letters) < 3 or not _WELL_FORMED().fullmatch(letters):
        return found[0]
    values = [_VALUES[letter] for letter in letters]
    return str(sum(-it if it < following else it for it, following in zip(values, [*values[1:], 0], strict=True)))

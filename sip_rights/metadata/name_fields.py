"""Takes apart a field for one person's name that holds more: life dates, or further people."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.facts.raw import Contributor
from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.roles import is_author
from sip_rights.wording.word_lists import WordList

_AND, _AND_WITHIN_A_NAME = WordList("fields", "and"), WordList("fields", "and-within-a-name")
_PARTICLE = WordList("fields", "name-particle")
_YEARS = lazy(r"[,(*<\[ ] ?([\d?X]{3,4} ?[-–] ?(?:[\d?X]{3,4})?|[-–]\d{3,4})(?!\w)")
_PART = r"[^\W\da-zß-ÿ][^,;\d]{0,40}"
_NEXT_NAME = lazy(rf"[;|]| [/+] |(?<=\d{{4}})[)\]>*]?[,.]? (?={_PART}, {_PART})")
"""Punctuation between two names, or the gap between life dates and a further `Family, Given`."""
_TWO_INVERTED = lazy(rf"^(({_PART}), (?!\2,){_PART}), (?={_PART}, {_PART})")
"""The first of two names in the form `Family, Given, Family, Given`. A family name that is written twice is none."""
_PLAIN = re.compile(r"[\w-]+(?:, [\w-]+)?")
"""A name that is too simple to need a closer look."""


def years_in(name: str) -> str:
    """Return the bare span of years in a name such as `Alt, Anton, 1880-1950 geschätzt`, or "" if it has none."""
    found = _YEARS().search(name)
    return found[1] if found else ""


def name_and_dates(text: str) -> tuple[str, str]:
    """Split a text such as `Alt, Anton, tätig 1880-1920` into the name, and the dates with the words beside them.

    A word may change what the years mean, so it is left out only if it is part of the name, or the role of an author.
    """
    found = _YEARS().search(text)
    if not found:
        return text, ""
    before, after = text[: found.start(1)], text[found.start(1) :]
    start = max(map(before.rfind, "(<[*," if before.count(",") > 1 else "(<[*")) + 1
    words = before[start:].split()
    of_the_name = [index + 1 for index, word in enumerate(words) if _ends_a_name(word, is_set_apart=bool(start))]
    cut = max(of_the_name, default=0)
    name = " ".join((before[:start], *words[:cut])).strip(" ,(<[*")
    beside = [each.strip(" .") for each in re.split(r"[,()<>\[\]*]", after)]
    return name, " ".join((*words[cut:], *(each for each in beside if each and not _is_a_role_of_authors(each))))


def _ends_a_name(word: str, *, is_set_apart: bool) -> bool:
    """Tell whether a word before life dates is part of the name. `is_set_apart` means that punctuation precedes it."""
    return _PARTICLE.matches(word) or not (is_set_apart or word[0].islower())


def _is_a_role_of_authors(word: str) -> bool:
    return word[0].isalpha() and is_author(Contributor(place=Place(""), value=word, name="", roles=(word,)))


def names_in(text: str) -> list[str]:
    """Split a text into the names of the people in it. `Thurn und Taxis, Marie von` is one name."""
    if _PLAIN.fullmatch(text):
        return [text]
    pieces = (_TWO_INVERTED().sub(r"\1;", each.strip()) for each in _NEXT_NAME().split(text))
    names = (name for piece in pieces for name in _with_semicolons_for_and(piece).split(";"))
    return [each.strip(" ,") for each in names if any(map(str.isalpha, each))]


def _with_semicolons_for_and(text: str) -> str:
    """Replace each word for "and" that stands between two names by a semicolon."""
    if not _AND.compiled.search(text):
        return text
    within = {found.end() for found in _AND_WITHIN_A_NAME.compiled.finditer(text)}
    return _AND.compiled.sub(lambda found: found[0] if found.end() in within else ";", text)


def each_named(person: Contributor, text: str) -> list[Contributor]:
    """Return a contributor for each person in the text of a name field, or an empty list if it names only one.

    Each gets the roles of `person`, but only the dates that stand beside the own name. Nobody can tell to whom other
    dates and links in the field belong, so a name without dates of its own is an undated creator.
    """
    names = [] if person.corporate else names_in(text)
    unlinked = replace(person, gnd="", catalogue_numbers=())
    return [replace(unlinked, name=name, dates=dates) for name, dates in map(name_and_dates, names) if len(names) > 1]


def with_each_named(person: Contributor) -> Iterator[Contributor]:
    """Yield a contributor, or each of the people in its name if there are several.

    In that case the contributor is kept only if it has dates or links, which may protect the work.
    """
    several = each_named(person, person.name)
    if not several or person.dates or person.numbers:
        yield person
    yield from several

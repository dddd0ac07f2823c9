"""Finds people who are named outside a catalogue's fields for creators: in other formats, in links or in notes."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Naming, Relation
from sip_rights.facts.raw import Contributor, Fact, ResponsibilityStatement
from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.roles import is_creator
from sip_rights.wording.responsibility.word_classes import LEADS_TO_A_MAKER, word_class_of
from sip_rights.wording.word_lists import WordList

_LIFE_DATES = WordList("credits", "life-dates")
_NAME_AT_THE_END = WordList("credits", "name-at-the-end")
_LEAD_TO_A_NAME = WordList("credits", "lead-to-a-name")
_BY_LIKE_A_PARTICLE = WordList("credits", "by-like-a-particle")
_CORPORATE_BODY = WordList("credits", "corporate-body")
_HANDWRITTEN_NOTES = WordList("credits", "handwritten-notes")
_ESTATE = WordList("credits", "estate")
_IN_BRACKETS = lazy(r"[(\[]([^\W\d][^()\[\]\d]*)[)\]]")
_NAME_SEARCH_LENGTH = 120
"""How many characters before life dates are searched for the name that they belong to."""


def _dates_in(text: str) -> str:
    """Return the first life dates in a text, such as `1891-1969`, or an empty string."""
    found = _LIFE_DATES.compiled.search(text) if re.search(r"\d\d", text) else None
    return found[0].strip() if found else ""


def maker(text: str, place: Place, roles: tuple[str, ...] = (), dates: str = "") -> Iterator[Fact]:
    """Yield a fact about the contributor in a metadata field such as `Dix, Otto, 1891-1969 [Ill.]`.

    With life dates, the fact is a Contributor. Without dates, the fact is a ResponsibilityStatement with the name, to
    be matched later with the creators in the catalogue. Corporate bodies, URLs and people who are not creators yield
    nothing.

    The person counts as the creator of only a part, and so is never the author whose death makes the work public
    domain.
    """
    own_dates = _dates_in(text)
    name = _IN_BRACKETS().sub("", text.partition(own_dates)[0] if own_dates else text).strip(" ,;([<*")
    roles = tuple(filter(None, roles)) or tuple(_IN_BRACKETS().findall(text))
    value = f"{text} {dates}".strip()
    person = Contributor(
        place=place, value=value, name=name, roles=roles, dates=dates or own_dates, relation=Relation.PART
    )
    if not name or "://" in name or _CORPORATE_BODY.matches(name) or not is_creator(person):
        return
    if person.dates:
        yield person
    else:
        yield ResponsibilityStatement(place=place, value=text, text=name, relation=Relation.PART)


def from_name_addition(text: str, name: str, roles: tuple[str, ...], place: Place) -> Iterator[Contributor]:
    """Yield a Contributor with life dates, if the text that a catalogue adds to a person's name has such dates.

    An example is `Pfarrer, 1891-1969`. The years may be those of an office, so the person counts as merely mentioned:
    the dates can keep the work protected, but never make it public domain.
    """
    if dates := _dates_in(text):
        value = text if name in text else f"{name} {text}"
        yield Contributor(place=place, value=value, name=name, roles=roles, dates=dates, naming=Naming.MENTIONED)


def with_linked_dates(person: Contributor, dates: str) -> Iterator[Contributor]:
    """Yield `person` and, if `dates` is not empty, a copy of the person with those life dates.

    The dates come from an authority record that a program has linked to the name, and the link may be wrong. So the
    copy has no authority numbers and is marked as merely mentioned. Its dates can keep the work protected, but never
    make it public domain.
    """
    yield person
    if dates:
        yield replace(person, dates=dates, gnd="", catalogue_numbers=(), naming=Naming.MENTIONED)


def in_text(text: str, place: Place) -> Iterator[Contributor]:
    """Yield a Contributor for each name that is followed by life dates in a free text.

    `Anmerkungen von Erika Jung (1881-1960)` mentions somebody who contributed to the work. `Aus dem Besitz von …` names
    somebody else, who is marked as a namesake: the dates matter only if a creator has the same name.
    """
    for dates in _LIFE_DATES.compiled.finditer(text) if re.search(r"\d{4}", text) else ():
        before = text[max(0, dates.start() - _NAME_SEARCH_LENGTH) : dates.start()]
        if name := _NAME_AT_THE_END.compiled.search(before):
            is_maker, spelled = _split_at_the_name(before[: name.start()], name[1])
            naming = Naming.MENTIONED if is_maker else Naming.NAMESAKE
            yield Contributor(place=place, value=text, name=spelled, dates=dates[0].strip(), naming=naming)


def _split_at_the_name(before: str, capitalised: str) -> tuple[bool, str]:
    """Examine a name in a free text, and return (whether the person contributed to the work, the bare name).

    `capitalised` is the run of capitalised words that seems to be the name, and `before` is the text that precedes it.
    German nouns are capitalised too, so a leading noun for a contribution is cut off: `Anmerkungen von Erika Jung`
    gives (True, "Erika Jung").
    """
    words = capitalised.split(" ")
    by = next((index for index, word in enumerate(words) if word in _BY_LIKE_A_PARTICLE.words), 0)
    if by and _is_a_contribution(words[by - 1]):
        return True, " ".join(words[by + 1 :])
    lead = _LEAD_TO_A_NAME.compiled.search(before)
    word = lead[lead.lastindex] if lead and lead.lastindex else ""
    return bool(lead) and (not word or _is_a_contribution(word)), capitalised


def _is_a_contribution(word: str) -> bool:
    """Tell whether a word names a contribution to a work, such as a preface or marginal notes. `Nachlass` does not."""
    if _ESTATE.matches(word):
        return False
    return word_class_of(plain_words(word)) in LEADS_TO_A_MAKER or _HANDWRITTEN_NOTES.matches(word)

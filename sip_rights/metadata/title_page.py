"""Reads parts of the title page that all formats have: the numbering of a volume, a language, and the publisher."""

from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.facts.raw import Fact, Provider, Translation
from sip_rights.wording import free_text


def volume(text: str, place: Place) -> Iterator[Fact]:
    """Yield the credits in the numbering or name of a volume, such as `Bd. 2 / hrsg. von Erika Jung`."""
    yield from free_text.title(text.partition(" / ")[0], place)
    yield from credit_of_a_volume(text, place)


def credit_of_a_volume(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts in what follows a slash in the name of a volume, which is its statement of responsibility."""
    yield from free_text.responsibility(text.partition(" / ")[2], place)


def added_language(text: str, place: Place) -> Iterator[Fact]:
    """Yield the fact that a work is a translation, if an addition to its uniform title is a language, such as `dt.`"""
    if is_a_language(text):
        yield Translation(place=place, value=text)


def is_a_language(addition: str) -> bool:
    """Tell whether a text that is added to a uniform title is the name of a language, or ends in one."""
    word = addition.strip("<>()[] ")
    return any(free_text.uniform_title(f"Title <{word}>, {word}", Place("")))


def publisher(text: str, place: Place) -> Iterator[Provider]:
    """Yield the name of a publisher, without the punctuation that leads on to the next part of the imprint."""
    yield Provider(place=place, value=text, name=text.strip(" ,;:"))

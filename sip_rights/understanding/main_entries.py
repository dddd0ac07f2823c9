"""Sets aside a corporate body that heads a catalogue record only because the cataloguing rules put it there.

A museum is the main entry of its own catalogue, whoever wrote the text. A body is no author in law (UrhG § 7), so it
holds a work back only while it stands for writers who are not named.
"""

from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.facts.model import THE_WORK
from sip_rights.facts.people import Creator, Person
from sip_rights.facts.raw import ResponsibilityStatement
from sip_rights.understanding.credits import credits_in
from sip_rights.wording.word_lists import WordList

_BYLINE = WordList("roles", "byline")


def without_nominal_bodies(everybody: list[Creator], lines: Sequence[ResponsibilityStatement]) -> list[Creator]:
    """Return the creators without the bodies that are main entry with no stated role, if a person wrote the work.

    The writer then counts as the author. Without a writer, the creators are returned as they are.
    """
    others = [each for each in everybody if not _is_nominal(each.person)]
    if len(others) == len(everybody):
        return everybody
    bylines = [each for each in lines if each.field == "responsibility" and each.relation in THE_WORK]
    writers = [each for each in others if _is_a_writer(each, bylines)]
    if not writers:
        return everybody
    return [replace(each, person=replace(each.person, is_author=True)) if each in writers else each for each in others]


def _is_nominal(person: Person) -> bool:
    return person.corporate and person.role_is_assumed and person.relation in THE_WORK


def _is_a_writer(creator: Creator, bylines: list[ResponsibilityStatement]) -> bool:
    """Tell whether a person wrote the work, by an author's role or by being the first name in the credit line."""
    person = creator.person
    if not (person.is_one_person and person.in_the_package and person.relation in THE_WORK):
        return False
    if person.contributions:  # An artist counts as an author, but has not written the text.
        return False
    return person.is_author or any(_opens_with(each, creator) for each in bylines)


def _opens_with(line: ResponsibilityStatement, creator: Creator) -> bool:
    """Tell whether a credit line begins like `by Alwin Rehn`, with this creator's name and no word such as "editor"."""
    clause = line.text.partition(";")[0]
    words = _BYLINE.removed_from(clause).split()
    name = plain_words(creator.name).split()
    if not (words and name and name[0] in words and any(each.startswith(words[0]) for each in name)):
        return False
    return not any(each.credited or each.uncredited for each in credits_in([replace(line, text=clause)], [creator]))

"""The pictures, maps and musical arrangements in an edition, and which of its creators made them."""

from collections.abc import Iterator, Sequence
from itertools import islice

from msgspec.structs import replace

from sip_rights.facts.model import KnownPerson, WorkForm
from sip_rights.facts.people import AddedWork, Contribution, Creator
from sip_rights.facts.raw import Arrangement, Contributor, Fact, Illustrations, ResponsibilityStatement
from sip_rights.understanding.credits import credits_in
from sip_rights.understanding.hosts import is_in_the_package
from sip_rights.wording import media
from sip_rights.wording.people.names import Name
from sip_rights.wording.word_lists import WordList

_MUSICAL_ARRANGEMENT = WordList("media", "musical-arrangement")
_MADE_BY = {
    Contribution.ILLUSTRATING: WordList("media", "pictures-by"),
    Contribution.ARRANGING: WordList("media", "arranged-by"),
}
_MADE_BY_THE_AUTHOR = {
    Contribution.ILLUSTRATING: WordList("media", "pictures-by-the-author"),
    Contribution.ARRANGING: WordList("media", "arranged-by-the-composer"),
}
_TITLE_PAGE = ("responsibility", "subtitle", "edition")
_LONGEST_CREDIT = 200
"""How many characters after words such as "pictures by" are searched for the maker's name."""
_MOST_CREDITS = 5
"""How many such credits are read in one text."""


def additions_in(facts: Sequence[Fact], lines: Sequence[ResponsibilityStatement]) -> tuple[AddedWork, ...]:
    """Return each sign that the package holds pictures, maps or an arrangement, from the facts and the title page."""
    forms = [fact for fact in facts if isinstance(fact, WorkForm)]
    signs = [it for it in facts if isinstance(it, Illustrations | Arrangement) and is_in_the_package(it, forms)]
    for line in lines:
        if line.field in _TITLE_PAGE:
            signs += media.illustrations_in_prose(line.text, line.place)
            if _MUSICAL_ARRANGEMENT.matches(line.text):
                signs.append(Arrangement(place=line.place, value=line.text))
    return tuple(AddedWork(place=each.place, value=each.value, kind=_kind_of(each)) for each in signs)


def _kind_of(sign: Illustrations | Arrangement) -> Contribution:
    if isinstance(sign, Arrangement):
        return Contribution.ARRANGING
    return Contribution.MAPPING if sign.only_maps else Contribution.ILLUSTRATING


def with_makers_of_additions(
    everybody: list[Creator], facts: Sequence[Fact], lines: Sequence[ResponsibilityStatement]
) -> list[Creator]:
    """Return the creators, each with the pictures or the arrangement that the wording or staff ascribe to them."""
    credits = [(kind, credit) for kind, words in _MADE_BY.items() for it in lines for credit in _after(words, it)]
    own = {kind for kind, words in _MADE_BY_THE_AUTHOR.items() if any(words.matches(each.text) for each in lines)}
    entered = {fact.place for fact in facts if isinstance(fact, KnownPerson) and not fact.numbers}

    def with_contributions(creator: Creator) -> Creator:
        person = creator.person
        if not (person.is_one_person and person.in_the_package):
            return creator
        # In `mit 12 Abbildungen von Karl Altmann`, the name of the author may well belong to the whole book.
        made = {kind for kind, credit in credits if _names_only(credit, [] if person.is_author else [creator])}
        if person.is_author:
            made |= own
        if person.place in entered and _is_new_to_the_metadata(creator, facts, lines):
            made.add(Contribution.ILLUSTRATING)
        return replace(creator, person=replace(person, contributions=person.contributions | made))

    return list(map(with_contributions, everybody)) if credits or own or entered else everybody


def _after(words: WordList, line: ResponsibilityStatement) -> Iterator[ResponsibilityStatement]:
    """Yield what follows each of the wordings in a text as a credit line, such as `von Erika Jung` after `Bilder`."""
    text = words.prepared(line.text)
    for found in islice(words.compiled.finditer(text), _MOST_CREDITS):
        rest = text[found.end() : found.end() + _LONGEST_CREDIT].partition(";")[0].strip()
        if not any(map(str.isdigit, rest.split()[1:2])):  # In `Tafeln von 1890` no maker follows.
            yield replace(line, text=rest, field="responsibility")


def _names_only(credit: ResponsibilityStatement, creators: list[Creator]) -> bool:
    """Tell whether the "by" of a credit line leads to one of these creators or to "the author", and to nobody else."""
    return not any(each.uncatalogued or each.has_nameless for each in credits_in([credit], creators))


def _is_new_to_the_metadata(entered: Creator, facts: Sequence[Fact], lines: Sequence[ResponsibilityStatement]) -> bool:
    """Tell whether the metadata nowhere names a person whom staff have dated for this package.

    Such a person is taken for the illustrator whom the report asks for. Anybody whom the metadata names, such as a
    translator on the title page, was dated for that other contribution.
    """
    named = [each.name for each in facts if isinstance(each, Contributor) and each.name]
    named += [name for each in facts if isinstance(each, KnownPerson) and each.numbers for name in each.names]
    if any(Name.of(entered.name).can_be(Name.of(each)) for each in named):
        return False
    strangers = [[it.uncatalogued for it in credits_in(lines, known)] for known in ([], [entered])]
    return strangers[0] == strangers[1]

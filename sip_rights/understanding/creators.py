"""The creators of a work, each with the life dates that the work's metadata, authority records and staff give.

Life dates are "trusted" if they may show that the work is in the public domain. Others can only show protection.
"""

from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.base.language import Text
from sip_rights.base.words import sorted_words
from sip_rights.facts.dates import LifeDates
from sip_rights.facts.model import THE_WORK, KnownPerson, Naming, PersonNumber, Relation, WorkForm, WorkKind
from sip_rights.facts.people import Creator, LifeDatesSource, Person, most_cautious
from sip_rights.facts.raw import Contributor, Fact
from sip_rights.understanding.hosts import host_kinds, in_one_description, is_in_the_package
from sip_rights.wording.dates.life_dates import life_dates
from sip_rights.wording.people.names import Name
from sip_rights.wording.people.roles import contributions_of, is_author, is_creator

_BIRTHS_APART = 10
"""The years by which two dates of birth may differ. If they differ by more, they are those of two people."""


class _PersonsByNumber:
    """An index of persons by authority record number. A volume may have thousands of names with such links."""

    def __init__(self, known: list[KnownPerson]) -> None:
        self.without_numbers = [each for each in known if not each.numbers]
        self._by_number: dict[str, list[KnownPerson]] = {}
        for each in known:
            for _, number in each.numbers:
                self._by_number.setdefault(number, []).append(each)

    def find(self, numbers: Sequence[PersonNumber]) -> list[KnownPerson]:
        """Return the persons who have one of these authority record numbers, in a numbering system that fits."""
        found = dict.fromkeys(each for _, number in numbers for each in self._by_number.get(number, ()))
        return [each for each in found if _share_a_number(each.numbers, numbers)]


def creators_of(facts: Sequence[Fact], published: int | None) -> list[Creator]:
    """Return the creators of a work and of related works (such as its parts), each with all life dates in the facts.

    Persons whom only staff name, or who are only mentioned in passing, are included. `published` is the work's year of
    publication, which helps to recognise a link to the wrong person's authority record.
    """
    known = [fact for fact in facts if isinstance(fact, KnownPerson)]
    forms = [fact for fact in facts if isinstance(fact, WorkForm)]
    people = [_person(fact, forms) for fact in facts if isinstance(fact, Contributor) and is_creator(fact)]
    named = [each for each in people if each.naming is Naming.ENTRY]
    named += [_person(_named_by_staff(each), forms) for each in known if _has_no_entry(each, named)]
    persons = _PersonsByNumber(known)
    creators = [_with_linked_dates(person, persons, published) for person in named]
    with_death = [each for each in creators if each.person.relation in (*THE_WORK, Relation.HOST) and each.death]
    creators = [_with_death_from_elsewhere(each, with_death) for each in creators]
    return creators + _mentioned_persons(people, creators)


def _person(named: Contributor, forms: Sequence[WorkForm]) -> Person:
    """Return a contributor with the roles and the life dates beside the name understood."""
    of_the_volumes = named.relation is Relation.HOST and WorkKind.MULTIVOLUME in host_kinds(named, forms)
    return Person(
        place=named.place,
        value=named.value,
        relation=named.relation,
        name=named.name,
        fuller_name=named.fuller_name,
        corporate=named.corporate,
        naming=named.naming,
        numbers=named.numbers,
        linked_by_machine=named.linked_by_machine,
        written_dates=named.dates,
        life=life_dates(named.dates),
        is_author=is_author(named),
        role_is_assumed=named.role_is_assumed,
        contributions=contributions_of(named),
        in_the_package=named.naming is Naming.ENTRY and is_in_the_package(named, forms),
        of_the_whole=named.relation in THE_WORK or of_the_volumes,
    )


def _named_by_staff(known: KnownPerson) -> Contributor:
    """Create a Contributor for a person whom staff have entered but the metadata does not list.

    An example is a translator who appears only on the title page. The person counts as the creator of a part of the
    work, unless it is uncertain that the staff's entry is about this work.
    """
    relation = Relation.UNCERTAIN if known.relation is Relation.UNCERTAIN else Relation.PART
    return Contributor(place=known.place, value=known.value, name=known.names[0], relation=relation)


def _mentioned_persons(people: list[Person], creators: list[Creator]) -> list[Creator]:
    """Return a Creator for each person whom the metadata mentions only in passing, as in a note.

    Such a person's life dates can show that the work is protected, but never that it is in the public domain.

    The work's subject or owner is normally left out. The exception is a person with the same name as a creator who has
    no dates, because the two may be the same person.
    """
    mentioned = [each for each in people if each.naming is Naming.MENTIONED]
    if namesakes := [each for each in people if each.naming is Naming.NAMESAKE]:
        undated = {sorted_words(each.person.name) for each in creators if not each.death and not each.birth}
        mentioned += [each for each in namesakes if each.name and sorted_words(each.name) in undated]
    return [Creator(each, (LifeDatesSource(each, each.life),)) for each in mentioned if not each.corporate]


def _has_no_entry(known: KnownPerson, named: list[Person]) -> bool:
    """Tell whether a person whom staff have entered is missing from the creators in the metadata (`named`).

    Names are compared. The answer is False for a person who has an authority record number, or has no name.
    """
    return not known.numbers and bool(known.names) and not any(_has_the_name(known, person) for person in named)


def _with_linked_dates(person: Person, persons: _PersonsByNumber, published: int | None) -> Creator:
    """Build a Creator from a contributor, with every set of life dates that is known for the person.

    The dates beside the name come first, then those from authority records and staff entries in `persons`. These are
    matched by authority record number. An entry without a number is matched by name. A corporate body gets no dates.
    """
    if person.corporate:
        return Creator(person, ())
    own = LifeDatesSource(person, person.life)
    linked = persons.find(person.numbers) + [each for each in persons.without_numbers if _has_the_name(each, person)]
    # A row of the table may give another of the person's numbers than the title does.
    aliases = [number for each in linked if each.trusted for number in each.numbers if number[0]]
    linked += [each for each in persons.find(aliases) if each not in linked]
    return Creator(person, (own, *(_checked_link(each, person, own.life, published) for each in linked)))


def _has_the_name(known: KnownPerson, person: Person) -> bool:
    """Tell whether one of a person's names has the same words as a contributor's name, in any order."""
    return any(sorted_words(name) == sorted_words(person.name) for name in known.names)


def _share_a_number(ours: Sequence[PersonNumber], theirs: Sequence[PersonNumber]) -> bool:
    """Tell whether two lists of authority record numbers have one in common.

    The numbering systems (such as GND) must agree too, unless the number in `ours` names none.
    """
    return any(
        number == other and series in ("", its_series) for series, number in ours for its_series, other in theirs
    )


def _checked_link(known: KnownPerson, person: Person, own: LifeDates, published: int | None) -> LifeDatesSource:
    """Return the life dates from an authority record or staff entry (`known`), marked if they are not to be trusted.

    Cataloguers link to the wrong person at times. So `known` is checked against the contributor's name, the dates
    beside that name (`own`), and the year of publication. The dates are also distrusted if their source is unreliable,
    or if a machine made the link and `own` does not confirm it.
    """
    source = replace(known, relation=person.relation)
    life = LifeDates(known.born, known.died, exact=bool(known.died), born_from=known.born, alive_in=known.alive_in)
    if person.name and known.names and not any(Name.of(person.name).can_be(Name.of(it)) for it in known.names):
        return LifeDatesSource(source, life, Text("distrust-name"), of_another_person=True)
    if _are_two_lives(own, life):
        return LifeDatesSource(source, life, Text("distrust-birth"), of_another_person=True)
    if known.relation is Relation.UNCERTAIN:
        return LifeDatesSource(source, life, Text("distrust-source"), of_another_person=True)
    if not known.trusted:
        return LifeDatesSource(source, life, Text("distrust-record"), of_another_person=True)
    if known.born and published and known.born > published and person.relation is not Relation.HOST:
        return LifeDatesSource(source, life, Text("distrust-edition"))
    if person.linked_by_machine and known.numbers and not _agree(own, life):
        return LifeDatesSource(source, life, Text("distrust-machine"))
    return LifeDatesSource(source, life)


def _agree(own: LifeDates, linked: LifeDates) -> bool:
    """Tell whether two sets of life dates confirm each other.

    They must share a year of birth or a year of death, and must not differ in the other year if both give it.
    """
    pairs = [(ours, theirs) for ours, theirs in ((own.born, linked.born), (own.died, linked.died)) if ours and theirs]
    return bool(pairs) and all(ours == theirs for ours, theirs in pairs)


def _are_two_lives(own: LifeDates, linked: LifeDates) -> bool:
    """Tell whether two sets of life dates must belong to different people.

    `own` are the dates beside a contributor's name, and `linked` those in the linked record. They conflict if the
    linked person died before the contributor was born, or if the births are over ten years apart.
    """
    if own.born_from and linked.died and linked.died < own.born_from:
        return True
    if not (own.latest_birth and own.born_from and linked.born):
        return False
    return not own.born_from - _BIRTHS_APART <= linked.born <= own.latest_birth + _BIRTHS_APART


def _with_death_from_elsewhere(creator: Creator, with_death: list[Creator]) -> Creator:
    """If a creator has no year of death, return a copy with the life dates from another mention of the same person.

    For example, the package's metadata may only name an author, while the catalogue record gives the dates. The other
    mentions are in `with_death`. A year of birth beside the creator's name must match, and of several matches the most
    cautious is used. A corporate body, or a creator without a match, is returned unchanged.
    """
    if creator.person.corporate or creator.death:
        return creator
    own, *linked = creator.dates
    deaths = [death for other in with_death if _same_person(creator, other) and (death := other.death)]
    fitting = [each for each in deaths if own.life.latest_birth in (None, each.life.born)]
    if own.life.died or not fitting:
        return creator
    latest = max(fitting, key=most_cautious)
    if isinstance(latest.source, KnownPerson):
        source = replace(latest.source, relation=creator.person.relation)
        return replace(creator, dates=(own, *linked, replace(latest, source=source)))
    return replace(creator, dates=(replace(own, life=replace(latest.life, alive_in=own.life.alive_in)), *linked))


def _same_person(one: Creator, other: Creator) -> bool:
    """Tell whether two creators are the same person.

    If both have a number in the same system (such as GND), the numbers decide. Otherwise their full names must match.
    Two equal names within one file or catalogue record do not count as a match, since they may be father and son.
    """
    ours, theirs = dict(one.person.numbers), dict(other.person.numbers)
    if shared := ours.keys() & theirs.keys():
        return all(ours[series] == theirs[series] for series in shared)
    if in_one_description(one.person, other.person):
        return False
    words = sorted_words(one.person.name)
    return len(words) > 1 and any(words == sorted_words(name) for name in other.names)

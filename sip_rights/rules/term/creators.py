"""The creators of a work, each with the life dates that the title, authority records and staff give."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.language import Text
from sip_rights.base.words import plain_words
from sip_rights.facts.model import THE_WORK, Contributor, Fact, KnownPerson, Naming, PersonNumber, Relation
from sip_rights.rules.relations import in_one_description
from sip_rights.wording.dates import years
from sip_rights.wording.dates.years import LifeDates
from sip_rights.wording.people.names import Name
from sip_rights.wording.people.roles import is_creator

_BIRTHS_APART = 10
"""The years by which two sources may differ on a birth. If they differ by more, they speak of two people."""


class LifeDatesSource(Struct, frozen=True):
    """What one source says of a creator's life."""

    source: Contributor | KnownPerson
    life: LifeDates
    distrust: Text | None = None
    """The reason for which these dates can only protect, or None if they may also free the work."""
    of_another_person: bool = False
    """Whether the dates may be those of somebody else, as when the link leads to the wrong person."""


class Creator(Struct, frozen=True, dict=True):
    """A contributor whose death can start a term, with all that is known of the contributor's life."""

    person: Contributor
    dates: tuple[LifeDatesSource, ...]
    """The life dates by source: first those beside the name, then the linked ones. A corporate body has none."""

    @property
    def trusted(self) -> list[LifeDatesSource]:
        """The sources whose dates may free the work, and not only protect it."""
        return [each for each in self.dates if not each.distrust]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The name in the entry, followed by the names in the trusted records that the entry links to."""
        records = sorted((each.source for each in self.trusted if isinstance(each.source, KnownPerson)), key=repr)
        names = (self.person.name, *(name for record in records for name in record.names))
        return tuple(dict.fromkeys(filter(None, names)))

    @property
    def name(self) -> str:
        """The name to show in messages. For a link without any name, that is the link's number."""
        return next(iter(self.names), "") or next((number for _, number in self.person.numbers), "?")

    @cached_property
    def death(self) -> LifeDatesSource | None:
        """The trusted source with the latest death, or None. A death does not count if the person was alive later."""
        alive = max((each.life.alive_in or 0 for each in self.dates if not each.of_another_person), default=0)
        deaths = [each for each in self.trusted if each.life.died and each.life.died >= alive]
        return max(deaths, key=_most_cautious) if len(deaths) > 1 else next(iter(deaths), None)

    @property
    def birth(self) -> LifeDatesSource | None:
        """The trusted source with the latest birth, or None."""
        born = (each for each in self.trusted if each.life.born)
        return max(born, key=lambda each: (each.life.born, repr(each.source)), default=None)


class _PersonsByNumber:
    """An index of known persons by number. A volume may have thousands of linked names, and a record for each."""

    def __init__(self, known: list[KnownPerson]) -> None:
        self.without_numbers = [each for each in known if not each.numbers]
        self._by_number: dict[str, list[KnownPerson]] = {}
        for each in known:
            for _, number in each.numbers:
                self._by_number.setdefault(number, []).append(each)

    def find(self, numbers: Sequence[PersonNumber]) -> list[KnownPerson]:
        """Return the known persons who have one of the given numbers, in a series that fits."""
        found = dict.fromkeys(each for _, number in numbers for each in self._by_number.get(number, ()))
        return [each for each in found if _share_a_number(each.numbers, numbers)]


def creators_of(facts: Sequence[Fact], published: int | None) -> list[Creator]:
    """Return everybody with a creator's role, whether in the item or in something related to it, with life dates.

    `published` is the edition's year, which helps to recognise a link to the wrong person.
    """
    known = [fact for fact in facts if isinstance(fact, KnownPerson)]
    people = [fact for fact in facts if isinstance(fact, Contributor) and is_creator(fact)]
    named = [each for each in people if each.naming is Naming.ENTRY]
    named += [_named_by_staff(each) for each in known if _has_no_entry(each, named)]
    persons = _PersonsByNumber(known)
    creators = [_with_linked_dates(person, persons, published) for person in named]
    with_death = [each for each in creators if each.person.relation in (*THE_WORK, Relation.HOST) and each.death]
    creators = [_with_death_from_elsewhere(each, with_death) for each in creators]
    return creators + _mentioned_persons(people, creators)


def _mentioned_persons(people: list[Contributor], creators: list[Creator]) -> list[Creator]:
    """Return the persons who are named without an entry, whose life dates can only protect.

    A subject or an owner is no creator, and counts only if a creator of that name has no dates: the two may be one.
    """
    mentioned = [each for each in people if each.naming is Naming.MENTIONED]
    if namesakes := [each for each in people if each.naming is Naming.NAMESAKE]:
        undated = {_name_words(each.person.name) for each in creators if not each.death and not each.birth}
        mentioned += [each for each in namesakes if each.name and _name_words(each.name) in undated]
    return [Creator(each, (_own_dates(each),)) for each in mentioned if not each.corporate]


def _own_dates(person: Contributor) -> LifeDatesSource:
    """Return the life dates that stand beside a contributor's name."""
    return LifeDatesSource(person, years.life_dates(person.dates))


def _has_no_entry(known: KnownPerson, named: list[Contributor]) -> bool:
    """Tell whether staff have dated a person by name alone, and no entry of the work has that name."""
    return not known.numbers and bool(known.names) and not any(_has_the_name(known, person) for person in named)


def _named_by_staff(known: KnownPerson) -> Contributor:
    """Return a contributor for a person whom only staff name, such as a translator who is only on the title page."""
    relation = Relation.UNCERTAIN if known.relation is Relation.UNCERTAIN else Relation.PART
    return Contributor(place=known.place, value=known.value, name=known.names[0], relation=relation)


def _with_linked_dates(person: Contributor, persons: _PersonsByNumber, published: int | None) -> Creator:
    """Return a contributor as a creator, with the dates beside the name and those of all linked records and rows."""
    if person.corporate:
        return Creator(person, ())
    own = _own_dates(person)
    linked = persons.find(person.numbers) + [each for each in persons.without_numbers if _has_the_name(each, person)]
    # A row of the table may give another of the person's numbers than the title does.
    aliases = [number for each in linked if each.trusted for number in each.numbers if number[0]]
    linked += [each for each in persons.find(aliases) if each not in linked]
    return Creator(person, (own, *(_checked_link(each, person, own.life, published) for each in linked)))


def _has_the_name(known: KnownPerson, person: Contributor) -> bool:
    """Tell whether one of a known person's names has the same words as a contributor's name."""
    return any(_name_words(name) == _name_words(person.name) for name in known.names)


def _share_a_number(ours: Sequence[PersonNumber], theirs: Sequence[PersonNumber]) -> bool:
    """Tell whether two lists of a person's numbers have one in common. One of `ours` without a series fits any."""
    return any(
        number == other and series in ("", its_series) for series, number in ours for its_series, other in theirs
    )


def _checked_link(known: KnownPerson, person: Contributor, own: LifeDates, published: int | None) -> LifeDatesSource:
    """Return the life dates of a linked person, with the reason to distrust them if there is one.

    Cataloguers link to the wrong person at times, so the link is checked against the name, the dates and the edition.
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
    """Tell whether two sets of life dates both give a birth or both a death, and differ in neither."""
    pairs = [(ours, theirs) for ours, theirs in ((own.born, linked.born), (own.died, linked.died)) if ours and theirs]
    return bool(pairs) and all(ours == theirs for ours, theirs in pairs)


def _are_two_lives(own: LifeDates, linked: LifeDates) -> bool:
    """Tell whether two sets of life dates cannot be one person's.

    That is so if the linked death is before the own birth, or if the births lie over ten years apart.
    """
    if own.born_from and linked.died and linked.died < own.born_from:
        return True
    if not (own.born and own.born_from and linked.born):
        return False
    return not own.born_from - _BIRTHS_APART <= linked.born <= own.born + _BIRTHS_APART


def _with_death_from_elsewhere(creator: Creator, with_death: list[Creator]) -> Creator:
    """Return a creator who lacks a death year with that of the same person in another description, if there is one.

    If the creator has a year of birth, the other description must give the same.
    """
    if creator.person.corporate or creator.death:
        return creator
    own, *linked = creator.dates
    deaths = [death for other in with_death if _same_person(creator, other) and (death := other.death)]
    fitting = [each for each in deaths if own.life.born in (None, each.life.born)]
    if own.life.died or not fitting:
        return creator
    latest = max(fitting, key=_most_cautious)
    if isinstance(latest.source, KnownPerson):
        source = replace(latest.source, relation=creator.person.relation)
        return replace(creator, dates=(own, *linked, replace(latest, source=source)))
    return replace(creator, dates=(replace(own, life=replace(latest.life, alive_in=own.life.alive_in)), *linked))


def _most_cautious(dates: LifeDatesSource) -> tuple[int, bool, int, str]:
    """Return a sort key under which the most cautious death is the greatest.

    The later death counts, and of two in one year the less certain. The order of the facts never chooses.
    """
    return dates.life.died or 0, not dates.life.exact, dates.life.born or 0, repr(dates.source)


def _same_person(one: Creator, other: Creator) -> bool:
    """Tell whether two creators are one person: by their numbers if they share a series, and else by their full name.

    Two like names in one description are taken for father and son, unless their numbers say otherwise.
    """
    ours, theirs = dict(one.person.numbers), dict(other.person.numbers)
    if shared := ours.keys() & theirs.keys():
        return all(ours[series] == theirs[series] for series in shared)
    if in_one_description(one.person, other.person):
        return False
    words = _name_words(one.person.name)
    return len(words) > 1 and any(words == _name_words(name) for name in other.names)


def _name_words(name: str) -> tuple[str, ...]:
    """Return the words of a name in sorted order, so that "Jung, Erika" equals "Erika Jung"."""
    return tuple(sorted(plain_words(name).split()))

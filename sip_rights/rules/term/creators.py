"""Who made the work, and when they lived."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sip_rights.base.language import Text
from sip_rights.base.words import plain_words
from sip_rights.facts.model import (
    ITS_CONTENT,
    THE_WORK,
    Contributor,
    Fact,
    KnownPerson,
    Naming,
    PersonNumber,
    Relation,
    WorkForm,
    WorkKind,
)
from sip_rights.rules.term.edition import OWN_TERMS
from sip_rights.wording.dates import years
from sip_rights.wording.dates.years import LifeDates
from sip_rights.wording.people.names import Name
from sip_rights.wording.people.roles import is_creator

_BIRTHS_APART = 10
"""Years. Sources that put a birth further apart than this speak of two people."""


@dataclass(frozen=True)
class LifeDatesSource:
    """What one source says of a creator's life."""

    source: Contributor | KnownPerson
    life: LifeDates
    distrust: Text | None = None
    """Why these dates can only protect."""
    of_another_person: bool = False
    """The link seems to lead to somebody else."""


@dataclass(frozen=True)
class Creator:
    person: Contributor
    dates: tuple[LifeDatesSource, ...]
    """The work's own word first."""

    @property
    def trusted(self) -> list[LifeDatesSource]:
        return [each for each in self.dates if not each.distrust]

    @property
    def records(self) -> list[KnownPerson]:
        return sorted((each.source for each in self.trusted if isinstance(each.source, KnownPerson)), key=repr)

    @cached_property
    def names(self) -> tuple[str, ...]:
        names = (self.person.name, *(name for record in self.records for name in record.names))
        return tuple(dict.fromkeys(filter(None, names)))

    @property
    def name(self) -> str:
        """For a bare link, its number."""
        return next(iter(self.names), "") or next((number for _, number in self.person.numbers), "?")

    @cached_property
    def death(self) -> LifeDatesSource | None:
        """The latest that can be trusted, unless somebody knows the person to have lived longer."""
        alive = max((each.life.alive_in or 0 for each in self.dates if not each.of_another_person), default=0)
        deaths = [each for each in self.trusted if each.life.died and each.life.died >= alive]
        return max(deaths, key=_caution) if len(deaths) > 1 else next(iter(deaths), None)

    @property
    def birth(self) -> LifeDatesSource | None:
        """The latest that can be trusted."""
        born = (each for each in self.trusted if each.life.born)
        return max(born, key=lambda each: (each.life.born, repr(each.source)), default=None)


class _PersonsByNumber:
    """Life dates by number. A volume may have thousands of linked names, and as many records for them."""

    def __init__(self, known: list[KnownPerson]) -> None:
        self.without_numbers = [each for each in known if not each.numbers]
        self._by_number: dict[str, list[KnownPerson]] = {}
        for each in known:
            for _, number in each.numbers:
                self._by_number.setdefault(number, []).append(each)

    def under(self, numbers: Sequence[PersonNumber]) -> list[KnownPerson]:
        found = dict.fromkeys(each for _, number in numbers for each in self._by_number.get(number, ()))
        return [each for each in found if _share_a_number(each.numbers, numbers)]


def creators_of(facts: Sequence[Fact], published: int | None) -> list[Creator]:
    """Everybody with a creator's role, whether of the item or of something related to it."""
    known = [fact for fact in facts if isinstance(fact, KnownPerson)]
    people = [fact for fact in facts if isinstance(fact, Contributor) and is_creator(fact)]
    named = [each for each in people if each.naming is Naming.ENTRY]
    named += [_named_by_staff(each) for each in known if _is_of_nobody(each, named)]
    register = _PersonsByNumber(known)
    creators = [_with_links(person, register, published) for person in named]
    lenders = [each for each in creators if each.person.relation in (*THE_WORK, Relation.HOST) and each.death]
    creators = [_with_borrowed_death(each, lenders) for each in creators]
    return creators + _only_protecting(people, creators)


def _only_protecting(people: list[Contributor], creators: list[Creator]) -> list[Creator]:
    """A subject or an owner is no creator, but may be the very person whose entry has no dates."""
    mentioned = [each for each in people if each.naming is Naming.MENTIONED]
    if namesakes := [each for each in people if each.naming is Naming.NAMESAKE]:
        undated = {tuple(_words(each.person.name)) for each in creators if not each.death and not each.birth}
        mentioned += [each for each in namesakes if each.name and tuple(_words(each.name)) in undated]
    return [
        Creator(each, (LifeDatesSource(each, years.life_dates(each.dates)),))
        for each in mentioned
        if not each.corporate
    ]


def counts_for_the_item(fact: Fact, forms: Sequence[WorkForm]) -> bool:
    """What is said of a host's makers holds for the item too, unless the host is known to be no multi-volume work."""
    if isinstance(fact, Contributor) and fact.naming is not Naming.ENTRY:
        return False
    if fact.relation is not Relation.HOST:
        return fact.relation in ITS_CONTENT
    kinds = host_kinds(fact, forms)
    return WorkKind.MULTIVOLUME in kinds or not kinds


def host_kinds(fact: Fact, forms: Sequence[WorkForm]) -> set[WorkKind]:
    kinds = {form.kind for form in forms if form.relation is Relation.HOST and _in_one_description(form, fact)}
    return kinds - set(OWN_TERMS)  # A recording may well have several volumes.


def _in_one_description(one: Fact, other: Fact) -> bool:
    return (one.place.file, one.place.record) == (other.place.file, other.place.record)


def _is_of_nobody(known: KnownPerson, named: list[Contributor]) -> bool:
    return not known.numbers and bool(known.names) and not any(_has_the_name(known, person) for person in named)


def _named_by_staff(known: KnownPerson) -> Contributor:
    """Somebody who has no entry, such as a translator who stands only on the title page."""
    relation = Relation.UNCERTAIN if known.relation is Relation.UNCERTAIN else Relation.PART
    return Contributor(place=known.place, value=known.value, name=known.names[0], relation=relation)


def _with_links(person: Contributor, register: _PersonsByNumber, published: int | None) -> Creator:
    if person.corporate:
        return Creator(person, ())
    own = LifeDatesSource(person, years.life_dates(person.dates))
    linked = register.under(person.numbers) + [each for each in register.without_numbers if _has_the_name(each, person)]
    # A row of the table may give another of the person's numbers than the title does.
    aliases = [number for each in linked if each.trusted for number in each.numbers if number[0]]
    linked += [each for each in register.under(aliases) if each not in linked]
    return Creator(person, (own, *(_weighed(each, person, own.life, published) for each in linked)))


def _has_the_name(known: KnownPerson, person: Contributor) -> bool:
    return any(_words(name) == _words(person.name) for name in known.names)


def _share_a_number(ours: Sequence[PersonNumber], theirs: Sequence[PersonNumber]) -> bool:
    return any(
        number == other and series in ("", its_series) for series, number in ours for its_series, other in theirs
    )


def _weighed(known: KnownPerson, person: Contributor, own: LifeDates, published: int | None) -> LifeDatesSource:
    """Cataloguers link to the wrong person at times."""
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
    """Both give a birth or a death, and the same."""
    pairs = [(ours, theirs) for ours, theirs in ((own.born, linked.born), (own.died, linked.died)) if ours and theirs]
    return bool(pairs) and all(ours == theirs for ours, theirs in pairs)


def _are_two_lives(own: LifeDates, linked: LifeDates) -> bool:
    if own.born_from and linked.died and linked.died < own.born_from:
        return True
    if not (own.born and own.born_from and linked.born):
        return False
    return not own.born_from - _BIRTHS_APART <= linked.born <= own.born + _BIRTHS_APART


def _with_borrowed_death(creator: Creator, lenders: list[Creator]) -> Creator:
    """A name without a death year takes that of the same person in another source."""
    if creator.person.corporate or creator.death:
        return creator
    own, *linked = creator.dates
    deaths = [death for other in lenders if _same_person(creator, other) and (death := other.death)]
    fitting = [each for each in deaths if own.life.born in (None, each.life.born)]
    if own.life.died or not fitting:
        return creator
    lent = max(fitting, key=_caution)
    if isinstance(lent.source, KnownPerson):
        source = replace(lent.source, relation=creator.person.relation)
        return replace(creator, dates=(own, *linked, replace(lent, source=source)))
    return replace(creator, dates=(replace(own, life=replace(lent.life, alive_in=own.life.alive_in)), *linked))


def _caution(dates: LifeDatesSource) -> tuple[int, bool, int, str]:
    """The later death counts, and of two in one year the less certain. The order of the facts never chooses."""
    return dates.life.died or 0, not dates.life.exact, dates.life.born or 0, repr(dates.source)


def _same_person(one: Creator, other: Creator) -> bool:
    """Two like names in one description are father and son, unless their numbers say otherwise."""
    ours, theirs = dict(one.person.numbers), dict(other.person.numbers)
    if shared := ours.keys() & theirs.keys():
        return all(ours[series] == theirs[series] for series in shared)
    if _in_one_description(one.person, other.person):
        return False
    words = _words(one.person.name)
    return len(words) > 1 and any(words == _words(name) for name in other.names)


def _words(name: str) -> list[str]:
    return sorted(plain_words(name).split())

"""People who have been understood: who made a work, when they lived, and whom the title page credits."""

from enum import Enum, auto
from functools import cached_property

from msgspec import Struct

from sip_rights.base.language import Text
from sip_rights.facts.dates import LifeDates
from sip_rights.facts.model import ET_AL, Citation, KnownPerson, Naming, PersonNumber


class Contribution(Enum):
    """What somebody may have added to a work, besides writing it."""

    TRANSLATING = auto()
    EDITING = auto()
    ILLUSTRATING = auto()
    MAPPING = auto()
    ARRANGING = auto()
    """Arranging music for other performers, as in a vocal score."""
    COMMENTING = auto()
    CONTRIBUTING = auto()
    REVISING = auto()


class AddedWork(Citation, frozen=True, kw_only=True):
    """Pictures, maps or a musical arrangement that the metadata shows an edition to have, whoever made them."""

    kind: Contribution


class Person(Citation, frozen=True, kw_only=True):
    """A person or corporate body whom metadata names in a creating role, with the roles and dates understood."""

    name: str
    fuller_name: str = ""
    """What the person's field adds to the name: the given names in full, or a ruler's number and land."""
    corporate: bool = False
    naming: Naming = Naming.ENTRY
    numbers: tuple[PersonNumber, ...] = ()
    """The numbers of all authority records that the name links to, with the GND number first."""
    linked_by_machine: bool = False
    written_dates: str = ""
    life: LifeDates = LifeDates()
    """The life dates that stand beside the name."""
    is_author: bool = False
    """Whether the person has the role of a main creator, such as author, composer or artist."""
    role_is_assumed: bool = False
    """Whether the name counts as an author's only because it is the main entry, which states no role."""
    contributions: frozenset[Contribution] = frozenset()
    in_the_package: bool = False
    """Whether the person has made any of what the package holds, unlike the founder of the newspaper of an issue."""
    of_the_whole: bool = False
    """Whether the person is named for the packaged work as a whole, or for its multi-volume work."""

    @property
    def is_one_person(self) -> bool:
        """Whether this is a single human being, and neither a corporate body nor "et al."."""
        return not self.corporate and self.name != ET_AL


class LifeDatesSource(Struct, frozen=True):
    """A creator's life dates as one field, authority record or row of the rights table gives them."""

    source: Person | KnownPerson
    life: LifeDates
    distrust: Text | None = None
    """Why these dates may only show that the work is protected, or None if they may also show that it is not."""
    of_another_person: bool = False
    """Whether the dates may be those of somebody else, as when the link leads to the wrong person."""


class Creator(Struct, frozen=True, dict=True):
    """A contributor from whose death a work's copyright term can run, with all that is known of the life dates."""

    person: Person
    dates: tuple[LifeDatesSource, ...]
    """Each set of life dates: first that beside the name, then those of linked records. A corporate body has none."""

    @property
    def trusted(self) -> list[LifeDatesSource]:
        """The creator's sets of life dates that are reliable enough to show that the work is in the public domain."""
        return [each for each in self.dates if not each.distrust]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All known names of the creator, without duplicates.

        The name in the work's metadata comes first. The others are from trusted authority records and rights table
        rows.
        """
        records = sorted((each.source for each in self.trusted if isinstance(each.source, KnownPerson)), key=repr)
        names = (self.person.name, *(name for record in records for name in record.names))
        return tuple(dict.fromkeys(filter(None, names)))

    @property
    def name(self) -> str:
        """The creator's name for messages. Without any name, that is the linked authority record's number, or "?"."""
        return next(iter(self.names), "") or next((number for _, number in self.person.numbers), "?")

    @cached_property
    def death(self) -> LifeDatesSource | None:
        """The creator's trusted set of life dates with the latest year of death, or None if none gives a death.

        A death does not count if other dates show that the person was alive later.
        """
        alive = max((each.life.alive_in or 0 for each in self.dates if not each.of_another_person), default=0)
        deaths = [each for each in self.trusted if each.life.died and each.life.died >= alive]
        return max(deaths, key=most_cautious) if len(deaths) > 1 else next(iter(deaths), None)

    @property
    def birth(self) -> LifeDatesSource | None:
        """The creator's trusted set of life dates with the latest year of birth, or None if none gives a birth."""
        born = (each for each in self.trusted if each.life.born)
        return max(born, key=lambda each: (each.life.born, repr(each.source)), default=None)


def most_cautious(dates: LifeDatesSource) -> tuple[int, bool, int, str]:
    """Return a sort key with which `max` picks the life dates that keep a work protected longest.

    The later year of death wins. For the same year, an inexact date wins over an exact one. Remaining ties are broken
    by content, so that the result never depends on the order of the facts.
    """
    return dates.life.died or 0, not dates.life.exact, dates.life.born or 0, repr(dates.source)


class Credit(Citation, frozen=True, kw_only=True):
    """What a title page's credit line, a title or a note says about contributors, compared with the known creators."""

    text: str
    uncatalogued: tuple[str, ...] = ()
    """The names of contributors in the text who are not among the creators."""
    has_nameless: bool = False
    """Whether a contributor is meant but not named, as in `by celebrated artists`."""
    names_author: bool = False
    """Whether the text is the title page's plain "by" with the work's only creator, who is thereby its author."""
    credited: frozenset[Contribution] = frozenset()
    """The contributions that the text attributes to a known creator."""
    uncredited: frozenset[Contribution] = frozenset()
    """The contributions that the text mentions without saying who made them."""

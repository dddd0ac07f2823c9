"""The parsed metadata of one resource, such as a book or a newspaper, from one metadata file or catalogue record."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.facts.model import Identity, Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import Number
from sip_rights.facts.raw import Contributor, Fact, PublicationDate

_WHOLES = {WorkKind.SERIAL, WorkKind.MULTIVOLUME}
"""The kinds of work that consist of issues or volumes."""


class Description(Struct, frozen=True):
    """Parsed metadata: the titles, catalogue numbers and facts that a file or catalogue record gives for a resource."""

    titles: tuple[str, ...] = ()
    numbers: tuple[Number, ...] = ()
    """The catalogue numbers of the resource, of the print that was scanned, or of the larger work that contains it."""
    facts: tuple[Fact, ...] = ()

    @classmethod
    def joined(cls, descriptions: Iterable["Description"]) -> "Description":
        """Merge several sets of parsed metadata into one: all catalogue numbers and facts, and each title only once."""
        parts = list(descriptions)
        return cls(
            tuple(dict.fromkeys(title for each in parts for title in each.titles)),
            tuple(number for each in parts for number in each.numbers),
            tuple(fact for each in parts for fact in each.facts),
        )

    def about(self, relation: Relation) -> "Description":
        """Return this metadata relabelled as being about a related resource, such as a part of the packaged work.

        `relation` says what the described resource is to the packaged work. Each fact and catalogue number gets its new
        relation from `through`, and the titles are dropped. For ITEM, the packaged work itself, nothing changes.
        """
        if relation is Relation.ITEM:
            return self
        return Description(
            (),
            tuple(replace(each, relation=through(relation, each.relation)) for each in self.numbers),
            tuple(replace(each, relation=through(relation, each.relation)) for each in self.facts),
        )

    @property
    def _kinds(self) -> set[WorkKind]:
        """The kinds of work (such as serial) that the metadata gives for the described resource itself."""
        return {fact.kind for fact in self.facts if isinstance(fact, WorkForm) and fact.relation is Relation.ITEM}

    @property
    def describes_a_resource(self) -> bool:
        """Whether the metadata describes a resource, as opposed to stating only its rights.

        A catalogue number, or a fact about the resource's identity, date, kind or contributors, is enough. Facts about
        a part of the resource do not count.
        """
        return bool(self.numbers) or any(
            isinstance(each, Identity | PublicationDate | WorkForm | Contributor) and each.relation is not Relation.PART
            for each in self.facts
        )

    @property
    def is_whole(self) -> bool:
        """Whether the metadata describes a whole serial or multi-volume work, as opposed to one issue or volume."""
        return bool(self._kinds & _WHOLES)

    @property
    def is_monograph(self) -> bool:
        """Whether the metadata calls the described resource a "monograph", in that very word."""
        return any(
            isinstance(it, WorkForm) and it.relation is Relation.ITEM and it.value.lower() == "monograph"
            for it in self.facts
        )

    @property
    def is_single_item(self) -> bool:
        """Whether the metadata gives the resource's kind, and it is neither a whole serial nor a multi-volume work."""
        return bool(self._kinds) and not self.is_whole


def through(outer: Relation, inner: Relation) -> Relation:
    """Combine two relations into one: a PART of the work's ORIGINAL, for example, is a PART of the work.

    `outer` says what some resource is to the packaged work, and `inner` what a second resource is to the first. The
    result says what the second resource is to the packaged work.

    If either relation is UNCERTAIN, so is the result. Otherwise HOST (a containing work) wins over all others: the
    print original of the newspaper that contains the work is still a HOST.
    """
    if Relation.UNCERTAIN in (outer, inner):
        return Relation.UNCERTAIN
    if inner is Relation.ITEM:
        return outer
    if Relation.HOST in (outer, inner):
        return Relation.HOST
    return Relation.PART if Relation.PART in (outer, inner) else inner

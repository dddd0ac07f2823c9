"""What one source says about one resource."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.facts.model import Contributor, Fact, Identity, PublicationDate, Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import Number

_WHOLES = {WorkKind.SERIAL, WorkKind.MULTIVOLUME}
"""The kinds of work that consist of issues or volumes."""


class Description(Struct, frozen=True):
    """The titles, catalogue numbers and facts that one source gives for one resource."""

    titles: tuple[str, ...] = ()
    numbers: tuple[Number, ...] = ()
    """The numbers under which a catalogue may know more about the resource, its print original or its host."""
    facts: tuple[Fact, ...] = ()

    @classmethod
    def joined(cls, descriptions: Iterable["Description"]) -> "Description":
        """Merge several descriptions into one, in which each title stands only once."""
        parts = list(descriptions)
        return cls(
            tuple(dict.fromkeys(title for each in parts for title in each.titles)),
            tuple(number for each in parts for number in each.numbers),
            tuple(fact for each in parts for fact in each.facts),
        )

    def about(self, relation: Relation) -> "Description":
        """Return this description as seen from the item, given how the described resource relates to the item.

        The titles of anything but the item itself are dropped.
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
        """The kinds of work that the source gives for the resource itself."""
        return {fact.kind for fact in self.facts if isinstance(fact, WorkForm) and fact.relation is Relation.ITEM}

    @property
    def describes_a_resource(self) -> bool:
        """Whether the source says what the resource is, or who made it when, and not only what its rights are."""
        return bool(self.numbers) or any(
            isinstance(each, Identity | PublicationDate | WorkForm | Contributor) and each.relation is not Relation.PART
            for each in self.facts
        )

    @property
    def is_whole(self) -> bool:
        """Whether the resource is a whole serial or a whole multi-volume work."""
        return bool(self._kinds & _WHOLES)

    @property
    def is_monograph(self) -> bool:
        """Whether the source calls the resource a "monograph", in that very word."""
        return any(
            isinstance(it, WorkForm) and it.relation is Relation.ITEM and it.value.lower() == "monograph"
            for it in self.facts
        )

    @property
    def is_single_item(self) -> bool:
        """Whether the resource's kind is known, and is neither a whole serial nor a whole multi-volume work."""
        return bool(self._kinds) and not self.is_whole


def through(outer: Relation, inner: Relation) -> Relation:
    """Combine two relations: return how the `inner` of the item's `outer` relates to the item.

    For example, the original of a host is still a host, and so is the host of an original or of a part.
    """
    if Relation.UNCERTAIN in (outer, inner):
        return Relation.UNCERTAIN
    if inner is Relation.ITEM:
        return outer
    if Relation.HOST in (outer, inner):
        return Relation.HOST
    return Relation.PART if Relation.PART in (outer, inner) else inner

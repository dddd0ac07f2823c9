"""What one source says about one resource."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sip_rights.facts.model import Contributor, Fact, Identity, PublicationDate, Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import Number

_WHOLES = {WorkKind.SERIAL, WorkKind.MULTIVOLUME}


@dataclass(frozen=True)
class Description:
    titles: tuple[str, ...] = ()
    numbers: tuple[Number, ...] = ()
    """Those under which a catalogue knows more: of the resource, its original or its host."""
    facts: tuple[Fact, ...] = ()

    @classmethod
    def joined(cls, descriptions: Iterable["Description"]) -> "Description":
        parts = list(descriptions)
        return cls(
            tuple(dict.fromkeys(title for each in parts for title in each.titles)),
            tuple(number for each in parts for number in each.numbers),
            tuple(fact for each in parts for fact in each.facts),
        )

    def about(self, relation: Relation) -> "Description":
        """The same, once it turns out to describe the item's original, part or host."""
        if relation is Relation.ITEM:
            return self
        return Description(
            (),
            tuple(replace(each, relation=through(relation, each.relation)) for each in self.numbers),
            tuple(replace(each, relation=through(relation, each.relation)) for each in self.facts),
        )

    @property
    def _kinds(self) -> set[WorkKind]:
        return {fact.kind for fact in self.facts if isinstance(fact, WorkForm) and fact.relation is Relation.ITEM}

    @property
    def describes_a_thing(self) -> bool:
        """It says what something is, or who made it when, and not only what its rights are."""
        return bool(self.numbers) or any(
            isinstance(each, Identity | PublicationDate | WorkForm | Contributor) and each.relation is not Relation.PART
            for each in self.facts
        )

    @property
    def is_whole(self) -> bool:
        """A serial or a multi-volume work as such."""
        return bool(self._kinds & _WHOLES)

    @property
    def is_monograph(self) -> bool:
        return any(
            isinstance(it, WorkForm) and it.relation is Relation.ITEM and it.value.lower() == "monograph"
            for it in self.facts
        )

    @property
    def is_piece(self) -> bool:
        """Known to be one issue or volume, or one thing of another kind."""
        return bool(self._kinds) and not self.is_whole


def through(outer: Relation, inner: Relation) -> Relation:
    """The original of a host is still a host; so is the host of an original or of a part."""
    if Relation.UNCERTAIN in (outer, inner):
        return Relation.UNCERTAIN
    if inner is Relation.ITEM:
        return outer
    if Relation.HOST in (outer, inner):
        return Relation.HOST
    return Relation.PART if Relation.PART in (outer, inner) else inner

"""An XML file that is being read, and the places in it that a reader has accounted for."""

from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, line_of, local_name, text_of
from sip_rights.facts.model import ExistingRecord
from sip_rights.record import serialise, validation


class Document:
    """Whatever no reader claims here is left to the sweep, so a new reader needs no change to that."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.understood: set[Element] = set()
        self.texts_read: set[Element] = set()
        self.attributes_read: set[tuple[Element, str]] = set()
        self.read_whole: set[Element] = set()

    def place(self, element: Element) -> Place:
        return place_of(element, self.file)

    def understand(self, *elements: Element) -> None:
        """The reader knows what these are for. Their texts and attributes are still swept, as anywhere else."""
        self.understood.update(elements)

    def text(self, element: Element | None) -> str:
        """All text inside an element, which the reader makes a fact of."""
        if element is not None:
            self.texts_read.update(element.iter("*"))
        return text_of(element)

    def attribute(self, element: Element, *names: str) -> str:
        """The first of these attributes that has a value, which the reader makes a fact of."""
        for name in names:
            if value := element.get(name, "").strip():
                self.attributes_read.add((element, name))
                return value
        return ""

    def take_whole(self, element: Element) -> None:
        """Nothing in it is swept. For what is checked against a schema, or has had a sweep of its own."""
        self.read_whole.add(element)

    def recorded(self, root: Element) -> ExistingRecord:
        """A rights record that is only a source."""
        self.take_whole(root)
        record, valid = serialise.read(root), validation.is_valid(root)
        return ExistingRecord(place=self.place(root), value=text_of(root), record=record, valid=valid)


def place_of(element: Element, file: str) -> Place:
    return Place(file, line_of(element), local_name(element))

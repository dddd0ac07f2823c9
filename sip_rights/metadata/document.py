"""Keeps track of the places in an XML file that the readers have accounted for."""

from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, line_of, local_name, text_of
from sip_rights.facts.model import ExistingRecord
from sip_rights.record import serialise, validation


class Document:
    """An XML file that is being read, with the elements, texts and attributes that the readers have accounted for.

    The sweep searches everything else, so a new reader needs no change to the sweep.
    """

    def __init__(self, file: str) -> None:
        self.file = file
        self.understood: set[Element] = set()
        self.texts_read: set[Element] = set()
        self.attributes_read: set[tuple[Element, str]] = set()
        self.read_whole: set[Element] = set()

    def place(self, element: Element) -> Place:
        return place_of(element, self.file)

    def mark_understood(self, *elements: Element) -> None:
        """Note that a reader knows what these elements are for, so the sweep does not take them for rights fields.

        Their texts and attributes are still swept like any others.
        """
        self.understood.update(elements)

    def text(self, element: Element | None) -> str:
        """Return all text inside an element, and exclude it from the sweep. The caller must make a fact of the text."""
        if element is not None:
            self.texts_read.update(element.iter("*"))
        return text_of(element)

    def attribute(self, element: Element, *names: str) -> str:
        """Return the value of the first named attribute that has one, or "", and exclude it from the sweep.

        The caller must make a fact of the value, or know that it is harmless.
        """
        for name in names:
            if value := element.get(name, "").strip():
                self.attributes_read.add((element, name))
                return value
        return ""

    def mark_read_whole(self, element: Element) -> None:
        """Exclude an element and all that is inside it from the sweep.

        This is for content that is checked against a schema, or has been swept in another way.
        """
        self.read_whole.add(element)

    def read_rights_record(self, root: Element) -> ExistingRecord:
        """Read and validate a rights record that serves only as a source, and exclude it from the sweep."""
        self.mark_read_whole(root)
        record, valid = serialise.read(root), validation.is_valid(root)
        return ExistingRecord(place=self.place(root), value=text_of(root), record=record, valid=valid)


def place_of(element: Element, file: str) -> Place:
    """Return the file, line and name of an element, by which a report points to it."""
    return Place(file, line_of(element), local_name(element))

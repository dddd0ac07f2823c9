"""Keeps track of which elements, texts and attributes of an XML file have been read."""

from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, line_of, local_name, text_of
from sip_rights.facts.model import ExistingRecord
from sip_rights.record import serialise, validation


class Document:
    """An XML file that is being read, with the elements, texts and attributes that the formats' readers have handled.

    Everything else is afterwards searched for words about rights (the package `sweep`), so a new reader needs no change
    to that search.
    """

    def __init__(self, file: str) -> None:
        self.file = file
        self.understood: set[Element] = set()
        self.rights_texts: set[Element] = set()
        self.texts_read: set[Element] = set()
        self.attributes_read: set[tuple[Element, str]] = set()
        self.read_whole: set[Element] = set()

    def place(self, element: Element) -> Place:
        return place_of(element, self.file)

    def mark_understood(self, *elements: Element) -> None:
        """Mark XML elements as having a known purpose, so that the later search of unread text does not take them for
        rights fields, whatever their names.

        Their texts and attributes are still searched for words about rights, like any others.
        """
        self.understood.update(elements)

    def mark_as_rights_text(self, *elements: Element) -> None:
        """Mark XML elements as remarks on rights, so that the later search reports any text that is not understood."""
        self.rights_texts.update(elements)

    def text(self, element: Element | None) -> str:
        """Return all text inside an XML element ("" for None), and mark it as read, so that the later search of unread
        text skips it.

        The caller must turn the text into a fact, since nothing else will look at it.
        """
        if element is not None:
            self.texts_read.update(element.iter("*"))
        return text_of(element)

    def attribute(self, element: Element, *names: str) -> str:
        """Return the value of the first of the named attributes that is not empty, or "" if there is none.

        That attribute is marked as read, so that the later search of unread text skips it. The caller must therefore
        turn the value into a fact, or know that it is harmless.
        """
        for name in names:
            if value := element.get(name, "").strip():
                self.attributes_read.add((element, name))
                return value
        return ""

    def mark_read_whole(self, element: Element) -> None:
        """Mark an XML element and all that is inside it as read, so that the later search of unread text skips it.

        This is for content that is checked against a schema, or has been searched in another way.
        """
        self.read_whole.add(element)

    def read_rights_record(self, root: Element) -> ExistingRecord:
        """Parse an existing rights record, and return it as a fact that also says whether it is valid.

        The record serves only as evidence for the assessment. Its XML is marked as read, so that the later search of
        unread text skips it.
        """
        self.mark_read_whole(root)
        record, valid = serialise.read(root), validation.is_valid(root)
        return ExistingRecord(place=self.place(root), value=text_of(root), record=record, valid=valid)


def place_of(element: Element, file: str) -> Place:
    """Return the file, line and name of an element, by which a report points to it."""
    return Place(file, line_of(element), local_name(element))

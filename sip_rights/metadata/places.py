"""Where an XML element stands."""

from sip_rights.language import Place
from sip_rights.safexml import Element, line_of, local_name


def place_of(element: Element, file: str) -> Place:
    return Place(file, line_of(element), local_name(element))

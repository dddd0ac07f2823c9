"""Searches one value that has a name, such as an XML element's text or a value in JSON."""

from sip_rights.base.language import Place
from sip_rights.facts.raw import Signal
from sip_rights.metadata.sweep.scanner import Hit, Scanner
from sip_rights.wording.rights import withholding


def find_in_value(
    scanner: Scanner, text: str, path: str, place: Place, *, name: str, in_rights_field: bool, is_note: bool
) -> list[Hit]:
    """Return what `Scanner.find` finds, and a denial of access for a release date or a state with unknown words.

    A field for rights needs no such denial, because its unknown words are a doubt already.
    """
    found = scanner.find(text, path, place, name=name, in_rights_field=in_rights_field, is_note=is_note)
    if any(isinstance(each, Signal) and each.in_rights_field for each in found):
        return found
    withheld = withholding.despite_other_words(name.lower(), text, place)
    return [*found, withheld] if withheld else found

"""Catalogue numbers, and how to find them in identifiers.

A "series" is one catalogue's numbering system (such as K10plus or GND), named by the catalogue's ISIL. The same digits
can stand for unrelated titles in two numbering systems, so a number carries its series.
"""

import re
from typing import Literal

from msgspec import Struct

from sip_rights.base.language import Place
from sip_rights.facts.model import GND, Relation

K10PLUS, SWB, DNB, UNKNOWN = "DE-627", "DE-576", "DE-101", ""
PPN_SERIES = (K10PLUS, SWB, DNB)
DELETED = "deleted"
"""The made-up numbering system under which deleted catalogue records are found, by number or OAI-PMH identifier."""
_PERSONS = "person:"

PPN_PATTERN = r"[0-9]{8,9}[0-9X]"
"""The form of a PPN, the record number in a PICA catalogue. `is_ppn` also checks the check digit at its end."""
GND_PATTERN = r"\d[\dX-]+"
"""The form of a GND number, such as `118540238` or `4018202-2`."""
_GND_LINKS = {
    "mods": re.compile(rf"(?:\bgnd/|\(DE-588\))({GND_PATTERN})", re.I),
    "marc": re.compile(r"(?:gnd/|\(DE-588\))([\dX-]+)"),
    "pica": re.compile(r"(?:gnd/|\$Agnd\$0)([\dX-]+)"),
}

_LABELS_OF_SERIES = {
    K10PLUS: r"kxp|gvk|gbv|(?:kxp|gvk|gbv|k10plus)-ppn.*|k10plus|de-627|de-601",
    SWB: r"swb|swb-ppn.*|de-576",
    DNB: r"dnb|idn|dnb-idn|de-101",
    UNKNOWN: r"ppn|ppn-?(?:analog|digital|source)",
}
_EMBEDDED_PPN = re.compile(
    rf"(?:oai:de:slub-dresden:db:id-|slub:id[-:]?|https?://\S*/id|PPN[-_ ]?)({PPN_PATTERN})(-\d\w*)?(?:/|_.*|\.\w.*)?",
    re.I,
)
"""A PPN within a longer identifier. The second group is a suffix, such as a date, that names an issue or volume."""


class Number(Struct, frozen=True):
    """A number under which a catalogue may have a record for the packaged work, or for something related to it."""

    value: str
    series: str
    """The numbering system: the catalogue's ISIL, or UNKNOWN, in which case every numbering system is tried."""
    place: Place
    relation: Relation = Relation.ITEM
    titles: tuple[str, ...] = ()
    """The titles that the catalogue record with this number is expected to have."""
    asked_for: bool = False
    """Whether a user entered the number. If so, it is looked up in the catalogue files whatever its form."""
    through_deleted: bool = False
    """Whether only a deleted catalogue record links to this number.

    If so, the record that is found cannot make the work public domain.
    """

    @property
    def well_formed(self) -> bool:
        """Whether this catalogue number may be looked up.

        It may if it is a valid PPN (a PICA record number), if its catalogue does not use PPNs, or if a user entered it.
        """
        return self.asked_for or is_ppn(self.value) or self.series not in (*PPN_SERIES, UNKNOWN)


def persons_of(catalogue: str) -> str:
    """Return the name of the numbering system for a catalogue's records of persons, such as `person:DE-627`.

    Persons have a numbering system of their own, so that a title's number never finds a person, nor the reverse.
    """
    return _PERSONS + catalogue


def catalogue_of(series: str) -> str:
    """Return the catalogue's ISIL from the name of a numbering system: `DE-627` for `person:DE-627` or `DE-627`."""
    return series.removeprefix(_PERSONS)


def is_of_persons(series: str) -> bool:
    """Tell whether a numbering system (such as GND) is for authority records of persons, and not for titles."""
    return series == GND or series.startswith(_PERSONS)


def may_be_same_series(asked: str, series: str) -> bool:
    """Tell whether a number from the numbering system `asked` may refer to a catalogue record in the system `series`.

    Equal systems always match. For a bibliographic record, an unknown system on either side matches too. For a person
    that is not enough, because there is no title by which to check the record found. Only a link to a person that names
    no catalogue matches the persons of any catalogue.
    """
    if asked == series:
        return True
    if asked == persons_of(UNKNOWN):
        return series.startswith(_PERSONS)
    return UNKNOWN in (asked, series) and not any(each == DELETED or is_of_persons(each) for each in (asked, series))


def is_ppn(text: str) -> bool:
    """Tell whether a text is a valid PPN (a PICA record number): it has that form, and the right check digit."""
    if not re.fullmatch(PPN_PATTERN, text):
        return False
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(text[:-1]), start=2))
    return text[-1] == "0123456789X"[-total % 11]


def leading_ppn(text: str) -> str:
    """Return the PPN (a PICA record number) with which a text begins, or "". Its check digit is not verified.

    In catalogue downloads, the name of a linked record follows its number.
    """
    found = re.match(PPN_PATTERN, text.upper())
    return found[0] if found else ""


def gnd_number_in(text: str, notation: Literal["mods", "marc", "pica"]) -> str:
    """Return the first GND number that a text links to in the notation of its format, or "".

    All formats write `gnd/118540238`. MODS and MARC also write `(DE-588)118540238`, and PICA `$Agnd$0118540238`. A link
    brings in life dates that can free a work, so no format is read in the notation of another.
    """
    found = _GND_LINKS[notation].search(text)
    return found[1].upper() if found else ""


def series_named(label: str) -> str | None:
    """Return the ISIL of the catalogue that a label such as `kxp-ppn` or `DE-627` names, or None if it names none.

    A label such as `ppn`, which leaves the catalogue open, gives UNKNOWN.
    """
    label = label.strip().lower()
    known = next((series for series, pattern in _LABELS_OF_SERIES.items() if re.fullmatch(pattern, label)), None)
    return label.upper() if known is None and re.fullmatch(r"de-\d+", label) else known


def parse(label: str, text: str, place: Place) -> Number | None:
    """Extract the catalogue number from an identifier such as `(DE-627)123456789`, or return None.

    Most identifiers hold no catalogue number. `label` is the identifier's type or source, such as `kxp-ppn`. If the
    label promises a PPN (a PICA record number), a malformed text of up to 12 characters is still returned as a number,
    so that the mistake can be reported.
    """
    text, series = text.strip(), series_named(label)
    if prefixed := re.fullmatch(r"\((DE-\d+)\)\s*(\S+)", text, re.I):
        series, text = series_named(prefixed[1]), prefixed[2]
    relation = Relation.ORIGINAL if re.search(r"ppn-?(?:source|analog)$", label.lower()) else Relation.ITEM
    if series not in (None, *PPN_SERIES, UNKNOWN):
        return Number(text.upper(), series, place, relation) if series and text else None
    found = _EMBEDDED_PPN.fullmatch(text)
    if not found and (series is not None or not label.strip() or label.lower() == "slub:id"):
        found = re.fullmatch(rf"({PPN_PATTERN})(-\d\w*)?", text, re.I)
    if found and (series is not None or is_ppn(found[1].upper())):
        return Number(found[1].upper(), series or UNKNOWN, place, Relation.HOST if found[2] else relation)
    # Some libraries number an issue by joining its date to the newspaper's number; that is no typing error.
    mistyped = series is not None and 0 < len(text) <= 12
    return Number(text, series or UNKNOWN, place, relation) if mistyped else None

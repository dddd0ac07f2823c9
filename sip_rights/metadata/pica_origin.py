"""What a PICA+ record says of the kind of work, of when it appeared and of who made it."""

import re
from collections.abc import Iterator

from sip_rights.metadata.entry import Field, Fields
from sip_rights.rules.facts import (
    Contributor,
    Fact,
    Form,
    Issued,
    Kind,
)
from sip_rights.rules.roles import AND_OTHERS
from sip_rights.rules.years import life_dates
from sip_rights.settings import Formats

PERSONS = ("028A", "028B", "028C", "028E", "028G")
_BODIES = ("029A", "029F")
_MEDIA = {"B": Kind.RECORDING, "G": Kind.RECORDING, "H": Kind.UNPUBLISHED, "D": Kind.UNPUBLISHED, "V": Kind.UNPUBLISHED}
_RECORDED = ("prm", "snd", "spw", "tdi", "tdm")


def read(fields: Fields, settings: Formats) -> list[Fact]:
    return [*_forms(fields, settings), *_publication(fields), *map(_person, fields(*PERSONS, *_BODIES))]


def _forms(fields: Fields, settings: Formats) -> Iterator[Form]:
    for field in fields("002@"):
        medium, level = field.first("0")[:1], field.first("0")[1:2]
        kind = _MEDIA.get(medium, Kind.SINGLE)
        if level and level in settings.serial_levels:
            kind = Kind.SERIAL
        elif level and level in settings.multivolume_levels:
            kind = Kind.MULTIVOLUME
        yield Form(place=field.place, value=str(field), kind=kind)
    for field in fields("002C", "013D"):
        if field.tag == "002C" and field.first("b") in _RECORDED:
            yield Form(place=field.place, value=str(field), kind=Kind.RECORDING)
        elif field.tag == "013D" and re.search(
            r"(?<![a-z])(?:Handschrift|Autogra(?:f|ph))\b", str(field).replace("$a", " ")
        ):
            yield Form(place=field.place, value=str(field), kind=Kind.UNPUBLISHED)


def _publication(fields: Fields) -> Iterator[Fact]:
    for field in fields("011@"):
        for code, value in field.subfields:
            if code in "abn":
                yield Issued(place=field.place, value=str(field), date=value, ends=code == "b")
    for field in fields("021A"):
        if AND_OTHERS.search(field.first("h")):
            yield Contributor(place=field.place, value=field.first("h"), name="et al.")


def _expansion(field: Field) -> str:
    """The linked authority record as text, such as `Name, Given *1918-2015* ; ID: gnd/118608819`."""
    return field.first("8") or re.sub(r"^\d{8,9}[\dX]?", "", field.first("9"))


def gnd_of(field: Field) -> str:
    found = re.search(r"gnd/([\dX-]+)|\$Agnd\$0([\dX-]+)", str(field))
    return found[1] or found[2] if found else ""


def expanded_name(field: Field) -> str:
    return re.split(r"\s*[*;\[]", _expansion(field))[0].replace("@", " ").strip()


def _person(field: Field) -> Contributor:
    family = field.first("aP") or ("" if field.first("A") == "gnd" else field.first("A"))
    name = ", ".join(filter(None, (family, field.first("dD")))) if family else expanded_name(field)
    starred = re.search(r"\*([^*]*\d[^*]*)\*", _expansion(field))
    born, died = field.first("E"), field.first("MG")
    spellings = (f"{born}-{died}" if born or died else "", field.first("h"), starred[1] if starred else "")
    dates = max(spellings, key=lambda each: (life_dates(each).died or 0, bool(each)))
    # The first two fields are for those who made the work; they state no role for a plain author.
    roles = field.all("4B") or (("aut",) if field.tag in ("028A", "028B") else ())
    return Contributor(
        place=field.place,
        value=str(field),
        name=name,
        roles=roles,
        dates=dates,
        gnd=gnd_of(field),
        corporate=field.tag in _BODIES,
    )

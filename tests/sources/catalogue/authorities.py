"""Authority records of invented persons, in both formats."""

from tests.builders import ppn
from tests.sources.catalogue.serialisations import marc

GND, OTHER_GND, THIRD_GND = ppn(99100001), ppn(99100002), ppn(99100003)
PERSON_PPN = ppn(99200001)
NAME = "Haubold, Erdmuthe"


def pica_person(*fields, gnd=GND, number=None, name=NAME, kind="Tp1", subtype="piz"):
    """Return a person's authority record in PICA Plain.

    Without `number`, its own number is the GND number, as at the German National Library.
    """
    family, _, given = name.partition(", ")
    head = (f"002@ $0{kind}", f"003@ $0{number or gnd}", f"004B $a{subtype}", f"007K $agnd$0{gnd}")
    return "\n".join((*head, f"028A $d{given}$a{family}", *fields)) + "\n\n"


def marc_person(*fields, gnd=GND, number=None, name=NAME, kind="p", subtype="piz", status="n"):
    """Return a person's authority record in ISO 2709. With `number` it is K10plus's, and otherwise the DNB's."""
    head = (f"035 $a(DE-588){gnd}", f"075 $b{kind}$2gndgen", f"075 $b{subtype}$2gndspec", f"100 $a{name}")
    agency, leader = "DE-627" if number else "DE-101", f"00000{status}z  a2200000nc 4500"
    record = marc(*head, *fields, leader=leader, number=number or gnd, agency=agency)
    record.remove_fields("245")
    return record.as_marc()


def linked(gnd=GND, name=NAME, role="aut"):
    """Return a MODS name that links to a GND number and has no dates."""
    term = f'<mods:role><mods:roleTerm type="code">{role}</mods:roleTerm></mods:role>'
    uri = f"https://d-nb.info/gnd/{gnd}"
    return f'<mods:name type="personal" valueURI="{uri}"><mods:namePart>{name}</mods:namePart>{term}</mods:name>'

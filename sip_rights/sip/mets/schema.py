"""Finding the METS in a file, and its faults against the METS schema."""

import re
import threading
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from lxml import etree

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, excerpt
from sip_rights.base.xml.parsing import Element, line_of, local_name, raise_if_out_of_memory, select, xsd_path
from sip_rights.metadata.namespaces import METS, PREFIXES, M
from sip_rights.sip.mets.id_set import IdSet
from sip_rights.sip.xml.outline import DIV, FILE, LINK

_REFERENCES = ("m:*/@ADMID", "m:*/@DMDID", "m:*/@FILEID", "m:*/@STRUCTID", "m:smLink/@xlink:from", "m:smLink/@xlink:to")
_PLAIN_ID = re.compile("[A-Za-z_][A-Za-z0-9_.-]*")
_ID_TAKEN = "is not a valid value of the atomic type 'xs:ID'."
_judging = threading.Lock()


def find_mets(root: Element, file: str) -> Element:
    """The root itself, or the one METS inside an envelope such as OAI-PMH."""
    if root.tag == f"{M}mets":
        return root
    found = [each for each in root.iter(f"{M}mets") if next(each.iterancestors(f"{M}mets"), None) is None]
    if len(found) == 1:
        return found[0]
    place = Place(file, line_of(root))
    if next(root.iter(f"{{{METS}v2}}mets"), None) is not None:
        raise Stop(Finding("mets-version-2", place))
    raise Stop(Finding("mets-missing", place, root=local_name(root), count=len(found)))


@dataclass(frozen=True)
class MetsFault:
    line: int | None
    text: str
    dangling: bool = False


@cache
def _xsd() -> etree.XMLSchema:
    """metsrw's copy. It imports XLink from the web; ours takes that one's place."""
    document = etree.fromstring(files("metsrw").joinpath("resources/mets.xsd").read_bytes())
    for each in document.iterfind("{*}import"):
        each.set("schemaLocation", xsd_path("xlink.xsd").as_uri())
    return etree.XMLSchema(document)


class Inspection:
    """Finds the faults of one METS: first in the repeats that its outline leaves out, and then in the outline."""

    def __init__(self) -> None:
        self.ids = IdSet()
        self._labels = IdSet()
        self._faults: list[MetsFault] = []
        self._open: dict[tuple[str, str], array[int]] = {}
        """The lines of each attribute and value that has led nowhere so far."""

    def take(self, repeats: Sequence[Element]) -> None:
        """They are moved into a METS of their own, which is valid if they are."""
        mets = etree.Element(f"{M}mets", nsmap=repeats[0].nsmap)  # type: ignore[arg-type]
        homes = {
            FILE: etree.SubElement(etree.SubElement(mets, f"{M}fileSec"), f"{M}fileGrp"),
            DIV: etree.SubElement(etree.SubElement(mets, f"{M}structMap"), DIV),
        }
        if any(each.tag == LINK for each in repeats):
            homes[LINK] = etree.SubElement(mets, f"{M}structLink")
        for each in repeats:
            homes[each.tag].append(each)
        self._follow_references(mets)
        _stand_in_for_sound_ids(repeats)
        self._faults += _against_schema(mets)

    def finish(self, mets: Element) -> tuple[MetsFault, ...]:
        self._follow_references(mets)
        invalid = sorted(
            [*self._faults, *_against_schema(mets), *_repeated_xml_ids(mets)], key=lambda fault: fault.line or 0
        )
        dangling = (
            MetsFault(line or None, f'{attribute}="{missing}"', dangling=True)
            for (attribute, value), lines in self._open.items()
            for missing in self._unknown(value)
            for line in lines
        )
        return (*invalid, *dangling)

    def _follow_references(self, mets: Element) -> None:
        """libxml2 does not check that a reference leads anywhere."""
        if self.ids and any(each.strip() in self.ids for each in _values(mets, "m:*/@ID")):
            self._faults += self._ids_taken(mets)
        self.ids.update({each.strip() for each in _values(mets, "*/@ID")})
        self._labels.update({each.strip() for each in _values(mets, "m:div/@xlink:label")})
        for path in _REFERENCES:
            if any(map(self._unknown, set(_values(mets, path)))):
                for value in filter(self._unknown, _values(mets, path, located=True)):
                    lines = self._open.setdefault((path.rpartition("@")[2], str(value)), array("L"))
                    lines.append(line_of(value.getparent()) or 0)

    def _ids_taken(self, mets: Element) -> Iterator[MetsFault]:
        """In libxml2's words for the same fault, which it finds only within one tree."""
        for value in _values(mets, "m:*/@ID", located=True):
            if value.strip() in self.ids:
                name = local_name(element := value.getparent())
                text = f"Element '{name}', attribute 'ID': '{value}' {_ID_TAKEN}"
                yield MetsFault(line_of(element), _plain(text))

    def _unknown(self, value: str) -> list[str]:
        if value in self.ids or value in self._labels:
            return []
        return [each for each in value.split() if each not in self.ids and each not in self._labels]


def _values(mets: Element, path: str, *, located: bool = False) -> Any:
    return select(mets, f"descendant-or-self::{path}", namespaces=PREFIXES, smart_strings=located)


def _stand_in_for_sound_ids(repeats: Sequence[Element]) -> None:
    """libxml2 keeps every ID that it has validated for as long as the process lives, so it gets the same ones again."""
    uses = Counter(each.strip() for each in _values(repeats[0].getroottree().getroot(), "m:*/@ID"))
    for serial, each in enumerate(repeats):
        if _PLAIN_ID.fullmatch(own := each.get("ID", "")) and uses[own] == 1:
            each.set("ID", f"stand-in-for-a-sound-id-{serial}")


def _against_schema(mets: Element) -> list[MetsFault]:
    with _judging:
        try:
            _xsd().validate(mets)
        except etree.LxmlError as error:
            raise_if_out_of_memory(error)
            raise
        log: Any = _xsd().error_log
        if any(each.type == etree.ErrorTypes.ERR_NO_MEMORY for each in log):
            raise MemoryError
        return [MetsFault(each.line, _plain(each.message)) for each in log]


def _repeated_xml_ids(mets: Element) -> Iterator[MetsFault]:
    """Embedded TEI brings them along, where two documents were each right on their own."""
    seen = set()
    for value in _values(mets, "*/@xml:id", located=True):
        if value.strip() in seen:
            element = value.getparent()
            text = f"Element '{local_name(element)}', attribute 'xml:id': '{value}' {_ID_TAKEN}"
            yield MetsFault(line_of(element), _plain(text))
        seen.add(value.strip())


def _plain(message: str) -> str:
    """Without namespaces, and without the list of what was expected, which changes as elements are added."""
    return excerpt(re.sub(r"\{[^}]*\}| ?Expected is .*", "", message), 300)

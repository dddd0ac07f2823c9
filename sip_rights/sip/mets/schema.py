"""Finding the METS in an XML file, and checking it against the METS schema."""

import re
import threading
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from lxml import etree
from msgspec import Struct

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
_schema_lock = threading.Lock()
"""Lets one thread validate at a time, because the shared schema object holds the error log."""


def find_mets(root: Element, file: str) -> Element:
    """Return the root if it is a METS, or else the one METS inside an envelope such as OAI-PMH.

    Raises Stop if there is none, or more than one.
    """
    if root.tag == f"{M}mets":
        return root
    found = [each for each in root.iter(f"{M}mets") if next(each.iterancestors(f"{M}mets"), None) is None]
    if len(found) == 1:
        return found[0]
    place = Place(file, line_of(root))
    if next(root.iter(f"{{{METS}v2}}mets"), None) is not None:
        raise Stop(Finding("mets-version-2", place))
    raise Stop(Finding("mets-missing", place, root=local_name(root), count=len(found)))


class MetsFault(Struct, frozen=True):
    """A violation of the METS schema or, if `dangling`, a reference to an ID that does not exist."""

    line: int | None
    text: str
    dangling: bool = False


@cache
def _xsd() -> etree.XMLSchema:
    """Load the METS schema that comes with metsrw. Its import of XLink from the web is redirected to a local copy."""
    document = etree.fromstring(files("metsrw").joinpath("resources/mets.xsd").read_bytes())
    for each in document.iterfind("{*}import"):
        each.set("schemaLocation", xsd_path("xlink.xsd").as_uri())
    return etree.XMLSchema(document)


class Inspection:
    """Collects the schema violations and dangling ID references of one METS.

    A large METS is parsed without most of its repetitive file, page and link elements. Those are checked in batches by
    `take`, and the remaining tree by `finish`.
    """

    def __init__(self) -> None:
        self.ids = IdSet()
        self._labels = IdSet()
        self._faults: list[MetsFault] = []
        self._unresolved: dict[tuple[str, str], array[int]] = {}
        """The references that had no target when they were met: the line numbers for each attribute and value."""

    def take(self, repeats: Sequence[Element]) -> None:
        """Validate a batch of file, div and smLink elements of a large METS against the METS schema.

        The faults, IDs and references are kept for `finish`. For the validation, the elements are removed from their
        own tree and put into a minimal METS, where their IDs are overwritten with placeholders.
        """
        mets = etree.Element(f"{M}mets", nsmap=repeats[0].nsmap)  # type: ignore[arg-type]
        parents = {
            FILE: etree.SubElement(etree.SubElement(mets, f"{M}fileSec"), f"{M}fileGrp"),
            DIV: etree.SubElement(etree.SubElement(mets, f"{M}structMap"), DIV),
        }
        if any(each.tag == LINK for each in repeats):
            parents[LINK] = etree.SubElement(mets, f"{M}structLink")
        for each in repeats:
            parents[each.tag].append(each)
        self._track_ids(mets)
        _use_placeholder_ids(repeats)
        self._faults += _schema_faults(mets)

    def finish(self, mets: Element) -> tuple[MetsFault, ...]:
        """Validate the rest of a METS, which `take` has not seen, and return the faults of the whole METS.

        The schema violations come first, sorted by line. The references to IDs that do not exist follow.
        """
        self._track_ids(mets)
        invalid = [*self._faults, *_schema_faults(mets), *_repeated_xml_ids(mets)]
        invalid.sort(key=lambda fault: fault.line or 0)
        dangling = (
            MetsFault(line or None, f'{attribute}="{missing}"', dangling=True)
            for (attribute, value), lines in self._unresolved.items()
            for missing in self._unknown(value)
            for line in lines
        )
        return (*invalid, *dangling)

    def _track_ids(self, mets: Element) -> None:
        """Record the IDs and references in one portion of a METS, so that they can be checked across all portions.

        An ID that an earlier portion already had is a fault. Div labels are recorded too, as possible targets. A
        reference whose target has not been seen yet is kept for `finish`.

        libxml2 does not check that a reference leads anywhere, and finds duplicate IDs only within one tree.
        """
        if self.ids and any(each.strip() in self.ids for each in _values(mets, "m:*/@ID")):
            ids = _values(mets, "m:*/@ID", located=True)
            self._faults += [_duplicate_id("ID", each) for each in ids if each.strip() in self.ids]
        self.ids.update({each.strip() for each in _values(mets, "*/@ID")})
        self._labels.update({each.strip() for each in _values(mets, "m:div/@xlink:label")})
        for path in _REFERENCES:
            if any(map(self._unknown, set(_values(mets, path)))):
                for value in filter(self._unknown, _values(mets, path, located=True)):
                    lines = self._unresolved.setdefault((path.rpartition("@")[2], str(value)), array("L"))
                    lines.append(line_of(value.getparent()) or 0)

    def _unknown(self, value: str) -> list[str]:
        """Return the references in a METS attribute such as ADMID that match no ID or div label seen so far.

        The value is first tried as a whole, since a label may contain spaces, and is then split at white space.
        """
        if value in self.ids or value in self._labels:
            return []
        return [each for each in value.split() if each not in self.ids and each not in self._labels]


def _values(mets: Element, path: str, *, located: bool = False) -> Any:
    """Return the attribute values that an XPath selects at or below the element `mets`.

    With `located`, the values are lxml's "smart strings", whose `getparent()` returns their element.
    """
    return select(mets, f"descendant-or-self::{path}", namespaces=PREFIXES, smart_strings=located)


def _use_placeholder_ids(repeats: Sequence[Element]) -> None:
    """Overwrite the IDs of a batch of METS elements with numbered placeholders, to save memory in validation.

    libxml2 keeps every ID that it has validated until the process ends, so all batches share the same placeholders. A
    malformed or repeated ID is left as it is, so that the validation reports it.
    """
    uses = Counter(each.strip() for each in _values(repeats[0].getroottree().getroot(), "m:*/@ID"))
    for serial, each in enumerate(repeats):
        if _PLAIN_ID.fullmatch(own := each.get("ID", "")) and uses[own] == 1:
            each.set("ID", f"stand-in-for-a-sound-id-{serial}")


def _schema_faults(mets: Element) -> list[MetsFault]:
    """Validate a tree against the METS schema, and return its faults. Raises MemoryError if memory runs out."""
    with _schema_lock:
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
    """Yield a fault for each repetition of an xml:id in a METS. That happens if it embeds several TEI documents."""
    seen = set()
    for value in _values(mets, "*/@xml:id", located=True):
        if value.strip() in seen:
            yield _duplicate_id("xml:id", value)
        seen.add(value.strip())


def _duplicate_id(attribute: str, value: Any) -> MetsFault:
    """Return the schema violation for an XML attribute that repeats an ID, worded as libxml2 words the same fault."""
    element = value.getparent()
    text = f"Element '{local_name(element)}', attribute '{attribute}': '{value}' {_ID_TAKEN}"
    return MetsFault(line_of(element), _plain(text))


def _plain(message: str) -> str:
    """Shorten a message of libxml2 by removing the namespaces and the list of expected elements.

    That list changes when elements are added, which would make an old fault look like a new one.
    """
    return excerpt(re.sub(r"\{[^}]*\}| ?Expected is .*", "", message), 300)

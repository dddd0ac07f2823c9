"""Finding the METS in a file, and its faults against the METS schema."""

import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from lxml import etree

from sip_rights.findings import Finding, Stop
from sip_rights.language import Place, excerpt
from sip_rights.metadata.mets_structure import METS, M
from sip_rights.safexml import Element, line_of, local_name, xsd_path

XLINK = "http://www.w3.org/1999/xlink"

_PREFIXES = {"m": METS, "xlink": XLINK}
_REFERENCES = ("m:*/@ADMID", "m:*/@DMDID", "m:*/@FILEID", "m:*/@STRUCTID", "m:smLink/@xlink:from", "m:smLink/@xlink:to")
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
class Fault:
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


def faults(mets: Element) -> list[Fault]:
    with _judging:
        _xsd().validate(mets)
        log: Any = _xsd().error_log
        found = [Fault(each.line, _plain(each.message)) for each in log]
    return found + list(_dangling(mets))


def _plain(message: str) -> str:
    """Without namespaces, and without the list of what was expected, which changes as elements are added."""
    return excerpt(re.sub(r"\{[^}]*\}| ?Expected is .*", "", message), 300)


def _dangling(mets: Element) -> Iterator[Fault]:
    """libxml2 does not check that a reference leads anywhere."""

    def values(path: str, *, located: bool = False) -> Any:
        return mets.xpath(f"descendant-or-self::{path}", namespaces=_PREFIXES, smart_strings=located)

    ids = {each.strip() for path in ("*/@ID", "m:div/@xlink:label") for each in values(path)}
    for path in _REFERENCES:
        if not all(each in ids or ids.issuperset(each.split()) for each in values(path)):
            for value in values(path, located=True):
                for missing in (each for each in value.split() if each not in ids and value not in ids):
                    yield Fault(line_of(value.getparent()), f'{path.rpartition("@")[2]}="{missing}"', dangling=True)

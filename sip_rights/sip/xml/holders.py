"""Writing rights holders into a MODS record, each as a `name` element with the role `cph` (copyright holder)."""

from collections.abc import Iterable

from sip_rights.base.xml.parsing import Element, XmlFile, children
from sip_rights.facts.model import Holder
from sip_rights.record.serialise import escaped, quoted
from sip_rights.sip.xml.splice import Edit, Splicer, locate


class HolderPlacement:
    """The place for rights holders in a MODS record: after its last name, or else after its last element."""

    def __init__(self, xml_file: XmlFile, mods: Element) -> None:
        siblings = mods.findall("{*}name") or list(children(mods))
        self.splicer = Splicer(xml_file)
        self._mods, self._sibling = locate(xml_file, [mods, siblings[-1] if siblings else mods])

    def edit(self, holders: Iterable[Holder]) -> Edit:
        """Return the text edit that inserts a `name` element for each rights holder into the MODS record."""
        text = "\n".join(_name(holder, self._mods.prefix) for holder in holders)
        if self._sibling == self._mods:
            return self.splicer.inside(self._mods, text)
        return self.splicer.after(self._sibling, text)


def _name(holder: Holder, prefix: str) -> str:
    """Return the XML text of a MODS `name` element for a rights holder, with the role `cph` (copyright holder) and the
    given namespace prefix.
    """
    attributes = "" if holder.personal is None else f' type="{"personal" if holder.personal else "corporate"}"'
    if holder.gnd:
        attributes += f' authority="gnd" valueURI={quoted(f"http://d-nb.info/gnd/{holder.gnd}")}'
    return (
        f"<{prefix}name{attributes}>\n"
        f"  <{prefix}namePart>{escaped(holder.name)}</{prefix}namePart>\n"
        f"  <{prefix}role>\n"
        f'    <{prefix}roleTerm type="code" authority="marcrelator">cph</{prefix}roleTerm>\n'
        f"  </{prefix}role>\n"
        f"</{prefix}name>"
    )

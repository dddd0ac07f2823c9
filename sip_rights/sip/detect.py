"""Telling what kind of package a container holds."""

import re
from dataclasses import replace

from sip_rights.catalogue import numbers
from sip_rights.container.base import Container, Member
from sip_rights.findings import Finding, Stop
from sip_rights.language import Place, Text
from sip_rights.record.serialise import is_record
from sip_rights.safexml import Element, Source
from sip_rights.settings import Settings
from sip_rights.sip.bag import Bag
from sip_rights.sip.base import FoundRecord, Revised, Revision, Sip
from sip_rights.sip.manifests import MANIFEST
from sip_rights.sip.mets import MetsSip
from sip_rights.sip.names import Names

_METADATA = re.compile(r"(?:^|/)(?:sip\.xml|bag[\w-]*\.txt|(?:tag)?manifest-\w+\.txt|meta(?:data)?/[^/]*\.xml)$")


class LoneRecord(Sip):
    """A rights record on its own. It can be checked, but it is no package."""

    def __init__(self, source: Source, root: Element) -> None:
        super().__init__(Place(source.name))
        self.records = [FoundRecord.of(root, source.name)]
        self.findings = source.encoding_findings()

    def revise(self, revision: Revision) -> Revised:
        raise Stop(Finding("record-is-no-package", self.place))


def is_metadata(name: str) -> bool:
    return bool(_METADATA.search(name))


def open_sip(container: Container, settings: Settings) -> Sip:
    """Raises Stop if it is neither a METS SIP nor a bag, or if its metadata cannot be read at all."""
    names = Names(container)
    if container.kind == "file":
        sip = _lone_file(container, container.members[0], settings)
    elif "bagit.txt" not in names.members and (member := names.members.get("sip.xml")):
        source = Source.of(member.name, container.read(member))
        sip = MetsSip(member, source, source.parse(settings.limits.xml_depth), names, settings)
    elif "bagit.txt" in names.members or any(map(MANIFEST.fullmatch, names.members)):
        sip = Bag(container, names, settings)
    else:
        near = [path for path in names.members if path.lower().endswith(("sip.xml", "bagit.txt", "mets.xml"))]
        hint = Text("metadata-elsewhere", files=tuple(near[:3])) if near else ""
        raise Stop(Finding("metadata-missing", Place(container.path.name), hint=hint))
    _add_numbers_in_names(sip, [container.path.name, *names.root.split("/")])
    return sip


def _lone_file(container: Container, member: Member, settings: Settings) -> Sip:
    data = container.read_if(member, lambda head: member.name.lower().endswith(".xml") or b"<" in head[:64])
    if data is None:
        raise Stop(Finding("package-unknown", Place(member.name)))
    source = Source.of(member.name, data)
    root = source.parse(settings.limits.xml_depth)
    return LoneRecord(source, root) if is_record(root) else MetsSip(member, source, root, None, settings)


def _add_numbers_in_names(sip: Sip, names: list[str]) -> None:
    """A folder such as `PPN-457035137_2017-12-08_10-00-00` names its catalogue record too."""
    found = (numbers.parse("name", name, Place(name)) for name in names)
    extra = tuple(replace(number, titles=sip.description.titles) for number in found if number)
    sip.description = replace(sip.description, numbers=sip.description.numbers + extra)

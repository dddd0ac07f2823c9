"""The first step: telling what kind of package a container holds, and reading it."""

import re
from dataclasses import replace

from sip_rights.base.errors import Stop, findings_for
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.base import Container
from sip_rights.container.members import Member
from sip_rights.facts import numbers
from sip_rights.record.serialise import is_record
from sip_rights.sip.abridging import abridged
from sip_rights.sip.bag.manifests import MANIFEST
from sip_rights.sip.bag.reading import read_bag
from sip_rights.sip.completeness import unless_cut_off
from sip_rights.sip.delivery import Delivery, FoundRecord
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.mets.reading import read_mets
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.xml.outline import outline
from sip_rights.wording import media

_METADATA = re.compile(r"(?:^|/)(?:sip\.xml|bag[\w-]*\.txt|(?:tag)?manifest-\w+\.txt|meta(?:data)?/[^/]*\.xml)$")


def is_metadata(name: str) -> bool:
    return bool(_METADATA.search(name))


def read(container: Container, settings: Settings) -> Delivery:
    name, files, names = container.path.name, MetadataFiles(container), PackagePaths(container)
    try:
        if container.kind == "file":
            delivery = _lone_file(files, container.members[0], settings)
        else:
            delivery = _package(name, files, names, settings)
    except Exception as error:
        return unless_cut_off(container, Delivery.unreadable(name, (*container.findings, *findings_for(error, name))))
    findings = abridged((*container.findings, *delivery.findings), name)
    delivery = replace(delivery, files=files.contents, findings=findings)
    delivery = _with_recordings_in(delivery, names)
    return unless_cut_off(container, _with_numbers_in(delivery, [name, *names.root.split("/")]))


def _package(name: str, files: MetadataFiles, names: PackagePaths, settings: Settings) -> Delivery:
    if "bagit.txt" not in names.members and (member := names.members.get("sip.xml")):
        source = XmlFile.of(member.name, files.read(member))
        return read_mets(name, member, source, files, names, settings)
    if "bagit.txt" in names.members or any(map(MANIFEST.fullmatch, names.members)):
        return read_bag(name, files, names, settings)
    near = [path for path in names.members if path.lower().endswith(("sip.xml", "bagit.txt", "mets.xml"))]
    hint = Text("metadata-elsewhere", files=tuple(near[:3])) if near else ""
    raise Stop(Finding("metadata-missing", Place(name), hint=hint))


def _lone_file(files: MetadataFiles, member: Member, settings: Settings) -> Delivery:
    """A METS, or a rights record, which can be checked but is no package."""
    name = member.name
    data = files.read_if(member, lambda head: name.lower().endswith(".xml") or b"<" in head[:64])
    if data is None:
        raise Stop(Finding("package-unknown", Place(name)))
    source = XmlFile.of(name, data)
    root = outline(source, settings.limits.xml_depth)
    if not is_record(root):
        return read_mets(name, member, source, files, None, settings)
    record = FoundRecord.of(root, name)
    return Delivery(name=name, place=Place(name), records=(record,), findings=tuple(source.encoding_findings()))


def _with_recordings_in(delivery: Delivery, names: PackagePaths) -> Delivery:
    """Sound and film show in the names of the files, whatever the metadata calls the item."""
    facts = (*delivery.description.facts, *media.file_names(names.members, Place(delivery.name)))
    return replace(delivery, description=replace(delivery.description, facts=facts))


def _with_numbers_in(delivery: Delivery, names: list[str]) -> Delivery:
    """A folder such as `PPN-457035137_2017-12-08_10-00-00` names its catalogue record too."""
    description = delivery.description
    found = (numbers.parse("name", name, Place(name)) for name in names)
    extra = tuple(replace(number, titles=description.titles) for number in found if number)
    return replace(delivery, description=replace(description, numbers=description.numbers + extra))

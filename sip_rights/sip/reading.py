"""The first step: telling what kind of package a folder, zip, tar or single file holds, and reading it."""

import re

from msgspec.structs import replace

from sip_rights.base.errors import Stop, findings_for
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.base import Container
from sip_rights.container.members import Member
from sip_rights.facts import numbers
from sip_rights.facts.description import Description
from sip_rights.record.serialise import is_record
from sip_rights.sip.abridging import abridged
from sip_rights.sip.bag.manifests import MANIFEST
from sip_rights.sip.bag.reading import read_bag
from sip_rights.sip.completeness import reject_if_cut_off
from sip_rights.sip.delivery import Delivery, FoundRecord
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.mets.reading import read_mets
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.xml.outline import outline
from sip_rights.wording import media

_METADATA = re.compile(r"(?:^|/)(?:sip\.xml|bag[\w-]*\.txt|(?:tag)?manifest-\w+\.txt|meta(?:data)?/[^/]*\.xml)$")


def is_metadata(name: str) -> bool:
    """Tell whether a path in a package is a usual one for metadata, such as sip.xml, a manifest or `meta/mods.xml`."""
    return bool(_METADATA.search(name))


def read(container: Container, settings: Settings) -> Delivery:
    """Parse the package in a folder, zip, tar or single file, and return its metadata, rights records, stated checksums
    and faults. The payload is not hashed.

    An error is not raised: the result is then marked as unreadable, and its findings say why.
    """
    name, files, paths = container.path.name, MetadataFiles(container), PackagePaths(container)
    try:
        if container.kind == "file":
            delivery = _read_lone_file(files, container.members[0], settings)
        else:
            delivery = _read_package(name, files, paths, settings)
    except Exception as error:
        unreadable = Delivery.unreadable(name, (*container.findings, *findings_for(error, name)))
        return reject_if_cut_off(container, unreadable)
    findings = abridged((*container.findings, *delivery.findings), name)
    description = _with_evidence_from_names(delivery.description, name, paths)
    delivery = replace(delivery, files=files.contents, findings=findings, description=description)
    return reject_if_cut_off(container, delivery)


def _read_package(name: str, files: MetadataFiles, paths: PackagePaths, settings: Settings) -> Delivery:
    """Parse a folder, zip or tar as a METS SIP if it has sip.xml and no bagit.txt, or else as a bag if it has bagit.txt
    or a manifest. Raises Stop if it is neither.
    """
    if "bagit.txt" not in paths.members and (member := paths.members.get("sip.xml")):
        xml_file = XmlFile.of(member.name, files.read(member))
        return read_mets(name, member, xml_file, files, paths, settings)
    if "bagit.txt" in paths.members or any(map(MANIFEST.fullmatch, paths.members)):
        return read_bag(name, files, paths, settings)
    similar = [path for path in paths.members if path.lower().endswith(("sip.xml", "bagit.txt", "mets.xml"))]
    hint = Text("metadata-elsewhere", files=tuple(similar[:3])) if similar else ""
    raise Stop(Finding("metadata-missing", Place(name), hint=hint))


def _read_lone_file(files: MetadataFiles, member: Member, settings: Settings) -> Delivery:
    """Parse a single file that was submitted on its own: as a rights record if it is one, and otherwise as a METS.

    A rights record can be checked, but is not a package. Raises Stop if the file is neither.
    """
    name = member.name
    data = files.read_if(member, lambda head: name.lower().endswith(".xml") or b"<" in head[:64])
    if data is None:
        raise Stop(Finding("package-unknown", Place(name)))
    xml_file = XmlFile.of(name, data)
    root = outline(xml_file, settings.limits.xml_depth)
    if not is_record(root):
        return read_mets(name, member, xml_file, files, None, settings)
    record = FoundRecord.of(root, name)
    return Delivery(name=name, place=Place(name), records=(record,), findings=tuple(xml_file.encoding_findings()))


def _with_evidence_from_names(description: Description, package: str, paths: PackagePaths) -> Description:
    """Return a package's parsed metadata, extended by what the names of its files and folders reveal: whether it holds
    sound or film, and its catalogue number.

    Sound and film show in the file names, whatever the metadata calls the work. A package or root folder with a name
    such as `PPN-457035137_2017-12-08_10-00-00` gives a catalogue number.
    """
    facts = (*description.facts, *media.file_names(paths.members, Place(package)))
    found = (numbers.parse("name", name, Place(name)) for name in (package, *paths.root.split("/")))
    extra = tuple(replace(number, titles=description.titles) for number in found if number)
    return replace(description, facts=facts, numbers=description.numbers + extra)

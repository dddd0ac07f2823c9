"""Reading a METS SIP: sip.xml beside its payload, or a METS file on its own."""

from collections.abc import Iterator

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.base.xml.messages import in_words
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.metadata.mets.item import archive_record
from sip_rights.metadata.mets.scope import own_rights_records
from sip_rights.sip.completeness import nothing_verified
from sip_rights.sip.delivery import ARCHIVE_KEYS, Delivery, FoundRecord
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.metadata_files.documents import Documents
from sip_rights.sip.metadata_files.unreferenced import read_unreferenced
from sip_rights.sip.mets import schema
from sip_rights.sip.mets.editor import MetsEditor
from sip_rights.sip.mets.files import FileSection
from sip_rights.sip.mets.placement import ExistingPlacement, NewPlacement
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.xml.holders import HolderPlacement
from sip_rights.sip.xml.outline import outline


def read_mets(
    name: str, member: Member, xml_file: XmlFile, files: MetadataFiles, paths: PackagePaths | None, settings: Settings
) -> Delivery:
    """Parse a METS SIP, and return its rights records, its metadata about the work, the checksums of the files that it
    lists, and its faults. Raises Stop if the METS cannot be read.

    The package's other metadata files are read too. The payload is matched with the METS, but not hashed. `paths` is
    None for a METS that was submitted without a package.
    """
    file, file_section, inspection = member.name, FileSection(member.name, paths), schema.Inspection()
    mets = schema.find_mets(outline(xml_file, settings.limits.xml_depth, file_section.take, inspection.take), file)
    file_section.finish(mets)
    faults = inspection.finish(mets)
    in_place = own_rights_records(mets)
    records = tuple(FoundRecord.of(each, file) for each in in_place)
    archive, values = archive_record(mets)
    othermdtype = settings.formats.othermdtype
    placement = (
        ExistingPlacement(xml_file, in_place[0], othermdtype)
        if in_place
        else NewPlacement(xml_file, mets, archive, othermdtype, inspection.ids)
    )
    documents = Documents(files, paths, settings)
    item = documents.main_mets(mets, file)
    unreferenced = read_unreferenced(documents, paths, file_section.listed) if paths else Description()
    holders = HolderPlacement(xml_file, item.mods) if settings.add_rights_holder and item.mods is not None else None

    findings = xml_file.encoding_findings()
    if missing := tuple(key for key in ARCHIVE_KEYS if not values.get(key)):
        findings.append(Finding("archive-keys-missing", Place(file), keys=missing))
    if placement.wrapper_missing:
        findings.append(Finding("wrapper-missing", records[0].place))
    findings += _fault_findings(faults, file, settings, wrapper_missing=placement.wrapper_missing)
    findings += [*file_section.findings, *documents.findings]
    # Nobody expects a METS on its own to be verified, so that is reported only if the policy makes it an error.
    if not file_section.compares_anything and (paths or settings.policy.unverified == "error"):
        findings += nothing_verified(name, file_section.findings, settings.policy)

    return Delivery(
        name=name,
        place=Place(file),
        findings=tuple(findings),
        description=Description.joined([item.description, unreferenced]),
        title=item.title,
        external_id=values.get("externalId", ""),
        workflow=values.get("externalWorkflow", ""),
        records=records,
        wrapper_missing=placement.wrapper_missing,
        checksums=file_section.checksums,
        editor=MetsEditor(xml_file, placement, holders, faults, settings.limits.xml_depth),
    )


def _fault_findings(
    faults: tuple[schema.MetsFault, ...], file: str, settings: Settings, *, wrapper_missing: bool
) -> Iterator[Finding]:
    """Yield a finding for each schema violation and each dangling ID reference in a METS.

    `policy.mets_faults` decides whether these findings reject the package. A missing mdWrap or xmlData around the
    rights record is reported elsewhere, so the violations that follow from it are left out.
    """
    effect = Effect.REJECTED if settings.policy.mets_faults == "error" else None
    for fault in faults:
        if fault.dangling:
            yield Finding("mets-reference-dangling", Place(file, fault.line), effect, reference=fault.text)
        elif not (wrapper_missing and fault.text.startswith(("Element 'xmlData'", "Element 'rightsRecord'"))):
            yield Finding("mets-invalid", Place(file, fault.line), effect, fault=in_words(fault.text))

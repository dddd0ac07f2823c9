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
from sip_rights.metadata.mets.scope import records_in_place
from sip_rights.sip.completeness import nothing_verified
from sip_rights.sip.delivery import ARCHIVE_KEYS, Delivery, FoundRecord
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.metadata_files.documents import Documents
from sip_rights.sip.metadata_files.unreferenced import read_the_rest
from sip_rights.sip.mets import schema
from sip_rights.sip.mets.editor import MetsEditor
from sip_rights.sip.mets.files import FileSection
from sip_rights.sip.mets.slots import NewSlot, TakenSlot
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.xml.holders import HolderSlot
from sip_rights.sip.xml.outline import outline


def read_mets(
    name: str, member: Member, source: XmlFile, files: MetadataFiles, names: PackagePaths | None, settings: Settings
) -> Delivery:
    """`names` is None for a METS on its own. Raises Stop."""
    file, listed, inspection = member.name, FileSection(member, names), schema.Inspection()
    mets = schema.find_mets(outline(source, settings.limits.xml_depth, listed.take, inspection.take), file)
    listed.finish(mets)
    faults = inspection.finish(mets)
    in_place = records_in_place(mets)
    records = tuple(FoundRecord.of(each, file) for each in in_place)
    archive, values = archive_record(mets)
    othermdtype = settings.formats.othermdtype
    slot = (
        TakenSlot(source, in_place[0], othermdtype)
        if in_place
        else NewSlot(source, mets, archive, othermdtype, inspection.ids)
    )
    documents = Documents(files, names, settings)
    item = documents.main_mets(mets, file)
    rest = read_the_rest(documents, names, listed.listed) if names else Description()
    holders = HolderSlot(source, item.mods) if settings.add_rights_holder and item.mods is not None else None

    findings = source.encoding_findings()
    if missing := tuple(key for key in ARCHIVE_KEYS if not values.get(key)):
        findings.append(Finding("archive-keys-missing", Place(file), keys=missing))
    if slot.wrapper_missing:
        findings.append(Finding("wrapper-missing", records[0].place))
    findings += _on_faults(faults, file, settings, wrapper_missing=slot.wrapper_missing)
    findings += [*listed.findings, *documents.findings]
    # Nobody takes a METS on its own for verified, so it is not worth a warning.
    if not listed.compares_anything and (names or settings.policy.unverified == "error"):
        findings += nothing_verified(name, listed.findings, settings.policy)

    return Delivery(
        name=name,
        place=Place(file),
        findings=tuple(findings),
        description=Description.joined([item.description, rest]),
        title=item.title,
        external_id=values.get("externalId", ""),
        workflow=values.get("externalWorkflow", ""),
        records=records,
        wrapper_missing=slot.wrapper_missing,
        checksums=listed.checksums,
        editor=MetsEditor(source, slot, holders, faults, settings.limits.xml_depth),
    )


def _on_faults(
    faults: tuple[schema.MetsFault, ...], file: str, settings: Settings, *, wrapper_missing: bool
) -> Iterator[Finding]:
    effect = Effect.REJECTED if settings.policy.mets_faults == "error" else None
    for fault in faults:
        if fault.dangling:
            yield Finding("mets-reference-dangling", Place(file, fault.line), effect, reference=fault.text)
        elif not (wrapper_missing and fault.text.startswith(("Element 'xmlData'", "Element 'rightsRecord'"))):
            yield Finding("mets-invalid", Place(file, fault.line), effect, fault=in_words(fault.text))

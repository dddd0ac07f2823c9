"""A METS SIP: sip.xml beside its payload, or a METS file on its own."""

from collections import Counter

from sip_rights.container.base import Member
from sip_rights.findings import Effect, Finding, Stop
from sip_rights.language import Place
from sip_rights.record import validation
from sip_rights.record.serialise import records_in
from sip_rights.safexml import Element, Source
from sip_rights.settings import Settings
from sip_rights.sip import mets_schema
from sip_rights.sip.base import ARCHIVE_KEYS, FoundRecord, Revised, Revision, Sip
from sip_rights.sip.holders import HolderSlot
from sip_rights.sip.mets_description import MetsDescription, archive_record
from sip_rights.sip.mets_files import FileSection
from sip_rights.sip.mets_schema import M
from sip_rights.sip.mets_slot import NewSlot, TakenSlot
from sip_rights.sip.names import Names
from sip_rights.sip.splice import Splicer


def records_in_place(mets: Element) -> list[Element]:
    return [record for block in mets.iterfind(f"{M}amdSec/{M}rightsMD") for record in records_in(block)]


class MetsSip(Sip):
    """It keeps nothing of the XML tree, which for a large package is the largest thing in memory."""

    def __init__(self, member: Member, source: Source, root: Element, names: Names | None, settings: Settings) -> None:
        super().__init__(Place(member.name))
        self._member, self._source, self._depth = member, source, settings.limits.xml_depth
        file, mets = member.name, mets_schema.find_mets(root, member.name)

        records = records_in_place(mets)
        self.records = [FoundRecord.of(each, file) for each in records]
        archive, values = archive_record(mets)
        othermdtype = settings.formats.othermdtype
        self._slot = (
            TakenSlot(source, records[0], othermdtype) if records else NewSlot(source, mets, archive, othermdtype)
        )
        self.wrapper_missing = self._slot.wrapper_missing

        described = MetsDescription(mets, file)
        self.description, self.title = described.description, described.title
        self.external_id, self.workflow = values.get("externalId", ""), values.get("externalWorkflow", "")
        mods = described.mods if settings.add_rights_holder else None
        self._holders = None if mods is None else HolderSlot(source, mods)

        self.findings += source.encoding_findings()
        if missing := tuple(key for key in ARCHIVE_KEYS if not values.get(key)):
            self.findings.append(Finding("archive-keys-missing", self.place, keys=missing))
        if self.wrapper_missing:
            self.findings.append(Finding("wrapper-missing", self.records[0].place))
        self._faults = mets_schema.faults(mets)
        effect = Effect.REJECTED if settings.policy.mets_faults == "error" else None
        self.findings += [
            Finding("mets-reference-dangling", Place(file, fault.line), effect, reference=fault.text)
            if fault.dangling
            else Finding("mets-invalid", Place(file, fault.line), effect, fault=fault.text)
            for fault in self._faults
            if not (self.wrapper_missing and fault.text.startswith(("Element 'xmlData'", "Element 'rightsRecord'")))
        ]
        if names is not None:
            files = FileSection(mets, member, names)
            self.checksums = files.checksums
            self.findings += files.findings

    def revise(self, revision: Revision) -> Revised:
        revised, edits = Revised(), self._slot.edits(revision)
        if revision.holders and self._holders:
            edits.append(self._holders.edit(revision.holders))
        elif revision.holders:
            revised.findings.append(Finding("holder-not-written", self.place))
        if edits:
            splicer = Splicer(self._source)
            revised.changes.replaced[self._member] = data = splicer.apply(edits)
            revised.differences = splicer.differences(edits)
            self._prove(data)
        return revised

    def _prove(self, data: bytes) -> None:
        """Read the result as the archive will: one valid record, and no fault that the METS did not come with."""
        file = self._member.name
        try:
            mets = mets_schema.find_mets(Source.of(file, data).parse(self._depth + 8), file)
        except Stop as stop:
            raise Stop(Finding("edit-failed", self.place, fault=stop.findings[0].code)) from stop
        new = Counter(it.text for it in mets_schema.faults(mets)) - Counter(it.text for it in self._faults)
        records = records_in_place(mets)
        if new or len(records) != 1 or not validation.is_valid(records[0]):
            raise Stop(Finding("edit-failed", self.place, fault=next(iter(new), "rightsRecord")))

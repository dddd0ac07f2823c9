"""Putting a record into a METS, and proving that nothing else has suffered."""

from collections import Counter
from dataclasses import dataclass

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.messages import in_words
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.metadata.mets.scope import records_in_place
from sip_rights.record import validation
from sip_rights.sip.mets import schema
from sip_rights.sip.mets.slots import NewSlot, TakenSlot
from sip_rights.sip.revision import RevisedFiles, Revision
from sip_rights.sip.xml import free_memory
from sip_rights.sip.xml.holders import HolderSlot
from sip_rights.sip.xml.outline import outline
from sip_rights.sip.xml.splice import Splicer


@dataclass(frozen=True)
class MetsEditor:
    """It keeps nothing of the XML tree, which for a large package is the largest thing in memory."""

    source: XmlFile
    slot: NewSlot | TakenSlot
    holders: HolderSlot | None
    faults: tuple[schema.MetsFault, ...]
    """Those that the METS came with."""
    depth: int

    def revise(self, revision: Revision) -> RevisedFiles:
        edits, findings = self.slot.edits(revision), []
        if revision.holders and self.holders:
            edits.append(self.holders.edit(revision.holders))
        elif revision.holders:
            findings.append(Finding("holder-not-written", Place(self.source.name)))
        if not edits:
            return RevisedFiles(findings=tuple(findings))
        splicer = Splicer(self.source)
        data = splicer.apply(edits)
        self._prove(data)
        free_memory.give_back(after=len(data))
        return RevisedFiles({self.source.name: data}, tuple(splicer.differences(edits)), tuple(findings))

    def _prove(self, data: bytes) -> None:
        """Read the result as the archive will: one valid record, and no fault that the METS did not come with."""
        file, inspection = self.source.name, schema.Inspection()
        try:
            mets = schema.find_mets(outline(XmlFile.of(file, data), self.depth + 8, inspection.take), file)
        except Stop as stop:
            raise Stop(Finding("edit-failed", Place(file), fault=stop.findings[0].code)) from stop
        new = Counter(it.text for it in inspection.finish(mets)) - Counter(it.text for it in self.faults)
        records = records_in_place(mets)
        if new or len(records) != 1 or not validation.is_valid(records[0]):
            raise Stop(Finding("edit-failed", Place(file), fault=next(map(in_words, new), "rightsRecord")))

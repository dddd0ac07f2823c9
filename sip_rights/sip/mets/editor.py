"""Putting a rights record into a METS, and checking that the result has no new fault."""

from collections import Counter

from msgspec import Struct

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.messages import in_words
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.metadata.mets.scope import own_rights_records
from sip_rights.record import validation
from sip_rights.sip.mets import schema
from sip_rights.sip.mets.placement import ExistingPlacement, NewPlacement
from sip_rights.sip.revision import RevisedFiles, Revision
from sip_rights.sip.xml import free_memory
from sip_rights.sip.xml.holders import HolderPlacement
from sip_rights.sip.xml.outline import outline
from sip_rights.sip.xml.splice import Splicer


class MetsEditor(Struct, frozen=True):
    """Works out how a METS must change to take a new rights record and rights holders.

    It holds no reference to the XML tree, which for a large package is the largest thing in memory.
    """

    xml_file: XmlFile
    placement: NewPlacement | ExistingPlacement
    holders: HolderPlacement | None
    faults: tuple[schema.MetsFault, ...]
    """The faults that the delivered METS already had."""
    depth: int
    """The limit on the nesting of XML elements."""

    def revise(self, revision: Revision) -> RevisedFiles:
        """Put the rights record and rights holders of `revision` into the METS, and return the new content.

        Nothing is written to disk. The result also lists the changes for the report, and holds no file if nothing
        changes. If the METS has no MODS record to take the holders, a finding says so. Raises Stop if the edited METS
        would be faulty.
        """
        edits, findings = self.placement.edits(revision), []
        if revision.holders and self.holders:
            edits.append(self.holders.edit(revision.holders))
        elif revision.holders:
            findings.append(Finding("holder-not-written", Place(self.xml_file.name)))
        if not edits:
            return RevisedFiles(findings=tuple(findings))
        splicer = Splicer(self.xml_file)
        data = splicer.apply(edits)
        self._check_result(data)
        free_memory.return_to_system(after=len(data))
        return RevisedFiles({self.xml_file.name: data}, tuple(splicer.differences(edits)), tuple(findings))

    def _check_result(self, data: bytes) -> None:
        """Parse the edited METS as the long-term archive will. Raise Stop unless it has exactly one rights record for
        the whole work, that record is valid, and the METS has no fault that it did not have before.
        """
        file, inspection = self.xml_file.name, schema.Inspection()
        try:
            mets = schema.find_mets(outline(XmlFile.of(file, data), self.depth + 8, inspection.take), file)
        except Stop as stop:
            raise Stop(Finding("edit-failed", Place(file), fault=stop.findings[0].code)) from stop
        new = Counter(it.text for it in inspection.finish(mets)) - Counter(it.text for it in self.faults)
        records = own_rights_records(mets)
        if new or len(records) != 1 or not validation.is_valid(records[0]):
            raise Stop(Finding("edit-failed", Place(file), fault=next(map(in_words, new), "rightsRecord")))

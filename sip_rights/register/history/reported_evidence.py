"""Evidence as a report has it, for where its source cannot be asked again."""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.assessment.memory.model import StoredEvidence
from sip_rights.base.language import Place
from sip_rights.facts.model import Relation
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.report.model import ReportedEvidence
from sip_rights.rules.evidence import Claim


def noted_from(reported: ReportedEvidence) -> StoredEvidence:
    return StoredEvidence(
        place=Place(reported.source, reported.line, reported.location, reported.record),
        value=reported.value,
        relation=Relation(reported.about),
        claim=reported.claim,
        free_from=reported.free_from or None,
    )


def protective_in(entry: HistoryEntry) -> Iterator[StoredEvidence]:
    """What the catalogue held against a release. It counts until a later delivery leads to the same record."""
    for each in entry.report.evidence:
        if each.record and Claim(each.claim).protects:
            yield replace(noted_from(each), relation=Relation.UNCERTAIN)

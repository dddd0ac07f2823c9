"""Recovers evidence on the rights from a stored report, for when the file that stated it cannot be read again."""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.assessment.memory.model import StoredEvidence
from sip_rights.base.language import Place
from sip_rights.facts.model import Relation
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.report.model import ReportedEvidence
from sip_rights.rules.evidence import Claim


def to_stored_evidence(reported: ReportedEvidence) -> StoredEvidence:
    """Convert a piece of evidence from a report into `StoredEvidence`, which later assessments of the rights use."""
    return StoredEvidence(
        place=Place(reported.source, reported.line, reported.location, reported.record),
        value=reported.value,
        relation=Relation(reported.about),
        claim=reported.claim,
        free_from=reported.free_from or None,
    )


def protective_evidence(entry: HistoryEntry) -> Iterator[StoredEvidence]:
    """Yield the evidence from catalogue records in a stored report that speaks against the public domain.

    A doubt counts too. Each piece gets the relation UNCERTAIN, since it may be about another work. Such evidence goes
    on counting until a later delivery leads to the same catalogue record.
    """
    for each in entry.report.evidence:
        if each.record and Claim(each.claim).protects:
            yield replace(to_stored_evidence(each), relation=Relation.UNCERTAIN)

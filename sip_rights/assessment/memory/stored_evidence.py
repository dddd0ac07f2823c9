"""Evidence that outlives its source, and restrictions, which go only when staff lift them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sip_rights.assessment.memory.model import Memory, RecordExcerpt, StoredEvidence, StoredOrigin
from sip_rights.base.files import durable
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, excerpt, printable
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.model import Contributor, Fact, PublicationDate, RememberedFact, WorkForm
from sip_rights.metadata import deletions, formats
from sip_rights.record.model import Restriction, RightsRecord, Status
from sip_rights.rules.evidence import Evidence

LICENSE = "license "
"""The start of a licence's fingerprint. A licence speaks against `publicdomain`, but not against a release."""


def unread(
    memory: Memory, used: Iterable[CatalogueRecord]
) -> tuple[tuple[StoredEvidence, ...], tuple[RecordExcerpt, ...]]:
    """What stands in for a catalogue record is forgotten once the record itself has been read."""
    whole = [each for each in used if not each.fault and not deletions.is_deleted(each)]
    read = {value for each in whole for _, value in formats.numbers(each)[:1]}
    return (
        tuple(each for each in memory.evidence if each.place.record not in read),
        tuple(each for each in memory.excerpts if each.number not in read),
    )


def facts_of(stored: Iterable[StoredEvidence], excerpts: Iterable[RecordExcerpt], settings: Formats) -> list[Fact]:
    quoted = [fact for each in excerpts for fact in formats.describe(each.entry, settings).about(each.relation).facts]
    return [*map(as_fact, stored), *quoted]


def facts_of_gaps(origin: StoredOrigin) -> list[Fact]:
    place = Place("history")
    facts: list[Fact] = [Contributor(place=place, value=name, name=name) for name in origin.undated]
    facts += [
        Contributor(place=place, value=f"{name} -{year}", name=name, dates=f"-{year}") for name, year in origin.deaths
    ]
    facts += [WorkForm(place=place, value=kind.value, kind=kind) for kind in origin.kinds]
    if origin.published:
        facts.append(PublicationDate(place=place, value=str(origin.published), date=str(origin.published)))
    return facts


def names_beyond(listed: str, known: list[str]) -> list[str]:
    """What is left of a list of names without the known ones. A name may hold any mark that could part two."""
    for name in sorted(filter(None, known), key=len, reverse=True):
        listed = listed.replace(name.rstrip("."), "")
    return [listed.strip(" ,;.")] if re.search(r"\w", listed) else []


def as_fact(stored: StoredEvidence) -> RememberedFact:
    return RememberedFact(
        place=stored.place,
        value=stored.value,
        relation=stored.relation,
        claim=stored.claim,
        free_from=stored.free_from,
        rights=stored.rights,
    )


def restrictions_in(evidence: Iterable[Evidence]) -> dict[Restriction, StoredEvidence]:
    found: dict[Restriction, StoredEvidence] = {}
    for piece in evidence:
        place = replace(piece.fact.place, file=printable(piece.fact.place.file))
        for each in piece.restrictions:
            rights = RightsRecord(Status.UNDEFINED, restrictions=(each,))
            found.setdefault(each, StoredEvidence(place=place, value=_quoted(piece.fact.value), rights=rights))
    return found


def fingerprints(evidence: Sequence[Evidence], doubts: Iterable[Finding]) -> tuple[str, ...]:
    """One for each thing that speaks against a release. It stays the same when the thing moves in its file."""
    found = {each.code for each in doubts if each.effect is Effect.REVIEW}
    for piece in evidence:
        found |= set(map(of_restriction, piece.restrictions))
        if piece.claim.protects or piece.access_restricted:
            start = LICENSE if piece.licenses else ""
            found.add(start + of_value(piece.fact.value))
    return tuple(sorted(found))


def of_value(value: str) -> str:
    return durable.key_of(_quoted(value))


def of_restriction(restriction: Restriction) -> str:
    return durable.key_of(restriction.kind.value, " ".join(restriction.text.split()))


def _quoted(value: str) -> str:
    """As a report has it."""
    return excerpt(value, 2000)

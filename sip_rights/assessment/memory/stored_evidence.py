"""Evidence that outlives its source, and restrictions, which go only when staff lift them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sip_rights.assessment.memory.model import Excerpt, Gaps, Memory, Noted
from sip_rights.base.files import durable
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, excerpt, printable
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import Entry
from sip_rights.facts.model import Contributor, Fact, Form, Issued, Remembered
from sip_rights.metadata import deletions, formats
from sip_rights.record.model import Restriction, RightsRecord, Status
from sip_rights.rules.evidence import Reading

LICENSE = "license "
"""The start of a licence's fingerprint. A licence speaks against `publicdomain`, but not against a release."""


def unread(memory: Memory, used: Iterable[Entry]) -> tuple[tuple[Noted, ...], tuple[Excerpt, ...]]:
    """What stands in for a catalogue record is forgotten once the record itself has been read."""
    whole = [each for each in used if not each.fault and not deletions.is_deleted(each)]
    read = {value for each in whole for _, value in formats.numbers(each)[:1]}
    return (
        tuple(each for each in memory.noted if each.place.record not in read),
        tuple(each for each in memory.excerpts if each.number not in read),
    )


def facts_of(noted: Iterable[Noted], excerpts: Iterable[Excerpt], settings: Formats) -> list[Fact]:
    quoted = [fact for each in excerpts for fact in formats.describe(each.entry, settings).about(each.relation).facts]
    return [*map(as_fact, noted), *quoted]


def facts_of_gaps(gaps: Gaps) -> list[Fact]:
    place = Place("history")
    facts: list[Fact] = [Contributor(place=place, value=name, name=name) for name in gaps.undated]
    facts += [
        Contributor(place=place, value=f"{name} -{year}", name=name, dates=f"-{year}") for name, year in gaps.deaths
    ]
    facts += [Form(place=place, value=kind.value, kind=kind) for kind in gaps.kinds]
    if gaps.published:
        facts.append(Issued(place=place, value=str(gaps.published), date=str(gaps.published)))
    return facts


def names_beyond(listed: str, known: list[str]) -> list[str]:
    """What is left of a list of names without the known ones. A name may hold any mark that could part two."""
    for name in sorted(filter(None, known), key=len, reverse=True):
        listed = listed.replace(name.rstrip("."), "")
    return [listed.strip(" ,;.")] if re.search(r"\w", listed) else []


def as_fact(noted: Noted) -> Remembered:
    return Remembered(
        place=noted.place,
        value=noted.value,
        relation=noted.relation,
        claim=noted.claim,
        free_from=noted.free_from,
        terms=noted.terms,
    )


def restrictions_in(readings: Iterable[Reading]) -> dict[Restriction, Noted]:
    found: dict[Restriction, Noted] = {}
    for reading in readings:
        place = replace(reading.fact.place, file=printable(reading.fact.place.file))
        for each in reading.restrictions:
            terms = RightsRecord(Status.UNDEFINED, restrictions=(each,))
            found.setdefault(each, Noted(place=place, value=_quoted(reading.fact.value), terms=terms))
    return found


def fingerprints(readings: Sequence[Reading], doubts: Iterable[Finding]) -> tuple[str, ...]:
    """One for each thing that speaks against a release. It stays the same when the thing moves in its file."""
    found = {each.code for each in doubts if each.effect is Effect.REVIEW}
    for reading in readings:
        found |= set(map(of_restriction, reading.restrictions))
        if reading.claim.protects or reading.access_restricted:
            start = LICENSE if reading.licenses else ""
            found.add(start + of_value(reading.fact.value))
    return tuple(sorted(found))


def of_value(value: str) -> str:
    return durable.key_of(_quoted(value))


def of_restriction(restriction: Restriction) -> str:
    return durable.key_of(restriction.kind.value, " ".join(restriction.text.split()))


def _quoted(value: str) -> str:
    """As a report has it."""
    return excerpt(value, 2000)

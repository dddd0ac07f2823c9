"""Evidence that is remembered when its source has gone, and the fingerprints by which facts are recognised later.

Restrictions are among what is remembered, because they end only when staff lift them.
"""

import re
from collections.abc import Iterable, Sequence

from msgspec import structs
from msgspec.structs import replace

from sip_rights.assessment.memory.model import Memory, StoredEvidence, StoredOrigin
from sip_rights.base.files import durable
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, excerpt, printable
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import Contributor, Fact, PublicationDate, RememberedFact, WorkForm
from sip_rights.metadata import deletions, formats
from sip_rights.record.model import Restriction, RightsRecord, Status
from sip_rights.rules.evidence import Evidence

LICENSE_PREFIX = "license "
"""The start of a licence's fingerprint. A licence speaks against `publicdomain`, but not against a release."""


def without_reread(memory: Memory, used: Sequence[CatalogueRecord]) -> Memory:
    """Return the memory without what stood in for the catalogue records that this run has read."""
    if not used:
        return memory
    sound = [each for each in used if not each.fault and not deletions.is_deleted(each)]
    read = {value for each in sound for _, value in formats.numbers(each)[:1]}
    evidence = tuple(each for each in memory.evidence if each.place.record not in read)
    excerpts = tuple(each for each in memory.excerpts if each.number not in read)
    origin = memory.origin if memory.origin and memory.origin.of_the_package else None
    return replace(memory, evidence=evidence, excerpts=excerpts, dispute=(), origin=origin)


def facts_of(memory: Memory, settings: Formats) -> list[Fact]:
    """Return the facts that stand in for sources which were not stored. Quoted fields are read by today's rules."""
    quoted = Description.joined(formats.describe(it.entry, settings).about(it.relation) for it in memory.excerpts)
    origin = _facts_of_origin(memory.origin) if memory.origin else []
    return [*map(as_fact, memory.evidence), *quoted.facts, *origin]


def _facts_of_origin(origin: StoredOrigin) -> list[Fact]:
    """Return the remembered creators, kinds and year of a work as facts, with the history as their place."""
    place = Place("history")
    facts: list[Fact] = [Contributor(place=place, value=name, name=name) for name in origin.undated]
    facts += [
        Contributor(place=place, value=f"{name} -{year}", name=name, dates=f"-{year}") for name, year in origin.deaths
    ]
    facts += [WorkForm(place=place, value=kind.value, kind=kind) for kind in origin.kinds]
    if origin.published:
        facts.append(PublicationDate(place=place, value=str(origin.published), date=str(origin.published)))
    return facts


def names_other_than(listed: str, known: list[str]) -> list[str]:
    """Return what is left of a text that lists names once the known names are removed, as a list of one or none.

    The rest is not split into names, because a name may contain any mark that could separate two.
    """
    for name in sorted(filter(None, known), key=len, reverse=True):
        listed = listed.replace(name.rstrip("."), "")
    return [listed.strip(" ,;.")] if re.search(r"\w", listed) else []


def as_fact(stored: StoredEvidence) -> RememberedFact:
    """Return stored evidence as a fact that the rules can read. The two classes have the same fields."""
    return RememberedFact(**structs.asdict(stored))


def restrictions_in(evidence: Iterable[Evidence]) -> dict[Restriction, StoredEvidence]:
    """Return each restriction in the evidence, with the first fact that states it in the form for storing."""
    found: dict[Restriction, StoredEvidence] = {}
    for piece in evidence:
        place = replace(piece.fact.place, file=printable(piece.fact.place.file))
        for each in piece.restrictions:
            rights = RightsRecord(Status.UNDEFINED, restrictions=(each,))
            found.setdefault(each, StoredEvidence(place=place, value=_quoted(piece.fact.value), rights=rights))
    return found


def fingerprints(evidence: Sequence[Evidence], doubts: Iterable[Finding]) -> tuple[str, ...]:
    """Return a fingerprint for each thing that speaks against a release: a restriction, a fact, or a doubt's code.

    A fingerprint stays the same when the thing moves within its file.
    """
    found = {each.code for each in doubts if each.effect is Effect.REVIEW}
    for piece in evidence:
        found |= set(map(restriction_fingerprint, piece.restrictions))
        if piece.claim.protects or piece.access_restricted:
            prefix = LICENSE_PREFIX if piece.licenses else ""
            found.add(prefix + value_fingerprint(piece.fact.value))
    return tuple(sorted(found))


def value_fingerprint(value: str) -> str:
    """Return the fingerprint of a fact's wording."""
    return durable.key_of(_quoted(value))


def restriction_fingerprint(restriction: Restriction) -> str:
    """Return the fingerprint of a restriction, made from its kind and its text."""
    return durable.key_of(restriction.kind.value, " ".join(restriction.text.split()))


def _quoted(value: str) -> str:
    """Return a fact's wording as a report quotes it: with single blanks, and cut to 2,000 characters."""
    return excerpt(value, 2000)

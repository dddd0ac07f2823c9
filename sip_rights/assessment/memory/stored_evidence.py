"""Evidence that is remembered when the metadata behind it has gone, and the hashes ("fingerprints") that identify
facts.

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
from sip_rights.facts.model import RememberedFact, WorkForm
from sip_rights.facts.raw import Contributor, Fact, PublicationDate
from sip_rights.metadata import deletions, formats
from sip_rights.record.model import Restriction, RightsRecord, Status
from sip_rights.rules.evidence import Evidence

LICENSE_PREFIX = "license "
"""The prefix that marks the hash of a licence. A licence speaks against `publicdomain`, but not against a release."""


def without_reread(memory: Memory, used: Sequence[CatalogueRecord]) -> Memory:
    """Return a package's memory without the notes on catalogue records that this run has read afresh.

    Such notes take the place of records of which no copy was saved. `used` holds the records that this run has read.

    The evidence and quotations from each record in `used` are dropped, unless the record is broken or deleted.

    If `used` is not empty, all remembered doubts about catalogue records are dropped too. So are the work's remembered
    year, creators and kind, unless these may come from the package's own metadata.
    """
    if not used:
        return memory
    sound = [each for each in used if not each.fault and not deletions.is_deleted(each)]
    read = {value for each in sound for _, value in formats.numbers(each)[:1]}
    evidence = tuple(each for each in memory.evidence if each.place.record not in read)
    excerpts = tuple(each for each in memory.excerpts if each.number not in read)
    origin = memory.origin if memory.origin and memory.origin.of_the_package else None
    return replace(memory, evidence=evidence, excerpts=excerpts, dispute=(), origin=origin)


def facts_of(memory: Memory, settings: Formats) -> list[Fact]:
    """Return the remembered facts about a work whose source, such as a catalogue record, was not saved.

    These are the stored evidence, the work's year, creators and kind, and the catalogue fields that old reports quote.
    The quoted fields are parsed again by today's rules.
    """
    quoted = Description.joined(formats.describe(it.entry, settings).about(it.relation) for it in memory.excerpts)
    origin = _facts_of_origin(memory.origin) if memory.origin else []
    return [*map(as_fact, memory.evidence), *quoted.facts, *origin]


def _facts_of_origin(origin: StoredOrigin) -> list[Fact]:
    """Return a work's remembered creators, kinds and publication year as facts, with "history" as their location."""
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
    """Remove the `known` names from a text that lists names, and return the remaining text in a list.

    `Meier, A.; Kurz, B.; Lang, C.` without `Meier, A.` gives `["Kurz, B.; Lang, C"]`. The list is empty if no word
    remains. The remaining text is not split into names, because any separator may also occur within a name.
    """
    for name in sorted(filter(None, known), key=len, reverse=True):
        listed = listed.replace(name.rstrip("."), "")
    return [listed.strip(" ,;.")] if re.search(r"\w", listed) else []


def as_fact(stored: StoredEvidence) -> RememberedFact:
    """Convert evidence saved by an earlier assessment to a `RememberedFact`, which the rules can read."""
    return RememberedFact(**structs.asdict(stored))


def restrictions_in(evidence: Iterable[Evidence]) -> dict[Restriction, StoredEvidence]:
    """Map each restriction in the evidence to the location and wording of the first fact that states it."""
    found: dict[Restriction, StoredEvidence] = {}
    for piece in evidence:
        place = replace(piece.fact.place, file=printable(piece.fact.place.file))
        for each in piece.restrictions:
            rights = RightsRecord(Status.UNDEFINED, restrictions=(each,))
            found.setdefault(each, StoredEvidence(place=place, value=_quoted(piece.fact.value), rights=rights))
    return found


def fingerprints(evidence: Sequence[Evidence], doubts: Iterable[Finding]) -> tuple[str, ...]:
    """Return a sorted identifier for each obstacle to releasing a work, so that later runs can spot new obstacles.

    Each restriction gives a hash, and so does each fact that shows protection, doubt or restricted access. The hash of
    a licence begins with `LICENSE_PREFIX`. A hash stays the same when the fact moves within its file.

    Each finding in `doubts` that needs review gives its code.
    """
    found = {each.code for each in doubts if each.effect is Effect.REVIEW}
    for piece in evidence:
        found |= set(map(restriction_fingerprint, piece.restrictions))
        found |= {fingerprint_of(piece)} - {""}
    return tuple(sorted(found))


def fingerprint_of(piece: Evidence) -> str:
    """Return the hash of the fact behind evidence of protection, doubt or restricted access, or "" for any other."""
    if not (piece.claim.protects or piece.access_restricted):
        return ""
    return (LICENSE_PREFIX if piece.licenses else "") + value_fingerprint(piece.fact.value)


def value_fingerprint(value: str) -> str:
    """Return a hash of a fact's wording, as a report quotes it, by which later runs recognise the fact."""
    return durable.key_of(_quoted(value))


def restriction_fingerprint(restriction: Restriction) -> str:
    """Return a hash of a restriction's kind and text, by which later runs recognise the restriction."""
    return durable.key_of(restriction.kind.value, " ".join(restriction.text.split()))


def _quoted(value: str) -> str:
    """Return a text as a report quotes it: with single spaces, and cut to 2,000 characters."""
    return excerpt(value, 2000)

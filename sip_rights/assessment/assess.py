"""The second step: which record a package gets. The one that it has, that one mended, or one built from the facts.

It needs no payload and opens no file of the package.
"""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, TypeAlias

from sip_rights.assessment.memory.model import Memory
from sip_rights.assessment.memory.recall import CurrentMemory
from sip_rights.assessment.memory.records import CatalogueWithMemory
from sip_rights.base.errors import findings_for
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place
from sip_rights.facts.model import ExistingRecord, Fact, StaffEntry
from sip_rights.record import convert, serialise, validation
from sip_rights.record.model import RightsRecord, Schema, Status
from sip_rights.rules import review
from sip_rights.rules.determination import Determination, determine, read_fact
from sip_rights.rules.holders import new_holders
from sip_rights.sip.delivery import Delivery, FoundRecord
from sip_rights.sip.revision import Revision
from sip_rights.sources.catalogue.matching import CatalogueMatches, match
from sip_rights.sources.current import Sources
from sip_rights.sources.table.lookup import Reach

Action: TypeAlias = Literal["built", "kept", "repaired", "replaced"]


@dataclass(frozen=True)
class ChosenRecord:
    """The record that the package has or gets."""

    record: RightsRecord
    schema: Schema
    xml: str
    action: Action
    revision: Revision
    losses: tuple[Finding, ...] = ()
    """What the schema cannot say."""


@dataclass(frozen=True)
class Assessment:
    day: date
    findings: tuple[Finding, ...] = ()
    determination: Determination | None = None
    chosen: ChosenRecord | None = None
    """None if there is no record to stand by."""
    title: str = ""
    """The catalogue's, for a package that has none."""
    matches: CatalogueMatches = field(default_factory=CatalogueMatches)
    memory: Memory | None = None
    """None if the facts were not weighed."""


def assess(delivery: Delivery, sources: Sources, day: date, memory: Memory | None = None) -> Assessment:
    """`memory` is what the last assessment of the package has left."""
    if not delivery.readable:
        return Assessment(day)
    found, findings = _usable_record(delivery, sources.settings.repair)
    if found is None and (delivery.records or delivery.record_unreadable):
        return Assessment(day, findings)
    try:
        assessment = _weigh(delivery, found, sources, day, memory or Memory())
    except Exception as error:
        assessment = Assessment(day, findings_for(error, delivery.name))
    return replace(assessment, findings=findings + assessment.findings)


def _weigh(delivery: Delivery, found: FoundRecord | None, sources: Sources, day: date, memory: Memory) -> Assessment:
    settings, context = sources.settings, sources.context(day)
    records = CatalogueWithMemory(sources.catalogue, memory.records)
    matches = match(delivery.description, records, settings.formats)
    title = delivery.title or next(iter(matches.titles), "")
    described = [*delivery.description.facts, *matches.facts]
    rows = sources.table.rows_for(
        delivery.name, title, delivery.external_id, delivery.workflow, matches.numbers, described
    )
    recall = CurrentMemory.of(memory, delivery, records, matches, rows)
    named, standing = recall.staff(Reach.PACKAGE), recall.staff(Reach.WORKFLOW)
    facts = [*described, *recall.evidence(settings.formats)]
    facts += [*named, *recall.staff(Reach.RELATED)]
    doubts = [*matches.findings, *rows.findings, *recall.doubts(delivery.place)]
    place = found.place if found else delivery.place

    record: RightsRecord | None
    if found and not (named or settings.rebuild):
        kept = read_fact(_as_source(found, superseded=False), context)
        weighed = recall.weighed(determine([*facts, *_restricting(standing)], context), kept, doubts, context)
        determination, record = weighed.determination, found.record
        findings = review.on_keeping(record, determination, settings.policy, place)
    else:
        old = [_as_source(found, superseded=settings.rebuild)] if found else []
        weighed = recall.weighed(determine([*facts, *standing, *old], context), [], doubts, context)
        determination, record = weighed.determination, weighed.determination.record
        findings = review.on_building(determination, settings.policy, place)
    findings += weighed.findings(record)

    # What leaves the facts in doubt no longer holds the package up once staff have decided.
    if record and record.status is Status.UNDEFINED and delivery.replaces_archived_metadata:
        doubts.append(Finding("update-undefined", place))
    for doubt in doubts:
        findings.append(
            doubt.with_effect(Effect.WARNING) if determination.staff and doubt.effect is Effect.REVIEW else doubt
        )
    if record is None:
        return Assessment(day, tuple(findings), determination, None, title, matches, weighed.memory)

    schema = settings.schema or (found.schema if found else delivery.default_schema)
    chosen = _choose_record(record, schema, found, delivery, place)
    holders = new_holders(matches.facts, delivery.description.facts, context) if settings.add_rights_holder else ()
    chosen = replace(chosen, revision=replace(chosen.revision, holders=holders))
    findings += chosen.losses
    findings += [Finding("holder-form", it.place, name=it.name) for it in holders if it.personal is None]
    findings += validation.warnings(chosen.record, place)
    return Assessment(day, tuple(findings), determination, chosen, title, matches, weighed.memory)


def _restricting(standing: list[Fact]) -> list[Fact]:
    """A workflow's rows give no permission to a record that was delivered, but their restrictions must be in it."""
    return [
        StaffEntry(place=each.place, value=each.value, restriction=each.restriction)
        for each in standing
        if isinstance(each, StaffEntry) and each.restriction
    ]


def _usable_record(delivery: Delivery, repair: bool) -> tuple[FoundRecord | None, tuple[Finding, ...]]:
    """The package's one valid record, if it has that. An invalid one may hide a restriction, so it is never skipped."""
    if not delivery.records:
        return None, ()
    found, *others = delivery.records
    errors = tuple(error for each in delivery.records for error in each.errors)
    if others:
        return None, (Finding("record-repeated", others[0].place, first=found.place), *errors)
    if found.mended and repair:
        return replace(found.mended, place=found.place), (Finding("record-repaired", found.place),)
    if found.mended:
        return None, (Finding("repair-would-help", found.place), *errors)
    return (None, errors) if errors else (found, ())


def _as_source(found: FoundRecord, *, superseded: bool) -> Fact:
    place = replace(found.place, field="rightsRecord")
    return ExistingRecord(place=place, value=found.record.status.value, record=found.record, superseded=superseded)


def _choose_record(
    record: RightsRecord, schema: Schema, found: FoundRecord | None, delivery: Delivery, place: Place
) -> ChosenRecord:
    """A record that would say the same as the one in place is not written again."""
    fitted, losses = convert.fit(record, schema, place)
    if found and schema == found.schema and (record is found.record or fitted.says_the_same_as(found.record)):
        mended = found is not delivery.records[0]
        revision = Revision(schema, found.xml, verbatim=True) if mended else Revision(schema)
        action: Action = "repaired" if mended or delivery.wrapper_missing else "kept"
        return ChosenRecord(found.record, schema, found.xml, action, revision)
    xml = serialise.write(fitted, schema)
    return ChosenRecord(fitted, schema, xml, "replaced" if found else "built", Revision(schema, xml), tuple(losses))


def faults_as_it_stands(delivery: Delivery, chosen: ChosenRecord | None) -> tuple[Finding, ...]:
    """`check` fails a package whose record `process` would have to write. A mere conversion is no fault."""
    if not delivery.readable or (delivery.record_unreadable and not delivery.records):
        return ()
    if not delivery.records:
        return (Finding("record-missing", delivery.place),)
    found = delivery.records[0]
    if chosen and chosen.action == "replaced" and chosen.schema == found.schema and not found.errors:
        return (Finding("record-outdated", found.place),)
    return found.errors

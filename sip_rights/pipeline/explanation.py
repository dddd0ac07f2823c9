"""The record and the reasoning for a catalogue number, with no package."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sip_rights.assessment.assess import Assessment, assess
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place
from sip_rights.facts import numbers
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.reporting import failure_report, unfiled_report
from sip_rights.report.model import Report
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.catalogue.prefetch import prefetch
from sip_rights.sources.current import Sources


def explain(identifiers: Sequence[str], sources: Sources) -> Iterator[Report]:
    """Each is a number, alone or with its series: `swb:NUMBER`, `k10plus:NUMBER`, `(DE-101)NUMBER`."""
    asked = [_number(each) for each in identifiers]
    if len(asked) > 1 and sources.catalogue.is_live:
        sources.catalogue.keep_answers()
        prefetch(map(_inquiry, asked), sources.catalogue, sources.settings.formats)
    return (_report(number, sources) for number in asked)


def _number(identifier: str) -> numbers.Number:
    label, _, value = identifier.partition(":")
    label, value = (label, value) if value and numbers.series_named(label) is not None else ("", identifier)
    place = Place(identifier)
    return numbers.parse(label, value, place) or numbers.Number(value.strip().upper(), numbers.UNKNOWN, place)


def _inquiry(number: numbers.Number) -> Description:
    return Description(numbers=(replace(number, asked_for=True),))


def _report(number: numbers.Number, sources: Sources) -> Report:
    identifier, place = number.place.file, number.place
    inquiry = Delivery(name=identifier, place=place, description=_inquiry(number))
    assessment = assess(inquiry, sources, sources.today())
    if _is_mistyped(number, assessment):
        invalid = Finding("number-invalid", place, Effect.REJECTED, number=number.value)
        return failure_report(identifier, sources, invalid)
    return unfiled_report(PendingEntry(inquiry, assessment), sources)


def _is_mistyped(number: numbers.Number, assessment: Assessment) -> bool:
    """It fails its check, and no source knows it."""
    if number.well_formed or number.relation is not Relation.ITEM:
        return False
    not_found = any(each.place == number.place for each in assessment.matches.not_found)
    return not_found and assessment.determination is not None and not assessment.determination.evidence

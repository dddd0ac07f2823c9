"""The `explain` command: the rights record and the reasoning for a catalogue number, without a package."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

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
    """Return a report on the rights for each catalogue number, as if a package had come that states only that number.

    An identifier is a number alone, or with its numbering system: `swb:NUMBER`, `k10plus:NUMBER`, `(DE-101)NUMBER`. If
    there are several and the catalogue is online, their catalogue records are fetched in advance and cached.
    """
    asked = [_parse_number(each) for each in identifiers]
    if len(asked) > 1 and sources.catalogue.is_live:
        sources.catalogue.cache_answers()
        prefetch(map(_description_of, asked), sources.catalogue, sources.settings.formats)
    return (_report(number, sources) for number in asked)


def _parse_number(identifier: str) -> numbers.Number:
    """Parse a catalogue number that a user entered, such as `k10plus:123456789`.

    One that cannot be parsed is returned in upper case, with its numbering system marked as unknown.
    """
    label, _, value = identifier.partition(":")
    label, value = (label, value) if value and numbers.series_named(label) is not None else ("", identifier)
    place = Place(identifier)
    return numbers.parse(label, value, place) or numbers.Number(value.strip().upper(), numbers.UNKNOWN, place)


def _description_of(number: numbers.Number) -> Description:
    """Return the parsed metadata of an imaginary package that states nothing but this catalogue number."""
    return Description(numbers=(replace(number, asked_for=True),))


def _report(number: numbers.Number, sources: Sources) -> Report:
    """Assess the rights of the work with this catalogue number, and return the report.

    If the number is malformed and nothing is known about it, the report's outcome is `rejected`.
    """
    identifier, place = number.place.file, number.place
    inquiry = Delivery(name=identifier, place=place, description=_description_of(number))
    assessment = assess(inquiry, sources, sources.today())
    if _is_mistyped(number, assessment):
        invalid = Finding("number-invalid", place, Effect.REJECTED, number=number.value)
        return failure_report(identifier, sources, invalid)
    return unfiled_report(PendingEntry(inquiry, assessment), sources)


def _is_mistyped(number: numbers.Number, assessment: Assessment) -> bool:
    """Tell whether a catalogue number that a user entered looks mistyped.

    That is so if the number is malformed, no catalogue record was found for it, and there is no other evidence on the
    rights, such as a row of the rights table. A number that stands for a related work, and not for the work itself,
    never counts as mistyped.
    """
    if number.well_formed or number.relation is not Relation.ITEM:
        return False
    not_found = any(each.place == number.place for each in assessment.matches.not_found)
    return not_found and assessment.determination is not None and not assessment.determination.evidence

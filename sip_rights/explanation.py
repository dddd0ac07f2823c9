"""The record and the reasoning for a catalogue number, with no package."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from sip_rights.assessment import assess
from sip_rights.catalogue import numbers
from sip_rights.catalogue.description import Description
from sip_rights.findings import Effect, Finding, Stop
from sip_rights.language import Place
from sip_rights.report.dossier import Dossier
from sip_rights.report.model import Report
from sip_rights.rules.facts import Relation
from sip_rights.sip.base import Revised, Revision, Sip
from sip_rights.sources import Sources


class _Inquiry(Sip):
    """A package that holds nothing but a number."""

    def __init__(self, number: numbers.Number) -> None:
        super().__init__(number.place)
        self.description = Description(numbers=(number,))

    def revise(self, revision: Revision) -> Revised:
        return Revised()


def explain(identifiers: Sequence[str], sources: Sources) -> Iterator[Report]:
    """Each is a number, alone or with its series: `swb:NUMBER`, `k10plus:NUMBER`, `(DE-101)NUMBER`."""
    asked = [_number(each) for each in identifiers]
    if len(asked) > 1:
        with suppress(Stop):  # One query for all fills a live catalogue's cache; each report tells of its own trouble.
            sources.shelf.find(asked)
    return (_report(number, sources) for number in asked)


def _number(identifier: str) -> numbers.Number:
    label, _, value = identifier.partition(":")
    label, value = (label, value) if value and numbers.series_named(label) is not None else ("", identifier)
    place = Place(identifier)
    return numbers.parse(label, value, place) or numbers.Number(value.strip().upper(), numbers.UNKNOWN, place)


def _report(number: numbers.Number, sources: Sources) -> Report:
    identifier, place = number.place.file, number.place
    dossier = Dossier(identifier, sources.today())
    with dossier.noting_trouble():
        assess(_Inquiry(replace(number, asked_for=True)), dossier, sources)
    nothing = dossier.decision and not dossier.decision.readings
    unknown = any(each.code == "number-not-found" and each.place == place for each in dossier.findings)
    if nothing and unknown and not number.well_formed and number.relation is Relation.ITEM:
        mistyped = Finding("number-invalid", place, Effect.REJECTED, number=number.value)
        dossier = Dossier(identifier, dossier.as_of, [mistyped])
    return dossier.report(sources.settings.language)

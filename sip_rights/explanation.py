"""The record and the reasoning for a catalogue number, with no package."""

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

    kind = "number"

    def __init__(self, number: numbers.Number) -> None:
        super().__init__(number.place)
        self.description = Description(numbers=(number,))

    def revise(self, revision: Revision) -> Revised:
        return Revised()


def explain(identifier: str, sources: Sources) -> Report:
    """`identifier` is a number, alone or with its series: `swb:NUMBER`, `k10plus:NUMBER`, `(DE-101)NUMBER`."""
    label, _, value = identifier.partition(":")
    label, value = (label, value) if value and numbers.series_named(label) is not None else ("", identifier)
    place = Place(identifier)
    number = numbers.parse(label, value, place) or numbers.Number(value.strip().upper(), numbers.UNKNOWN, place)
    context = sources.context()
    dossier = Dossier(identifier, context.as_of)
    try:
        assess(_Inquiry(replace(number, asked_for=True)), dossier, sources, context)
    except Stop as stop:
        dossier.findings += stop.findings
    nothing = dossier.decision and not dossier.decision.readings
    unknown = any(each.code == "number-not-found" and each.place == place for each in dossier.findings)
    if nothing and unknown and not number.well_formed and number.relation is Relation.ITEM:
        mistyped = Finding("number-invalid", place, Effect.REJECTED, number=number.value)
        dossier = Dossier(identifier, context.as_of, [mistyped])
    return dossier.report(sources.settings.language)

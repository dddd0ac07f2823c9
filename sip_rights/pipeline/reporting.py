"""Builds a package's report from the results of verifying and assessing it. Nothing is read, written or decided."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

import msgspec
from msgspec.structs import replace

from sip_rights.assessment.assess import Assessment
from sip_rights.base.findings import Effect, Finding, Outcome
from sip_rights.base.language import Lang, Text, Value, excerpt, printable
from sip_rights.base.version import VERSION
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.record.model import Release, Status
from sip_rights.register.history.entries import DeliveryRef
from sip_rights.report import model
from sip_rights.report.model import Provenance, Report, SourceUsed
from sip_rights.rules.determination import Determination
from sip_rights.rules.evidence import Claim
from sip_rights.rules.review import overruled
from sip_rights.rules.term.missing import MissingKind
from sip_rights.sources.current import Sources


class _Translator:
    """Renders sentences in the report's language, and collects their translations into the other language."""

    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self.translation: dict[str, str] = {}

    def render(self, in_language: Callable[[Lang], str]) -> str:
        """Render a sentence in the report's language, and return it.

        The same sentence in the other language (German or English) is stored in `self.translation`.
        """
        sentence = in_language(self._lang)
        self.translation[sentence] = in_language("en" if self._lang == "de" else "de")
        return sentence

    def finding(self, finding: Finding) -> model.ReportedFinding:
        """Convert an error, warning or note to its form in the report, with its message and advice as sentences."""
        message, advice = self.render(finding.message), self.render(finding.advice)
        level, params = _level(finding.effect), _plain(finding.params)
        return model.ReportedFinding(finding.code, level, str(finding.place), message, advice, params)


def build_report(pending: PendingEntry, lang: Lang) -> Report:
    """Build the report on an assessed package in the given language, as yet without provenance and history."""
    delivery, assessment, fixity = pending.delivery, pending.assessment, pending.fixity
    outcome, chosen, determination = pending.outcome, assessment.chosen, assessment.determination
    translator = _Translator(lang)
    ready = outcome is Outcome.READY
    kept_in_review = outcome is Outcome.REVIEW and chosen is not None and chosen.action == "kept"
    findings = sorted(dict.fromkeys(pending.findings), key=lambda each: list(Effect).index(each.effect))
    differences = pending.revised.differences if ready else ()
    return Report(
        report_version=1,
        package=printable(delivery.name),
        outcome=outcome,
        action=chosen.action if chosen and (ready or kept_in_review) else None,
        as_of=assessment.day,
        rights=_rights(assessment, ready=ready, disputed=any(each.effect is Effect.REVIEW for each in findings)),
        evidence=tuple(_evidence(determination, translator)) if determination else (),
        details=_details(determination) if determination else model.Details(),
        fixity=model.ReportedFixity(fixity.files, fixity.bytes, fixity.algorithms),
        findings=tuple(map(translator.finding, findings)),
        title=printable(excerpt(delivery.title or assessment.title, 300)),
        external_id=printable(delivery.external_id),
        workflow=printable(delivery.workflow),
        decision=_staff_decision(determination) if determination else None,
        changes=tuple(model.ReportedChange(printable(it.file), it.line, it.before, it.after) for it in differences),
        timeline=_timeline(determination) if determination else (),
        missing=_missing(assessment),
        reasons=tuple(
            model.Reason(it, translator.render(Text(f"reason-{it}").render)) for it in pending.reasons if ready
        ),
        lang=lang,
        translation=translator.translation,
        numbers=_numbers(assessment),
    )


def with_findings(report: Report, *findings: Finding) -> Report:
    """Return a copy of a finished report with more findings added, such as the failure of a hook command.

    The new findings go at the top of the list, in reverse order. The report's outcome does not change.
    """
    translator = _Translator(report.lang)
    added = [translator.finding(each) for each in findings]
    translation = report.translation | translator.translation
    return replace(report, findings=(*reversed(added), *report.findings), translation=translation)


def _rights(assessment: Assessment, *, ready: bool, disputed: bool) -> model.Rights | None:
    """Build the report's `rights` section from the chosen rights record.

    Returns None if no rights record was chosen, or if the package needs review (`disputed`) and the record is not the
    producer's unchanged one. `release` is `ask` for every package that is not ready, so that a script that checks only
    `release` never finds "free" there.
    """
    chosen, determination = assessment.chosen, assessment.determination
    if chosen is None or (disputed and chosen.action != "kept"):
        return None
    record = chosen.record
    year = determination.free_from if determination and record.status is Status.COPYRIGHTED else None
    return model.Rights(
        schema=chosen.schema,
        status=record.status,
        release=record.release if ready else Release.ASK,
        public_domain_from=date(year, 1, 1) if year else None,
        xml=chosen.xml,
        licenses=tuple(each.label for each in record.licenses),
        restrictions=tuple(dict.fromkeys(each.kind.value for each in record.restrictions)),
    )


def _evidence(determination: Determination, translator: _Translator) -> Iterator[model.ReportedEvidence]:
    """Yield each piece of evidence on the rights in its form in the report, marked if a staff decision overrules it."""
    against = set(overruled(determination))
    for piece in determination.evidence:
        fact, place = piece.fact, piece.fact.place
        yield model.ReportedEvidence(
            source=printable(place.file),
            location=place.field or str(place),
            value=excerpt(fact.value, 2000),
            rule=translator.render(piece.rule.text.render),
            claim=piece.claim.value,
            about=fact.relation.value,
            record=place.record,
            line=place.line,
            overruled=piece in against,
            rule_code=piece.rule.code.value,
            rule_params=_plain(piece.rule.values),
            free_from=piece.free_from or msgspec.UNSET,
        )


def _numbers(assessment: Assessment) -> tuple[model.CatalogueNumber, ...]:
    """Return the package's catalogue numbers in their form in the report, each once."""
    stated = assessment.matches.numbers
    numbers = (model.CatalogueNumber(printable(each.value), each.series, each.relation.value) for each in stated)
    return tuple(dict.fromkeys(numbers))


def _details(determination: Determination) -> model.Details:
    """Build the report's `details` section, with values such as rights holders and dates of copyright checks.

    The values are collected from all evidence on the rights, without duplicates.
    """
    details: dict[str, dict[str, None]] = {}
    for piece in determination.evidence:
        for name, value in piece.details:
            details.setdefault(name, {})[value] = None
    return model.Details(**{name: tuple(values) for name, values in details.items()})


def _staff_decision(determination: Determination) -> model.ReportedStaffDecision | None:
    """Return the copyright status that staff have decided, with who decided and their notes. None if they have not."""
    staff, status = determination.staff, determination.status
    if not staff or not status:
        return None
    who = dict.fromkeys(each.decided_by for each in staff if each.decided_by)
    notes = dict.fromkeys(each.note for each in staff if each.note)
    return model.ReportedStaffDecision(status, "; ".join(who), "; ".join(notes), str(staff[0].place))


def _missing(assessment: Assessment) -> tuple[model.ReportedMissing, ...]:
    """Return what would have to be known, such as a year of death, to settle the copyright status `undefined`.

    The result is empty for any other status. If the status comes from a doubt, a staff decision or the producer's
    rights record, no further date would help, and the answer is just `other`.
    """
    chosen, determination = assessment.chosen, assessment.determination
    if chosen is None or determination is None or chosen.record.status is not Status.UNDEFINED:
        return ()
    is_open = determination.status is Status.UNDEFINED and not determination.staff and not determination.protecting
    if not (is_open and determination.term.missing):
        return (model.ReportedMissing(MissingKind.OTHER.value),)
    return tuple(
        model.ReportedMissing(each.kind.value, printable(each.name), tuple(map(printable, each.numbers)))
        for each in determination.term.missing
    )


def _timeline(determination: Determination) -> tuple[model.ReportedEvent, ...]:
    """Return the creators' deaths, the publication and the entry into the public domain, as far as known, by year."""
    events = [model.ReportedEvent(year, "died", name) for name, year in determination.term.deaths]
    if determination.term.published:
        events.append(model.ReportedEvent(determination.term.published, "published"))
    ended = [each.free_from for each in determination.claiming(Claim.COMPUTED_FREE) if each.free_from]
    if free := determination.free_from or (None if determination.protecting else max(ended, default=None)):
        events.append(model.ReportedEvent(free, "free"))
    return tuple(sorted(events, key=lambda event: event.year))


def _level(effect: Effect) -> model.Level:
    return "error" if effect.blocks else "warning" if effect is Effect.WARNING else "info"


def _plain(params: Iterable[tuple[str, Value]]) -> dict[str, Any]:
    """Convert the parameters of a message to values that JSON can hold."""
    return {name: _plain_value(value) for name, value in params}


def _plain_value(value: Value) -> Any:
    """Convert one parameter of a message to a JSON value. A nested message becomes its code and its own parameters."""
    if isinstance(value, Text):
        return {"code": value.key, "params": _plain(value.params)}
    if isinstance(value, tuple):
        return [_plain_value(each) for each in value]
    return value if isinstance(value, int) else printable(str(value))


def provenance_of(sources: Sources, delivery_ref: DeliveryRef | None = None) -> Provenance:
    """Build the report's `provenance` section, which records the inputs from which the result was reached.

    These are the tool's version, the delivered package's digest (if known), the catalogue data and rights tables that
    were used, and the policy settings.
    """
    return Provenance(
        tool_version=VERSION,
        delivery=delivery_ref.digest if delivery_ref and delivery_ref.fingerprint else "",
        sources=tuple(SourceUsed(kind, printable(path), edition) for kind, path, edition in sources.used),
        policy=msgspec.json.decode(msgspec.json.encode(sources.settings.policy)),
    )


def unfiled_report(pending: PendingEntry, sources: Sources) -> Report:
    """Build a package's report for a result that will not be saved in the package's history.

    The report has a provenance section, but without the package's digest.
    """
    return replace(build_report(pending, sources.settings.language), provenance=provenance_of(sources))


def failure_report(name: str, sources: Sources, *findings: Finding) -> Report:
    """Build the report on a package that could not be dealt with at all. `findings` say why. Nothing is saved."""
    return unfiled_report(PendingEntry.failed(name, sources.today(), *findings), sources)

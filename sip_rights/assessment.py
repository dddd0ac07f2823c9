"""Which record a package gets: the one that it has, that one mended, or one built from the facts."""

from dataclasses import replace

from sip_rights.catalogue.matching import match
from sip_rights.findings import Effect, Finding
from sip_rights.language import Place
from sip_rights.record import convert, serialise, validation
from sip_rights.record.model import RightsRecord, Schema, Status
from sip_rights.report.dossier import Dossier, Verdict
from sip_rights.rules import remarks
from sip_rights.rules.decision import decide
from sip_rights.rules.facts import Fact, Recorded
from sip_rights.rules.holders import new_holders
from sip_rights.sip.base import FoundRecord, Revision, Sip
from sip_rights.sources import Sources


def assess(sip: Sip, dossier: Dossier, sources: Sources) -> None:
    """Give the dossier its decision and, if there is a record to stand by, its verdict."""
    settings, context, findings = sources.settings, sources.context(dossier.as_of), dossier.findings
    found = _usable_record(sip, settings.repair, findings)
    if found is None and (sip.records or sip.record_unreadable):
        return

    matches = match(sip.description, sources.shelf, settings.formats)
    dossier.title = dossier.title or next(iter(matches.titles), "")
    rows = sources.table.entries_for(dossier.name, dossier.title, sip.external_id, sip.workflow, matches.numbers)
    facts = [*sip.description.facts, *matches.facts, *rows.named, *rows.inherited]
    schema = settings.schema or (found.schema if found else sip.default_schema)
    place = found.place if found else sip.place

    record: RightsRecord | None
    if found and not (rows.named or settings.rebuild):
        decision, record = decide(facts, context), found.record
        findings += remarks.on_keeping(record, decision, settings.policy, place)
    else:
        old = [_as_source(found, superseded=settings.rebuild)] if found else []
        decision = decide([*facts, *rows.standing, *old], context)
        record = decision.record
        findings += remarks.on_building(decision, settings.policy, place)
    dossier.decision = decision

    # What leaves the facts in doubt no longer holds the package up once staff have decided.
    doubts = [*matches.findings, *rows.findings]
    if record and record.status is Status.UNDEFINED and sip.replaces_archived_metadata:
        doubts.append(Finding("update-undefined", place))
    findings += [
        it.with_effect(Effect.WARNING) if decision.staff and it.effect is Effect.REVIEW else it for it in doubts
    ]

    if record:
        verdict = _verdict(record, schema, found, sip, place, findings)
        holders = new_holders(matches.facts, sip.description.facts, context) if settings.add_rights_holder else ()
        findings += [Finding("holder-form", it.place, name=it.name) for it in holders if it.personal is None]
        dossier.verdict = replace(verdict, revision=replace(verdict.revision, holders=holders))
        findings += validation.warnings(verdict.record, place)


def _usable_record(sip: Sip, repair: bool, findings: list[Finding]) -> FoundRecord | None:
    """The package's one valid record, if it has that. An invalid one may hide a restriction, so it is never skipped."""
    if not sip.records:
        return None
    found, *others = sip.records
    if others:
        findings.append(Finding("record-repeated", others[0].place, first=found.place))
    elif found.mended and repair:
        findings.append(Finding("record-repaired", found.place))
        return replace(found.mended, place=found.place)
    elif found.mended:
        findings.append(Finding("repair-would-help", found.place))
    findings += [error for each in sip.records for error in each.errors]
    return None if others or found.errors else found


def _as_source(found: FoundRecord, *, superseded: bool) -> Fact:
    place = replace(found.place, field="rightsRecord")
    return Recorded(place=place, value=found.record.status.value, record=found.record, superseded=superseded)


def _verdict(
    record: RightsRecord, schema: Schema, found: FoundRecord | None, sip: Sip, place: Place, findings: list[Finding]
) -> Verdict:
    """A record that would say the same as the one in place is not written again."""
    fitted, losses = convert.fit(record, schema, place)
    if found and schema == found.schema and (record is found.record or fitted.says_the_same_as(found.record)):
        mended = found is not sip.records[0]
        revision = Revision(schema, found.xml, verbatim=True) if mended else Revision(schema)
        return Verdict(
            found.record, schema, found.xml, "repaired" if mended or sip.wrapper_missing else "kept", revision
        )
    findings += losses
    xml = serialise.write(fitted, schema)
    return Verdict(fitted, schema, xml, "replaced" if found else "built", Revision(schema, xml))


def faults_as_it_stands(sip: Sip, verdict: Verdict | None) -> list[Finding]:
    """`check` fails a package whose record `process` would have to write. A mere conversion is no fault."""
    if not sip.records:
        return [] if sip.record_unreadable else [Finding("record-missing", sip.place)]
    found = sip.records[0]
    if verdict and verdict.action == "replaced" and verdict.schema == found.schema and not found.errors:
        return [Finding("record-outdated", found.place)]
    return list(found.errors)

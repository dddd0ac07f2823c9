"""Derives PREMIS events from the entries of a package's history. One entry may give several events."""

from collections.abc import Iterator, Sequence
from enum import Enum

from msgspec import Struct

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.report.model import Report, ReportedFinding
from sip_rights.report.view import fixity_faults
from sip_rights.sources.table.rows import cited


class EventType(Enum):
    """The kinds of events, each with its label and its code in the Library of Congress's vocabulary of event types."""

    VALIDATION = ("validation", "val")
    FIXITY_CHECK = ("fixity check", "fix")
    POLICY_ASSIGNMENT = ("policy assignment", "poa")
    METADATA_MODIFICATION = ("metadata modification", "mem")


class PremisEvent(Struct, frozen=True):
    """Holds the content of one PREMIS event, and the history entry that it comes from."""

    kind: EventType
    entry: HistoryEntry
    outcome: str
    details: Sequence[str]
    notes: tuple[str, ...] = ()
    """Notes on the outcome, such as the errors that were found."""
    deciders: tuple[str, ...] = ()

    @property
    def tool_version(self) -> str:
        provenance = self.entry.report.provenance
        return provenance.tool_version if provenance else ""


def events_in(entries: Sequence[HistoryEntry], lang: Lang) -> Iterator[PremisEvent]:
    """Yield the PREMIS events of a package's history in their order, with their texts in the given language."""
    in_place = None
    for entry in entries:
        report = entry.report.in_language(lang)
        is_delivered = entry.occasion in ("delivered", "adopted")
        is_written = entry.published and entry.written is not None and entry.written != in_place
        in_place = entry.written if entry.published else in_place
        if is_delivered:
            yield _validation(entry, report)
        # Other entries repeat the figures of the last check, and have read no payload.
        if (is_delivered or is_written) and (report.fixity.files or fixity_faults(report)):
            yield _fixity_check(entry, report)
        if entry.is_assessment or entry.decided or not is_delivered:
            yield _policy_assignment(entry, report)
        if entry.published and (report.update or (report.changes and (is_delivered or is_written))):
            yield _modification(entry, report, is_written=is_delivered or is_written)


def _error_notes(report: Report) -> tuple[str, ...]:
    return _in_words([each for each in report.findings if each.level == "error"])


def _in_words(findings: Sequence[ReportedFinding]) -> tuple[str, ...]:
    return tuple(f"{each.code}: {each.message}" for each in findings)


def _validation(entry: HistoryEntry, report: Report) -> PremisEvent:
    """Return the PREMIS event for validating a delivered package, with the errors unless it was a success.

    A package in review is sound, so its validation is a success. For one that is to be tried again later, the result is
    not known, and the event says `deferred`.
    """
    details = [Text(f"entry-{entry.occasion}").render(report.lang)]
    if report.provenance and report.provenance.delivery:
        details.append(Text("export-delivery", digest=report.provenance.delivery).render(report.lang))
    outcome = {Outcome.REJECTED: "fail", Outcome.DEFERRED: "deferred"}.get(report.outcome, "success")
    return PremisEvent(
        EventType.VALIDATION, entry, outcome, details, () if outcome == "success" else _error_notes(report)
    )


def _fixity_check(entry: HistoryEntry, report: Report) -> PremisEvent:
    """Return the PREMIS event for verifying the checksums of a package's payload."""
    fixity, faults = report.fixity, fixity_faults(report)
    checked = Text("export-fixity", files=fixity.files, bytes=fixity.bytes, algorithms=fixity.algorithms or "–")
    outcome = "fail" if faults else "deferred" if report.outcome is Outcome.DEFERRED else "success"
    return PremisEvent(EventType.FIXITY_CHECK, entry, outcome, (checked.render(report.lang),), _in_words(faults))


def _policy_assignment(entry: HistoryEntry, report: Report) -> PremisEvent:
    """Return the PREMIS event for assessing the rights, with what staff have decided, the result, and its reasons."""
    details = [Text(f"entry-{entry.occasion}").render(report.lang)]
    details += cited({column: value for column, value in entry.decided.items() if column != "decided_by"})
    notes = _error_notes(report)
    if report.status:
        status, release = Text(f"status-{report.status}"), Text(f"release-{report.release}")
        result = Text("export-result", status=status, release=release)
        notes = (result.render(report.lang), *(each.message for each in report.reasons))
    return PremisEvent(EventType.POLICY_ASSIGNMENT, entry, report.outcome.value, details, notes, _deciders(entry))


def _deciders(entry: HistoryEntry) -> tuple[str, ...]:
    """Return the names of the staff whose decisions took effect with this history entry.

    There may be several, because rows of the rights table that were signed by different people can take effect at once.
    """
    signed = [each.values.get("decided_by", "") for each in entry.memory.decisions if each.made_at == entry.made_at]
    return tuple(dict.fromkeys(filter(None, (entry.by, *signed))))


def _modification(entry: HistoryEntry, report: Report, *, is_written: bool) -> PremisEvent:
    """Return the PREMIS event for writing a rights record.

    With `is_written`, the event lists the files that were changed in the package. If the archive was sent a new rights
    record, the event names that record's folder in updates/.
    """
    files = tuple(dict.fromkeys(each.file for each in report.changes)) if is_written else ()
    details = [Text("export-changed", files=files)] if files else []
    details += [Text("export-update", folder=report.update)] if report.update else []
    return PremisEvent(EventType.METADATA_MODIFICATION, entry, "success", [it.render(report.lang) for it in details])

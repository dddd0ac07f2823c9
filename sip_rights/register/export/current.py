"""Finds the rights that hold for a package name now, whatever has been delivered under that name since."""

from datetime import date

from msgspec import Struct

from sip_rights.assessment.memory.model import DecisionState
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text
from sip_rights.record.model import Restriction, RestrictionKind, RightsRecord, Status
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.store import DamagedHistory, History
from sip_rights.register.updates import record_in
from sip_rights.report.model import Report


class CurrentRights(Struct, frozen=True):
    """Holds the rights record that is in force for a package."""

    record: RightsRecord
    report: Report
    """The report that the rights record rests on."""

    @property
    def is_ready(self) -> bool:
        return self.report.outcome is Outcome.READY

    @property
    def free_from(self) -> date | None:
        """The day on which the work enters the public domain, or None if unknown or if the outcome is not `ready`."""
        return self.report.rights.public_domain_from if self.is_ready and self.report.rights else None


def current_rights(history: History) -> CurrentRights:
    """Return the rights record that is now in force for a package, with the report behind it.

    Both come from the last delivery that was put into packages/, or from the latest delivery if none was. If the
    outcome is not `ready`, the rights record has the status `undefined` and holds nothing but the known restrictions.
    Raises EnvironmentFault if the history is empty.
    """
    if not history.entries():
        raise DamagedHistory.at(f"history/{history.name}/0001.json", Text("history-file-missing"))
    entry = history.published or history.entries()[-1]
    if entry.archived and entry.report.outcome is Outcome.READY:
        return CurrentRights(record_in(entry.archived), entry.report)
    if entry.archived:
        restrictions = record_in(entry.archived).restrictions
    else:
        restrictions = tuple(dict.fromkeys(it for each in _last_entries(history) for it in _restrictions_in(each)))
    return CurrentRights(RightsRecord(Status.UNDEFINED, restrictions=restrictions), entry.report)


def _last_entries(history: History) -> list[HistoryEntry]:
    """Return two entries of a package's history: the last assessment of its rights (if any), and the newest entry.

    The newest entry is not enough, because it may be an attempt that failed early and lacks what the last assessment
    found.
    """
    last = history.entries()[-1]
    return [each for each in (history.last_assessment(last.digest), last) if each]


def _restrictions_in(entry: HistoryEntry) -> list[Restriction]:
    """Return all legal restrictions on a work, such as a court ruling, that a history entry records.

    They come from the entry's rights record, from metadata and catalogue data, and from staff decisions that were not
    undone. Restrictions that staff have lifted are included, because nothing shows that the lifting holds while the
    rights are unclear.
    """
    delivered = entry.report.record
    of_sources = [each for stored in entry.memory.restrictions for each in stored.rights.restrictions]
    of_staff = [
        Restriction(RestrictionKind(decision.values["restriction"]), decision.values.get("restriction_note", ""))
        for decision in entry.memory.decisions
        if "restriction" in decision.values and decision.state is not DecisionState.UNDONE
    ]
    return [*(delivered.restrictions if delivered else ()), *of_sources, *of_staff]

"""The rights that hold for a name now, whatever has been tried under it since."""

from dataclasses import dataclass
from datetime import date

from sip_rights.assessment.memory.model import DecisionState
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place, Text
from sip_rights.record.model import Restriction, RestrictionKind, RightsRecord, Status
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.store import DamagedHistory, History
from sip_rights.register.updates import record_in
from sip_rights.report.model import Report


@dataclass(frozen=True)
class CurrentRights:
    record: RightsRecord
    report: Report
    """The one that the record rests on."""

    @property
    def is_settled(self) -> bool:
        return self.report.outcome is Outcome.READY

    @property
    def free_from(self) -> date | None:
        return self.report.rights.public_domain_from if self.is_settled and self.report.rights else None


def current_rights(history: History) -> CurrentRights:
    """Those of the published package. Only one that is ready has a status, or a permission. Raises Hindrance."""
    if not history.entries():
        place = Place(f"history/{history.name}/0001.json")
        raise DamagedHistory(Finding("history-damaged", place, cause=Text("history-file-missing")))
    entry = history.published or history.entries()[-1]
    if entry.archived and entry.report.outcome is Outcome.READY:
        return CurrentRights(record_in(entry.archived), entry.report)
    if entry.archived:
        restrictions = record_in(entry.archived).restrictions
    else:
        restrictions = tuple(dict.fromkeys(it for each in _last_words(history) for it in _restrictions_in(each)))
    return CurrentRights(RightsRecord(Status.UNDEFINED, restrictions=restrictions), entry.report)


def _last_words(history: History) -> list[HistoryEntry]:
    """An attempt that failed early knows nothing of what the last verdict has found."""
    last = history.entries()[-1]
    return [each for each in (history.last_assessment(last.digest), last) if each]


def _restrictions_in(entry: HistoryEntry) -> list[Restriction]:
    """While the rights are not settled, nothing shows that a lift holds."""
    delivered = entry.report.record
    of_sources = [each for stored in entry.memory.restrictions for each in stored.rights.restrictions]
    of_staff = [
        Restriction(RestrictionKind(decision.values["restriction"]), decision.values.get("restriction_note", ""))
        for decision in entry.memory.decisions
        if "restriction" in decision.values and decision.state is not DecisionState.UNDONE
    ]
    return [*(delivered.restrictions if delivered else ()), *of_sources, *of_staff]

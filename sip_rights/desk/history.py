"""What the desk needs of a package's history."""

from pathlib import Path

from sip_rights.assessment.memory.decisions import holding
from sip_rights.base.findings import Outcome
from sip_rights.base.settings import Settings
from sip_rights.pipeline import deciding
from sip_rights.register import files
from sip_rights.register.folder import OutputFolder
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.report.model import Step
from sip_rights.sources.table.rows import RowValues


class DecisionHistory:
    def __init__(self, folder: OutputFolder, name: str, settings: Settings) -> None:
        """Raises Hindrance if the history is damaged."""
        self._history = history_of(folder, name, settings)

    @property
    def steps(self) -> list[Step]:
        """Those of every delivery of the name, oldest first."""
        return [each.step for each in self._history.entries()]

    @property
    def newest(self) -> int:
        return len(self._history.entries())

    @property
    def last_decision(self) -> RowValues | None:
        """What taking one back would undo."""
        decision = deciding.last_decision(self._history)
        return decision.values if decision else None

    @property
    def restrictions(self) -> set[str]:
        """Each kind that has been stated or entered. A package in review has no record that could tell."""
        kinds: set[str] = set()
        for entry in self._history.current:
            kinds.update(entry.report.rights.restrictions if entry.report.rights else ())
            if entry.report.outcome is not Outcome.READY:
                kinds.update(it.kind for each in entry.memory.restrictions for it in each.rights.restrictions)
                kinds.update(holding(decision).get("restriction", "") for decision in entry.memory.decisions)
        return kinds

    def at_hand(self, *, later: bool) -> Path | None:
        """The files of the delivery that the report in reports/ speaks of, or that in reports/later/."""
        history = self._history
        entry = history.unpublished if later else history.published or history.unpublished
        return next(files.candidates(history.folder, history.name, entry), None) if entry else None

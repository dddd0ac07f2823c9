"""What the desk needs of a package's history."""

from pathlib import Path

from sip_rights.register import deciding, whereabouts
from sip_rights.register.adoption import history_of
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Step
from sip_rights.settings import Settings


class Past:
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
    def has_decision(self) -> bool:
        """One that can be taken back."""
        return deciding.last_decision(self._history) is not None

    def at_hand(self, *, later: bool) -> Path | None:
        """The files of the delivery that the report in reports/ speaks of, or that in reports/later/."""
        history = self._history
        entry = history.pending if later else history.published or history.pending
        return next(whereabouts.candidates(history.folder, history.name, entry), None) if entry else None

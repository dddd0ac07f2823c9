"""What the staff's web interface needs to know from a package's history."""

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
    """The history of all deliveries under one package name, as the web pages and forms use it."""

    def __init__(self, folder: OutputFolder, name: str, settings: Settings) -> None:
        """Read the history of the named package. Raises EnvironmentFault if it is damaged."""
        self._history = history_of(folder, name, settings)

    @property
    def steps(self) -> list[Step]:
        """A summary of each history entry, for every delivery under this package name, oldest first."""
        return [each.step for each in self._history.entries()]

    @property
    def newest(self) -> int:
        """The number of the package's newest history entry, or 0 if there is none."""
        return len(self._history.entries())

    @property
    def last_decision(self) -> RowValues | None:
        """The values of the staff decision that an undo would take back, by column of the rights table.

        That is the package's newest decision that still counts. The result is None if there is nothing to undo.
        """
        decision = deciding.last_decision(self._history)
        return decision.values if decision else None

    @property
    def restrictions(self) -> set[str]:
        """The kinds of legal restriction (such as a court ruling) on the current deliveries under this package name.

        A package that is not ready may have no rights record, so the restrictions that its history remembers from
        earlier assessments and staff decisions count too.
        """
        kinds: set[str] = set()
        for entry in self._history.current:
            kinds.update(entry.report.rights.restrictions if entry.report.rights else ())
            if entry.report.outcome is not Outcome.READY:
                kinds.update(it.kind for each in entry.memory.restrictions for it in each.rights.restrictions)
                kinds.update(holding(decision).get("restriction", "") for decision in entry.memory.decisions)
        return kinds

    def find_files(self, *, later: bool) -> Path | None:
        """Return the path of a folder, zip or tar that may still hold this package, or None if none is left.

        The same name may have been delivered more than once. By default this looks for the delivery that was put into
        packages/, or else for the delivery that was not (the report is in reports/). With `later`, it looks only for
        the delivery that was not put into packages/ (the report is in reports/later/).
        """
        history = self._history
        entry = history.unpublished if later else history.published or history.unpublished
        return next(files.candidates(history.folder, history.name, entry), None) if entry else None

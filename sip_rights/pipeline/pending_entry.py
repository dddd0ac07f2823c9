"""The result for a delivered package, as reading, assessing and copying fill it in, before it is saved."""

from datetime import date
from typing import Self

from msgspec import Struct, field
from msgspec.structs import replace

from sip_rights.assessment.assess import Assessment
from sip_rights.assessment.memory.model import Memory
from sip_rights.base.findings import Effect, Finding, Outcome, outcome_of
from sip_rights.register.history.entries import ArchivedRecord, DeliveryRef
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.report.model import ReasonCode
from sip_rights.sip.copying import FixityResult
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.revision import RevisedFiles


class PendingEntry(Struct, frozen=True):
    """Holds what has been found out about one delivered package so far. The fields of steps not yet reached are empty.

    `Filing` turns it into an entry of the package's history. `check` and `explain` only build a report from it.
    """

    delivery: Delivery
    assessment: Assessment
    delivery_ref: DeliveryRef | None = None
    """Identifies the delivery in the history. None if there is no history, or the delivery could not be read."""
    initial_memory: Memory = field(default_factory=Memory)
    """What was remembered of the package when this assessment began."""
    reasons: tuple[ReasonCode, ...] = ()
    """Why the package may be handed out more freely than at its last assessment, if it may."""
    revised: RevisedFiles = field(default_factory=RevisedFiles)
    fixity: FixityResult = field(default_factory=FixityResult)
    written: Fingerprint | None = None
    """The fingerprint of the new package, once it has been copied to the staging folder."""
    is_unchanged_copy: bool = False
    """True if the package that was copied needed no change to any file."""
    further_findings: tuple[Finding, ...] = ()
    """Errors and warnings that do not come from reading, assessing or copying, such as a full disk."""

    @classmethod
    def failed(cls, name: str, day: date, *findings: Finding) -> Self:
        """Return the result for a delivered package that could not be read. The findings say why."""
        return cls(Delivery.unreadable(name, findings), Assessment(day))

    def with_findings(self, *findings: Finding) -> Self:
        return replace(self, further_findings=self.further_findings + findings)

    @property
    def findings(self) -> tuple[Finding, ...]:
        before_copying = self.delivery.findings + self.assessment.findings + self.revised.findings
        return before_copying + self.further_findings + self.fixity.findings

    @property
    def outcome(self) -> Outcome:
        return outcome_of(self.findings)

    @property
    def rights_are_clear(self) -> bool:
        """Tell whether the package is ready, or would be but for a fault of the environment such as a full disk."""
        return not any(each.effect in (Effect.REJECTED, Effect.REVIEW) for each in self.findings)

    @property
    def memory(self) -> Memory:
        """The staff decisions, restrictions and catalogue records to remember for the package's next assessment.

        If this assessment stopped before producing them, the earlier ones (`initial_memory`) are returned.
        """
        return self.assessment.memory or self.initial_memory

    @property
    def record(self) -> ArchivedRecord | None:
        """Return the chosen rights record in the form in which the history stores it, if one was chosen."""
        chosen = self.assessment.chosen
        return ArchivedRecord(chosen.schema, chosen.xml) if chosen else None

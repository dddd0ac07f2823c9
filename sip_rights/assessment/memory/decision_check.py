"""The facts once they are weighed, and whether what staff have decided earlier still holds for them."""

from collections.abc import Iterator
from dataclasses import dataclass

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.decisions import ActiveDecision
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision
from sip_rights.base.findings import Finding
from sip_rights.base.language import Text, excerpt
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.rules.determination import Determination
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import cited


@dataclass(frozen=True)
class DecisionCheck:
    determination: Determination
    memory: Memory
    now: DecisionBasis
    in_force: tuple[ActiveDecision, ...]
    idle_lifts: tuple[ActiveDecision, ...]

    def findings(self, record: RightsRecord | None) -> Iterator[Finding]:
        """A decision that frees holds for the work and the facts that it was made on."""
        for lift in self.idle_lifts:
            yield Finding("lift-idle", lift.decision.place, kind=Text(f"kind-{lift.values['lift']}"))
        for row, earlier in self._replaced_by_a_row():
            yield Finding("decision-replaced", row.place, decision=_in_words(earlier))
        for decision in self._for_another_work():
            yield Finding("decision-other-work", decision.place, decision=_in_words(decision))
        if record and (last := self._last_to_free(record)) and (new := self._new_since(last, record)):
            yield Finding("decision-outdated", last.place, decision=_in_words(last), new=self._cited(new))

    def _replaced_by_a_row(self) -> Iterator[tuple[StaffDecision, StaffDecision]]:
        """Whoever fills in a table does not see what a colleague has decided elsewhere."""
        rows = [each.decision for each in self.in_force if "status" in each.values and each.decision.via == "table"]
        for row in rows[-1:]:
            for decision in self.memory.decisions:
                is_signed = (
                    decision.via != "table" and decision.state is DecisionState.WHOLE and decision.round < row.round
                )
                if is_signed and decision.values.get("status", row.values["status"]) != row.values["status"]:
                    yield row, decision

    def _for_another_work(self) -> list[StaffDecision]:
        """Until staff have given this work a status."""
        own = [
            each.decision
            for each in self.in_force
            if "status" in each.values and each.decision.state is DecisionState.WHOLE
        ]
        settled = max((each.round for each in own), default=0)
        return [
            decision
            for decision in self.memory.decisions
            if decision.state is DecisionState.WHOLE
            and decisions.is_for_another(decision, self.now.work)
            and decision.round > settled
            if decision.values.get("status") == Status.PUBLIC_DOMAIN
            or "license" in decision.values
            or "lift" in decision.values
        ]

    def _last_to_free(self, record: RightsRecord) -> StaffDecision | None:
        """Whoever decided last had the earlier decisions before them too. But a licence confirms no `publicdomain`."""
        if record.release is Release.ASK and record.status is not Status.PUBLIC_DOMAIN:
            return None
        freeing = [
            each.decision
            for each in self.in_force
            if each.decision.reach is Reach.PACKAGE
            if "status" in each.values or (each.decision.state is DecisionState.WHOLE and _permits(each, record))
        ]
        return max(freeing, key=lambda each: each.round, default=None)

    def _new_since(self, decision: StaffDecision, record: RightsRecord) -> set[str]:
        """A status that is cleared still protects, but overrules nothing any longer."""
        known = (decision.basis or self.now).protective if decision.state is DecisionState.WHOLE else ()
        plain = {each.removeprefix(stored_evidence.LICENSE) for each in known}
        counts_licenses = record.status is Status.PUBLIC_DOMAIN
        protective = [
            each for each in self.now.protective if counts_licenses or not each.startswith(stored_evidence.LICENSE)
        ]
        if decision.state is not DecisionState.WHOLE:
            protective = [each for each in protective if each not in self._lifted]
        return {each.removeprefix(stored_evidence.LICENSE) for each in protective} - plain

    @property
    def _lifted(self) -> set[str]:
        """Asked only of a record that is released, in which every restriction has been lifted."""
        return {stored_evidence.of_restriction(each.rights.restrictions[0]) for each in self.memory.restrictions}

    def _cited(self, new: set[str]) -> tuple[Text, ...]:
        named = []
        for each in self.determination.evidence:
            if new & {
                stored_evidence.of_value(each.fact.value),
                *map(stored_evidence.of_restriction, each.restrictions),
            }:
                named.append(Text("cited", value=excerpt(each.fact.value, 80), place=each.fact.place))
        return tuple(dict.fromkeys(named))[:3] or (Text("see-other-findings"),)


def _permits(entered: ActiveDecision, record: RightsRecord) -> bool:
    """A contract frees only an out-of-print work."""
    if record.status is Status.PUBLIC_DOMAIN:
        return False
    return "license" in entered.values or bool(
        record.out_of_print and entered.values.keys() & {"contract", "out_of_print"}
    )


def _in_words(decision: StaffDecision) -> str:
    return excerpt("; ".join(cited(decision.values)))

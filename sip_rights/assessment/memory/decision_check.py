"""The facts once they are weighed, and whether what staff have decided earlier still holds for them."""

from collections.abc import Iterator
from dataclasses import dataclass

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.decisions import InForce
from sip_rights.assessment.memory.model import Act, Basis, Memory, Standing
from sip_rights.base.findings import Finding
from sip_rights.base.language import Text, excerpt
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.rules.determination import Decision
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import cited


@dataclass(frozen=True)
class Weighed:
    decision: Decision
    memory: Memory
    now: Basis
    in_force: tuple[InForce, ...]
    idle_lifts: tuple[InForce, ...]

    def findings(self, record: RightsRecord | None) -> Iterator[Finding]:
        """A decision that frees holds for the work and the facts that it was made on."""
        for lift in self.idle_lifts:
            yield Finding("lift-idle", lift.act.place, kind=Text(f"kind-{lift.said['lift']}"))
        for row, earlier in self._replaced_by_a_row():
            yield Finding("decision-replaced", row.place, decision=_in_words(earlier))
        for act in self._for_another_work():
            yield Finding("decision-other-work", act.place, decision=_in_words(act))
        if record and (last := self._last_to_free(record)) and (new := self._new_since(last, record)):
            yield Finding("decision-outdated", last.place, decision=_in_words(last), new=self._cited(new))

    def _replaced_by_a_row(self) -> Iterator[tuple[Act, Act]]:
        """Whoever fills in a table does not see what a colleague has decided elsewhere."""
        rows = [each.act for each in self.in_force if "status" in each.said and each.act.via == "table"]
        for row in rows[-1:]:
            for act in self.memory.acts:
                is_signed = act.via != "table" and act.standing is Standing.WHOLE and act.round < row.round
                if is_signed and act.said.get("status", row.said["status"]) != row.said["status"]:
                    yield row, act

    def _for_another_work(self) -> list[Act]:
        """Until staff have given this work a status."""
        own = [each.act for each in self.in_force if "status" in each.said and each.act.standing is Standing.WHOLE]
        settled = max((each.round for each in own), default=0)
        return [
            act
            for act in self.memory.acts
            if act.standing is Standing.WHOLE and decisions.is_for_another(act, self.now.work) and act.round > settled
            if act.said.get("status") == Status.PUBLIC_DOMAIN or "license" in act.said or "lift" in act.said
        ]

    def _last_to_free(self, record: RightsRecord) -> Act | None:
        """Whoever decided last had the earlier decisions before them too. But a licence confirms no `publicdomain`."""
        if record.release is Release.ASK and record.status is not Status.PUBLIC_DOMAIN:
            return None
        freeing = [
            each.act
            for each in self.in_force
            if each.act.reach is Reach.PACKAGE
            if "status" in each.said or (each.act.standing is Standing.WHOLE and _permits(each, record))
        ]
        return max(freeing, key=lambda each: each.round, default=None)

    def _new_since(self, act: Act, record: RightsRecord) -> set[str]:
        """A status that is cleared still protects, but overrules nothing any longer."""
        known = (act.basis or self.now).protective if act.standing is Standing.WHOLE else ()
        plain = {each.removeprefix(stored_evidence.LICENSE) for each in known}
        counts_licenses = record.status is Status.PUBLIC_DOMAIN
        protective = [
            each for each in self.now.protective if counts_licenses or not each.startswith(stored_evidence.LICENSE)
        ]
        if act.standing is not Standing.WHOLE:
            protective = [each for each in protective if each not in self._lifted]
        return {each.removeprefix(stored_evidence.LICENSE) for each in protective} - plain

    @property
    def _lifted(self) -> set[str]:
        """Asked only of a record that is released, in which every restriction has been lifted."""
        return {stored_evidence.of_restriction(each.terms.restrictions[0]) for each in self.memory.restrictions}

    def _cited(self, new: set[str]) -> tuple[Text, ...]:
        named = []
        for each in self.decision.readings:
            if new & {
                stored_evidence.of_value(each.fact.value),
                *map(stored_evidence.of_restriction, each.restrictions),
            }:
                named.append(Text("cited", value=excerpt(each.fact.value, 80), place=each.fact.place))
        return tuple(dict.fromkeys(named))[:3] or (Text("see-other-findings"),)


def _permits(entered: InForce, record: RightsRecord) -> bool:
    """A contract frees only an out-of-print work."""
    if record.status is Status.PUBLIC_DOMAIN:
        return False
    return "license" in entered.said or bool(record.out_of_print and entered.said.keys() & {"contract", "out_of_print"})


def _in_words(act: Act) -> str:
    return excerpt("; ".join(cited(act.said)))

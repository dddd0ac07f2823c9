"""The check whether the decisions that staff have made earlier still hold for the facts of this assessment."""

from collections.abc import Iterable, Iterator

from msgspec import Struct

from sip_rights.assessment.memory.decisions import ActiveDecision, is_for_another_work
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision
from sip_rights.assessment.memory.stored_evidence import LICENSE_PREFIX, restriction_fingerprint, value_fingerprint
from sip_rights.base.findings import Finding
from sip_rights.base.language import Text, excerpt
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.rules.determination import Determination
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import cited


class DecisionCheck(Struct, frozen=True):
    """A work's rights after remembered and lifted restrictions, with what is needed to check staff's decisions."""

    determination: Determination
    memory: Memory
    """What the package's next assessment must remember."""
    basis: DecisionBasis
    """Which work this is, and the facts against its release, as they are in this assessment."""
    in_force: tuple[ActiveDecision, ...]
    unused_lifts: tuple[ActiveDecision, ...]
    """The staff decisions that lift (cancel) a kind of restriction which the work does not have."""

    def findings(self, record: RightsRecord | None) -> Iterator[Finding]:
        """Yield a finding for each staff decision on the package that has no effect, has been replaced, or no longer
        fits.

        A decision that would release a work holds only for the work and the facts for which it was made.
        """
        for lift in self.unused_lifts:
            yield Finding("lift-idle", lift.decision.place, kind=Text(f"kind-{lift.values['lift']}"))
        for row, earlier in self._replaced_by_a_row():
            yield Finding("decision-replaced", row.place, decision=_in_words(earlier))
        for decision in self._for_another_work():
            yield Finding("decision-other-work", decision.place, decision=_in_words(decision))
        if record and (last := self._last_to_free(record)) and (new := self._new_since(last, record)):
            yield Finding("decision-outdated", last.place, decision=_in_words(last), new=self._cited(new))

    @property
    def _whole(self) -> list[StaffDecision]:
        """The staff decisions on the package that still count in full (the state WHOLE)."""
        return [each for each in self.memory.decisions if each.state is DecisionState.WHOLE]

    @property
    def _on_status(self) -> list[StaffDecision]:
        """The staff decisions that set a copyright status which is still in force."""
        return [each.decision for each in self.in_force if "status" in each.values]

    def _replaced_by_a_row(self) -> Iterator[tuple[StaffDecision, StaffDecision]]:
        """Yield a pair (row, decision) for each staff decision whose copyright status a newer rights table row
        overrides.

        The row is the last table row in force that sets a status. The decision is older, and sets a different status.

        Only decisions from the command `decide` or the web interface are yielded, because whoever fills in a table does
        not see those decisions.
        """
        rows = [each for each in self._on_status if each.via == "table"]
        for row in rows[-1:]:
            status = row.values["status"]
            for decision in self._whole:
                is_earlier = decision.via != "table" and decision.round < row.round
                if is_earlier and decision.values.get("status", status) != status:
                    yield row, decision

    def _for_another_work(self) -> list[StaffDecision]:
        """Return the staff decisions in favour of a release that were made for a different work.

        That happens when a package name is used again for another work. A decision is left out if staff have since set
        a copyright status for the present work.
        """
        last_round = max((each.round for each in self._on_status if each.state is DecisionState.WHOLE), default=0)
        later = [each for each in self._whole if each.round > last_round]
        return [each for each in later if is_for_another_work(each, self.basis.work) and _frees(each)]

    def _last_to_free(self, record: RightsRecord) -> StaffDecision | None:
        """Return the newest staff decision on which the work's release or public domain status rests, or None.

        A decision qualifies if it is about this very package, and sets the copyright status or permits the release. A
        licence does not confirm the status `publicdomain`. The result is None if `record` neither says `publicdomain`
        nor releases the work.

        Only the newest decision matters, because whoever made it could see the earlier decisions.
        """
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
        """Return the hashes of the facts against releasing the work that were not known when staff made a decision.

        A licence is such a fact only if the rights record says `publicdomain`.

        A decision that no longer counts in full, as when its table row was deleted, still protects the work but
        overrules no fact. For such a decision every fact is returned, except restrictions that staff have lifted.
        """
        protective = set(self.basis.protective)
        if record.status is not Status.PUBLIC_DOMAIN:
            protective = {each for each in protective if not each.startswith(LICENSE_PREFIX)}
        if decision.state is DecisionState.WHOLE:
            return _without_prefix(protective) - _without_prefix((decision.basis or self.basis).protective)
        # Remembered restrictions are left out: if the record releases the work, all of them have been lifted.
        lifted = {restriction_fingerprint(each.rights.restrictions[0]) for each in self.memory.restrictions}
        return _without_prefix(protective - lifted)

    def _cited(self, fingerprints: set[str]) -> tuple[Text, ...]:
        """Quote up to three facts, chosen by their hashes, for a message to staff.

        Each quotation has the fact's wording and location. If no fact matches, the result is a phrase that refers the
        reader to the report's other findings.
        """
        named = [
            Text("cited", value=excerpt(each.fact.value, 80), place=each.fact.place)
            for each in self.determination.evidence
            if fingerprints & {value_fingerprint(each.fact.value), *map(restriction_fingerprint, each.restrictions)}
        ]
        return tuple(dict.fromkeys(named))[:3] or (Text("see-other-findings"),)


def _without_prefix(fingerprints: Iterable[str]) -> set[str]:
    """Strip `LICENSE_PREFIX`, which marks the hash of a licence, from each hash of a fact that has it."""
    return {each.removeprefix(LICENSE_PREFIX) for each in fingerprints}


def _frees(decision: StaffDecision) -> bool:
    """Tell whether a staff decision sets the status `publicdomain`, grants a licence or lifts a restriction."""
    values = decision.values
    return values.get("status") == Status.PUBLIC_DOMAIN or "license" in values or "lift" in values


def _permits(active: ActiveDecision, record: RightsRecord) -> bool:
    """Tell whether a staff decision gives permission to release a work that is not in the public domain.

    A licence is such a permission. A contract or an out-of-print mark counts only if the rights record says that the
    work is out of print. If the rights record says `publicdomain`, the answer is False.
    """
    if record.status is Status.PUBLIC_DOMAIN:
        return False
    columns = active.values.keys()
    return "license" in columns or bool(record.out_of_print and columns & {"contract", "out_of_print"})


def _in_words(decision: StaffDecision) -> str:
    """Return what staff entered in a decision as a short text for a message: `status: publicdomain; note: …`."""
    return excerpt("; ".join(cited(decision.values)))

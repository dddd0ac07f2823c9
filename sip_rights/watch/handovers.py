"""What follows a result: the original is put away, then the hook runs. Both are noted first, and so survive a crash."""

import os
from pathlib import Path

from sip_rights import durable
from sip_rights.findings import Outcome
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.watch import originals
from sip_rights.watch.hook_queue import HookQueue
from sip_rights.watch.inbox import Arrival
from sip_rights.watch.journal import Handover, InReview, Notes
from sip_rights.work.hooks import command_for


class Handovers:
    def __init__(self, output: OutputFolder, settings: Settings) -> None:
        self._output, self._settings = output, settings
        self.notes = Notes(output.work / "handovers", Handover)
        self.reviews = Notes(output.work / "reviews", InReview)
        self.hooks = HookQueue(output, settings)

    def begin(self, delivery: Arrival, report: Report, marker: Path | None, edition: str) -> None:
        """The caller has claimed the name. Raises OSError."""
        name, out = delivery.path.name, self._output.path
        stays = delivery.again and report.outcome is Outcome.REVIEW
        target = delivery.path if stays else originals.free_place(out / "originals" / report.outcome, name)
        hooked = not stays and command_for(report.outcome, self._settings.hooks)
        handover = Handover(
            name=os.fsencode(name),
            outcome=report.outcome,
            source=os.fsencode(delivery.path),
            settled=delivery.stamp,
            target=os.fsencode(target.relative_to(out)),
            marker=os.fsencode(marker) if marker else None,
            edition=edition,
            report=report.to_json() if hooked else None,
        )
        self.notes.write(durable.key_of(name), handover)
        self.finish(name)

    def finish(self, name: str) -> None:
        """Carry a handover through, whoever began it. The caller has claimed the name. Raises OSError."""
        key = durable.key_of(name)
        if not (handover := self.notes.read(key)):
            return
        source, target = Path(os.fsdecode(handover.source)), self._output.path / os.fsdecode(handover.target)
        if source != target:
            originals.move(source, handover.settled, target, self._output.work)
        if handover.marker and not source.exists():
            Path(os.fsdecode(handover.marker)).unlink(missing_ok=True)
        # Only the newest delivery of a name is tried again.
        earlier = self.reviews.read(key)
        if handover.outcome is Outcome.REVIEW:
            self.reviews.write(key, InReview(name=handover.name, path=handover.target, edition=handover.edition))
        elif earlier and (handover.outcome is Outcome.READY or self._output.path / os.fsdecode(earlier.path) == source):
            self.reviews.drop(key)
        if handover.report:
            self.hooks.add(name, handover.settled, handover.outcome, handover.report)
        self.notes.drop(key)

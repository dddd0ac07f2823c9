"""The steps for a delivery, in their order: read, assess, revise, copy. `intake` then publishes the result."""

import os
from datetime import date
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.assess import assess, errors_for_check
from sip_rights.base.errors import EnvironmentFault, findings_for
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.container.base import Container
from sip_rights.container.detect import open_container
from sip_rights.pipeline.inheritance import memory_for
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.release_check import assess_with_history
from sip_rights.register.escaping import escaped
from sip_rights.register.folder import NEW, PackageLock
from sip_rights.register.history.entries import DeliveryOptions, DeliveryRef
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.store import History
from sip_rights.register.history.stored_metadata import metadata_of, pack
from sip_rights.sip.copying import copy, revise
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sources.current import Sources


class Steps(Struct, frozen=True):
    """Runs the steps for one delivery. `check` has no history, and `--dry-run` has no lock and so writes nothing."""

    sources: Sources
    day: date
    history: History | None = None
    lock: PackageLock | None = None
    progress: Progress | None = None

    def run(self, path: Path, *, as_it_stands: bool = False) -> PendingEntry:
        """Take the package at `path` through the steps. A ready one is left in the staging folder, to be published.

        With `as_it_stands`, a record that would have to be written is a fault, as `check` wants it. Errors become
        findings, except for EnvironmentFault, which is raised.
        """
        before = stamp(path)
        try:
            with open_container(path, self.sources.settings.limits, is_metadata) as container:
                pending = self._run_on(container, as_it_stands=as_it_stands)
        except EnvironmentFault:
            raise
        except Exception as error:
            pending = self.failed(path.name, *findings_for(error, path.name))
        if stamp(path) != before:  # A package that is still arriving looks damaged, so nothing that was found counts.
            failed = self.failed(path.name, Finding("package-changed", Place(path.name)))
            return replace(failed, delivery=replace(pending.delivery, findings=failed.findings))
        return pending

    def failed(self, name: str, *findings: Finding) -> PendingEntry:
        """Return the entry for a delivery that cannot be read. It still passes the name's memory on to the next one."""
        pending = PendingEntry.failed(name, self.day, *findings)
        if self.history is None:
            return pending
        return replace(pending, initial_memory=memory_for(self.history, "", pending.delivery))

    def _run_on(self, container: Container, *, as_it_stands: bool) -> PendingEntry:
        """Read, assess, revise and copy the package in an open container, as far as its outcome allows."""
        delivery = read(container, self.sources.settings)
        if not delivery.readable:
            return self.failed(delivery.name, *delivery.findings)
        pending = self._assess(container, delivery)
        chosen = pending.assessment.chosen
        if as_it_stands:
            pending = pending.with_findings(*errors_for_check(delivery, chosen))
        elif chosen and pending.outcome is Outcome.READY:
            pending = replace(pending, revised=revise(pending.delivery, chosen.revision))
        if pending.outcome is Outcome.DEFERRED:
            return pending  # The payload will be read at the next try anyway.
        return self.copy(container, delivery, pending)

    def _assess(self, container: Container, found: Delivery) -> PendingEntry:
        """Assess what was found in the container, in the light of the history if there is one.

        A package that we wrote ourselves is assessed by the stored metadata of its original delivery, because a record
        that we built is no evidence.
        """
        history, settings = self.history, self.sources.settings
        if history is None:
            return PendingEntry(found, assess(found, self.sources, self.day))
        fingerprint, options = Fingerprint.of(container.members, found.files), DeliveryOptions.of(settings)
        known = history.find_delivery(fingerprint)
        if known is None and (original := history.find_original(fingerprint)):
            reference = replace(original, options=original.options | options)
            delivery = read(history.metadata_container(original, settings.limits), settings)
        else:
            digest, origin = known.digest if known else fingerprint.digest, escaped(os.path.abspath(container.path))
            reference = DeliveryRef(digest=digest, fingerprint=fingerprint, origin=origin, options=options)
            delivery = found
            if self.lock and not history.has_metadata(digest):
                history.prepare_metadata(digest, pack(container, metadata_of(container, found)))
        memory = memory_for(history, reference.digest, delivery)
        sources = self.sources.with_settings(**msgspec.structs.asdict(reference.options))
        return assess_with_history(delivery, reference, memory, history, sources, self.day)

    def copy(self, container: Container, found: Delivery, pending: PendingEntry) -> PendingEntry:
        """Verify the container's payload. If the entry is ready, copy it to the staging folder with the revised files.

        `found` is what the container holds: the delivery itself, or a package that was made from it earlier.
        """
        settings, target = self.sources.settings, None
        wanted = {**pending.delivery.files, **pending.revised.files}
        files = {name: data for name, data in wanted.items() if found.files.get(name) != data}
        if pending.outcome is not Outcome.READY:
            files = {}
        elif self.lock:
            target = self.lock.empty_path(NEW)
            if disk_full := self.lock.check_space(
                container.stored_size + sum(map(len, files.values())), settings.limits
            ):
                return pending.with_findings(disk_full)
        fixity = copy(container, found, files, target, threads=settings.parallel, progress=self.progress)
        written = Fingerprint.of(container.members, {**found.files, **files}) if target else None
        return replace(pending, fixity=fixity, written=written, is_unchanged_copy=not files)

"""The steps for a delivered package: read it, assess its rights, revise its metadata, and verify and copy its files.

`intake` then publishes the result.
"""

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
    """Reads one delivered package, assesses its rights, revises its metadata, and verifies and copies its files.

    `check` has no history, and `--dry-run` has no lock and so writes nothing.
    """

    sources: Sources
    day: date
    history: History | None = None
    lock: PackageLock | None = None
    progress: Progress | None = None

    def run(self, path: Path, *, as_it_stands: bool = False) -> PendingEntry:
        """Read the package at `path`, assess its rights, verify its files, and return the result.

        If `self.lock` is set, a ready package is copied to the staging folder with its rights record. The caller then
        puts the copy into packages/. A package that changes while it is read is deferred, to be tried again later.

        `as_it_stands` is for the command `check`: a missing, invalid or outdated rights record is then an error, and is
        not mended. Exceptions become findings in the result, except for EnvironmentFault, which is raised.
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
        """Return the result for a delivered package that could not be processed, with `findings` as the reasons.

        Staff decisions and whatever else is remembered under the package's name are copied into the result, so that the
        next delivery of that name inherits them.
        """
        pending = PendingEntry.failed(name, self.day, *findings)
        if self.history is None:
            return pending
        return replace(pending, initial_memory=memory_for(self.history, "", pending.delivery))

    def _run_on(self, container: Container, *, as_it_stands: bool) -> PendingEntry:
        """Read the package in an open folder or archive, assess its rights, verify its files, and return the result.

        If the package is ready, its metadata is revised (unless `as_it_stands`), and with `self.lock` it is copied to
        the staging folder. The files of an unreadable or deferred package are not verified.
        """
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
        """Assess the rights of the package `found`, using what the package's history remembers, if there is a history.

        The package may be an earlier output of sip-rights that has been delivered again. Then the stored metadata of
        the producer's original delivery is assessed instead, because a rights record that sip-rights built is no
        evidence.

        If `self.lock` is set, the metadata of a new delivery is also packed, to be stored in the history.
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
        """Verify a package's checksums and, if it is ready, copy it to the staging folder with its revised metadata.

        `pending` is the result of the rights assessment. It is returned with the result of the verification added, or
        with an error if the disk is too full. Nothing is copied unless `self.lock` is set.

        `found` is the package in `container`: the producer's delivery, or a package that sip-rights made from that
        delivery.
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

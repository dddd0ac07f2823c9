"""The steps in order, for a delivery. `check` runs them with no history, and `--dry-run` with no slot."""

import os
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import msgspec

from sip_rights.assessment.assess import Assessment, assess, faults_as_it_stands
from sip_rights.base.errors import EnvironmentFault, findings_for
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.container.base import Container
from sip_rights.container.detect import open_container
from sip_rights.pipeline import inheritance, release_check
from sip_rights.pipeline.filing import Judgement
from sip_rights.pipeline.reporting import Result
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


@dataclass(frozen=True)
class Pipeline:
    sources: Sources
    day: date
    history: History | None = None
    lock: PackageLock | None = None
    progress: Progress | None = None

    def run(self, path: Path, *, as_it_stands: bool = False) -> Judgement:
        """A package that is fit is left in the slot, ready to be published. Raises EnvironmentFault."""
        before = stamp(path)
        try:
            with open_container(path, self.sources.settings.limits, is_metadata) as container:
                judgement = self._steps(container, as_it_stands=as_it_stands)
        except EnvironmentFault:
            raise
        except Exception as error:
            judgement = self.failed(path.name, *findings_for(error, path.name))
        if stamp(path) != before:  # A package that is still arriving looks damaged, so nothing that was found counts.
            failed = self.failed(path.name, Finding("package-changed", Place(path.name)))
            delivery = replace(judgement.result.delivery, findings=failed.result.findings)
            return replace(failed, result=Result(delivery, Assessment(self.day)))
        return judgement

    def failed(self, name: str, *findings: Finding) -> Judgement:
        """Even a delivery that cannot be read hands the memory of its name on to the next."""
        result = Result.failed(name, self.day, *findings)
        if self.history is None:
            return Judgement(result)
        return Judgement(result, recalled=inheritance.memory_for(self.history, "", result.delivery))

    def _steps(self, container: Container, *, as_it_stands: bool) -> Judgement:
        delivery = read(container, self.sources.settings)
        if not delivery.readable:
            return self.failed(delivery.name, *delivery.findings)
        if self.history:
            judgement = self._judged(container, delivery, self.history)
        else:
            judgement = Judgement(Result(delivery, assess(delivery, self.sources, self.day)))

        result, chosen = judgement.result, judgement.result.assessment.chosen
        if as_it_stands:
            result = result.noting(*faults_as_it_stands(delivery, chosen))
        elif chosen and result.outcome is Outcome.READY:
            result = replace(result, revised=revise(result.delivery, chosen.revision))
        if result.outcome is Outcome.DEFERRED:
            return replace(judgement, result=result)  # A deferred payload will be read at the next try anyway.
        return self.copied(container, delivery, replace(judgement, result=result))

    def _judged(self, container: Container, found: Delivery, history: History) -> Judgement:
        """A package that we have written is judged as what was delivered: a record that we built is no evidence."""
        settings, fingerprint = self.sources.settings, Fingerprint.of(container.members, found.files)
        options, origin = DeliveryOptions.of(settings), escaped(os.path.abspath(container.path))
        known = history.delivery_that_is(fingerprint)
        if known is None and (ours := history.delivery_that_became(fingerprint)):
            delivery_ref = msgspec.structs.replace(ours, options=ours.options | options)
            delivery = read(history.metadata_container(ours, settings.limits), settings)
        else:
            digest = known.digest if known else fingerprint.digest
            delivery_ref, delivery = (
                DeliveryRef(digest=digest, fingerprint=fingerprint, origin=origin, options=options),
                found,
            )
            if self.lock and not history.has_metadata(digest):
                history.offer_metadata(digest, pack(container, metadata_of(container, found)))
        memory = inheritance.memory_for(history, delivery_ref.digest, delivery)
        sources = self.sources.with_settings(**msgspec.structs.asdict(delivery_ref.options))
        return Judgement(
            release_check.judge(delivery, delivery_ref, memory, history, sources, self.day), delivery_ref, memory
        )

    def copied(self, container: Container, found: Delivery, judgement: Judgement) -> Judgement:
        """Verify the container, and write it to the slot with the judgement's metadata if that is ready.

        `found` is what the container holds: the delivery, or a package that was made from it before.
        """
        settings, result, target = self.sources.settings, judgement.result, None
        wanted = {**result.delivery.files, **result.revised.files}
        files = {name: data for name, data in wanted.items() if found.files.get(name) != data}
        if result.outcome is not Outcome.READY:
            files = {}
        elif self.lock:
            target = self.lock.place_for(NEW)
            if lack := self.lock.lack_of_room(container.stored_size + sum(map(len, files.values())), settings.limits):
                return replace(judgement, result=result.noting(lack))
        fixity = copy(container, found, files, target, threads=settings.parallel, progress=self.progress)
        written = Fingerprint.of(container.members, {**found.files, **files}) if target else None
        return replace(judgement, result=replace(result, fixity=fixity), written=written, is_as_found=not files)

"""The steps in order. `process`, `watch` and `worker` run them all; `check` and `--dry-run` run them without a slot."""

from pathlib import Path

from sip_rights.assessment import assess, faults_as_it_stands
from sip_rights.container.base import Changes
from sip_rights.container.compare import unchanged_meanwhile
from sip_rights.container.detect import open_container
from sip_rights.container.fixity import Progress, Verifier
from sip_rights.findings import Outcome
from sip_rights.output.folder import Slot
from sip_rights.report.dossier import Dossier
from sip_rights.sip.detect import is_metadata, open_sip
from sip_rights.sources import Sources


def run(
    path: Path, stamp: str, dossier: Dossier, sources: Sources, slot: Slot | None, progress: Progress | None
) -> None:
    """Each step adds its findings to the dossier. One that cannot go on raises."""
    settings, changes = sources.settings, Changes()

    # Open the package, and read its metadata.
    with unchanged_meanwhile(path, stamp), open_container(path, settings.limits, is_metadata) as container:
        dossier.findings += container.findings
        sip = dossier.open(open_sip(container, settings))

        # Gather the facts, decide on the record, and work out which files change.
        with dossier.noting_trouble():
            assess(sip, dossier, sources)
            if dossier.as_it_stands:
                dossier.findings += faults_as_it_stands(sip, dossier.verdict)
            elif dossier.verdict and dossier.outcome is Outcome.READY:
                changes = dossier.revise(sip.revise(dossier.verdict.revision))
        if dossier.outcome is Outcome.DEFERRED:
            return  # The payload will be read at the next try anyway.

        # Verify every file, in the one pass that also copies a package that is fit.
        fit = dossier.outcome is Outcome.READY
        target = slot.reserve(container.stored_size + changes.size, settings.limits) if slot and fit else None
        verifier = Verifier(sip.checksums, container.unpacked_size, settings.parallel, progress)
        container.copy(target, changes, verifier)
        dossier.note_fixity(verifier.findings)

    # Publish: first the report, then the package.
    if slot and dossier.outcome is Outcome.READY:
        slot.publish(dossier.report(settings.language))

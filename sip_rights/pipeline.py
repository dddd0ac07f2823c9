"""The steps in order: open, read the metadata, decide, revise, copy while verifying, publish.

`process`, `watch` and `worker` run them all. `check` and `--dry-run` run them without an output folder.
"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from sip_rights.assessment import assess
from sip_rights.container.base import Changes, Damaged
from sip_rights.container.compare import stamp
from sip_rights.container.detect import open_container
from sip_rights.container.fixity import Progress, Verifier
from sip_rights.findings import Finding, Outcome, Stop
from sip_rights.language import Place, os_cause
from sip_rights.log import log
from sip_rights.output.folder import OutputFolder, Slot
from sip_rights.report.dossier import Dossier
from sip_rights.report.model import Report
from sip_rights.rules.claims import Context
from sip_rights.sip.detect import is_metadata, open_sip
from sip_rights.sources import Sources


def run(
    path: Path,
    sources: Sources,
    output: OutputFolder | None,
    *,
    as_it_stands: bool = False,
    settled: str | None = None,
    progress: Progress | None = None,
) -> Report:
    """Never raises for a package's sake. `settled` is the stamp that the package must still have."""
    context, lang = sources.context(), sources.settings.language
    dossier = Dossier(path.name, context.as_of)
    with _noting_trouble(dossier), output.slot(path) if output else nullcontext() as slot:
        before = stamp(path)
        if before and settled in (None, before):
            with _noting_trouble(dossier):
                _examine(path, dossier, sources, context, slot, as_it_stands, progress)
        after = stamp(path)
        if after is None or after != (settled or before):
            # Whatever else was found may be an effect of that.
            dossier = Dossier(path.name, context.as_of, [Finding("package-changed", Place(path.name))])
        if slot and after and settled in (None, before):  # A job that is out of date must not replace a report.
            with _noting_trouble(dossier):
                if dossier.outcome is Outcome.READY:
                    return slot.publish(dossier.report(lang))
            return slot.file(dossier.report(lang))
    return dossier.report(lang)


def _examine(
    path: Path,
    dossier: Dossier,
    sources: Sources,
    context: Context,
    slot: Slot | None,
    as_it_stands: bool,
    progress: Progress | None,
) -> None:
    settings, changes = sources.settings, Changes()
    with open_container(path, settings.limits, is_metadata) as container:
        dossier.findings += container.findings
        sip = dossier.sip = open_sip(container, settings)
        dossier.findings += sip.findings
        dossier.title = sip.title

        with _noting_trouble(dossier):
            assess(sip, dossier, sources, context)
            if as_it_stands:
                dossier.findings += _unfit_as_it_stands(dossier)
            elif dossier.verdict and dossier.outcome is Outcome.READY:
                revised = sip.revise(dossier.verdict.revision)
                changes, dossier.differences = revised.changes, revised.differences
                dossier.findings += revised.findings
        if dossier.outcome is Outcome.DEFERRED:
            return  # The payload will be read at the next try anyway.

        writing = slot and dossier.outcome is Outcome.READY
        target = slot.reserve(container.stored_size + changes.size, settings.limits) if slot and writing else None
        verifier = Verifier(sip.checksums, container.unpacked_size, settings.parallel, progress)
        container.copy(target, changes, verifier)
        dossier.findings += verifier.findings
        dossier.verified = True


def _unfit_as_it_stands(dossier: Dossier) -> list[Finding]:
    """`check` fails a package whose record `process` would have to write. A mere conversion is no fault."""
    sip, verdict = dossier.sip, dossier.verdict
    if sip is None or sip.record_unreadable:
        return []
    if not sip.records:
        return [Finding("record-missing", sip.place)]
    found = sip.records[0]
    if verdict and verdict.action == "replaced" and verdict.schema == found.schema and not found.errors:
        return [Finding("record-outdated", found.place)]
    return list(found.errors)


@contextmanager
def _noting_trouble(dossier: Dossier) -> Iterator[None]:
    """Whatever ends a step early becomes a finding."""
    place = Place(dossier.name)
    try:
        yield
    except Stop as stop:
        dossier.findings += stop.findings
    except Damaged as damage:
        dossier.findings.append(Finding("container-damaged", place, cause=damage.cause))
    except OSError as error:
        dossier.findings.append(Finding("io-error", place, cause=os_cause(error)))
    except Exception as error:
        log.exception("internal error", package=dossier.name)
        dossier.findings.append(Finding("internal-error", place, cause=f"{type(error).__name__}: {error}"))

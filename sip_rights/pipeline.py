"""The steps in order. `process`, `watch` and `worker` run them all; `check` and `--dry-run` run them without a slot."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from sip_rights.assessment import Assessment, assess, faults_as_it_stands
from sip_rights.container.base import Container
from sip_rights.container.detect import open_container
from sip_rights.container.fixity import Progress
from sip_rights.findings import Finding, Outcome
from sip_rights.language import Place
from sip_rights.register.folder import Slot
from sip_rights.report.building import Result
from sip_rights.sip.copying import copy, revise
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sources import Sources
from sip_rights.trees import stamp
from sip_rights.trouble import findings_for


def run(
    path: Path, sources: Sources, day: date, slot: Slot | None, progress: Progress | None, *, as_it_stands: bool
) -> Result:
    """A package that is fit is left in the slot, ready to be published."""
    before = stamp(path)
    try:
        with open_container(path, sources.settings.limits, is_metadata) as container:
            result = _steps(container, sources, day, slot, progress, as_it_stands=as_it_stands)
    except Exception as error:
        result = Result.failed(path.name, day, *findings_for(error, path.name))
    if stamp(path) != before:  # A package that is still arriving looks damaged, so nothing that was found counts.
        changed = Finding("package-changed", Place(path.name))
        return Result(replace(result.delivery, findings=(changed,)), Assessment(day))
    return result


def _steps(
    container: Container,
    sources: Sources,
    day: date,
    slot: Slot | None,
    progress: Progress | None,
    *,
    as_it_stands: bool,
) -> Result:
    settings = sources.settings
    delivery = read(container, settings)
    assessment = assess(delivery, sources, day)
    result = Result(delivery, assessment)

    if as_it_stands:
        result = result.noting(*faults_as_it_stands(delivery, assessment.verdict))
    elif assessment.verdict and result.outcome is Outcome.READY:
        result = replace(result, revised=revise(delivery, assessment.verdict.revision))
    if not delivery.readable or result.outcome is Outcome.DEFERRED:
        return result  # A deferred payload will be read at the next try anyway.

    files, target = result.revised.files, None
    if slot and result.outcome is Outcome.READY:
        target = slot.package
        if lack := slot.lack_of_room(container.stored_size + sum(map(len, files.values())), settings.limits):
            return result.noting(lack)
    fixity = copy(container, delivery, files, target, threads=settings.parallel, progress=progress)
    return replace(result, fixity=fixity)

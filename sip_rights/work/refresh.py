"""Assesses the rights of the packages in an output folder again, for the command `refresh` and the web interface."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress

from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings, StrPath
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.numbers import Number
from sip_rights.pipeline.reassessment import PackageChange, ReassessmentRequest
from sip_rights.register import assessed_sources, due_hooks
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import names_in
from sip_rights.register.names import check_names
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.sources.catalogue.prefetch import prefetch
from sip_rights.work.reassessing import reassess_in_run
from sip_rights.work.run import NoticeHandler, existing_folder, log_notice, open_run
from sip_rights.work.screening import screen


def refresh_packages(
    settings: Settings,
    names: Sequence[str] | None = None,
    progress: Progress | None = None,
    *,
    forget: Iterable[StrPath] = (),
    on_notice: NoticeHandler = log_notice,
) -> Generator[PackageChange, None, None]:
    """Assess the rights of all stored packages, or the named ones, again with the current rules, data and date.

    The old and new reports are yielded for each package whose outcome or rights record changes, or for which something
    newly fails. Except in a dry run, the results are saved and pending hooks (the operator's configured commands) are
    run.

    After a refresh of all packages, the output folder records which versions of the catalogue files and rights tables
    were used. `forget` names files remembered from the last run that should no longer be used. Raises SetupError if the
    refresh cannot start.
    """
    folder = existing_folder(settings)
    with open_run(settings, on_notice, forget=forget) as run:
        sources, wanted = run.sources, names_in(folder) if names is None else check_names(folder, names)
        with_due_hooks = due_hooks.names_with_due_hooks(folder, wanted)
        generation, used = sources.generation, sources.used
        if sources.catalogue.is_live:
            sources.catalogue.cache_answers()
            prefetch(_numbers_of(folder, wanted, sources.settings), sources.catalogue, sources.settings.formats)
        with closing(screen(folder, wanted, sources)) as screened:
            for count, (name, is_unchanged) in enumerate(zip(wanted, screened, strict=True), 1):
                # Once the sources have been read again, an answer of the screening may rest on the old ones.
                if not is_unchanged or name in with_due_hooks or sources.generation != generation:
                    yield from (each for each in reassess_in_run(run, name, ReassessmentRequest()) if each.is_news)
                if progress:
                    progress(count, len(wanted))
        if names is None and run.output:
            assessed_sources.note_used(run.output, used, settings)


def _numbers_of(folder: OutputFolder, names: list[str], settings: Settings) -> Iterator[Description]:
    """Yield the catalogue numbers of the named packages, in `Description` objects that hold nothing else.

    A name gives up to two descriptions: for the package put into packages/, and for the last delivery if that was not
    put there. The numbers come from the stored reports, which spares reading each package's metadata twice. A package
    whose history cannot be read is skipped.
    """
    for name in names:
        with suppress(OSError):
            for entry in history_of(folder, name, settings).current:
                numbers = (Number(it.value, it.series, Place(name), Relation(it.about)) for it in entry.report.numbers)
                yield Description(numbers=tuple(numbers))

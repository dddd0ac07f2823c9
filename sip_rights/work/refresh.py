"""`refresh`, `decide` and `history`: the commands on packages that the register knows."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress

from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings, StrPath
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.numbers import Number
from sip_rights.register import assessed_sources, due_hooks, report_files
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import names_in
from sip_rights.register.names import known
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.sources.catalogue.prefetch import prefetch
from sip_rights.sources.current import Sources
from sip_rights.work.run import NoticeHandler, existing_folder, opened, to_the_log
from sip_rights.work.screening import screened
from sip_rights.work.visits import Errand, PackageChange, after_hooks, visit, visit_once


def refresh_packages(
    settings: Settings,
    names: Sequence[str] | None = None,
    progress: Progress | None = None,
    *,
    forget: Iterable[StrPath] = (),
    tell: NoticeHandler = to_the_log,
) -> Generator[PackageChange, None, None]:
    """Decide packages again by today's rules, sources and day, and give those that change. Raises SetupError."""
    folder = existing_folder(settings)
    with opened(settings, tell, forget=forget) as run:
        wanted = names_in(folder) if names is None else known(folder, names)
        with closing(_settled(folder, wanted, run.sources)) as settled:
            generation, used = run.sources.generation, run.sources.used
            for count, (name, is_settled) in enumerate(zip(wanted, settled, strict=True), 1):
                if not is_settled or run.sources.generation != generation:
                    changes = after_hooks(run, name, visit(name, run.sources, run.output, Errand()))
                    yield from (each for each in changes if each.is_news)
                if progress:
                    progress(count, len(wanted))
        if names is None and run.output:
            assessed_sources.note_used(run.output, used, settings)


def _settled(folder: OutputFolder, names: list[str], sources: Sources) -> Generator[bool, None, None]:
    """Most packages stay as they are, and a preview tells so with no lock, on all cores."""

    hooked = due_hooks.among(folder, names)

    def is_settled(name: str) -> bool:
        changes = visit_once(name, sources, None, Errand())
        is_shown = any(report_files.report_file(folder, name, later=later).exists() for later in (False, True))
        return is_shown and name not in hooked and all(each.is_repeat for each in changes)

    if sources.catalogue.is_live:
        sources.catalogue.keep_answers()
        prefetch(_numbers_of(folder, names, sources.settings), sources.catalogue, sources.settings.formats)
    return screened(names, is_settled, 1 if sources.catalogue.is_live else sources.settings.parallel)


def _numbers_of(folder: OutputFolder, names: list[str], settings: Settings) -> Iterator[Description]:
    """As the reports give them, which spares reading every delivery twice."""
    for name in names:
        with suppress(OSError):
            for entry in history_of(folder, name, settings).current:
                numbers = (Number(it.value, it.series, Place(name), Relation(it.about)) for it in entry.report.numbers)
                yield Description(numbers=tuple(numbers))

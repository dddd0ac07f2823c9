"""The functions that Python programs call. The command line runs the same code.

Each function takes `options`, which are single settings such as `catalogue=["titles.pp"]` and override `settings`.
Whatever is wrong with a package is in its report. SetupError is raised only for a wrong call, setting, table or
catalogue file.
"""

import os
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text
from sip_rights.base.settings import Settings, StrPath
from sip_rights.pipeline import explanation
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources
from sip_rights.work.batch import run_batch
from sip_rights.work.decide import decide_or_undo
from sip_rights.work.history import history_reports
from sip_rights.work.refresh import refresh_packages


def _settings(settings: Settings | None, options: dict[str, Any], out: StrPath | None = None) -> Settings:
    """Return the given settings, or the defaults, with the single options and the output folder applied."""
    return (settings or Settings()).replace(**options, **({"out": out} if out else {}))


def process(package: StrPath, out: StrPath | None = None, settings: Settings | None = None, **options: Any) -> Report:
    """Verify a package, give it a valid rights record, and write it to the folder `out` with its report."""
    (report,) = process_all([package], out, settings, **options)
    return report


def process_all(
    packages: Iterable[StrPath], out: StrPath | None = None, settings: Settings | None = None, **options: Any
) -> list[Report]:
    """Verify several packages, give each a valid rights record, and write them to the folder `out`.

    The batch reads its sources once and uses all cores. The reports are returned in the order of the packages.
    """
    settings = _settings(settings, options, out)
    if settings.out is None and not settings.dry_run:
        raise SetupError(Text("out-missing"))
    paths = [packages] if isinstance(packages, str | os.PathLike) else list(packages)
    return [each.report for each in run_batch(paths, settings)]


def check(package: StrPath, settings: Settings | None = None, **options: Any) -> Report:
    """Return a report on whether a package, or a lone rights record, is fit for ingest as it stands.

    Nothing is written.
    """
    (result,) = run_batch([package], _settings(settings, options), as_it_stands=True)
    return result.report


def explain(number: str, settings: Settings | None = None, **options: Any) -> Report:
    """Return a report with the rights record that a catalogue number gets, and the reasoning. No package is needed."""
    settings = _settings(settings, options)
    if not (settings.catalogue or settings.sru or settings.table):
        raise SetupError(Text("explain-needs-source"))
    with Sources(settings) as sources:
        (report,) = explanation.explain([number], sources)
    return report


def decide(
    names: str | Sequence[str],
    out: StrPath | None = None,
    settings: Settings | None = None,
    *,
    by: str,
    status: str = "",
    license: str = "",
    contract: str = "",
    contract_date: date | str = "",
    file_number: str = "",
    restriction: str = "",
    restriction_note: str = "",
    lift: str = "",
    note: str = "",
    undo: bool = False,
    **options: Any,
) -> list[Report]:
    """Enter a staff decision on packages of the output folder, and return their new reports.

    With `undo`, the last decision on each package is taken back instead. `by` names the person who decides.
    """
    settings, names = _settings(settings, options, out), [names] if isinstance(names, str) else names
    cells = {
        "status": status,
        "license": license,
        "contract": contract,
        "contract_date": contract_date,
        "file_number": file_number,
        "restriction": restriction,
        "restriction_note": restriction_note,
        "lift": lift,
        "note": note,
    }
    return [each.after for each in decide_or_undo(names, cells, settings, by=by, undoing=undo)]


def refresh(
    out: StrPath | None = None, settings: Settings | None = None, *, forget: Iterable[StrPath] = (), **options: Any
) -> list[Report]:
    """Assess every package of the output folder again, and return the new reports of those that change.

    `forget` names remembered sources that the folder should no longer use.
    """
    paths = [forget] if isinstance(forget, str | os.PathLike) else forget
    return [each.after for each in refresh_packages(_settings(settings, options, out), forget=paths)]


def history(name: str, out: StrPath | None = None, settings: Settings | None = None, **options: Any) -> list[Report]:
    """Return the report of every entry in a package's history, oldest first.

    Raises OSError, naming the file, if an entry is damaged.
    """
    return history_reports(name, _settings(settings, options, out))

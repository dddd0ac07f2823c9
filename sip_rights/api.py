"""The functions that Python programs call. The command line runs the same code.

Each function takes `options`, which are single settings such as `catalogue=["titles.pp"]` and override `settings`.
Whatever is wrong with a package is in its report. SetupError is raised only for a wrong call, or a faulty setting,
rights table or catalogue file.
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
    """Return a copy of `settings`, or of the defaults, with the values in `options` and the output folder `out` set."""
    return (settings or Settings()).replace(**options, **({"out": out} if out else {}))


def process(package: StrPath, out: StrPath | None = None, settings: Settings | None = None, **options: Any) -> Report:
    """Verify a package, give it a valid rights record, write it into the output folder `out`, and return its report.

    The package is written only if the report's outcome is `ready`; the report is saved there in any case. The hook (the
    operator's configured command) for the outcome is then run. With `dry_run=True` nothing is written and no `out` is
    needed.
    """
    (report,) = process_all([package], out, settings, **options)
    return report


def process_all(
    packages: Iterable[StrPath], out: StrPath | None = None, settings: Settings | None = None, **options: Any
) -> list[Report]:
    """Verify several packages, give each a valid rights record, write them into the output folder `out`, and return
    their reports in the order of the packages.

    Each package is treated as by `process`, but the catalogue data and rights tables are read only once, and by default
    all cores are used. A path that is given twice gets one report. Raises SetupError if no output folder is named,
    unless `dry_run` is set.
    """
    settings = _settings(settings, options, out)
    if settings.out is None and not settings.dry_run:
        raise SetupError(Text("out-missing"))
    paths = [packages] if isinstance(packages, str | os.PathLike) else list(packages)
    return [each.report for each in run_batch(paths, settings)]


def check(package: StrPath, settings: Settings | None = None, **options: Any) -> Report:
    """Return a report on whether a package, or an XML file with just a rights record, can go into the archive
    unchanged.

    Nothing is written.
    """
    (result,) = run_batch([package], _settings(settings, options), as_it_stands=True)
    return result.report


def explain(number: str, settings: Settings | None = None, **options: Any) -> Report:
    """Return a report with the rights record that the work with this catalogue number would get, and the reasons.

    No package is needed. Raises SetupError unless one of the settings `catalogue`, `sru` and `table` says where to look
    the work up.
    """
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
    """Save a staff decision on the rights of the named packages in the output folder `out`, assess the packages again,
    and return their new reports.

    `by` names the person who decides. `status` is "publicdomain", "copyrighted" or "undefined". `license` is a licence
    such as "CC BY 4.0". `contract` needs a `contract_date`, and may have a `file_number`. `restriction` adds a legal
    bar to handing the work out, such as "personalRight", with `restriction_note` as its text. `lift` removes the
    restrictions of one kind that are known now. `note` says why, and goes into the report and the history but not into
    the package.

    With `undo`, the last decision on each package is taken back instead, and only `by` and `note` may be given of the
    above.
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
    """Assess the rights of every package in the output folder `out` again, by today's rules, data and date, save the
    results, and return the new reports of the packages that change.

    The folder remembers the catalogue files and rights tables of its last run. `forget` names those that it should no
    longer use.
    """
    paths = [forget] if isinstance(forget, str | os.PathLike) else forget
    return [each.after for each in refresh_packages(_settings(settings, options, out), forget=paths)]


def history(name: str, out: StrPath | None = None, settings: Settings | None = None, **options: Any) -> list[Report]:
    """Return one report for each event in the history of the package `name` in the output folder `out`, oldest first.

    Events are, for example, a delivery or a staff decision. Raises OSError, naming the file, if a history entry is
    damaged.
    """
    return history_reports(name, _settings(settings, options, out))

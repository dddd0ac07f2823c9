"""What Python programs call. The command line runs the same code."""

from typing import Any

from sip_rights.findings import SetupError
from sip_rights.language import Text
from sip_rights.record.model import RightsRecord
from sip_rights.report.model import Report
from sip_rights.settings import Settings, StrPath
from sip_rights.work.batch import run_batch

__all__ = ["Report", "RightsRecord", "Settings", "SetupError", "check", "process"]


def process(package: StrPath, out: StrPath | None = None, settings: Settings | None = None, **options: Any) -> Report:
    """Verify a package, give it a valid rights record, and write it to the folder `out` with its report.

    `options` are single settings, such as `catalogue=["titles.pp"]`. Whatever is wrong with the package is in the
    report; SetupError is raised only for a wrong call, setting, table or catalogue file.
    """
    settings = (settings or Settings()).replace(**options, **({"out": out} if out else {}))
    if settings.out is None and not settings.dry_run:
        raise SetupError(Text("out-missing"))
    (report,) = run_batch([package], settings)
    return report


def check(package: StrPath, settings: Settings | None = None, **options: Any) -> Report:
    """Is a package, or a lone rights record, fit for ingest as it stands? Writes nothing."""
    (report,) = run_batch([package], (settings or Settings()).replace(**options), as_it_stands=True)
    return report

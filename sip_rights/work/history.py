"""Reads the histories of packages, for the commands `history` and `export`."""

from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.base.settings import Settings
from sip_rights.register.history.store import History
from sip_rights.register.names import check_names
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.report.model import Report
from sip_rights.work.run import existing_folder


def history_reports(name: str, settings: Settings) -> list[Report]:
    """Return the report of every entry in a package's history, oldest first.

    Each report's `history` field summarises the entries up to and including its own. Raises SetupError and
    EnvironmentFault.
    """
    entries = histories([name], settings)[0].entries()
    steps = tuple(each.step for each in entries)
    return [replace(each.report, history=steps[: each.number]) for each in entries]


def histories(names: Sequence[str], settings: Settings) -> list[History]:
    """Return the histories of the named packages, for reading only. Raises SetupError and EnvironmentFault."""
    folder = existing_folder(settings.replace(dry_run=True))
    return [history_of(folder, name, settings) for name in check_names(folder, names)]

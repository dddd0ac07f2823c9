"""What a decision or a refresh changes, summed up: packages that go the same way are one item."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang
from sip_rights.base.settings import Settings
from sip_rights.desk.handles import handle_of
from sip_rights.pipeline.reassessment import PackageChange
from sip_rights.record.model import Release
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report, ReportedFinding
from sip_rights.report.view import ReportView

_LISTED = 200


@dataclass
class ChangeGroup:
    """`before` and `after` are those of the first package that goes this way."""

    before: Report | None
    after: Report
    count: int = 0
    updates: int = 0
    taken: int = 0
    records_differ: bool = False
    listed: list[tuple[str, str, str]] = field(default_factory=list)
    """Handle, name and title."""

    @property
    def frees(self) -> bool:
        return self.after.release.freer_than(self.before.release if self.before else Release.ASK)

    @property
    def is_unsaved(self) -> bool:
        """Something went wrong before the result entered the history."""
        return self.after.provenance is None or self.after.provenance.entry is None

    def warnings(self, lang: Lang) -> list[list[ReportedFinding]]:
        return [group for group in self.view(lang).remarks if group[0].code in _new_warnings(self.before, self.after)]

    def view(self, lang: Lang) -> ReportView:
        return ReportView(self.after.in_language(lang))


def group_changes(changes: Iterable[PackageChange], settings: Settings) -> list[ChangeGroup]:
    """What frees comes first, since that is what must be looked at. Only one report of each way stays in memory."""
    ways: dict[object, ChangeGroup] = {}
    folder = OutputFolder(Path(settings.out or ""))
    for change in changes:
        after = change.after
        course = (change.before and _gist(change.before), _gist(after), _new_warnings(change.before, after))
        way = ways.setdefault(course, ChangeGroup(change.before, after))
        way.count += 1
        way.taken += is_taken(change.before, change.name, folder)
        way.updates += change.updated
        way.records_differ |= after.rights != way.after.rights
        if len(way.listed) < _LISTED:
            way.listed.append((handle_of(change.name), after.package, after.title))
    return sorted(ways.values(), key=lambda way: (not way.frees, -way.count))


def is_taken(report: Report | None, name: str, folder: OutputFolder) -> bool:
    """It was ready and has left the folder, as it does when ingest fetches it."""
    is_here = any(os.path.lexists(each / name) for each in (folder.packages, folder.withdrawn))
    return report is not None and report.outcome is Outcome.READY and not is_here


def _new_warnings(before: Report | None, after: Report) -> frozenset[str]:
    """Their codes. That the status is undefined shows anyway."""
    known = {(each.code, each.location) for each in before.findings} if before else set()
    warnings = (each for each in after.findings if each.level == "warning" and (each.code, each.location) not in known)
    return frozenset(each.code for each in warnings) - {"status-undefined"}


def _gist(report: Report) -> object:
    errors = frozenset(each.code for each in report.findings if each.level == "error")
    terms = (report.rights.licenses, report.rights.restrictions) if report.rights else None
    return report.outcome, report.status, report.release, terms, errors

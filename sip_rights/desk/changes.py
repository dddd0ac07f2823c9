"""Summing up what a staff decision or a new assessment changes. Packages that change alike form one group."""

import os
from collections.abc import Iterable
from pathlib import Path

from msgspec import Struct, field

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang
from sip_rights.base.settings import Settings
from sip_rights.desk.handles import handle_of
from sip_rights.desk.paging import MAX_LISTED
from sip_rights.pipeline.reassessment import PackageChange
from sip_rights.record.model import Release
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report, ReportedFinding
from sip_rights.report.view import ReportView


class ChangeGroup(Struct):
    """The packages whose rights change in the same way when they are assessed again.

    `before` and `after` are the old and the new report on the first of them.
    """

    before: Report | None
    after: Report
    count: int = 0
    updates: int = 0
    """How many of the packages were published before, and now get a new rights record to pass on to the archive."""
    taken: int = 0
    """How many of the packages the archive's ingest has already fetched from the output folder."""
    records_differ: bool = False
    """True if the packages do not all get the same rights record."""
    listed: list[tuple[str, str, str]] = field(default_factory=list)
    """The handle (the name as it stands in URLs), name and title of each package that the page lists."""

    @property
    def frees(self) -> bool:
        """Whether the change lets the group's works be handed out to users more freely than before."""
        return self.after.release.freer_than(self.before.release if self.before else Release.ASK)

    @property
    def is_unsaved(self) -> bool:
        """Whether the new report has no entry in the package's history.

        That is normal in a preview. After a change that was meant to be saved, it means that saving has failed.
        """
        return self.after.provenance is None or self.after.provenance.entry is None

    def warnings(self, lang: Lang) -> list[list[ReportedFinding]]:
        """Return the warnings that the change has caused, in the language `lang`, as one list for each warning code.

        If one warning with a code is new, the list has all warnings with that code in the new report.
        """
        return [each for each in self.view(lang).remarks if each[0].code in _new_warnings(self.before, self.after)]

    def view(self, lang: Lang) -> ReportView:
        """Return the group's new report (`after`) in the language `lang`, wrapped for use in HTML templates."""
        return ReportView(self.after.in_language(lang))


def group_changes(changes: Iterable[PackageChange], settings: Settings) -> list[ChangeGroup]:
    """Group reassessed packages that have the same outcome and rights before and after, and the same new warnings.

    Groups that may now be handed out more freely come first, because staff must check those; then the largest. Only the
    reports on the first package of each group stay in memory.
    """
    groups: dict[object, ChangeGroup] = {}
    folder = OutputFolder(Path(settings.out or ""))
    for change in changes:
        after = change.after
        before = change.before and _comparable_state(change.before)
        key = (before, _comparable_state(after), _new_warnings(change.before, after))
        group = groups.setdefault(key, ChangeGroup(change.before, after))
        group.count += 1
        group.taken += is_taken(change.before, change.name, folder)
        group.updates += change.updated
        group.records_differ |= after.rights != group.after.rights
        if len(group.listed) < MAX_LISTED:
            group.listed.append((handle_of(change.name), after.package, after.title))
    return sorted(groups.values(), key=lambda group: (not group.frees, -group.count))


def is_taken(report: Report | None, name: str, folder: OutputFolder) -> bool:
    """Tell whether a package whose report says `ready` is no longer in the output folder, not even as withdrawn.

    That happens when the archive's ingest, the step after this tool, has fetched the package.
    """
    is_here = any(os.path.lexists(each / name) for each in (folder.packages, folder.withdrawn))
    return report is not None and report.outcome is Outcome.READY and not is_here


def _new_warnings(before: Report | None, after: Report) -> frozenset[str]:
    """Return the codes of the warnings that the report `after` has and `before` did not have at the same location.

    The warning that the copyright status is undefined is left out, because the page shows the status anyway.
    """
    old = {(each.code, each.location) for each in before.findings} if before else set()
    warnings = (each for each in after.findings if each.level == "warning" and (each.code, each.location) not in old)
    return frozenset(each.code for each in warnings) - {"status-undefined"}


def _comparable_state(report: Report) -> object:
    """Return the parts of a report by which changed packages are grouped, as a hashable key.

    They are the outcome, copyright status, release (whether the work may be handed out), licences, restrictions and
    error codes.
    """
    errors = frozenset(each.code for each in report.findings if each.level == "error")
    conditions = (report.rights.licenses, report.rights.restrictions) if report.rights else None
    return report.outcome, report.status, report.release, conditions, errors

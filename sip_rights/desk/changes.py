"""What a decision or a refresh changes, summed up: packages that go the same way are one item."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sip_rights.desk.handles import handle_of
from sip_rights.language import Lang
from sip_rights.record.model import Release
from sip_rights.report.model import Finding, Report
from sip_rights.report.view import View
from sip_rights.work.revisiting import Change

_LISTED = 200
_NOTED = ("hook-failed", "staff-overruled")
"""The warnings that matter to somebody who changes a package."""


@dataclass
class Way:
    """`before` and `after` are those of the first package that goes this way."""

    before: Report | None
    after: Report
    count: int = 0
    updates: int = 0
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

    def warnings(self, lang: Lang) -> list[list[Finding]]:
        return [group for group in self.view(lang).remarks if group[0].code in _NOTED]

    def view(self, lang: Lang) -> View:
        return View(self.after.in_language(lang))


def ways_of(changes: Iterable[Change]) -> list[Way]:
    """What frees comes first, since that is what must be looked at. Only one report of each way stays in memory."""
    ways: dict[object, Way] = {}
    for change in changes:
        after = change.after
        way = ways.setdefault((change.before and _gist(change.before), _gist(after)), Way(change.before, after))
        way.count += 1
        way.updates += change.updated
        way.records_differ |= after.rights != way.after.rights
        if len(way.listed) < _LISTED:
            way.listed.append((handle_of(change.name), after.package, after.title))
    return sorted(ways.values(), key=lambda way: (not way.frees, -way.count))


def _gist(report: Report) -> object:
    errors = frozenset(each.code for each in report.findings if each.level == "error" or each.code in _NOTED)
    terms = (report.rights.licenses, report.rights.restrictions) if report.rights else None
    return report.outcome, report.status, report.release, terms, errors

"""The wordings that hold a package back, which staff may declare harmless for all packages at once."""

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.overview.causes import missing_in
from sip_rights.report.model import Report
from sip_rights.understanding.background import wording_key

WORDING = "wording"
"""The kind of cause for packages that wait because of the same words."""
_QUOTING = ("evidence-unread", "note-likely-restricts", "note-unread", "statement-unreadable")
"""The findings whose parameter `text` quotes words that are not understood."""


def doubted_in(report: Report) -> dict[str, str]:
    """Return the words that are not understood in a package that waits for staff, by a hash of their wording."""
    if report.outcome is not Outcome.REVIEW and not (report.outcome is Outcome.READY and missing_in(report)):
        return {}
    quoted = (str(each.params.get("text", "")) for each in report.findings if each.code in _QUOTING and each.params)
    return {durable.key_of(wording_key(text)): text for text in quoted if text and not text.endswith("…")}

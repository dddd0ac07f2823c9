"""The sentence that tells staff why a package waits, as the column `reason` of review.csv shows it.

This sentence is a stored format, although it reads like a mere message. Staff keep it in their copies of review.csv,
and pipeline/release_check.py builds it again from the package's history to learn which facts they had seen when they
filled in a row. If it were built differently, those rows would no longer be tied to their facts. The messages in it
come from the stored report, so rewording a finding does no harm.
"""

from sip_rights.base.language import Lang
from sip_rights.report.model import Report

_MESSAGES_SHOWN = 2


def review_reasons(report: Report) -> dict[Lang, str]:
    """Return the text that tells staff why a package waits, by language, for the column `reason` of review.csv.

    It consists of the report's first two error messages, and the number of further ones. Without errors it says why the
    copyright status is undefined, or is empty.
    """
    messages = [each.message for each in report.findings if each.level == "error"]
    messages = messages or [each.message for each in report.findings if each.code == "status-undefined"]
    shown, left_out = messages[:_MESSAGES_SHOWN], messages[_MESSAGES_SHOWN:]
    more = f" (+{len(left_out)})" if left_out else ""
    translated = " ".join(report.translation.get(each, each) for each in shown) + more
    return {"de": translated, "en": translated, report.lang: " ".join(shown) + more}

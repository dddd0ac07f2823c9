"""A Public Domain Mark on an edition of the last 70 years is not always wrong, but deserves a look."""

from dataclasses import replace

from sip_rights.base.findings import Finding
from sip_rights.facts.model import Statement
from sip_rights.rules.evidence import Claim, Reading
from sip_rights.rules.term.calculation import TermCalculation
from sip_rights.rules.term.lives import has_run_out


def with_recent_marks(readings: list[Reading], terms: TermCalculation, year: int) -> list[Reading]:
    """Each such mark gets a warning, unless life dates explain it."""
    published = terms.published
    explained = terms.deaths and terms.all_deaths_known
    if published is None or has_run_out(published, year) or explained:
        return readings
    return [_warned(each, published) if _is_a_mark(each) else each for each in readings]


def _is_a_mark(reading: Reading) -> bool:
    return reading.claim is Claim.STATED_FREE and isinstance(reading.fact, Statement)


def _warned(mark: Reading, published: int) -> Reading:
    warning = Finding("mark-on-recent-edition", mark.fact.place, year=published)
    return replace(mark, findings=(*mark.findings, warning))

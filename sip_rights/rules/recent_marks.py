"""A Public Domain Mark on an edition of the last 70 years is not always wrong, but deserves a look."""

from dataclasses import replace

from sip_rights.base.findings import Finding
from sip_rights.facts.model import Statement
from sip_rights.rules.evidence import Claim, Evidence
from sip_rights.rules.term.calculation import TermCalculation
from sip_rights.rules.term.lives import has_run_out


def with_recent_marks(evidence: list[Evidence], term: TermCalculation, year: int) -> list[Evidence]:
    """Each such mark gets a warning, unless life dates explain it."""
    published = term.published
    explained = term.deaths and term.all_deaths_known
    if published is None or has_run_out(published, year) or explained:
        return evidence
    return [_warned(each, published) if _is_a_mark(each) else each for each in evidence]


def _is_a_mark(piece: Evidence) -> bool:
    return piece.claim is Claim.STATED_FREE and isinstance(piece.fact, Statement)


def _warned(mark: Evidence, published: int) -> Evidence:
    warning = Finding("mark-on-recent-edition", mark.fact.place, year=published)
    return replace(mark, findings=(*mark.findings, warning))

"""The warning on a Public Domain Mark on an edition of the last 70 years. It may be right, but deserves a look."""

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.facts.understood import RightsStatement
from sip_rights.rules.evidence import Claim, Evidence
from sip_rights.rules.term.calculation import TermCalculation
from sip_rights.rules.term.lives import has_run_out


def with_recent_marks(evidence: list[Evidence], term: TermCalculation, year: int) -> list[Evidence]:
    """Return the evidence with a warning on each public-domain statement, if the work appeared in the last 70 years.

    There is no warning if the deaths of all creators are known, since those then explain or refute the statement.
    """
    published = term.published
    explained = term.deaths and term.all_deaths_known
    if published is None or has_run_out(published, year) or explained:
        return evidence
    return [_with_warning(each, published) if _is_a_mark(each) else each for each in evidence]


def _is_a_mark(piece: Evidence) -> bool:
    """Tell whether evidence comes from a rights statement that declares the work to be in the public domain.

    An example is the Public Domain Mark.
    """
    return piece.claim is Claim.STATED_FREE and isinstance(piece.fact, RightsStatement)


def _with_warning(mark: Evidence, published: int) -> Evidence:
    warning = Finding("mark-on-recent-edition", mark.fact.place, year=published)
    return replace(mark, findings=(*mark.findings, warning))

"""The rule for the copyright clearance of the German National Library, in PICA 4711 and 4712.

The table of codes is reconstructed from a damaged copy of its description: see docs/unconfirmed.md.
"""

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text
from sip_rights.facts.model import Clearance
from sip_rights.record.model import Restriction, RestrictionKind
from sip_rights.rules.codes import AppliedRule, Rule
from sip_rights.rules.evidence import PROTECTION_YEARS, Claim, Context, Evidence
from sip_rights.rules.term.lives import has_run_out

SHORTEST_RELATED_RIGHT = 25
"""The years that the shortest related rights last (UrhG §§ 70, 71). The longest run as long as copyright."""

_CODES_WITH_YEAR = ("a", "s", "c", "r")
"""The codes in `$s` that need a year in `$j`, from which the copyright term is counted."""
_ABORTED = {
    "i": Rule.CLEARANCE_TOO_RECENT,
    "j": Rule.CLEARANCE_MANY_AUTHORS,
    "k": Rule.CLEARANCE_UNIDENTIFIED,
    "t": Rule.CLEARANCE_NO_DEATH_DATE,
    "m": Rule.CLEARANCE_PERSONAL_RIGHTS,
}
"""The codes in `$s` of a clearance that was aborted, each with the rule that says why."""
_CODES = (*_CODES_WITH_YEAR, *_ABORTED, "b", "u")
_UNIDENTIFIED_ROLES = ("schu", "foto", "illu", "text", "über", "vorw", "nach", "verf", "arra")
"""The codes in `$k` that say which contributor could not be identified."""


def read_clearance(fact: Clearance, context: Context) -> Evidence:
    """Return what the German National Library's copyright check (PICA 4711) shows about a work's copyright status.

    A faulty check raises a doubt, and a date without a result shows nothing. Both give a finding. The code `m`, for
    personality rights, adds a restriction even if the check is faulty.
    """
    free_from, findings = None, []
    if not fact.fields:
        claim, rule = Claim.NONE, Rule.CLEARANCE_ABSENT.applied()
        findings.append(Finding("clearance-date-alone", fact.place))
    elif fault := _fault(fact, context.year):
        claim, rule = Claim.DOUBT, Rule.CLEARANCE_FAULTY.applied(fault=fault)
        findings.append(Finding("clearance-faulty", fact.place, fault=fault))
    else:
        claim, rule, free_from = _by_code(fact, context.year)
    note = fact.remark or "Rechteklärung abgebrochen: Persönlichkeitsrechte berührt"
    personal = (Restriction(RestrictionKind.PERSONAL_RIGHT, note),) if "m" in map(str.lower, fact.codes) else ()
    details = tuple(("clearance_dates", each) for each in fact.dates if each)
    return Evidence(fact, rule, claim, free_from, restrictions=personal, details=details, findings=tuple(findings))


def _fault(fact: Clearance, year: int) -> Text | None:
    """Return the first fault in the PICA fields of the German National Library's copyright check, or None."""
    years = [int(each) for each in fact.years if len(each) == 4 and each.isascii() and each.isdigit()]
    has_one_plain_year = len(fact.years) == 1 and len(years) == 1
    if fact.fields > 1:
        return Text("clearance-repeated")
    if not any(fact.dates):
        return Text("clearance-undated")
    if len(fact.codes) != 1 or fact.codes[0] not in _CODES:
        return Text("clearance-code")
    if fact.codes[0] in _CODES_WITH_YEAR and not has_one_plain_year:
        return Text("clearance-year-missing")
    if any(each > year for each in years):
        return Text("clearance-year-future")
    return None


def _by_code(fact: Clearance, year: int) -> tuple[Claim, AppliedRule, int | None]:
    """Interpret the result code of a valid copyright check by the German National Library, as of `year`.

    Return three values: the claim about the copyright status, the rule that was applied, and the first year after the
    copyright term. That year is None if the code gives no term.
    """
    code = fact.codes[0]
    meaning = Text(f"clearance-{code}")
    if code == "b":  # An official work has no copyright (UrhG § 5).
        return Claim.COMPUTED_FREE, Rule.CLEARANCE_OFFICIAL_WORK.applied(), None
    if code == "u":  # Aborted for the project's own reasons, which says nothing about the work.
        return Claim.NONE, Rule.CLEARANCE_ABANDONED.applied(), None
    if code in _ABORTED:  # Never an orphan work: that takes a registered search (UrhG § 61a).
        names = tuple(Text(f"missing-{each}") for each in fact.missing if each in _UNIDENTIFIED_ROLES)
        rule = Rule.CLEARANCE_MISSING.applied(meaning=meaning, names=names) if names else _ABORTED[code].applied()
        return Claim.DOUBT, rule, None
    start = int(fact.years[0])
    end = start + PROTECTION_YEARS
    if has_run_out(start, year):  # UrhG §§ 64, 66
        claim = Claim.COMPUTED_FREE
    elif code == "r" and year > start + SHORTEST_RELATED_RIGHT:  # A related right of unknown length may have ended.
        claim = Claim.DOUBT
    else:
        claim = Claim.COMPUTED_PROTECTED
    return claim, Rule.CLEARANCE_TERM.applied(meaning=meaning, start=start, end=end), end + 1

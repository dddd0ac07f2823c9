"""PICA 4711 and 4712: the copyright clearance of the German National Library.

The table of codes is reconstructed from a damaged copy of its description; docs/rules.md says how.
"""

import re

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text
from sip_rights.facts.model import Clearance
from sip_rights.record.model import Restriction, RestrictionKind
from sip_rights.rules.codes import AppliedRule, Rule
from sip_rights.rules.evidence import PROTECTION_YEARS, Claim, Context, Evidence
from sip_rights.rules.term.lives import has_run_out

SHORTEST_RELATED_RIGHT = 25
"""Years (UrhG §§ 70, 71). The longest related rights run as long as copyright."""

_WITH_YEAR = ("a", "s", "c", "r")
_ABORTED = {
    "i": Rule.CLEARANCE_TOO_RECENT,
    "j": Rule.CLEARANCE_MANY_AUTHORS,
    "k": Rule.CLEARANCE_UNIDENTIFIED,
    "t": Rule.CLEARANCE_NO_DEATH_DATE,
    "m": Rule.CLEARANCE_PERSONAL_RIGHTS,
}
_CODES = (*_WITH_YEAR, *_ABORTED, "b", "u")
_MISSING_NAMES = ("schu", "foto", "illu", "text", "über", "vorw", "nach", "verf", "arra")


def read_clearance(fact: Clearance, context: Context) -> list[Evidence]:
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
    return [Evidence(fact, rule, claim, free_from, restrictions=personal, details=details, findings=tuple(findings))]


def _fault(fact: Clearance, year: int) -> Text | None:
    years = [int(each) for each in fact.years if re.fullmatch("[0-9]{4}", each)]
    has_one_plain_year = len(fact.years) == 1 and len(years) == 1
    if fact.fields > 1:
        return Text("clearance-repeated")
    if not any(fact.dates):
        return Text("clearance-undated")
    if len(fact.codes) != 1 or fact.codes[0] not in _CODES:
        return Text("clearance-code")
    if fact.codes[0] in _WITH_YEAR and not has_one_plain_year:
        return Text("clearance-year-missing")
    if any(each > year for each in years):
        return Text("clearance-year-future")
    return None


def _by_code(fact: Clearance, year: int) -> tuple[Claim, AppliedRule, int | None]:
    code = fact.codes[0]
    meaning = Text(f"clearance-{code}")
    if code == "b":  # UrhG § 5
        return Claim.COMPUTED_FREE, Rule.CLEARANCE_OFFICIAL_WORK.applied(), None
    if code == "u":
        return Claim.NONE, Rule.CLEARANCE_ABANDONED.applied(), None
    if code in _ABORTED:  # Never an orphan work: that takes a registered search (UrhG § 61a).
        names = tuple(Text(f"missing-{each}") for each in fact.missing if each in _MISSING_NAMES)
        rule = Rule.CLEARANCE_MISSING.applied(meaning=meaning, names=names) if names else _ABORTED[code].applied()
        return Claim.DOUBT, rule, None
    start = int(fact.years[0])
    end = start + PROTECTION_YEARS
    if has_run_out(start, year):  # UrhG §§ 64, 66
        claim = Claim.COMPUTED_FREE
    elif code == "r" and year > start + SHORTEST_RELATED_RIGHT:
        claim = Claim.DOUBT
    else:
        claim = Claim.COMPUTED_PROTECTED
    return claim, Rule.CLEARANCE_TERM.applied(meaning=meaning, start=start, end=end), end + 1

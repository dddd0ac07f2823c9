"""Tells staff what each of their rows with the column `harmless` has done for a package."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from sip_rights.assessment.memory.decisions import ActiveDecision
from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.facts.raw import Fact
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Evidence
from sip_rights.sources.table.wordings import facts_by_wording
from sip_rights.understanding.background import wording_key


def findings_on(
    in_force: Iterable[ActiveDecision], facts: Sequence[Fact], evidence: Sequence[Evidence]
) -> Iterator[Finding]:
    """Yield a note for each row that has ended a doubt, and a warning for each whose wording still counts."""
    rows = [each for each in in_force if "harmless" in each.values]
    if not rows:
        return
    by_wording = facts_by_wording(facts)
    by_fact: dict[object, list[Evidence]] = {}
    for piece in evidence:
        by_fact.setdefault((piece.fact.place, piece.fact.value), []).append(piece)
    for row in rows:
        with_wording = by_wording.get(wording_key(row.values["harmless"]), [])
        yield from _on_one_row(row, {fact: by_fact.get((fact.place, fact.value), []) for fact in with_wording})


def _on_one_row(row: ActiveDecision, evidence: Mapping[Fact, list[Evidence]]) -> Iterator[Finding]:
    """Yield the findings on one row, from the evidence of each fact that has the row's wording."""
    place, text = row.decision.place, excerpt(row.values["harmless"])
    if any(map(_is_answered, evidence.values())):
        yield Finding("wording-harmless", place, text=text, who=row.values["decided_by"], why=row.values["note"])
    if standing := next((fact for fact, pieces in evidence.items() if _still_counts(pieces)), None):
        yield Finding("harmless-without-effect", place, text=text, source=standing.place)


def _is_answered(pieces: list[Evidence]) -> bool:
    return any(each.rule.code is Rule.HARMLESS for each in pieces)


def _still_counts(pieces: list[Evidence]) -> bool:
    """Tell whether one fact's evidence speaks against a release. A grant beside answered words is meant to stay."""
    against = [each for each in pieces if each.speaks_against_release]
    return any(not (each.licenses or each.out_of_print) for each in against) if _is_answered(pieces) else bool(against)

"""One fault that is repeated for each of 100,000 files must not make a report that nobody can open."""

from collections import Counter
from collections.abc import Iterable

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place

MOST_OF_A_KIND = 1000


def abridged(findings: Iterable[Finding], package: str) -> tuple[Finding, ...]:
    """The first of each kind, which decide the outcome as all would, and a count of the others."""
    counts, kept = Counter[tuple[str, Effect]](), []
    for finding in findings:
        counts[finding.code, finding.effect] += 1
        if counts[finding.code, finding.effect] <= MOST_OF_A_KIND:
            kept.append(finding)
    for (code, _), count in counts.items():
        if count > MOST_OF_A_KIND:
            kept.append(Finding("findings-abridged", Place(package), kind=code, count=count, shown=MOST_OF_A_KIND))
    return tuple(kept)

"""Limiting repeated findings, so that a fault in each of 100,000 files does not make a report too large to open."""

from collections import Counter
from collections.abc import Iterable

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place

MOST_OF_A_KIND = 1000


def abridged(findings: Iterable[Finding], package: str) -> tuple[Finding, ...]:
    """Shorten a list of findings (errors, warnings and notes) that has too many of one kind.

    The first `MOST_OF_A_KIND` findings of each code and severity are kept. For each kind that had more, a finding with
    the full count is appended. The shortened list gives the package the same outcome as the full list.
    """
    counts, shown = Counter[tuple[str, Effect]](), []
    for finding in findings:
        counts[finding.code, finding.effect] += 1
        if counts[finding.code, finding.effect] <= MOST_OF_A_KIND:
            shown.append(finding)
    for (code, _), count in counts.items():
        if count > MOST_OF_A_KIND:
            shown.append(Finding("findings-abridged", Place(package), kind=code, count=count, shown=MOST_OF_A_KIND))
    return tuple(shown)

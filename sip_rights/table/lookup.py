"""The staff's rights tables: decisions, contracts and rulings that are in no catalogue, and whose they are."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from sip_rights.findings import Finding, SetupError
from sip_rights.language import Text, excerpt, printable
from sip_rights.metadata import titles
from sip_rights.metadata.numbers import Number, is_ppn
from sip_rights.rules.facts import Fact, Relation
from sip_rights.rules.vocabulary import Vocabulary
from sip_rights.table.rows import Row, fault, key_of, read_rows

_ENDINGS = re.compile(r"\.(?:zip|tar|tgz|tar\.gz|xml)$", re.I)


@dataclass
class Entries:
    """What the tables hold for one package."""

    named: list[Fact] = field(default_factory=list)
    """From rows that name the package. They have its record built anew."""
    inherited: list[Fact] = field(default_factory=list)
    """From rows that name its host, or that may be meant for another package."""
    standing: list[Fact] = field(default_factory=list)
    """From rows for its workflow. They count only for a record that is built."""
    findings: list[Finding] = field(default_factory=list)


class Table:
    def __init__(self, paths: Iterable[Path], vocabulary: Vocabulary) -> None:
        """Raises SetupError with every fault."""
        self._packages: dict[str, list[Row]] = {}
        self._workflows: dict[str, list[Row]] = {}
        faults: list[Text] = []
        for row in (each for path in paths for each in read_rows(path, vocabulary, faults)):
            by_key = self._packages if row.package else self._workflows
            earlier = by_key.setdefault(row.package or row.workflow, [])
            for other in (each for each in earlier if row.status and each.status not in (None, row.status)):
                if is_written_for(other.written_for, row.written_for or ""):
                    faults.append(fault(row.place, "status", Text("cell-decisions-differ", other=other.place)))
            earlier.append(row)
        if faults:
            raise SetupError(*dict.fromkeys(faults))

    @property
    def content(self) -> list[tuple[str, ...]]:
        """Equal for two tables that say the same, however they are laid out."""
        rows = (row for by_key in (self._packages, self._workflows) for each in by_key.values() for row in each)
        return sorted((it.package, it.workflow, it.written_for or "", fact.value) for it in rows for fact in it.facts)

    def entries_for(self, name: str, title: str, external_id: str, workflow: str, numbers: Iterable[Number]) -> Entries:
        own = {key_of(name), key_of(printable(name))}
        names = own | {key_of(each) for each in (_ENDINGS.sub("", name), external_id) if each}
        keys = _number_keys(numbers) | dict.fromkeys(sorted(names), Relation.ITEM)
        standing = self._workflows.get(key_of(workflow), []) if workflow else []
        entries, used = Entries(standing=[fact for row in standing for fact in row.facts]), list(standing)
        for key, relation in keys.items():
            # A row of review.csv is for the package of exactly its name, not for one with such an id.
            for row in (each for each in self._packages.get(key, []) if each.written_for is None or key in own):
                used.append(row)
                reach = relation if is_written_for(row.written_for, title) else Relation.UNCERTAIN
                if reach is not relation:
                    entries.findings.append(
                        Finding("table-title-differs", row.place, title=excerpt(row.written_for or ""))
                    )
                facts = entries.named if reach is Relation.ITEM else entries.inherited
                facts += [replace(fact, relation=reach) for fact in row.facts]
        entries.findings += [Finding("table-column-ignored", it.place, columns=it.ignored) for it in used if it.ignored]
        for key in sorted(names):
            if key.isdigit() and (bare := key.lstrip("0")) not in keys:
                typed = [each for each in self._packages.get(bare, []) if each.written_for is None]
                entries.findings += [Finding("table-key-uncertain", it.place, key=bare, name=key) for it in typed[:1]]
        return entries


def is_written_for(title_in_row: str | None, title: str) -> bool:
    """Producers use names again. Where Excel has saved letters as question marks, the title tells nothing."""
    return title_in_row is None or "??" in title_in_row or titles.agree([title_in_row], [title]) is not False


def _number_keys(numbers: Iterable[Number]) -> dict[str, Relation]:
    """Each number as people write it and as spreadsheets show it; its check digit makes that safe."""
    keys: dict[str, Relation] = {}
    for number in numbers:
        value = number.value
        spellings = [value, f"({number.series}){value}", *(f"PPN{joint}{value}" for joint in ("", " ", "-", ": "))]
        if is_ppn(value):
            spellings.append(value.lstrip("0"))
        if is_ppn(value) and value.isdigit():
            spellings += [f"{int(value):,}".replace(",", mark) for mark in ".,' "]
            spellings += [f"{int(value)}{decimals}" for decimals in (".0", ",0", ".00", ",00")]
        for key in map(key_of, spellings):
            if keys.get(key, Relation.ITEM) is Relation.ITEM:
                keys[key] = Relation.ITEM if number.relation is Relation.ORIGINAL else number.relation
    return keys

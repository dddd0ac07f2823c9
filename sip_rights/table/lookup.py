"""The staff's rights tables: decisions, contracts and rulings that are in no catalogue, and whose they are."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from sip_rights.findings import Finding, SetupError
from sip_rights.language import Text, excerpt, printable
from sip_rights.metadata.numbers import Number, is_ppn
from sip_rights.rules.facts import Relation
from sip_rights.rules.vocabulary import Vocabulary
from sip_rights.table.rows import Row, fault, key_of, read_rows
from sip_rights.words import plain_words

_ENDINGS = re.compile(r"\.(?:zip|tar|tgz|tar\.gz|xml)$", re.I)


class Reach(StrEnum):
    """How a row comes to concern a package."""

    PACKAGE = "package"
    """It names the package, whose record is then built anew."""
    RELATED = "related"
    """It names its host or a part, or may be meant for another package."""
    WORKFLOW = "workflow"


@dataclass(frozen=True)
class Match:
    row: Row
    reach: Reach
    relation: Relation = Relation.ITEM


@dataclass(frozen=True)
class Entries:
    """What the tables hold for one package."""

    matches: tuple[Match, ...]
    findings: tuple[Finding, ...]
    tables: frozenset[str]
    """The names of the files that were read. A row that is missing from one of them has been deleted."""


class Table:
    def __init__(self, paths: Iterable[Path], vocabulary: Vocabulary) -> None:
        """Raises SetupError with every fault."""
        self._packages: dict[str, list[Row]] = {}
        self._workflows: dict[str, list[Row]] = {}
        paths = list(paths)
        self._names = frozenset(path.name for path in paths)
        faults: list[Text] = []
        for row in (each for path in paths for each in read_rows(path, vocabulary, faults)):
            by_key = self._packages if row.package else self._workflows
            earlier = by_key.setdefault(row.package or row.workflow, [])
            for other in earlier if (status := row.said.get("status")) else ():
                same_work = row.written_for is None or is_written_for(other.written_for, row.written_for)
                if same_work and other.said.get("status", status) != status:
                    faults.append(fault(row.place, "status", Text("cell-decisions-differ", other=other.place)))
            earlier.append(row)
        if faults:
            raise SetupError(*dict.fromkeys(faults))

    @property
    def content(self) -> list[tuple[str, ...]]:
        """Equal for two tables that say the same, however they are laid out."""
        rows = (row for by_key in (self._packages, self._workflows) for each in by_key.values() for row in each)
        return sorted((it.package, it.workflow, it.written_for or "", repr(sorted(it.said.items()))) for it in rows)

    @property
    def package_rows(self) -> Mapping[str, Sequence[Row]]:
        """By the key that they name."""
        return self._packages

    def entries_for(self, name: str, title: str, external_id: str, workflow: str, numbers: Iterable[Number]) -> Entries:
        own, names = _own_keys(name), _name_keys(name, external_id)
        keys = _number_keys(numbers) | dict.fromkeys(sorted(names), Relation.ITEM)
        matches = [Match(row, Reach.WORKFLOW) for row in self._workflows.get(key_of(workflow), []) if workflow]
        findings = []
        for key, relation in keys.items():
            # A row of review.csv is for the package of exactly its name, not for one with such an id.
            for row in (each for each in self._packages.get(key, []) if each.written_for is None or key in own):
                if is_written_for(row.written_for, title):
                    matches.append(Match(row, Reach.PACKAGE if relation is Relation.ITEM else Reach.RELATED, relation))
                else:
                    matches.append(Match(row, Reach.RELATED, Relation.UNCERTAIN))
                    findings.append(Finding("table-title-differs", row.place, title=excerpt(row.written_for or "")))
        for row in (each.row for each in matches if each.row.ignored):
            findings.append(Finding("table-column-ignored", row.place, columns=row.ignored))
        for key in sorted(names):
            if key.isdigit() and (bare := key.lstrip("0")) not in keys:
                typed = [each for each in self._packages.get(bare, []) if each.written_for is None]
                findings += [Finding("table-key-uncertain", it.place, key=bare, name=key) for it in typed[:1]]
        return Entries(tuple(each for each in matches if each.row.said), tuple(findings), self._names)


def keys_of(name: str, external_id: str, numbers: Iterable[Number]) -> set[str]:
    """Every key under which a row finds this package."""
    return _name_keys(name, external_id) | _number_keys(numbers).keys()


def _own_keys(name: str) -> set[str]:
    return {key_of(name), key_of(printable(name))}


def _name_keys(name: str, external_id: str) -> set[str]:
    return _own_keys(name) | {key_of(each) for each in (_ENDINGS.sub("", name), external_id) if each}


def is_written_for(title_in_row: str | None, title: str) -> bool:
    """Producers use names again, so a row of review.csv binds only the title that it shows.

    Excel saves a letter that its code page lacks as one or two question marks, which then stand for any such letter.
    """
    if title_in_row is None:
        return True
    ours, theirs = key_of(printable(excerpt(title, 300))), key_of(title_in_row)
    if "?" in theirs:
        return _skeleton(ours) == _skeleton(theirs)
    return plain_words(ours) == plain_words(theirs)


def _skeleton(title: str) -> str:
    return re.sub(r"[^a-z0-9]", "", title)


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

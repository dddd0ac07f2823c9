"""Results for people: with colour and a progress bar on a terminal, as plain lines elsewhere."""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, Value, byte_size, printable
from sip_rights.report import phrasing
from sip_rights.report.model import Report

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

Line: TypeAlias = tuple[int, str, str]
"""Indentation, style and text."""

_COLOURS = {Outcome.READY: "green", Outcome.REVIEW: "yellow", Outcome.REJECTED: "red", Outcome.DEFERRED: "blue"}
_SHOWN = 5


class BatchTally:
    """The packages of a batch by outcome, the ready ones by kind, and the warnings by their titles."""

    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self.outcomes, self.kinds, self.warnings = Counter[Outcome](), Counter[str](), Counter[str]()

    def add(self, report: Report) -> None:
        self.outcomes[report.outcome] += 1
        codes = dict.fromkeys(each.code for each in report.findings if each.level == "warning")
        self.warnings.update(phrasing.finding_title(code, self._lang) for code in codes)
        if report.outcome is Outcome.READY and (rights := report.rights):
            parts = [Text(f"status-{rights.status}")]
            parts += [Text("terminal-restricted")] if rights.restrictions else []
            parts.append(Text("terminal-release", release=Text(f"release-{rights.release}")))
            self.kinds[" · ".join(each.render(self._lang) for each in parts)] += 1


def _counted(counts: Counter[str]) -> list[Line]:
    return [(4, "dim", f"{count:>7}  {label}") for label, count in counts.most_common()]


class Terminal:
    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self._bars: Progress | None = None
        self._tasks: dict[str, TaskID] = {}
        self._started = self._drawn = time.monotonic()

    def say(self, key: str, /, **params: Value) -> str:
        return Text(key, **params).render(self._lang)

    def print(self, lines: list[Line]) -> None:
        if not sys.stdout.isatty():
            print("\n".join(" " * indent + printable(text) for indent, _, text in lines), flush=True)
            return
        from rich.console import Console
        from rich.padding import Padding
        from rich.text import Text as Styled

        self._hide_bars()
        console = Console(highlight=False)  # It honours NO_COLOR.
        for indent, style, text in lines:
            console.print(Padding(Styled(printable(text), style), (0, 0, 0, indent), expand=False))

    def passed_over(self, files: list[Path]) -> None:
        """On standard error, so that `--json` still prints nothing but reports."""
        named: tuple[Value, ...] = tuple(map(str, files[:_SHOWN]))
        more = (self.say("and-more", count=len(files) - _SHOWN),) if len(files) > _SHOWN else ()
        print(self.say("terminal-passed-over", files=named + more), file=sys.stderr)

    def json(self, report: Report) -> None:
        self._hide_bars()
        sys.stdout.buffer.write(report.to_json().encode() + b"\n")
        sys.stdout.flush()

    def result(self, report: Report, *, with_record: bool) -> None:
        lines: list[Line] = [(0, f"bold {_COLOURS[report.outcome]}", self._head(report))]
        if report.outcome is Outcome.READY:
            lines.append((2, "", self._gist(report)))
        lines += self._findings(report)
        if with_record and report.rights:
            lines += [(2, "", self.say("terminal-would-be")), *self._xml(report.rights.xml, 4)]
        self.print(lines)

    def brief(self, report: Report) -> None:
        """One line if the package needs somebody, and else none."""
        causes = [each for each in report.findings if each.level == "error" or each.code == "hook-failed"]
        if causes or report.outcome is not Outcome.READY:
            more = f" (+{len(causes) - 1})" if len(causes) > 1 else ""
            cause = f" · {causes[0].message}{more}" if causes else ""
            self.print([(0, _COLOURS[report.outcome], f"{self._head(report)}{cause}")])

    def _head(self, report: Report) -> str:
        return f"{phrasing.SIGNS[report.outcome]} {report.package}: {self.say(f'outcome-{report.outcome}').lower()}"

    def _gist(self, report: Report) -> str:
        parts = [self.say(f"done-{report.action}")] if report.action else []
        if rights := report.rights:
            parts.append(", ".join((self.say(f"status-{rights.status}"), *rights.licenses)))
            parts.append(self.say("terminal-release", release=Text(f"release-{rights.release}")))
        if report.fixity.files:
            parts.append(self.say("terminal-fixity", files=report.fixity.files, size=byte_size(report.fixity.bytes)))
        return " · ".join(parts)

    def _findings(self, report: Report) -> Iterator[Line]:
        for level in ("error", "warning", "info"):
            for group in phrasing.grouped(report, level):
                shown = group[: _SHOWN if level == "error" else 2]
                for count, finding in enumerate(shown, start=1):
                    yield 2, "" if level == "error" else "dim", f"{self.say(f'level-{level}')}: {finding.message}"
                    if count == len(shown) < len(group):
                        yield 2, "dim", self.say("and-more", count=len(group) - count)
                    if level == "error" and (count == len(shown) or shown[count].advice != finding.advice):
                        yield 4, "bold", f"→ {finding.advice}"

    def _xml(self, xml: str, indent: int) -> list[Line]:
        return [(indent, "cyan", line.expandtabs(2)) for line in xml.split("\n")]

    def explanation(self, report: Report) -> None:
        lines: list[Line] = [(0, "bold", f"{report.package}  {report.title}".strip())]
        if (record := report.record) and (rights := report.rights):
            lines += [(2, "", each.render(self._lang)) for each in phrasing.in_words(record, self._lang)]
            lines.append((2, "bold", self.say("terminal-release", release=Text(f"release-{rights.release}"))))
            if rights.public_domain_from:
                lines.append((2, "", self._term(rights.public_domain_from)))
        else:
            lines.append((2, _COLOURS[report.outcome], self.say(f"outcome-{report.outcome}")))
        if report.evidence:
            lines.append((2, "bold", self.say("page-evidence")))
        for each in report.evidence:
            lines.append((4, "", f"{phrasing.origin(each, self._lang)}: {each.value}"))
            lines.append((6, "dim", f"{each.rule} → {self.say(f'claim-{each.claim}')}"))
        lines += self._findings(report)
        self.print(lines + (self._xml(report.rights.xml, 2) if report.rights else []))

    def _term(self, free_from: date) -> str:
        return self.say("terminal-protected-until", day=phrasing.day(free_from - timedelta(days=1), self._lang))

    def totals(self, counts: Counter[Outcome], kinds: Counter[str] | None = None) -> None:
        """`kinds` are those of the ready packages."""
        labels = {outcome: self.say(f"outcome-{outcome}") for outcome in _COLOURS}
        width = max(map(len, labels.values()))
        rows = [
            (2, _COLOURS[it] if counts[it] else "dim", f"{phrasing.SIGNS[it]} {label:<{width}} {counts[it]:>7}")
            for it, label in labels.items()
        ]
        rows[1:1] = _counted(kinds or Counter())
        self.print([(0, "", ""), *rows])

    def batch_totals(self, tally: BatchTally) -> None:
        self.totals(tally.outcomes, tally.kinds)
        if tally.warnings:
            self.print([(0, "", ""), (2, "", self.say("terminal-warnings")), *_counted(tally.warnings)])

    def progress(self, name: str, done: int, total: int, *, in_bytes: bool = True) -> None:
        """A bar appears on standard error once the work has taken half a second."""
        now = time.monotonic()
        if now - self._started < 0.5 or not sys.stderr.isatty():
            return
        bars = self._bars = self._bars or _progress_bars()
        if name not in self._tasks:
            self._tasks[name] = bars.add_task(printable(name)[:40], total=total, completed=done, amount="")
        sizes = (byte_size(each).render(self._lang) if in_bytes else str(each) for each in (done, total))
        bars.update(self._tasks[name], completed=done, amount=" / ".join(sizes))
        if now - self._drawn > 0.1:
            self._drawn = now
            bars.start()
            bars.refresh()

    def finished(self, name: str) -> None:
        if self._bars and name in self._tasks:
            self._bars.remove_task(self._tasks.pop(name))

    def _hide_bars(self) -> None:
        if self._bars and self._bars.live.is_started:
            self._bars.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hide_bars()


def _progress_bars() -> "Progress":
    """Drawn by hand and not by a thread, because workers are forked while it shows."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TextColumn("{task.fields[amount]}"),
        TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )

"""Prints results for people: with colour and progress bars on a terminal, and as plain lines elsewhere."""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, Value, byte_size, printable
from sip_rights.report import phrasing
from sip_rights.report.model import Report, Rights

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

Line: TypeAlias = tuple[int, str, str]
"""A line to print: its indentation, its style as rich names it, and its text."""

_COLOURS = {Outcome.READY: "green", Outcome.REVIEW: "yellow", Outcome.REJECTED: "red", Outcome.DEFERRED: "blue"}
_MOST_SHOWN = 5
"""How many skipped files, or errors of one kind, are listed before the rest is only counted."""


class BatchTally:
    """Counts the packages of a batch by outcome, and by each kind of warning that they have.

    The ready ones are also counted by copyright status, restriction, and whether they may be handed out.
    """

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
            parts.append(_release_text(rights))
            self.kinds[" · ".join(each.render(self._lang) for each in parts)] += 1


def _release_text(rights: Rights) -> Text:
    return Text("terminal-release", release=Text(f"release-{rights.release}"))


def _count_lines(counts: Counter[str]) -> list[Line]:
    """Return a line for each label with its count, the most frequent first."""
    return [(4, "dim", f"{count:>7}  {label}") for label, count in counts.most_common()]


class Terminal:
    """Prints reports, totals and progress bars in one language. As a context manager it hides the bars at the end."""

    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self._bars: Progress | None = None
        self._tasks: dict[str, TaskID] = {}
        self._started = self._drawn = time.monotonic()

    def phrase(self, key: str, /, **params: Value) -> str:
        """Return the translated text with this key in the terminal's language, with its parameters filled in."""
        return Text(key, **params).render(self._lang)

    def status(self, rights: Rights) -> str:
        """Return a work's copyright status in words, followed by its licences."""
        return ", ".join((self.phrase(f"status-{rights.status}"), *rights.licenses))

    def release(self, rights: Rights) -> str:
        """Return the phrase that says whether a work may be handed out."""
        return _release_text(rights).render(self._lang)

    def print_line(self, text: str, style: str = "") -> None:
        self.print([(0, style, text)])

    def print(self, lines: list[Line]) -> None:
        """Print lines to standard output, styled only on a terminal. Control characters are spelled out."""
        if not sys.stdout.isatty():
            print("\n".join(" " * indent + printable(text) for indent, _, text in lines), flush=True)
            return
        # Imported late: loading rich would slow every start, and only a terminal needs it.
        from rich.console import Console
        from rich.padding import Padding
        from rich.text import Text as StyledText

        self._hide_bars()
        console = Console(highlight=False)  # The console honours NO_COLOR.
        for indent, style, text in lines:
            console.print(Padding(StyledText(printable(text), style), (0, 0, 0, indent), expand=False))

    def print_skipped(self, files: list[Path]) -> None:
        """Print which files were skipped because they are not packages: the first five, and the number of the rest.

        This goes to standard error, so that `--json` prints nothing but reports.
        """
        named: tuple[Value, ...] = tuple(map(str, files[:_MOST_SHOWN]))
        more = (self.phrase("and-more", count=len(files) - _MOST_SHOWN),) if len(files) > _MOST_SHOWN else ()
        print(self.phrase("terminal-passed-over", files=named + more), file=sys.stderr)

    def print_json(self, report: Report) -> None:
        """Print a report as one line of JSON, in UTF-8 whatever the locale."""
        self._hide_bars()
        sys.stdout.buffer.write(report.to_json().encode() + b"\n")
        sys.stdout.flush()

    def print_report(self, report: Report, *, with_record: bool) -> None:
        """Print a package's outcome, a summary if it is ready, and its errors, warnings and notes.

        With `with_record`, the XML of the rights record that the package would get is printed too.
        """
        lines: list[Line] = [(0, f"bold {_COLOURS[report.outcome]}", self._headline(report))]
        if report.outcome is Outcome.READY:
            lines.append((2, "", self._summary(report)))
        lines += self._finding_lines(report)
        if with_record and report.rights:
            lines += [(2, "", self.phrase("terminal-would-be")), *self._xml_lines(report.rights.xml, 4)]
        self.print(lines)

    def print_brief(self, report: Report) -> None:
        """Print one line with a package's outcome and its first error or failed hook.

        Nothing is printed for a package that is ready and has neither.
        """
        causes = [each for each in report.findings if each.level == "error" or each.code == "hook-failed"]
        if causes or report.outcome is not Outcome.READY:
            more = f" (+{len(causes) - 1})" if len(causes) > 1 else ""
            cause = f" · {causes[0].message}{more}" if causes else ""
            self.print_line(f"{self._headline(report)}{cause}", _COLOURS[report.outcome])

    def _headline(self, report: Report) -> str:
        """Return a report's first line: the symbol for its outcome, the package's name, and the outcome in words."""
        return f"{phrasing.SIGNS[report.outcome]} {report.package}: {self.phrase(f'outcome-{report.outcome}').lower()}"

    def _summary(self, report: Report) -> str:
        """Return one line on a ready package: what was done to its rights record, its copyright status, whether it may
        be handed out, and how many files and bytes were verified.
        """
        parts = [self.phrase(f"done-{report.action}")] if report.action else []
        if rights := report.rights:
            parts += [self.status(rights), self.release(rights)]
        if report.fixity.files:
            parts.append(self.phrase("terminal-fixity", files=report.fixity.files, size=byte_size(report.fixity.bytes)))
        return " · ".join(parts)

    def _finding_lines(self, report: Report) -> Iterator[Line]:
        """Yield the terminal lines for a report's errors, warnings and notes, in that order.

        Errors come with their advice. For each code, at most five errors, or two warnings or notes, are shown. A
        further line counts the rest.
        """
        for level in ("error", "warning", "info"):
            for group in phrasing.findings_by_code(report, level):
                shown = group[: _MOST_SHOWN if level == "error" else 2]
                for count, finding in enumerate(shown, start=1):
                    yield 2, "" if level == "error" else "dim", f"{self.phrase(f'level-{level}')}: {finding.message}"
                    if count == len(shown) < len(group):
                        yield 2, "dim", self.phrase("and-more", count=len(group) - count)
                    if level == "error" and (count == len(shown) or shown[count].advice != finding.advice):
                        yield 4, "bold", f"→ {finding.advice}"

    def _xml_lines(self, xml: str, indent: int) -> list[Line]:
        return [(indent, "cyan", line.expandtabs(2)) for line in xml.split("\n")]

    def print_explanation(self, report: Report) -> None:
        """Print the report on a catalogue number for the command `explain`: the rights record in words, the facts that
        it rests on, any errors, warnings and notes, and the rights record's XML.
        """
        lines: list[Line] = [(0, "bold", f"{report.package}  {report.title}".strip())]
        if (record := report.record) and (rights := report.rights):
            lines += [(2, "", each.render(self._lang)) for each in phrasing.record_sentences(record, self._lang)]
            lines.append((2, "bold", self.release(rights)))
            if rights.public_domain_from:
                last_day = phrasing.day(rights.public_domain_from - timedelta(days=1), self._lang)
                lines.append((2, "", self.phrase("terminal-protected-until", day=last_day)))
        else:
            lines.append((2, _COLOURS[report.outcome], self.phrase(f"outcome-{report.outcome}")))
        if report.evidence:
            lines.append((2, "bold", self.phrase("page-evidence")))
        for each in report.evidence:
            lines.append((4, "", f"{phrasing.origin(each, self._lang)}: {each.value}"))
            lines.append((6, "dim", f"{each.rule} → {self.phrase(f'claim-{each.claim}')}"))
        lines += self._finding_lines(report)
        self.print(lines + (self._xml_lines(report.rights.xml, 2) if report.rights else []))

    def print_totals(self, counts: Counter[Outcome], kinds: Counter[str] | None = None) -> None:
        """Print the number of packages for each outcome.

        `kinds` divides the ready ones by a label that gives their copyright status and whether they may be handed out.
        """
        labels = {outcome: self.phrase(f"outcome-{outcome}") for outcome in _COLOURS}
        width = max(map(len, labels.values()))
        rows = [
            (2, _COLOURS[each] if counts[each] else "dim", f"{phrasing.SIGNS[each]} {label:<{width}} {counts[each]:>7}")
            for each, label in labels.items()
        ]
        rows[1:1] = _count_lines(kinds or Counter())  # Below the first row, which is `ready`.
        self.print([(0, "", ""), *rows])

    def print_batch_totals(self, tally: BatchTally) -> None:
        """Print a batch's totals by outcome, and how many packages have each warning."""
        self.print_totals(tally.outcomes, tally.kinds)
        if tally.warnings:
            self.print([(0, "", ""), (2, "", self.phrase("terminal-warnings")), *_count_lines(tally.warnings)])

    def progress(self, name: str, done: int, total: int, *, in_bytes: bool = True) -> None:
        """Update the progress bar with this name. Bars appear after half a second, if standard error is a terminal."""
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

    def remove_bar(self, name: str) -> None:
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
    """Return a display of progress bars on standard error.

    The caller redraws it, and no thread does, because workers are forked while it is shown.
    """
    # Imported late: loading rich would slow every start, and only a terminal needs it.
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

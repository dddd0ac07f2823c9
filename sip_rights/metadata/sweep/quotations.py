"""Quotes a passage of a text file as it is written there, with the list or the paragraph around it.

The history recognises a passage by its quotation. So the quotation must not depend on how finely a format is parsed,
or packages that staff have decided would go back to review.
"""

from bisect import bisect_right
from functools import cached_property

from msgspec.structs import replace

from sip_rights.facts.raw import Signal
from sip_rights.metadata.sweep.scanner import Scanner
from sip_rights.metadata.sweep.text_files import prose
from sip_rights.metadata.sweep.text_files.values import LabelledValue, without_language

AROUND_A_VALUE = " \t\n\"',[]}"
"""The characters that are cut from both ends of a labelled value's quotation."""
_MOST_LOOKUPS = 100
"""The number of passages of one file after which each is quoted alone, so that a huge file takes linear time."""


class Quotations:
    """The quotations for the passages of one text file."""

    def __init__(self, text: str, file: str, scanner: Scanner) -> None:
        self._text, self._scanner = text, scanner
        self._is_table = file.lower().endswith((".csv", ".tsv"))
        self._lookups = 0

    def quoted(self, signal: Signal, value: LabelledValue) -> Signal:
        """Return a passage that was found in `value`, with its quotation."""
        label = value.labels[-1] if value.labels else ""
        if self._is_table:
            has_language = label != without_language(label)
            written = f"{label}: {signal.text}" if has_language else signal.text.strip(AROUND_A_VALUE)
        else:
            written = self._paragraph_with(signal.text, value.line)
        if written in ("", signal.text):
            return signal
        found = self._scanner.find(written, "text/", signal.place, in_rights_field=True)
        return replace(signal, value=found[0].value) if found else signal

    @cached_property
    def _paragraphs(self) -> list[LabelledValue]:
        return list(prose.parse(self._text.replace("\r\n", "\n").replace("\r", "\n")))

    def _paragraph_with(self, text: str, line: int) -> str:
        """Return the shortest paragraph or labelled value at a line that has the text in it, or "" if none has."""
        self._lookups += 1
        if self._lookups > _MOST_LOOKUPS or not (end := bisect_right(self._paragraphs, line, key=lambda it: it.line)):
            return ""
        start = bisect_right(self._paragraphs, self._paragraphs[end - 1].line - 1, key=lambda it: it.line)
        holding = (each for each in self._paragraphs[start:end] if text in each.text)
        found = min(holding, key=lambda each: len(each.text), default=None)
        return "" if found is None else found.text.strip(AROUND_A_VALUE) if found.labels else found.text

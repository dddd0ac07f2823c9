"""Sentences as data, put into German or English only when somebody reads them."""

import errno
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal, TypeAlias

from sip_rights.base.cache import read_toml

Lang: TypeAlias = Literal["de", "en"]
Value: TypeAlias = "str | int | Text | Place | tuple[Value, ...]"

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\ufeff\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def locale_language() -> Lang:
    """German where the locale asks for it, else English."""
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG"))
    return "de" if next(filter(None, names), "").lower().startswith("de") else "en"


def printable(text: str) -> str:
    """Spell out what could steer a terminal, or is a byte of a file name and no character."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1].replace("\\udc", "\\x"), text)


@cache
def texts(group: str) -> dict[str, dict[str, str]]:
    """The entries of texts/GROUP*.toml by key."""
    entries: dict[str, dict[str, str]] = {}
    for path in sorted(Path(__file__).with_name("texts").glob(f"{group}*.toml")):
        entries |= read_toml(path)
    return entries


@dataclass(frozen=True, init=False)
class Text:
    """A phrase of texts/phrases*.toml with its named parameters."""

    key: str
    params: tuple[tuple[str, Value], ...]

    def __init__(self, key: str, /, **params: Value) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "params", tuple(params.items()))

    def render(self, lang: Lang) -> str:
        return fill(texts("phrases")[self.key][lang], self.params, lang)


@dataclass(frozen=True, slots=True)
class Place:
    """Where something stands: in a file, and there on a line or in a field of a catalogue record."""

    file: str
    line: int | None = None
    field: str = ""
    record: str = ""

    def __str__(self) -> str:
        """The form for reports, which is the same in every language."""
        start = f"{self.file}:{self.line}" if self.line else self.file
        return printable(" ".join(filter(None, (start, self.record, self.field))))

    def render(self, lang: Lang) -> str:
        line = Text("line", number=self.line).render(lang) if self.line else ""
        record = Text("record", number=self.record).render(lang) if self.record else ""
        file = source_in_words(self.file, lang)
        return printable(", ".join(filter(None, (file, line, record, field_in_words(self.field, lang)))))


def source_in_words(file: str, lang: Lang) -> str:
    """A decision that stands in no table has the way by which it came in place of a file."""
    return Text(f"place-{file}").render(lang) if file in ("desk", "decide") else file


@cache
def _field_names() -> dict[str, dict[str, str]]:
    return {code: entry for entry in texts("fields").values() for code in entry["codes"].split()}


def field_in_words(field: str, lang: Lang) -> str:
    """`Rechteklärung [047R]`: few readers know the codes, and those who mend a record need them."""
    entry = _field_names().get(re.split(r"[\s/$]", field)[0].rpartition(":")[2])
    return f"{entry[lang]} [{field}]" if entry else field


def fill(template: str, params: Iterable[tuple[str, Value]], lang: Lang) -> str:
    return template.format_map({name: _spell(value, lang) for name, value in params})


def _spell(value: Value, lang: Lang) -> str:
    if isinstance(value, Text | Place):
        return value.render(lang)
    if isinstance(value, tuple):
        separator = ", " if all(isinstance(item, str) and "," not in item for item in value) else "; "
        return separator.join(_spell(item, lang) for item in value)
    return printable(str(value))


def excerpt(text: str, length: int = 160) -> str:
    """The start of a producer's text, short enough for a message."""
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"


def byte_size(count: int) -> Text:
    size, units = float(count), ["B", "KiB", "MiB", "GiB", "TiB", "PiB"]
    while size >= 1024 and len(units) > 1:
        size, units = size / 1024, units[1:]
    whole, _, tenths = f"{size:.1f}".partition(".")
    if tenths == "0":
        return Text("size-whole", whole=whole, unit=units[0])
    return Text("size", whole=whole, tenths=tenths, unit=units[0])


def os_cause(error: OSError) -> Text:
    """What the operating system said, with the file that it named."""
    key = f"errno-{errno.errorcode.get(error.errno or 0, '')}"
    cause = Text(key) if key in texts("phrases") else Text("verbatim", text=error.strerror or str(error))
    return Text("cause-at", cause=cause, file=os.fsdecode(error.filename)) if error.filename else cause

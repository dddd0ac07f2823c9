"""Messages as data: a key with values, which is put into German or English only when it is shown."""

import errno
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal, TypeAlias

from msgspec import Struct

from sip_rights.base.cache import read_toml

Lang: TypeAlias = Literal["de", "en"]
Value: TypeAlias = "str | int | Text | Place | tuple[Value, ...]"

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\ufeff\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def locale_language() -> Lang:
    """Return `de` if the locale's environment variables ask for German, and otherwise `en`."""
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG"))
    return "de" if next(filter(None, names), "").lower().startswith("de") else "en"


def printable(text: str) -> str:
    """Return a text with control and invisible characters, and undecodable bytes of file names, written as escapes.

    Such characters could otherwise steer a terminal.
    """
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1].replace("\\udc", "\\x"), text)


@cache
def texts(group: str) -> dict[str, dict[str, str]]:
    """Return one group of message templates, such as `findings`, by key, from all files base/texts/GROUP*.toml."""
    entries: dict[str, dict[str, str]] = {}
    for path in sorted(Path(__file__).with_name("texts").glob(f"{group}*.toml")):
        entries |= read_toml(path)
    return entries


@dataclass(frozen=True, init=False)
class Text:
    """A translatable message: the key of a template in base/texts/phrases*.toml, and values for its placeholders."""

    key: str
    params: tuple[tuple[str, Value], ...]

    def __init__(self, key: str, /, **params: Value) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "params", tuple(params.items()))

    def render(self, lang: Lang) -> str:
        return fill(texts("phrases")[self.key][lang], self.params, lang)


class Place(Struct, frozen=True):
    """Where something was read or a fault was found: a file, and in it a line or a field of a catalogue record."""

    file: str
    line: int | None = None
    field: str = ""
    record: str = ""

    def __str__(self) -> str:
        """Return this location in the short form for reports, such as `sip.xml:12`, the same in every language."""
        start = f"{self.file}:{self.line}" if self.line else self.file
        return printable(" ".join(filter(None, (start, self.record, self.field))))

    def render(self, lang: Lang) -> str:
        """Return this location (file, line, catalogue record, field) in words, for a sentence in the given language."""
        line = Text("line", number=self.line).render(lang) if self.line else ""
        record = Text("record", number=self.record).render(lang) if self.record else ""
        file = source_in_words(self.file, lang)
        return printable(", ".join(filter(None, (file, line, record, field_in_words(self.field, lang)))))


def source_in_words(file: str, lang: Lang) -> str:
    """Return a file name for display: unchanged, except that `desk` and `decide` become a translated phrase.

    These two stand in for the file name of a staff decision that was made in the web interface (the desk) or with the
    command `decide`, and so has no file.
    """
    return Text(f"place-{file}").render(lang) if file in ("desk", "decide") else file


@cache
def _field_names() -> dict[str, dict[str, str]]:
    """Return the German and English names of metadata fields, by the field's code."""
    return {code: entry for entry in texts("fields").values() for code in entry["codes"].split()}


def field_in_words(field: str, lang: Lang) -> str:
    """Return a metadata field's name and code, as in `Rechteklärung [047R]`, or only the code if no name is known.

    Few readers know the codes, but those who correct a catalogue record need them.
    """
    entry = _field_names().get(re.split(r"[\s/$]", field)[0].rpartition(":")[2])
    return f"{entry[lang]} [{field}]" if entry else field


def fill(template: str, params: Iterable[tuple[str, Value]], lang: Lang) -> str:
    """Return a sentence template with its placeholders replaced by the values, rendered in the given language."""
    return template.format_map({name: _render_value(value, lang) for name, value in params})


def _render_value(value: Value, lang: Lang) -> str:
    """Return a message's parameter as printable text. The items of a tuple are joined by commas or semicolons."""
    if isinstance(value, Text | Place):
        return value.render(lang)
    if isinstance(value, tuple):
        separator = ", " if all(isinstance(item, str) and "," not in item for item in value) else "; "
        return separator.join(_render_value(item, lang) for item in value)
    return printable(str(value))


def excerpt(text: str, length: int = 160) -> str:
    """Return a text with its white space collapsed, and cut to a length that fits into a message."""
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"


def byte_size(count: int) -> Text:
    """Return a number of bytes as a phrase such as `1.5 MiB`."""
    size, units = float(count), ["B", "KiB", "MiB", "GiB", "TiB", "PiB"]
    while size >= 1024 and len(units) > 1:
        size, units = size / 1024, units[1:]
    whole, _, tenths = f"{size:.1f}".partition(".")
    if tenths == "0":
        return Text("size-whole", whole=whole, unit=units[0])
    return Text("size", whole=whole, tenths=tenths, unit=units[0])


def os_cause(error: OSError) -> Text:
    """Return a phrase for an error of the operating system, with the name of the file if the error has one."""
    key = f"errno-{errno.errorcode.get(error.errno or 0, '')}"
    cause = Text(key) if key in texts("phrases") else Text("verbatim", text=error.strerror or str(error))
    return Text("cause-at", cause=cause, file=os.fsdecode(error.filename)) if error.filename else cause

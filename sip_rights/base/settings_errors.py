"""Error messages that say what to write in place of a wrong setting."""

import json
import re
from contextlib import suppress
from typing import Any

from msgspec import Struct, ValidationError, convert, inspect

from sip_rights.base.language import Text, Value, excerpt


def wrong_value(error: ValidationError, values: dict[str, Any], parts: tuple[type[Struct], ...], source: str) -> Text:
    """Return a message for a setting that msgspec has refused, with the setting's key and what to write instead.

    msgspec's own message gives only a path and a Python type. `parts` are the struct types that `values` were checked
    against.
    """
    cause, _, path = str(error).partition(" - at ")
    fields = tuple(field for part in parts for field in _unwrapped(inspect.type_info(part)).fields)
    kind: Any = inspect.StructType(parts[0], fields)
    names, value = [], values
    for name, index in re.findall(r"\.(\w+)(?:\[(\d+)\])?", path):
        names.append(name)
        field = next(each for each in _unwrapped(kind).fields if each.name == name)
        value, kind = value[name], field.type
        if index and isinstance(_unwrapped(getattr(_unwrapped(kind), "item_type", None)), inspect.StructType):
            value, kind = value[int(index)], _unwrapped(kind).item_type
    key = ".".join(names)
    if missing := re.search(r"missing required field `(\w+)`", cause):
        return Text("settings-missing", file=source, key=f"{key}.{missing[1]}")
    written = excerpt(json.dumps(value, ensure_ascii=False, default=str))
    advice = _advice(names[-1], value, _unwrapped(kind))
    return Text("settings-wrong", file=source, key=key, value=written, advice=advice)


def syntax_error(error: ValueError, source: str) -> Text:
    """Return a message for a settings file that has the wrong encoding or is not valid TOML."""
    line = re.search(r"at line (\d+)", str(error))
    if isinstance(error, UnicodeError):
        return Text("settings-encoding", file=source)
    where = Text("line", number=line[1]) if line else Text("settings-at-end")
    twice = re.search("overwrite|twice|Duplicate|redefine", str(error))
    return Text("settings-toml", file=source, where=where, advice=Text("toml-twice" if twice else "toml-forms"))


def _unwrapped(kind: Any) -> Any:
    """Return a msgspec type without its annotations. Of a union, the first member is returned."""
    while isinstance(kind, inspect.Metadata | inspect.UnionType):
        kind = kind.type if isinstance(kind, inspect.Metadata) else kind.types[0]
    return kind


def _advice(name: str, value: object, kind: Any) -> Text:
    """Return a phrase that tells the user how to correct a setting's wrong value.

    If a number or a boolean was written as a string, as in `jobs = "4"`, the advice is to drop the quotation marks.
    Otherwise the phrase says which values are allowed.
    """
    plain = {inspect.IntType: int, inspect.FloatType: float, inspect.BoolType: bool}.get(type(kind))
    if plain and isinstance(value, str):
        with suppress(ValidationError):
            convert(value, plain, strict=False)
            return Text("write-unquoted", line=f"{name} = {value.lower()}")
    return Text("write-this", allowed=_allowed(kind))


def _allowed(kind: Any) -> Value:
    """Return a phrase that describes the values which a setting of this msgspec type may have."""
    match kind:
        case inspect.IntType() | inspect.FloatType():
            return _allowed_numbers(kind)
        case inspect.BoolType():
            return Text("true-or-false")
        case inspect.LiteralType():
            return Text("one-of", values=tuple(f'"{each}"' for each in kind.values))
        case inspect.DateType():
            return Text("a-date")
        case inspect.CollectionType():
            return Text("a-list")
        case inspect.StrType(pattern=None) | inspect.CustomType():
            return Text("a-text")
    return Text("as-documented")


def _allowed_numbers(kind: inspect.IntType | inspect.FloatType) -> Text:
    """Return a phrase for a numeric type and its limits, such as "a whole number, more than 0"."""
    words = Text("a-whole-number" if isinstance(kind, inspect.IntType) else "a-number")
    for key, limit in (("more-than", kind.gt), ("at-least", kind.ge), ("at-most", kind.le)):
        if limit is not None:
            words = Text(key, kind=words, limit=f"{limit:g}")
    return words

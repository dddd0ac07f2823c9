"""Saying what to write in place of a wrong setting."""

import json
import re
from typing import Any

from msgspec import Struct, ValidationError, convert, inspect

from sip_rights.base.language import Text, Value, excerpt


def wrong_value(error: ValidationError, values: dict[str, Any], parts: tuple[type[Struct], ...], source: str) -> Text:
    """msgspec names the place and the Python type. People need the setting, and an example."""
    cause, _, path = str(error).partition(" - at ")
    fields = tuple(field for part in parts for field in _bare(inspect.type_info(part)).fields)
    kind: Any = inspect.StructType(parts[0], fields)
    names, value = [], values
    for name, index in re.findall(r"\.(\w+)(?:\[(\d+)\])?", path):
        names.append(name)
        field = next(each for each in _bare(kind).fields if each.name == name)
        value, kind = value[name], field.type
        if index and isinstance(_bare(getattr(_bare(kind), "item_type", None)), inspect.StructType):
            value, kind = value[int(index)], _bare(kind).item_type
    key = ".".join(names)
    if missing := re.search(r"missing required field `(\w+)`", cause):
        return Text("settings-missing", file=source, key=f"{key}.{missing[1]}")
    written = excerpt(json.dumps(value, ensure_ascii=False, default=str))
    return Text("settings-wrong", file=source, key=key, value=written, advice=_advice(names[-1], value, _bare(kind)))


def syntax_error(error: ValueError, source: str) -> Text:
    line = re.search(r"at line (\d+)", str(error))
    if isinstance(error, UnicodeError):
        return Text("settings-encoding", file=source)
    where = Text("line", number=line[1]) if line else Text("settings-at-end")
    twice = re.search("overwrite|twice|Duplicate|redefine", str(error))
    return Text("settings-toml", file=source, where=where, advice=Text("toml-twice" if twice else "toml-forms"))


def _bare(kind: Any) -> Any:
    """A type without its description; of several, the first."""
    while isinstance(kind, inspect.Metadata | inspect.UnionType):
        kind = kind.type if isinstance(kind, inspect.Metadata) else kind.types[0]
    return kind


def _advice(name: str, value: object, kind: Any) -> Text:
    plain = {inspect.IntType: int, inspect.FloatType: float, inspect.BoolType: bool}.get(type(kind))
    if plain and isinstance(value, str):
        try:
            convert(value, plain, strict=False)
        except ValidationError:
            pass
        else:
            return Text("write-unquoted", line=f"{name} = {value.lower()}")
    return Text("write-this", allowed=_allowed(kind))


def _allowed(kind: Any) -> Value:
    match kind:
        case inspect.IntType() | inspect.FloatType():
            return _number(kind)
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


def _number(kind: inspect.IntType | inspect.FloatType) -> Text:
    words = Text("a-whole-number" if isinstance(kind, inspect.IntType) else "a-number")
    for key, limit in (("more-than", kind.gt), ("at-least", kind.ge), ("at-most", kind.le)):
        if limit is not None:
            words = Text(key, kind=words, limit=f"{limit:g}")
    return words

"""What the program would compile at every start, kept ready in `__pycache__` as Python keeps its modules.

Parsing the sentences and compiling the templates would take a quarter of a short run. Where the installation cannot be
written to, that is done each time.
"""

import dataclasses
import marshal
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import CodeType
from typing import Any, TypeVar

_Result = TypeVar("_Result")


def read_toml(path: Path) -> dict[str, Any]:
    def parse() -> dict[str, Any]:
        import tomllib

        return tomllib.loads(source.decode())

    source = path.read_bytes()
    return kept(path, source, parse)


def kept(path: Path, source: bytes, make: Callable[[], _Result]) -> _Result:
    """What `make` gives, which must follow from `source` alone and be something that marshal can hold."""
    made_from, stored = _load(path) or (None, None)
    if made_from == source:
        return stored  # type: ignore[return-value]
    result = make()
    _store(path, (source, result))
    return result


@contextmanager
def dataclass_methods() -> Iterator[None]:
    """For the command's imports, a fifth of which go into compiling the methods that `dataclasses` writes.

    That module runs their source with `exec`, and is lent one that keeps the code for each source. The classes are
    the same with and without it.
    """
    known: dict[str, CodeType] = _load(Path(__file__)) or {}
    used = {}

    def run(source: str, *namespaces: Any) -> None:
        used[source] = known.get(source) or compile(source, "<string>", "exec", dont_inherit=True)
        exec(used[source], *namespaces)

    vars(dataclasses)["exec"] = run
    try:
        yield
    finally:
        del vars(dataclasses)["exec"]
    if used.keys() - known.keys():
        _store(Path(__file__), used)


def _copy_of(path: Path) -> Path:
    folder = path.absolute().parent
    folder = Path(sys.pycache_prefix, *folder.parts[1:]) if sys.pycache_prefix else folder / "__pycache__"
    return folder / f"{path.name}.{sys.implementation.cache_tag}.marshal"


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _load(path: Path) -> Any:
    """None unless the copy is there and whole. It is never synced, so a power cut may have torn it."""
    with suppress(OSError, ValueError, EOFError, TypeError):
        stored = _copy_of(path).read_bytes()
        if stored[:4] == _checksum(stored[4:]):
            return marshal.loads(stored[4:])
    return None


def _store(path: Path, value: Any) -> None:
    copy = _copy_of(path)
    draft = copy.with_name(f"{copy.name}.{os.getpid()}")
    with suppress(OSError, ValueError):
        data = marshal.dumps(value)
        copy.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(_checksum(data) + data)
            draft.replace(copy)
        finally:
            draft.unlink(missing_ok=True)

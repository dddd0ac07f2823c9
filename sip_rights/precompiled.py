"""The program's own data files, kept ready in `__pycache__` as Python keeps its modules.

Parsing the sentences and compiling the templates would take a quarter of a short run. Where the installation cannot be
written to, that is done each time.
"""

import marshal
import os
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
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
    copy = _copy_of(path)
    with suppress(OSError, ValueError, EOFError, TypeError):
        stored = copy.read_bytes()
        if stored[:4] == _checksum(stored[4:]):  # It is never synced, so a power cut may have torn it.
            made_from, result = marshal.loads(stored[4:])
            if made_from == source:
                return result  # type: ignore[no-any-return]
    result = make()
    with suppress(OSError, ValueError):
        _store(copy, marshal.dumps((source, result)))  # type: ignore[arg-type]
    return result


def _copy_of(path: Path) -> Path:
    folder = path.absolute().parent
    folder = Path(sys.pycache_prefix, *folder.parts[1:]) if sys.pycache_prefix else folder / "__pycache__"
    return folder / f"{path.name}.{sys.implementation.cache_tag}.marshal"


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _store(copy: Path, data: bytes) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f"{copy.name}.{os.getpid()}")
    try:
        draft.write_bytes(_checksum(data) + data)
        draft.replace(copy)
    finally:
        draft.unlink(missing_ok=True)

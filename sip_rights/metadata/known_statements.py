"""The rights statements that come with sip-rights."""

import tomllib
from functools import cache
from pathlib import Path

import msgspec

from sip_rights.settings import KnownStatement


@cache
def built_in_vocabulary() -> tuple[KnownStatement, ...]:
    entries = tomllib.loads((Path(__file__).parents[1] / "vocabulary.toml").read_text("utf-8"))["term"]
    return msgspec.convert(entries, tuple[KnownStatement, ...])

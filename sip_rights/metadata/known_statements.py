"""The rights statements that come with sip-rights."""

from functools import cache
from pathlib import Path

import msgspec

from sip_rights.precompiled import read_toml
from sip_rights.rules.vocabulary import Vocabulary
from sip_rights.settings import KnownStatement


@cache
def built_in_vocabulary() -> tuple[KnownStatement, ...]:
    entries = read_toml(Path(__file__).parents[1] / "vocabulary.toml")["term"]
    return msgspec.convert(entries, tuple[KnownStatement, ...])


def vocabulary_with(own: tuple[KnownStatement, ...]) -> Vocabulary:
    """The archive's own statements win over the built-in ones."""
    return Vocabulary((*own, *built_in_vocabulary()))

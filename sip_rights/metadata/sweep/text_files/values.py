"""What every parser of a text file yields: values with the labels that stand above, before or beside them."""

import re
from functools import lru_cache

from msgspec import Struct

from sip_rights.metadata.sweep.scanner import is_note_name, is_rights_name
from sip_rights.wording.rights.withholding import name_may_withhold_access
from sip_rights.wording.word_lists import WordList

_NO_RIGHTS_NAME = WordList("labels", "no-rights-name")
_LANGUAGE_TAG = r"(?:\[[\w*-]{0,10}\]|\([a-z]{2,3}\)|(?<=\w)@[a-zA-Z-]{2,10})$"
_LONGEST_NAME = 60


class LabelledValue(Struct, frozen=True):
    """One value or paragraph of a text file."""

    line: int
    labels: tuple[str, ...]
    """The labels that govern the value, the outermost first. A paragraph of prose may have none."""
    text: str


class NotThisFormat(Exception):
    """A text cannot be parsed in the format that was tried."""


@lru_cache(maxsize=4096)
def without_language(label: str) -> str:
    """Return a label without its language tag, so that `dc.rights[en]` becomes `dc.rights`."""
    return re.sub(_LANGUAGE_TAG, "", label.strip()).strip()


@lru_cache(maxsize=4096)
def steps_of(label: str) -> tuple[str, ...]:
    """Split a label at the ends of its prefixes, so that `dc.title[en]` gives `dc` and `title`."""
    return tuple(re.split(r"[.:/#](?=\S)", without_language(label)))


@lru_cache(maxsize=4096)
def is_rights_label(label: str) -> bool:
    """Tell whether a label is made for rights, whatever its prefix and its language tag."""
    name = steps_of(label)[-1] if "://" in label else without_language(label)
    return (is_rights_name(name) or is_rights_name(steps_of(label)[-1])) and not _NO_RIGHTS_NAME.matches(name)


@lru_cache(maxsize=4096)
def is_telling_label(label: str) -> bool:
    """Tell whether a text is a short label that announces rights, a remark, a release date or a state."""
    if len(label) > _LONGEST_NAME or label.count(" ") > 2:
        return False
    return is_rights_label(label) or is_note_name(label) or name_may_withhold_access(without_language(label).lower())

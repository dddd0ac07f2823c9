"""Tells whether a note resembles notes that restrict a work. The answer can only hold a work back, never free it.

The model is a logistic regression over the runs of three to five characters in a note. `make notes` trains it, and
docs/notes.md gives the method and the figures. All arithmetic is in whole numbers, so that every machine agrees.
"""

import re
import textwrap
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from sip_rights.base.words import plain_words
from sip_rights.wording.rights.addresses import without_addresses
from sip_rights.wording.rights.reservations import without_other_senses

WEIGHTS_FILE = Path(__file__).with_name("weights.json")
PADDING = 10
"""Added to the number of a passage's runs, so that a single word does not weigh as much as a sentence."""
_RUN_LENGTHS = (3, 4, 5)
_END_OF_SENTENCE = r"(?<=\w{4}[.!?]) |; | [-–—]{1,2} "
"""A point after a short word is more often that of an abbreviation."""
_SHORTEST_SENTENCE = 20
_LONGEST_PASSAGE = 400
_MORE_FOR_A_SENTENCE = 100
"""A sentence needs a higher score than a whole note, since a long note has many chances of a false alarm."""


class NoteModel(Struct, frozen=True, forbid_unknown_fields=True):
    """The content of weights.json."""

    version: Literal[1]
    threshold: int
    """The positive score from which a passage counts as restricting."""
    weights: dict[str, int]

    def judges_restricting(self, note: str) -> bool:
        """Tell whether a note as a whole, or one of its sentences, has the score of a restricting one."""
        note = prepared(note)
        if len(note) <= _LONGEST_PASSAGE and self._reaches(self.threshold, note):
            return True
        return any(self._reaches(self.threshold + _MORE_FOR_A_SENTENCE, each) for each in _sentences(note))

    def _reaches(self, threshold: int, passage: str) -> bool:
        """Tell whether the sum of a passage's weights, divided by the root of their number, reaches a threshold."""
        runs = runs_in(passage)
        total = sum(filter(None, map(self.weights.get, runs)))
        return total > 0 and total**2 >= threshold**2 * (len(runs) + PADDING)


def resembles_a_restriction(note: str) -> bool:
    """Tell whether a note is like those that keep a work from being handed out to everybody."""
    return _shipped_model().judges_restricting(note)


@cache
def _shipped_model() -> NoteModel:
    return msgspec.json.decode(WEIGHTS_FILE.read_bytes(), type=NoteModel)


def prepared(note: str) -> str:
    """Return a note folded, without its addresses, and without phrases such as "gesperrt gedruckt"."""
    return without_other_senses(without_addresses(note))


def _sentences(note: str) -> Iterator[str]:
    """Yield the sentences of a note, in pieces of a bounded length.

    They are judged on their own, so that a long ordinary note cannot drown a sentence that restricts.
    """
    for sentence in re.split(_END_OF_SENTENCE, note):
        if len(sentence) > _LONGEST_PASSAGE:
            yield from textwrap.wrap(sentence, _LONGEST_PASSAGE // 2)
        elif len(sentence) >= _SHORTEST_SENTENCE:
            yield sentence


def runs_in(passage: str) -> set[str]:
    """Return the runs of three to five characters in a passage's words. All digits count as 0, and `ue` as `ü`."""
    words = re.sub(r"(?<=[aou])e", "", re.sub(r"\d", "0", plain_words(passage)))
    text = f" {words} "
    return {text[start : start + length] for length in _RUN_LENGTHS for start in range(len(text) - length + 1)}

"""The notes on which the classifier is trained and measured."""

import os
from pathlib import Path

from lxml import etree
from msgspec import Struct

from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import text_of
from sip_rights.facts.raw import Signal
from sip_rights.metadata import formats
from sip_rights.sources.catalogue.exports.reading import read_export
from sip_rights.understanding.edition import edition_of
from sip_rights.wording.rights import reservations

WRITTEN = Path(__file__).with_name("written")
CORPUS = Path(os.environ.get("SIP_RIGHTS_CORPUS", Path(__file__).parents[3] / "shared" / "corpus"))
LAST_OLD_YEAR = 1955


class Example(Struct, frozen=True):
    """One note, with the writer or library that it comes from."""

    source: str
    text: str
    restricts: bool = False
    language: str = ""


def written_notes() -> list[Example]:
    """Return the project's invented notes. Each file is by another writer, a model that did not see the other files."""
    rows = ((path.stem, row) for path in sorted(WRITTEN.glob("*.tsv")) for row in _rows(path))
    return [Example(writer, text, label == "restricts", language) for writer, (label, language, text) in rows]


def real_notes() -> list[Example]:
    """Return the general notes of real libraries in the corpus. They have no labels, and nearly all are harmless."""
    return [Example(library, text) for library, text in _rows(CORPUS / "notes" / "marc-500.tsv")]


def notes_of_old_books() -> list[Example]:
    """Return the distinct notes in the corpus's METS files and in its title records of 1955 or earlier.

    These come from other libraries than `real_notes`, and are never trained on.
    """
    found = {}
    for path in sorted((CORPUS / "titles").iterdir()):
        for record in read_export(path):
            facts = formats.describe(record, Formats()).facts
            if (year := edition_of(facts).year) and year <= LAST_OLD_YEAR:
                found |= {each.text: path.stem for each in facts if isinstance(each, Signal) and each.is_note}
    for path in sorted((CORPUS / "mets").iterdir()):
        found |= dict.fromkeys(
            filter(None, map(text_of, etree.parse(path).iter("{http://www.loc.gov/mods/v3}note"))), "mets"
        )
    return [Example(source, text) for text, source in found.items()]


def is_listed(text: str) -> bool:
    """Tell whether the lexicon alone finds a wording in a note that reserves rights or restricts access."""
    return reservations.restricts(text) or reservations.concerns_ownership(text)


def _rows(path: Path) -> list[list[str]]:
    return [line.split("\t", 2) for line in path.read_text(encoding="utf-8").rstrip("\n").split("\n")[1:]]

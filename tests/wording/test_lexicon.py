"""Every entry of the lexicon matches its examples, and every pattern has one."""

import re
from pathlib import Path

import pytest
from msgspec.structs import replace

import sip_rights
from sip_rights.wording.word_lists import LEXICON, WordList, definitions

FILES = sorted({each.stem for each in LEXICON.glob("*.toml")} - {"vocabulary", "sweep"})
ENTRIES = [
    pytest.param(file, name, entry, id=f"{file} {name} {number}")
    for file in FILES
    for name, definition in definitions(file).items()
    for number, entry in enumerate(definition.entry, start=1)
]


def list_with_only(entry, file, name):
    words = WordList(file, name)
    words.definition = replace(words.definition, entry=(entry,))
    return words


@pytest.mark.parametrize(("file", "name", "entry"), ENTRIES)
def test_an_entry_matches_its_examples_and_its_list_misses_the_others(file, name, entry):
    alone, whole = list_with_only(entry, file, name), WordList(file, name)
    assert entry.matches
    assert entry.misses
    assert [text for text in entry.matches if not alone.matches(text)] == []
    assert [text for text in entry.misses if whole.matches(text)] == []


@pytest.mark.parametrize(("file", "name", "entry"), ENTRIES)
def test_each_pattern_is_one_wording_with_an_example(file, name, entry):
    is_clause = definitions(file)[name].match == "clause"
    for pattern in entry.patterns:
        alone = list_with_only(replace(entry, patterns=(pattern,), words=entry.words if is_clause else ""), file, name)
        assert any(map(alone.matches, entry.matches)), pattern
        assert "|" not in outside_brackets(pattern), pattern


def outside_brackets(pattern):
    rest = re.sub(r"\[[^]]*\]", "", re.sub(r"\\.", "", pattern))
    while rest != (shorter := re.sub(r"\([^()]*\)", "", rest)):
        rest = shorter
    return rest


def test_every_list_is_used():
    source = "".join(each.read_text() for each in Path(sip_rights.__file__).parent.rglob("*.py"))
    for file in FILES:
        entries = [entry for definition in definitions(file).values() for entry in definition.entry]
        referred = {
            name for entry in entries for name in (*entry.beside, *re.findall(r"\{(.*?)\}", str(entry.patterns)))
        }
        assert [name for name in definitions(file) if name not in referred and f'"{name}"' not in source] == []

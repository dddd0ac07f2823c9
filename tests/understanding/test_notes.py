"""Notes are judged by the lexicon and by their likeness to notes that restrict, as `policy.notes` says."""

import subprocess
import sys

import pytest

from sip_rights.wording.notes.classifier import WEIGHTS_FILE, NoteModel, resembles_a_restriction, runs_in
from tests.builders import CC_BY, PDM, codes, corpus, gist, identifier, judge, mets, pica, use, write
from tests.metadata.places import FREE, OLD_BOOK, UNDEFINED, by_marc, note, result
from tools.notes.examples import is_listed, notes_of_old_books, written_notes

UNLISTED = "Darf nicht online gestellt werden"
ORDINARY = "Titelblatt in Rot- und Schwarzdruck"


@pytest.mark.parametrize(
    ("policy", "text", "finding"),
    [
        pytest.param("listed", "Gesperrt", "evidence-unread", id="listed finds a listed word"),
        pytest.param("listed", UNLISTED, None, id="listed finds nothing else"),
        pytest.param("likely", "Gesperrt", "evidence-unread", id="likely asks the lexicon first"),
        pytest.param("likely", UNLISTED, "note-likely-restricts", id="likely finds other words"),
        pytest.param("likely", ORDINARY, None, id="likely passes an ordinary note"),
        pytest.param("likely", "Original nur im Lesesaal benutzbar", None, id="likely passes what is understood"),
        pytest.param("likely", "Volltext ab 01.07.2013 frei zugänglich", None, id="likely passes a day that is past"),
        pytest.param("all", ORDINARY, "note-unread", id="all passes nothing"),
    ],
)
def test_the_policy_says_which_notes_are_a_doubt(tmp_path, policy, text, finding):
    report = judge(tmp_path, mets(OLD_BOOK + note(text)), policy={"notes": policy})
    assert (gist(report), codes(report)[:1]) == ((UNDEFINED, [finding]) if finding else (FREE, []))


@pytest.mark.parametrize("address", [pytest.param(PDM, id="mark"), pytest.param(CC_BY, id="licence")])
def test_by_default_a_likely_note_holds_a_marked_work_and_the_finding_quotes_it(tmp_path, address):
    report = judge(tmp_path, mets(use(address) + note(UNLISTED)))
    message = report.findings[codes(report).index("note-likely-restricts")].message
    assert (gist(report), f"“{UNLISTED}”" in message, "likeness" in message) == ("review", True, True)


@pytest.mark.parametrize(
    ("element", "expected"),
    [
        pytest.param(
            "<mods:physicalDescription><mods:note>{}</mods:note></mods:physicalDescription>",
            UNDEFINED,
            id="physical note",
        ),
        pytest.param(
            '<mods:location><mods:url note="{}">https://example.org</mods:url></mods:location>',
            UNDEFINED,
            id="note on a link",
        ),
        pytest.param(
            '<mods:extension><metadata name="Bemerkung">{}</metadata></mods:extension>', UNDEFINED, id="named remark"
        ),
        pytest.param("<mods:abstract>{}</mods:abstract>", FREE, id="abstract"),
        pytest.param('<mods:note type="abstract">{}</mods:note>', FREE, id="abstract in a note"),
        pytest.param("<mods:tableOfContents>{}</mods:tableOfContents>", FREE, id="contents"),
        pytest.param("<mods:titleInfo><mods:title>{}</mods:title></mods:titleInfo>", FREE, id="title"),
    ],
)
def test_free_remarks_are_judged_but_not_titles_abstracts_or_contents(tmp_path, element, expected):
    assert result(tmp_path, OLD_BOOK + element.format(UNLISTED)) == expected


def test_the_notes_of_catalogue_records_are_judged(tmp_path):
    assert gist(by_marc(tmp_path, f"500 $a{UNLISTED}")) == UNDEFINED
    assert gist(by_marc(tmp_path, f"520 $a{UNLISTED}")) == FREE
    assert gist(judge(tmp_path, mets(identifier()), pica("011@ $a1800", f"037A $a{UNLISTED}"))) == UNDEFINED


def test_the_price_of_a_vendors_link_is_not_judged_beside_a_free_link(tmp_path):
    links = ("017C $uhttps://example.org/a$zLizenzpflichtig$4ZZ", "017C $uhttps://example.org/b$4LF")
    assert gist(judge(tmp_path, mets(identifier()), pica("011@ $a1800", *links))) == FREE


def test_a_long_ordinary_note_does_not_drown_a_sentence_that_restricts():
    assert not resembles_a_restriction(f"{ORDINARY}. " * 40)
    assert resembles_a_restriction(f"{ORDINARY}. " * 40 + UNLISTED)


def test_case_umlauts_digits_and_punctuation_make_no_difference():
    assert runs_in("FÜR 12!") == runs_in("fuer, 99")
    assert runs_in("Ab") == {" ab", "ab ", " ab "}


def test_the_score_is_the_sum_of_the_weights_over_the_root_of_the_padded_number_of_runs():
    # "abc" has six runs, and the root of 6 + 10 is 4.
    assert NoteModel(1, 100, {"abc": 300, " ab": 100}).judges_restricting("abc")
    assert not NoteModel(1, 100, {"abc": 300, " ab": 99}).judges_restricting("abc")
    assert not NoteModel(1, 100, {"abc": -400}).judges_restricting("abc")


def test_the_weights_are_small_and_fit_the_notes_that_they_were_trained_on():
    notes = written_notes()
    found = [resembles_a_restriction(each.text) or is_listed(each.text) for each in notes if each.restricts]
    assert WEIGHTS_FILE.stat().st_size < 1_000_000
    assert min(len(found), len(notes) - len(found)) >= 1500
    assert sum(found) >= 0.99 * len(found), "run: make notes"


def test_at_most_three_in_a_hundred_real_notes_of_old_books_are_a_doubt():
    corpus()
    held = [resembles_a_restriction(each.text) or is_listed(each.text) for each in notes_of_old_books()]
    assert len(held) > 300
    assert sum(held) <= 0.03 * len(held)


@pytest.mark.parametrize(
    ("mods", "opened"), [pytest.param("", "False", id="no note"), pytest.param(note(ORDINARY), "True", id="a note")]
)
def test_the_weights_are_read_only_for_a_note(tmp_path, mods, opened):
    program = (
        "import sys, sip_rights; seen = []\n"
        "sys.addaudithook(lambda event, values: event == 'open' and seen.append(str(values[0])))\n"
        "sip_rights.process(sys.argv[1], dry_run=True); print(any(it.endswith('weights.json') for it in seen))"
    )
    path = write(tmp_path / "item.xml", mets(OLD_BOOK + mods))
    assert subprocess.check_output([sys.executable, "-c", program, path], text=True).strip() == opened

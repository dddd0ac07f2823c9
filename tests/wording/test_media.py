"""Signs of pictures and of recordings in collations and notes."""

import time

import pytest

from sip_rights.base.language import Place
from sip_rights.facts.model import WorkKind
from sip_rights.wording import free_text, media

HERE = Place("record")
PICTURES, ONLY_MAPS, NOTHING = [False], [True], []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("240 S. : zahlr. Ill., Kt.", PICTURES, id="pictures and maps"),
        pytest.param("xii, 310 p. incl. front. (port.)", PICTURES, id="frontispiece"),
        pytest.param("96 S., [4] Bl. Taf.", PICTURES, id="plates in the extent"),
        pytest.param("mit 6 Kupfern", PICTURES, id="copperplates"),
        pytest.param("212 p., 8 tav.", PICTURES, id="Italian"),
        pytest.param("88 S., 1 Faltkarte", ONLY_MAPS, id="a map"),
        pytest.param("III, 88 S. : graph. Darst., Notenbeisp., Faks.", NOTHING, id="what authors make or copy"),
        pytest.param("88 S., ohne Abb.", NOTHING, id="denied"),
    ],
)
def test_a_collation_shows_pictures_or_maps(text, expected):
    assert [each.only_maps for each in media.illustrations(text, HERE)] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("myndir", PICTURES, id="unknown word"),
        pytest.param("Kt., myndir", PICTURES, id="unknown word beside a map"),
        pytest.param("fold. maps ;", ONLY_MAPS, id="maps"),
        pytest.param("zahlr. graph. Darst. u. Tab.", NOTHING, id="diagrams and tables"),
    ],
)
def test_in_the_field_for_illustrations_an_unknown_word_means_pictures(text, expected):
    assert [each.only_maps for each in media.illustration_statement(text, HERE)] == expected


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        pytest.param("bcf ", PICTURES, id="maps, portraits and plates"),
        pytest.param("be  ", ONLY_MAPS, id="maps and plans"),
        pytest.param("dgh ", NOTHING, id="charts, music and facsimiles"),
        pytest.param("||||", NOTHING, id="not coded"),
    ],
)
def test_codes_show_pictures_or_maps(codes, expected):
    assert [each.only_maps for each in media.illustration_codes(codes, HERE)] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("Buch zum Film", [], id="book to a film"),
        pytest.param("Roman nach dem Tonfilm.", [], id="novel after a film"),
        pytest.param("Based on the motion picture", [], id="English"),
        pytest.param("Hörspiel zum Film", [WorkKind.RECORDING], id="radio play to a film"),
        pytest.param("Dokumentarfilm, 1931", [WorkKind.RECORDING], id="film"),
    ],
)
def test_a_book_on_a_film_is_no_recording(text, expected):
    assert [each.kind for each in media.note(text, HERE)] == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    "piece",
    [pytest.param("a", id="one word"), pytest.param("mit 1 für ", id="openings"), pytest.param("1.", id="no blanks")],
)
def test_a_megabyte_is_read_in_seconds(piece):
    text, start = piece * (1_000_000 // len(piece)), time.process_time()
    for reader in (media.note, media.extent, media.illustration_statement, media.illustrations, free_text.arrangement):
        list(reader(text, HERE))
    assert time.process_time() - start < 30

from datetime import date

import pytest

import sip_rights
from sip_rights import Settings, SetupError
from tests.builders import write


def test_a_language_and_a_day_are_read_as_people_write_them(tmp_path):
    settings = Settings.load(write(tmp_path / "c.toml", 'lang = "DE"\nas_of = "2.1.2027"'))
    assert (settings.lang, settings.as_of) == ("de", date(2027, 1, 2))


@pytest.mark.parametrize(
    ("written", "message"),
    [
        pytest.param(
            'jobs = "1"',
            'jobs kann nicht "1" sein. Schreiben Sie jobs = 1, ohne Anführungszeichen.',
            id="quoted number",
        ),
        pytest.param('repair = "True"', "Schreiben Sie repair = true, ohne", id="quoted boolean"),
        pytest.param('repair = "ja"', "Schreiben Sie true oder false.", id="word for a boolean"),
        pytest.param("jobs = 0", "Schreiben Sie eine ganze Zahl, größer als 0.", id="number below its limit"),
        pytest.param('lang = "fr"', 'einen der Werte "de", "en"', id="unknown language"),
        pytest.param('as_of = "1/2/2027"', "ein Datum wie 1.1.2027", id="ambiguous date"),
        pytest.param(
            "out = 1", "out kann nicht 1 sein. Schreiben Sie einen Text in Anführungszeichen.", id="number for a path"
        ),
        pytest.param("catalogue = [1]", "eine Liste wie", id="number in a list of paths"),
        pytest.param("table = 1", "einen Text", id="number for one or several paths"),
        pytest.param("policy = 1", "docs/settings.md", id="number for a section"),
        pytest.param(
            '[hooks]\nready = "x"',
            'hooks.ready kann nicht "x" sein. Schreiben Sie eine Liste',
            id="text for a list in a section",
        ),
        pytest.param(
            "[sru_options]\nindexes = {x = 'y'}", "sru_options.indexes kann nicht", id="unknown key in a mapping"
        ),
        pytest.param(
            "[sru_options]\nindexes = {dnb = 1}", "sru_options.indexes kann nicht", id="wrong value in a mapping"
        ),
        pytest.param('[[policy.vocabulary]]\nname = "x"', "policy.vocabulary.claim fehlt.", id="required key missing"),
        pytest.param(
            '[[policy.vocabulary]]\nname = "x"\nclaim = "frei"',
            'policy.vocabulary.claim kann nicht "frei" sein',
            id="wrong value in a list of tables",
        ),
        pytest.param(
            "\nlang = de", 'kein gültiges TOML (Zeile 2). Schreiben Sie Zeilen wie lang = "de"', id="invalid TOML"
        ),
        pytest.param("jobs = 1\njobs = 2\n", "kommt doppelt vor", id="key given twice"),
    ],
)
def test_the_error_for_a_wrong_setting_says_what_to_write(tmp_path, written, message):
    with pytest.raises(SetupError) as raised:
        Settings.load(write(tmp_path / "c.toml", written))
    assert message in raised.value.render("de")


@pytest.mark.parametrize(
    "caught",
    [pytest.param(SetupError, id="caught as a setup error"), pytest.param(TypeError, id="caught as a type error")],
)
def test_a_misspelled_option_suggests_the_right_name(caught):
    with pytest.raises(caught, match=r"no setting “catalog”. Did you mean catalogue\?"):
        sip_rights.process("p", "out", catalog=["titles.pp"])

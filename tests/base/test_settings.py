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
        ('jobs = "1"', 'jobs kann nicht "1" sein. Schreiben Sie jobs = 1, ohne Anführungszeichen.'),
        ('repair = "True"', "Schreiben Sie repair = true, ohne"),
        ('repair = "ja"', "Schreiben Sie true oder false."),
        ("jobs = 0", "Schreiben Sie eine ganze Zahl, größer als 0."),
        ('lang = "fr"', 'einen der Werte "de", "en"'),
        ('as_of = "1/2/2027"', "ein Datum wie 1.1.2027"),
        ("out = 1", "out kann nicht 1 sein. Schreiben Sie einen Text in Anführungszeichen."),
        ("catalogue = [1]", "eine Liste wie"),
        ("table = 1", "einen Text"),
        ("policy = 1", "docs/settings.md"),
        ('[hooks]\nready = "x"', 'hooks.ready kann nicht "x" sein. Schreiben Sie eine Liste'),
        ("[sru_options]\nindexes = {x = 'y'}", "sru_options.indexes kann nicht"),
        ("[sru_options]\nindexes = {dnb = 1}", "sru_options.indexes kann nicht"),
        ('[[policy.vocabulary]]\nname = "x"', "policy.vocabulary.claim fehlt."),
        ('[[policy.vocabulary]]\nname = "x"\nclaim = "frei"', 'policy.vocabulary.claim kann nicht "frei" sein'),
        ("\nlang = de", 'kein gültiges TOML (Zeile 2). Schreiben Sie Zeilen wie lang = "de"'),
        ("jobs = 1\njobs = 2\n", "kommt doppelt vor"),
    ],
)
def test_a_wrong_setting_is_told_what_to_write(tmp_path, written, message):
    with pytest.raises(SetupError) as raised:
        Settings.load(write(tmp_path / "c.toml", written))
    assert message in raised.value.render("de")


@pytest.mark.parametrize("caught", [SetupError, TypeError])
def test_a_misspelled_option_suggests_the_right_name(caught):
    with pytest.raises(caught, match=r"no setting “catalog”. Did you mean catalogue\?"):
        sip_rights.process("p", "out", catalog=["titles.pp"])

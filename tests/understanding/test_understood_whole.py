"""A text grants a use, or is exempt from a doubt, only if every word of it is understood."""

from xml.sax.saxutils import escape, quoteattr

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import CC_BY, PDM, gist, identifier, issued, judge, mets, person, pica, use
from tests.metadata.places import BY_NC, CC0, FREE, LICENSED, OLD_BOOK, PROTECTED, UNDEFINED, by_marc, note, result

OPEN = "http://purl.org/coar/access_right/c_abf2"
OUT_OF_PRINT = "copyrighted limited"
VG_WORT = "Wahrnehmung der Rechte durch die VG Wort"


def labelled(uri, label):
    return use(uri).replace(" type=", f" displayLabel={quoteattr(label)} type=")


PLACES = {
    "alone": lambda text: issued(2015) + use(text=escape(text)),
    "beside a licence": lambda text: issued(2015) + use(CC_BY, escape(text)),
    "as a licence's label": lambda text: issued(2015) + labelled(CC_BY, text),
    "beside a mark": lambda text: issued(1920) + use(PDM, escape(text)),
    "as a second statement": lambda text: issued(2015) + use(CC_BY) + use(text=escape(text)),
    "in an old book's statement": lambda text: OLD_BOOK + use(text=escape(text)),
    "beside an old book's CC0": lambda text: OLD_BOOK + use(CC0, escape(text)),
    "beside open access": lambda text: OLD_BOOK + use(OPEN, escape(text), "restriction on access"),
    "in an access field": lambda text: OLD_BOOK + use("", escape(text), "restriction on access"),
    "in an embargo field": lambda text: OLD_BOOK + use("", escape(text), "embargo"),
    "in an old book's note": lambda text: OLD_BOOK + note(escape(text)),
    "in a new book's note": lambda text: issued(1960) + note(escape(text)),
    "in a copy's field": lambda text: (
        f"{OLD_BOOK}<mods:location><mods:shelfLocator>{escape(text)}</mods:shelfLocator></mods:location>"
    ),
    "in an unknown rights field": lambda text: (
        f"{OLD_BOOK}<mods:extension><rights>{escape(text)}</rights></mods:extension>"
    ),
}
LOOSENING = [
    ("alone", "CC BY 4.0", LICENSED),
    ("alone", "Creative Commons Namensnennung 4.0 International", LICENSED),
    ("alone", "Attribution 4.0 International", LICENSED),
    ("alone", "Public Domain Mark 1.0", FREE),
    ("alone", f"Dieses Werk steht unter {CC_BY}", LICENSED),
    ("alone", "CC BY 4.0; Metadaten: CC0", LICENSED),
    ("alone", f"{VG_WORT} (§ 51 VGG)", OUT_OF_PRINT),
    ("beside a licence", "Die Digitalisate der SLUB Dresden stehen unter CC BY 4.0. Bitte Quelle angeben.", LICENSED),
    (
        "beside a licence",
        "This work is licensed under a Creative Commons Attribution 4.0 International License.",
        LICENSED,
    ),
    ("beside a licence", "© 2020 Erna Haubold, CC BY 4.0", LICENSED),
    ("beside a licence", "Bayerische Staatsbibliothek", LICENSED),
    ("beside a licence", "(c) 2020 The Author(s). Licensed under CC BY 4.0", LICENSED),
    ("beside a mark", "Gemeinfrei (Public Domain Mark 1.0)", FREE),
    ("beside a mark", "This work is in the public domain and may be used without restriction.", FREE),
    ("as a licence's label", "Nutzungsbedingungen", LICENSED),
    ("beside a mark", "Dieses Werk ist gemeinfrei. Digitalisiert von der Universitätsbibliothek Leipzig", FREE),
    ("beside a mark", "Die Scans sind gemeinfrei, die Metadaten stehen unter CC0", FREE),
    ("as a second statement", "© 2020 Erna Haubold", LICENSED),
    ("in an old book's statement", "Copyright has expired because of the year of printing", FREE),
    ("in an old book's statement", "Gemeinfrei, da der Verfasser seit mehr als 70 Jahren tot ist", FREE),
    ("in an old book's statement", "Metadaten: Alle Rechte vorbehalten", FREE),
    ("beside an old book's CC0", "Gilt nur für die Metadaten", FREE),
    ("beside open access", "Das Digitalisat ist frei zugänglich", FREE),
    ("in an access field", "The printed copies are shown by appointment only.", FREE),
    ("in an access field", "Keine Zugangsbeschränkungen", FREE),
    ("in an embargo field", "bis 31.12.2020", FREE),
    ("in an old book's note", "Original aus konservatorischen Gründen gesperrt, bitte das Digitalisat benutzen", FREE),
    ("in an old book's note", "Es besteht kein Embargo", FREE),
    ("in an old book's note", "This record may be shared under a Creative Commons CC0 licence.", FREE),
    ("in a new book's note", VG_WORT, OUT_OF_PRINT),
    ("in a copy's field", "Benutzung nur im Lesesaal, keine Fernleihe", FREE),
    ("in an unknown rights field", "frei zugänglich (Open Access)", FREE),
]
ROWS = [pytest.param(*each, id=f"{each[1]} {each[0]}") for each in LOOSENING]
unknown_words = st.from_regex("[qxz][aeiou][bdfgklmnprstv]{2}[aeiou][qxz]", fullmatch=True).flatmap(
    lambda word: st.sampled_from([word, word.title(), word.upper()])
)
insertions = st.builds(
    str.format,
    st.sampled_from(["{}", "({})", ", {},", "; {} {};", ". {} und {}.", "- {}"]),
    unknown_words,
    unknown_words,
)


@pytest.mark.parametrize(("place", "text", "expected"), ROWS)
def test_a_text_that_is_understood_whole_loosens(tmp_path, place, text, expected):
    assert result(tmp_path, PLACES[place](text)) == expected


@pytest.mark.parametrize(("place", "text", "expected"), ROWS)
@settings(max_examples=25)
@given(st.data(), insertions)
def test_an_unknown_word_or_clause_anywhere_in_it_holds_the_work_back(
    tmp_path_factory, place, text, expected, data, added
):
    words = text.split()
    words.insert(data.draw(st.integers(0, len(words))), added)
    changed = " ".join(words)
    outcome = result(tmp_path_factory.getbasetemp(), PLACES[place](changed))
    assert outcome == "review" or outcome.endswith(" ask"), changed


@pytest.mark.parametrize(
    "words",
    [
        "Nutzung in der Bibliothek",
        "Nutzung: Bibliothek",
        "Nutzung mit Lizenz",
        "Lizenzierte Ressource",
        "Online im Archiv",
        "Available to the Library",
        "CC BY 4.0 in der SLUB",
        "CC BY 4.0?",
        "CC BY 4.0 und Nutzungsbedingungen der SLUB",
        "Bibliothek Hausgebrauch",
        "© Verlag Weitergabe Verboten",
        "Das Werk wird gemeinfrei",
        "Text: CC BY 4.0",
        "Nur das Original ist zugänglich",
    ],
)
def test_harmless_words_do_not_make_a_harmless_sentence(tmp_path, words):
    assert result(tmp_path, use(CC_BY, words)) == result(tmp_path, use(PDM, words)) == "review"


@pytest.mark.parametrize(
    "words",
    [
        "Original und Digitalisat gesperrt",
        "Vorlage sowie alle Scans gesperrt",
        "Digitales Exemplar gesperrt",
        "Digital copy restricted",
        "Original restricted; same for the scans",
        "Original gesperrt, Digitalisat ebenso",
        "Kein Embargo für Angehörige der Hochschule",
        "Keine Zugangsbeschränkung, außer für Band 3",
        "Not in copyright in the United States",
        "Metadaten und Bilder: Alle Rechte vorbehalten",
    ],
)
def test_an_exemption_does_not_cover_the_rest_of_its_text(tmp_path, words):
    assert gist(judge(tmp_path, mets(OLD_BOOK + note(words)), policy={"notes": "listed"})) == UNDEFINED


@pytest.mark.parametrize(
    "field",
    [
        pytest.param(f"037A $a{VG_WORT} abgelehnt", id="refused"),
        pytest.param(f"037A $a{VG_WORT} (§ 51 VGG) beantragt", id="only applied for"),
        pytest.param(f"017M $a{VG_WORT} (§ 51 VGG)$vgesperrt bis 2040", id="embargo in the remark"),
    ],
)
def test_a_note_that_only_begins_like_the_out_of_print_note_writes_no_contract(tmp_path, field):
    report = judge(tmp_path, mets(identifier()), pica(field))
    assert (gist(report), "Rahmenvertrag" in report.rights.xml) == (PROTECTED, False)


@pytest.mark.parametrize(
    ("mods", "expected"),
    [
        pytest.param(
            use(BY_NC, "CC BY-NC 4.0. Metadaten: CC0"), "copyrighted CC BY-NC 4.0 limited", id="two sentences"
        ),
        pytest.param(use(BY_NC, "Metadaten: CC0"), "copyrighted CC BY-NC 4.0 limited", id="address for the work"),
        pytest.param(use(CC0, "Metadaten: CC0"), FREE, id="address for the metadata"),
        pytest.param(use(BY_NC, "CC BY-NC 4.0 Metadaten CC0"), UNDEFINED, id="two licences in one clause"),
        pytest.param(use(CC0, "Metadaten, wie vereinbart"), UNDEFINED, id="unknown words on the metadata"),
    ],
)
def test_the_terms_of_the_metadata_take_nothing_from_those_of_the_work(tmp_path, mods, expected):
    assert result(tmp_path, OLD_BOOK + mods) == expected


def test_the_bare_word_for_side_matter_in_a_rights_field_is_a_doubt(tmp_path):
    assert result(tmp_path, PLACES["in an unknown rights field"]("Thumbnails")) == UNDEFINED
    assert result(tmp_path, PLACES["in an unknown rights field"]("Thumbnails: CC0")) == FREE


def test_the_bare_word_for_attribution_is_no_licence(tmp_path):
    assert result(tmp_path, issued(2015) + use(text="Namensnennung")) == UNDEFINED


def test_a_name_is_understood_if_the_metadata_gives_it(tmp_path):
    statement = use(CC_BY, "© 2020 Erdmuthe Wilhelmine Haubold")
    assert result(tmp_path, statement) == "review"
    assert result(tmp_path, statement + person(name="Haubold, Erdmuthe Wilhelmine")) == LICENSED


def test_a_territory_with_an_unknown_word_is_not_sure_to_include_germany(tmp_path):
    def in_territory(name):
        return gist(judge(tmp_path, mets(identifier()), pica(f"017M $u{CC_BY}$t{name}")))

    assert in_territory("Deutschland, Österreich") == LICENSED
    assert in_territory("weltweit abzüglich Deutschland") == PROTECTED


def test_unknown_words_beside_the_indicator_for_open_access_are_a_doubt(tmp_path):
    assert gist(by_marc(tmp_path, "506/0  $aEinsicht auf Antrag")) == UNDEFINED


def test_a_known_statement_that_is_only_repeated_is_no_new_doubt(tmp_path):
    address = "http://rightsstatements.org/vocab/NoC-NC/1.0/"
    assert result(tmp_path, use(address) + note(address)) == "publicdomain ask"
    assert result(tmp_path, use(PDM) + note(address)) == "review"


def test_unknown_words_beside_a_restriction_are_a_doubt_once_it_has_ended(tmp_path):
    field = "017M $uhttp://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/$y20000101$z20100101"

    def with_remark(remark):
        return gist(judge(tmp_path, mets(identifier()), pica("011@ $a1800", field + remark)))

    assert (with_remark(""), with_remark("$averlängert")) == (FREE, UNDEFINED)

"""Escapes and markup are undone before a text is searched."""

import pytest

from sip_rights.wording.decoding import decoded


@pytest.mark.parametrize(
    ("written", "read"),
    [
        pytest.param("gesch&uuml;tzt &#169; &#xA9;", "geschützt © ©", id="entities"),
        pytest.param("&amp;amp;copy; Kuntze", "© Kuntze", id="escaped three times"),
        pytest.param("<p>Alle <b>Rech</b>te<br/>vorbehalten</p>", "Alle Rechte vorbehalten", id="tags"),
        pytest.param("&lt;i&gt;Sperr&lt;/i&gt;frist", "Sperrfrist", id="escaped tags"),
        pytest.param('<a rel="license" href="https://example.org/a">hier</a>', "https://example.org/a hier", id="link"),
        pytest.param('<span title="gesperrt">Tafel</span>', "gesperrt Tafel", id="caption of an inline tag"),
        pytest.param('Sperr<b class="x">frist</b>', "Sperrfrist", id="styled part of a word"),
        pytest.param('<img alt="© Kuntze" src="a.png">', "© Kuntze", id="caption of a picture"),
        pytest.param(r"gesch\u00fctzt\nhttp:\/\/example.org", "geschützt http://example.org", id="JSON"),
        pytest.param(r"\ud83d\udd12 \ud83d", "🔒 \N{REPLACEMENT CHARACTER}", id="whole and half a surrogate pair"),
        pytest.param("go?to=http%3A%2F%2Fexample.org", "go?to=http://example.org", id="percent-encoded address"),
        pytest.param("ge\N{SOFT HYPHEN}sp\N{ZERO WIDTH SPACE}errt", "gesperrt", id="invisible characters"),
        pytest.param("geschÃ¼tzt", "geschützt", id="UTF-8 read as Windows-1252"),
    ],
)
def test_what_hides_a_word_is_undone(written, read):
    assert decoded(written) == read


@pytest.mark.parametrize("text", ["Hamlet <dt.>", "<a note on rights>", "a < b > c", "?id=1&copy=2", r"C:\neu\rechte"])
def test_what_only_looks_encoded_stays(text):
    assert decoded(text) == text

"""These tests provoke real messages of the installed libxml2, so they fail if libxml2 changes its wording."""

import pytest
from lxml import etree

from sip_rights.base.language import Place
from sip_rights.base.xml.messages import in_words

SCHEMA = """<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType>
<sequence><element name="b" type="integer"/></sequence><attribute name="ID" type="ID" use="required"/>
<attribute name="at" type="dateTime"/><attribute name="v" fixed="1"/>
<attribute name="k"><simpleType><restriction base="string"><enumeration value="x"/></restriction></simpleType>
</attribute></complexType></element></schema>"""


@pytest.mark.parametrize(
    ("xml", "german"),
    [
        pytest.param(
            '<a ID="i"><c/></a>', "Element c: dieses Element ist hier nicht vorgesehen", id="unexpected element"
        ),
        pytest.param('<a ID="i"/>', "Element a: ein Kindelement fehlt", id="missing child"),
        pytest.param("<a/>", "Element a: das Attribut ID fehlt", id="missing attribute"),
        pytest.param(
            '<a ID="1"/>',
            "Element a, Attribut ID: die ID „1“ kommt doppelt vor oder ist kein gültiger Name",
            id="invalid ID",
        ),
        pytest.param('<a ID="i" x="1"/>', "Attribut x: dieses Attribut ist nicht erlaubt", id="unknown attribute"),
        pytest.param('<a ID="i" at="heute"/>', "„heute“ ist keine Zeitangabe", id="invalid time"),
        pytest.param('<a ID="i" v="2"/>', "es muss „1“ lauten, nicht „2“", id="fixed value differs"),
        pytest.param('<a ID="i" k="y"/>', "„y“ ist keiner der erlaubten Werte", id="value outside the enumeration"),
        pytest.param(
            '<a ID="i"><b>x</b></a>', "„x“ ist kein gültiger Wert des Typs xs:integer", id="value of the wrong type"
        ),
        pytest.param('<a ID="i">x<b>1</b></a>', "hier darf kein Text stehen", id="text among elements"),
        pytest.param('<a ID="i"><b><c/></b></a>', "hier dürfen keine Elemente stehen", id="element in a simple type"),
        pytest.param("<z/>", "das Schema kennt es nicht", id="undeclared root"),
    ],
)
def test_a_validation_error_is_explained_in_german(xml, german):
    schema = etree.XMLSchema(etree.fromstring(SCHEMA))
    assert not schema.validate(etree.fromstring(xml))
    assert german in in_words(schema.error_log[0].message).render("de")


@pytest.mark.parametrize(
    ("xml", "german"),
    [
        pytest.param(b"<a><b></a>", "in Zeile 1 wird b geöffnet, geschlossen wird aber a", id="mismatched end tag"),
        pytest.param(b"<a><b>", "abgeschnitten", id="cut off"),
        pytest.param(b"text", "beginnt nicht mit einem Element", id="no root element"),
        pytest.param(b"<a/><b/>", "folgt noch etwas", id="content after the root"),
        pytest.param(b"<a>Kind & Kegel</a>", "als &amp; geschrieben", id="bare ampersand"),
        pytest.param(b"<a>&nbsp;</a>", "die Entität &nbsp; ist nicht definiert", id="undefined entity"),
        pytest.param(b"<m:a/>", "Präfix m ist nicht deklariert", id="undeclared prefix"),
        pytest.param(b"<a b='1' b='2'/>", "das Attribut b kommt doppelt vor", id="attribute twice"),
        pytest.param(b"<a b=1/>", 'nicht die Form name="Wert"', id="unquoted attribute"),
        pytest.param(b"<a>1 < 2</a>", "als &lt; geschrieben", id="bare less-than sign"),
        pytest.param(b"<a>\x01</a>", "das XML nicht erlaubt", id="control character"),
        pytest.param(b"<a>\xe4</a>", "Zeichenkodierung", id="invalid UTF-8"),
        pytest.param(b" <?xml version='1.0'?><a/>", "vor der XML-Deklaration", id="blank before the declaration"),
        pytest.param(b"<a><!-- -- --></a>", "zwei Bindestriche", id="double hyphen in a comment"),
    ],
)
def test_a_syntax_error_is_explained_in_german(xml, german):
    with pytest.raises(etree.XMLSyntaxError) as raised:
        etree.fromstring(xml)
    assert german in in_words(raised.value.msg).render("de")


def test_an_unknown_message_is_quoted():
    assert in_words("Something new.").render("de") == "die XML-Bibliothek meldet auf Englisch „Something new“"


@pytest.mark.parametrize(
    ("field", "words"),
    [
        pytest.param("047R", "Rechteklärung [047R]", id="known field"),
        pytest.param("028C/01", "Person [028C/01]", id="field with an occurrence"),
        pytest.param("999", "999", id="unknown field"),
    ],
)
def test_a_field_is_named_in_words_before_its_code(field, words):
    assert Place("t.pp", field=field, record="1").render("de") == f"t.pp, Satz 1, {words}"

"""The messages come from the installed libxml2, so that a new wording of its own shows here."""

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
        ('<a ID="i"><c/></a>', "Element c: dieses Element ist hier nicht vorgesehen"),
        ('<a ID="i"/>', "Element a: ein Kindelement fehlt"),
        ("<a/>", "Element a: das Attribut ID fehlt"),
        ('<a ID="1"/>', "Element a, Attribut ID: die ID „1“ kommt doppelt vor oder ist kein gültiger Name"),
        ('<a ID="i" x="1"/>', "Attribut x: dieses Attribut ist nicht erlaubt"),
        ('<a ID="i" at="heute"/>', "„heute“ ist keine Zeitangabe"),
        ('<a ID="i" v="2"/>', "es muss „1“ lauten, nicht „2“"),
        ('<a ID="i" k="y"/>', "„y“ ist keiner der erlaubten Werte"),
        ('<a ID="i"><b>x</b></a>', "„x“ ist kein gültiger Wert des Typs xs:integer"),
        ('<a ID="i">x<b>1</b></a>', "hier darf kein Text stehen"),
        ('<a ID="i"><b><c/></b></a>', "hier dürfen keine Elemente stehen"),
        ("<z/>", "das Schema kennt es nicht"),
    ],
)
def test_the_validator_speaks_german(xml, german):
    schema = etree.XMLSchema(etree.fromstring(SCHEMA))
    assert not schema.validate(etree.fromstring(xml))
    assert german in in_words(schema.error_log[0].message).render("de")


@pytest.mark.parametrize(
    ("xml", "german"),
    [
        (b"<a><b></a>", "in Zeile 1 wird b geöffnet, geschlossen wird aber a"),
        (b"<a><b>", "abgeschnitten"),
        (b"text", "beginnt nicht mit einem Element"),
        (b"<a/><b/>", "folgt noch etwas"),
        (b"<a>Kind & Kegel</a>", "als &amp; geschrieben"),
        (b"<a>&nbsp;</a>", "die Entität &nbsp; ist nicht definiert"),
        (b"<m:a/>", "Präfix m ist nicht deklariert"),
        (b"<a b='1' b='2'/>", "das Attribut b kommt doppelt vor"),
        (b"<a b=1/>", 'nicht die Form name="Wert"'),
        (b"<a>1 < 2</a>", "als &lt; geschrieben"),
        (b"<a>\x01</a>", "das XML nicht erlaubt"),
        (b"<a>\xe4</a>", "Zeichenkodierung"),
        (b" <?xml version='1.0'?><a/>", "vor der XML-Deklaration"),
        (b"<a><!-- -- --></a>", "zwei Bindestriche"),
    ],
)
def test_the_parser_speaks_german(xml, german):
    with pytest.raises(etree.XMLSyntaxError) as raised:
        etree.fromstring(xml)
    assert german in in_words(raised.value.msg).render("de")


def test_an_unknown_message_is_quoted():
    assert in_words("Something new.").render("de") == "die XML-Bibliothek meldet auf Englisch „Something new“"


@pytest.mark.parametrize(
    ("field", "words"), [("047R", "Rechteklärung [047R]"), ("028C/01", "Person [028C/01]"), ("999", "999")]
)
def test_a_field_is_named_in_words_before_its_code(field, words):
    assert Place("t.pp", field=field, record="1").render("de") == f"t.pp, Satz 1, {words}"

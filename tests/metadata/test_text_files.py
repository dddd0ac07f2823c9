"""Metadata that is not XML is parsed, so that no escape, prefix or line break parts a label from its value."""

import json
import time

import pytest

from sip_rights.facts.raw import Signal
from sip_rights.metadata.sweep import in_text
from sip_rights.metadata.sweep.scanner import scanner_for
from tests.builders import CC_BY, bag, gist, mods, process, use
from tests.metadata.places import IN_COPYRIGHT, LICENSED

NAME = "Creative Commons Attribution 4.0 International"
OPEN = "info:eu-repo/semantics/openAccess"
DATACITE = {
    "titles": [{"title": "Das Embargo von 1807", "lang": "de"}],
    "contributors": [{"name": "Stadtarchiv", "contributorType": "RightsHolder"}],
    "dates": [{"date": "2020-03-01", "dateType": "Available"}, {"date": "2020", "dateType": "Copyrighted"}],
    "descriptions": [{"description": "Die Brücke war gesperrt.", "descriptionType": "Abstract"}],
    "rightsList": [
        {
            "rights": NAME,
            "rightsUri": f"{CC_BY}legalcode",
            "schemeUri": "https://spdx.org/licenses/",
            "rightsIdentifier": "cc-by-4.0",
            "rightsIdentifierScheme": "SPDX",
            "lang": "en",
        },
        {"rights": "Open Access", "rightsUri": OPEN},
    ],
    "state": "findable",
}
DATACITE_XML = f"""<resource xmlns="http://datacite.org/schema/kernel-4"><rightsList><rights xml:lang="en"
    rightsURI="{CC_BY}" rightsIdentifier="CC-BY-4.0" rightsIdentifierScheme="SPDX"
    schemeURI="https://spdx.org/licenses/">{NAME}</rights><rights rightsURI="{OPEN}"/></rightsList></resource>"""
SUMMARY = (
    "The Creative Commons Attribution license allows re-distribution and re-use of a licensed work on the condition "
    "that the creator is appropriately credited."
)
INVENIO = {
    "access": {"record": "public", "files": "public", "embargo": {"active": False, "reason": None}, "status": "open"},
    "links": {"access": "https://example.org/api/1/access", "access_request": "https://example.org/api/1/request"},
    "parent": {"access": {"owned_by": {"user": "7"}}},
    "metadata": {
        "rights": [
            {
                "id": "cc-by-4.0",
                "title": {"en": NAME},
                "description": {"en": SUMMARY},
                "icon": "cc-by-icon",
                "props": {"url": f"{CC_BY}legalcode", "scheme": "spdx"},
            }
        ]
    },
}
RO_CRATE = {
    "@context": ["https://w3id.org/ro/crate/1.1/context", {"license": "http://schema.org/license"}],
    "@graph": [
        {"@id": "./", "@type": "Dataset", "license": {"@id": CC_BY, "@type": "CreativeWork"}},
        {"@id": CC_BY, "@type": "CreativeWork", "name": NAME, "identifier": "CC-BY-4.0"},
    ],
}
DSPACE = {
    "metadata": {
        "dc.rights": [{"value": "Attribution 4.0 International", "language": "*", "confidence": -1, "place": 0}],
        "dc.rights.uri": [{"value": CC_BY, "language": None, "authority": None}],
        "dc.date.available": [{"value": "2020-03-01T10:00:00Z", "confidence": -1, "place": 0}],
    },
    "discoverable": True,
    "withdrawn": False,
}


def written(content):
    return content if isinstance(content, str) else json.dumps(content, indent=1)


def beside_a_licence(tmp_path, name, content):
    return gist(process(bag(tmp_path / "bag", tags={"meta/mods.xml": mods(use(CC_BY)), name: written(content)})))


def signals(name, content):
    return [each for each in in_text.sweep(written(content), name, scanner_for(())) if isinstance(each, Signal)]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        pytest.param("a.json", {"x": "urheberrechtlich geschützt"}, id="escaped umlaut"),
        pytest.param("a.json", {"x": "Alle Rechte\nvorbehalten"}, id="escaped line break"),
        pytest.param("a.json", {"x": "Alle <b>Rechte</b> vorbehalten"}, id="tags in JSON"),
        pytest.param("a.json", '{"rights": "Haus", "rights": "CC BY 4.0"}', id="duplicate key"),
        pytest.param("a.json", {"dcterms:accessRights": "Stufe 3"}, id="prefix"),
        pytest.param("a.json", {"http://purl.org/dc/terms/rights": [{"@value": "Haus"}]}, id="address as key"),
        pytest.param("a.json", {"rights": {"a": {"b": ["CC BY 4.0", "Haus"]}}}, id="deep below a label"),
        pytest.param("a.json", {"rights": {"download": False}}, id="refusal below a label"),
        pytest.param("a.json", {"access": {"embargo": {"active": True}}}, id="active embargo"),
        pytest.param("a.json", {"embargo": {"date": "unbefristet"}}, id="embargo without a day"),
        pytest.param("a.json", [{"value": "Haus", "key": "dc.rights"}], id="key after its value"),
        pytest.param("a.json", [{"name": "status", "value": "private"}], id="named state"),
        pytest.param("a.json", [{"date": "2030-01-01", "type": {"id": "available"}}], id="nested type"),
        pytest.param("a.json", {"isAccessibleForFree": False}, id="not free of charge"),
        pytest.param("a.json", {"Alle Rechte vorbehalten": None}, id="statement as key"),
        pytest.param("a.json", {IN_COPYRIGHT: {}}, id="protecting address as key"),
        pytest.param("a.json", '{"rights": {"a": "Haus",},}', id="stray commas"),
        pytest.param("a.json", '{"rights": {"a": {"b": "CC BY 4.0"}, "c": "Haus"', id="cut off"),
        pytest.param("a.json", "[" * 50000 + '{"rights": "Haus"}' + "]" * 50000, id="very deep JSON"),
        pytest.param("a.json", '{"x": "gesperrt \\ud800"}', id="half a surrogate pair"),
        pytest.param("a.jsonl", '{"a": 1}\n{"license": {"id": "Haus"}}\n', id="JSON Lines"),
        pytest.param("a.yml", "rights:\n- CC BY 4.0\n- Haus\n", id="YAML list"),
        pytest.param("a.yml", "a: &a Haus\nlicense: *a\n", id="YAML alias"),
        pytest.param("a.yml", "a: 1\n---\navailable:\n  from: 2030-01-01\n", id="second YAML document"),
        pytest.param("a.yml", "license: CC BY 4.0 # Karten ausgenommen\n", id="comment behind a licence"),
        pytest.param("a.yml", "# Alle Rechte\n# vorbehalten\na: 1\n", id="YAML comment"),
        pytest.param("a.yml", "a: [\nrights:\n  b: Haus\n", id="broken YAML"),
        pytest.param("a.yml", "rights: " + "[" * 50000 + "Haus", id="very deep YAML"),
        pytest.param("a.csv", "id,dc.rights[en]\n1,Haus\n", id="column with a language"),
        pytest.param("a.csv", "Titel;Teiche\nZugang;Stufe 3\n", id="labels on the left"),
        pytest.param("a.csv", "available,2030-01-01\n", id="one row with its label"),
        pytest.param("a.csv", "id,field,value\n1,dc.date.available,2030-01-01\n", id="field and value in a row"),
        pytest.param("a.csv", "Lieferung 7\nid;Lizenz\n1;Haus\n", id="title above the header"),
        pytest.param("a.csv", "id,rights\n1,CC BY 4.0, Karten ausgenommen\n", id="unquoted comma"),
        pytest.param("a.csv", 'id,x\n1,"Alle Rechte\nvorbehalten"\n', id="cell of two lines"),
        pytest.param("a.csv", 'id,rights\n1,"Haus\n', id="quotation that never ends"),
        pytest.param("a.tsv", "key\tvalue\nlicense\tHaus\n", id="TSV of keys and values"),
        pytest.param("a.txt", "Rights: CC BY 4.0\n\tAusnahme: Karten\n", id="folded line with a colon"),
        pytest.param("a.txt", "Title: Teiche\n  Rights: Haus\n", id="rights indented below a title"),
        pytest.param("a.txt", "dc:rights[de] = Haus\n", id="prefix and language in a line"),
        pytest.param("a.txt", "Volltext ab: 01.07.2030\n", id="preposition in the label"),
        pytest.param("a.txt", "Lizenz:\n\nHaus\n", id="value in the next paragraph"),
        pytest.param("a.txt", "info:eu-repo/semantics/closedAccess\n", id="address with a colon"),
        pytest.param("a.ttl", '<a> a <b> ;\n  dct:accessRights "Stufe 3" .\n', id="Turtle"),
        pytest.param("a.ini", "[embargo]\nuntil = 2030-01-01\n", id="INI section"),
        pytest.param("a.md", "# Teiche\n\n## License\n\n### Maps\n\nAsk Mrs Berg.\n", id="Markdown heading"),
        pytest.param("a.html", '<html><meta name="DC.rights" content="Haus"><p>a', id="meta element"),
        pytest.param("a.html", "<table><tr><th>Rechte<td><p>Haus</table>", id="HTML table"),
        pytest.param("a.html", "<p>urheber<wbr>rechtlich<br>\n\ngesch&uuml;tzt", id="HTML entities and tags"),
        pytest.param("a.html", '<p><script>{"license": {"name": "Haus"}}</script>', id="JSON-LD in HTML"),
        pytest.param("a.xml", "<a><key>rights</key><value>Haus</value></a>", id="key and value in XML"),
    ],
)
def test_a_limit_is_found_in_any_format(tmp_path, name, content):
    assert beside_a_licence(tmp_path, f"meta/{name}", content) == "review"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        pytest.param("datacite.json", DATACITE, id="DataCite"),
        pytest.param("datacite.xml", DATACITE_XML, id="DataCite as XML"),
        pytest.param("a.json", {"access_right": "open", "license": {"id": "CC-BY-4.0"}}, id="Zenodo deposit"),
        pytest.param("a.json", INVENIO, id="Zenodo record"),
        pytest.param(
            "codemeta.json",
            {"license": "https://spdx.org/licenses/CC-BY-4.0", "copyrightYear": 2020, "isAccessibleForFree": True},
            id="codemeta",
        ),
        pytest.param("ro-crate-metadata.json", RO_CRATE, id="RO-Crate"),
        pytest.param("a.json", DSPACE, id="DSpace"),
        pytest.param("a.json", [{"key": "embargo", "value": False}], id="named no"),
        pytest.param("a.json", {"access": {"public": True}}, id="yes to open access"),
        pytest.param("a.json", {"copyright_page.tif": "d41d8cd9"}, id="file name as key"),
        pytest.param("a.yml", "embargo:\n  active: false\n  until: 2020-01-01\nlicense: ~\n", id="embargo over"),
        pytest.param(
            "a.csv",
            f"dc.title[de],dc.rights[en],dc.rights.uri[],Embargo Ende\nEmbargo,CC BY 4.0||Open Access,{CC_BY},\n",
            id="DSpace table",
        ),
        pytest.param("a.csv", "license,CC BY 4.0\ntitle,Teiche\n", id="labels on the left"),
        pytest.param("a.ini", "[rights]\nlicense = CC BY 4.0\n[scan]\ndpi = 300\n", id="INI"),
        pytest.param(
            "a.md", "# Rights of Man\n\nTeiche\n\n## License\n\nCC BY 4.0\n\n## Files\n\nTwo\n", id="Markdown"
        ),
        pytest.param("a.html", f'<dl><dt>Lizenz<dd><a href="{CC_BY}">CC BY 4.0</a><dt>Ort<dd>Pirna</dl>', id="HTML"),
    ],
)
def test_ordinary_metadata_with_the_same_licence_holds_nothing_back(tmp_path, name, content):
    assert beside_a_licence(tmp_path, f"meta/{name}", content) == LICENSED


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        pytest.param("a.json", {"notes": ["Erst fragen"], "title": "Teiche"}, ["Erst fragen"], id="labelled note"),
        pytest.param("a.json", [{"description": "Ein Teich", "descriptionType": "Abstract"}], [], id="abstract"),
        pytest.param("a.csv", "id,Bemerkung\n1,Erst fragen\n", ["Erst fragen"], id="column of remarks"),
        pytest.param("bag-info.txt", "External-Description: Erst\n fragen\n", ["Erst fragen"], id="tag file"),
        pytest.param("README", "Zwei Teiche\n\nErst\nfragen\n", ["Zwei Teiche", "Erst fragen"], id="README"),
        pytest.param("scan.log", "Note: lamp warm\n", [], id="log"),
        pytest.param("1.txt", "Der Teich\n\nAnmerkung: tief\n\nDas Wehr\n", [], id="full text"),
    ],
)
def test_only_remarks_are_notes(name, content, expected):
    assert [each.text for each in signals(name, content) if each.is_note] == expected


@pytest.mark.parametrize(
    ("name", "content"),
    [
        pytest.param("a.json", '{"a": [1, "\\""],\n"b": null,\n"rights": "Haus [3]"}', id="JSON"),
        pytest.param("a.yml", "a: 1\nb: 2\nrights: Haus [3]\n", id="YAML"),
        pytest.param("a.csv", "id,rights\n1,\n2,Haus [3]\n", id="CSV"),
        pytest.param("a.txt", "a: 1\r\nb: 2\r\nrights: Haus [3]\r\n", id="tag file"),
    ],
)
def test_a_passage_has_its_line_and_its_label(name, content):
    (found,) = signals(name, content)
    assert (found.place.line, found.place.field, found.value, found.text) == (3, "rights", "Haus [3]", "Haus [3]")


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} {{b: *a{n - 1}, c: *a{n - 1}}}\n" for n in range(1, 50))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        pytest.param("a.yml", BOMB, id="aliases that multiply"),
        pytest.param("a.yml", "a: &a [*a]\n", id="alias in its own anchor"),
        pytest.param("a.html", "<a " * 100000, id="tags that never end"),
        pytest.param("a.txt", " " * 300000 + "," * 300000, id="blanks and commas"),
        pytest.param("a.txt", "rights: {\n" * 20000, id="brackets that never close"),
        pytest.param("a.csv", "a," * 20000 + "\n" + "b\n" * 20000, id="wide header and short rows"),
    ],
)
def test_an_odd_file_is_searched_quickly_and_to_its_end(name, content):
    start = time.process_time()
    assert any(IN_COPYRIGHT in each.addresses for each in signals(name, f"{content}\nx: {IN_COPYRIGHT}\n"))
    assert time.process_time() - start < 10


def test_a_label_in_a_map_of_languages_names_its_value():
    content = '{"metadata": [{"label": {"en": ["Rights"]}, "value": {"en": ["Members"]}}]}'
    assert [each.text for each in signals("a.json", content) if each.in_rights_field] == ["Members"]

import gzip
import sqlite3
import unicodedata

import pymarc
import pytest

from sip_rights import SetupError
from sip_rights.base.settings import Formats, Settings
from sip_rights.facts.raw import Statement
from sip_rights.metadata import formats
from sip_rights.pipeline.explanation import explain
from sip_rights.sources.catalogue.exports.reading import read_export
from sip_rights.sources.current import Sources
from tests.builders import (
    CC_BY,
    OTHER_PPN,
    PDM,
    PPN,
    THIRD_PPN,
    TITLE,
    cleared,
    cli,
    codes,
    corpus,
    gist,
    identifier,
    judge,
    mets,
    pica,
    process,
    sip,
    write,
)
from tests.sources.catalogue.serialisations import NOTE, PICA, iso_in, marc

ENCODERS = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "nfd": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
FREE = f"017M $u{PDM}"


def from_export(tmp_path, data, **options):
    return judge(tmp_path, mets(identifier()), catalogue=[write(tmp_path / "export", data)], **options)


@pytest.mark.parametrize("saved", ENCODERS)
@pytest.mark.parametrize("form", PICA)
def test_one_record_gives_the_same_in_every_serialisation(tmp_path, form, saved):
    declaration = '<?xml version="1.0" encoding="windows-1252"?>' if "xml" in form and saved == "cp1252" else ""
    report = from_export(tmp_path, ENCODERS[saved](declaration + PICA[form]))
    assert gist(report) == "copyrighted CC BY 4.0 ask"
    assert [each.text for each in report.record.restrictions] == [NOTE]
    assert report.details.holders == ("Müller, Jörg", "Bärbel Übel")


@pytest.mark.parametrize(
    "written",
    [
        pytest.param(pymarc.record_to_xml, id="XML"),
        pytest.param(lambda record: pymarc.record_to_xml(record, namespace=True), id="XML with a namespace"),
        pytest.param(lambda record: record.as_marc(), id="ISO 2709"),
        pytest.param(lambda record: gzip.compress(record.as_marc() + b"\n"), id="gzip with a line feed"),
        pytest.param(lambda record: record.as_marc()[:9] + b" " + record.as_marc()[10:], id="UTF-8 declared as MARC-8"),
        pytest.param(
            lambda record: iso_in(record, lambda text: text.encode("cp1252")), id="Windows-1252 declared as UTF-8"
        ),
        pytest.param(
            lambda record: iso_in(record, lambda it: it.replace("ü", "\xe8u").replace("ö", "\xe8o").encode("latin-1")),
            id="MARC-8 declared as UTF-8",
        ),
    ],
)
def test_marc_gives_the_same_in_every_serialisation(tmp_path, written):
    report = from_export(tmp_path, written(marc(f"540 $u{CC_BY}", "542 $dMüller, Jörg")))
    assert (gist(report), report.details.holders) == ("copyrighted CC BY 4.0 free", ("Müller, Jörg",))


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        pytest.param(["540 $fcc_by"], "copyrighted CC BY free", id="licence code"),
        pytest.param(
            ["542 $nWahrnehmung der Rechte durch die VG Wort"], "copyrighted limited", id="out of print in 542"
        ),
        pytest.param(
            ["500 $aWahrnehmung der Rechte durch die VG WORT (§ 51 VGG)"],
            "copyrighted limited",
            id="out of print in a note",
        ),
        pytest.param(["100 $aHaubold$d1850-1900$4aut", "264 $c1890"], "publicdomain free", id="long dead author"),
        pytest.param(
            ["100 $aHaubold$d1850-1900", "700 $aB$d1900-1960$4trl", "260 $c1890"],
            "copyrighted ask",
            id="translator who died lately",
        ),
        pytest.param(
            ["008 200101s1800    gw", "533 $d2020"], "publicdomain free", id="old year in 008 with a reproduction note"
        ),
        pytest.param(
            ["007 cr", "008 200101r20201800gw", "264 $c2020", "534 $cDresden, 1800"],
            "publicdomain free",
            id="online copy of an old print",
        ),
        pytest.param(["008 200101m18009999gw"], "undefined ask", id="open range of years"),
        pytest.param(
            ["264 $c1990", "534 $pNachdruck der Ausgabe$cLeipzig, 1840"],
            "undefined ask",
            id="reprint of an old edition",
        ),
        pytest.param(["007 tu", "264 $c1990", "534 $cLeipzig, 1840"], "undefined ask", id="print with an old original"),
        pytest.param([f"540 $3Umschlagbild$u{PDM}"], "undefined ask", id="mark for the cover only"),
        pytest.param(["540 $3Metadaten$fCC0 1.0"], "undefined ask", id="licence for the metadata only"),
        pytest.param(["540 $fCC BY 4.0$g20300101"], "copyrighted ask", id="licence that starts in the future"),
        pytest.param(["540 $fCC BY 4.0$g20200101"], "copyrighted CC BY 4.0 free", id="licence that has started"),
        pytest.param(["506 $aOpen Access", "856 $70"], "undefined ask", id="open access is no licence"),
        pytest.param(
            [f"776 $iDruckausg.$w(DE-576){THIRD_PPN}$w(DE-627){OTHER_PPN}"],
            "publicdomain free",
            id="link to the print original",
        ),
        pytest.param([f"776 $nOnline-Ausgabe$w(DE-627){OTHER_PPN}"], "undefined ask", id="link to an online edition"),
    ],
)
def test_what_marc_fields_say(tmp_path, fields, expected):
    assert (
        gist(from_export(tmp_path, marc(*fields).as_marc() + marc("264 $c1800", number=OTHER_PPN).as_marc()))
        == expected
    )


@pytest.mark.parametrize(
    ("data", "place"),
    [
        pytest.param(b"", "line 1", id="empty file"),
        pytest.param(b"%PDF-1.4\n\x00\xff", "line 1", id="PDF"),
        pytest.param("<html><body>Fehler</body></html>", "no catalogue records", id="HTML page"),
        pytest.param(pica("what is this", FREE), "line 4", id="line that is no field"),
        pytest.param(pica("", "047V $4Pson"), "line 5", id="record torn by a blank line"),
        pytest.param(pica().rstrip() + "\n" + pica(number=OTHER_PPN), "run together", id="two records run together"),
        pytest.param(PICA["normalized"][:-20], "cut off", id="normalized cut off"),
        pytest.param(PICA["binary"] + PICA["binary"][:-1], "record #2", id="binary cut off in the second record"),
        pytest.param(PICA["xml"][:-30], "line 1", id="XML cut off"),
        pytest.param(PICA["json"][:-9], "cut off", id="JSON cut off"),
        pytest.param(gzip.compress(pica().encode())[:-12], "gzip", id="gzip cut off"),
        pytest.param(marc().as_marc() + marc().as_marc()[:-9], "record #2", id="ISO 2709 cut off in the second record"),
        pytest.param(pica().encode("cp850"), "line 3", id="DOS code page"),
        pytest.param(
            "<r><diagnostics><diagnostic>Query failed</diagnostic></diagnostics></r>",
            "Query failed",
            id="saved SRU error",
        ),
    ],
)
def test_an_unreadable_export_stops_the_run_before_any_package(tmp_path, out, data, place):
    with pytest.raises(SetupError) as raised:
        process(sip(tmp_path / "sip"), out, catalogue=[write(tmp_path / "export", data)])
    assert place in str(raised.value)
    assert "PICA Plain" in str(raised.value)
    assert not out.exists()


@pytest.mark.parametrize(
    ("stated", "records", "expected"),
    [
        pytest.param(identifier(f"PPN{PPN}", "gvk-ppn"), [pica(FREE)], "publicdomain free", id="number with a prefix"),
        pytest.param(
            identifier(), [pica(FREE, f"003D $0{PPN}", number=OTHER_PPN)], "publicdomain free", id="former number"
        ),
        pytest.param(identifier(kind="swb-ppn"), [pica(FREE)], "undefined ask", id="SWB number is no K10plus number"),
        pytest.param(
            identifier(),
            [pica(FREE, f"003S $0{PPN}", number=OTHER_PPN)],
            "undefined ask",
            id="K10plus number is no SWB number",
        ),
        pytest.param(
            identifier(kind="swb-ppn"),
            [pica(FREE, f"006S $0{PPN}", number=OTHER_PPN), pica()],
            "publicdomain free",
            id="SWB number picks its own record",
        ),
        pytest.param(
            identifier(kind="ppn"),
            [pica(FREE, f"003S $0{PPN}", number=OTHER_PPN), pica(FREE)],
            "review",
            id="number without a series finds two records",
        ),
        pytest.param(
            identifier(f"oai:de:slub-dresden:db:id-{PPN}", "oai"),
            [pica(FREE)],
            "publicdomain free",
            id="number in an OAI name",
        ),
        pytest.param(
            identifier(f"http://digital.example.org/id{PPN}", "purl"),
            [pica(FREE)],
            "publicdomain free",
            id="number in a PURL",
        ),
        pytest.param(
            identifier(kind="swb-ppn") + identifier(f"http://example.org/id{PPN}", "purl"),
            [pica(FREE)],
            "undefined ask",
            id="stated series counts before the PURL",
        ),
        pytest.param(
            f"<mods:identifier>{PPN}</mods:identifier>",
            [pica(FREE)],
            "publicdomain free",
            id="identifier without a type",
        ),
        pytest.param(
            identifier().replace("type=", 'invalid="yes" type='),
            [pica(FREE)],
            "undefined ask",
            id="identifier marked as invalid",
        ),
        pytest.param(identifier(kind="goobi"), [pica(FREE)], "undefined ask", id="identifier of another type"),
        pytest.param(
            identifier(kind="PPNanalog"),
            [pica(cleared("$sb"))],
            "publicdomain free",
            id="clearance of the print original",
        ),
        pytest.param(
            identifier(kind="kxp-ppn-source"),
            [pica(FREE)],
            "undefined ask",
            id="mark of the print original does not count",
        ),
        pytest.param(
            identifier("123456780"), [pica(FREE, number="123456780")], "undefined ask", id="wrong check digit"
        ),
        pytest.param(identifier(), [pica(FREE, title="Die Geschichte der Post im Reich")], "review", id="other title"),
        pytest.param(identifier(), [pica(FREE, title="@MUEHLEN")], "publicdomain free", id="title in another spelling"),
        pytest.param(
            identifier(), [pica(FREE, f"007G $aDNB$0{PPN}")], "undefined ask", id="DNB record for a K10plus number"
        ),
        pytest.param(
            identifier(kind="DE-101"),
            [pica(FREE, f"007G $aDNB$0{PPN}")],
            "publicdomain free",
            id="DNB record for a DNB number",
        ),
    ],
)
def test_finding_the_right_record(tmp_path, stated, records, expected):
    assert gist(judge(tmp_path, mets(stated), *records)) == expected


def test_the_folder_name_is_a_catalogue_number_too(tmp_path):
    package = sip(tmp_path / f"PPN-{PPN}_2017-12-08_10-00-00")
    assert gist(process(package, catalogue=[write(tmp_path / "t.pp", pica(FREE))])) == "publicdomain free"


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_copies_the_later_counts(tmp_path, order):
    copies = [pica("001B $00:31-12-99", FREE), pica("001B $00:02-01-20$t08:00:00.000", f"017M $u{CC_BY}")]
    report = judge(tmp_path, mets(identifier()), *copies[::order])
    assert (gist(report), codes(report)) == ("copyrighted CC BY 4.0 free", ["catalogue-duplicate"])
    copies = [marc("005 20190101000000.0", f"540 $u{PDM}"), marc("005 20200101000000.0", f"540 $u{CC_BY}")]
    assert gist(from_export(tmp_path, b"".join(it.as_marc() for it in copies[::order]))) == gist(report)


def test_a_decision_settles_a_doubtful_match_and_keeps_its_restrictions(tmp_path):
    wrong = pica(FREE, "047V $4Pson", title="Postgeschichte")
    report = judge(tmp_path, mets(identifier()), wrong, table="package;status\nitem.xml;copyrighted\n")
    assert (gist(report), report.rights.restrictions) == ("copyrighted ask", ("personalRight",))


def test_an_index_gives_what_its_exports_give_and_is_replaced_whole(tmp_path):
    exports, index = tmp_path / "exports", tmp_path / "titles.sqlite"
    write(exports / "a.pp", PICA["plain"])
    write(exports / "sub" / "b.mrc", marc(number=OTHER_PPN).as_marc())
    write(exports / ".DS_Store", b"\0\1")
    assert cli("index", exports, "--out", index).stdout.endswith(": 2\n")
    before = index.read_bytes()
    indexed, plain = (judge(tmp_path, mets(identifier()), catalogue=[each]) for each in (index, exports))
    assert (indexed.rights, indexed.evidence, indexed.findings) == (plain.rights, plain.evidence, plain.findings)
    assert gist(indexed) == "copyrighted CC BY 4.0 ask"
    write(exports / "c.pp", pica("torn"))
    assert cli("index", exports, "--out", index).returncode == 2
    assert index.read_bytes() == before
    assert cli("index", exports / "a.pp", "--out", exports / "c.pp").returncode == 2
    assert not list(tmp_path.glob(".*"))


def test_an_index_of_a_later_version_or_a_damaged_one_is_refused(tmp_path):
    index = tmp_path / "titles.sqlite"
    cli("index", write(tmp_path / "a.pp", pica()), "--out", index)
    cut = write(tmp_path / "cut.sqlite", index.read_bytes()[:5000])
    sqlite3.connect(index).executescript("PRAGMA user_version = 99").connection.close()
    for path in (index, cut):
        with pytest.raises(SetupError, match="sip-rights index"):
            judge(tmp_path, mets(), catalogue=[path])


def test_an_export_is_read_once_for_a_batch(tmp_path):
    export = write(tmp_path / "t.pp", pica(FREE))
    with Sources(Settings(catalogue=[export])) as sources:
        export.unlink()
        assert next(explain([PPN], sources)).title == TITLE


def test_every_export_of_the_corpus_is_read():
    files = [*(corpus() / "catalogue").iterdir(), *(corpus() / "sru").iterdir()]
    counts = {path.name: len([formats.describe(each, Formats()) for each in read_export(path)]) for path in files}
    assert [name for name, count in counts.items() if not count] == ["gvk-zero-hits.xml"]
    assert (counts["k10plus-winibw-utf8.txt"], counts["dnb-sru-marc-506-540-a.xml"], counts["gbv-dump.dat"]) == (
        373,
        82,
        3,
    )


def test_the_seven_forms_of_one_authority_record_have_the_same_fields():
    """Occurrences are not compared, because the XML file has none."""
    records = (next(read_export(path)) for path in (corpus() / "catalogue").glob("gnd-ada.*"))
    first, *others = ([(tag[:4], subfields) for tag, subfields in each.fields] for each in records)
    assert others == [first] * 6


def statements_in(name, tag):
    """Return each rights statement in one field of a corpus file, and what is understood of it."""
    described = (formats.describe(each, Formats()) for each in read_export(corpus() / "catalogue" / name))
    found = [
        fact for each in described for fact in each.facts if isinstance(fact, Statement) and fact.place.field == tag
    ]
    return [(fact, Sources(Settings()).understand([fact]).facts[0]) for fact in found]


def test_the_017m_fields_of_the_corpus_give_their_licences():
    found = statements_in("k10plus-import-017M-017R.nrm", "017M")
    assert len(found) == 22
    assert all([each.license.name for each in it.meanings] == [fact.code] for fact, it in found)


def test_every_540_of_the_national_librarys_file_but_one_is_understood():
    found = statements_in("dnb-sru-marc-506-540-a.xml", "540")
    assert len(found) > 40
    assert [fact.value for fact, it in found if len(it.meanings) != 1 or it.remainders] == [
        "$uhttps://www.degruyter.com/page/free-access-policy"  # A publisher's page on access, which names no terms.
    ]

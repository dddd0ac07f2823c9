"""Exports as they come: in archives, from harvests, in MARC-8 and MarcEdit's lines, broken, or without end."""

import gzip

import pytest

from sip_rights import SetupError
from sip_rights.facts.catalogue_record import Fields
from sip_rights.sources.catalogue import index
from sip_rights.sources.catalogue.exports.reading import LONGEST_RECORD, read_export
from sip_rights.sources.catalogue.exports.serialisations.splitting import LINE_END, split
from tests.builders import (
    OTHER_PPN,
    PDM,
    PPN,
    THIRD_PPN,
    cli,
    codes,
    gist,
    identifier,
    judge,
    mets,
    pica,
    use,
    write,
    zipped,
)
from tests.sources.catalogue.serialisations import PICA, iso_in, marc, tarred

FREE = f"017M $u{PDM}"
FILES = {
    "dump/other.mrc": marc(number=OTHER_PPN).as_marc(),
    "dump/ours.pp.gz": gzip.compress(pica(FREE).encode()),
    "dump/.DS_Store": b"\0\1",
    "__MACOSX/dump/ours.pp.gz": b"\0\5",
}


def zip_of(tmp_path, files):
    return zipped(tmp_path / "made.zip", files).read_bytes()


def read(tmp_path, data, **options):
    return list(read_export(write(tmp_path / "export", data), **options))


def refusal(tmp_path, data):
    """Return the first line of the error with which an export is refused."""
    with pytest.raises(SetupError) as raised:
        read(tmp_path, data)
    return str(raised.value).splitlines()[0]


@pytest.mark.parametrize(
    "pack",
    [
        pytest.param(zip_of, id="zip"),
        pytest.param(lambda _, it: tarred(it), id="tar"),
        pytest.param(lambda _, it: gzip.compress(tarred(it)), id="tar in gzip"),
    ],
)
def test_an_archive_stands_for_the_exports_in_it(tmp_path, pack):
    report = judge(tmp_path, mets(identifier()), catalogue=[write(tmp_path / "export", pack(tmp_path, FILES))])
    assert (gist(report), report.evidence[0].source) == ("publicdomain free", "export/dump/ours.pp.gz")
    assert "export/b.pp, line 4" in refusal(tmp_path, pack(tmp_path, {"b.pp": pica("torn").encode()}))
    assert "no catalogue records" in refusal(tmp_path, pack(tmp_path, {".DS_Store": b"\0"}))


@pytest.mark.parametrize(
    "damage",
    [
        lambda tmp: tarred(FILES)[:1024],
        lambda tmp: tarred(FILES)[:600],
        lambda tmp: tarred(FILES).replace(b"ours", b"OURS", 1),
        lambda tmp: tarred(FILES) + tarred(FILES),
        lambda tmp: gzip.compress(tarred(FILES))[:-6],
        lambda tmp: zip_of(tmp, FILES)[:-30],
        lambda tmp: zipped(tmp / "z", {"a.pp": pica(FREE)}, 0).read_bytes().replace(b"Wesenitz", b"Wesenitx"),
    ],
    ids=["between members", "in a member", "later header", "two tars", "gzip", "zip directory", "zip checksum"],
)
def test_a_damaged_archive_is_never_taken_for_a_shorter_one(tmp_path, damage):
    assert "cut off" in refusal(tmp_path, damage(tmp_path))


def oai(content):
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><request>x</request>{content}</OAI-PMH>'


def sru(total, code):
    diagnostic = f"<diagnostics><diagnostic><uri>info:srw/diagnostic/1/{code}</uri></diagnostic></diagnostics>"
    return f"<searchRetrieveResponse><numberOfRecords>{total}</numberOfRecords>{diagnostic}</searchRetrieveResponse>"


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(
            oai("<ListRecords><resumptionToken>2</resumptionToken></ListRecords>"), id="only a resumption token"
        ),
        pytest.param(oai("<ListRecords/>"), id="empty list of records"),
        pytest.param(oai('<error code="noRecordsMatch">Nothing</error>'), id="no records match"),
        pytest.param('<collection count="0"/>', id="empty collection"),
        pytest.param(sru(0, 61), id="SRU with no hits"),
    ],
)
def test_an_empty_page_is_no_fault(tmp_path, page):
    assert read(tmp_path, page) == []


DC = "<record><header/><metadata><dc><title>T</title></dc></metadata></record>"
GONE = '<record><header status="deleted"><identifier>oai:x:1</identifier></header></record>'


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        pytest.param(oai('<error code="badResumptionToken"/>'), "badResumptionToken", id="OAI error"),
        pytest.param(oai(f"<ListRecords>{DC}</ListRecords>"), "no catalogue records", id="only Dublin Core"),
        pytest.param(
            oai(f"<ListRecords>{GONE}{DC}</ListRecords>"), "no catalogue records", id="a deletion and Dublin Core"
        ),
        pytest.param(oai("<ListIdentifiers/>"), "no catalogue records", id="list of identifiers"),
        pytest.param(
            f"<r><diagnostic>Page 2 failed</diagnostic>{GONE}</r>", "Page 2 failed", id="diagnostic before a record"
        ),
        pytest.param(sru(5, 61), "diagnostic/1/61", id="out of range despite hits"),
        pytest.param(sru(0, 10), "diagnostic/1/10", id="query error with no hits"),
    ],
)
def test_a_page_that_lacks_its_records_is_refused(tmp_path, page, cause):
    assert cause in refusal(tmp_path, page)


def test_fields_may_stand_straight_in_a_harvesters_envelope(tmp_path):
    fields = PICA["xml"].partition("<record>")[2].partition("</record>")[0]
    wrapped = f"<collection><record><status>upsert</status><metadata>{fields}</metadata></record></collection>"
    assert read(tmp_path, wrapped)[0].fields == read(tmp_path, PICA["plain"])[0].fields


def title_of(record):
    return Fields(record, "").first("245", "a")


@pytest.mark.parametrize(
    ("raw", "title"),
    [
        pytest.param(b"Serb\xe9s\xe2cina", "Serbšćina", id="MARC-8 accents"),
        pytest.param(b"\xa1\xe2od\xe2z", "Łódź", id="MARC-8 Polish letters"),
        pytest.param(b"K\xb2benhavn \xc3", "København ©", id="MARC-8 special characters"),
        pytest.param(b"Espa\xe4na", "España", id="MARC-8 tilde"),
        pytest.param(b"\x1b(NmIR\x1b(B", "Мир", id="escape to Cyrillic"),
        pytest.param(b"5 &#x20AC;", "5 €", id="character reference"),
        pytest.param(b"K\xf6ln", "Köln", id="Latin-1 ö"),
        pytest.param(b"Universit\xe4t", "Universität", id="Latin-1 ä"),
        pytest.param(b"Caf\xe9 M\xfcller", "Café Müller", id="Latin-1 with a byte that MARC-8 lacks"),
        pytest.param("Serbšćina".encode(), "Serbšćina", id="UTF-8"),
    ],
)
def test_a_leader_that_says_marc_8_is_believed_unless_the_bytes_show_otherwise(tmp_path, raw, title):
    data = iso_in(marc(title="x"), lambda _: raw)
    assert title_of(read(tmp_path, data[:9] + b" " + data[10:])[0]) == title


MRK = f"=LDR  00000nam\\\\2200000\\c\\4500\r\n=001  {PPN}\r\n=003  DE-627\r\n"


@pytest.mark.parametrize(
    ("written", "title"),
    [
        pytest.param("M{uml}uhlen f{uml}ur 5 {dollar}", "Mühlen für 5 $", id="umlauts and dollar"),
        pytest.param(
            "Größe {copy} {lcub}1{rcub} a\\b {unknown}",
            "Größe © {1} a\\b {unknown}",
            id="names among UTF-8 and an unknown name",
        ),
        pytest.param("Serb{caron}s{E2}cina {lstrok}", "Serbšćina ł", id="names and a byte in hex"),
    ],
)
def test_marcedits_names_are_spelled_out(tmp_path, written, title):
    assert title_of(read(tmp_path, f"{MRK}=245  10$a{written}\r\n")[0]) == title


def test_marcedits_lines_give_the_fields_that_iso_2709_gives(tmp_path):
    lines = f"{MRK}=245  \\\\$aT\r\n=008  200101s1800\\\\gw\r\n=540  \\\\$aa$ub\r\n"
    (binary,) = read(tmp_path, marc("008 200101s1800  gw", "540 $aa$ub", title="T").as_marc())
    assert [each.fields[1:] for each in read(tmp_path, lines + lines + "\r\n" + lines)] == [binary.fields[1:]] * 3
    assert "line 4" in refusal(tmp_path, f"{MRK}In Copyright\n")
    assert "line 4" in refusal(tmp_path, f"{MRK}=540  \\\\In Copyright\n")


OURS, NEXT, THIRD = (marc(f"540 $u{PDM}", number=each).as_marc() for each in (PPN, OTHER_PPN, THIRD_PPN))
BROKEN = {
    "length too small": b"00050" + OURS[5:],
    "length too large": b"09999" + OURS[5:],
    "length no number": b"x?x?x" + OURS[5:],
    "base address": OURS[:12] + b"00030" + OURS[17:],
    "leader overwritten": b"\xff" * 24 + OURS[24:],
    "leader too short": OURS[7:],
    "directory": OURS[:24] + b"?" * 12 + OURS[36:],
    "field moved": OURS[:39] + b"0008" + OURS[43:],
    "no end": OURS[:-1],
    "cut off": OURS[:-40],
}


@pytest.mark.parametrize("first", [True, False], ids=["first", "later"])
@pytest.mark.parametrize("damage", BROKEN)
def test_keep_going_finds_the_record_after_a_broken_one_whose_package_goes_to_review(tmp_path, damage, first):
    export = write(tmp_path / "dump.mrc", (b"" if first else THIRD) + BROKEN[damage] + NEXT)
    assert f"record #{1 if first else 2}" in refusal(tmp_path, export.read_bytes())
    counted = index.build([export], tmp_path / "i", keep_going=True)
    assert (counted.records, counted.broken) == (2 if first else 3, 1)
    assert gist(judge(tmp_path, mets(identifier(OTHER_PPN)), catalogue=[tmp_path / "i"])) == "publicdomain free"
    assert gist(judge(tmp_path, mets(identifier() + use(PDM)), catalogue=[tmp_path / "i"])) == "review"


@pytest.mark.parametrize(
    "export",
    [
        pytest.param(pica(FREE, "", "047V $4Pson"), id="torn by a blank line"),
        pytest.param(pica(FREE).replace("003@", "003!"), id="broken number field in plain"),
        pytest.param(PICA["normalized"].replace("003@", "003!"), id="broken number field in normalized"),
        pytest.param(PICA["normalized"].replace("Namens", "Namens\n"), id="line feed in normalized"),
        pytest.param(f"{MRK}\n=540  \\\\$aIn Copyright\n", id="torn MarcEdit record"),
    ],
)
def test_keep_going_holds_the_package_of_a_torn_record_or_of_one_with_a_broken_number_field(tmp_path, export):
    index.build([write(tmp_path / "dump", export)], tmp_path / "i", keep_going=True)
    report = judge(tmp_path, mets(identifier() + use(PDM)), catalogue=[tmp_path / "i"])
    assert (report.outcome, "catalogue-record-broken" in codes(report)) == ("review", True)


def test_keep_going_counts_what_it_leaves_out(tmp_path):
    done = cli(
        "index", write(tmp_path / "dump", THIRD + b"rubbish\x1d" + NEXT), "--out", tmp_path / "i", "--keep-going"
    )
    assert (done.returncode, [line[-3:] for line in done.stdout.splitlines()]) == (0, [": 2", ": 1"])
    assert "no number is legible" in done.stdout
    assert "dump #2" in done.stderr


@pytest.mark.parametrize(
    ("start", "filler"),
    [
        (b"003@ $0", b"x"),
        (b"003@ \x1f01\x1e021A \x1fa", b"x"),
        (OURS[:-1], b"x"),
        (MRK.encode() + b"=500  \\\\$a", b"x"),
        (b'[[["003@","","0","', b"x"),
        (b"<collection><record>", b"<a>" + b"x" * 4089 + b"</a>"),
    ],
    ids=["plain", "normalized", "iso2709", "mrk", "json", "xml"],
)
def test_a_record_that_never_ends_is_refused_at_the_limit_even_inside_a_gzip(tmp_path, start, filler):
    """The file would unpack to 64 times the limit; its damaged end is never reached."""
    block = gzip.compress(filler * (LONGEST_RECORD // 4 // len(filler)), 1)
    assert "record #1 does not end within 16 MiB" in refusal(tmp_path, gzip.compress(start) + block * 256 + b"?")


@pytest.mark.parametrize("size", range(1, 6))
def test_lines_are_the_same_wherever_the_chunks_end(size):
    data = b"ab\r\r\ncd\ref\n\ngh"
    chunks = [data[at : at + size] for at in range(0, len(data), size)]
    assert [line for line, _ in split(chunks, LINE_END)] == [b"ab", b"cd", b"ef", b"", b"gh"]

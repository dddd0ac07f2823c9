"""A name that links to an authority record gets its life dates, as far as they can be trusted."""

import re

import pytest

from sip_rights.metadata import formats
from sip_rights.sources.catalogue import index
from sip_rights.sources.catalogue.exports.reading import read_export
from sip_rights.wording.dates.authority_dates import trusted_life_dates
from tests.builders import (
    PDM,
    PPN,
    ROOT,
    codes,
    corpus,
    gist,
    identifier,
    issued,
    judge,
    mets,
    person,
    pica,
    process,
    use,
    write,
)
from tests.sources.catalogue.authorities import (
    GND,
    NAME,
    OTHER_GND,
    PERSON_PPN,
    THIRD_GND,
    linked,
    marc_person,
    pica_person,
)
from tests.sources.catalogue.serialisations import gone, marc

FREE, UNSETTLED, PROTECTED = "publicdomain free", "undefined ask", "copyrighted ask"
LONG_DEAD, MARC_LONG_DEAD = "060R $a1861$b1934$4datl", "548 $a1861-1934$4datl"
BOOK = linked() + issued(1911)


def with_exports(tmp_path, content, *exports):
    files = [write(tmp_path / f"export-{count}", each) for count, each in enumerate(exports)]
    return judge(tmp_path, mets(content), catalogue=files)


def title(link):
    return pica("011@ $a1911", f"028A {link}")


@pytest.mark.parametrize(
    "record",
    [
        pytest.param(pica_person(LONG_DEAD, number=PERSON_PPN), id="PICA person"),
        pytest.param(marc_person(MARC_LONG_DEAD, number=PERSON_PPN), id="MARC person"),
    ],
)
@pytest.mark.parametrize(
    "titles",
    [
        pytest.param(title(f"$9{PERSON_PPN}"), id="PICA link by PPN"),
        pytest.param(title(f"$7gnd/{GND}$AHaubold$DErdmuthe"), id="PICA link by GND number"),
        pytest.param(title(f"$9{PPN}$8{NAME} ; ID: gnd/{GND}"), id="GND number in the expansion"),
        pytest.param(title(f"$9{GND}$Agnd$0{GND}$dErdmuthe$aHaubold"), id="GND number with its source"),
        pytest.param(marc("264 $c1911", f"100 $a{NAME}$0(DE-588){GND}").as_marc(), id="MARC link by GND number"),
        pytest.param(
            marc("264 $c1911", f"100 $a{NAME}$0https://d-nb.info/gnd/{GND}").as_marc(), id="MARC link by GND address"
        ),
        pytest.param(marc("264 $c1911", f"100 $a{NAME}$0(DE-627){PERSON_PPN}").as_marc(), id="MARC link by PPN"),
    ],
)
def test_every_kind_of_link_finds_the_person_in_either_format(tmp_path, titles, record):
    assert gist(with_exports(tmp_path, identifier(), titles)) == UNSETTLED
    assert gist(with_exports(tmp_path, identifier(), titles, record)) == FREE


def test_a_bare_link_is_freed_through_an_index_and_the_evidence_names_the_authority_record(tmp_path):
    dump = write(tmp_path / "dump.pp", title(f"$9{PERSON_PPN}") + pica_person(LONG_DEAD, number=PERSON_PPN))
    index.build([dump], tmp_path / "i.sqlite", keep_going=False)
    report = judge(tmp_path, mets(identifier()), catalogue=[tmp_path / "i.sqlite"])
    (evidence,) = (each for each in report.evidence if each.record == PERSON_PPN)
    assert (gist(report), evidence.source, evidence.location) == (FREE, "dump.pp", "060R")
    assert evidence.value == f"{NAME}, 1861-1934, GND {GND}"


def test_a_mark_on_a_work_whose_linked_author_died_in_1968_goes_to_review(tmp_path):
    assert gist(with_exports(tmp_path, BOOK + use(PDM), pica())) == FREE
    assert gist(with_exports(tmp_path, BOOK + use(PDM), marc_person("548 $a1880-1968$4datl"))) == "review"


@pytest.mark.parametrize(
    ("content", "exports"),
    [
        (person() + issued(1911), [pica_person(LONG_DEAD)]),
        (linked(name="Lehmann, Otto") + issued(1911), [pica_person(LONG_DEAD)]),
        (linked() + issued(1860), [pica_person(LONG_DEAD)]),
        (linked(PERSON_PPN) + issued(1911), [pica_person(LONG_DEAD, number=PERSON_PPN)]),
        (linked(PERSON_PPN) + issued(1911), [marc_person(MARC_LONG_DEAD, number=PERSON_PPN)]),
        (identifier(), [title(f"$9{GND}"), pica_person(LONG_DEAD)]),
        (identifier(), [title(f"$9{GND}"), marc_person(MARC_LONG_DEAD)]),
        (identifier(), [title(f"$9{GND}"), pica_person(LONG_DEAD, number=PERSON_PPN)]),
    ],
    ids=["no link", "other name", "born later", "PPN as GND", "001 as GND", "IDN as PPN", "001 as PPN", "GND as PPN"],
)
def test_neither_a_name_nor_the_same_digits_in_another_series_free(tmp_path, content, exports):
    assert gist(with_exports(tmp_path, content, *exports)) == UNSETTLED


def test_a_variant_of_the_name_is_the_same_person(tmp_path):
    content = linked(name="Lehmann, Erdmuthe") + issued(1911)
    assert gist(with_exports(tmp_path, content, pica_person(LONG_DEAD, "028@ $dErdmuthe$aLehmann"))) == FREE
    assert gist(with_exports(tmp_path, content, marc_person(MARC_LONG_DEAD, "400 $aLehmann, Erdmuthe"))) == FREE


def test_a_titles_number_finds_no_person(tmp_path):
    report = with_exports(tmp_path, identifier(kind="ppn"), pica(f"017M $u{PDM}"), marc_person(gnd=PPN))
    assert (gist(report), codes(report)) == (FREE, [])


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        pytest.param("$a1861$b1934$4datl", FREE, id="birth and death"),
        pytest.param("$a03.02.1861$bXX.XX.1934$4datx", FREE, id="exact dates with an unknown day"),
        pytest.param("$b1934$4datl", FREE, id="death alone"),
        pytest.param("$a1861$b193X$4datl", FREE, id="early decade of death"),
        pytest.param("$a1861$b1950$4datl$vGeburtsjahr ca.", FREE, id="vague birth"),
        pytest.param("$a1861$b1934$4datl$vTodesjahr ca.", FREE, id="vague death long ago"),
        pytest.param("$a1861$b1950$4datl$vTodesjahr ca.", PROTECTED, id="vague death near the limit"),
        pytest.param("$a1861$b1950$4datl$vvermisst", PROTECTED, id="missing person"),
        pytest.param("$a1861$b195X$4datl", PROTECTED, id="decade of death near the limit"),
        pytest.param("$a1861$b1934$4datl$vanderslt. Todesjahr 1960", PROTECTED, id="later death in a remark"),
        pytest.param("$a1861$b1934$4datl$vTodesjahr auch 1955/56", PROTECTED, id="second death year in a remark"),
        pytest.param(
            "$a1861$b1934$4datl\n060R $a1861$b01.01.1960$4datx", PROTECTED, id="later exact death in a second field"
        ),
        pytest.param(
            "$a1861$b1934$4datl\n060R $dca. 1861 - nach 1960$4datl", PROTECTED, id="later text in a second field"
        ),
        pytest.param("$a1880$bnach 1960$4datl", PROTECTED, id="death after a late year"),
        pytest.param("$dca. 1880 - nach 1960$4datl", PROTECTED, id="text with a late lower bound"),
        pytest.param("$a1900$b1960$4datw", PROTECTED, id="late period of activity"),
        pytest.param("$a1861$bnach 1934$4datl", UNSETTLED, id="death after an early year"),
        pytest.param("$a1861$b1934$4datl$vTodesjahr nach 1934", UNSETTLED, id="lower bound in a remark"),
        pytest.param("$a1861$bca. 1934$4datl", UNSETTLED, id="circa in the death year"),
        pytest.param("$a1861$bXXXX$4datl", UNSETTLED, id="unknown death"),
        pytest.param("$a1890$b1934$4datl$vWirkungsdaten", UNSETTLED, id="remark says period of activity"),
        pytest.param("$a1800$4datl$vWirkungsdaten", UNSETTLED, id="lone year of activity"),
        pytest.param("$afl. 1890$b1934$4datl", UNSETTLED, id="flourished"),
        pytest.param("$a1890$b1934$4datw", UNSETTLED, id="early period of activity"),
        pytest.param("$a1890$b1934", UNSETTLED, id="no code for the kind of dates"),
        pytest.param("$c1934$4datl", UNSETTLED, id="single point in time"),
        pytest.param("$d1861-1934$4datl", UNSETTLED, id="dates only as text"),
        pytest.param("$a1861$b1034$4datl", UNSETTLED, id="death before birth"),
        pytest.param("$a1861$4datl\n060R $a10.07.1061$4datx", UNSETTLED, id="two births that disagree"),
        pytest.param("$a1861$4datl\n028R $9123$E1830$G1890$dOtto$aHaubold$4bezf", UNSETTLED, id="dates of a relative"),
    ],
)
def test_which_dates_free_and_which_only_protect(tmp_path, dates, expected):
    assert gist(with_exports(tmp_path, BOOK, pica_person(f"060R {dates}"))) == expected


@pytest.mark.parametrize("dates", ["$a1950$4datl", "$a19XX$4datl", "$dca. 1950-$4datl", "$d20./21. Jh.$4datl"])
def test_a_late_birth_protects_however_vague(tmp_path, dates):
    assert gist(with_exports(tmp_path, linked(), pica_person(f"060R {dates}"))) == PROTECTED


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        pytest.param(["548 $a1861-1934$94:datl"], FREE, id="code in a local subfield"),
        pytest.param(
            ["548 $a03.02.1861-04.05.1934$4datx$4https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath"],
            FREE,
            id="exact dates with an address",
        ),
        pytest.param(["548 $a-1934$4datl"], FREE, id="death alone"),
        pytest.param(
            ["548 $a1861-1934$4datl$9v:Angabe lt. Lexikon 1861-1959"], PROTECTED, id="later death in a remark"
        ),
        pytest.param(["548 $a1890-1934$4datl$9v:Wirkungsdaten"], UNSETTLED, id="remark says period of activity"),
        pytest.param(["548 $a1834$4datl"], UNSETTLED, id="lone year"),
        pytest.param(["548 $aca. 1861 - nach 1934$4datl"], UNSETTLED, id="vague dates"),
        pytest.param(["100 $aHaubold, Erdmuthe$d1861-1934"], UNSETTLED, id="early dates only in the heading"),
        pytest.param(["100 $aHaubold, Erdmuthe$d1880-1968"], PROTECTED, id="late dates only in the heading"),
        pytest.param(
            [f"500 $0(DE-588){OTHER_GND}$aHaubold, Otto$d1830-1890$4bezf"], UNSETTLED, id="dates of a relative"
        ),
    ],
)
def test_marc_has_its_dates_in_one_string(tmp_path, fields, expected):
    assert gist(with_exports(tmp_path, BOOK, marc_person(*fields))) == expected


@pytest.mark.parametrize(
    ("kind", "subtype", "long_dead", "lately_dead"),
    [
        pytest.param("p", "pik", FREE, PROTECTED, id="ruler"),
        *(
            pytest.param("p", subtype, UNSETTLED, PROTECTED, id=f"person of subtype {subtype or 'none'}")
            for subtype in ("pip", "pis", "pif", "pxl", "")
        ),
        pytest.param("n", "", UNSETTLED, PROTECTED, id="mere name"),
        pytest.param("u", "wit", UNSETTLED, UNSETTLED, id="work"),
    ],
)
def test_only_an_individual_is_trusted(tmp_path, kind, subtype, long_dead, lately_dead):
    for died, expected in ((1934, long_dead), (1968, lately_dead)):
        in_pica = pica_person(f"060R $a1861$b{died}$4datl", kind=f"T{kind}1", subtype=subtype)
        in_marc = marc_person(f"548 $a1861-{died}$4datl", kind=kind, subtype=subtype)
        assert [gist(with_exports(tmp_path, BOOK, each)) for each in (in_pica, in_marc)] == [expected] * 2


def test_a_works_record_with_its_authors_dates_frees_nothing(tmp_path):
    work = marc_person("264 $c1911", MARC_LONG_DEAD, name=f"{NAME}$d1861-1934$tDie Mühlen", number=PPN)
    assert gist(with_exports(tmp_path, BOOK + identifier(), work)) == UNSETTLED


TARGET = pica_person(LONG_DEAD, gnd=OTHER_GND)
REDIRECT = pica_person("008@ $au", f"039I $9{OTHER_GND}", "060R $a1800$b1850$4datl")
PSEUDONYM = pica_person(f"028R $9{OTHER_GND}$E1800$G1850$aSchulze$4nawi", subtype="pip")
REAL = pica_person(LONG_DEAD, gnd=OTHER_GND, name="Schulze, Anna")
MARC_REAL_NAME = f"500 $0(DE-588){OTHER_GND}$aSchulze, Anna$4nawi"


@pytest.mark.parametrize(
    ("exports", "expected"),
    [
        pytest.param([pica_person(LONG_DEAD, f"007N $agnd$0{GND}", gnd=OTHER_GND)], FREE, id="former number in PICA"),
        pytest.param(
            [pica_person(LONG_DEAD, f"003U $zhttp://d-nb.info/gnd/{GND}", gnd=OTHER_GND)],
            FREE,
            id="former address in PICA",
        ),
        pytest.param(
            [marc_person(MARC_LONG_DEAD, f"035 $z(DE-588){GND}", gnd=OTHER_GND)], FREE, id="former number in MARC"
        ),
        pytest.param(
            [marc_person(MARC_LONG_DEAD, f"035 $z(DE-588c){GND}", gnd=OTHER_GND)],
            UNSETTLED,
            id="former number of another authority file",
        ),
        pytest.param([REDIRECT, TARGET], FREE, id="redirect"),
        pytest.param([REDIRECT.replace("$au", "$azu"), TARGET], FREE, id="redirect with the other code"),
        pytest.param(
            [marc_person(f"682 $iUmlenkung$0(DE-588){OTHER_GND}", kind="n", status="x"), TARGET],
            FREE,
            id="redirect in MARC",
        ),
        pytest.param([REDIRECT, TARGET.replace("1934", "1968")], PROTECTED, id="redirect to a late death"),
        pytest.param([REDIRECT], UNSETTLED, id="redirect without its target"),
        pytest.param(
            [marc_person(MARC_LONG_DEAD, f"682 $iUmlenkung$0(DE-588){OTHER_GND}", status="c")],
            UNSETTLED,
            id="MARC redirect without its target",
        ),
        pytest.param(
            [marc_person(MARC_LONG_DEAD, f"682 $iAufspaltung$0(DE-588){OTHER_GND}"), TARGET],
            UNSETTLED,
            id="split record",
        ),
        pytest.param(
            [REDIRECT, pica_person("008@ $au", f"039I $9{GND}", LONG_DEAD, gnd=OTHER_GND)],
            UNSETTLED,
            id="redirects in a circle",
        ),
        pytest.param([PSEUDONYM, REAL], FREE, id="pseudonym"),
        pytest.param([marc_person(MARC_REAL_NAME, subtype="pip"), REAL], FREE, id="pseudonym in MARC"),
        pytest.param([PSEUDONYM, REAL.replace("1934", "1968")], PROTECTED, id="pseudonym of a late death"),
        pytest.param([PSEUDONYM], UNSETTLED, id="pseudonym without its real name"),
        pytest.param(
            [marc_person(MARC_REAL_NAME, "548 $a1861-1968$4datl", subtype="pip"), REAL],
            PROTECTED,
            id="pseudonym with a late death of its own",
        ),
        pytest.param(
            [marc_person(MARC_REAL_NAME, f"500 $0(DE-588){THIRD_GND}$4nawi", subtype="pip"), REAL],
            UNSETTLED,
            id="pseudonym with two real names",
        ),
        pytest.param([marc_person(MARC_REAL_NAME, subtype="pis"), REAL], UNSETTLED, id="collective pseudonym"),
        pytest.param(
            [marc_person(MARC_REAL_NAME, subtype="pis"), REAL.replace("1934", "1968")],
            PROTECTED,
            id="collective pseudonym with a late death",
        ),
        pytest.param(
            [pica_person(LONG_DEAD), marc_person("548 $a1861-1968$4datl", number=PERSON_PPN)],
            PROTECTED,
            id="copies that disagree",
        ),
        pytest.param(
            [pica_person(LONG_DEAD), pica_person(f"007N $agnd$0{GND}", gnd=OTHER_GND)],
            UNSETTLED,
            id="one number for two persons",
        ),
    ],
)
def test_former_numbers_redirects_and_pseudonyms_count_only_where_they_lead_to_one_person(tmp_path, exports, expected):
    assert gist(with_exports(tmp_path, BOOK, *exports)) == expected


@pytest.mark.parametrize(
    "deletion",
    [
        pytest.param(pica_person("008@ $ad", number=PERSON_PPN), id="PICA code d"),
        pytest.param(pica_person("008@ $azd", number=PERSON_PPN), id="PICA code zd"),
        pytest.param(marc_person(status="d", number=PERSON_PPN), id="MARC leader"),
        pytest.param(gone(name=f"oai:example.org/authorities/{PERSON_PPN}"), id="notice in a harvest"),
    ],
)
def test_a_deleted_person_frees_nothing_and_still_protects(tmp_path, deletion):
    older = pica_person(LONG_DEAD, number=PERSON_PPN)
    report = with_exports(tmp_path, BOOK, older, deletion)
    assert (gist(report), "catalogue-record-deleted" in codes(report)) == (UNSETTLED, True)
    assert gist(with_exports(tmp_path, BOOK, older.replace("1934", "1968"), deletion)) == PROTECTED


@pytest.mark.parametrize(
    "broken",
    [
        pytest.param(pica_person(LONG_DEAD, "torn"), id="PICA line that is no field"),
        pytest.param(b"99999" + marc_person(MARC_LONG_DEAD)[5:], id="MARC with a wrong length"),
    ],
)
def test_a_broken_person_holds_the_package(tmp_path, broken):
    index.build([write(tmp_path / "dump", broken)], tmp_path / "i", keep_going=True)
    report = judge(tmp_path, mets(BOOK + use(PDM)), catalogue=[tmp_path / "i"])
    assert (report.outcome, codes(report)) == ("review", ["catalogue-record-broken", "number-missing"])


def test_an_index_of_the_first_format_gives_its_persons_too_and_can_be_carried_into_a_new_one(tmp_path):
    released = ROOT / "tests" / "stored" / "1" / "persons.sqlite"
    index.build([released], tmp_path / "new", keep_going=False)
    for path in (released, tmp_path / "new"):
        assert gist(judge(tmp_path, mets(identifier()), catalogue=[path])) == FREE
        assert gist(judge(tmp_path, mets(linked(OTHER_GND)), catalogue=[path])) == PROTECTED


def test_every_file_of_authority_records_in_the_corpus_is_indexed(tmp_path):
    counts = {}
    for path in (corpus() / "gnd").iterdir():
        counted = index.build([path], tmp_path / "i", keep_going="DUMP" in path.name)
        counts[path.name] = counted.records, counted.broken + counted.lost
    assert (counts["dnb-DUMP.dat.gz"], counts["dnb-DUMP.mrc.gz"]) == ((13, 1), (8, 1))
    assert (counts["dnb-Tp-200.pica.gz"], counts["swb-ixtheo-auth.mrc"], len(counts)) == ((200, 0), (545, 0), 12)


@pytest.fixture(scope="module")
def real_persons():
    records = (record for path in (corpus() / "gnd").iterdir() for record in read_export(path, keep_going=True))
    known = (formats.essentials(record) for record in records if formats.is_authority(record) and not record.fault)
    return {dict(reversed(formats.numbers(record))).get("DE-588"): record for record in known}


@pytest.mark.parametrize(
    ("number", "born", "died"),
    [
        ("100011691", None, None),
        ("10000590X", None, None),
        ("113243448", 1759, 1842),
        ("124379567", 1620, 1689),
        ("100001912", None, None),
        ("1012601315", 1963, None),
        ("118515551", 1886, 1951),
        ("119232022", 1815, 1852),
        ("4099339-5", None, None),
    ],
    ids=[
        "period of activity",
        "flourished",
        "remark",
        "span in a remark",
        "lower bound",
        "typing error",
        "related person in PICA",
        "related person in MARC",
        "a work",
    ],
)
def test_the_traps_in_real_records(real_persons, number, born, died):
    life = trusted_life_dates(formats.authority(real_persons[number]).date_fields)
    assert (life.born, life.died) == (born, died)


def test_no_real_death_is_earlier_than_any_year_in_the_records_life_dates(real_persons):
    checked = 0
    for record in real_persons.values():
        fields = [str(subfields) for tag, subfields in record.fields if re.match("548|060R", tag)]
        years = [int(it) for field in fields if re.search("dat[lx]", field) for it in re.findall(r"\d{3,4}", field)]
        if died := trusted_life_dates(formats.authority(record).date_fields).died:
            checked += 1
            assert died >= max(years), fields
    assert checked > 200


def test_the_output_folder_keeps_the_authority_record_when_its_export_has_gone(tmp_path, out):
    package, export = write(tmp_path / "item.xml", mets(BOOK)), write(tmp_path / "gnd.mrc", marc_person(MARC_LONG_DEAD))
    assert gist(process(package, out, catalogue=[export])) == FREE
    export.unlink()
    assert gist(process(package, out, overwrite=True)) == FREE
    deleted = write(tmp_path / "deleted.xml", gone(name=f"oai:dnb.de/authorities/{GND}"))
    assert gist(process(package, out, overwrite=True, catalogue=[deleted])) == UNSETTLED

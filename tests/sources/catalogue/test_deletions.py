"""A deleted record frees nothing, and the protection that its older copies give goes on counting."""

import pymarc
import pytest

from tests.builders import (
    CC_BY,
    OTHER_PPN,
    PDM,
    PPN,
    cleared,
    codes,
    gist,
    identifier,
    issued,
    judge,
    mets,
    person,
    pica,
    use,
    write,
)
from tests.sources.catalogue.serialisations import gone, harvest, marc

IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"
OLDER, LATER = "005 20200101120000.0", "005 20260601120000.0"
DELETED = "00000dam a2200000 c 4500"


def xml(*fields, **options):
    return pymarc.record_to_xml(marc(*fields, **options), namespace=True).decode()


DELETIONS = {
    "leader": xml("005 20260101000000.0", leader=DELETED),
    "undated leader": xml(leader=DELETED),
    "Alma": xml("005 20260101000000.0", "DEL $aY"),
    "OAI": gone(),
    "OAI with a prefix": gone(name=f"oai:de:slub-dresden:db:id-{PPN}"),
    "OAI with a path": gone(name=f"oai:dnb.de/dnb/{PPN}"),
    "OAI with the record": gone(xml("005 20260101000000.0"), name="oai:example.org:7"),
    "harvester": f"<collection><record><status>delete</status><hrid>{PPN}</hrid></record></collection>",
    "PICA": pica("001B $00:01-01-26", "009@ $a26-01-01$bd"),
}


def with_exports(tmp_path, content, *exports):
    files = [write(tmp_path / f"export-{count}", each) for count, each in enumerate(exports)]
    return judge(tmp_path, mets(identifier() + content), catalogue=files)


@pytest.mark.parametrize("deletion", DELETIONS)
def test_the_older_copy_no_longer_frees_and_still_protects(tmp_path, deletion):
    freed = with_exports(tmp_path, "", xml(OLDER, f"540 $u{PDM}"), DELETIONS[deletion])
    assert (gist(freed), codes(freed).count("catalogue-record-deleted")) == ("undefined ask", 1)
    assert "catalogue-duplicate" not in codes(freed)
    protected = with_exports(tmp_path, issued(1840), DELETIONS[deletion], xml(OLDER, f"540 $u{IN_COPYRIGHT}"))
    assert gist(protected) == "copyrighted ask"


@pytest.mark.parametrize(
    ("fields", "content", "expected"),
    [
        pytest.param(["264 $c1800"], "", "undefined ask", id="old year does not free"),
        pytest.param(
            ["100 $aHaubold, Erna$d1850-1900$4aut"], issued(1890), "undefined ask", id="long dead author does not free"
        ),
        pytest.param([f"540 $u{CC_BY}"], "", "copyrighted ask", id="licence only protects"),
        pytest.param(
            ["500 $aWahrnehmung der Rechte durch die VG WORT (§ 51 VGG)"],
            "",
            "copyrighted ask",
            id="out-of-print note only protects",
        ),
        pytest.param(["264 $c1990"], issued(1840), "undefined ask", id="late year holds an old print back"),
        pytest.param(
            ["100 $aHaubold, Erna$d1900-1980$4aut"],
            use(PDM),
            "review",
            id="author who died lately contradicts the mark",
        ),
        pytest.param(
            [f"590 $a{IN_COPYRIGHT}"], use(PDM), "review", id="in copyright in a local field contradicts the mark"
        ),
        pytest.param(["500 $aAlle Rechte vorbehalten"], use(PDM), "review", id="reservation contradicts the mark"),
        pytest.param(["506 $aRestricted Access"], use(PDM), "review", id="restricted access contradicts the mark"),
        pytest.param(["264 $c1840"], issued(1840), "publicdomain free", id="same old year does no harm"),
        pytest.param(
            ["100 $aHaubold, Erdmuthe$d1850-1900$4aut"],
            person("1850-1900") + issued(1890),
            "publicdomain free",
            id="same long dead author does no harm",
        ),
        pytest.param(
            ["700 $aLehmann, Otto$d1850-1900$4trl"],
            person("1850-1900") + issued(1890),
            "undefined ask",
            id="further contributor stays unsettled",
        ),
        pytest.param([], use(PDM), "publicdomain free", id="empty record leaves the mark alone"),
    ],
)
def test_what_a_deleted_record_says_counts_only_against_a_release(tmp_path, fields, content, expected):
    assert gist(with_exports(tmp_path, content, xml(*fields, leader=DELETED))) == expected


def test_a_restriction_outlives_its_record(tmp_path):
    report = with_exports(tmp_path, use(PDM), pica("001B $00:01-01-20", "047V $4Pson"), gone())
    assert (report.rights.restrictions, report.rights.release) == (("personalRight",), "ask")


def test_the_original_that_only_a_deleted_record_links_to_frees_nothing(tmp_path):
    scan, original = pica(f"039I $9{OTHER_PPN}", kind="Oau"), pica(cleared("$sb"), number=OTHER_PPN)
    assert gist(with_exports(tmp_path, "", scan, original)) == "publicdomain free"
    assert gist(with_exports(tmp_path, "", scan, original, gone())) == "undefined ask"


def test_a_deletion_counts_when_the_package_has_another_number_of_the_record(tmp_path):
    live = xml(OLDER, f"035 $a(DE-627){PPN}", f"540 $u{PDM}", number=OTHER_PPN)
    assert gist(with_exports(tmp_path, "", live, xml(leader=DELETED, number=OTHER_PPN))) == "undefined ask"
    elsewhere = xml(leader=DELETED, number=OTHER_PPN, agency="DE-101")
    assert gist(with_exports(tmp_path, "", live, elsewhere)) == "publicdomain free"


def test_a_deletion_finds_its_record_by_a_name_that_holds_no_number(tmp_path):
    live = harvest(xml(OLDER, f"540 $u{PDM}"), name="oai:example.org:a-17")
    assert gist(with_exports(tmp_path, "", live, gone(name="oai:example.org:a-18"))) == "publicdomain free"
    assert gist(with_exports(tmp_path, "", live, gone(name="oai:example.org:a-17"))) == "undefined ask"


@pytest.mark.parametrize(
    ("copy", "expected"),
    [
        pytest.param(xml(LATER, f"540 $u{PDM}"), "publicdomain free", id="later MARC copy"),
        pytest.param(pica("001B $00:01-06-26", f"017M $u{PDM}"), "publicdomain free", id="later PICA copy"),
        pytest.param(xml("005 20260101120000.0", f"540 $u{PDM}"), "undefined ask", id="copy of the same day"),
        pytest.param(xml(f"540 $u{PDM}"), "undefined ask", id="undated copy"),
    ],
)
def test_only_a_copy_of_a_later_day_brings_the_record_back(tmp_path, copy, expected):
    assert gist(with_exports(tmp_path, "", gone(), copy)) == expected


def test_the_record_into_which_a_deleted_one_was_merged_takes_its_place(tmp_path):
    successor = pica(f"003D $0{PPN}", f"017M $u{PDM}", number=OTHER_PPN)
    assert gist(with_exports(tmp_path, "", gone(), successor)) == "publicdomain free"
    assert gist(with_exports(tmp_path, "", gone(), successor, xml(OLDER, f"540 $u{IN_COPYRIGHT}"))) == "review"

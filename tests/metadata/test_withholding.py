"""Access that is withheld by a day that is yet to come, by a repository's state, or by a link's note."""

import pytest

from tests.builders import CC_BY, bag, gist, identifier, judge, mets, mods, pica, process, use
from tests.metadata.places import FREE, LICENSED, by_marc, note, result


def extension(inner):
    return use(CC_BY) + f"<mods:extension>{inner}</mods:extension>"


@pytest.mark.parametrize(
    ("day", "expected"),
    [pytest.param("2026-12-22", "review", id="from tomorrow"), pytest.param("2026-12-21", LICENSED, id="from today")],
)
@pytest.mark.parametrize(
    "written",
    [
        pytest.param("<dateAvailable>{}T00:00:00Z</dateAvailable>", id="dateAvailable"),
        pytest.param('<field element="date" qualifier="available">{}</field>', id="DSpace field"),
        pytest.param('<date dateType="Available">{}</date>', id="DataCite date"),
        pytest.param('<free_to_read start_date="{}"/>', id="free_to_read"),
        pytest.param(note("Full text will be available from {}."), id="sentence in a note"),
    ],
)
def test_a_work_is_withheld_until_the_day_on_which_it_becomes_available(tmp_path, written, day, expected):
    assert result(tmp_path, extension(written.format(day))) == expected


@pytest.mark.parametrize(
    "written",
    [
        pytest.param(note("Volltext ab 01.07.2028"), id="later day in figures"),
        pytest.param(note("Freischaltung erfolgt am 1. März 2028"), id="later day in words"),
        pytest.param(note("Zugriff ab Juli 2028"), id="later month"),
        pytest.param('<date type="embargo" year="2030"/>', id="embargo year in an attribute"),
        pytest.param('<document ServerState="unpublished"/>', id="unpublished state"),
        pytest.param('<file VisibleInFrontdoor="0"/>', id="invisible file"),
        pytest.param('<servstate classid="state" categid="blocked"/>', id="blocked state"),
        pytest.param("<withdrawn>true</withdrawn>", id="withdrawn"),
    ],
)
def test_a_later_day_or_a_closed_state_is_a_restricted_access_status(tmp_path, written):
    assert result(tmp_path, extension(written)) == "review"
    assert gist(judge(tmp_path, mets(extension(written)), policy={"restricted_access": "warning"})) == LICENSED


@pytest.mark.parametrize(
    "written",
    [
        pytest.param('<document ServerState="published"/>', id="published state"),
        pytest.param('<file VisibleInFrontdoor="1"/>', id="visible file"),
        pytest.param("<embargoDate>2020-01-01</embargoDate>", id="embargo over"),
    ],
)
def test_an_open_state_holds_nothing_back(tmp_path, written):
    assert result(tmp_path, extension(written)) == LICENSED


def test_a_file_group_or_a_tag_file_can_withhold_too(tmp_path):
    assert gist(judge(tmp_path, mets(use(CC_BY)).replace('USE="LZA"', 'USE="RESTRICTED"'))) == "review"
    package = bag(tmp_path / "bag", tags={"meta/mods.xml": mods(use(CC_BY))}, info="Release-Date: 2028-06-01\n")
    assert gist(process(package)) == "review"


def test_a_link_that_needs_a_licence_restricts_access_unless_another_is_free(tmp_path):
    def by_pica(*codes):
        links = (f"017C $uhttps://example.org/{each}$4{each}" for each in codes)
        return gist(judge(tmp_path, mets(identifier()), pica("011@ $a1800", *links)))

    link = '<mods:location><mods:url note="lizenzpflichtig">https://example.org/a</mods:url></mods:location>'
    assert result(tmp_path, use(CC_BY) + link) == "review"
    assert gist(by_marc(tmp_path, "856 $uhttps://example.org/a$zLizenzpflichtig")) == "review"
    assert (by_pica("ZZ"), by_pica("ZZ", "LF")) == ("review", FREE)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        pytest.param("<access>none</access>", "review", id="no access"),
        pytest.param("<zugriff>kein</zugriff>", "review", id="no access in German"),
        pytest.param("<openAccess>false</openAccess>", "review", id="not open access"),
        pytest.param("<rightsCleared>false</rightsCleared>", "review", id="rights not cleared"),
        pytest.param("<rechteGeklaert>nein</rechteGeklaert>", "review", id="rights not cleared in German"),
        pytest.param("<embargo>false</embargo>", LICENSED, id="no embargo"),
        pytest.param("<accessRestrictions>none</accessRestrictions>", LICENSED, id="no restrictions"),
    ],
)
def test_a_no_is_harmless_only_where_the_field_asks_for_a_restriction(tmp_path, written, expected):
    assert result(tmp_path, extension(written)) == expected


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        pytest.param("<available>2030-01-01 (geplant)</available>", "review", id="later day with a remark"),
        pytest.param("<available>2020-01-01, verschoben</available>", "review", id="past day with a remark"),
        pytest.param("<available>2020-01-01 10:00:00</available>", LICENSED, id="past day with a time"),
        pytest.param('<date type="embargo">bis 2020, verlängert</date>', "review", id="extended embargo as a date"),
        pytest.param("<embargo>Embargo bis 2020, verlängert</embargo>", "review", id="extended embargo"),
        pytest.param("<embargo>2020-30</embargo>", "review", id="range that looks like a month"),
        pytest.param("<embargo>ab 1.1.2020</embargo>", "review", id="start of an embargo"),
        pytest.param(note("Volltext ab (so ist es geplant) etwa 2030"), "review", id="words before the year"),
        pytest.param("<state>private (vorerst)</state>", "review", id="state with a remark"),
        pytest.param("<available>bis 21.12.2026</available>", "review", id="available field until today"),
        pytest.param("<available>ab 21.12.2026</available>", LICENSED, id="available field from today"),
        pytest.param("<sperrfrist>21.12.2026</sperrfrist>", "review", id="closure ends today"),
        pytest.param("<embargo>frei ab 21.12.2026</embargo>", LICENSED, id="embargo field free from today"),
        pytest.param("<x>Volltext fehlt bis zum 21.12.2026</x>", "review", id="sentence until today"),
        pytest.param("<x>Volltext fehlt bis zum 20.12.2026</x>", LICENSED, id="sentence until yesterday"),
        pytest.param("<x>Volltext ab dem 21. Dezember 2026</x>", LICENSED, id="sentence from today"),
    ],
)
def test_a_date_frees_only_if_it_is_understood_whole_and_until_includes_its_day(tmp_path, written, expected):
    assert result(tmp_path, extension(written)) == expected

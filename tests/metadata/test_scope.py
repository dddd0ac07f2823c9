"""Whether a rights statement is about the item, its host or a part."""

import re

import pytest

from sip_rights.facts.description import through
from sip_rights.facts.model import Relation
from tests.builders import CC_BY, PDM, file_entry, gist, issued, judge, mets, mods, process, record, use, wrapped, write
from tests.metadata.places import FREE, IN_COPYRIGHT, OLD_BOOK, PERSONAL, PROTECTED, UNDEFINED, result, viewer

POINTER = '<mets:mptr LOCTYPE="URL" xlink:href="https://example.org/anchor.xml"/>'


def div(kind, *inner, section="", more=""):
    """Return a METS div of this type around the inner elements. `section` is its DMDID, `more` other attributes."""
    described = section and f'DMDID="{section}"'
    return f'<mets:div TYPE="{kind}" {described} {more}>{"".join(inner)}</mets:div>'


def structured(top, amd="", **sections):
    """Return a METS with this logical structure, and with one dmdSec for each MODS record, named by its keyword."""
    written = "".join(wrapped("dmdSec", key, content, 'MDTYPE="MODS"') for key, content in sections.items())
    xml = re.sub(r"<mets:dmdSec.*</mets:dmdSec>", written, mets(amd=amd))
    return re.sub(r"<mets:div.*</mets:div>", top, xml)


def superseded(block):
    return block.replace(" ID=", ' STATUS="Superseded" ID=', 1)


def test_age_does_not_free_a_book_with_a_recording_in_it(tmp_path):
    part = "<mods:typeOfResource>sound recording</mods:typeOfResource>"
    assert gist(judge(tmp_path, mets(issued(1800), part=part))) == UNDEFINED


def test_a_second_mods_in_the_items_section_protects_and_does_not_free(tmp_path):
    def with_second(first, second):
        return mets(first).replace("</mods:mods>", "</mods:mods>" + mods(second), 1)

    assert gist(judge(tmp_path, with_second(issued(1800), use(text="InC")))) == "copyrighted ask"
    assert gist(judge(tmp_path, with_second("", use(PDM)))) == UNDEFINED


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        pytest.param(
            div("newspaper", div("year", div("issue", section="PLAIN")), section="MARKED"),
            UNDEFINED,
            id="mark on the newspaper",
        ),
        pytest.param(
            div("multivolume_work", div("volume"), section="MARKED"), UNDEFINED, id="mark on the multi-volume work"
        ),
        pytest.param(
            div("collection", POINTER, div("unit", section="PLAIN"), section="MARKED"),
            UNDEFINED,
            id="mark on the collection",
        ),
        pytest.param(
            div("periodical", POINTER, div("article", section="PLAIN"), section="MARKED"),
            UNDEFINED,
            id="mark on the periodical of an article",
        ),
        pytest.param(
            div("issue", div("article", section="MARKED"), div("article", section="PLAIN")),
            UNDEFINED,
            id="mark on one article",
        ),
        pytest.param(
            div("monograph", div("chapter", section="MARKED"), section="EMPTY"), UNDEFINED, id="mark on a chapter"
        ),
        pytest.param(div("monograph", div("map", section="MARKED")), UNDEFINED, id="mark on a map in a book"),
        pytest.param(
            div("day", div("issue", section="MARKED"), div("issue", section="PLAIN")),
            UNDEFINED,
            id="mark on one of a day's issues",
        ),
        pytest.param(
            div("day", div("issue", section="MARKED"), div("issue", section="MARKED")),
            FREE,
            id="mark on all of a day's issues",
        ),
        pytest.param(
            div("newspaper", POINTER, div("issue", section="MARKED"), section="PLAIN"), FREE, id="mark on the issue"
        ),
        pytest.param(div("multivolume_work", POINTER, div("map", section="MARKED")), FREE, id="mark on a map in a set"),
        pytest.param(
            div("multivolume_work", div("volume", POINTER), div("volume", section="MARKED"), section="PLAIN"),
            FREE,
            id="mark on the volume that is here",
        ),
        pytest.param(
            div("multivolume_work", div("volume", POINTER, section="PLAIN"), section="MARKED"),
            FREE,
            id="mark on a set whose volume is elsewhere",
        ),
        pytest.param(
            div("monograph", POINTER, div("dedication", section="PLAIN"), section="MARKED"),
            FREE,
            id="mark on a book with a pointer",
        ),
        pytest.param(
            div("", div("volume", section="MARKED"), section="EMPTY"), FREE, id="mark on a volume below an untyped div"
        ),
    ],
)
def test_only_the_div_that_the_files_belong_to_can_free_them(tmp_path, top, expected):
    sections = {"MARKED": mods(use(PDM)), "PLAIN": mods(), "EMPTY": mods(title="")}
    assert gist(judge(tmp_path, structured(top, **sections))) == expected


def test_the_hosts_protection_reaches_the_item(tmp_path):
    top = div("newspaper", div("issue", section="ISSUE"), section="HOST")
    assert gist(judge(tmp_path, structured(top, HOST=mods(use(IN_COPYRIGHT)), ISSUE=mods(OLD_BOOK)))) == PROTECTED


def test_a_block_that_only_the_host_refers_to_frees_nothing(tmp_path):
    def referring(host="", issue=""):
        top = div("newspaper", POINTER, div("issue", section="ISSUE", more=issue), more=host)
        return gist(judge(tmp_path, structured(top, wrapped("rightsMD", "R", viewer("pdm")), ISSUE=mods())))

    assert (referring(host='ADMID="R"'), referring(issue='ADMID="R"')) == (UNDEFINED, FREE)


def test_a_protected_part_is_not_released_by_the_licence_of_the_whole(tmp_path):
    assert result(tmp_path, use(CC_BY), part=use(IN_COPYRIGHT)) == "review"


@pytest.mark.parametrize(
    "block",
    [pytest.param(viewer("pdm"), id="viewer licence"), pytest.param(record("publicdomain"), id="rights record")],
)
@pytest.mark.parametrize(
    ("first", "second", "archived", "thumbnails", "expected"),
    [
        pytest.param("", "", "", "", FREE, id="nothing refers to it"),
        pytest.param("RIGHTS", "RIGHTS", "", "", FREE, id="every file refers to it"),
        pytest.param("", "", "RIGHTS", "", FREE, id="the archived group refers to it"),
        pytest.param("RIGHTS", "", "", "", UNDEFINED, id="one of two files refers to it"),
        pytest.param("", "", "", "RIGHTS", UNDEFINED, id="only thumbnails refer to it"),
    ],
)
def test_a_block_frees_only_if_it_is_for_all_archived_files(
    tmp_path, out, block, first, second, archived, thumbnails, expected
):
    def admid(key):
        return key and f'ADMID="{key}"'

    files = [file_entry(name, b"", extra=admid(key)) for name, key in (("a", first), ("b", second))]
    more = f'<mets:fileGrp USE="THUMBS" {admid(thumbnails)}>{file_entry("t", b"")}</mets:fileGrp></mets:fileSec>'
    xml = mets(rights=block, files=files).replace('USE="LZA"', f'USE="LZA" {admid(archived)}')
    assert gist(process(write(tmp_path / "m.xml", xml.replace("</mets:fileSec>", more)), out)) == expected
    again = process(out / "packages" / "m.xml")
    assert (gist(again), again.action) == (expected, "kept")


def test_a_superseded_block_or_section_frees_nothing(tmp_path):
    for block in (viewer("pdm"), record("publicdomain")):
        assert result(tmp_path, amd=superseded(wrapped("rightsMD", "OLD", block))) == UNDEFINED
    xml = mets(use(PDM)).replace('dmdSec ID="DMD"', 'dmdSec STATUS="SUPERSEDED" ID="DMD"')
    assert gist(judge(tmp_path, xml)) == UNDEFINED


def test_a_superseded_record_gives_way_to_the_one_in_place_except_for_its_restrictions(tmp_path):
    def beside(old):
        return result(tmp_path, rights=record("publicdomain"), amd=superseded(wrapped("rightsMD", "OLD", old)))

    assert beside(record("copyrighted")) == FREE
    assert beside(record("copyrighted", restrictions=PERSONAL)) == "review"


@pytest.mark.parametrize("outer", Relation)
def test_what_is_uncertain_in_a_record_stays_so_whatever_the_record_is_to_the_item(outer):
    assert through(outer, Relation.UNCERTAIN) is Relation.UNCERTAIN

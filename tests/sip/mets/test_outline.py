"""A large METS is parsed without its repeated entries, and yet gives the same results as if it were parsed whole."""

import re

import pytest
from lxml import etree

from sip_rights.base.errors import Stop
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.sip.mets.schema import Inspection
from sip_rights.sip.xml.outline import outline
from tests.builders import file_entry, mets, process, write, zipped
from tests.packing import outcome_and_codes

COUNT = 4500
PAYLOAD = {f"data/{page}.tif": b"%d" % page for page in range(COUNT)}
FILES = [re.sub(' ID="\\w*"', f' ID="F{page}"', file_entry(*it)) for page, it in enumerate(PAYLOAD.items())]
PAGES = "\n".join(
    f'<mets:div ID="P{it}" ORDERLABEL="[{it}]"><mets:fptr FILEID="F{it}"/></mets:div>' for it in range(COUNT)
)
LINKS = "\n".join(f'<mets:smLink xlink:from="BOOK" xlink:to="P{page}"/>' for page in range(COUNT))
LARGE = mets(files=FILES).replace(
    "</mets:mets>",
    f'<mets:structMap TYPE="PHYSICAL"><mets:div ID="BOOK">\n{PAGES}\n</mets:div></mets:structMap>\n'
    f"<mets:structLink>{LINKS}</mets:structLink></mets:mets>",
)


def changed(old, new):
    assert old in LARGE
    return LARGE.replace(old, new, 1)


def outline_of(xml, *listeners):
    return outline(XmlFile.of("sip.xml", xml.encode()), 200, *listeners)


def test_the_outline_and_the_repeats_are_together_the_whole():
    taken = []
    root = outline_of(LARGE, lambda repeats: taken.extend(each.get("ID") for each in repeats))
    left = [each.get("ID") for each in root.iter("{*}file", "{*}div", "{*}smLink")]
    assert len(left) < 2000
    assert len(taken) + len(left) == 3 * COUNT + 2
    assert {f"{kind}{page}" for kind in "FP" for page in range(COUNT)} <= {*taken, *left}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param('ID="F70"', 'ID="F70" ADMID="ARCHIVE"', id="an ADMID"),
        pytest.param('ID="F70"', 'ID="F70" USE="internal"', id="a USE of its own"),
        pytest.param("data/70.tif", "https://rightsstatements.org/vocab/InC/1.0/", id="a rights address"),
        pytest.param("data/70.tif", "data/70.mp3", id="another file type"),
        pytest.param('ORDERLABEL="[70]"', 'ORDERLABEL="not before 2070"', id="words in a label"),
        pytest.param('<mets:fptr FILEID="F70"/>', "<!-- not to be shown -->", id="a comment"),
        pytest.param('<mets:fptr FILEID="F70"/>', "not to be shown", id="text inside"),
        pytest.param('"F70"/></mets:div>', '"F70"/></mets:div>not to be shown', id="text after"),
    ],
)
def test_an_entry_that_says_more_than_the_others_stays(old, new):
    assert new in etree.tostring(outline_of(changed(old, new)), encoding="unicode")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param('ID="F70"', 'ID="F70" SIZE="large"', id="size is no number"),
        pytest.param('ID="P70"', 'ID="P70" ORDER="last"', id="order is no number"),
        pytest.param('ID="P70"', 'ID="P71"', id="ID repeated next door"),
        pytest.param('ID="P4000"', 'ID="F70"', id="ID repeated in another batch"),
        pytest.param('FILEID="F70"', 'FILEID="GONE"', id="dangling file pointer"),
        pytest.param('xlink:to="P70"', 'xlink:to="GONE"', id="dangling link target"),
        pytest.param('ID="BOOK"', 'ID="OTHER"', id="all links dangle"),
    ],
)
def test_the_faults_are_those_of_the_whole_tree(old, new):
    xml, in_steps = changed(old, new), Inspection()
    expected = Inspection().finish(etree.fromstring(xml.encode()))
    assert expected
    assert sorted(in_steps.finish(outline_of(xml, in_steps.take)), key=repr) == sorted(expected, key=repr)


@pytest.mark.parametrize(
    "new",
    [
        pytest.param("<mets:fptr>", id="unclosed tag"),
        pytest.param("&nbsp;", id="undefined entity"),
        pytest.param("<x:y/>", id="undeclared prefix"),
        pytest.param("\x01", id="control character"),
    ],
)
def test_a_malformed_large_file_is_refused_like_a_small_one(new):
    source = XmlFile.of("sip.xml", changed('<mets:fptr FILEID="F3000"/>', new).encode())
    with pytest.raises(Stop) as whole:
        source.parse(200)
    with pytest.raises(Stop) as in_steps:
        outline(source, 200)
    assert in_steps.value.findings == whole.value.findings


def test_every_file_of_a_large_mets_is_verified(tmp_path, out):
    report = process(zipped(tmp_path / "good.zip", {"sip.xml": LARGE, **PAYLOAD}), out)
    assert (outcome_and_codes(report), report.fixity.files) == ("ready", COUNT)
    report = process(zipped(tmp_path / "bad.zip", {"sip.xml": LARGE, **PAYLOAD, "data/70.tif": b"71"}))
    line = LARGE[: LARGE.index('ID="F70"')].count("\n") + 1
    assert outcome_and_codes(report) == "rejected fixity-mismatch"
    assert any(each.message.endswith(f"in sip.xml, line {line}.") for each in report.findings)


def test_the_record_finds_its_place_behind_the_repeats_and_an_id_that_none_of_them_has(tmp_path, out):
    section = re.search(r"(?s)<mets:amdSec>.*</mets:amdSec>", LARGE)[0]
    xml = changed(section, "").replace("</mets:mets>", f"{section}</mets:mets>").replace('"F70"', '"slubRightsRecord"')
    process(write(tmp_path / "m.xml", xml), out)
    result = (out / "packages" / "m.xml").read_text()
    assert (
        re.sub(r'(?s)(?<=</mets:techMD>)\s*<mets:rightsMD ID="slubRightsRecord-2".*</mets:rightsMD>', "", result) == xml
    )

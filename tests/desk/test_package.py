import io
import os

import pytest
from PIL import Image

from sip_rights.base.settings import DeskOptions, Limits
from sip_rights.desk.picture import first_image
from tests import builders as b
from tests.desk.holdings import DISPUTED, FREE, scan, status_on_disk


def with_scans(path, xml, scans):
    entries = "".join(b.file_entry(f"file://{name}", data) for name, data in scans.items())
    return b.sip(path, xml.replace("</mets:fileGrp>", f"{entries}</mets:fileGrp>"), b.PAYLOAD | scans)


def test_the_evidence_stands_side_by_side_with_the_raw_field_folded_away(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "p", DISPUTED), out)
    page = visit().package("p")
    free, protected = page.texts("//section[contains(@class, 'side')]/p")
    assert ("Public Domain Mark" in free, "1990" in protected) == (True, True)
    assert b.PDM in page.texts("//section[contains(@class, 'side')]/details[not(@open)]/code")[0]
    assert "1990" in page.texts("//ol[@class='timeline']")[0]
    assert "--table" not in page.text


def test_a_catalogue_number_links_to_its_record(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "p", b.mets(b.identifier())), out)
    own = DeskOptions(catalogue_links={"DE-627": "https://katalog.example.org/id/{number}"})
    links = [visit(desk=each).package("p").root.xpath("//aside//dd/a/@href") for each in (DeskOptions(), own)]
    assert links == [
        [f"https://opac.k10plus.de/DB=2.299/PPNSET?PPN={b.PPN}"],
        [f"https://katalog.example.org/id/{b.PPN}"],
    ]


def test_the_first_image_is_shown_while_the_package_is_at_hand(tmp_path, out, visit):
    delivery = with_scans(tmp_path / "p", DISPUTED, {"data/0000.tif": scan((300, 400))})
    b.process(delivery, out)
    desk = visit()
    (source,) = desk.package("p").root.xpath("//img/@src")
    shown = Image.open(io.BytesIO(desk.get(source).response.content))
    assert (shown.format, shown.size) == ("JPEG", (300, 400))
    delivery.rename(tmp_path / "gone")
    assert desk.package("p").root.xpath("//img") == []


@pytest.mark.parametrize(
    ("files", "size"),
    [
        pytest.param(
            {"data/10.png": scan((10, 10), "PNG"), "data/2.JPG": scan((20, 20), "JPEG"), "data/._1.jpg": b"x"},
            (20, 20),
            id="page 2 comes before page 10",
        ),
        pytest.param({"data/1.jp2": scan((30, 20), "JPEG2000")}, (30, 20), id="JPEG 2000"),
        pytest.param({"data/1.tif": scan((2800, 1400), mode="1")}, (1400, 700), id="large scan is scaled down"),
        pytest.param({"data/1.tif": scan()[:200], "data/2.tif": scan()}, None, id="first image is cut off"),
        pytest.param({"data/1.tif": scan(kind="EPS")}, None, id="PostScript named as TIFF"),
        pytest.param({"data/1.txt": b"text"}, None, id="no image"),
    ],
)
def test_which_image_of_a_zip_is_the_first(tmp_path, files, size):
    data = first_image(b.zipped(tmp_path / "p.zip", files), Limits())
    assert (data and Image.open(io.BytesIO(data)).size) == size


def test_a_scan_of_16_bits_keeps_its_grey(tmp_path):
    data = first_image(b.folder(tmp_path, {"1.tif": scan(mode="I;16", colour=2**15)}), Limits())
    assert Image.open(io.BytesIO(data)).getpixel((0, 0)) == (128, 128, 128)


def test_an_image_under_a_restriction_for_minors_needs_a_click(tmp_path, out, visit):
    table = b.write(tmp_path / "t.csv", "package;restriction\np;Jugendschutz\n")
    b.process(with_scans(tmp_path / "p", FREE, {"data/0000.tif": scan()}), out, table=table)
    assert len(visit().package("p").root.xpath("//details[not(@open)]//img")) == 1


def test_a_rejected_delivery_has_its_letter_in_either_language_and_no_form(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "p", FREE, {}), out)
    page = visit().package("p")
    letter = page.follow("Download the letter")
    assert letter.response.headers["Content-Disposition"] == "attachment; filename=p.html"
    assert "Please add what is missing" in letter.text
    assert "Bitte ergänzen Sie" in page.follow("In German").text
    assert page.root.xpath("//main//form") == []


def test_a_later_delivery_and_the_package_in_place_lead_to_each_other(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "first" / "p", FREE), out)
    b.process(b.sip(tmp_path / "second" / "p", FREE, {}), out)
    later = visit().package("p").follow("To that delivery")
    assert "Rejected" in later.texts("//div[contains(@class, 'banner')]")[0]
    assert "Ready" in later.follow("To that package").texts("//div[contains(@class, 'banner')]")[0]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(" 100% + a&b?#\n", id="characters that are special in an address"),
        pytest.param(os.fsdecode(b"B\xfccher"), id="bytes that are no UTF-8"),
        pytest.param("later", id="name of the folder for later deliveries"),
        pytest.param("x.json", id="ending of a report"),
    ],
)
def test_a_package_of_any_name_can_be_decided(tmp_path, out, visit, name):
    b.process(b.sip(tmp_path / name, DISPUTED), out)
    case = visit().get("/").follow("contradict")
    assert case.follow("as JSON").status == 200
    case.press("Show what would result", status="copyrighted", by="Jörg").press("Save the decision")
    assert status_on_disk(out, name) == "copyrighted"


def test_a_damaged_history_is_named(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "p", DISPUTED), out)
    desk = visit()
    b.write(out / "history" / "p" / "0001.json", "{")
    page = desk.package("p")
    assert (page.status, "history/p/0001.json" in page.text) == (503, True)


def test_a_number_is_looked_up_in_the_remembered_catalogue(tmp_path, out, visit):
    catalogue = b.write(tmp_path / "t.pp", b.pica(f"017M $u{b.CC_BY}"))
    b.process(b.sip(tmp_path / "p", b.mets(b.identifier())), out, catalogue=[catalogue])
    form = visit().get("/lookup")
    found = form.press("Look up", number=f" {b.PPN} ")
    assert (b.TITLE in found.text, "Licence: CC BY 4.0" in found.text) == (True, True)
    assert found.follow("1 package").texts("//table//td[2]/p") == ["p"]
    assert "The sources say nothing" in form.press("Look up", number=b.OTHER_PPN).text
    for no_number in (b.PPN[:-1], "Mühlen"):
        assert "Packages with this number none" in form.press("Look up", number=no_number).text


def test_a_doubt_stands_on_one_side_only(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "p", b.mets(b.use(b.PDM) + b.use(text="Hausordnung") + b.person("1900-1990"))), out)
    sides = visit().package("p").texts("//section[contains(@class, 'side')]")
    assert ["Hausordnung" in each for each in sides] == [False, False, True]

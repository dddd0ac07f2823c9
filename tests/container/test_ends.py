"""The end of a zip or a tar: which bytes may follow it, when it may be missing, and how truncation is detected."""

import gzip
import io
import os
import tarfile
import zipfile

import pytest

from tests.builders import PAYLOAD, bag_files, folder, mets, process, record, sip, tree, write, zipped
from tests.packing import outcome_and_codes, shell, tar_bytes, without_end

SIP = {"sip.xml": mets(), **PAYLOAD}


@pytest.mark.parametrize(
    "stub", [pytest.param(b"", id="plain"), pytest.param(b"a program that unpacks it", id="self-extracting")]
)
@pytest.mark.parametrize(
    "method", [pytest.param(zipfile.ZIP_STORED, id="stored"), pytest.param(zipfile.ZIP_DEFLATED, id="deflated")]
)
@pytest.mark.parametrize(
    "beyond",
    [
        pytest.param(0, id="cut at its end"),
        pytest.param(10, id="cut in the next header"),
        pytest.param(700, id="cut in the next member"),
        pytest.param(1250, id="cut in the directory"),
    ],
)
def test_a_zip_cut_off_behind_a_zip_that_it_holds_is_not_taken_for_that_one(tmp_path, stub, method, beyond):
    inner = zipped(tmp_path / "inner.zip", SIP).read_bytes()
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method, compresslevel=0) as archive:
        for name, content in {"sip.xml": mets(), "data/earlier.zip": inner, "data/last": b"x" * 1200}.items():
            archive.writestr(name, content)
    outer = stub + stream.getvalue()
    cut = outer[: outer.index(inner) + len(inner) + beyond]
    assert outcome_and_codes(process(write(tmp_path / "p.zip", cut))) == "rejected container-damaged"


def test_a_whole_zip_may_end_with_a_zip_that_it_holds(tmp_path):
    inner = zipped(tmp_path / "inner.zip", SIP).read_bytes()
    report = process(zipped(tmp_path / "p.zip", SIP | {"data/earlier.zip": inner}, zipfile.ZIP_STORED))
    assert outcome_and_codes(report) == "ready file-unlisted"


@pytest.mark.parametrize("length", [pytest.param(60, id="the start of one"), pytest.param(None, id="a whole one")])
def test_a_second_zip_behind_the_first_is_not_overlooked(tmp_path, length):
    data = zipped(tmp_path / "p.zip", SIP).read_bytes()
    assert outcome_and_codes(process(write(tmp_path / "p.zip", data + data[:length]))) == "rejected container-damaged"


@pytest.mark.parametrize(
    ("name", "packed"), [pytest.param("p.tar", bytes, id="plain"), pytest.param("p.tgz", gzip.compress, id="gzipped")]
)
@pytest.mark.parametrize("zeros", [pytest.param(0, id="no zeros"), pytest.param(100, id="part of an end block")])
def test_a_bag_that_its_manifests_prove_whole_needs_no_end_blocks_and_gets_them(tmp_path, out, name, packed, zeros):
    report = process(write(tmp_path / name, packed(without_end(tar_bytes(bag_files())) + bytes(zeros))), out)
    assert outcome_and_codes(report) == "ready tar-end-missing"
    assert outcome_and_codes(process(out / "packages" / name)) == "ready"


@pytest.mark.parametrize(
    "order",
    [pytest.param(list, id="as built"), pytest.param(sorted, id="sorted"), pytest.param(reversed, id="reversed")],
)
def test_a_bag_cut_off_at_any_boundary_is_refused(tmp_path, order):
    files = bag_files(tags={"meta/rights.xml": record(schema="1.0")})
    names = list(order(files))
    for count in range(1, len(names)):
        cut = without_end(tar_bytes({name: files[name] for name in names[:count]}))
        assert outcome_and_codes(process(write(tmp_path / "p.tar", cut))) == "rejected container-damaged", names[count]


@pytest.mark.parametrize(
    "files",
    [
        pytest.param(SIP, id="a METS SIP"),
        pytest.param({name: it for name, it in bag_files().items() if "tagman" not in name}, id="no tag manifest"),
        pytest.param(bag_files() | {"notes.txt": "x"}, id="tag manifests that do not list all"),
    ],
)
def test_a_tar_without_end_blocks_is_refused_unless_manifests_prove_it_whole(tmp_path, files):
    assert (
        outcome_and_codes(process(write(tmp_path / "p.tar", without_end(tar_bytes(files)))))
        == "rejected container-damaged"
    )


@pytest.mark.parametrize(
    "stray",
    [
        pytest.param(b"\n", id="a line end"),
        pytest.param(b"signature" * 3000, id="a long signature"),
        pytest.param(b"\x1a" * 100 + bytes(412), id="a padded block"),
    ],
)
def test_bytes_after_a_tars_end_are_a_warning(tmp_path, out, stray):
    assert outcome_and_codes(process(write(tmp_path / "p.tar", tar_bytes(SIP) + stray), out)) == "ready tar-stray-bytes"
    assert outcome_and_codes(process(out / "packages" / "p.tar")) == "ready"


def test_an_unchanged_tar_keeps_the_bytes_after_its_end(tmp_path, out):
    path = write(tmp_path / "p.tar", tar_bytes(SIP | {"sip.xml": mets(rights=record("publicdomain"))}) + b"signature")
    process(path, out)
    assert tree(out / "packages" / "p.tar") == tree(path)


def test_files_behind_a_seeming_end_are_not_taken_for_stray_bytes(tmp_path):
    start, last = without_end(tar_bytes(SIP)), tar_bytes({"notes": b"x" * 9000})
    joined, wiped = tar_bytes(SIP) + without_end(last), start + bytes(4096) + last[4096:]
    for data in (joined, wiped):
        assert outcome_and_codes(process(write(tmp_path / "p.tar", data))) == "rejected container-damaged"


@pytest.mark.parametrize(
    "options",
    [
        pytest.param("-V Lieferung", id="labelled"),
        pytest.param("-g snapshot", id="incremental"),
        pytest.param("-G -V Lieferung", id="labelled and incremental"),
    ],
)
@pytest.mark.parametrize("form", ["--format=gnu", "--format=posix", "-z"])
@pytest.mark.parametrize(
    "content", [pytest.param(SIP, id="sip"), pytest.param(bag_files({"data/" + "x" * 120: b"scan"}), id="bag")]
)
def test_labelled_and_incremental_tars_are_read(tmp_path, out, options, form, content):
    folder(tmp_path / "SIP", content)
    shell(f"tar {options} {form} -cf delivery SIP", tmp_path)
    assert outcome_and_codes(process(tmp_path / "delivery", out)) == "ready"
    process(tmp_path / "SIP", tmp_path / "from-folder")
    shell("mkdir unpacked && tar -xf out/packages/delivery -C unpacked", tmp_path)
    assert tree(tmp_path / "unpacked") == tree(tmp_path / "from-folder" / "packages")


@pytest.mark.parametrize("form", ["gnu", "posix"])
def test_an_increment_that_leaves_files_out_is_refused(tmp_path, form):
    os.utime(write(sip(tmp_path / "SIP") / "restrictions.txt", "x"), (0, 0))
    tar = f"tar --format={form} -g snapshot"
    shell(f"sleep 0.05; {tar} -cf full.tar SIP; touch SIP/sip.xml SIP/data/*; {tar} -cf p.tar SIP", tmp_path)
    (finding,) = process(tmp_path / "p.tar").findings
    assert "incremental" in finding.message


@pytest.mark.parametrize("blocks", [1, 20, 64, 128])
@pytest.mark.parametrize("content", [pytest.param(SIP, id="sip"), pytest.param(bag_files(), id="bag")])
def test_a_changed_tar_fills_its_last_record_so_that_gnu_tar_can_edit_it(tmp_path, out, blocks, content):
    folder(tmp_path / "SIP", content)
    shell(f"tar -b {blocks} -cf p.tar SIP", tmp_path)
    process(tmp_path / "p.tar", out)
    result = out / "packages" / "p.tar"
    assert result.stat().st_size % (blocks * 512) == result.stat().st_size % 10240 == 0

    def contents():
        with tarfile.open(result) as archive:
            return {each.name: archive.extractfile(each).read() for each in archive if each.isfile()}

    expected = contents()
    del expected["SIP/data/0001.tif"]
    shell(f"tar --delete -f {result} SIP/data/0001.tif", tmp_path)
    assert contents() == expected

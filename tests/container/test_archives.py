"""Zips and tars as producers' tools write them. Each is made here, with the real tool where Debian has it."""

import gzip
import hashlib
import io
import os
import shutil
import struct
import subprocess
import tarfile
import tracemalloc
import unicodedata
import zipfile
import zlib

import pytest

from tests.builders import (
    PAYLOAD,
    bag_files,
    cli,
    codes,
    file_entry,
    folder,
    json_lines,
    mets,
    needs,
    process,
    record,
    sip,
    tree,
    write,
    zipped,
)
from tests.packing import shell

SIP = {"sip.xml": mets(), **PAYLOAD}


def assert_sound_zip(path, count):
    """Assert that unzip, Python's zipfile and Java's streaming reader all accept a zip with `count` entries."""
    needs(shutil.which("jar"), "jar, as a reader that streams")
    shell(f"unzip -tq {path}", path.parent)
    with zipfile.ZipFile(path) as archive, path.open("rb") as stream:
        assert archive.testzip() is None
        listed = subprocess.run(["jar", "t"], stdin=stream, capture_output=True, check=True).stdout.splitlines()
        assert len(listed) == len(archive.infolist()) == count


class Unseekable(io.BytesIO):
    def seek(self, *_):
        raise OSError


def streamed(method, **options):
    """Return the SIP as a zip that was written without seeking, so that its members have data descriptors."""
    with zipfile.ZipFile(stream := Unseekable(), "w", method) as archive:
        for name, content in SIP.items():
            with archive.open(name, "w", **options) as member:
                member.write(content.encode() if isinstance(content, str) else content)
    return stream.getvalue()


@pytest.mark.parametrize(
    "made",
    [
        pytest.param("zip -qr in.zip SIP", id="with a top folder"),
        pytest.param("cd SIP && zip -qr -0 ../in.zip .", id="stored, without a top folder"),
        pytest.param("zip -qr -fz in.zip SIP", id="forced zip64"),
        pytest.param("zip -qr - SIP | cat > in.zip", id="written to a pipe"),
        pytest.param("echo a comment | zip -qr -z in.zip SIP", id="with a comment"),
        pytest.param("7z a -tzip in.zip SIP", id="made by 7z"),
        pytest.param(
            "mkdir -p __MACOSX/SIP && echo x > __MACOSX/SIP/._sip.xml && zip -qr in.zip SIP __MACOSX",
            id="with macOS files",
        ),
        pytest.param("touch -d 1970-01-02 SIP/sip.xml SIP/data/* && zip -qr in.zip SIP", id="dated before 1980"),
        pytest.param(streamed(zipfile.ZIP_STORED), id="streamed and stored"),
        pytest.param(streamed(zipfile.ZIP_DEFLATED, force_zip64=True), id="streamed with zip64"),
        pytest.param(b"a stub before it" + streamed(zipfile.ZIP_DEFLATED) + b"and after", id="bytes before and after"),
    ],
)
def test_a_zip_keeps_all_but_its_sip_xml_and_suits_every_reader(tmp_path, out, made):
    sip(tmp_path / "SIP")
    shell(made, tmp_path) if isinstance(made, str) else write(tmp_path / "in.zip", made)
    report, result = process(tmp_path / "in.zip", out), out / "packages" / "in.zip"
    assert (report.outcome, report.fixity.files) == ("ready", 2)

    def listing(archive):
        return archive.comment, [
            (
                it.filename,
                it.date_time,
                it.external_attr,
                it.compress_type,
                it.filename.endswith("/sip.xml") or it.filename == "sip.xml" or (it.CRC, it.compress_size),
            )
            for it in archive.infolist()
        ]

    with zipfile.ZipFile(tmp_path / "in.zip") as before, zipfile.ZipFile(result) as after:
        assert listing(after) == listing(before)
        assert_sound_zip(result, len(before.infolist()))
        old = next(each for each in before.infolist() if each.filename.rpartition("/")[2] == "sip.xml")
    data = (tmp_path / "in.zip").read_bytes()
    start = old.header_offset + 30 + sum(struct.unpack_from("<HH", data, old.header_offset + 26))
    assert data[start : start + old.compress_size] not in result.read_bytes()
    assert process(result, tmp_path / "again").action == "kept"
    assert tree(tmp_path / "again" / "packages") == tree(out / "packages")


@pytest.mark.parametrize("method", ["Deflate64", "BZip2"])
def test_other_methods_are_verified_and_copied_still_compressed(tmp_path, out, method):
    scan = (os.urandom(40_000) + bytes(90_000)) * 30
    sip(tmp_path / "SIP", mets(files=[file_entry("data/1.tif", scan)]), {"data/1.tif": scan})
    shell(f"7z a -tzip -mm={method} in.zip SIP", tmp_path)
    assert process(tmp_path / "in.zip", out).fixity.bytes == len(scan)
    assert f"Method = {method}".encode() in shell("7z l -slt in.zip", out / "packages")
    assert b"Everything is Ok" in shell("7z t in.zip", out / "packages")


def with_raw_names(path, files, extra=lambda raw: b""):
    """Write a zip whose names are exactly these bytes.

    zipfile would encode and flag the names, so it is given placeholders of the same length, which are then replaced.
    """
    placeholders = {raw: bytes([65 + count]) * len(raw) for count, raw in enumerate(files)}
    with zipfile.ZipFile(path, "w") as archive:
        for raw, content in files.items():
            info = zipfile.ZipInfo(placeholders[raw].decode())
            info.extra = extra(raw)
            archive.writestr(info, content)
    data = path.read_bytes()
    for raw, placeholder in placeholders.items():
        data = data.replace(placeholder, raw)
    return write(path, data)


NAME = "data/Sørensen §3 ü.tif"


@pytest.mark.parametrize(
    "raw",
    [
        pytest.param(NAME.encode(), id="unflagged utf-8"),
        pytest.param(NAME.encode("cp850"), id="cp850"),
        pytest.param(NAME.encode("cp1252"), id="cp1252"),
        pytest.param(NAME.replace("/", "\\").encode("cp850"), id="backslash"),
        pytest.param(unicodedata.normalize("NFD", NAME).encode(), id="nfd"),
        pytest.param(b"data/S_rensen _3 _.tif", id="unicode path field"),
    ],
)
def test_the_manifest_settles_a_names_encoding_and_its_bytes_stay(tmp_path, out, raw):
    def unicode_path(name):
        value = struct.pack("<BI", 1, zlib.crc32(name)) + NAME.encode()
        return struct.pack("<HH", 0x7075, len(value)) + value if b"S_" in name else b""

    files = {b"sip.xml": mets(files=[file_entry(f"file://{NAME}", b"scan")]), raw: b"scan"}
    report = process(with_raw_names(tmp_path / "in.zip", files, unicode_path), out)
    assert (report.fixity.files, codes(report)) == (1, ["status-undefined"])
    assert (out / "packages" / "in.zip").read_bytes().count(raw) == (tmp_path / "in.zip").read_bytes().count(raw)


def test_cp437_names_and_flagged_utf8_names(tmp_path):
    xml = mets(files=[file_entry("data/¥ü.tif", b"scan")])
    old = with_raw_names(tmp_path / "a.zip", {b"sip.xml": xml, "data/¥ü.tif".encode("cp437"): b"scan"})
    new = zipped(tmp_path / "b.zip", {"sip.xml": xml, "data/¥ü.tif": b"scan"})
    assert process(old).fixity.files == process(new).fixity.files == 1


def test_a_record_is_added_in_the_spelling_of_the_bags_own_folder(tmp_path, out):
    top = "Lieferung ø\\".encode("cp850")
    files = {top + name.replace("/", "\\").encode(): data for name, data in bag_files().items()}
    assert process(with_raw_names(tmp_path / "in.zip", files), out).action == "built"
    assert top + b"meta\\rights.xml" in (out / "packages" / "in.zip").read_bytes()
    assert process(out / "packages" / "in.zip").action == "kept"


@pytest.mark.parametrize(
    ("name", "options"),
    [pytest.param("in.tar", f"--format={each}", id=each) for each in ("gnu", "posix", "ustar", "v7")]
    + [pytest.param("in.tar.gz", "-z", id="gzipped as tar.gz"), pytest.param("in.tgz", "-z", id="gzipped as tgz")],
)
@pytest.mark.parametrize("content", ["sip", "bag"])
def test_a_tar_keeps_its_entries(tmp_path, out, name, options, content):
    top = "SIP" if "v7" in options else "Lieferung-ä-" + "x" * 85
    folder(tmp_path / top, SIP if content == "sip" else bag_files())
    shell(f"tar {options} -cf {name} ./{top}", tmp_path)
    assert process(tmp_path / name, out).action == "built"
    process(tmp_path / top, tmp_path / "from-folder")
    shell(f"mkdir unpacked && tar -xf out/packages/{name} -C unpacked", tmp_path)
    assert tree(tmp_path / "unpacked") == tree(tmp_path / "from-folder" / "packages")
    with tarfile.open(tmp_path / name) as before, tarfile.open(out / "packages" / name) as after:
        old, new = ([(it.name, it.mtime, it.mode, it.uname) for it in each] for each in (before, after))
    assert new[: len(old)] == old
    assert process(out / "packages" / name, tmp_path / "again").action == "kept"
    assert tree(tmp_path / "again" / "packages") == tree(out / "packages")


@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda data, last: data[:last], id="cut at a boundary"),
        pytest.param(lambda data, last: data[: last + 600], id="cut in a member"),
        pytest.param(lambda data, last: data[:last] + b"X" + data[last + 1 :], id="bad header"),
        pytest.param(lambda data, last: data[:last] + bytes(512) + data[last + 512 :], id="zeroed header"),
        pytest.param(lambda data, last: gzip.compress(data)[:-20], id="cut gzip"),
        pytest.param(lambda data, last: gzip.compress(data)[:-8] + bytes(8), id="gzip checksum"),
    ],
)
def test_a_damaged_tar_is_not_taken_for_a_shorter_one(tmp_path, damage):
    write(sip(tmp_path / "SIP") / "zz-unlisted.txt", "x" * 900)
    shell("tar --sort=name -cf in.tar SIP", tmp_path)
    with tarfile.open(tmp_path / "in.tar") as archive:
        last = archive.getmembers()[-1].offset
    assert codes(process(write(tmp_path / "in.tar", damage((tmp_path / "in.tar").read_bytes(), last)))) == [
        "container-damaged"
    ]


@pytest.mark.parametrize(
    ("made", "name", "code"),
    [
        pytest.param("zip -qr -P secret in.zip SIP", "in.zip", "member-encrypted", id="zip with a password"),
        pytest.param("7z a -tzip -psecret -mem=AES256 in.zip SIP", "in.zip", "member-encrypted", id="zip with AES"),
        pytest.param(
            "ln -s sip.xml SIP/link && zip -qry in.zip SIP", "in.zip", "member-not-a-file", id="symbolic link in a zip"
        ),
        pytest.param(
            "ln -s sip.xml SIP/link && tar -cf in.tar SIP", "in.tar", "member-not-a-file", id="symbolic link in a tar"
        ),
        pytest.param(
            "ln SIP/sip.xml SIP/twin && tar -cf in.tar SIP", "in.tar", "member-not-a-file", id="hard link in a tar"
        ),
        pytest.param("mkfifo SIP/pipe && tar -cf in.tar SIP", "in.tar", "member-not-a-file", id="pipe in a tar"),
        pytest.param("mkfifo SIP/pipe", "SIP", "member-not-a-file", id="pipe in a folder"),
        pytest.param(
            "cd SIP/data && zip -q ../../in.zip ../sip.xml", "in.zip", "name-escapes", id="parent folder in a name"
        ),
        pytest.param('tar -Pcf in.tar "$PWD/SIP"', "in.tar", "name-escapes", id="absolute name"),
        pytest.param(
            "tar -cf in.tar SIP && tar -rf in.tar SIP/sip.xml", "in.tar", "name-duplicate", id="member appended twice"
        ),
        pytest.param(
            "head -c 200000 /dev/urandom > SIP/x && zip -qr -s 64k in.zip SIP",
            "in.zip",
            "container-damaged",
            id="split zip",
        ),
    ],
)
def test_an_unsafe_or_unreadable_container_is_refused(tmp_path, out, made, name, code):
    sip(tmp_path / "SIP")
    shell(made, tmp_path)
    assert set(codes(process(tmp_path / name, out))) == {code}
    assert not any((out / "packages").iterdir())


def test_a_member_larger_than_it_declares_is_not_unpacked_further(tmp_path):
    data = zipped(tmp_path / "in.zip", {**SIP, "data/bomb": bytes(5_000_000)}).read_bytes()
    report = process(write(tmp_path / "in.zip", data.replace(struct.pack("<I", 5_000_000), struct.pack("<I", 5))))
    assert "larger than it declares" in report.findings[0].message


def test_a_flipped_bit_in_an_unlisted_member_is_found_by_its_crc(tmp_path):
    data = zipped(tmp_path / "in.zip", {**SIP, "notes": b"intact"}, zipfile.ZIP_STORED).read_bytes()
    assert codes(process(write(tmp_path / "in.zip", data.replace(b"intact", b"broken"))))[0] == "member-damaged"


def test_a_kept_package_is_the_input_bit_for_bit(tmp_path, out):
    sip(tmp_path / "SIP", mets(rights=record()))
    shell("zip -qr - SIP | cat > in.zip && tar -czf in.tgz SIP", tmp_path)
    for name in ("in.zip", "in.tgz"):
        process(tmp_path / name, out)
        assert tree(out / "packages" / name) == tree(tmp_path / name)


def test_one_large_file_is_hashed_on_several_threads(tmp_path):
    scan = os.urandom(2**20) * 65
    package = folder(tmp_path / "bag", bag_files({"data/film": scan}))
    assert process(package, jobs=2).outcome == "ready"
    write(package / "data" / "film", scan[:-1] + bytes([scan[-1] ^ 1]))
    assert codes(process(package, jobs=2)).count("fixity-mismatch") == 2


@pytest.mark.slow
def test_a_zip_of_over_4_gib(tmp_path, out):
    block, count = os.urandom(2**20), 4200
    checksum = hashlib.md5()
    for _ in range(count):
        checksum.update(block)
    entry = file_entry("data/film", b"").replace(hashlib.md5().hexdigest(), checksum.hexdigest())
    try:
        with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
            archive.writestr("sip.xml", mets(files=[entry, file_entry("data/last", b"x")]))
            with archive.open("data/film", "w", force_zip64=True) as member:
                for _ in range(count):
                    member.write(block)
            archive.writestr("data/last", b"x")
        assert process(tmp_path / "in.zip", out).fixity.bytes == count * 2**20 + 1
        assert_sound_zip(out / "packages" / "in.zip", 3)
    finally:
        shutil.rmtree(tmp_path)


@pytest.mark.slow
def test_a_zip_of_70_000_members(tmp_path, out):
    payload = {f"data/{count}.txt": b"%d" % count for count in range(70_000)}
    xml = mets(files=[file_entry(name, data) for name, data in payload.items()])
    (report,) = json_lines(
        cli("process", zipped(tmp_path / "in.zip", {"sip.xml": xml, **payload}), "--out", out, "--json").stdout
    )
    assert report["fixity"]["files"] == 70_000
    assert_sound_zip(out / "packages" / "in.zip", 70_001)


def test_nothing_of_a_deflate64_member_stays_in_memory(tmp_path):
    scan = os.urandom(2**22)
    sip(
        tmp_path / "SIP",
        mets(files=[file_entry("data/1.tif", scan + bytes(2**20))]),
        {"data/1.tif": scan + bytes(2**20)},
    )
    shell("7z a -tzip -mm=Deflate64 -mx=1 in.zip SIP", tmp_path)
    process(tmp_path / "in.zip")
    tracemalloc.start()
    try:
        assert process(tmp_path / "in.zip").fixity.files == 1
        still_allocated, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert still_allocated < len(scan) // 8

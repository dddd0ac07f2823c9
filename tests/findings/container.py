"""For each code of findings-1-container.toml: an input that provokes it, then its outcome and all other codes."""

import struct
import zipfile

from tests.builders import (
    file_entry,
    mets,
    process,
    sip,
    write,
)
from tests.findings.inputs import MD5, SIP, files, in_bag, in_zip


def patch_directory(offset, value):
    def change(data):
        at = data.rindex(b"PK\1\2") + offset
        return data[:at] + value + data[at + len(value) :]

    return change


def link(tmp):
    (sip(tmp / "p") / "link").symlink_to("sip.xml")
    return process(tmp / "p")


CASES = {
    "package-unknown": (lambda tmp: process(write(tmp / "p.7z", b"7z\xbc\xaf\x27\x1c")), "rejected"),
    "container-damaged": (in_zip(SIP, lambda data: data[:-40]), "rejected"),
    "member-damaged": (in_zip(SIP, lambda data: data.replace(b"first", b"frost")), "rejected status-undefined"),
    "member-encrypted": (in_zip(SIP, patch_directory(8, b"\1")), "rejected"),
    "member-not-a-file": (link, "rejected"),
    "compression-unknown": (in_zip(SIP, method=zipfile.ZIP_LZMA), "rejected"),
    "name-escapes": (in_zip({**SIP, "C:\\x": ""}), "rejected"),
    "name-duplicate": (in_zip({**SIP, "./sip.xml": ""}), "rejected"),
    "members-overlap": (in_zip(SIP, patch_directory(42, struct.pack("<I", 0))), "rejected zip-stray-bytes"),
    "zip-stray-bytes": (in_zip(SIP, lambda data: b"stub" + data), "ready status-undefined"),
    "limit-members": (files(SIP, limits={"members": 3}), "rejected"),
    "limit-size": (files(SIP, limits={"unpacked_bytes": 100}), "rejected"),
    "limit-metadata": (files(SIP, limits={"metadata_bytes": 100}), "rejected"),
    "limit-depth": (files(SIP, limits={"xml_depth": 3}), "rejected"),
    "fixity-mismatch": (files(SIP | {"data/0001.tif": b"x"}), "rejected status-undefined"),
    "size-mismatch": (
        files({"sip.xml": mets(files=[file_entry("x", b"x", extra='SIZE="2"')]), "x": b"x"}),
        "rejected status-undefined",
    ),
    "file-missing": (files({"sip.xml": mets()}), "rejected status-undefined"),
    "reference-escapes": (
        in_bag({"manifest-md5.txt": MD5 + "00  data/../../x\n"}),
        "rejected fixity-mismatch status-undefined",
    ),
    "file-elsewhere": (
        files({"sip.xml": mets(files=[file_entry("https://example.org/1.tif", b"")])}),
        "ready status-undefined",
    ),
    "file-unlisted": (files(SIP | {"data/extra": b"x"}), "ready status-undefined"),
    "checksum-missing": (files(SIP | {"sip.xml": mets().replace('"MD5"', '"TIGER"')}), "ready status-undefined"),
    "system-file": (files(SIP | {"data/Thumbs.db": b"x"}), "ready status-undefined"),
}

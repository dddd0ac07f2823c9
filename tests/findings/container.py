"""For each code of findings-1-container.toml: an input that provokes it, then its outcome and all other codes."""

import os
import struct
import zipfile

from tests.builders import bag_files, file_entry, mets, process, sip, write
from tests.findings.inputs import MD5, SIP, files, in_bag, in_zip
from tests.packing import listing, tar_bytes, without_end


def patch_directory(offset, value):
    """Return a function that overwrites bytes at `offset` in the last entry of a zip's central directory."""

    def change(data):
        at = data.rindex(b"PK\1\2") + offset
        return data[:at] + value + data[at + len(value) :]

    return change


def link(tmp):
    (sip(tmp / "p") / "link").symlink_to("sip.xml")
    return process(tmp / "p")


def nested(attributes):
    """Return a case whose METS has a file with these attributes inside its first file."""
    inner = f'<mets:file ID="X" {attributes}/></mets:file>'
    return files(SIP | {"sip.xml": mets().replace("</mets:file>", inner, 1)})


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
    "tar-stray-bytes": (lambda tmp: process(write(tmp / "p.tar", tar_bytes(SIP) + b"x")), "ready status-undefined"),
    "tar-end-missing": (
        lambda tmp: process(write(tmp / "p.tar", without_end(tar_bytes(bag_files())))),
        "ready status-undefined",
    ),
    "name-encoding": (
        files({"sip.xml": mets(files=[file_entry("ä", b"x")]), os.fsdecode(b"\xe4"): b"x"}),
        "ready status-undefined",
    ),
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
        "ready nothing-verified status-undefined",
    ),
    "file-without-place": (files(listing('<mets:file ID="X"/>')), "ready status-undefined"),
    "embedded-damaged": (
        files(listing('<mets:file ID="X"><mets:FContent><mets:binData>A</mets:binData></mets:FContent></mets:file>')),
        "rejected mets-invalid status-undefined",
    ),
    "range-outside": (nested('BETYPE="BYTE" BEGIN="1" SIZE="900"'), "rejected status-undefined"),
    "part-unchecked": (nested('CHECKSUM="00"'), "ready status-undefined"),
    "nothing-verified": (files({"sip.xml": mets(files=[])}), "ready status-undefined"),
    "file-unlisted": (files(SIP | {"data/extra": b"x"}), "ready status-undefined"),
    "checksum-missing": (files(SIP | {"sip.xml": mets().replace('"MD5"', '"TIGER"', 1)}), "ready status-undefined"),
    "findings-abridged": (
        in_zip(SIP | {f"data/{count}": b"" for count in range(1001)}),
        "ready file-unlisted status-undefined",
    ),
    "system-file": (files(SIP | {"data/Thumbs.db": b"x"}), "ready status-undefined"),
}

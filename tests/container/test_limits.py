"""A package that exceeds a default limit is refused within 500 MiB of memory and 20 seconds of processor time."""

import gzip
import resource
import struct
import tarfile
import zipfile

import pytest

from tests.builders import cli, json_lines, mets, sip, write, zipped


def huge_metadata(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sip.xml", "w") as member,
    ):
        for _ in range(257):
            member.write(b" " * 2**20)
    return path


def many_members(path):
    data = zipped(path, {"sip.xml": mets()}).read_bytes()
    end = data.rindex(b"PK\5\6")
    size, start = struct.unpack_from("<II", data, end + 12)
    wide = struct.pack("<4sQHHIIQQQQ", b"PK\6\6", 44, 45, 45, 0, 0, 10**9, 10**9, size, start)
    return write(path, data[:end] + wide + struct.pack("<4sIQI", b"PK\6\7", 0, end, 1) + data[end:])


def tar_header(path, size, kind):
    info = tarfile.TarInfo("data/x")
    info.size, info.type = size, kind
    return write(path, gzip.compress(info.tobuf(tarfile.GNU_FORMAT) + bytes(10240)))


NESTED_ENTITIES = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))


def limit_resources():
    resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.mark.parametrize(
    ("make", "code"),
    [
        pytest.param(huge_metadata, "limit-metadata", id="huge metadata file"),
        pytest.param(many_members, "limit-members", id="a billion members"),
        pytest.param(lambda path: tar_header(path, 2**50, tarfile.REGTYPE), "limit-size", id="a petabyte member"),
        pytest.param(
            lambda path: tar_header(path, 2**32, tarfile.GNUTYPE_LONGNAME),
            "container-damaged",
            id="a name of gigabytes",
        ),
        pytest.param(lambda path: sip(path, mets("<a>" * 200 + "</a>" * 200)), "limit-depth", id="deep XML"),
        pytest.param(lambda path: sip(path, "<a>" * 3_000_000), "limit-depth", id="XML that never closes"),
        pytest.param(
            lambda path: sip(path, f'<!DOCTYPE a [<!ENTITY e0 "ha">{NESTED_ENTITIES}]><a b="&e12;">&e12;</a>'),
            "xml-entity",
            id="entity expansion",
        ),
    ],
)
def test_past_a_limit_the_refusal_is_quick_and_clear(tmp_path, out, make, code):
    done = cli("process", make(tmp_path / "package"), "--out", out, "--json", preexec_fn=limit_resources)
    assert (done.returncode, [each["code"] for each in json_lines(done.stdout)[0]["findings"]]) == (1, [code])

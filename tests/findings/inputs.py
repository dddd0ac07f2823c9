"""Ways to make an input, for the cases beside this file."""

import socket
import zipfile

from tests.builders import (
    PAYLOAD,
    bag_files,
    folder,
    identifier,
    judge,
    mets,
    pica,
    process,
    write,
    zipped,
)

SIP = {"sip.xml": mets(), **PAYLOAD}
MD5 = bag_files()["manifest-md5.txt"].decode()


def lone(xml, *records, **options):
    return lambda tmp: judge(tmp, xml, *records, **options)


def catalogued(*fields, **options):
    return lone(mets(identifier()), pica(*fields), **options)


def files(content, **options):
    return lambda tmp: process(folder(tmp / "package", content), tmp / "out", **options)


def in_bag(changed):
    return files({name: content for name, content in (bag_files() | changed).items() if content is not None})


def in_zip(content, change=lambda data: data, method=zipfile.ZIP_STORED):
    return lambda tmp: process(write(tmp / "p.zip", change(zipped(tmp / "p.zip", content, method).read_bytes())))


def closed_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]

"""Helpers for the cases beside this file. Most return a function that takes a temporary folder and gives a report."""

import socket
import zipfile

from tests.builders import PAYLOAD, bag_files, folder, identifier, judge, mets, pica, process, write, zipped

SIP = {"sip.xml": mets(), **PAYLOAD}
MD5 = bag_files()["manifest-md5.txt"].decode()


def lone(xml, *records, **options):
    """Return a case that processes a METS file on its own, with these catalogue records."""
    return lambda tmp: judge(tmp, xml, *records, **options)


def catalogued(*fields, **options):
    """Return a case that processes a METS file whose catalogue record has these PICA fields."""
    return lone(mets(identifier()), pica(*fields), **options)


def files(content, **options):
    """Return a case that processes a folder with this content, by file name."""
    return lambda tmp: process(folder(tmp / "package", content), tmp / "out", **options)


def in_bag(changed):
    """Return a case that processes a bag in which these files are replaced, or removed where the content is None."""
    return files({name: content for name, content in (bag_files() | changed).items() if content is not None})


def in_zip(content, change=lambda data: data, method=zipfile.ZIP_STORED):
    """Return a case that processes a zip of this content, after `change` has altered the zip's bytes."""
    return lambda tmp: process(write(tmp / "p.zip", change(zipped(tmp / "p.zip", content, method).read_bytes())))


def closed_port():
    """Return a port of this machine on which nothing listens."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]

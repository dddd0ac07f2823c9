"""The list of fuzz targets: for each parser of ours, inputs to start from and a check that any bytes must pass.

`make fuzz` drives them with atheris. The tests drive them briefly, with seeded mutations.
"""

import io
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from sip_rights.base.errors import DamagedContainer, Stop
from sip_rights.base.settings import Limits, Settings
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.detect import open_container
from sip_rights.container.fixity import Verifier
from sip_rights.container.folder import LoneFile
from sip_rights.container.members import Addition, Changes
from sip_rights.facts.catalogue_record import UnreadableExport
from sip_rights.metadata import formats
from sip_rights.record import serialise
from sip_rights.record.model import RightsRecord, Status
from sip_rights.rules.determination import determine
from sip_rights.sip.bag.tagfiles import TagFile, read_declaration
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.mets.reading import read_mets
from sip_rights.sip.revision import Revision
from sip_rights.sources.catalogue.exports.reading import read_stream
from sip_rights.sources.current import Sources
from tests import builders
from tests.sources.catalogue.serialisations import PICA, marc
from tools import fuzz_catalogue, fuzz_metadata, fuzz_stored, fuzz_workbooks
from tools.fuzz_metadata import MEMORY

SETTINGS = Settings(add_rights_holder=True)
SOURCES = Sources(SETTINGS)
CONTEXT = SOURCES.context(builders.TODAY)
LIMITS = Limits(unpacked_bytes=2**24)


def container(name: str) -> Callable[[bytes], None]:
    def target(data: bytes) -> None:
        """Check that a container that is accepted can be changed, and that its copy holds just the changed content."""
        with tempfile.TemporaryDirectory(dir=MEMORY) as folder:
            source, copy = builders.write(Path(folder, name), data), Path(folder, f"copy-{name}")
            try:
                with open_container(source, LIMITS, lambda _: True) as before:
                    if not before.members or before.kind == "file":
                        return
                    first, verifier = before.members[0], Verifier({}, 0, 1, None)
                    expected = [b"new", *(before.read(each) for each in before.members[1:]), b"added"]
                    before.copy(copy, Changes({first: b"new"}, [Addition(first, "meta/added.xml", b"added")]), verifier)
            except (Stop, DamagedContainer):
                return
            if not verifier.findings:
                with open_container(copy, LIMITS, lambda _: False) as after:
                    assert [after.read(each) for each in after.members] == expected

    return target


def pica(data: bytes) -> None:
    with suppress(UnreadableExport):
        for entry in read_stream(io.BytesIO(data), "fuzz"):
            if formats.numbers(entry):
                formats.changed(entry)
                determine(SOURCES.understand(formats.describe(entry, SETTINGS.formats).facts), CONTEXT)


def tagfiles(data: bytes) -> None:
    head, _, body = data.partition(b"\n\n")
    declaration = read_declaration("bagit.txt", head)
    with suppress(Stop):
        file = TagFile.read("tags", body, declaration.encoding)
        assert file.to_bytes() == body
        for line in list(file.manifest([])):
            assert line.paths(declaration.version)
            file.set_checksum(line.number, "00")
        file.add_checksum("00", "meta/rights.xml")
        file.set_value("SLUBArchiv-rightsVersion", "1.0")
        again = TagFile.read("tags", file.to_bytes(), declaration.encoding)
        assert again.info([])["slubarchiv-rightsversion"][1].startswith("1.0")


def splice(data: bytes) -> None:
    """Check that any METS that can be read can also take a record, and keeps every byte outside the edits."""
    try:
        source = XmlFile.of("sip.xml", data)
        with tempfile.TemporaryDirectory(dir=MEMORY) as folder:
            lone = LoneFile(builders.write(Path(folder, "sip.xml"), data), LIMITS)
            sip = read_mets("sip.xml", lone.members[0], source, MetadataFiles(lone), None, SETTINGS)
        determine(SOURCES.understand(sip.description.facts), CONTEXT)
        revised = sip.editor.revise(Revision("0.9", serialise.write(RightsRecord(Status.UNDEFINED), "0.9")))
    except Stop:
        return
    result = XmlFile.of("sip.xml", revised.files["sip.xml"]).utf8.decode()
    change = sum(len(each.after) - len(each.before) for each in revised.differences)
    assert len(result) == len(source.utf8.decode()) + change


def _zip(method: int, **options: bool) -> bytes:
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name in ("S/sip.xml", "S/data/ä"):
            with archive.open(name, "w", **options) as member:
                member.write(b"content " * 9)
    return stream.getvalue()


def _tar(form: int) -> bytes:
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w", format=form) as archive:
        for name in ("S/sip.xml", "S/data/" + "ä" * 60):
            (info := tarfile.TarInfo(name)).size = 3
            archive.addfile(info, io.BytesIO(b"abc"))
    return stream.getvalue()[:5120]


_BAG = builders.bag_files()
_RICH = builders.person("1850-1900") + builders.issued("[1612?]") + builders.use(builders.CC_BY, "CC BY 4.0")
_FIELDS = ("011@ $a1850$n[1850/51]", "028A $9123$8N *1800-1900*", "047V $4Nvva$z01.01.1990-XX.XX.2030$v3.1.1990")
TARGETS: dict[str, tuple[Callable[[bytes], None], list[bytes]]] = {
    "zip": (
        container("in.zip"),
        [_zip(0), _zip(8), _zip(12), _zip(8, force_zip64=True), _zip(8).replace(b"\0\0\x08\0", b"\0\0\x09\0")],
    ),
    "tar": (
        container("in.tar"),
        [_tar(tarfile.GNU_FORMAT), _tar(tarfile.PAX_FORMAT), zlib.compress(_tar(1), wbits=31)],
    ),
    "pica": (
        pica,
        [each.encode() for each in (*PICA.values(), builders.pica(builders.cleared("$j1950$sa"), *_FIELDS))]
        + [marc("100 $aN$d1800-1900", "008 200101m18009999gw").as_marc()],
    ),
    "tagfiles": (
        tagfiles,
        [_BAG["bagit.txt"] + b"\n" + _BAG[name] for name in ("bag-info.txt", "manifest-md5.txt")]
        + [b"Tag-File-Character-Encoding: UTF-7\n\n\x1f"],
    ),
    "splice": (
        splice,
        [
            builders.mets(_RICH).encode(),
            builders.mets(rights=builders.record(), files=[]).encode("utf-16"),
            b'<mets xmlns="http://www.loc.gov/METS/"><amdSec/></mets>',
            b'<?xml version="1.0" encoding="ISO-8859-1"?><mets xmlns="http://www.loc.gov/METS/" LABEL="\xe4"/>',
        ],
    ),
}
TARGETS |= fuzz_catalogue.TARGETS
TARGETS |= fuzz_metadata.TARGETS | fuzz_stored.TARGETS | fuzz_workbooks.TARGETS

"""Packs a delivery's metadata files and its list of files into a zip, from which it can be read again at any time."""

import io
import zipfile
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text, Value
from sip_rights.base.settings import Limits
from sip_rights.container.base import HEAD, Container
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.register.escaping import escaped, unescaped
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.paths import PackagePaths

_LISTING, _FILES = "listing.json", "files/"


class _Phrase(Struct, frozen=True, tag="_Phrase"):
    key: str
    params: "dict[str, _Value]"


class _Place(Struct, frozen=True, tag="_Place"):
    file: str
    line: int | None


class _List(Struct, frozen=True, tag="_List"):
    items: "list[_Value]"


_Value = str | int | _Phrase | _Place | _List


class _Finding(Struct, frozen=True):
    code: str
    place: _Place
    effect: Effect
    params: dict[str, _Value]


class _Listing(Struct, frozen=True, kw_only=True):
    """The content of listing.json: all that is known of a delivered folder or archive besides its metadata files."""

    version: Literal[1] = 1
    kind: str
    members: list[tuple[str, int, tuple[str, ...]]]
    """For each file: its name, its size, and the other ways in which its name can be decoded."""
    folders: list[str]
    findings: list[_Finding]
    """The errors and warnings on the folder or archive itself, such as stray bytes in a zip."""


def _stored(value: Value) -> _Value:
    """Convert a parameter of an error or warning to the form in which listing.json stores it."""
    if isinstance(value, Text):
        return _Phrase(value.key, {name: _stored(each) for name, each in value.params})
    if isinstance(value, Place):
        return _Place(escaped(value.file), value.line)
    if isinstance(value, tuple):
        return _List([_stored(each) for each in value])
    return escaped(value) if isinstance(value, str) else value


def _stored_finding(finding: Finding) -> _Finding:
    place = _Place(escaped(finding.place.file), finding.place.line)
    return _Finding(finding.code, place, finding.effect, {name: _stored(value) for name, value in finding.params})


def _restored(value: _Value) -> Value:
    """Convert a parameter of an error or warning back from the form in which listing.json stores it."""
    if isinstance(value, _Phrase):
        return Text(value.key, **{name: _restored(each) for name, each in value.params.items()})
    if isinstance(value, _Place):
        return Place(unescaped(value.file), value.line)
    if isinstance(value, _List):
        return tuple(map(_restored, value.items))
    return unescaped(value) if isinstance(value, str) else value


def metadata_of(container: Container, delivery: Delivery) -> dict[str, bytes]:
    """Return the metadata files of a delivered package, by name: those already read, and every other tag file of a bag.

    The other tag files are needed because a bag that later brings the archive a new rights record must repeat them all.
    One that cannot be read is left out.
    """
    files = dict(delivery.files)
    if any(name.endswith("bagit.txt") for name in files):
        for path, member in PackagePaths(container).members.items():
            if not path.startswith("data/") and member.name not in files:
                with suppress(Stop):  # An update says which file it lacks.
                    files[member.name] = container.read(member)
    return files


def pack(container: Container, files: Mapping[str, bytes], without: Collection[str] = ()) -> bytes:
    """Return the bytes of a zip with a package's metadata `files` and a listing of its `container`.

    The listing has the container's kind, its files' names and sizes, its folders and its findings. A file in `files` is
    listed with the size that it has there, and those in `without` are not listed. The zip has no timestamps of the run,
    so the same input gives the same bytes.
    """
    listing = _Listing(
        kind=container.kind,
        members=[
            (escaped(it.name), len(files[it.name]) if it.name in files else it.size, tuple(map(escaped, it.aliases)))
            for it in container.members
            if it.name not in without
        ],
        folders=sorted(map(escaped, container.folders)),
        findings=list(map(_stored_finding, container.findings)),
    )
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo(_LISTING), msgspec.json.encode(listing), zipfile.ZIP_DEFLATED, 1)
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(_FILES + escaped(name)), data, zipfile.ZIP_DEFLATED, 1)
    return packed.getvalue()


class MetadataOnlyContainer(Container):
    """Presents stored metadata as the folder or archive that it came from. It lists the payload, but cannot read it."""

    def __init__(self, name: str, packed: bytes, limits: Limits) -> None:
        """Load a package's metadata files and list of files from the zip that `pack` has made.

        If the zip is damaged, the errors of zipfile and msgspec are raised.
        """
        super().__init__(Path(name), limits)
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            listing = msgspec.json.decode(archive.read(_LISTING), type=_Listing)
            inner = (each for each in archive.namelist() if each.startswith(_FILES))
            self.files = {unescaped(each.removeprefix(_FILES)): archive.read(each) for each in inner}
        self.kind = listing.kind  # type: ignore[misc]
        self.members = [Member(unescaped(it), size, tuple(map(unescaped, more))) for it, size, more in listing.members]
        self.folders = set(map(unescaped, listing.folders))
        self.unpacked_size = sum(each.size for each in self.members)
        # In the stored format, this finding is the only record that the tar lacked its end.
        self.may_be_cut_off = any(each.code == "tar-end-missing" for each in listing.findings)
        for each in listing.findings:
            params = {key: _restored(value) for key, value in each.params.items()}
            place = Place(unescaped(each.place.file), each.place.line)
            self.findings.append(Finding(each.code, place, each.effect, **params))

    def read_if(self, member: Member, wanted: Callable[[bytes], bool]) -> bytes | None:
        data = self.files.get(member.name)
        return data if data is not None and wanted(data[:HEAD]) else None

    def chunks(self, member: Member) -> Chunks:
        yield self.files[member.name]

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        raise TypeError("stored metadata has no payload to copy")

"""An output folder's identity, which tells it from the empty mount point that an unmounted share leaves behind."""

import os
import uuid
from pathlib import Path
from typing import Literal

import msgspec

from sip_rights.base.errors import EnvironmentFault
from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place

FILE = "identity.json"


class _Identity(msgspec.Struct, frozen=True, kw_only=True):
    version: Literal[1] = 1
    id: str


def read(folder: Path, descriptor: int | None = None) -> str | None:
    """None if the folder is not there or has none. With a `descriptor`, that of the open folder. Raises OSError."""
    try:
        with open(os.open(folder / FILE if descriptor is None else FILE, os.O_RDONLY, dir_fd=descriptor), "rb") as file:
            return msgspec.json.decode(file.read(), type=_Identity).id
    except (FileNotFoundError, NotADirectoryError):
        return None
    except msgspec.DecodeError as error:
        raise EnvironmentFault(Finding("output-unknown", Place(str(folder)))) from error


def give(folder: Path) -> str:
    """Of several runs that come to a new folder at once, all get the first one's identity. Raises OSError."""
    durable.make_folder(folder)
    with durable.Lock(folder / f".{FILE}.lock"):
        if known := read(folder):
            return known
        new = _Identity(id=str(uuid.uuid4()))
        with durable.replacing(folder / FILE, folder / f".{FILE}.draft") as file:
            file.write(msgspec.json.encode(new) + b"\n")
        return new.id


def confirm(folder: Path, expected: str, descriptor: int | None = None) -> None:
    """Raises EnvironmentFault if the folder has gone, or another stands in its place."""
    try:
        found = read(folder, descriptor)
    except OSError as error:
        raise EnvironmentFault(Finding("output-away", Place(str(folder)))) from error
    if found != expected:
        raise EnvironmentFault(Finding("output-away", Place(str(folder))))


def make_folder(folder: Path, expected: str, below: Path) -> None:
    """Create a folder in an output folder. It goes by a descriptor, so a share that leaves just now takes it along."""
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    try:
        confirm(folder, expected, descriptor)
        for path in (*reversed(below.parents[:-1]), below):
            try:
                os.mkdir(path, dir_fd=descriptor)
            except FileExistsError:
                if not (folder / path).is_dir():
                    raise
            else:
                durable.sync(folder / path.parent)
    except OSError as error:
        error.filename = error.filename and str(folder / error.filename)
        raise
    finally:
        os.close(descriptor)

"""An output folder's identity: a random ID in identity.json.

The ID tells the folder from the empty mount point that an unmounted share leaves behind.
"""

import os
import uuid
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from sip_rights.base.errors import EnvironmentFault
from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place

FILE = "identity.json"


class _Identity(Struct, frozen=True, kw_only=True):
    version: Literal[1] = 1
    id: str


def read(folder: Path, descriptor: int | None = None) -> str | None:
    """Return the ID in an output folder's identity.json, or None if the folder or that file is missing.

    With a `descriptor`, the file is looked for in that open folder. Raises EnvironmentFault if the file is damaged, and
    OSError.
    """
    try:
        with open(os.open(folder / FILE if descriptor is None else FILE, os.O_RDONLY, dir_fd=descriptor), "rb") as file:
            return msgspec.json.decode(file.read(), type=_Identity).id
    except (FileNotFoundError, NotADirectoryError):
        return None
    except msgspec.DecodeError as error:
        raise EnvironmentFault(Finding("output-unknown", Place(str(folder)))) from error


def give(folder: Path) -> str:
    """Create an output folder and its identity.json with a random ID, where they are missing, and return the ID.

    If several runs come to a new folder at once, all get the ID that the first one has written. Raises OSError.
    """
    durable.make_folder(folder)
    with durable.Lock(folder / f".{FILE}.lock"):
        if known := read(folder):
            return known
        new = _Identity(id=str(uuid.uuid4()))
        with durable.replacing(folder / FILE, folder / f".{FILE}.draft") as file:
            file.write(msgspec.json.encode(new) + b"\n")
        return new.id


def confirm(folder: Path, expected: str, descriptor: int | None = None) -> None:
    """Raise EnvironmentFault unless an output folder's identity.json holds the `expected` ID.

    If it does not, the folder has gone, or another is in its place.
    """
    try:
        found = read(folder, descriptor)
    except OSError as error:
        raise EnvironmentFault(Finding("output-away", Place(str(folder)))) from error
    if found != expected:
        raise EnvironmentFault(Finding("output-away", Place(str(folder))))


def make_folder(folder: Path, expected: str, below: Path) -> None:
    """Create the subfolder `below`, with its parents, in the output folder.

    Raises EnvironmentFault unless the output folder has the `expected` ID. The check and the creation use the same
    descriptor. So nothing is created in the empty mount point, even if the share is unmounted in between.
    """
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

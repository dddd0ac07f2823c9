"""Expands a folder on the command line into the packages that it holds, unless the folder is a package itself.

In doubt a folder counts as a package. If a damaged package were split, its METS file would pass as a package of its
own, with no payload.
"""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from msgspec import Struct, field

from sip_rights.base.files.system_files import is_hidden

_PAYLOAD_FOLDERS = ("data", "content")
_PACKAGE_FILES = re.compile(r"sip\.xml|mets\.xml|bagit\.txt|bag-info\.txt|(?:tag)?manifest-\w+\.txt", re.I)
_ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz")
_DOCUMENTS = (".txt", ".md", ".csv", ".tsv", ".xlsx", ".ods", ".toml", ".pp", ".md5", ".sha256", ".sha512")
"""The endings of files that may accompany packages, and so do not count as payload."""
_METADATA_ROOT = re.compile(rb"<(?:[\w.-]+:)?(?:mets|rightsRecord)[\s>]")


class PackageList(Struct):
    """The packages that were found, and the other files beside them."""

    packages: list[Path] = field(default_factory=list)
    skipped_files: list[Path] = field(default_factory=list)
    """The files that lie among the packages and are not packages themselves."""


def packages_in(paths: Iterable[Path], own_paths: Iterable[Path]) -> PackageList:
    """Return the packages at the given paths, with each folder of packages replaced by the packages in it, and list the
    other files in such folders as skipped.

    `own_paths` are the run's output folder, catalogue files and rights tables, which are left out if they lie among the
    packages.
    """
    found, excluded = PackageList(), {os.path.abspath(each) for each in own_paths}
    for path in paths:
        held = _packages_held_in(path, excluded) or PackageList([path])
        found.packages += held.packages
        found.skipped_files += held.skipped_files
    return found


def _packages_held_in(folder: Path, excluded: set[str]) -> PackageList | None:
    """Search a folder and its subfolders for packages, and return them with the other files found there.

    Hidden entries and the paths in `excluded` are ignored. The result is None if the folder looks like a package
    itself, is an output folder, or holds no package.
    """
    entries = _entries(folder)
    if _looks_like_package(entries) or any(each.name == ".sip-rights" for each in entries):
        return None
    found, has_package, has_lone_metadata = PackageList(), False, False
    for entry in (each for each in entries if not is_hidden(each.name) and os.path.abspath(each) not in excluded):
        if os.path.isdir(entry):
            inner = None if entry.is_symlink() else _packages_held_in(entry, excluded)
            has_package |= bool(inner) or _looks_like_package(_entries(entry))
            found.packages += inner.packages if inner else [entry]
            found.skipped_files += inner.skipped_files if inner else []
        elif entry.name.lower().endswith(_ARCHIVES):
            has_package = True
            found.packages.append(entry)
        elif _is_lone_metadata(entry):
            has_lone_metadata = True
            found.packages.append(entry)
        else:
            found.skipped_files.append(entry)
    # A METS beside scans, or beside a folder of them, is one package whose METS has the wrong name.
    only_documents = all(each.name.endswith(_DOCUMENTS) for each in found.skipped_files)
    has_payload = any(map(os.path.isdir, found.packages)) or not only_documents
    return found if has_package or (has_lone_metadata and not has_payload) else None


def _entries(folder: Path) -> list[Path]:
    """Return a folder's entries in order, or none if it cannot be listed. The package's report will then say why."""
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _looks_like_package(entries: list[Path]) -> bool:
    """Tell whether a folder's entries include `data` or `content`, or a file that marks a METS SIP or a BagIt bag."""
    return any(each.name.lower() in _PAYLOAD_FOLDERS or _PACKAGE_FILES.fullmatch(each.name) for each in entries)


def _is_lone_metadata(path: Path) -> bool:
    """Tell whether a file is an XML file that holds METS or a rights record.

    An unreadable XML file counts as one, so that it gets a report.
    """
    if path.suffix.lower() != ".xml" or not os.path.isfile(path):
        return False
    try:
        with path.open("rb") as file:
            return bool(_METADATA_ROOT.search(file.read(2**16).replace(b"\0", b"")))
    except OSError:
        return True

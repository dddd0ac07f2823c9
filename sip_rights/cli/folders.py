"""A folder that merely holds packages stands for them on the command line.

In doubt a folder is a package. Split, a damaged one would pass as its lone METS, with no payload.
"""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from sip_rights.base.files.system_files import is_hidden

_PAYLOAD_FOLDERS = ("data", "content")
_PACKAGE_FILES = re.compile(r"sip\.xml|mets\.xml|bagit\.txt|bag-info\.txt|(?:tag)?manifest-\w+\.txt", re.I)
_ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz")
_PAPERS = (".txt", ".md", ".csv", ".tsv", ".xlsx", ".ods", ".toml", ".pp", ".md5", ".sha256", ".sha512")
_ROOT = re.compile(rb"<(?:[\w.-]+:)?(?:mets|rightsRecord)[\s>]")


@dataclass
class PackageList:
    packages: list[Path] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)
    """Files that lie among the packages and are none."""


def packages_in(paths: Iterable[Path], ours: Iterable[Path]) -> PackageList:
    """`ours` are the run's output folder and sources, which may lie among the packages."""
    found, skipped = PackageList(), {os.path.abspath(each) for each in ours}
    for path in paths:
        held = _held_in(path, skipped) or PackageList([path])
        found.packages += held.packages
        found.passed_over += held.passed_over
    return found


def _held_in(folder: Path, skipped: set[str]) -> PackageList | None:
    """None unless the folder merely holds packages."""
    entries = _entries(folder)
    if _shows_a_package(entries) or any(each.name == ".sip-rights" for each in entries):
        return None
    found, whole, lone = PackageList(), False, False
    for entry in (each for each in entries if not is_hidden(each.name) and os.path.abspath(each) not in skipped):
        if os.path.isdir(entry):
            inner = None if entry.is_symlink() else _held_in(entry, skipped)
            whole |= bool(inner) or _shows_a_package(_entries(entry))
            found.packages += inner.packages if inner else [entry]
            found.passed_over += inner.passed_over if inner else []
        elif entry.name.lower().endswith(_ARCHIVES):
            whole = True
            found.packages.append(entry)
        elif _is_lone_metadata(entry):
            lone = True
            found.packages.append(entry)
        else:
            found.passed_over.append(entry)
    # A METS beside scans, or beside a folder of them, is one package whose METS has the wrong name.
    payload = any(map(os.path.isdir, found.packages)) or not all(it.name.endswith(_PAPERS) for it in found.passed_over)
    return found if whole or (lone and not payload) else None


def _entries(folder: Path) -> list[Path]:
    """Of what is no folder, or cannot be read, the package's report will tell."""
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _shows_a_package(entries: list[Path]) -> bool:
    return any(each.name.lower() in _PAYLOAD_FOLDERS or _PACKAGE_FILES.fullmatch(each.name) for each in entries)


def _is_lone_metadata(path: Path) -> bool:
    if path.suffix.lower() != ".xml" or not os.path.isfile(path):
        return False
    try:
        with path.open("rb") as file:
            return bool(_ROOT.search(file.read(2**16).replace(b"\0", b"")))
    except OSError:
        return True

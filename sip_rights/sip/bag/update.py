"""Making a metadata update for a bag that has already been archived."""

import re
from collections.abc import Mapping
from datetime import datetime

from sip_rights.container.checksums import digest
from sip_rights.sip.bag.editor import PAYLOAD_RECORD
from sip_rights.sip.bag.manifests import MANIFEST
from sip_rights.sip.bag.tagfiles import TagFile, read_declaration

_ALGORITHMS = ("md5", "sha512")
_INFO_FILES = ("bag-info.txt", "package-info.txt")
_BAG_SIZE = re.compile(r"(?i)bag-size\s*:")


def update_bag(files: Mapping[str, bytes], made_at: datetime) -> dict[str, bytes]:
    """Build a BagIt bag without payload that updates the metadata of an archived bag, and return its files.

    `files` are the archived bag's files, with the new rights record. Both `files` and the result are keyed by the path
    in the bag.

    The update gets a new bagit.txt, bag-info.txt and manifests. All other tag files except fetch.txt are repeated,
    because the archive may treat a missing file as deleted. A rights record in the payload is moved to meta/.

    The caller must create the empty folder `data`.
    """
    tags = {
        path: data
        for path, data in files.items()
        if not (path.startswith("data/") or path in ("fetch.txt", *_INFO_FILES) or MANIFEST.fullmatch(path))
    }
    if PAYLOAD_RECORD in files:  # The archive knows a record by its file's name, and the payload must be empty.
        tags[f"meta/{PAYLOAD_RECORD.rpartition('/')[2]}"] = files[PAYLOAD_RECORD]
    tags["bagit.txt"] = b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
    tags["bag-info.txt"] = _info(files, made_at)
    tags |= {f"manifest-{algorithm}.txt": b"" for algorithm in _ALGORITHMS}
    return tags | {f"tagmanifest-{algorithm}.txt": _manifest(tags, algorithm) for algorithm in _ALGORITHMS}


def _info(files: Mapping[str, bytes], made_at: datetime) -> bytes:
    """Return bag-info.txt for a bag that updates only metadata: the delivered file in UTF-8, with its dates set to
    `made_at`, the Payload-Oxum of an empty payload, and no Bag-Size.
    """
    encoding = read_declaration("bagit.txt", files["bagit.txt"]).encoding
    delivered = next((files[each] for each in _INFO_FILES if each in files), "".encode(encoding))
    lines = TagFile.read("bag-info.txt", delivered, encoding).lines
    info = TagFile("bag-info.txt", "utf-8", lines=[each for each in lines if not _BAG_SIZE.match(each)])
    info.set_value("Payload-Oxum", "0.0")
    info.set_value("SLUBArchiv-exportToArchiveDate", made_at.strftime("%Y-%m-%dT%H:%M:%S"))
    if "bagging-date" in info.info([]):
        info.set_value("Bagging-Date", made_at.date().isoformat())
    return info.to_bytes()


def _manifest(files: Mapping[str, bytes], algorithm: str) -> bytes:
    """Return the content of a BagIt manifest that lists these files with their checksums, sorted by path."""
    lines = (f"{digest(algorithm, files[path])}  {_escaped(path)}\n" for path in sorted(files))
    return "".join(lines).encode(errors="surrogateescape")


def _escaped(path: str) -> str:
    """Percent-encode the line breaks in a path for a BagIt manifest.

    A percent sign is escaped only where it could be taken for an escape, because many readers do not decode it.
    """
    return re.sub(r"(?i)%(?=25|0a|0d)", "%25", path).replace("\r", "%0D").replace("\n", "%0A")

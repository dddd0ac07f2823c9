"""The metadata that nothing in a package points to: files beside the payload, and descriptions inside it."""

import re
from collections.abc import Callable, Collection

from sip_rights.base.files.system_files import is_system_file
from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.metadata.sweep.in_text import RIGHTS_FILE
from sip_rights.sip.metadata_files import kinds
from sip_rights.sip.metadata_files.documents import Documents, as_strays
from sip_rights.sip.metadata_files.kinds import FileKind
from sip_rights.sip.paths import PAYLOAD_FOLDERS, PackagePaths

_NAMED_SO = re.compile(
    r"(?i)(?:^|/)meta(?:data|daten)?/"
    r"|(?:^|/)(?:[\w-]*metadat(?:a|en)|meta|datacite|dataset|codemeta|\.zenodo|dc|dublin_core|rights)"
    r"\.(?:xml|json|jsonld|csv|tsv|ya?ml|ttl|txt)$"
)
"""A folder or file in the payload whose name says that it is metadata, in whatever format."""
_NOTICE = re.compile(rf"(?i)(?:data/|content/)?(?:read_?me[^/]*|liesmich[^/]*|{RIGHTS_FILE})")
_MANIFEST = re.compile(r"(?:tag)?manifest-[\w-]+\.txt|fetch\.txt")
"""They hold nothing but names of files and their checksums."""


def read_the_rest(documents: Documents, names: PackagePaths, listed: Collection[Member] = ()) -> Description:
    """Where there is no payload folder, the files in `listed` are the payload."""
    has_folder = any(folder.rstrip("/") in names.folders for folder in PAYLOAD_FOLDERS)
    found: list[Description] = []
    for path, member in names.members.items():  # in the container's order, which a tar.gz needs
        is_payload = path.startswith(PAYLOAD_FOLDERS) if has_folder else member in listed
        if (wanted := _wanted(path, is_payload=is_payload)) and member.name not in documents.seen:
            found += documents.read(member, wanted)
    for member in names.outside:
        if wanted := _wanted(member.name, is_payload=False):
            found += documents.read(member, wanted)
    return Description.joined(as_strays(found))


def _wanted(path: str, *, is_payload: bool) -> Callable[[FileKind], bool] | None:
    """Which kinds of file are metadata in this place. None, if the name alone rules that out."""
    if is_payload and not _NOTICE.fullmatch(path) and not _NAMED_SO.search(path):
        return _is_metadata if kinds.may_be_xml(path) and not is_system_file(path) else None
    if kinds.may_be_text(path) and not _MANIFEST.fullmatch(path) and not is_system_file(path):
        return _is_no_content
    return None


def _is_metadata(kind: FileKind) -> bool:
    return kind.is_metadata


def _is_no_content(kind: FileKind) -> bool:
    return kind is not FileKind.CONTENT

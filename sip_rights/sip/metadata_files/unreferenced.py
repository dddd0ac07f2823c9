"""Reading the metadata that nothing in a package points to: files beside the payload, and metadata files inside it."""

import re
from collections.abc import Collection

from sip_rights.base.files.system_files import is_system_file
from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.metadata.sweep.in_text import RIGHTS_FILE
from sip_rights.sip.metadata_files.documents import Documents, as_unreferenced
from sip_rights.sip.metadata_files.kinds import METADATA_KINDS, FileKind, may_be_text, may_be_xml
from sip_rights.sip.paths import PAYLOAD_FOLDERS, PackagePaths

_METADATA_NAME = re.compile(
    r"(?i)(?:^|/)meta(?:data|daten)?/"
    r"|(?:^|/)(?:[\w-]*metadat(?:a|en)|meta|datacite|dataset|codemeta|\.zenodo|dc|dublin_core|rights)"
    r"\.(?:xml|json|jsonld|csv|tsv|ya?ml|ttl|txt)$"
)
"""Matches a folder or file in the payload whose name says that it is metadata, in whatever format."""
_NOTICE = re.compile(rf"(?i)(?:data/|content/)?(?:read_?me[^/]*|liesmich[^/]*|{RIGHTS_FILE})")
"""Matches a README or a file about rights at the top of the payload."""
_MANIFEST = re.compile(r"(?:tag)?manifest-[\w-]+\.txt|fetch\.txt")
"""Matches the tag files that only list other files, and so need not be searched for words about rights."""
_ALL_BUT_CONTENT = tuple(kind for kind in FileKind if kind is not FileKind.CONTENT)


def read_unreferenced(documents: Documents, paths: PackagePaths, listed: Collection[Member] = ()) -> Description:
    """Read the metadata files of a package that have not been read yet, and return their content as one Description.

    Nothing in the package points to these files. So their content can show that the work is protected, but never that
    it is in the public domain.

    `listed` names the payload files of a package that has no payload folder.
    """
    has_folder = any(folder.rstrip("/") in paths.folders for folder in PAYLOAD_FOLDERS)
    found: list[Description] = []
    for path, member in paths.members.items():  # in the container's order, which a tar.gz needs
        is_payload = path.startswith(PAYLOAD_FOLDERS) if has_folder else member in listed
        if (wanted := _wanted_kinds(path, is_payload=is_payload)) and member.name not in documents.seen:
            found += documents.read(member, wanted)
    for member in paths.outside:
        if wanted := _wanted_kinds(member.name, is_payload=False):
            found += documents.read(member, wanted)
    return Description.joined(as_unreferenced(found))


def _wanted_kinds(path: str, *, is_payload: bool) -> tuple[FileKind, ...]:
    """Decide from a file's path in the package which formats the file is read in as metadata.

    The result is empty for a file that is not to be read, such as an image, a manifest or a system file. An ordinary
    payload file is read only if it is in a known metadata format. Plain text and unknown XML are read too if the file
    is outside the payload, or if its name suggests a README, rights or metadata.
    """
    if is_payload and not _NOTICE.fullmatch(path) and not _METADATA_NAME.search(path):
        return METADATA_KINDS if may_be_xml(path) and not is_system_file(path) else ()
    if may_be_text(path) and not _MANIFEST.fullmatch(path) and not is_system_file(path):
        return _ALL_BUT_CONTENT
    return ()

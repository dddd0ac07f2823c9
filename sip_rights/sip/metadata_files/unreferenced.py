"""Reading the metadata that nothing in a package points to: files beside the payload, and metadata files inside it."""

from collections.abc import Collection

from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.sip.metadata_files import names
from sip_rights.sip.metadata_files.documents import Documents, as_unreferenced
from sip_rights.sip.paths import PAYLOAD_FOLDERS, PackagePaths


def read_unreferenced(documents: Documents, paths: PackagePaths, listed: Collection[Member] = ()) -> Description:
    """Read the metadata files of a package that have not been read yet, and return their content as one Description.

    Nothing in the package points to these files. So their content can show that the work is protected, but never that
    it is in the public domain. A file that is named for rights or lies among the metadata is a doubt if it is not read.

    `listed` names the payload files of a package that has no payload folder.
    """
    has_folder = any(folder.rstrip("/") in paths.folders for folder in PAYLOAD_FOLDERS)
    found: list[Description] = []
    for path, member in paths.members.items():  # in the container's order, which a tar.gz needs
        is_payload = path.startswith(PAYLOAD_FOLDERS) if has_folder else member in listed
        found += _read(documents, member, path, is_payload=is_payload)
    for member in paths.outside:
        found += _read(documents, member, member.name, is_payload=False)
    return Description.joined(as_unreferenced(found))


def _read(documents: Documents, member: Member, path: str, *, is_payload: bool) -> list[Description]:
    """Return the metadata records in one file, or the doubt that the file raises by not being read."""
    pattern, found = names.pattern_of(path), []
    if (wanted := names.wanted_kinds(pattern, is_payload=is_payload)) and member.name not in documents.seen:
        found = documents.read(member, wanted)
    is_read = documents.is_accounted_for(member) and not names.may_encode_its_words(pattern)
    if not is_read and member.size and names.must_be_read(pattern, is_payload=is_payload):
        return [*found, documents.not_read(member, path)]
    return found

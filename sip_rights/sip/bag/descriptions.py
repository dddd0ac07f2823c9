"""Reading the metadata files of a bag, and merging what they say about the packaged work."""

import re

from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.settings import Settings
from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.metadata_files.documents import Documents
from sip_rights.sip.metadata_files.kinds import METADATA_KINDS, FileKind
from sip_rights.sip.metadata_files.unreferenced import read_unreferenced
from sip_rights.sip.paths import PackagePaths
from sip_rights.wording import titles

_USUAL_PLACES = re.compile(r"(?:meta/.+|data/metadata/.+|data/[^/]+)\.(?:xml|mods|mets|mrc|marc|marcxml)", re.I)
"""The paths at which a bag's metadata files are usually found."""
_METADATA_FOLDERS = ("meta/", "data/metadata/")


def _rank(path: str) -> tuple[bool, int, int, str]:
    """Return a sort key for the path of a bag's metadata file, which puts first the file that is likeliest to describe
    the whole packaged work.

    That is a file with "mods", "mets" or "marc" in its name, and then one near the top of the bag.
    """
    usual = re.search(r"(?i)(?:mods|mets|marc)[^/]*$", path)
    return not usual, path.removeprefix("data/metadata/").removeprefix("meta/").count("/"), len(path), path


class BagSources:
    """What the metadata files of a bag say about the packaged work.

    Files in the usual places, such as `meta/`, count as being about the work itself. Metadata anywhere else can show
    that the work is protected, but never that it is in the public domain.
    """

    def __init__(self, files: MetadataFiles, paths: PackagePaths, skipped: list[Member], settings: Settings) -> None:
        """Read a bag's metadata files, and merge what they say about the packaged work.

        The `skipped` files hold the bag's rights record, and are not read. Sets `description`, `title`, `findings` and
        `holder_placement`.
        """
        documents = Documents(files, paths, settings)
        documents.seen.update(member.name for member in skipped)
        sources = {
            path: member
            for path, member in paths.members.items()  # in the container's order, which a tar.gz needs
            if _USUAL_PLACES.fullmatch(path) and member not in skipped and not is_system_file(path)
        }
        by_path = {path: documents.read(member, _kinds_in(path)) for path, member in sources.items()}
        # A file that an mdRef names has been read with its METS, which says what the file is about.
        # Files that describe a work rank before those, such as Dublin Core, of which only titles and rights are read.
        own = [path for path, member in sources.items() if member.name not in documents.named_by_mdref]
        ranked = sorted(
            own, key=lambda path: (not any(each.describes_a_resource for each in by_path[path]), _rank(path))
        )
        found = [each for path in ranked for each in _first_and_parts(by_path[path])]
        self.description = Description.joined([*_with_relations(found), read_unreferenced(documents, paths)])
        self.title = next((title for each in (self.description, *found) for title in each.titles), "")
        self.findings = documents.findings
        placements = documents.holder_placements
        tag_files = (member.name for path, member in sources.items() if not path.startswith("data/"))
        self.holder_placement = next((placements[name] for name in tag_files if name in placements), None)
        """Where rights holders go: the first MODS among the tag files, because the payload must not change."""


def _kinds_in(path: str) -> tuple[FileKind, ...]:
    """Return the metadata formats to accept for a file at this path in a bag.

    In the metadata folders, all formats are accepted. Elsewhere only METS, MODS, MARC and rights records are. Dublin
    Core, LIDO or PREMIS among the payload may describe a single payload file, and not the packaged work.
    """
    return METADATA_KINDS if path.startswith(_METADATA_FOLDERS) else (FileKind.DESCRIPTION,)


def _first_and_parts(records: list[Description]) -> list[Description]:
    """Return the parsed metadata records of one file, with all but the first marked as being about parts of the
    packaged work, such as its articles.
    """
    return records[:1] + [each.about(Relation.PART) for each in records[1:]]


def _with_relations(found: list[Description]) -> list[Description]:
    """Return a bag's metadata records, marking those about a containing work as HOST and those about a part as PART.

    If any record describes a single item, such as an issue, a record of a whole serial or multi-volume work is a HOST.
    A record whose title disagrees with the first meaningful title is a PART, such as a chapter of a book.
    """
    if any(each.is_single_item for each in found):
        found = [each.about(Relation.HOST) if each.is_whole else each for each in found]
    first = next((each.titles for each in found if any(map(titles.identifies_a_work, each.titles))), ())
    others = [any(map(titles.identifies_a_work, it.titles)) and titles.agree(first, it.titles) is False for it in found]
    return [each.about(Relation.PART) if other else each for each, other in zip(found, others, strict=True)]

"""The metadata files of a bag, as sources of facts."""

import re
from collections.abc import Callable

from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.settings import Settings
from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.metadata_files.documents import Documents
from sip_rights.sip.metadata_files.kinds import FileKind
from sip_rights.sip.metadata_files.unreferenced import read_the_rest
from sip_rights.sip.paths import PackagePaths
from sip_rights.wording import titles

_WHERE = re.compile(r"(?:meta/.+|data/metadata/.+|data/[^/]+)\.(?:xml|mods|mets|mrc|marc|marcxml)", re.I)
_FOR_METADATA = ("meta/", "data/metadata/")


def _rank(path: str) -> tuple[bool, int, int, str]:
    """Which file is likeliest to describe the whole: one called so, and one near the top."""
    usual = re.search(r"(?i)(?:mods|mets|marc)[^/]*$", path)
    return not usual, path.removeprefix("data/metadata/").removeprefix("meta/").count("/"), len(path), path


class BagSources:
    """Files in the usual places can speak for the item. Metadata anywhere else can only protect it."""

    def __init__(self, files: MetadataFiles, names: PackagePaths, skipped: list[Member], settings: Settings) -> None:
        documents = Documents(files, names, settings)
        documents.seen.update(member.name for member in skipped)
        sources = {
            path: member
            for path, member in names.members.items()  # in the container's order, which a tar.gz needs
            if _WHERE.fullmatch(path) and member not in skipped and not is_system_file(path)
        }
        by_path = {path: documents.read(member, _kinds_in(path)) for path, member in sources.items()}
        # A file that an mdRef names is about whatever the METS says. Of Dublin Core only titles and rights are read.
        own = [path for path, member in sources.items() if member.name not in documents.named_by_mdref]
        ranked = sorted(own, key=lambda path: (not any(each.describes_a_thing for each in by_path[path]), _rank(path)))
        found = [each for path in ranked for each in _first_and_parts(by_path[path])]
        self.description = Description.joined([*_related(found), read_the_rest(documents, names)])
        self.title = next((title for each in (self.description, *found) for title in each.titles), "")
        self.findings = documents.findings
        slots = documents.holder_slots
        tag_files = (member for path, member in sources.items() if not path.startswith("data/"))
        self.holder_slot = next(((member, slots[member.name]) for member in tag_files if member.name in slots), None)
        """In the first MODS among the tag files. The payload is not ours to change."""


def _kinds_in(path: str) -> Callable[[FileKind], bool]:
    """Dublin Core, LIDO or PREMIS among the payload's own files may be about just one of them."""
    return lambda kind: kind.is_metadata if path.startswith(_FOR_METADATA) else kind is FileKind.DESCRIPTION


def _first_and_parts(records: list[Description]) -> list[Description]:
    """Of several records in one file, only the first can speak for the whole."""
    return records[:1] + [each.about(Relation.PART) for each in records[1:]]


def _related(found: list[Description]) -> list[Description]:
    """An issue's bag also holds the records of its newspaper, and a book's may hold those of its chapters."""
    if any(each.is_piece for each in found):
        found = [each.about(Relation.HOST) if each.is_whole else each for each in found]
    first = next((each.titles for each in found if any(map(titles.identifies_a_work, each.titles))), ())
    others = [any(map(titles.identifies_a_work, it.titles)) and titles.agree(first, it.titles) is False for it in found]
    return [each.about(Relation.PART) if other else each for each, other in zip(found, others, strict=True)]

"""Finding the file in a package's folder, zip or tar that a path in a METS or a manifest refers to."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property
from urllib.parse import unquote

from sip_rights.base.files.system_files import is_system_file
from sip_rights.container.base import Container
from sip_rights.container.members import Member
from sip_rights.container.spelling import CODE_PAGES, in_code_page

PAYLOAD_FOLDERS = ("data/", "content/")
_ROOT_FILES = ("sip.xml", "bagit.txt")
"""The files that mark a folder as the root of a package."""
_FILE_SCHEME, _LEADING_DOTS = re.compile(r"^file:/*", re.I), re.compile(r"^(?:\./)+")


def package_root(container: Container) -> str:
    """Return the path of the folders that wrap a package inside its zip or tar, with a final slash. Return "" if there
    are none, and always for a package that is a folder on disk.

    People make zips and tars both with and without the top folder. System files such as .DS_Store are ignored.
    """
    member_names = [member.name for member in container.members if not is_system_file(member.name)]
    root = ""
    while container.kind != "folder" and member_names:
        top_folders = _top_folders(name[len(root) :] for name in member_names)
        if len(top_folders) != 1 or "" in top_folders:
            break
        root += f"{top_folders.pop()}/"
        member_names = [name for name in member_names if name.startswith(root)]
    return root


def _top_folders(paths: Iterable[str]) -> set[str]:
    """Given the file paths in a zip or tar, return the top-level folders in which the package may lie.

    "" stands for the top level itself, and is the only result if sip.xml, bagit.txt or a manifest lies there. Otherwise
    the result is the folders that hold a sip.xml or bagit.txt. If no folder does, the result is all folders, and "" too
    if any file lies at the top level.
    """
    marked, every = set(), set()
    for path in paths:
        top, slash, rest = path.partition("/")
        if not slash and (top in _ROOT_FILES or top.startswith("manifest-")):
            return {""}
        every.add(top if slash else "")
        if rest in _ROOT_FILES:
            marked.add(top)
    return marked or every  # A letter or a README may lie beside the package's folder.


class PackagePaths:
    """The files of a package's folder, zip or tar, by their path relative to the package's root folder.

    A lookup never touches the disk, so it cannot lead out of the package.
    """

    def __init__(self, container: Container) -> None:
        self.root = package_root(container)
        self._by_code_page: dict[str | None, dict[str, Member]] = {}
        self._states_no_encoding = container.kind == "zip"
        self.members = {it.name[len(self.root) :]: it for it in container.members if it.name.startswith(self.root)}
        self.folders = {name[len(self.root) :] for name in container.folders if name.startswith(self.root)}
        self.outside = [member for member in container.members if not member.name.startswith(self.root)]
        """The files of the zip or tar that lie outside the package's root folder."""

    def _other_spellings(self, code_page: str | None) -> dict[str, Member]:
        """Return a dict from other spellings of the package's file paths to the files.

        With a `code_page`, a spelling is the bytes of the file's name decoded in that code page. With None, the
        spellings are the file's name and aliases. All are normalised to Unicode's composed form (NFC). A spelling that
        is the real path of some file is left out.

        Each dict is built on first use, because most packages need none.
        """
        if code_page not in self._by_code_page:
            depth, by_spelling = self.root.count("/"), self._by_code_page.setdefault(code_page, {})
            for member in self.members.values():
                spelled = (member.name, *member.aliases)
                for name in spelled if code_page is None else [in_code_page(spelled[-1], code_page)]:
                    if (path := unicodedata.normalize("NFC", name.split("/", depth)[-1])) not in self.members:
                        by_spelling[path] = member
        return self._by_code_page[code_page]

    def find(self, candidates: Iterable[str]) -> Member | None:
        """Return the package's file at the first of the candidate paths that exists, or None.

        Each path is tried as it is written, then in the other Unicode normal form, and then against the file names
        decoded in other code pages.
        """
        for name in candidates:
            member = self.members.get(name)
            if member is None and not name.isascii():
                member = self._find_other_spelling(unicodedata.normalize("NFC", name))
            if member is not None:
                return member
        return None

    def _find_other_spelling(self, composed: str) -> Member | None:
        """Find a file of the package whose path may be encoded differently from `composed`, or return None.

        `composed` is a path in Unicode's composed form (NFC). It is compared with the files' paths as they are, then
        normalised to NFC, and then decoded in other code pages.
        """
        found = (self._other_spellings(code_page).get(composed) for code_page in (None, *CODE_PAGES))
        return self.members.get(composed) or next(filter(None, found), None)

    def is_garbled(self, listed: str, member: Member) -> bool:
        """Tell whether a manifest lists a file under a garbled path, such as `Ã¤` for `ä`.

        A path is garbled if it is the file's UTF-8 path wrongly decoded in a code page. For a zip the answer is always
        False: a zip need not state the encoding of its names, so the listed path may be the intended one.
        """
        if self._states_no_encoding or listed.isascii() or listed == self.path_of(member):
            return False
        is_utf8 = not any("\udc80" <= letter <= "\udcff" for letter in (member.name, *member.aliases)[-1])
        return is_utf8 and any(listed == in_code_page(self.path_of(member), each) for each in CODE_PAGES)

    @cached_property
    def _in_lower_case(self) -> dict[str, str]:
        return {path.casefold(): path for path in self.members}

    def differing_in_case(self, path: str) -> str | None:
        """Return the path of a file in the package that equals `path` if letter case is ignored, or None."""
        return self._in_lower_case.get(path.casefold())

    def path_of(self, member: Member) -> str:
        """Return a file's path inside the package: its name in the zip or tar without the folders that wrap the
        package.
        """
        return member.name.removeprefix(self.root)


def candidates(href: str) -> Iterator[str]:
    """Yield the paths inside the package that an href in a METS may mean, the likeliest first.

    The SLUB library does not escape its hrefs, so an href cannot be taken for a URL, and the literal name comes before
    the percent-decoded one. Each spelling is also tried inside the payload folders, `data/` and `content/`.
    """
    path = _FILE_SCHEME.sub("", href)
    for spelling in dict.fromkeys((path, unquote(path), path.strip().replace("\\", "/"))):
        plain = _LEADING_DOTS.sub("", spelling)
        inside = [folder + plain for folder in PAYLOAD_FOLDERS]
        yield from [*inside, plain] if path != href and not plain.startswith(PAYLOAD_FOLDERS) else [plain, *inside]

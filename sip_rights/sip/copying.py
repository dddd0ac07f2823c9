"""The steps that make the output package: working out its changed files, and copying it while verifying checksums."""

from collections.abc import Mapping
from pathlib import Path

from msgspec import Struct

from sip_rights.base.errors import findings_for
from sip_rights.base.findings import Finding
from sip_rights.base.progress import Progress
from sip_rights.container.base import Container
from sip_rights.container.checksums import ALGORITHMS
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Addition, Changes
from sip_rights.sip.abridging import abridged
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.revision import RevisedFiles, Revision

_TINY = 2**13
"""An archive file whose members are on average smaller than this many bytes is copied on one thread."""


class FixityResult(Struct, frozen=True):
    """How many payload files and bytes were compared with a checksum, by which algorithms, and what was wrong."""

    files: int = 0
    bytes: int = 0
    algorithms: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


def revise(delivery: Delivery, revision: Revision) -> RevisedFiles:
    """Work out how a package's files change when a rights record and rights holders (`revision`) are put into it.

    The result holds the new content of each changed file. Nothing is written. Errors are not raised, but returned in
    the result's `findings`. An input that is not a package, such as a rights record on its own, is such an error.
    """
    if delivery.editor is None:
        return RevisedFiles(findings=(Finding("record-is-no-package", delivery.place),))
    try:
        return delivery.editor.revise(revision)
    except Exception as error:
        return RevisedFiles(findings=findings_for(error, delivery.name))


def copy(
    container: Container,
    delivery: Delivery,
    files: Mapping[str, bytes],
    target: Path | None,
    *,
    threads: int,
    progress: Progress | None = None,
) -> FixityResult:
    """Check a package's files against their checksums and, if there is a `target`, write a copy there in the same pass.
    Return how much payload was checked, and what was wrong.

    `files` holds the content of each file that the copy replaces or adds, by its name in the folder, zip or tar. Errors
    are not raised but returned in the result's `findings`.
    """
    if container.kind != "folder" and container.unpacked_size < _TINY * len(container.members):
        threads = 1  # With tiny files the time goes to Python code, so threads would only wait for each other.
    verifier = Verifier(delivery.checksums, container.unpacked_size, threads, progress)
    try:
        container.copy(target, _changes(container, files), verifier)
    except Exception as error:
        return FixityResult(findings=findings_for(error, delivery.name))
    payload = [member for member in delivery.checksums if member not in delivery.tag_files]
    used = {each.algorithm for member in payload for each in delivery.checksums[member]}
    algorithms = tuple(name for algorithm, name in ALGORITHMS.items() if algorithm in used)
    findings = abridged(verifier.findings, delivery.name)
    return FixityResult(len(payload), sum(member.size for member in payload), algorithms, findings)


def _changes(container: Container, files: Mapping[str, bytes]) -> Changes:
    """Sort new file contents, given by file name, into those that replace a file of the package and those that are
    added to it.

    Only a BagIt bag gains files, so they are added relative to its bagit.txt.
    """
    replaced = {member: files[member.name] for member in container.members if member.name in files}
    new = [name for name in files if all(name != member.name for member in replaced)]
    if not new:
        return Changes(replaced)
    paths = PackagePaths(container)
    beside = paths.members["bagit.txt"]
    return Changes(replaced, [Addition(beside, name.removeprefix(paths.root), files[name]) for name in new])

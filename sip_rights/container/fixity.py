"""Hashing members while they pass, several at once."""

import hashlib
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from sip_rights.container.members import Damaged, Member
from sip_rights.findings import Finding
from sip_rights.language import Place

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the bytes done and the bytes in all."""

ALGORITHMS = {
    "md5": "MD5",
    "sha1": "SHA-1",
    "sha224": "SHA-224",
    "sha256": "SHA-256",
    "sha384": "SHA-384",
    "sha512": "SHA-512",
    "sha3_256": "SHA3-256",
    "sha3_512": "SHA3-512",
    "blake2b": "BLAKE2b",
}

_MOST_THREADS = 8
_WORTH_A_THREAD = 2**22
_WORTH_SPLITTING = 2**26
_Task = TypeVar("_Task")


def algorithm_named(name: str) -> str | None:
    plain = name.strip().lower().replace("-", "").replace("_", "")
    return next((each for each in ALGORITHMS if each.replace("_", "") == plain), None)


def digest(algorithm: str, data: bytes) -> str:
    return hashlib.new(algorithm, data, usedforsecurity=False).hexdigest()


@dataclass(frozen=True, slots=True)
class Checksum:
    algorithm: str
    value: str
    """Lower-case hexadecimal."""
    file: str
    line: int | None


class Verifier:
    """One pass over a package. It collects a finding for each member that is not what it should be."""

    def __init__(
        self, checksums: Mapping[Member, Sequence[Checksum]], total: int, threads: int, progress: Progress | None
    ) -> None:
        self._checksums = checksums
        self._total = total
        self._threads = min(threads, _MOST_THREADS)
        self._progress = progress
        self._done = 0
        self._lock = threading.Lock()
        self._abandoned = threading.Event()
        self._findings: list[Finding] = []

    @property
    def findings(self) -> list[Finding]:
        return sorted(self._findings, key=lambda finding: (finding.place.file, finding.message("en")))

    def run(self, work: Callable[[_Task], None], tasks: Sequence[_Task]) -> None:
        """Do the tasks on several threads. Hashing, inflating and the disk all release Python's lock."""
        threads = min(self._threads, len(tasks)) if self._total > _WORTH_A_THREAD or len(tasks) > 16 else 1
        waiting = iter(tasks)

        def take() -> None:
            try:
                for task in waiting:
                    work(task)
            except _Abandoned:
                pass
            except BaseException:
                self._abandoned.set()
                raise

        with ThreadPoolExecutor(max(threads - 1, 1)) as pool:
            try:
                helpers = [pool.submit(take) for _ in range(threads - 1)]
                take()
                for helper in helpers:
                    helper.result()
            except BaseException:
                self._abandoned.set()
                raise

    def consume(self, member: Member, chunks: Iterable[bytes]) -> None:
        expected = self._checksums.get(member, ())
        hashes = {each.algorithm: hashlib.new(each.algorithm, usedforsecurity=False) for each in expected}
        updates = [each.update for each in hashes.values()]
        try:
            if self._threads > 1 and updates and member.size >= max(_WORTH_SPLITTING, self._total // self._threads):
                self._feed_in_parallel(chunks, updates)
            else:
                for chunk in chunks:
                    for update in updates:
                        update(chunk)
                    self._advance(len(chunk))
        except Damaged as damage:
            self._findings.append(Finding("member-damaged", Place(member.name), cause=damage.cause))
            return
        self._advance(0)
        for each in expected:
            if hashes[each.algorithm].hexdigest() != each.value:
                listed, algorithm = Place(each.file, each.line), ALGORITHMS[each.algorithm]
                self._findings.append(
                    Finding("fixity-mismatch", Place(member.name), algorithm=algorithm, listed=listed)
                )

    def _feed_in_parallel(self, chunks: Iterable[bytes], updates: Sequence[Callable[[bytes], None]]) -> None:
        """One file is most of the package: each algorithm gets a thread, and the reading runs a little ahead."""
        lanes = [ThreadPoolExecutor(1) for _ in updates]
        pending: list[list[Future[None]]] = []
        try:
            for chunk in chunks:
                pending.append([lane.submit(update, chunk) for lane, update in zip(lanes, updates, strict=True)])
                if len(pending) > 32:
                    for future in pending.pop(0):
                        future.result()
                self._advance(len(chunk))
        finally:
            for lane in lanes:
                lane.shutdown()

    def _advance(self, count: int) -> None:
        if self._abandoned.is_set():
            raise _Abandoned
        if self._progress and count:
            with self._lock:
                self._done += count
                self._progress(self._done, self._total)


class _Abandoned(Exception):
    """Another thread has failed, so there is no point in going on."""

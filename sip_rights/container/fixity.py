"""Checking a package's files against their checksums while they are read, several files at once."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain, islice
from typing import TypeVar

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.container.checksums import ALGORITHMS, Checksum, Hash, Part, new_hash
from sip_rights.container.members import Member

_MOST_THREADS = 8
_SMALL_PACKAGE = 2**22
"""A package of at most this many bytes, and at most `_FEW_TASKS` tasks, is handled on one thread."""
_LARGE_MEMBER = 2**26
"""From this size on, a file that makes up much of the package may get a thread for each checksum algorithm."""
_FEW_TASKS = 16
_Task = TypeVar("_Task")


def mismatch(name: str, checksum: Checksum) -> Finding:
    """Return the error to report when the file `name` does not match a checksum, with the file and line that state that
    checksum.
    """
    listed = Place(checksum.file, checksum.line)
    return Finding("fixity-mismatch", Place(name), algorithm=ALGORITHMS[checksum.algorithm], listed=listed)


class Verifier:
    """Checks a package's files against their checksums in one pass, and collects a finding for each damaged or altered
    file.
    """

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
        """The checksum mismatches and damaged files found so far, sorted so that their order does not depend on the
        threads.
        """
        return sorted(self._findings, key=lambda finding: (finding.place.file, finding.message("en")))

    def run(self, work: Callable[[_Task], None], tasks: Iterable[_Task], *, writing: bool = False) -> None:
        """Call `work` for each task, on several threads unless the package is small. If one call fails, stop the others
        and raise its error.

        Threads help because hashing, inflating and disk access all release Python's lock. The tasks are taken as they
        are needed, in their order and by one thread at a time. A thread that is `writing` waits for the disk half of
        the time, so then twice as many threads are used, to keep both the disk and the cores busy.
        """
        rest, task_lock = iter(tasks), threading.Lock()
        first = list(islice(rest, _FEW_TASKS + 1))
        threads = min(self._threads * 2 if writing and self._threads > 1 else self._threads, len(first))
        if self._total <= _SMALL_PACKAGE and len(first) <= _FEW_TASKS:
            threads = 1
        waiting = chain(first, rest)

        def next_task() -> _Task | None:
            with task_lock:
                return next(waiting, None)

        def work_off() -> None:
            try:
                while (task := next_task()) is not None:
                    work(task)
            except _Abandoned:
                pass
            except BaseException:
                self._abandoned.set()
                raise

        with ThreadPoolExecutor(max(threads - 1, 1)) as pool:
            try:
                helpers = [pool.submit(work_off) for _ in range(threads - 1)]
                work_off()
                for helper in helpers:
                    helper.result()
            except BaseException:
                self._abandoned.set()
                raise

    def verify(self, member: Member, chunks: Iterable[bytes]) -> None:
        """Read a file's content to its end, and add to `findings` if it is damaged or does not match a checksum that
        the package states for it.
        """
        self._findings.extend(self._faults(member, chunks))

    def matches_checksums(self, member: Member, chunks: Iterable[bytes]) -> bool:
        """Tell whether the package states a checksum for the whole of a file, and these bytes match all checksums
        stated for that file.

        A mismatch is not added to `findings`.
        """
        is_covered = any(each.part is None for each in self._checksums.get(member, ()))
        return is_covered and not self._faults(member, chunks)

    def _faults(self, member: Member, chunks: Iterable[bytes]) -> list[Finding]:
        """Hash a file's content, and return an error for each stated checksum that does not match, be it of the whole
        file or of a byte range. If the content cannot be read to its end, return one error for that damage instead.

        The bytes that are read are reported as progress.
        """
        expected = self._checksums.get(member, ())
        of_whole = [each for each in expected if each.part is None]
        of_parts = [_PartHash(each, each.part) for each in expected if each.part]
        hashes = {each.algorithm: new_hash(each.algorithm) for each in of_whole}
        updates = [each.update for each in hashes.values()]
        if of_parts:
            chunks = _hashing_parts(chunks, of_parts)
        try:
            if self._threads > 1 and updates and member.size >= max(_LARGE_MEMBER, self._total // self._threads):
                self._feed_in_parallel(chunks, updates)
            else:
                for chunk in chunks:
                    for update in updates:
                        update(chunk)
                    self._advance(len(chunk))
        except DamagedContainer as damage:
            return [Finding("member-damaged", Place(member.name), cause=damage.cause)]
        self._advance(0)
        wrong = [each for each in of_whole if not each.matches(hashes[each.algorithm].hexdigest())]
        wrong += [each.checksum for each in of_parts if not each.matched]
        return [mismatch(member.name, each) for each in wrong]

    def _feed_in_parallel(self, chunks: Iterable[bytes], updates: Sequence[Callable[[bytes], None]]) -> None:
        """Pass a file's chunks to several hash functions (`updates`), each on its own thread, while the reading runs a
        little ahead and reports progress.

        This is for a package that consists mostly of one file.
        """
        pools = [ThreadPoolExecutor(1) for _ in updates]
        pending: list[list[Future[None]]] = []
        try:
            for chunk in chunks:
                pending.append([pool.submit(update, chunk) for pool, update in zip(pools, updates, strict=True)])
                if len(pending) > 32:
                    for future in pending.pop(0):
                        future.result()
                self._advance(len(chunk))
        finally:
            for pool in pools:
                pool.shutdown()

    def _advance(self, count: int) -> None:
        """Report `count` more bytes as progress. Raises _Abandoned if another thread has failed."""
        if self._abandoned.is_set():
            raise _Abandoned
        if self._progress and count:
            with self._lock:
                self._done = min(self._done + count, self._total)  # After a bad clone, bytes are read twice.
                self._progress(self._done, self._total)


class _PartHash:
    """Hashes one byte range of a file, and sets `matched` if it fits its checksum at any possible end of the range."""

    def __init__(self, checksum: Checksum, part: Part) -> None:
        self.checksum, self.matched = checksum, False
        self.position, self.stops = part.start, sorted(part.stops)
        self._hash: Hash = new_hash(checksum.algorithm)

    def feed(self, chunk: bytes, offset: int) -> None:
        """Hash those bytes of a file's chunk that lie in the byte range being checked. The chunk begins at `offset` in
        the file.

        At each possible end of the range, compare the hash with the stated checksum, and set `matched` if they agree.
        """
        while self.stops:
            end = min(self.stops[0], offset + len(chunk))
            self._hash.update(chunk[self.position - offset : end - offset])
            self.position = end
            if end < self.stops[0]:
                return
            self.matched |= self.checksum.matches(self._hash.hexdigest())
            del self.stops[0]


def _hashing_parts(chunks: Iterable[bytes], parts: list[_PartHash]) -> Iterator[bytes]:
    """Yield a file's chunks unchanged, and feed each chunk to the hashes of those byte ranges (`parts`) that it
    overlaps.

    A file may have thousands of ranges with checksums of their own, so the other ranges are not visited.
    """
    ahead = sorted(parts, key=lambda each: each.position, reverse=True)
    begun: list[_PartHash] = []
    offset = 0
    for chunk in chain(chunks, [b""]):  # An empty member has no chunk, but may have an empty part.
        while ahead and ahead[-1].position <= offset + len(chunk):
            begun.append(ahead.pop())
        for each in begun:
            each.feed(chunk, offset)
        begun = [each for each in begun if each.stops]
        offset += len(chunk)
        yield chunk


class _Abandoned(Exception):
    """Raised to end a thread's work after another thread has failed."""

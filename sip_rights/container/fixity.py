"""Hashing members while they pass, several at once."""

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
_WORTH_A_THREAD = 2**22
_WORTH_SPLITTING = 2**26
_FEW_TASKS = 16
_Task = TypeVar("_Task")


def mismatch(name: str, checksum: Checksum) -> Finding:
    listed = Place(checksum.file, checksum.line)
    return Finding("fixity-mismatch", Place(name), algorithm=ALGORITHMS[checksum.algorithm], listed=listed)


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

    def run(self, work: Callable[[_Task], None], tasks: Iterable[_Task], *, writing: bool = False) -> None:
        """Do the tasks on several threads. Hashing, inflating and the disk all release Python's lock.

        The tasks are drawn as they are needed, in their order and by one thread at a time. Whoever is `writing`
        waits for the disk half of the time, so there are twice the threads to keep both disk and cores at work.
        """
        rest, drawing = iter(tasks), threading.Lock()
        first = list(islice(rest, _FEW_TASKS + 1))
        threads = min(self._threads * 2 if writing and self._threads > 1 else self._threads, len(first))
        if self._total <= _WORTH_A_THREAD and len(first) <= _FEW_TASKS:
            threads = 1
        waiting = chain(first, rest)

        def draw() -> _Task | None:
            with drawing:
                return next(waiting, None)

        def take() -> None:
            try:
                while (task := draw()) is not None:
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
        self._findings.extend(self._faults(member, chunks))

    def vouches_for(self, member: Member, chunks: Iterable[bytes]) -> bool:
        """Does a checksum of the whole member prove these bytes right? If not, nothing is noted."""
        is_covered = any(each.part is None for each in self._checksums.get(member, ()))
        return is_covered and not self._faults(member, chunks)

    def _faults(self, member: Member, chunks: Iterable[bytes]) -> list[Finding]:
        expected = self._checksums.get(member, ())
        of_whole = [each for each in expected if each.part is None]
        of_parts = [_PartHash(each, each.part) for each in expected if each.part]
        hashes = {each.algorithm: new_hash(each.algorithm) for each in of_whole}
        updates = [each.update for each in hashes.values()]
        if of_parts:
            chunks = _through_parts(chunks, of_parts)
        try:
            if self._threads > 1 and updates and member.size >= max(_WORTH_SPLITTING, self._total // self._threads):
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
                self._done = min(self._done + count, self._total)  # A clone that fails is read again.
                self._progress(self._done, self._total)


class _PartHash:
    def __init__(self, checksum: Checksum, part: Part) -> None:
        self.checksum, self.matched = checksum, False
        self.position, self.stops = part.start, sorted(part.stops)
        self._hash: Hash = new_hash(checksum.algorithm)

    def take(self, chunk: bytes, offset: int) -> None:
        """Hash what falls into the part, of a chunk that begins at `offset` in the member."""
        while self.stops:
            end = min(self.stops[0], offset + len(chunk))
            self._hash.update(chunk[self.position - offset : end - offset])
            self.position = end
            if end < self.stops[0]:
                return
            self.matched |= self.checksum.matches(self._hash.hexdigest())
            del self.stops[0]


def _through_parts(chunks: Iterable[bytes], parts: list[_PartHash]) -> Iterator[bytes]:
    """A member may have thousands of parts, so a chunk is shown only to those that it touches."""
    ahead = sorted(parts, key=lambda each: each.position, reverse=True)
    begun: list[_PartHash] = []
    offset = 0
    for chunk in chain(chunks, [b""]):  # An empty member has no chunk, but may have an empty part.
        while ahead and ahead[-1].position <= offset + len(chunk):
            begun.append(ahead.pop())
        for each in begun:
            each.take(chunk, offset)
        begun = [each for each in begun if each.stops]
        offset += len(chunk)
        yield chunk


class _Abandoned(Exception):
    """Another thread has failed, so there is no point in going on."""

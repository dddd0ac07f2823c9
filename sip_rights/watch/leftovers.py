"""What a copy to another file system leaves in the inbox. It is hidden at once, and deleted only when that is safe.

An upload that has stalled may go on, and then writes to the hidden file. That puts it back as a new delivery.
"""

import errno
import os
import time
from pathlib import Path

from msgspec.structs import replace

from sip_rights.base.files import durable
from sip_rights.base.files.trees import same_content, stamp
from sip_rights.base.log import log
from sip_rights.register.folder import OutputFolder
from sip_rights.watch import originals
from sip_rights.watch.journal import Leftover, Notes
from sip_rights.watch.writers import Writers, writers_of


class Leftovers:
    """Whoever calls a method has claimed the delivery's name. Each can be run again after a crash."""

    def __init__(self, output: OutputFolder) -> None:
        self._output = output
        self.notes = Notes(output, "leftovers", Leftover)

    def hide(self, source: Path, settled: str, copy: Path, linger: float) -> None:
        """Out of sight in one step, so that a half-deleted folder is never taken for a delivery."""
        key = _key(source.name, settled)
        note = Leftover(
            name=os.fsencode(source.name),
            source=os.fsencode(source),
            copy=os.fsencode(copy.relative_to(self._output.path)),
            until=time.time() + linger,
        )
        self.notes.write(key, note)
        originals.rename(source, _hidden(source, key))

    def supersede(self, name: str, settled: str) -> None:
        """A later delivery has been dealt with, so the earlier ones of its name must never come back."""
        for key in self.of(name):
            if key != _key(name, settled) and (note := self.notes.read(key)) and not note.superseded:
                self.notes.write(key, replace(note, superseded=True))

    def of(self, name: str) -> list[str]:
        return [key for key in self.notes if key.startswith(durable.key_of(name))]

    def tend(self, key: str) -> None:
        """Delete it, put it back, or leave it for later. Raises OSError."""
        if not (note := self.notes.read(key)):
            return
        source = Path(os.fsdecode(note.source))
        hidden, doomed = _hidden(source, key), source.with_name(f".sip-rights-deleting-{key}")
        if os.path.lexists(hidden):
            # Asked first: once nobody has it open, what is compared is final.
            writers = writers_of(hidden)
            if not self._is_as_copied(key, note, hidden):
                self._put_back(note, hidden, source)
            elif writers is Writers.SOME or (writers is Writers.UNKNOWN and time.time() < note.until):
                return
            else:
                originals.rename(hidden, doomed)
        durable.remove(doomed)
        self.notes.drop(key)

    def _is_as_copied(self, key: str, note: Leftover, hidden: Path) -> bool:
        """The bytes are compared once. After that the stamp tells, and the copy is free to move on."""
        current = stamp(hidden)
        if note.compared:
            return current == note.compared
        copy = self._output.path / os.fsdecode(note.copy)
        if not os.path.lexists(copy):
            self._output.confirm()
            return False
        if not same_content(hidden, copy):
            return False
        self.notes.write(key, replace(note, compared=current))
        return current == stamp(hidden)

    def _put_back(self, note: Leftover, hidden: Path, source: Path) -> None:
        if note.superseded or os.path.lexists(source):
            raise FileExistsError(errno.EEXIST, "Written to after a later delivery of its name came", str(hidden))
        originals.rename(hidden, source)
        log.warning("written to after it was taken, and back in the inbox", package=source.name)


def _key(name: str, settled: str) -> str:
    return f"{durable.key_of(name)}-{settled}"


def _hidden(source: Path, key: str) -> Path:
    return source.with_name(f".sip-rights-copied-{key}")

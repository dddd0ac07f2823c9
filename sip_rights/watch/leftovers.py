"""Deals with a "leftover": a delivered package that stays in the inbox after it was copied to another file system.

A leftover is hidden at once, and deleted only when that is safe. An upload that has stalled may go on, and then writes
to the hidden file. The leftover is then put back as a new delivery.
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
    """Hides, deletes and restores the packages that stay in the inbox after they were copied to another file system.

    The caller holds the lock on the package name. Each step can be repeated after a crash.
    """

    def __init__(self, output: OutputFolder) -> None:
        self._output = output
        self.notes = Notes(output, "leftovers", Leftover)

    def hide(self, source: Path, delivery_stamp: str, copy: Path, linger: float) -> None:
        """Give a package in the inbox a hidden name, once the package has been copied to `copy`.

        A note is saved first, so that `clean_up` can delete the hidden package later. The rename is atomic, so a
        half-deleted folder is never taken for a new package.

        If it is unknown whether somebody still writes to the hidden package, the deletion waits for `linger` seconds.
        """
        key = _key(source.name, delivery_stamp)
        stored_copy, until = os.fsencode(copy.relative_to(self._output.path)), time.time() + linger
        note = Leftover(name=os.fsencode(source.name), source=os.fsencode(source), copy=stored_copy, until=until)
        self.notes.write(key, note)
        originals.rename(source, _hidden(source, key))

    def supersede(self, name: str, delivery_stamp: str) -> None:
        """Mark the earlier deliveries of a package that are still hidden in the inbox as superseded.

        A superseded delivery is never renamed back for processing. The current delivery, which `delivery_stamp`
        identifies, is not marked.
        """
        for key in self.of(name):
            if key != _key(name, delivery_stamp) and (note := self.notes.read(key)) and not note.superseded:
                self.notes.write(key, replace(note, superseded=True))

    def of(self, name: str) -> list[str]:
        """Return the keys of a package's deliveries that are hidden in the inbox and await deletion.

        Each key names the note on one such delivery in `notes`.
        """
        return [key for key in self.notes if key.startswith(durable.key_of(name))]

    def clean_up(self, key: str) -> None:
        """Delete a package that was hidden in the inbox after being copied to the output folder.

        The note on the package is deleted too. A package that has changed since the copy is not deleted, but renamed
        back to be processed again. An unchanged package is left alone while somebody may still be writing to it. Raises
        OSError.
        """
        if not (note := self.notes.read(key)):
            return
        source = Path(os.fsdecode(note.source))
        hidden, to_delete = _hidden(source, key), source.with_name(f".sip-rights-deleting-{key}")
        if os.path.lexists(hidden):
            # Ask for writers before comparing: if nobody has the file open, the compared content is final.
            writers = writers_of(hidden)
            if not self._is_as_copied(key, note, hidden):
                self._put_back(note, hidden, source)
            elif writers is Writers.SOME or (writers is Writers.UNKNOWN and time.time() < note.until):
                return
            else:
                originals.rename(hidden, to_delete)
        durable.remove(to_delete)
        self.notes.drop(key)

    def _is_as_copied(self, key: str, note: Leftover, hidden: Path) -> bool:
        """Tell whether a package that is hidden in the inbox still equals its copy in the output folder.

        The first call compares the bytes, and returns False if the copy is missing. After a match, a hash of the
        package's file names, sizes and times is saved in the note. Later calls check only that hash, so the copy may
        then be moved elsewhere.
        """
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
        """Rename a hidden package in the inbox back to its own name, so that it is processed again, and log a warning.

        Raises FileExistsError if a newer package of that name has come.
        """
        if note.superseded or os.path.lexists(source):
            raise FileExistsError(errno.EEXIST, "Written to after a later delivery of its name came", str(hidden))
        originals.rename(hidden, source)
        log.warning("written to after it was taken, and back in the inbox", package=source.name)


def _key(name: str, delivery_stamp: str) -> str:
    return f"{durable.key_of(name)}-{delivery_stamp}"


def _hidden(source: Path, key: str) -> Path:
    return source.with_name(f".sip-rights-copied-{key}")

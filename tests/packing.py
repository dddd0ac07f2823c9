"""Containers and file lists for the tests of packages."""

import io
import shutil
import subprocess
import tarfile
from contextlib import contextmanager

from tests.builders import PAYLOAD, codes, file_entry, mets, needs


def shell(script, cwd):
    for tool in {"zip", "unzip", "7z", "tar"} & set(script.split()):
        needs(shutil.which(tool), tool)
    return subprocess.run(script, shell=True, cwd=cwd, check=True, capture_output=True).stdout


def tar_bytes(files):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w", format=tarfile.GNU_FORMAT) as archive:
        for name, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return stream.getvalue()


def without_end(tar):
    length = len(tar.rstrip(b"\0"))
    return tar[: length + -length % 512]


def listing(*entries, **options):
    """The files of a SIP whose METS lists the usual payload, and these entries."""
    usual = [file_entry(name, data) for name, data in PAYLOAD.items()]
    return {"sip.xml": mets(files=[*usual, *entries], **options), **PAYLOAD}


def verdict(report):
    """The outcome, and the codes of all that was found about the package rather than its rights."""
    about_rights = ("status-undefined", "statement-unreadable", "metadata-unread")
    return " ".join((report.outcome, *sorted({code for code in codes(report) if code not in about_rights})))


class CannotMount(Exception):
    pass


@contextmanager
def mounted_xfs(path, size, *, clones=True):
    """A new file system in a file. Raises CannotMount without xfsprogs, or for anybody but root."""
    image = path.with_suffix(".img")
    path.mkdir()
    with image.open("wb") as file:
        file.truncate(size)
    try:
        for command in (
            ["mkfs.xfs", "-q", "-m", f"reflink={int(clones)}", image],
            ["mount", "-o", "loop", image, path],
        ):
            try:
                subprocess.run(command, check=True, capture_output=True)
            except (OSError, subprocess.CalledProcessError) as error:
                raise CannotMount(f"{command[0]} is missing or has failed") from error
        try:
            yield path
        finally:
            subprocess.run(["umount", path], check=True)
    finally:
        image.unlink()

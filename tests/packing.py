"""Containers and file lists for the tests of packages."""

import io
import shutil
import subprocess
import tarfile
from contextlib import contextmanager

from tests.builders import PAYLOAD, codes, file_entry, mets, needs


def shell(script, cwd):
    """Run a shell script and return its output, after checking that the packing tools it names are installed."""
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
    """Return a tar without the blocks of zeros that end it."""
    length = len(tar.rstrip(b"\0"))
    return tar[: length + -length % 512]


def listing(*entries, **options):
    """Return the files of a SIP whose METS lists the usual payload, and these entries."""
    usual = [file_entry(name, data) for name, data in PAYLOAD.items()]
    return {"sip.xml": mets(files=[*usual, *entries], **options), **PAYLOAD}


def outcome_and_codes(report):
    """Return a report's outcome and the codes of its findings about the package, not its rights, as one string."""
    about_rights = ("status-undefined", "statement-unreadable", "metadata-unread")
    return " ".join((report.outcome, *sorted({code for code in codes(report) if code not in about_rights})))


class CannotMount(Exception):
    pass


@contextmanager
def mounted_xfs(path, size, *, clones=True):
    """Create an XFS in an image file and mount it at `path`. Raises CannotMount without xfsprogs or root rights."""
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

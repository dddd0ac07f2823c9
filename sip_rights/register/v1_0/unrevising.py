"""Takes the changes of version 1.0.0 out of a published package's metadata, by the `changes` of its report."""

from collections.abc import Iterable, Mapping

from sip_rights.base.errors import Stop
from sip_rights.base.language import printable
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.report.model import ReportedChange
from sip_rights.sip.bag.tagfiles import TagFile, read_declaration


def as_delivered(files: Mapping[str, bytes], changes: Iterable[ReportedChange]) -> dict[str, bytes] | None:
    """Undo the changes that version 1.0.0 made to a package's metadata files, and return the contents by file name.

    `changes` come from the package's report. Files that version 1.0.0 added are left out. Returns None if the files do
    not match the reported changes.
    """
    by_file: dict[str, list[ReportedChange]] = {}
    for change in changes:
        by_file.setdefault(change.file, []).append(change)
    delivered, names = dict(files), {printable(name): name for name in files}
    try:
        for file, in_file in by_file.items():
            name = names[file]
            if in_file[0].line is None:  # We added the file.
                if delivered.pop(name) != in_file[0].after.encode():
                    return None
            elif name.endswith(".txt"):
                delivered[name] = _revert_tag_file(name, files, in_file)
            else:
                delivered[name] = _revert_xml(name, files[name], in_file)
    except (Stop, LookupError, ValueError):
        return None
    return delivered


def _revert_tag_file(name: str, files: Mapping[str, bytes], changes: list[ReportedChange]) -> bytes:
    """Return a bag's tag file with the changed lines reverted. Raises ValueError if a line is not as reported."""
    declaration = files[f"{name[: name.rfind('/') + 1]}bagit.txt"]
    file = TagFile.read(name, files[name], read_declaration("bagit.txt", declaration).encoding)
    for change in reversed(changes):
        index = (change.line or 0) - 1
        if file.lines[index].rstrip("\r\n") != change.after:
            raise ValueError(change.after)
        if change.before:
            file.lines[index] = file.lines[index].replace(change.after, change.before, 1)
        else:
            del file.lines[index]
    return file.to_bytes()


def _revert_xml(name: str, data: bytes, changes: list[ReportedChange]) -> bytes:
    """Undo the reported changes to the rights record and the rights holders in an XML file, and return its bytes.

    A wrapper element that sip-rights put round the producer's rights record is not removed. Such an element says
    nothing, and cannot be told from the producer's own elements. Raises ValueError if a change is not found in the
    file.
    """
    encoding = XmlFile.of(name, data).encoding
    for change in changes:
        if change.before or "rightsRecord" in change.after or "namePart" in change.after:
            ours = change.after.encode(encoding, "xmlcharrefreplace")
            start = data.rindex(ours) if change.before else data.index(ours)
            data = data[:start] + change.before.encode(encoding) + data[start + len(ours) :]
    return data

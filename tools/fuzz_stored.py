"""Fuzz targets for what the register reads back: entries, stored metadata, and the reports of version 1.0.0."""

import hashlib
import tempfile
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import msgspec
from msgspec.structs import replace

from sip_rights.base.settings import Settings
from sip_rights.container.detect import open_container
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history import entries
from sip_rights.register.history.entries import DeliveryRef, HistoryEntry
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.store import DamagedHistory, History
from sip_rights.register.history.stored_metadata import MetadataOnlyContainer, pack
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.report.model import Report
from tests import builders
from tools.fuzz_metadata import MEMORY

_SETTINGS = Settings()
_REPORTS = [each.read_bytes() for each in sorted(builders.ROOT.glob("tests/stored/1/watched/reports/*.json"))]


def _adopted(report: bytes) -> HistoryEntry:
    with tempfile.TemporaryDirectory(dir=MEMORY) as folder:
        builders.write(Path(folder, "reports", "item.json"), report)
        (first,) = history_of(OutputFolder(Path(folder)), "item", _SETTINGS).entries()
    return first


def old_report(data: bytes) -> None:
    """Check that a report of 1.0.0 is either called damaged or becomes a history entry.

    That entry can be stored, is no freer than the report, and has each of its restrictions.
    """
    try:
        first = _adopted(data)
    except DamagedHistory:
        return
    report = Report.from_json(data)
    assert entries.decode(entries.encode(first)).report.release is report.release
    kinds = {each.kind for noted in first.memory.restrictions for each in noted.rights.restrictions}
    kinds |= {each.values.get("restriction") for each in first.memory.decisions}
    assert not report.record or {each.kind for each in report.record.restrictions} <= kinds


def entry(data: bytes) -> None:
    """Check that an entry with a wrong checksum is refused, and that any other is refused or can be stored again."""
    body = data.strip()
    with suppress(ValueError):
        entries.decode(_sealed(body, hashlib.sha256(body + b" ").hexdigest()))
        raise AssertionError("a wrong checksum has passed")
    try:
        read = entries.decode(_sealed(body, hashlib.sha256(body).hexdigest()))
    except ValueError:
        return
    assert entries.decode(entries.encode(read)) == read


def _sealed(body: bytes, checksum: str) -> bytes:
    return b'{"sha256": "%s", "entry": %s}' % (checksum.encode(), body)


def kept(data: bytes) -> None:
    """Check that a delivery's stored metadata is either called damaged or reads as it did before the damage."""
    with tempfile.TemporaryDirectory(dir=MEMORY) as folder:
        builders.write(Path(folder, "history", "item", f"delivery-{_KEPT.digest[:32]}.zip"), data)
        try:
            found = History(OutputFolder(Path(folder)), "item").metadata_container(_KEPT, _SETTINGS.limits)
        except DamagedHistory:
            return
    assert found.files == _FILES
    assert [(each.name, each.size) for each in found.members] == [(each.name, each.size) for each in _MEMBERS]


def _packed() -> bytes:
    with tempfile.TemporaryDirectory(dir=MEMORY) as folder:
        path = builders.folder(Path(folder, "item"), {**_FILES, "data/ä%.tif": b"scan"})
        with open_container(path, _SETTINGS.limits, lambda _: False) as container:
            return pack(container, _FILES)


_MOMENT = datetime(2026, 1, 5, tzinfo=UTC)
_ENTRIES = [replace(it, made_at=_MOMENT, report=replace(it.report, provenance=None)) for it in map(_adopted, _REPORTS)]
_FILES = {"sip.xml": b"<mets/>", "meta/mods.xml": b"<mods>gesperrt</mods>"}
_PACKED = _packed()
_MEMBERS = MetadataOnlyContainer("item", _PACKED, _SETTINGS.limits).members
_FINGERPRINT = Fingerprint.of(_MEMBERS, _FILES)
_KEPT = DeliveryRef(digest=_FINGERPRINT.digest, fingerprint=_FINGERPRINT)
TARGETS = {
    "entry": (entry, [msgspec.json.encode(each) for each in _ENTRIES]),
    "kept": (kept, [_PACKED]),
    "old-report": (old_report, _REPORTS),
}

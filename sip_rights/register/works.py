"""Keeps works/, which lists for each work (a workflow and externalId) the packages with anything against a release.

A later package of the same work inherits such restrictions, decisions and evidence, even under another name.
"""

import os
from pathlib import Path

import msgspec

from sip_rights.assessment.memory import decisions
from sip_rights.base.files import durable
from sip_rights.base.language import printable
from sip_rights.register.escaping import escaped, unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.reported_evidence import protective_evidence
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Report
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import key_of

_MAX_NAMES = 20
"""How many packages of one work are listed with the same reasons against a release. More would tell nothing new, and
the history of each one has to be read for every delivery of the work.
"""


def work_key(package: Delivery | Report) -> str:
    """Return a hash of a package's workflow and externalId, which identifies its work, or "" if either is missing."""
    if not (package.workflow and package.external_id):
        return ""
    return durable.key_of(printable(package.workflow), printable(package.external_id))


def names_of_work(folder: OutputFolder, key: str) -> set[str]:
    """Return the names of the packages that works/ lists for the work whose `work_key` is `key`.

    Only packages with a reason not to release the work, such as a legal restriction, are listed there.
    """
    work_folder = _folder_of(folder, key)
    if not key or not work_folder.is_dir():
        return set()
    files = [work_folder / each for each in os.listdir(work_folder) if each.endswith(".txt")]
    return {unescaped(each.read_text("utf-8").removesuffix("\n")) for each in files}


def add_name(history: History, entry: HistoryEntry, transaction: Transaction) -> None:
    """List a package in works/, so that other packages of the same work inherit its reasons not to release the work.

    The reasons, such as a legal restriction, come from the history entry. The listing is a small file, which is added
    to `transaction`.

    Nothing is added if the entry has no such reasons, or lacks the workflow or externalId that identify the work. Nor
    is anything added if this package, or `_MAX_NAMES` other packages, are already listed with the same reasons.
    """
    key, protection = work_key(entry.report), _protection_in(entry)
    if not key or not protection:
        return
    work_folder, prefix = _folder_of(history.folder, key), durable.key_of(msgspec.json.encode(protection))
    file = work_folder / f"{prefix}-{durable.key_of(history.name)}.txt"
    if not file.exists() and len(list(work_folder.glob(f"{prefix}-*"))) < _MAX_NAMES:
        transaction.put(file, f"{escaped(history.name)}\n".encode())


def _folder_of(folder: OutputFolder, key: str) -> Path:
    return folder.path / "works" / key


def _protection_in(entry: HistoryEntry) -> list[object]:
    """Return a history entry's reasons not to release the work, which other packages of that work inherit.

    The list holds the restricting values of staff decisions on this package, the legal restrictions, and the evidence
    against a release from catalogue records. A rights table row that names the externalId is included with all its
    cells, because that row applies to the other packages too.
    """
    own = [each for each in entry.memory.decisions if each.reach is Reach.PACKAGE]
    by_id = key_of(entry.report.external_id)
    of_staff = [
        it.values if it.in_table and it.key == by_id else decisions.holding(decisions.cleared(it)) for it in own
    ]
    restrictions = [each.rights for each in entry.memory.restrictions]
    of_the_catalogue = [(each.place.record, each.value) for each in protective_evidence(entry)]
    return [*filter(None, of_staff), *restrictions, *of_the_catalogue]

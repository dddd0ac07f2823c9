"""works/: for each workflow and externalId, the names of the packages that have protection to pass on."""

import os
from pathlib import Path

import msgspec

from sip_rights.assessment.memory import decisions
from sip_rights.base.files import durable
from sip_rights.base.language import printable
from sip_rights.register.escaping import escaped, unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.reported_evidence import protective_in
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Report
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.table.lookup import Reach
from sip_rights.sources.table.rows import key_of

_MOST = 20
"""For one protection of one work. More would tell nothing new, and each has to be followed."""


def work_key(package: Delivery | Report) -> str:
    """Empty unless it has both a workflow and an externalId."""
    if not (package.workflow and package.external_id):
        return ""
    return durable.key_of(printable(package.workflow), printable(package.external_id))


def names_of_work(folder: OutputFolder, key: str) -> set[str]:
    """The names to which the signposts of a work point."""
    place = _place(folder, key)
    if not key or not place.is_dir():
        return set()
    posts = [place / each for each in os.listdir(place) if each.endswith(".txt")]
    return {unescaped(each.read_text("utf-8").removesuffix("\n")) for each in posts}


def add_name(history: History, entry: HistoryEntry, transaction: Transaction) -> None:
    """Point to the history's name, if this entry has anything to pass on."""
    key, protection = work_key(entry.report), _protection_in(entry)
    if not key or not protection:
        return
    place, start = _place(history.folder, key), durable.key_of(msgspec.json.encode(protection))
    post = place / f"{start}-{durable.key_of(history.name)}.txt"
    if not post.exists() and len(list(place.glob(f"{start}-*"))) < _MOST:
        transaction.put(post, f"{escaped(history.name)}\n".encode())


def _place(folder: OutputFolder, key: str) -> Path:
    return folder.path / "works" / key


def _protection_in(entry: HistoryEntry) -> list[object]:
    """A row that names the externalId counts whole, since it names the later delivery too."""
    own = [each for each in entry.memory.decisions if each.reach is Reach.PACKAGE]
    by_id = key_of(entry.report.external_id)
    of_staff = [
        it.values if it.in_table and it.key == by_id else decisions.holding(decisions.cleared(it)) for it in own
    ]
    restrictions = [each.rights for each in entry.memory.restrictions]
    of_the_catalogue = [(each.place.record, each.value) for each in protective_in(entry)]
    return [*filter(None, of_staff), *restrictions, *of_the_catalogue]

"""How an address or a form names a package. No path is ever made from a request: the ledger must know the name."""

import os
from http import HTTPStatus
from urllib.parse import quote, unquote_to_bytes

from flask import abort

from sip_rights.base.findings import Outcome
from sip_rights.overview.search import Search, SearchHit
from sip_rights.register.folder import LATER


def handle_of(name: str) -> str:
    """Plain ASCII, since a name may hold line breaks, or bytes that are no characters."""
    return quote(os.fsencode(name))


def handle_in(line: SearchHit) -> str:
    """That of a later delivery starts with `later/`."""
    return quote(line.file.removesuffix(b".json"))


def name_in(line: SearchHit) -> str:
    return os.fsdecode(line.file.removesuffix(b".json").rpartition(b"/")[2])


def is_later(line: SearchHit) -> bool:
    return line.file.startswith(f"{LATER}/".encode())


def can_be_decided(line: SearchHit) -> bool:
    """No decision mends a faulty delivery, and one on a name is about the package that is in place."""
    return line.digest.outcome is not Outcome.REJECTED and not is_later(line)


def find(search: Search, handle: str) -> SearchHit | None:
    return search.line(unquote_to_bytes(handle) + b".json")


def known(search: Search, handle: str) -> SearchHit:
    """Or else the request ends with 404."""
    return find(search, handle) or abort(HTTPStatus.NOT_FOUND)

"""Handles: the form in which an address or a form field names a package.

No path is ever built from a request. A handle is looked up in the search index, which must know the package.
"""

import os
from http import HTTPStatus
from urllib.parse import quote, unquote_to_bytes

from flask import abort

from sip_rights.overview.search import Search, SearchHit


def handle_of(name: str) -> str:
    """Return the handle for a name, percent-encoded, because a name may hold line breaks or undecodable bytes."""
    return quote(os.fsencode(name))


def handle_in(hit: SearchHit) -> str:
    """Return the handle of a search hit. The handle of a later delivery starts with `later/`."""
    return quote(hit.file.removesuffix(b".json"))


def find(search: Search, handle: str) -> SearchHit | None:
    """Return the search hit for a handle, or None if the index has no such package."""
    return search.hit(unquote_to_bytes(handle) + b".json")


def find_or_404(search: Search, handle: str) -> SearchHit:
    """Return the search hit for a handle, or end the request with 404 if the index has no such package."""
    return find(search, handle) or abort(HTTPStatus.NOT_FOUND)

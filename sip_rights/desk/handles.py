"""Handles: percent-encoded package names, by which a URL or a form field refers to a package.

No path is ever built from a request. A handle is looked up in the search index, which must know the package.
"""

import os
from http import HTTPStatus
from urllib.parse import quote, unquote_to_bytes

from flask import abort

from sip_rights.overview.search import Search, SearchHit


def handle_of(name: str) -> str:
    """Percent-encode a package name or file name for use in a URL or form field. The result is called a handle.

    The encoding is needed because a name may hold line breaks or undecodable bytes.
    """
    return quote(os.fsencode(name))


def handle_in(hit: SearchHit) -> str:
    """Return the percent-encoded package name (the handle) for a search result, to be used in URLs and forms.

    The handle starts with `later/` for a newer delivery that has not replaced the package of the same name in
    packages/.
    """
    return quote(hit.file.removesuffix(b".json"))


def find(search: Search, handle: str) -> SearchHit | None:
    """Look up a percent-encoded package name (a handle) in the search index. Return the result, or None if unknown."""
    return search.hit(unquote_to_bytes(handle) + b".json")


def find_or_404(search: Search, handle: str) -> SearchHit:
    """Look up a percent-encoded package name (a handle) in the search index, and return the result.

    The request ends with 404 if the index has no such package.
    """
    return find(search, handle) or abort(HTTPStatus.NOT_FOUND)

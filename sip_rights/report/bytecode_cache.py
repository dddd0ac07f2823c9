"""Jinja's cache of compiled templates, kept in the user's cache folder."""

from contextlib import suppress

import jinja2
from jinja2.bccache import Bucket

from sip_rights.base.cache import startup_cache
from sip_rights.base.version import VERSION


class _OptionalCache(jinja2.FileSystemBytecodeCache):
    """A cache that ignores its own errors. Jinja's would fail the page on a damaged file or a full disk."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def bytecode_cache() -> jinja2.BytecodeCache | None:
    """Return Jinja's cache for compiled templates, or None if the user has no cache folder.

    Jinja notices a changed template, but neither its own upgrade nor changed options, so the file names carry the
    versions of both Jinja and this tool.
    """
    folder = startup_cache()
    return _OptionalCache(str(folder), f"template-{VERSION}-{jinja2.__version__}-%s") if folder else None

"""The command `serve`: running the staff's web interface with the server waitress, on the loopback address only."""

import logging
import os
import re
import secrets
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from waitress.server import TcpWSGIServer, create_server

from sip_rights.base.errors import SetupError, as_setup_error
from sip_rights.base.language import Text, os_cause
from sip_rights.base.settings import Settings
from sip_rights.desk.app import create_app
from sip_rights.desk.guard import Guard
from sip_rights.desk.state import Desk

_SECRET = re.compile(r"[\w-]{20,}", re.A)
_HEADER_NAME = re.compile(r"[A-Za-z0-9-]*")
"""The allowed names of the user header. Waitress drops a name with `_`, which WSGI cannot tell from `-`."""


def serve(
    settings: Settings, announce: Callable[[str], None], *, port: int, secret_file: Path | None, user_header: str
) -> None:
    """Serve the staff's web interface on 127.0.0.1 until the process is ended. Raises SetupError if it cannot start.

    `announce` is first called with the URL to open, which contains the secret that grants access.
    """
    if not _HEADER_NAME.fullmatch(user_header):
        raise SetupError(Text("desk-header-name", name=user_header))
    if port not in range(2**16):
        raise SetupError(Text("option-value", option="--port", value=port, allowed="0 … 65535"))
    desk = Desk(settings)
    secret = _secret_from(secret_file) if secret_file else secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(
            create_app(desk, Guard(secret, user_header)),
            host="127.0.0.1",
            port=port,
            threads=12,
            ident="sip-rights",
            # The desk itself refuses a file that is too large, and says what to do. This only bounds the spooling.
            max_request_body_size=2 * settings.desk.upload_bytes + 2**26,
        )
    except OSError as error:
        raise SetupError(Text("desk-port", port=port, cause=os_cause(error))) from error
    assert isinstance(server, TcpWSGIServer)
    with closing(server):
        announce(f"http://127.0.0.1:{server.getsockname()[1]}/?secret={secret}")
        server.run()


def _secret_from(path: Path) -> str:
    """Read the secret that grants access to the web interface from a file, which is created if it is missing.

    A new file gets a random secret, and only its owner may read it. The file exists because a reverse proxy needs the
    secret to stay the same after each start. Raises SetupError if the file cannot be read or the secret is weak.
    """
    with as_setup_error("cannot-read"):
        if not path.exists():
            with open(path, "x", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(f"{secrets.token_urlsafe(24)}\n")
        secret = path.read_bytes().decode(errors="replace").strip()
    if not _SECRET.fullmatch(secret):
        raise SetupError(Text("desk-secret-weak", file=str(path)))
    return secret

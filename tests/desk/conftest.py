import subprocess

import httpx
import pytest

from sip_rights import Settings
from sip_rights.desk.app import create_app
from sip_rights.desk.guard import Guard
from sip_rights.desk.state import Desk
from tests.builders import COMMAND
from tests.chromium import browser  # noqa: F401
from tests.desk.visitor import Visitor

SECRET = "a-secret-of-twenty-letters"


@pytest.fixture
def visit(out):
    """Give a function that opens the desk of `out` in this process, and returns a Visitor who has the cookie."""

    def open_desk(**settings):
        app = create_app(Desk(Settings(out=out, **{"lang": "en", **settings})), Guard(SECRET))
        visitor = Visitor(httpx.Client(transport=httpx.WSGITransport(app), base_url="http://127.0.0.1"))
        visitor.get(f"/?secret={SECRET}")
        return visitor

    return open_desk


@pytest.fixture
def serve(out):
    """Give a function that starts `serve` on `out` and returns the address that it prints. Ends it after the test."""
    started = []

    def start(*options):
        started.append(subprocess.Popen([COMMAND, "serve", out, *map(str, options)], stdout=subprocess.PIPE, text=True))
        return started[-1].stdout.readline().strip()

    yield start
    for each in started:
        each.terminate()
        assert each.communicate(timeout=60)[0] == "", "the address is all that it prints"

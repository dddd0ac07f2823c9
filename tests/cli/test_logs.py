import json
import logging
import sys

import pytest

from sip_rights.base.log import log
from sip_rights.cli import logs


@pytest.fixture
def logged(capsys, monkeypatch):
    """A function that logs one error, to a terminal or not, and returns what has reached standard error."""

    def run(*, terminal):
        monkeypatch.setattr(logging.root, "handlers", [])
        monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
        logs.configure(service=True)
        log.error("it failed", package="a\x1b%s", tries=2, exc_info=ValueError("bad"))
        return capsys.readouterr().err

    yield run
    logging.getLogger("sip_rights").setLevel(logging.NOTSET)


def test_an_event_is_one_line_of_json(logged):
    event = json.loads(logged(terminal=False))
    assert event.pop("timestamp").endswith("Z")
    assert event == {
        "event": "it failed",
        "level": "error",
        "package": "a\\x1b%s",
        "tries": 2,
        "error": "ValueError('bad')",
        "where": "",
    }


def test_a_terminal_gets_a_plain_line(logged):
    (line,) = logged(terminal=True).splitlines()
    assert ("it failed" in line, "tries=2" in line, "\x1b" in line) == (True, True, False)


def test_a_callers_handler_gets_the_fields_and_the_place_that_logged(caplog):
    log.warning("table changed", package="p")
    (record,) = caplog.records
    assert (record.name, record.getMessage(), record.package) == ("sip_rights", "table changed", "p")
    assert record.filename == "test_logs.py"

"""Logs go to standard error: as JSON, unless a person is looking at them."""

import json
import logging
import sys
import traceback
from datetime import UTC, datetime
from typing import Any

from sip_rights.base.language import printable

_OF_EVERY_RECORD = {*vars(logging.makeLogRecord({})), "message", "asctime"}


def configure(*, service: bool) -> None:
    """A person at a terminal reads the result itself, so there only a service says more than warnings."""
    terminal = sys.stderr.isatty()
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_ForPeople() if terminal else _AsJson())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("sip_rights").setLevel(logging.INFO if service or not terminal else logging.WARNING)
    logging.getLogger("pymarc").setLevel(logging.ERROR)


class _AsJson(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(_event(record), default=repr)


class _ForPeople(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        from structlog.dev import ConsoleRenderer  # Importing structlog takes as long as processing a small package.

        return ConsoleRenderer(colors=False)(None, record.levelname, _event(record))


def _event(record: logging.LogRecord) -> dict[str, Any]:
    """One line says where an unexpected error arose. Producers' text cannot steer the terminal."""
    event: dict[str, Any] = {"event": record.getMessage(), "level": record.levelname.lower()}
    event |= {key: value for key, value in vars(record).items() if key not in _OF_EVERY_RECORD}
    event["timestamp"] = datetime.fromtimestamp(record.created, UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ")
    if record.exc_info and (error := record.exc_info[1]):
        event |= {"error": repr(error), "where": origin_of(error)}
    return {key: printable(value) if isinstance(value, str) else value for key, value in event.items()}


def origin_of(error: BaseException) -> str:
    """The last three places through which an error came."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    return " > ".join(f"{frame.filename.rpartition('/')[2]}:{frame.lineno}" for frame in frames)

"""Sets up the command's log on standard error: one line of JSON for each event, or plain lines on a terminal."""

import logging
import sys
import traceback

import structlog
from structlog.typing import EventDict, WrappedLogger

from sip_rights.base.language import printable


def configure(*, service: bool) -> None:
    """Send the log to standard error.

    On a terminal, an ordinary command logs only warnings and errors, because its user reads the result itself. A
    `service`, such as the watcher, logs its progress there too.
    """
    terminal = sys.stderr.isatty()
    formatter = structlog.stdlib.ProcessorFormatter(
        processors=[
            structlog.processors.add_log_level,
            structlog.stdlib.ExtraAdder(),
            structlog.processors.TimeStamper(fmt="%Y-%m-%dT%H:%M:%S.%fZ"),
            _summarise_exception,
            structlog.stdlib.ProcessorFormatter.remove_processors_meta,
            _escape_control_characters,
            structlog.dev.ConsoleRenderer(colors=False) if terminal else structlog.processors.JSONRenderer(),
        ]
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(formatter)
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("sip_rights").setLevel(logging.INFO if service or not terminal else logging.WARNING)
    logging.getLogger("pymarc").setLevel(logging.ERROR)


def _summarise_exception(_logger: WrappedLogger, _level: str, event: EventDict) -> EventDict:
    """Replace a log event's exception by the fields `error` and `where`, so that the event stays on one line."""
    _, error, _ = event.pop("exc_info", (None, None, None))
    return {**event, "error": repr(error), "where": origin_of(error)} if error else event


def _escape_control_characters(_logger: WrappedLogger, _level: str, event: EventDict) -> EventDict:
    """Escape control characters in a log event's strings, so that a producer's file name cannot steer the terminal."""
    return {key: printable(value) if isinstance(value, str) else value for key, value in event.items()}


def origin_of(error: BaseException) -> str:
    """Return the last three places in an exception's traceback, as `file.py:12 > other.py:34 > third.py:56`."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    return " > ".join(f"{frame.filename.rpartition('/')[2]}:{frame.lineno}" for frame in frames)

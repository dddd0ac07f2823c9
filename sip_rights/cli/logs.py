"""Logs go to standard error: as JSON, unless a person is looking at them."""

import logging
import sys
import traceback

import structlog

from sip_rights.language import printable


def configure(*, service: bool) -> None:
    """A person at a terminal reads the result itself, so there only a service says more than warnings."""
    terminal = sys.stderr.isatty()
    renderer = structlog.dev.ConsoleRenderer(colors=False) if terminal else structlog.processors.JSONRenderer()
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            foreign_pre_chain=[
                structlog.stdlib.add_log_level,
                structlog.stdlib.ExtraAdder(),
                structlog.processors.TimeStamper(fmt="iso"),
            ],
            processors=[
                structlog.stdlib.ProcessorFormatter.remove_processors_meta,
                _without_traceback,
                renderer,
            ],
        )
    )
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("sip_rights").setLevel(logging.INFO if service or not terminal else logging.WARNING)
    logging.getLogger("pymarc").setLevel(logging.ERROR)


def origin_of(error: BaseException) -> str:
    """The last three places through which an error came."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    return " > ".join(f"{frame.filename.rpartition('/')[2]}:{frame.lineno}" for frame in frames)


def _without_traceback(_: object, __: str, event: structlog.typing.EventDict) -> structlog.typing.EventDict:
    """One line says where an unexpected error arose. Producers' text cannot steer the terminal."""
    if info := event.pop("exc_info", None):
        event["error"] = repr(info[1])
        event["where"] = origin_of(info[1])
    return {key: printable(value) if isinstance(value, str) else value for key, value in event.items()}

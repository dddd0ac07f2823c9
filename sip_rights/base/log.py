"""The logger of the whole library: `log.info("package done", package=name)`.

structlog hands each event to the standard logger `sip_rights`, with its keywords as attributes of the record. Nothing
is printed until the caller gives `logging` a handler, as the command does in `cli/logs.py`. The caller's own
configuration of structlog is neither used nor changed.
"""

import logging

import structlog

_logger = logging.getLogger("sip_rights")
_logger.addHandler(logging.NullHandler())

log = structlog.stdlib.BoundLogger(
    _logger,
    processors=[structlog.stdlib.filter_by_level, structlog.stdlib.render_to_log_kwargs],
    context={"stacklevel": 4},  # A record names the line that logged it, and not structlog's three calls in between.
)

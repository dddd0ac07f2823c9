"""The logger of the whole library. It is silent until the caller gives `logging` a handler."""

import logging

import structlog

logging.getLogger("sip_rights").addHandler(logging.NullHandler())

log: structlog.stdlib.BoundLogger = structlog.wrap_logger(
    logging.getLogger("sip_rights"),
    processors=[structlog.stdlib.filter_by_level, structlog.stdlib.render_to_log_kwargs],
    wrapper_class=structlog.stdlib.BoundLogger,
)

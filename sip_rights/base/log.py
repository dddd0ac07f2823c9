"""The logger of the whole library. It is silent until the caller gives `logging` a handler."""

import logging
from collections.abc import MutableMapping
from typing import Any

logging.getLogger("sip_rights").addHandler(logging.NullHandler())


class _Events(logging.LoggerAdapter[logging.Logger]):
    """`log.info("package done", package=name)`: the keywords become attributes of the record."""

    def process(self, msg: str, kwargs: MutableMapping[str, Any]) -> tuple[str, MutableMapping[str, Any]]:
        return msg, {"exc_info": kwargs.pop("exc_info", None), "extra": kwargs}


log = _Events(logging.getLogger("sip_rights"))

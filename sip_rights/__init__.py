"""Verify a submission package, give it a valid rights record, and report why."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sip_rights.api import (
        Report,
        RightsRecord,
        Settings,
        SetupError,
        check,
        decide,
        explain,
        history,
        process,
        process_all,
        refresh,
    )

__all__ = [
    "Report",
    "RightsRecord",
    "Settings",
    "SetupError",
    "check",
    "decide",
    "explain",
    "history",
    "process",
    "process_all",
    "refresh",
]


def __getattr__(name: str) -> object:
    """The names load on first use, so that the command can prepare the interpreter before its imports."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("sip_rights.api"), name)


def __dir__() -> list[str]:
    return __all__

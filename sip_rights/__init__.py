"""Verify a submission package, give it a valid rights record, and report why."""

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

"""Verify a submission package, give it a valid rights record, and report why."""

from sip_rights.api import check, decide, explain, history, process, process_all, refresh
from sip_rights.base.errors import SetupError
from sip_rights.base.settings import Settings
from sip_rights.record.model import RightsRecord
from sip_rights.report.model import Report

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

"""Verify a submission package, give it a valid rights record, and report why."""

from sip_rights.api import check, process
from sip_rights.findings import SetupError
from sip_rights.record.model import RightsRecord
from sip_rights.report.model import Report
from sip_rights.settings import Settings

__all__ = ["Report", "RightsRecord", "Settings", "SetupError", "check", "process"]

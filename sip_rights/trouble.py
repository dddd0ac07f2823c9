"""Whatever ends a step early becomes a finding."""

from sip_rights.container.members import Damaged
from sip_rights.findings import Finding, Stop
from sip_rights.language import Place, os_cause
from sip_rights.log import log


def findings_for(error: Exception, package: str) -> tuple[Finding, ...]:
    place = Place(package)
    if isinstance(error, Stop):
        return error.findings
    if isinstance(error, Damaged):
        return (Finding("container-damaged", place, cause=error.cause),)
    if isinstance(error, OSError):
        return (Finding("io-error", place, cause=os_cause(error)),)
    log.error("internal error", package=package, exc_info=(type(error), error, error.__traceback__))
    return (Finding("internal-error", place, cause=f"{type(error).__name__}: {error}"),)

"""Whatever ends a step early becomes a finding. What the surroundings cause is `deferred`."""

import errno

from sip_rights.container.members import Damaged
from sip_rights.findings import Finding, Stop
from sip_rights.language import Place, os_cause
from sip_rights.log import log


class Hindrance(OSError):
    """The surroundings forbid the work for now. Whoever bears a failing disk bears this too, so it is an OSError."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(None, finding.message("en"))
        self.finding = finding


def findings_for(error: Exception, package: str) -> tuple[Finding, ...]:
    place = Place(package)
    if isinstance(error, Hindrance):
        return (error.finding,)
    if _is_exhaustion(error):
        return (Finding("out-of-memory", place),)
    if isinstance(error, Stop):
        return error.findings
    if isinstance(error, Damaged):
        return (Finding("container-damaged", place, cause=error.cause),)
    if isinstance(error, OSError):
        return (Finding("io-error", place, cause=os_cause(error)),)
    log.error("internal error", package=package, exc_info=(type(error), error, error.__traceback__))
    return (Finding("internal-error", place, cause=f"{type(error).__name__}: {error}"),)


def _is_exhaustion(error: BaseException | None) -> bool:
    """Also where a reader has taken the lack of memory for a fault of its input."""
    while error:
        no_thread = isinstance(error, RuntimeError) and "can't start new thread" in str(error)
        if no_thread or isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        error = error.__cause__
    return False

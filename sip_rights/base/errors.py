"""Whatever ends a step early becomes a finding. What the surroundings cause is `deferred`."""

import errno

from sip_rights.base.findings import Finding
from sip_rights.base.language import Lang, Place, Text, os_cause
from sip_rights.base.log import log


class EnvironmentFault(OSError):
    """The surroundings forbid the work for now. Whoever bears a failing disk bears this too, so it is an OSError."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(None, finding.message("en"))
        self.finding = finding


class SourcesChanged(EnvironmentFault):
    """Raised instead of filing a result that rests on a table or catalogue data that has changed since it was read."""

    def __init__(self, package: str) -> None:
        super().__init__(Finding("sources-changed", Place(package)))


def findings_for(error: Exception, package: str) -> tuple[Finding, ...]:
    place = Place(package)
    if isinstance(error, EnvironmentFault):
        return (error.finding,)
    if _is_exhaustion(error):
        return (Finding("out-of-memory", place),)
    if isinstance(error, Stop):
        return error.findings
    if isinstance(error, DamagedContainer):
        return (Finding("container-damaged", place, cause=error.cause),)
    if isinstance(error, OSError):
        return (Finding("io-error", place, cause=os_cause(error)),)
    log.error("internal error", package=package, exc_info=error)
    return (Finding("internal-error", place, cause=f"{type(error).__name__}: {error}"),)


def _is_exhaustion(error: BaseException | None) -> bool:
    """Also where a reader has taken the lack of memory for a fault of its input."""
    while error:
        no_thread = isinstance(error, RuntimeError) and "can't start new thread" in str(error)
        if no_thread or isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        error = error.__cause__
    return False


class DamagedContainer(Exception):
    """A member's bytes cannot be had."""

    def __init__(self, cause: Text) -> None:
        self.cause = cause


class Stop(Exception):
    """This package cannot be taken any further. The findings say why."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings


class SetupError(Exception):
    """A call, setting, table or catalogue file is wrong, so no package may be touched."""

    def __init__(self, *causes: Text) -> None:
        super().__init__(*causes)
        self.causes = causes

    def render(self, lang: Lang) -> str:
        """One line for each cause."""
        return "\n".join(cause.render(lang) for cause in self.causes)

    def __str__(self) -> str:
        return self.render("en")

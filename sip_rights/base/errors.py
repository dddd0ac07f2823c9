"""The exceptions that end the work on a package early, and their conversion to findings for its report.

A fault of the environment, such as a full disk, gives the package the outcome `deferred`: it is tried again later.
"""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from sip_rights.base.findings import Finding
from sip_rights.base.language import Lang, Place, Text, os_cause
from sip_rights.base.log import log


class EnvironmentFault(OSError):
    """Raised when a package cannot be processed for now, through a fault of the environment and not of the package.

    It is an OSError, so that code which handles a failing disk handles this fault too.
    """

    def __init__(self, finding: Finding) -> None:
        super().__init__(None, finding.message("en"))
        self.finding = finding


class SourcesChanged(EnvironmentFault):
    """Raised instead of saving a package's result, if the data that it rests on has changed since it was read.

    That data is the staff's rights table, the catalogue data, or what is remembered from earlier assessments.
    """

    def __init__(self, package: str) -> None:
        super().__init__(Finding("sources-changed", Place(package)))


def findings_for(error: Exception, package: str) -> tuple[Finding, ...]:
    """Convert an exception that was raised while a package was processed into error messages (findings) for its report.

    An exception of an unexpected type is also logged, as an internal error.
    """
    place = Place(package)
    if isinstance(error, EnvironmentFault):
        return (error.finding,)
    if _is_out_of_memory(error):
        return (Finding("out-of-memory", place),)
    if isinstance(error, Stop):
        return error.findings
    if isinstance(error, DamagedContainer):
        return (Finding("container-damaged", place, cause=error.cause),)
    if isinstance(error, OSError):
        return (Finding("io-error", place, cause=os_cause(error)),)
    log.error("internal error", package=package, exc_info=error)
    return (Finding("internal-error", place, cause=f"{type(error).__name__}: {error}"),)


def _is_out_of_memory(error: BaseException | None) -> bool:
    """Tell whether an exception, or one that caused it, shows that memory or threads have run out.

    The causes are searched because a parser may have mistaken the lack of memory for a fault of its input.
    """
    while error:
        no_thread = isinstance(error, RuntimeError) and "can't start new thread" in str(error)
        if no_thread or isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        error = error.__cause__
    return False


class DamagedContainer(Exception):
    """Raised when a package's container, such as a zip, is so damaged that a file in it cannot be read."""

    def __init__(self, cause: Text) -> None:
        self.cause = cause


class Stop(Exception):
    """Raised when a package cannot be processed any further. The findings say why."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings


class SetupError(Exception):
    """Raised when an argument, a setting, the rights table or a catalogue file is wrong.

    No package may be touched then.
    """

    def __init__(self, *causes: Text) -> None:
        super().__init__(*causes)
        self.causes = causes

    def render(self, lang: Lang) -> str:
        """Return the error message in the given language, with one line for each cause."""
        return "\n".join(cause.render(lang) for cause in self.causes)

    def __str__(self) -> str:
        return self.render("en")


@contextmanager
def as_setup_error(phrase: Literal["cannot-read", "cannot-write"]) -> Iterator[None]:
    """Turn an OSError into a SetupError that says which file could not be read or written, and why."""
    try:
        yield
    except OSError as error:
        raise SetupError(Text(phrase, cause=os_cause(error))) from error

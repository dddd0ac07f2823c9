"""Runs a hook: the command that the operator has configured for an event, such as a package becoming ready.

The command gets the package's report on standard input, and is run without a shell.
"""

import os
import signal
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from typing import IO

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text, excerpt, os_cause
from sip_rights.base.settings import Hooks
from sip_rights.register.due_hooks import HookEvent
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report


def command_for(event: HookEvent, hooks: Hooks) -> tuple[str, ...]:
    """Return the command that the operator has configured for an event, such as a rejected package, or () if none."""
    command: tuple[str, ...] = getattr(hooks, event)
    return command


class HookRun:
    """The running process of a hook (the operator's configured command).

    Its input and output are temporary files, so that neither side can block the other.
    """

    def __init__(
        self, report: Report, name: str, hooks: Hooks, output: OutputFolder, event: HookEvent | None = None
    ) -> None:
        """Start the operator's configured command for `event`, or without an event the one for the report's outcome.

        The command gets the report as JSON on standard input, and the package's name and paths in `SIP_RIGHTS_*`
        environment variables. If it cannot be started, `failure` says why.
        """
        event = event or report.outcome
        self.failure: Text | None = None
        """Why the hook has failed. None while it runs, and after it has succeeded."""
        self._timeout, self._deadline = hooks.timeout, time.monotonic() + hooks.timeout
        self._files, self._process = ExitStack(), None
        ready, out = report.outcome is Outcome.READY, output.path.absolute()
        page = output.page_of(name, report).absolute()
        if not os.path.exists(page):  # An error outside the job, such as a failed move, has no page of its own.
            page = output.reports.absolute() / f"{name}.html"
        environment = os.environ | {
            "SIP_RIGHTS_NAME": name,
            "SIP_RIGHTS_OUTCOME": report.outcome.value,
            "SIP_RIGHTS_PACKAGE": str(output.packages.absolute() / name) if ready else "",
            "SIP_RIGHTS_PAGE": str(page),
            "SIP_RIGHTS_UPDATE": str(out / "updates" / name) if event == "updated" else "",
            "SIP_RIGHTS_LETTER": str(out / "letters" / f"{name}.html") if report.outcome is Outcome.REJECTED else "",
        }
        try:
            stdin, self._log = self._scratch_file(), self._scratch_file()
            stdin.write(report.to_json().encode() + b"\n")
            stdin.seek(0)
            command = command_for(event, hooks)
            self._process = subprocess.Popen(
                command, stdin=stdin, stdout=self._log, stderr=self._log, env=environment, start_new_session=True
            )
        except OSError as error:
            self.failure = os_cause(error)
            self.close()

    def _scratch_file(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile(dir=durable.temporary_folder()))

    def ended(self, wait: float = 0) -> bool:
        """Wait at most `wait` seconds for the hook's process, and tell whether it has ended.

        A process that is past its timeout is killed. After a timeout or a non-zero exit code, `failure` says what
        happened.
        """
        if self._process is None:
            return True
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(max(0, min(wait, self._deadline - time.monotonic())))
        if (code := self._process.returncode) is None and time.monotonic() < self._deadline:
            return False
        if code is None:
            self.failure = Text("hook-timeout", seconds=f"{self._timeout:g}")
        elif code:
            self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 300))
            self.failure = Text("hook-exit", code=code, output=excerpt(self._log.read().decode(errors="replace"), 300))
        self.close()
        return True

    def close(self) -> None:
        """Kill the hook's process and all its children, if it is still running, and close its temporary files."""
        if self._process and self._process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._process = None
        with suppress(OSError):
            self._files.close()

"""Running the command that the settings name for an outcome: no shell, the report on standard input."""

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
    command: tuple[str, ...] = getattr(hooks, event)
    return command


class HookRun:
    """A hook under way. It talks through files, so that neither side can block the other."""

    def __init__(
        self, report: Report, name: str, hooks: Hooks, output: OutputFolder, event: HookEvent | None = None
    ) -> None:
        """The `event` names the hook; without one it is that of the report's outcome."""
        event = event or report.outcome
        self.failure: Text | None = None
        self._timeout, self._deadline = hooks.timeout, time.monotonic() + hooks.timeout
        self._files, self._process = ExitStack(), None
        ready, out = report.outcome is Outcome.READY, output.path.absolute()
        page = output.page_of(name, report).absolute()
        if not os.path.exists(page):  # Trouble around a package has no page of its own.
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
            given, self._said = self._scratch_file(), self._scratch_file()
            given.write(report.to_json().encode() + b"\n")
            given.seek(0)
            command = command_for(event, hooks)
            self._process = subprocess.Popen(
                command, stdin=given, stdout=self._said, stderr=self._said, env=environment, start_new_session=True
            )
        except OSError as error:
            self.failure = os_cause(error)
            self.close()

    def _scratch_file(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile(dir=durable.temporary_folder()))

    def ended(self, wait: float = 0) -> bool:
        if self._process is None:
            return True
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(max(0, min(wait, self._deadline - time.monotonic())))
        if (code := self._process.returncode) is None and time.monotonic() < self._deadline:
            return False
        if code is None:
            self.failure = Text("hook-timeout", seconds=f"{self._timeout:g}")
        elif code:
            self._said.seek(max(0, self._said.seek(0, os.SEEK_END) - 300))
            self.failure = Text("hook-exit", code=code, output=excerpt(self._said.read().decode(errors="replace"), 300))
        self.close()
        return True

    def close(self) -> None:
        """End the hook, with all that it has started, if it is still running."""
        if self._process and self._process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._process = None
        with suppress(OSError):
            self._files.close()

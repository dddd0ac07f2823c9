"""Writes a watcher's metrics as a file for the textfile collector of Prometheus's node exporter."""

from pathlib import Path

from msgspec import Struct

from sip_rights.base.findings import Outcome


class Metrics(Struct, frozen=True, kw_only=True):
    """The values of a watcher's gauges at one moment. The help texts in `text` say what each one means."""

    packages: dict[Outcome, int]
    waiting: int
    oldest: float
    stuck: int
    hooks: int
    workers: int
    paused: bool
    last_pass: float

    def text(self) -> str:
        """Return the gauges in Prometheus's text format."""
        by_outcome = {f'{{outcome="{outcome}"}}': count for outcome, count in self.packages.items()}
        gauges: list[tuple[str, str, dict[str, float]]] = [
            ("packages", "Reports in the output folder.", {**by_outcome}),
            ("queue_length", "Deliveries that are settling, waiting or being processed.", {"": self.waiting}),
            ("oldest_waiting_seconds", "The age of the oldest delivery in the inbox.", {"": self.oldest}),
            ("stuck_moves", "Originals that could not be put away.", {"": self.stuck}),
            ("hooks_pending", "Hooks that have yet to succeed.", {"": self.hooks}),
            ("workers", "Live workers of the queue, or the size of the local pool.", {"": self.workers}),
            ("paused", "1 while the output folder or a source cannot be used.", {"": self.paused}),
            ("last_pass_timestamp_seconds", "When the inbox was last looked at.", {"": self.last_pass}),
        ]
        lines = []
        for name, help_text, values in gauges:
            lines += [f"# HELP sip_rights_{name} {help_text}", f"# TYPE sip_rights_{name} gauge"]
            lines += [f"sip_rights_{name}{labels} {int(value)}" for labels, value in values.items()]
        return "\n".join(lines) + "\n"

    def write(self, path: Path, drafts: Path) -> None:
        """Write the metrics to `path` atomically, in Prometheus's text format.

        A temporary file is made in the folder `drafts`, which must be on the same file system. Raises OSError.
        """
        draft = drafts / f".{path.name}.draft"
        draft.write_text(self.text())
        draft.replace(path)

"""A text file for the textfile collector of Prometheus's node exporter."""

import time
from pathlib import Path

from sip_rights.findings import Outcome


def write_metrics(path: Path, counts: dict[Outcome, int], *, waiting: int, hooks: int, paused: bool) -> None:
    gauges: dict[str, tuple[str, dict[str, int]]] = {
        "packages": ("Reports in the output folder.", {f'{{outcome="{key}"}}': value for key, value in counts.items()}),
        "queue_length": ("Deliveries that are settling, waiting or being processed.", {"": waiting}),
        "hooks_pending": ("Hooks that have yet to succeed.", {"": hooks}),
        "paused": ("1 while the table or the catalogue data cannot be used.", {"": int(paused)}),
        "last_pass_timestamp_seconds": ("When the inbox was last looked at.", {"": int(time.time())}),
    }
    lines = []
    for name, (meaning, values) in gauges.items():
        lines += [f"# HELP sip_rights_{name} {meaning}", f"# TYPE sip_rights_{name} gauge"]
        lines += [f"sip_rights_{name}{labels} {value}" for labels, value in values.items()]
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text("\n".join(lines) + "\n")
    draft.replace(path)

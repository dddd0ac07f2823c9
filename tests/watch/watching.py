"""Helpers that the tests of the watcher share."""

import json
import os

from tests.builders import COMMAND, PDM, cli, json_lines, mets, person, use, write

DISPUTED = mets(use(PDM) + person("1900-1990"))
_OVERRIDES = "--bounding-set=-dac_override,-dac_read_search,-fowner,-lease"
AS_PLAIN_USER = ("setpriv", _OVERRIDES, COMMAND) if os.geteuid() == 0 else (COMMAND,)
"""The command, run so that file permissions apply to it. Root ignores them unless it gives up that right."""


def configured(tmp_path, hook=None, outcomes=("ready", "review", "rejected", "deferred"), top="", watch=""):
    """Write a settings file with quick polls and hooks, and return the arguments that name it.

    By default each hook appends its report to the file `hooked`. `top` and `watch` are further lines of TOML.
    """
    command = json.dumps(["sh", "-c", hook or 'cat >> "$0"', str(tmp_path / "hooked")])
    hooks = "".join(f"{outcome} = {command}\n" for outcome in outcomes)
    content = f"{top}\n[watch]\npoll = 0.05\nretry = 0.1\nlease = 1\n{watch}\n[hooks]\n{hooks}"
    return "--config", write(tmp_path / "c.toml", content)


def hook_reports(tmp_path):
    """Return the reports that the default hook has received and written in full."""
    path = tmp_path / "hooked"
    return json_lines(path.read_text().rpartition("\n")[0]) if path.exists() else []


def hook_outcomes(tmp_path):
    """Return the package and outcome of each report that the default hook has received, sorted."""
    return sorted((each["package"], each["outcome"]) for each in hook_reports(tmp_path))


def once(inbox, out, *arguments, **options):
    """Run one pass of the watcher, with no wait for deliveries to stop changing, and return the ended process."""
    return cli("watch", inbox, "--out", out, "--once", "--settle", 0, *arguments, **options)


def listed(path):
    """Return the sorted names in a folder, or none if the folder does not exist."""
    return sorted(os.listdir(path)) if path.exists() else []


def gauges(path):
    """Return the values in a metrics file, by their names without the prefix."""
    lines = path.read_text().splitlines() if path.exists() else []
    pairs = (line.removeprefix("sip_rights_").rsplit(" ", 1) for line in lines if line[0] != "#")
    return {name: int(value) for name, value in pairs}


def after_three_polls(path):
    """Return a condition that holds once the watcher has written its metrics three more times."""
    seen = set()
    return lambda: len(seen.add(path.exists() and path.stat().st_mtime_ns) or seen) > 3

"""Runs the fuzz targets with atheris: `python -m tools.fuzz SECONDS [PARSER...] [options of libFuzzer]`.

The seconds are processor time, so that a busy machine does not shorten a run. Without a parser, all are run. Inputs
that break a target are saved in build/fuzz/.
"""

import logging
import os
import subprocess
import sys
import time
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["sip_rights"]):
    from tools.fuzz_targets import TARGETS


def fuzz(name: str, seconds: float, options: list[str]) -> None:
    target, seeds = TARGETS[name]
    folder = Path("build", "fuzz", name)
    folder.mkdir(parents=True, exist_ok=True)
    for count, seed in enumerate(seeds):
        (folder / f"seed-{count}").write_bytes(seed)
    start, runs = time.process_time(), 0

    def tell(ending: str) -> None:
        print(f"{name}: {ending} after {runs} inputs in {time.process_time() - start:.0f} s", flush=True)

    def timed(data: bytes) -> None:
        nonlocal runs
        if time.process_time() - start >= seconds:
            tell("nothing found")
            os._exit(0)  # libFuzzer takes any other way out for a crash.
        runs += 1
        try:
            target(data)
        except BaseException:
            tell("FAILED")
            raise

    logging.disable()
    atheris.Setup([name, str(folder), f"-artifact_prefix={folder}-", "-timeout=10", "-max_len=8192", *options], timed)
    atheris.Fuzz()


seconds, *arguments = sys.argv[1:]
options = [each for each in arguments if each.startswith("-")]
names = [each for each in arguments if each not in options] or list(TARGETS)
if len(names) == 1:
    fuzz(names[0], float(seconds), options)
for name in names:  # libFuzzer can start only once in a process.
    subprocess.run([sys.executable, "-m", "tools.fuzz", seconds, name, *options], check=True)

"""python -m tools.fuzz PARSER [options of libFuzzer]. What it finds is kept in build/fuzz/."""

import logging
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["sip_rights"]):
    from tools.fuzz_targets import TARGETS

name, *options = sys.argv[1:]
target, seeds = TARGETS[name]
folder = Path("build", "fuzz", name)
folder.mkdir(parents=True, exist_ok=True)
for count, seed in enumerate(seeds):
    (folder / f"seed-{count}").write_bytes(seed)
logging.disable()
atheris.Setup([name, str(folder), f"-artifact_prefix={folder}-", "-timeout=10", "-max_len=8192", *options], target)
atheris.Fuzz()

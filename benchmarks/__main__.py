"""Runs benchmarks: `python -m benchmarks [NAME... | long]`.

The data goes to build/, or to the folder in BENCH_DIR, and needs 10 GiB.

A module here may list CONTESTS, which become rows of one table, and MEASURES, which word their own result. Those that
it also lists in LONG take minutes each, and run only when they are named, or with `long`.
"""

import os
import pkgutil
import platform
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from benchmarks.measure import compare

os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program has its bytecode.
scratch = Path(os.environ.get("BENCH_DIR", "build")).absolute()
scratch.mkdir(exist_ok=True)

contests, measures, long = {}, [], []
for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
    if found.name != "__main__":
        module = import_module(f"benchmarks.{found.name}")
        contests |= getattr(module, "CONTESTS", {})
        measures += getattr(module, "MEASURES", ())
        long += getattr(module, "LONG", ())

everything, asked = [*contests, *measures], set(sys.argv[1:])
names = [each.__name__ for each in everything]
if unknown := asked - {*names, "long"}:
    sys.exit(f"Unknown: {', '.join(sorted(unknown))}. There are: {', '.join(names)}; and long.")
if asked:
    chosen = [each for each in everything if each.__name__ in asked or ("long" in asked and each in long)]
else:
    chosen = [each for each in everything if each not in long]

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| benchmark | target | median ratio (range) | ours | theirs | our peak memory |\n|---|---|---|---|---|---|")
took = []
for benchmark in chosen:
    start = time.perf_counter()
    with tempfile.TemporaryDirectory(dir=scratch) as name:
        if benchmark in contests:
            target, rounds = contests[benchmark]
            result = compare(benchmark(Path(name)), Path(name), rounds)
            print(f"| {benchmark.__name__} | {target} | {result} |", flush=True)
        else:
            print(f"\n{benchmark(Path(name))}", flush=True)
    took.append(f"{benchmark.__name__} {time.perf_counter() - start:.0f} s")
print(f"\nWith making their data, the benchmarks took: {', '.join(took)}")

"""python -m benchmarks [NAME...]. The data goes to build/, or to the folder in BENCH_DIR, and needs 10 GiB."""

import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import endurance
from benchmarks.contests import CONTESTS
from benchmarks.measure import compare

os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program has its bytecode.
scratch = Path(os.environ.get("BENCH_DIR", "build")).absolute()
scratch.mkdir(exist_ok=True)

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| benchmark | target | median ratio (range) | ours | theirs | our peak memory |\n|---|---|---|---|---|---|")
for benchmark in (*CONTESTS, endurance.watcher, endurance.overview):
    if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
        with tempfile.TemporaryDirectory(dir=scratch) as name:
            if benchmark in CONTESTS:
                target, rounds = CONTESTS[benchmark]
                result = compare(benchmark(Path(name)), Path(name), rounds)
                print(f"| {benchmark.__name__} | {target} | {result} |", flush=True)
            else:
                print(f"\n{benchmark(Path(name))}", flush=True)

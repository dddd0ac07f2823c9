"""Prints a constraints file for pip: `python -m tools.requirements lowest|installed`.

`lowest` holds each dependency of the product to its declared lower bound. `installed` gives this environment's version
of every package that the product and its checks need, directly or not.
"""

import sys
import tomllib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

_PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
_HEADING = """\
# The versions with which this release was tested, on Python {}.{}: pip install --constraint constraints.txt .
# `make constraints` writes this file."""


def declared(*extras: str) -> list[Requirement]:
    lines = [*_PROJECT["dependencies"], *(it for extra in extras for it in _PROJECT["optional-dependencies"][extra])]
    return [each for each in map(Requirement, lines) if each.name != _PROJECT["name"]]


def lowest() -> list[str]:
    return [f"{each.name}=={it.version}" for each in declared("queue") for it in each.specifier if it.operator == ">="]


def installed() -> list[str]:
    names = _with_all_they_need(declared("queue", "test", "lint"))
    return [_HEADING.format(*sys.version_info), *(f"{each}=={metadata.version(each)}" for each in sorted(names))]


def _with_all_they_need(requirements: Iterable[Requirement]) -> set[str]:
    seen, waiting = set[Requirement](), list(requirements)
    while waiting:
        if (wanted := waiting.pop()) in seen:
            continue
        seen.add(wanted)
        for each in map(Requirement, metadata.requires(wanted.name) or ()):
            if not each.marker or any(each.marker.evaluate({"extra": extra}) for extra in ("", *wanted.extras)):
                waiting.append(each)
    return {canonicalize_name(each.name) for each in seen}


if __name__ == "__main__":
    print(*{"lowest": lowest, "installed": installed}[sys.argv[1]](), sep="\n")

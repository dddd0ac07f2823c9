"""What is imported is declared, and what is declared has a lower bound and a tested version."""

import ast
import sys
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.builders import ROOT
from tools.requirements import declared, lowest

OURS = {"sip_rights", "tests", "tools", "benchmarks"}
FOR_THE_TYPE_CHECKER = {"_typeshed"}


def imported_in(*folders):
    """Return the distributions that the code imports, wherever in a file the import stands."""
    modules = set()
    for path in (each for folder in folders for each in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules |= {each.name for each in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    packages = {each.partition(".")[0] for each in modules} - sys.stdlib_module_names - OURS - FOR_THE_TYPE_CHECKER
    providers = packages_distributions()
    providers.setdefault("sklearn", ["scikit-learn"])  # It is installed only to train the classifier.
    return {canonicalize_name(providers.get(each, [each])[0]) for each in packages}


def names(requirements):
    return {canonicalize_name(each.name) for each in requirements}


def test_the_product_declares_what_it_imports_and_nothing_else():
    assert imported_in("sip_rights") == names(declared("queue"))


def test_the_tests_and_tools_declare_what_they_import():
    assert imported_in("tests", "tools", "benchmarks") - names(declared("queue", "test", "fuzz", "train")) == set()


def test_each_dependency_of_the_product_has_a_lower_bound():
    assert names(map(Requirement, lowest())) == names(declared("queue"))


@pytest.mark.parametrize("wanted", declared("queue", "test", "lint"), ids=lambda each: each.name)
def test_the_constraints_name_a_version_that_is_allowed(wanted):
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    tested = dict(each.split("==") for each in lines if not each.startswith("#"))
    version = tested.get(canonicalize_name(wanted.name))
    assert version and version in wanted.specifier, "run: make constraints"

import subprocess

import pytest
from hypothesis import HealthCheck, settings

from tests.builders import COMMAND
from tests.office import Office

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_startup_cache(tmp_path_factory):
    """Give all tests one folder of parsed texts and compiled templates, so that each command starts quickly."""
    return tmp_path_factory.mktemp("startup")


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch, tmp_path_factory, shared_startup_cache):
    """Run each test in English, with no colour and no proxy, and with a cache folder of its own."""
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    cache = tmp_path_factory.mktemp("cache")
    (cache / "sip-rights").mkdir()
    (cache / "sip-rights" / "startup").symlink_to(shared_startup_cache)
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("FORCE_COLOR", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


@pytest.fixture
def start(tmp_path):
    """Give a function that starts the command in the background, with its log in `.log`, until the test ends."""
    started = []

    def run(*arguments, command=(COMMAND,), **options):
        log = tmp_path / f"log-{len(started)}"
        with log.open("w") as file:
            started.append(subprocess.Popen([*command, *map(str, arguments)], stdout=file, stderr=file, **options))
        started[-1].log = log
        return started[-1]

    yield run
    for each in started:
        each.kill()
        each.wait()


def pytest_generate_tests(metafunc):
    """Refuse a table of test cases with a row that has no id. Only a list of short, plain values names itself."""
    for table in metafunc.definition.iter_markers("parametrize"):
        unnamed = [row for row in table.args[1] if not (getattr(row, "id", None) or names_itself(row))]
        if unnamed and "ids" not in table.kwargs:
            pytest.fail(f"{metafunc.definition.nodeid}: {len(unnamed)} rows need pytest.param(…, id=…)", pytrace=False)


def names_itself(value):
    return value is None or isinstance(value, int) or (isinstance(value, str) and 0 < len(value) <= 60)

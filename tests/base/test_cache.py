import os

import jinja2
import pytest

from sip_rights.base import cache
from sip_rights.report.bytecode_cache import bytecode_cache
from tests.builders import FIXTURES, cli, tree, write

DAMAGE = [
    pytest.param(lambda data: b"", id="emptied"),
    pytest.param(lambda data: data[:20], id="cut off early"),
    pytest.param(lambda data: data[:-3], id="cut off late"),
    pytest.param(lambda data: bytes(len(data)), id="filled with zeros"),
]


@pytest.fixture
def startup(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "sip-rights" / "startup"


def rendered(folder):
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(folder), bytecode_cache=bytecode_cache())
    return environment.get_template("t.html").render(name="Elbe")


def test_a_toml_file_is_parsed_only_once(startup, tmp_path, monkeypatch):
    cache.read_toml(path := write(tmp_path / "a.toml", 'claim = "protected"'))
    monkeypatch.delattr(cache.tomllib, "loads")
    assert cache.read_toml(path) == {"claim": "protected"}


def test_a_changed_toml_file_is_parsed_again(startup, tmp_path):
    cache.read_toml(write(tmp_path / "a.toml", 'claim = "free"'))
    assert cache.read_toml(write(tmp_path / "a.toml", 'claim = "protected"')) == {"claim": "protected"}


@pytest.mark.parametrize(
    "damage", [*DAMAGE, pytest.param(lambda data: data.replace(b"protected", b"free"), id="another value")]
)
def test_a_damaged_copy_of_a_toml_file_is_not_used(startup, tmp_path, damage):
    cache.read_toml(path := write(tmp_path / "a.toml", 'claim = "protected"'))
    (copy,) = startup.iterdir()
    copy.write_bytes(damage(copy.read_bytes()))
    assert cache.read_toml(path) == {"claim": "protected"}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_compiled_template_is_not_used(startup, tmp_path, damage):
    write(tmp_path / "t.html", "An der {{ name }}")
    rendered(tmp_path)
    (compiled,) = startup.iterdir()
    compiled.write_bytes(damage(compiled.read_bytes()))
    assert rendered(tmp_path) == "An der Elbe"


def test_texts_and_templates_work_where_no_cache_folder_can_be_made(startup, tmp_path):
    write(tmp_path / "cache", "a file in the way")
    write(tmp_path / "t.html", "An der {{ name }}")
    assert (cache.read_toml(write(tmp_path / "a.toml", "a = 1")), rendered(tmp_path)) == ({"a": 1}, "An der Elbe")


def test_a_cache_folder_that_is_no_absolute_path_is_not_made(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", "~")
    assert (cache.startup_cache(), os.listdir(tmp_path)) == (None, [])


def test_the_command_fills_the_users_cache_once(startup, tmp_path):
    package = FIXTURES / "packages" / "case-1-public-domain"
    cli("process", package, "--out", tmp_path / "first")
    filled = tree(startup)
    cli("process", package, "--out", tmp_path / "second")
    assert {"template", "vocabulary", "phrases"} <= {name.partition("-")[0] for name in filled}
    assert tree(startup) == filled

import dataclasses
import sys

import jinja2
import pytest

from sip_rights.base.precompiled import dataclass_methods, kept, read_toml
from sip_rights.report.template_loader import TemplateLoader
from tests.builders import write


@pytest.fixture(autouse=True)
def beside_the_file(monkeypatch):
    monkeypatch.setattr(sys, "pycache_prefix", None)


def test_a_result_is_made_once_for_a_source(tmp_path):
    results = iter(["first", "second"])
    assert [kept(tmp_path / "a", source, results.__next__) for source in (b"1", b"1", b"2")] == [
        "first",
        "first",
        "second",
    ]


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-3], lambda data: data[:-1] + b"X"])
def test_a_damaged_copy_is_made_anew(tmp_path, damage):
    read_toml(path := write(tmp_path / "a.toml", 'claim = "protected"'))
    (copy,) = (tmp_path / "__pycache__").iterdir()
    copy.write_bytes(damage(copy.read_bytes()))
    assert read_toml(path) == {"claim": "protected"}


def test_an_installation_that_cannot_keep_a_copy_works_without(tmp_path):
    write(tmp_path / "__pycache__", "no folder")
    assert read_toml(write(tmp_path / "a.toml", "a = 1")) == {"a": 1}


def test_a_template_that_was_compiled_without_escaping_is_not_used_with_it(tmp_path):
    write(tmp_path / "t.html", "{{ text }}")
    environments = [jinja2.Environment(loader=TemplateLoader(tmp_path), autoescape=it) for it in (False, True, True)]
    assert [each.get_template("t.html").render(text="<") for each in environments] == ["<", "&lt;", "&lt;"]


def test_a_dataclass_from_kept_methods_is_an_ordinary_one(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "pycache_prefix", str(tmp_path))
    for default in (1, 2):
        with dataclass_methods():
            kind = dataclasses.make_dataclass("Point", [("x", int, default)], frozen=True)
        assert (repr(kind()), kind() == kind(default), kind() == kind(7)) == (f"Point(x={default})", True, False)
        with pytest.raises(dataclasses.FrozenInstanceError):
            kind().x = 3
    assert (len(list(tmp_path.rglob("precompiled.py.*.marshal"))), hasattr(dataclasses, "exec")) == (1, False)

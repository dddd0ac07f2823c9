"""The docs' examples are run, and what is generated is current."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sip_rights import Settings
from tests.builders import COMMAND, ROOT, needs, write
from tools.reference import generated

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text())


@pytest.fixture
def run(tmp_path):
    for name in ("fixtures", "examples"):
        shutil.copytree(ROOT / name, tmp_path / name)
    environment = os.environ | {"PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}"}
    return lambda *command: subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    "command",
    [
        pytest.param((*runner, code), id=f"{page.name}: {language} example {number}")
        for language, runner in {"sh": ("sh", "-ec"), "python": (sys.executable, "-c")}.items()
        for page in PAGES
        for number, code in enumerate(blocks(page, language), 1)
    ],
)
def test_an_example_runs(run, command):
    done = run(*command)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_example_settings_load(tmp_path):
    assert Settings.load(ROOT / "examples" / "sip-rights.toml").policy.vocabulary
    (hooks,) = (code for page in PAGES for code in blocks(page, "toml"))
    assert Settings.load(write(tmp_path / "c.toml", hooks)).hooks.ready


def test_the_systemd_units_verify(tmp_path):
    needs(shutil.which("systemd-analyze"), "systemd-analyze")
    units = [
        write(tmp_path / unit.name, unit.read_text().replace("/opt/sip-rights/bin/sip-rights", COMMAND))
        for unit in (ROOT / "examples" / "systemd").iterdir()
    ]
    done = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True)
    assert (done.returncode, "sip-rights" in done.stderr) == (0, False), done.stderr


def test_what_is_generated_is_current():
    assert [path.name for path, content in generated().items() if path.read_text() != content] == [], "run: make docs"


def links(page):
    """Return each link of a page as the file that it leads to and its anchor."""
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """Return the anchors of a page, as GitHub makes them from its headings."""
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?s)```.*?```", "", page.read_text()))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_its_heading(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [(file.name, anchor) for file, anchor in links(page) if anchor and anchor not in anchors(file)] == []


def test_the_readme_links_every_page():
    readme = ROOT / "README.md"
    assert set(PAGES) - {file for file, _ in links(readme)} == {readme}


def test_the_readme_lists_every_command(run):
    offered = re.findall(r"(?m)^  ([a-z]+)  ", run("sip-rights", "--lang", "en", "--help").stdout)
    section = (ROOT / "README.md").read_text().partition("## Commands")[2].partition("\n## ")[0]
    assert "process" in offered
    assert sorted(re.findall(r"(?m)^\| `([a-z]+) ", section)) == sorted(offered)

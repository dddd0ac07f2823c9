"""The product as a stranger gets it: installed into a new environment, far from the checkout."""

import re
import shutil
import subprocess
import sys
import zipfile

import httpx
import pytest

from tests.builders import FIXTURES, ROOT, issued, json_lines, mets, needs, person, record, sip, wait_until, write

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT], cwd=folder, check=True)
    (built,) = folder.glob("*.whl")
    return built


@pytest.fixture(scope="module", params=["wheel", "git"])
def command(request, tmp_path_factory):
    if request.param == "wheel":
        arguments = ["--constraint", ROOT / "constraints.txt", request.getfixturevalue("wheel")]
    else:
        needs((ROOT / ".git").exists(), "a git checkout")
        arguments = [f"git+{ROOT.as_uri()}"]
    environment = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    subprocess.run([environment / "bin" / "pip", "install", "--quiet", "--no-compile", *arguments], check=True)
    yield environment / "bin" / "sip-rights"
    shutil.rmtree(environment)


@pytest.fixture
def run(command, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: subprocess.run([command, *arguments], capture_output=True, text=True)


def process_the_samples(run):
    sources = "--catalogue", FIXTURES / "titles.pp", "--table", FIXTURES / "rights.csv"
    done = run("process", *FIXTURES.glob("packages/*"), "--out", "out", *sources, "--json")
    return sorted(each["outcome"] for each in json_lines(done.stdout))


def test_the_wheel_holds_every_file_of_the_package_and_nothing_else(wheel):
    def files_in(folder):
        found = (each for each in (ROOT / folder).rglob("*") if each.is_file() and "__pycache__" not in each.parts)
        return {each.relative_to(ROOT).as_posix() for each in found}

    with zipfile.ZipFile(wheel) as archive:
        packed = {each for each in archive.namelist() if ".dist-info/" not in each}
    assert packed == files_in("sip_rights") | {f"sip_rights/{each}" for each in files_in("xsd")}


def test_it_processes_the_samples_and_has_its_schemas(run, tmp_path):
    assert process_the_samples(run) == [*["ready"] * 6, "rejected", "review"]
    assert "case-6-out-of-print" in (tmp_path / "out" / "index.html").read_text()
    assert "<copyrightStatus" in run("export", "case-1-public-domain", "--out", "out").stdout
    invalid = write(tmp_path / "m.xml", mets(rights=record("frei", schema="1.0")))
    assert "“frei” is not allowed" in run("check", invalid).stdout


def test_it_refreshes(run, tmp_path):
    run("process", sip(tmp_path / "a", mets(person("1880-1950") + issued(1930))), "--out", "out", "--as-of", "1.1.2020")
    (changed,) = json_lines(run("refresh", "out", "--json").stdout)
    assert [each["status"] for each in changed["history"]] == ["copyrighted", "publicdomain"]
    assert "publicdomain" in (tmp_path / "out" / "updates" / "a" / "rights.xml").read_text()


def test_it_serves_the_desk(run, command, start):
    process_the_samples(run)
    server = start("serve", "out", "--port", 0, command=(command,))
    wait_until(lambda: "\n" in server.log.read_text())
    address = re.search(r"http://\S+", server.log.read_text())[0]
    with httpx.Client(base_url=address.partition("?")[0], follow_redirects=True, timeout=60) as client:
        assert client.get(address).status_code == 200
        assert "contradiction" in client.get("jobs/review").text
        pages = ("packages", "sources", "lookup", "downloads")
        assert {each: client.get(each).status_code for each in pages} == dict.fromkeys(pages, 200)


def test_it_says_how_to_get_the_queue_which_is_an_extra(run):
    assert 'pip install ".[queue]"' in run("worker", "--queue", "redis://127.0.0.1:1").stderr

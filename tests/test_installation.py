import subprocess
import sys

import pytest

from tests.builders import FIXTURES, ROOT, mets, needs, record, write


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout_it_runs_with_its_schemas(tmp_path, source):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT).check_returncode()
        (package,) = tmp_path.glob("*.whl")
    else:
        needs((ROOT / ".git").exists(), "a git checkout")
        package = f"git+{ROOT.as_uri()}"
    run(sys.executable, "-m", "venv", "venv").check_returncode()
    run("venv/bin/pip", "install", package).check_returncode()
    cases = FIXTURES.glob("packages/case-*")
    done = run("venv/bin/sip-rights", "process", *cases, "--out", "out", "--catalogue", FIXTURES / "titles.pp")
    assert (done.returncode, (tmp_path / "out" / "index.html").exists()) == (0, True), done.stderr
    invalid = write(tmp_path / "m.xml", mets(rights=record("frei", schema="1.0")))
    assert "“frei” is not allowed" in run("venv/bin/sip-rights", "check", invalid).stdout
    assert list(tmp_path.glob("venv/lib/*/site-packages/sip_rights/report.schema.json"))
    assert 'pip install ".[queue]"' in run("venv/bin/sip-rights", "worker", "--queue", "redis://127.0.0.1:1").stderr

"""What an operator copies from examples/ and docs/ does what it says."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from sip_rights.base.findings import Outcome
from sip_rights.watch.metrics import Metrics
from tests.builders import COMMAND, FIXTURES, ROOT, file_entry, mets, needs, sip, tree, write

RULES = ROOT / "examples" / "prometheus" / "sip-rights.rules.yml"
HEALTHY = {"waiting": 1, "oldest": 5, "stuck": 0, "hooks": 0, "workers": 2, "paused": False, "last_pass": 7200}


def environment(**more):
    return os.environ | {"PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}", **more}


def promtool(*arguments, **options):
    needs(shutil.which("promtool"), "promtool")
    done = subprocess.run(["promtool", *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def metrics(**changes):
    return Metrics(packages=dict.fromkeys(Outcome, 1), **(HEALTHY | changes)).text()


def test_the_rules_and_the_metrics_pass_promtool():
    promtool("check", "rules", RULES)
    promtool("check", "metrics", input=metrics())


@pytest.mark.parametrize(
    ("text", "alert"),
    [
        pytest.param(metrics(), None, id="all is well"),
        pytest.param(metrics(workers=0, waiting=0), None, id="no worker and no work"),
        pytest.param("", "SipRightsMetricsMissing", id="no metrics"),
        pytest.param(metrics(last_pass=0), "SipRightsSilent", id="no pass for hours"),
        pytest.param(metrics(paused=True), "SipRightsPaused", id="paused"),
        pytest.param(metrics(oldest=7 * 3600), "SipRightsDeliveryWaiting", id="a delivery waits for hours"),
        pytest.param(metrics(stuck=1), "SipRightsMoveStuck", id="an original cannot be moved"),
        pytest.param(metrics(workers=0), "SipRightsNoWorker", id="work but no worker"),
        pytest.param(metrics(hooks=1), "SipRightsHookFailing", id="a hook keeps failing"),
    ],
)
def test_two_hours_of_a_trouble_fire_its_alert_and_no_other(tmp_path, text, alert):
    samples = [line.rsplit(" ", 1) for line in text.splitlines() if line[0] != "#"]
    firing = [{"labels": f'{{alertname="{alert}"}}', "value": 1}] if alert else []
    query = 'count by (alertname) (ALERTS{alertstate="firing"})'
    case = {
        "interval": "1m",
        "input_series": [{"series": name, "values": f"{value}+0x120"} for name, value in samples],
        "promql_expr_test": [{"expr": query, "eval_time": "2h", "exp_samples": firing}],
    }
    promtool("test", "rules", write(tmp_path / "t.yml", json.dumps({"rule_files": [str(RULES)], "tests": [case]})))
    assert alert is None or alert in (ROOT / "docs" / "operation.md").read_text()


def step(package, out, *options, **variables):
    """Run the script step as Kitodo does, which reads standard output to its end before standard error."""
    command = ["timeout", "60", ROOT / "examples" / "script-step.sh", package, out, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment(**variables)) as run:
        _, errors = run.stdout.read(), run.stderr.read()
        return run.wait(), errors.decode(errors="replace")


def test_the_script_step_does_not_hang_on_many_findings(tmp_path, out):
    missing = [file_entry(f"file://data/{'scan' * 40}{count}.tif", b"") for count in range(600)]
    code, errors = step(sip(tmp_path / "p", mets(files=missing)), out, "--json")
    assert (code, "rejected" in errors, len(errors) <= 4096) == (1, True, True)


@pytest.mark.parametrize(
    ("package", "free", "variables", "code"),
    [
        pytest.param("case-1-public-domain", 0, {"SIP_RIGHTS_RETRY_EXIT": "98"}, 0, id="ready"),
        pytest.param("damaged", 0, {"SIP_RIGHTS_RETRY_EXIT": "98"}, 1, id="rejected"),
        pytest.param("case-1-public-domain", 2**62, {}, 1, id="deferred with no retry code"),
        pytest.param(
            "case-1-public-domain", 2**62, {"SIP_RIGHTS_RETRY_EXIT": "98"}, 98, id="deferred with a retry code"
        ),
        pytest.param(
            "case-1-public-domain",
            2**62,
            {"SIP_RIGHTS_RETRY_EXIT": "256"},
            1,
            id="deferred with an impossible retry code",
        ),
    ],
)
def test_the_script_step_asks_for_another_try_only_for_a_deferred_package(tmp_path, package, free, variables, code):
    config = write(tmp_path / "c.toml", f"limits.free_bytes = {free}")
    ended, errors = step(FIXTURES / "packages" / package, tmp_path / "out", "--config", config, **variables)
    assert (ended, bool(errors)) == (code, code != 0)


def test_the_delivery_script_can_be_run_again_and_after_a_crash(tmp_path):
    script = re.search(r"(?s)```sh\n(.*?)```", (ROOT / "docs" / "integration.md").read_text())[1]
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    name = "case-3-cc0-article"
    write(tmp_path / "inbox" / f".{name}" / "half-copied", "")

    def run():
        return subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment(), capture_output=True).returncode

    assert [run(), run()] == [0, 0]
    assert tree(tmp_path / "inbox") == tree(tmp_path / "staging" / "packages")
    write(tmp_path / "inbox" / name / "sip.xml", "an earlier delivery")
    assert (run(), (tmp_path / "inbox" / name / "sip.xml").read_text()) == (75, "an earlier delivery")

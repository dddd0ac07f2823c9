"""Tests the environment variables that a hook gets."""

from contextlib import closing

import pytest

from sip_rights.base.settings import Hooks
from sip_rights.register.folder import OutputFolder
from sip_rights.work.hooks import HookRun
from tests.builders import PAYLOAD, process, sip


@pytest.mark.parametrize(
    ("payload", "event", "expected"),
    [
        pytest.param(PAYLOAD, None, "ready|out/packages/p||", id="ready names the package"),
        pytest.param(PAYLOAD, "updated", "updated|out/packages/p|out/updates/p|", id="updated names the update too"),
        pytest.param({}, None, "rejected|||out/letters/p.html", id="rejected names the letter"),
    ],
)
def test_the_environment_names_what_belongs_to_the_event(tmp_path, out, payload, event, expected):
    script = 'printf %s "$1|$SIP_RIGHTS_PACKAGE|$SIP_RIGHTS_UPDATE|$SIP_RIGHTS_LETTER" > "$0"'
    hooks = Hooks(**{it: ("sh", "-c", script, str(tmp_path / "said"), it) for it in ("ready", "rejected", "updated")})
    report = process(sip(tmp_path / "p", payload=payload), out)
    with closing(HookRun(report, "p", hooks, OutputFolder(out), event)) as hook:
        assert hook.ended(wait=60)
    assert (tmp_path / "said").read_text().replace(f"{tmp_path}/", "") == expected

import json
import os
import pty
import subprocess
import sys

import pytest
from lxml import etree

from sip_rights.record import serialise
from tests.builders import (
    COMMAND,
    FIXTURES,
    NEW,
    PDM,
    cli,
    json_lines,
    mets,
    ppn,
    record,
    sip,
    tree,
    use,
    write,
)

CASES = FIXTURES / "packages"
SOURCES = ("--catalogue", FIXTURES / "titles.pp", "--table", FIXTURES / "rights.csv")


def test_the_fixtures_give_the_papers_records_and_every_outcome(out):
    done = cli("process", *sorted(CASES.iterdir()), "--out", out, *SOURCES, "--json")
    reports = json_lines(done.stdout)
    assert done.returncode == 1
    assert [each["action"] or each["outcome"] for each in reports] == [
        "built",
        "kept",
        *["built"] * 4,
        "review",
        "rejected",
    ]
    for report, expected in zip(reports, sorted((FIXTURES / "records").iterdir()), strict=False):
        assert serialise.read(etree.fromstring(report["rights"]["xml"])) == serialise.read(
            etree.parse(expected).getroot()
        )
    assert [json.loads((out / "reports" / f"{each['package']}.json").read_text()) for each in reports] == reports
    assert [each["package"] for each in json_lines(done.stderr)] == [each["package"] for each in reports]


@pytest.mark.parametrize(
    ("names", "code"),
    [
        pytest.param("case-1-public-domain", 0, id="all ready"),
        pytest.param("contradiction case-3-cc0-article", 3, id="review outranks ready"),
        pytest.param("contradiction damaged", 1, id="rejected outranks review"),
    ],
)
def test_exit_codes_and_a_dry_run_that_writes_nothing(out, names, code):
    assert (
        cli("process", *(CASES / name for name in names.split()), *SOURCES, "--out", out, "--dry-run").returncode
        == code
    )
    assert not out.exists()


def test_deferred_comes_first_in_a_batch_and_the_first_of_a_name_wins(tmp_path, out):
    first, second = sip(tmp_path / "a" / "p"), sip(tmp_path / "b" / "p", mets(use(PDM)))
    done = cli("process", first, second, CASES / "damaged", "--out", out, "--json")
    assert (done.returncode, [each["outcome"] for each in json_lines(done.stdout)]) == (
        75,
        ["ready", "deferred", "rejected"],
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        pytest.param("process p", "--out", id="no output folder"),
        pytest.param("process absent p --out out", "There is no package", id="missing package"),
        pytest.param("process p --out out --as-of 1/2/2026", "YYYY-MM-DD", id="ambiguous date"),
        pytest.param("process p --out out --schema 2", "0.9, 1.0", id="unknown schema version"),
        pytest.param("process p --out out --jobs 0", "jobs", id="zero jobs"),
        pytest.param("process p --out out --sru ftp://x", "k10plus, dnb", id="unsupported SRU address"),
        pytest.param(
            "process p --out out --catalogue absent --lang de", "nicht gefunden", id="missing catalogue in German"
        ),
        pytest.param("process p --out out --table p", "it is a folder", id="table is a folder"),
        pytest.param("process p --out p/sip.xml", "inside", id="output inside the package"),
        pytest.param("process p --out typo.toml", "not a folder", id="output is a file"),
        pytest.param(
            "process p --out out --config typo.toml", "Did you mean policy.life_dates?", id="mistyped setting"
        ),
        pytest.param("process p --out out --config value.toml", "hooks.ready", id="hook is a string"),
        pytest.param("process p --out out --config p/sip.xml", "not valid TOML", id="settings file is not TOML"),
        pytest.param("process p --out out --queue nonsense", "redis://", id="malformed queue address"),
        pytest.param("explain 1", "--catalogue", id="explain without a source"),
        pytest.param("summary p", "no output folder", id="summary of an ordinary folder"),
        pytest.param("watch absent --out out", "not a folder", id="missing inbox"),
        pytest.param("watch p --out out --once --table typo.toml", "header", id="faulty table for a single pass"),
        pytest.param("worker", "--queue", id="worker without a queue"),
    ],
)
def test_a_wrong_call_is_exit_2_with_a_message(tmp_path, arguments, message):
    sip(tmp_path / "p")
    write(tmp_path / "typo.toml", "[policy]\nlifedates = false")
    write(tmp_path / "value.toml", '[hooks]\nready = "rm -rf $x"')
    done = cli(*arguments.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert not list(tmp_path.glob("out/*/*p*.json"))


def test_the_command_line_counts_before_the_settings_file_whose_paths_are_its_own(tmp_path):
    config = write(
        tmp_path / "etc" / "c.toml", 'out = "o"\nas-of = 2020-01-01\nschema = 1.0\nlang = "de"\n'.encode("utf-16")
    )
    (report,) = json_lines(cli("process", sip(tmp_path / "p"), "--config", config, "--lang", "en", "--json").stdout)
    assert (report["as_of"], report["rights"]["schema"], report["lang"]) == ("2020-01-01", "1.0", "en")
    assert (tmp_path / "etc" / "o" / "packages" / "p").is_dir()


def test_check_fails_a_package_without_a_record_and_shows_the_one_it_would_get():
    before = tree(FIXTURES)
    done = cli("check", CASES / "case-3-cc0-article", *SOURCES)
    assert (done.returncode, ">CC0</slub:license>" in done.stdout) == (1, True)
    assert cli("check", CASES / "case-2-film-with-ruling", *(FIXTURES / "records").iterdir()).returncode == 0
    assert tree(FIXTURES) == before


def test_check_takes_a_lone_record_of_either_version(tmp_path):
    assert cli("check", write(tmp_path / "a.xml", record(schema="1.0"))).returncode == 0
    assert cli("check", write(tmp_path / "b.xml", record("frei", schema="1.0"))).returncode == 1
    assert NEW in cli("check", FIXTURES / "records" / "case-4.xml", "--schema", "1.0").stdout


def test_explain_gives_the_record_each_fact_and_the_day():
    text = cli("explain", f"k10plus:{ppn(99000006)}", *SOURCES, env=os.environ | {"LC_ALL": "de_DE.UTF-8"}).stdout
    assert all(
        each in text
        for each in (
            "037A",
            "Rahmenvertrag",
            "Noch geschützt. Die Schutzfrist endet am 31.12.2049",
            "<slub:outOfPrintWork/>",
        )
    )
    assert NEW in cli("explain", f"PPN{ppn(99000001)}", *SOURCES, "--xml", "--schema", "1.0").stdout
    other_series, mistyped = json_lines(cli("explain", f"swb:{ppn(99000001)}", "123456780", *SOURCES, "--json").stdout)
    assert (other_series["rights"]["status"], mistyped["outcome"], mistyped["package"]) == (
        "undefined",
        "rejected",
        "123456780",
    )


def on_a_terminal(*arguments, **environment):
    """Run the command on a pseudo-terminal, and return all that it has shown there."""
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm"} | environment
    with (
        subprocess.Popen([COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment),
        open(ours, "rb", 0) as screen,
    ):
        os.close(theirs)
        shown = b""
        try:
            while chunk := screen.read(4096):
                shown += chunk
        except OSError:
            pass
    return shown.decode()


def test_colour_only_on_a_terminal_and_never_from_a_producer(tmp_path):
    package = sip(tmp_path / "[blink]\x1b]0;x\x07", payload={})
    coloured, plain = (on_a_terminal("check", package, **extra) for extra in ({}, {"NO_COLOR": "1"}))
    assert ("31m" in coloured, "31m" in plain, "\x1b" in cli("check", package).stdout) == (True, False, False)
    assert "[blink]\\x1b]0;x\\x07" in coloured
    assert "\x07" not in coloured


def test_help_has_examples_and_the_shell_can_complete():
    for command in ("process", "check", "explain", "index", "summary", "watch", "worker"):
        assert f"sip-rights {command} " in cli(command, "--help").stdout.partition("Examples")[2]
    completing = {"_SIP_RIGHTS_COMPLETE": "complete_bash", "COMP_WORDS": "sip-rights process --cat", "COMP_CWORD": "2"}
    assert cli(env=os.environ | completing).stdout.split() == ["--catalogue"]


def test_the_library_prints_nothing_and_configures_no_logging(out):
    program = (
        "import logging, structlog, sys, sip_rights;"
        "sip_rights.process(sys.argv[1], sys.argv[2], hooks={'rejected': ['false']});"
        "assert not logging.root.handlers and not structlog.is_configured()"
    )
    done = subprocess.run([sys.executable, "-c", program, CASES / "damaged", out], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def test_a_hook_gets_the_report_and_no_shell(tmp_path, out):
    program = (
        "import os, sys; open(sys.argv[1], 'w').write(os.environ['SIP_RIGHTS_PACKAGE'] + sys.stdin.read()); print(1)"
    )
    config = write(tmp_path / "c.toml", f"[hooks]\nready = {json.dumps([sys.executable, '-c', program, '$HOME; x'])}")
    done = cli("process", sip(tmp_path / "p"), "--out", out, "--config", config, "--json", cwd=tmp_path)
    assert (tmp_path / "$HOME; x").read_text() == f"{out}/packages/p{done.stdout}"


def test_a_hook_that_hangs_is_ended_and_the_call_says_try_again(tmp_path, out):
    config = write(tmp_path / "c.toml", '[hooks]\nready = ["sleep", "600"]\ntimeout = 0.2')
    done = cli("process", sip(tmp_path / "p"), "--out", out, "--config", config)
    assert (done.returncode, "was ended after 0.2 seconds" in done.stdout) == (75, True)

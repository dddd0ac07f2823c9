"""Tests the help and the errors of a wrong call, in both languages."""

import subprocess
import sys

import pytest
import typer

from sip_rights.base.language import texts
from sip_rights.cli import main
from sip_rights.cli.help import key_of
from sip_rights.cli.program import app, start
from tests.builders import cli, json_lines, sip, write


@pytest.fixture
def call(capsys, monkeypatch, tmp_path):
    """A function that runs a command line in this process, and returns its exit code and its output as one line."""

    def run(line):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["sip-rights", *line.split()])
        code = start(line.split())
        return code, " ".join("".join(capsys.readouterr()).split())

    return run


def test_every_command_option_and_argument_has_its_help():
    program = typer.main.get_command(app)
    assert main.process.__name__ in program.commands
    keys = {key_of(each, it) for each in (program, *program.commands.values()) for it in (None, *each.params)}
    assert keys - texts("phrases").keys() == set()


@pytest.mark.parametrize(
    "line",
    [
        pytest.param("--lang de process --help", id="option before the command"),
        pytest.param("process --help --lang=DE", id="option in capitals after help"),
        pytest.param("process --config c.toml --help", id="settings file"),
    ],
)
def test_help_is_in_the_language_that_was_asked_for(call, tmp_path, line):
    write(tmp_path / "c.toml", 'lang = "de"')
    code, text = call(line)
    assert (code, text.startswith("Aufruf: sip-rights process PACKAGE... [OPTIONEN] Prüft Pakete")) == (0, True)
    assert "--out DIR Der Ausgabeordner." in text
    assert not {"the", "Show", "Options:", "required"} & set(text.split())


def test_help_follows_the_locale(call, monkeypatch):
    assert "Commands: process Verify packages" in call("--help")[1]
    monkeypatch.setenv("LC_ALL", "de_DE.UTF-8")
    assert "Befehle: process Prüft Pakete" in call("--help")[1]
    assert call("")[0] == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        pytest.param(
            "process p --catalog x",
            "Die Option --catalog gibt es hier nicht. Meinten Sie --catalogue?",
            id="mistyped option",
        ),
        pytest.param("--out x process p", "Schreiben Sie sie hinter den Befehl.", id="option before its command"),
        pytest.param("proces p", "Den Befehl „proces“ gibt es nicht. Meinten Sie process?", id="mistyped command"),
        pytest.param("", "Der Befehl fehlt.", id="no command"),
        pytest.param("process", "Die Angabe PACKAGE... fehlt. Hilfe: sip-rights process --help", id="missing argument"),
        pytest.param("index a", "Die Angabe --out FILE.sqlite fehlt.", id="missing required option"),
        pytest.param("process p --out", "--out braucht einen Wert.", id="option without its value"),
        pytest.param("process p --json=1", "--json steht ohne Wert.", id="flag with a value"),
        pytest.param(
            "process p --jobs zwei",
            "--jobs kennt „zwei“ nicht. Schreiben Sie eine ganze Zahl.",
            id="word for a whole number",
        ),
        pytest.param(
            "watch p --settle 1,5", "--settle kennt „1,5“ nicht. Schreiben Sie eine Zahl.", id="decimal comma"
        ),
        pytest.param("summary mein ordner", "Diese Angaben sind zu viel: ordner.", id="extra argument"),
    ],
)
def test_a_wrong_call_is_explained_in_german(call, line, message):
    code, text = call(f"--lang de {line}")
    assert (code, message in text) == (2, True), text


def test_the_language_may_stand_before_the_command_and_a_date_be_german(tmp_path):
    done = cli("--lang", "DE", "process", sip(tmp_path / "p"), "--dry-run", "--as-of", "2.1.2027", "--json")
    (report,) = json_lines(done.stdout)
    assert (report["lang"], report["as_of"]) == ("de", "2027-01-02")


@pytest.mark.parametrize("error", ["ZeroDivisionError", "EOFError"])
def test_an_unexpected_error_is_exit_70_and_one_line(tmp_path, error):
    program = (
        "from sip_rights.cli import commands, main\n"
        f"def broken(*_): raise {error}('two\\nlines')\n"
        "commands.summary = broken; main.main()"
    )
    done = subprocess.run([sys.executable, "-c", program, "summary", tmp_path], capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line.startswith(f"Unexpected error: {error}: two lines (")) == (70, True)

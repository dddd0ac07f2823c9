"""A request that is not admitted gets nothing and changes nothing. The tests run `serve` on a folder of their own."""

import socket
import subprocess
import sys
from urllib.parse import urlsplit

import httpx
import pytest

from tests.builders import cli, pica, sip, write
from tests.desk.holdings import DISPUTED, deliver, holdings, status_on_disk
from tests.desk.visitor import Visitor

PAGES = ("/", "/packages", "/package?name=disputed", "/downloads/summary.csv", "/desk.css", "/no-such-page")
DECISION = {"seen": "1 disputed", "status": "publicdomain", "by": "Jörg", "step": "save"}


@pytest.fixture
def unchanged(tmp_path, out):
    """Deliver one package in review, and assert after the test that the output folder has not changed."""
    deliver(tmp_path, out, {"disputed": DISPUTED})
    before = holdings(out)
    yield
    assert holdings(out) == before


def client_without_cookie(address, **options):
    return httpx.Client(base_url=address.partition("?")[0], **options)


def admitted_visitor(address, **options):
    """Return a visitor who has the cookie, and the token of that visitor's forms."""
    visitor = Visitor(client_without_cookie(address, **options))
    visitor.get(address)
    return visitor, visitor.package("disputed").value("token")


def test_the_address_is_on_loopback_and_its_secret_becomes_a_cookie(serve, unchanged):
    address = serve()
    assert address.startswith("http://127.0.0.1:")
    first = client_without_cookie(address).get(address)
    assert (first.status_code, first.headers["Location"]) == (303, "/")
    assert "HttpOnly" in first.headers["Set-Cookie"]
    page = admitted_visitor(address)[0].get("/")
    assert (page.status, "default-src 'none'" in page.response.headers["Content-Security-Policy"]) == (200, True)
    with open("/proc/net/tcp") as sockets:
        listening = [line.split()[1] for line in sockets if line.split()[3] == "0A"]
    assert [each for each in listening if each.endswith(f":{urlsplit(address).port:04X}")] == [
        f"0100007F:{urlsplit(address).port:04X}"
    ]


def test_without_the_secret_every_request_is_refused(serve, unchanged):
    address = serve("--user-header", "X-Remote-User")
    token = admitted_visitor(address, headers={"X-Remote-User": "Jane"})[1]
    wrong = {"X-Desk-Secret": "wrong", "Cookie": f"desk-{urlsplit(address).port}=wrong", "X-Remote-User": "Jane"}
    for client in (client_without_cookie(address), client_without_cookie(address, headers=wrong)):
        answers = [client.get(page) for page in (*PAGES, "/?secret=", "/?secret=wröng")]
        answers.append(client.post("/decide", data=DECISION | {"token": token}))
        assert {each.status_code for each in answers} == {403}
        assert not any("disputed" in each.text or "Set-Cookie" in each.headers for each in answers)


def test_a_foreign_host_is_refused_even_with_the_secret(serve, unchanged):
    address = serve()
    visitor, token = admitted_visitor(address)
    for host in ("example.org", "127.0.0.1.example.org", "localhost@example.org"):
        headers = {"Host": host, "X-Desk-Secret": address.rpartition("=")[2]}
        assert visitor.send("GET", address, headers=headers).status == 403
        assert visitor.send("POST", "/decide", data=DECISION | {"token": token}, headers=headers).status == 403


def test_a_post_without_its_token_is_refused_and_a_get_changes_nothing(serve, unchanged):
    visitor, token = admitted_visitor(serve())
    for path in ("/decide", "/undo", "/refresh", "/entry", "/entry/withdraw", "/updates/done", "/sources/tables"):
        for given in ({}, {"token": ""}, {"token": "wröng"}):
            assert visitor.send("POST", path, data=DECISION | given).status == 400, path
    assert visitor.get("/decide", **DECISION, token=token).status == 405


def test_a_user_header_that_nobody_has_announced_signs_nothing(serve, tmp_path, out):
    deliver(tmp_path, out, {"disputed": DISPUTED})
    visitor, _ = admitted_visitor(serve(), headers={"X-Remote-User": "Director"})
    visitor.decide("disputed", status="copyrighted")
    assert status_on_disk(out, "disputed") == "copyrighted"
    assert not any(b"Director" in data for data in holdings(out).values())


def test_with_a_user_header_nobody_decides_without_a_name_or_with_another_ones_form(serve, unchanged):
    address = serve("--user-header", "X-Remote-User")
    nameless, token = admitted_visitor(address)
    assert nameless.send("POST", "/decide", data=DECISION | {"token": token}).status == 403
    _, janes = admitted_visitor(address, headers={"X-Remote-User": "Jane"})
    forged = nameless.send("POST", "/decide", data=DECISION | {"token": janes}, headers={"X-Remote-User": "Director"})
    assert forged.status == 400


def test_no_name_leads_out_of_the_folder(serve, unchanged, tmp_path, out):
    write(tmp_path / "outside.json", (out / "reports" / "disputed.json").read_text().replace("Mühlen", "Geheim"))
    visitor, token = admitted_visitor(serve())
    for name in ("../../outside", "..%2F..%2Foutside", str(tmp_path / "outside"), "later/../disputed", "..", "\0"):
        answers = [
            visitor.get(path, name=name)
            for path in ("/package", "/package/report", "/package/letter", "/package/image", "/updates")
        ]
        answers.append(visitor.get("/sources/tables/file", name=f"../{name}.json"))
        answers.append(visitor.send("POST", "/decide", data=DECISION | {"token": token, "seen": f"1 {name}"}))
        answers.append(visitor.send("POST", "/sources/tables/withdraw", data={"token": token, "name": name}))
        assert {each.status for each in answers} == {404}, name
        assert not any("Geheim" in each.response.text for each in answers)
    assert {visitor.get(f"/downloads/{name}").status for name in ("..%2Foutside.json", "index.html")} == {404}


def test_an_oversized_upload_is_refused(serve, unchanged, tmp_path):
    visitor, _ = admitted_visitor(serve("--config", write(tmp_path / "c.toml", "[desk]\nupload_bytes = 2048")))
    for copies in (40, 4000):
        answer = visitor.get("/sources").press("Check and add the export", file=("t.pp", pica().encode() * copies))
        assert (answer.status, "up to 2 KiB" in answer.text) == (413, True)


def test_each_start_has_a_new_secret_unless_a_file_keeps_it(serve, unchanged, tmp_path):
    file = tmp_path / "secret"
    first, second, from_file, again = (
        serve(*options).rpartition("=")[2] for options in ((), (), ("--secret-file", file), ("--secret-file", file))
    )
    assert first != second
    assert from_file == again == file.read_text().strip()
    assert file.stat().st_mode & 0o777 == 0o600


def test_a_wrong_call_says_what_is_wrong(unchanged, tmp_path, out):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        calls = {
            "--port": (out, "--port", taken.getsockname()[1]),
            "at least 20": (out, "--secret-file", write(tmp_path / "secret", "")),
            "X-Remote-User": (out, "--user-header", "remote user"),
            "elsewhere": (tmp_path / "elsewhere",),
        }
        for words, arguments in calls.items():
            done = cli("serve", *arguments)
            assert (done.returncode, done.stdout, words in done.stderr) == (2, "", True), done.stderr
    assert not (tmp_path / "elsewhere").exists()


def test_process_imports_nothing_of_the_desk(tmp_path, out):
    command = [sys.executable, "-X", "importtime", "-m", "sip_rights", "process", sip(tmp_path / "p"), "--out", out]
    imported = {
        line.rpartition("|")[2].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "sip_rights.report.pages" in imported
    assert imported.isdisjoint({"sip_rights.desk", "flask", "werkzeug", "waitress", "PIL"})

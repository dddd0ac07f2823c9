"""The configuration in docs/desk.md, in a real nginx on loopback."""

import os
import re
import shutil
import socket

import httpx
import pytest

from tests.builders import ROOT, needs, pica, wait_until, write
from tests.desk.holdings import DISPUTED, deliver, holdings, status_on_disk
from tests.desk.visitor import Visitor

CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path f; uwsgi_temp_path u; scgi_temp_path s;
    server {{ listen 127.0.0.1:{port}; {location} }}
}}
"""


@pytest.fixture
def proxy(tmp_path, out, serve, start):
    """Start the desk behind nginx, and return nginx's address and the desk's secret."""
    nginx = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    needs(nginx, "nginx")
    deliver(tmp_path, out, {"Größe #1": DISPUTED})
    desk, _, secret = serve("--user-header", "X-Remote-User").partition("?secret=")
    (location,) = re.findall(r"(?s)```nginx\n(.*?)```", (ROOT / "docs" / "desk.md").read_text())
    users = write(tmp_path / "users", "Jörg:{PLAIN}password\n")
    for documented, ours in (("http://127.0.0.1:8734/", desk), ("SECRET", secret), ("/etc/nginx/desk.users", users)):
        assert documented in location
        location = location.replace(documented, str(ours))
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    configuration = write(tmp_path / "nginx.conf", CONFIGURATION.format(port=port, location=location))
    running = start("-p", tmp_path, "-c", configuration, "-e", "stderr", command=(nginx,))
    wait_until(lambda: (tmp_path / "nginx.pid").exists() or running.poll() is not None)
    assert running.poll() is None, running.log.read_text()
    return f"http://127.0.0.1:{port}", secret


def test_a_colleague_decides_under_a_prefix_and_signs_with_the_name_that_nginx_knows(proxy, out):
    address, secret = proxy
    claims = {"X-Remote-User": "Director", "X-Forwarded-Prefix": "/elsewhere", "Host": "archive.example.org"}
    assert httpx.get(f"{address}/rights/", headers=claims).status_code == 401
    colleague = Visitor(httpx.Client(base_url=address, auth=("Jörg", "password"), headers=claims))

    case = colleague.get("/rights/").follow("contradict")
    saved = case.press("Show what would result", status="copyrighted", by="Director").press("Save the decision")

    assert status_on_disk(out, "Größe #1") == "copyrighted"
    assert '"decided_by": "Jörg"' in (out / "reports" / "Größe #1.json").read_text()
    assert not any(b"Director" in data for data in holdings(out).values())
    for page in (case, saved):
        addresses = page.root.xpath("//@href | //@action | //@src")
        assert [each for each in addresses if not each.startswith(("/rights/", "#", "data:"))] == []
        assert secret not in page.response.text
    assert secret not in colleague.client.cookies.values()
    assert colleague.get("/rights/desk.css").response.headers["Content-Type"].startswith("text/css")

    larger_than_nginx_allows_unasked = pica(f"037A $a{'x' * 2000}").encode() * 600
    added = colleague.get("/rights/sources").press("add the export", file=("t.pp", larger_than_nginx_allows_unasked))
    assert "t.pp is checked and added" in added.text

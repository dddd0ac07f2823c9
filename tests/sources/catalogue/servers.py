"""A live catalogue on loopback, and its answers."""

import re
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pymarc

from tests.builders import CC_BY, PPN, TITLE, ppn
from tests.sources.catalogue.authorities import GND, PERSON_PPN


class Catalogue(BaseHTTPRequestHandler):
    """Replies with the server's answers in turn, and repeats the last. An answer may be a function of the request."""

    def do_GET(self):
        server = self.server
        asked = {key: value[0] for key, value in parse_qs(urlsplit(self.path).query).items()}
        server.requests.append(asked | {"agent": self.headers["User-Agent"], "at": time.monotonic()})
        answer = server.answers.pop(0) if len(server.answers) > 1 else server.answers[0]
        answer = answer(asked | {"path": urlsplit(self.path).path}) if callable(answer) else answer
        if answer == "stall":
            server.closing.wait(30)
            return
        status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving(*answers):
    with ThreadingHTTPServer(("127.0.0.1", 0), Catalogue) as running:
        running.answers, running.requests, running.closing = list(answers), [], threading.Event()
        running.url = f"http://127.0.0.1:{running.server_port}/opac?token=1"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield running
        finally:
            running.closing.set()
            running.shutdown()


def in_pica(*fields):
    """Return a record of an SRU response in PICA XML. Each field is given as a tag and pairs of code and value."""
    content = "".join(
        f'<datafield tag="{tag}">'
        + "".join('<subfield code="{}">{}</subfield>'.format(*it) for it in pairs)
        + "</datafield>"
        for tag, *pairs in fields
    )
    return (
        f'<record><recordData><record xmlns="info:srw/schema/5/picaXML-v1.0">{content}</record></recordData></record>'
    )


def hit(number=PPN, more=()):
    """Return a title with a CC BY licence, as a record of an SRU response."""
    return in_pica(("003@", ("0", number)), ("021A", ("a", TITLE)), ("017M", ("u", CC_BY)), *more)


def response(content):
    return f'<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">{content}</searchRetrieveResponse>'.encode()


def page(*records, total=None):
    """Return an SRU response with these records. `total` is the number of hits that it announces."""
    total = len(records) if total is None else total
    return response(f"<numberOfRecords>{total}</numberOfRecords><records>{''.join(records)}</records>")


def in_marc(record):
    return f"<record><recordData>{pymarc.record_to_xml(record, namespace=True).decode()}</recordData></record>"


def diagnostic(code, total=0):
    uri = f"<uri>info:srw/diagnostic/1/{code}</uri>"
    return response(
        f"<numberOfRecords>{total}</numberOfRecords><diagnostics><diagnostic>{uri}</diagnostic></diagnostics>"
    )


def person(died, number=PERSON_PPN, gnd=GND):
    return in_pica(
        ("002@", ("0", "Tpv")),
        ("003@", ("0", number)),
        ("004B", ("a", "piz")),
        ("007K", ("a", "gnd"), ("0", gnd)),
        ("028A", ("d", "Erdmuthe"), ("a", "Haubold")),
        ("060R", ("a", "1861"), ("b", died), ("4", "datl")),
    )


def title(number, *more, kind="Aau"):
    return in_pica(("002@", ("0", kind)), ("003@", ("0", number)), ("021A", ("a", TITLE)), *more)


def union_catalogue(request):
    """Answer a request like a catalogue in which each scan links on to further records.

    The numbers are those of scans from 1, of their print originals from 1000, of those prints' series from 2000, and of
    two authors for each print from 3000.
    """
    records = []
    for number in re.findall(r"pica\.ppn=(\w+)", request["query"]):
        serial = int(number[:-1])
        if serial < 1000:
            records.append(title(number, ("039I", ("9", ppn(serial + 1000))), kind="Oau"))
        elif serial < 2000:
            authors = (("028A", ("9", ppn(serial + 2000))), ("028B", ("9", ppn(serial + 3000))))
            records.append(title(number, ("011@", ("a", "1911")), ("036D", ("9", ppn(serial + 1000))), *authors))
        elif serial < 3000:
            records.append(title(number))
        else:
            records.append(person(1968 if serial % 2 else 1934, number, ppn(serial + 10000)))
    return page(*records) if records else diagnostic(61)

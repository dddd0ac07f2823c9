import os
import time

import pytest

from sip_rights.sources.catalogue.sru.services import PRESETS
from tests.builders import CC_BY, OTHER_PPN, PPN, cli, codes, corpus, gist, identifier, pica
from tests.sources.catalogue.serialisations import marc
from tests.sources.catalogue.servers import diagnostic, hit, in_marc, page, response

LICENSED = "copyrighted CC BY 4.0 free"


def test_a_hit_is_used_and_cached_until_it_expires(server, tmp_path):
    assert gist(server.ask(page(hit()))) == gist(server.ask(page())) == LICENSED
    (request,) = server.requests
    assert (request["query"], request["recordSchema"], request["token"]) == (f"pica.ppn={PPN}", "picaxml", "1")
    assert request["agent"].startswith("sip-rights/")
    os.utime(next((tmp_path / "cache").rglob("*.json")), (0, time.time() - 25 * 3600))
    assert gist(server.ask(page())) == "undefined ask"


@pytest.mark.parametrize("answer", [page(), page(hit(OTHER_PPN))], ids=["no hit", "wrong record"])
def test_only_a_record_with_the_number_asked_for_counts(server, answer):
    report = server.ask(answer)
    assert (gist(report), "number-not-found" in codes(report)) == ("undefined ask", True)


def test_several_numbers_go_into_one_query_and_pages_are_followed_at_a_modest_rate(server):
    stated = identifier(kind="ppn") + identifier(OTHER_PPN, "swb-ppn") + identifier("1 or 2")
    assert gist(server.ask(page(hit("1"), total=2), page(hit(), total=2), stated=stated, pause=0.3)) == LICENSED
    first, second = server.requests
    assert first["query"] == f"pica.ppn={PPN} or pica.swn={PPN} or pica.swn={OTHER_PPN}"
    assert (first["startRecord"], second["startRecord"]) == ("1", "2")
    assert second["at"] - first["at"] > 0.1


def test_explain_asks_for_all_its_numbers_at_once(server):
    server.answers = [page(hit(), hit(OTHER_PPN))]
    done = cli("explain", PPN, OTHER_PPN, "--sru", f"http://127.0.0.1:{server.server_port}/")
    assert (done.stdout.count("Licence: CC BY 4.0"), len(server.requests)) == (2, 1)


def test_it_is_not_asked_for_what_the_files_have(server):
    assert gist(server.ask(page(hit()), records=[pica()])) == "undefined ask"
    assert server.requests == []


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        pytest.param(
            response("<diagnostics><diagnostic><message>Unsupported index</message></diagnostic></diagnostics>"),
            "Unsupported index",
            id="diagnostic",
        ),
        pytest.param((429, {}, b""), "HTTP 429", id="too many requests"),
        pytest.param((503, {"Retry-After": "3600"}, b""), "HTTP 503", id="long Retry-After"),
        pytest.param((302, {"Location": "/elsewhere"}, b""), "HTTP 302", id="redirect"),
        pytest.param(b"<!DOCTYPE html><html><body>Wartung<br></body></html>", "HTML page", id="HTML that is no XML"),
        pytest.param(b"<html><body>Wartung</body></html>", "HTML page", id="HTML that is XML"),
        pytest.param("stall", "has not answered", id="stalled server"),
        pytest.param((200, {"Content-Length": 9999}, page(hit())[:99]), "connection", id="connection lost"),
        pytest.param(page(hit())[:-30], "no SRU response", id="XML cut off"),
        pytest.param(page(total=1), "announces 1", id="announced record missing"),
        pytest.param(page(hit(), total=3), "announces 3", id="same page again"),
        pytest.param(
            page("<record><recordData><rdf/></recordData></record>"), "not readable", id="record in another schema"
        ),
    ],
)
def test_anything_but_an_answer_defers_and_is_never_cached(server, answer, cause):
    report = server.ask(answer, timeout=0.3 if answer == "stall" else 20)
    assert (report.outcome, report.rights) == ("deferred", None)
    assert cause in report.findings[0].message
    assert gist(server.ask(page(hit()))) == LICENSED


def test_retries_are_bounded_and_honour_retry_after(server):
    assert server.ask((503, {"Retry-After": "0"}, b""), retries=2).outcome == "deferred"
    assert len(server.requests) == 3
    assert gist(server.ask((429, {"Retry-After": "1"}, b""), page(hit()), retries=2)) == LICENSED
    assert server.requests[-1]["at"] - server.requests[-2]["at"] >= 1


def test_the_k10plus_preset_reads_a_recorded_response(server):
    recorded = (corpus() / "sru" / "k10plus-picaxml-slub-digitised.xml").read_bytes()
    report = server.ask(recorded, page(), stated=identifier("373484887", "swb-ppn"), title="Variae historiae libri")
    assert server.requests[0]["query"] == f"{PRESETS['k10plus'].indexes['DE-576']}=373484887"
    assert gist(report) == "publicdomain free"


def test_the_dnb_preset_reads_a_recorded_response(server):
    recorded = (corpus() / "catalogue" / "dnb-sru-marc-506-540-a.xml").read_bytes()
    number = recorded.partition(b'tag="001">')[2].partition(b"<")[0].decode()
    preset = {"indexes": {"dnb": PRESETS["dnb"].indexes["DE-101"]}, "record_schema": PRESETS["dnb"].record_schema}
    report = server.ask(recorded, page(), stated=identifier(number, "DE-101"), title="", **preset)
    assert (server.requests[0]["query"], server.requests[0]["recordSchema"]) == (f"idn={number}", "MARC21-xml")
    assert (report.outcome, bool(report.title), "number-not-found" in codes(report)) == ("ready", True, False)


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        pytest.param(in_marc(marc(f"540 $u{CC_BY}")), LICENSED, id="agency that was asked"),
        pytest.param(in_marc(marc(f"540 $u{CC_BY}", agency="")), LICENSED, id="no agency named"),
        pytest.param(
            in_marc(marc(f"540 $u{CC_BY}", f"035 $a(DE-627){PPN}", number=OTHER_PPN)),
            LICENSED,
            id="asked number as a further one",
        ),
        pytest.param(in_marc(marc(f"540 $u{CC_BY}", agency="DE-101")), "undefined ask", id="DNB record"),
        pytest.param(in_marc(marc(f"540 $u{CC_BY}", agency="DE-576")), "undefined ask", id="SWB record"),
        pytest.param(
            in_marc(marc(f"540 $u{CC_BY}", f"035 $a(DE-627){PPN}", number="1", agency="DE-605")),
            "undefined ask",
            id="foreign agency with the asked number",
        ),
        pytest.param(hit(more=[("007G", ("a", "DNB"), ("0", PPN))]), "undefined ask", id="PICA record of the DNB"),
        pytest.param(hit(more=[("002@", ("0", "Tp1"))]), "undefined ask", id="authority record"),
    ],
)
def test_only_a_title_of_the_agency_that_was_asked_counts(server, record, expected):
    assert gist(server.ask(page(record))) == expected


def test_diagnostic_61_beside_no_records_is_no_hit(server):
    assert server.ask(diagnostic(61, total=3)).outcome == server.ask(diagnostic(1)).outcome == "deferred"
    report = server.ask(diagnostic(61))
    assert (gist(report), "number-not-found" in codes(report)) == ("undefined ask", True)

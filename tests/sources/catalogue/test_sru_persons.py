"""Linked persons from a live catalogue, and a whole batch in a few requests."""

import pytest

from sip_rights import SetupError
from sip_rights.base.settings import SruOptions
from sip_rights.sources.catalogue.sru.services import services_for
from tests.builders import PDM, PPN, cli, gist, identifier, issued, json_lines, mets, ppn, use, write
from tests.sources.catalogue.authorities import GND, PERSON_PPN, linked, pica_person
from tests.sources.catalogue.servers import diagnostic, hit, page, person, title, union_catalogue

BOOK = linked() + issued(1911)


def queries(server):
    return [each["query"] for each in server.requests]


def test_a_linked_person_frees_and_protects_and_is_cached(server):
    assert (
        gist(server.ask(page(person(1934)), stated=BOOK))
        == gist(server.ask(page(), stated=BOOK))
        == "publicdomain free"
    )
    assert queries(server) == [f"pica.nid={GND}"]
    assert gist(server.ask(page(person(1968)), stated=BOOK + use(PDM), cache_hours=0)) == "review"


def test_a_bare_link_is_asked_for_at_the_address_for_persons(server):
    def answer(request):
        linking = title(PPN, ("011@", ("a", "1911")), ("028A", ("9", PERSON_PPN)))
        return page(person(1934) if request["path"] == "/persons" else linking)

    assert gist(server.ask(answer, persons_url=server.url.replace("opac", "persons"))) == "publicdomain free"
    assert queries(server) == [f"pica.ppn={PPN}", f"pica.ppn={PERSON_PPN}"]


@pytest.mark.parametrize(
    ("answer", "options", "expected"),
    [
        ((503, {}, b""), {}, "deferred"),
        (diagnostic(1), {}, "deferred"),
        (diagnostic(16), {"person_indexes": {"gnd": "nid"}}, "deferred"),
        (diagnostic(16), {}, "undefined ask"),
        (page(hit(), total=5000), {}, "undefined ask"),
        (page(hit(GND)), {}, "undefined ask"),
        (page(person(1934, number=GND, gnd=PERSON_PPN)), {}, "undefined ask"),
    ],
    ids=["outage", "error", "stated index", "knows no persons", "linking titles", "a title", "another person"],
)
def test_an_outage_defers_but_a_server_need_not_know_persons(server, answer, options, expected):
    assert gist(server.ask(answer, stated=BOOK, **options)) == expected


@pytest.mark.parametrize(
    "options",
    [
        pytest.param({"persons": False}, id="switched off"),
        pytest.param({"records": [pica_person()]}, id="person in the files"),
        pytest.param({"indexes": {"dnb": "idn"}}, id="server of another kind"),
    ],
)
def test_no_person_is_asked_for_when_switched_off_or_in_the_files_or_at_a_server_of_another_kind(server, options):
    assert gist(server.ask(page(person(1934)), stated=BOOK, **options)) == "undefined ask"
    assert server.requests == []


def test_the_presets_have_their_persons_at_another_address():
    assert [each.url for name in ("k10plus", "dnb") for each in services_for(name, SruOptions())[1:]] == [
        "https://sru.k10plus.de/opac-de-627!rec=2",
        "https://services.dnb.de/sru/authorities",
    ]
    with pytest.raises(SetupError, match="ftp://x"):
        services_for("dnb", SruOptions(persons_url="ftp://x"))


def batch(server, tmp_path, count, settings=""):
    """Process `count` packages and a broken zip against the server, and return the status or outcome of each."""
    packages = [write(tmp_path / f"{at:03}.xml", mets(identifier(ppn(at), "ppn"))) for at in range(1, count + 1)]
    config = write(tmp_path / "c.toml", f"[sru_options]\npause = 0\nretries = 0\n{settings}")
    broken = write(tmp_path / "broken.zip", b"PK\3\4")
    done = cli("process", *packages, broken, "--dry-run", "--json", "--sru", server.url, "--config", config)
    return [
        each["rights"]["status"] if each["outcome"] == "ready" else each["outcome"] for each in json_lines(done.stdout)
    ]


@pytest.mark.parametrize(
    ("count", "settings", "requests"),
    [
        pytest.param(4, "", 4, id="small batch"),
        pytest.param(100, "cache_hours = 0", 6, id="large batch without the cache"),
    ],
)
def test_a_batch_asks_together_for_its_titles_originals_hosts_and_persons(server, tmp_path, count, settings, requests):
    server.answers = [union_catalogue]
    assert batch(server, tmp_path, count, settings) == ["copyrighted", "publicdomain"] * (count // 2) + ["rejected"]
    assert len(server.requests) == requests


@pytest.mark.parametrize(
    "refusal", [pytest.param((414, {}, b""), id="HTTP status"), pytest.param(diagnostic(38), id="SRU diagnostic")]
)
def test_a_query_that_is_too_long_for_the_server_is_halved(server, tmp_path, refusal):
    server.answers = [lambda request: refusal if request["query"].count("=") > 3 else union_catalogue(request)]
    assert batch(server, tmp_path, 4) == ["copyrighted", "publicdomain"] * 2 + ["rejected"]
    assert [each.count("=") for each in queries(server)[:3]] == [8, 4, 2]


def test_when_asking_ahead_fails_each_package_asks_for_itself(server, tmp_path):
    server.answers = [(503, {}, b""), union_catalogue]
    assert batch(server, tmp_path, 2) == ["copyrighted", "publicdomain", "rejected"]

import sip_rights
from tests.builders import PDM, identifier, mets, ppn, use, write
from tests.office import Office
from tests.sources.catalogue.servers import union_catalogue

QUICK = {"pause": 0, "retries": 0, "cache_hours": 0}


def test_a_refresh_asks_for_all_packages_together_and_the_answers_are_kept(tmp_path, server):
    office = Office(tmp_path)
    xml = [mets(identifier(ppn(at), "ppn"), external_id=at) for at in range(1, 21)]
    sip_rights.process_all([write(office.path / f"{at}.xml", each) for at, each in enumerate(xml)], office.out)
    server.answers = [union_catalogue]
    changed = office.refresh(sru=server.url, sru_options=QUICK)
    assert sorted(changed.values()) == ["copyrighted ask"] * 10 + ["publicdomain free"] * 10
    asked = len(server.requests)
    assert (asked <= 6, office.refresh(), len(server.requests)) == (True, {}, asked)


def test_a_catalogue_that_does_not_answer_changes_nothing_and_loses_no_decision(tmp_path, server):
    office = Office(tmp_path)
    office.deliver(mets(use(PDM) + identifier()))
    server.answers = [(503, {}, b"")]
    assert office.refresh(sru=server.url, sru_options=QUICK) == {"p": "deferred"}
    assert (office.in_place(), len(office.history())) == ("publicdomain free", 1)
    assert office.decide(restriction="trademark", sru=server.url, sru_options=QUICK).outcome == "deferred"
    assert office.refresh() == {"p": "publicdomain ask"}
    assert office.in_place() == "publicdomain trademark ask"

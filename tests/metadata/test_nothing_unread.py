"""Wherever evidence against a release is put, and whatever else is known, the work is not released."""

import tempfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from sip_rights.base.findings import Outcome, outcome_of
from sip_rights.base.language import Place
from sip_rights.base.settings import Policy
from sip_rights.facts import model, raw
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.rules import review
from tests.builders import PAYLOAD, bag, identifier, judge, mets, mods, person, pica, process, record, wrapped
from tests.metadata.places import GROUNDS, IN_COPYRIGHT, PERSONAL, by_marc, dc, note, viewer
from tests.rules.test_properties import determine, fact, facts, restriction

one = st.sampled_from
RECORDS = [record("copyrighted", restrictions=PERSONAL, schema=each) for each in ("0.9", "1.0")]
texts = one(
    [
        "http://rightsstatements.org/vocab/InC-EDU/1.0/",
        "https://www.europeana.eu/rights/rr-f/",
        "http://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/",
        "Gesperrt bis 2040 (Persönlichkeitsrechte)",
    ]
)
RICH = person("1730-1801") + note("Mit Register") + "<mods:subject><mods:topic>Mühle</mods:topic></mods:subject>"
TECHNICAL = wrapped("techMD", "T", "<mix><iccProfileName>sRGB</iccProfileName></mix>")


def is_released(report):
    return report.outcome == "ready" and report.rights.release != "ask"


@st.composite
def with_evidence(draw, xml, ground):
    """Draw a copy of the XML with one piece of evidence against a release put in at a random place.

    "In Copyright" is not used if the ground for the release is a licence, because the two agree.
    """
    root = etree.fromstring(xml.encode())
    element = draw(one(list(root.iter("*"))))
    text = draw(texts if ground == "licence" else texts | st.just(IN_COPYRIGHT))
    match draw(one(["text", "tail", "attribute", "element", "record"])):
        case "tail" if element is not root:
            element.tail = text
        case "text" | "tail":
            element.text = f"{element.text or ''} {text}"
        case "attribute":
            element.set(draw(one(["LABEL", "displayLabel", "note", "{http://www.w3.org/1999/xlink}title"])), text)
        case "element":
            etree.SubElement(
                element, draw(one(["{urn:example}remark", "{http://www.loc.gov/mods/v3}note"]))
            ).text = text
        case _:
            element.append(etree.fromstring(draw(one(RECORDS))))
    return etree.tostring(root)


@settings(max_examples=250)
@given(st.data(), one(list(GROUNDS)))
def test_no_mets_is_released_with_evidence_anywhere_in_it(data, ground):
    xml = mets(GROUNDS[ground] + RICH, amd=TECHNICAL + wrapped("rightsMD", "R", viewer("")), part=note("Kapitel"))
    with tempfile.TemporaryDirectory() as scratch:
        assert not is_released(judge(Path(scratch), data.draw(with_evidence(xml, ground))))


@given(st.data(), one(list(GROUNDS)))
def test_no_bag_is_released_with_evidence_anywhere_in_its_metadata(data, ground):
    files = {
        "meta/mods.xml": mods(GROUNDS[ground] + RICH),
        "meta/dc.xml": f"<dc>{dc('type', 'Text')}</dc>",
        "job.xml": "<job><step>scan</step></job>",
        "data/deep/mets.xml": mets(),
        "data/deep/lido.xml": "<lido><objectNote>Stich</objectNote></lido>",
    }
    name, info = data.draw(one([*files, "bag-info.txt", "data/README", "notes.txt"])), ""
    if name in files:
        files[name] = data.draw(with_evidence(files[name], ground))
    elif name == "bag-info.txt":
        info = f"{data.draw(one(['Title', 'Contact-Name', 'Rights']))}: {data.draw(texts)}\n"
    else:
        files[name] = data.draw(texts | one(RECORDS))
    payload = PAYLOAD | {key: each for key, each in files.items() if key.startswith("data/")}
    with tempfile.TemporaryDirectory() as scratch:
        package = bag(Path(scratch, "bag"), payload, {key: files[key] for key in files.keys() - payload.keys()}, info)
        assert not is_released(process(package))


codes = one("abcdfghnrtuvz39")
pica_tags = one(["017M", "017R", "021A", "028A", "037A", "044K", "047I", "047V", "209A/01"]) | st.from_regex(
    r"0[1-4]\d[A-Z]", fullmatch=True
)
marc_tags = one(["245", "500", "506", "520", "540", "542", "650", "845", "856"]) | st.integers(10, 999).map(
    "{:03}".format
)


@given(pica_tags, codes, texts | st.just(IN_COPYRIGHT))
def test_no_pica_record_frees_with_evidence_in_any_field(tag, code, text):
    with tempfile.TemporaryDirectory() as scratch:
        assert not is_released(judge(Path(scratch), mets(identifier()), pica("011@ $a1800", f"{tag} ${code}{text}")))


@given(marc_tags, codes, texts | st.just(IN_COPYRIGHT))
def test_no_marc_record_frees_with_evidence_in_any_field(tag, code, text):
    with tempfile.TemporaryDirectory() as scratch:
        assert not is_released(by_marc(Path(scratch), f"{tag} ${code}{text}"))


def test_without_such_evidence_all_of_them_are_released(tmp_path):
    for ground, content in GROUNDS.items():
        xml = mets(content + RICH, amd=TECHNICAL + wrapped("rightsMD", "R", viewer("")), part=note("Kapitel"))
        payload = PAYLOAD | {"data/deep/mets.xml": mets()}
        assert is_released(judge(tmp_path, xml))
        assert is_released(process(bag(tmp_path / ground, payload, {"meta/mods.xml": mods(content + RICH)})))
    assert is_released(judge(tmp_path, mets(identifier()), pica("011@ $a1800")))
    assert is_released(by_marc(tmp_path))


# Facts that can only protect. Licences are left out: they imply protection too, but are meant to release a work.
against = st.one_of(
    fact(
        raw.Statement,
        text=one(["InC", "reserved", "InC-OW-EU", "InC-EDU", "ez-am-pr", "do-nz", "UND", "auf Anfrage"]),
    ),
    fact(raw.AccessStatus, texts=st.tuples(one(["Closed Access", "InC", "CC BY-NC", "ve-we"])), denied=st.booleans()),
    fact(raw.Signal, words=st.just(("gesperrt",))),
    fact(raw.Signal, addresses=st.tuples(one([IN_COPYRIGHT, "creativecommons.org/licenses/by-nc/4.0"]))),
    fact(
        model.ExistingRecord,
        record=st.builds(RightsRecord, st.just(Status.COPYRIGHTED), restrictions=st.tuples(restriction)),
    ),
    fact(model.ExistingRecord, record=st.just(RightsRecord(Status.COPYRIGHTED)), superseded=st.booleans()),
    fact(raw.Contributor, name=st.just("Neu, Nora"), dates=one(["1900-1990", "1950-"])),
)


def release_of(known):
    """Return the release and the status that the facts lead to, or ASK and None if a person has to decide."""
    determination = determine(known)
    is_ready = outcome_of(review.on_building(determination, Policy(), Place("p"))) is Outcome.READY
    return (determination.record.release, determination.status) if is_ready else (Release.ASK, None)


@settings(max_examples=500)
@given(facts, against)
def test_adding_a_protective_fact_never_makes_a_result_freer(known, added):
    (before, was), (after, now) = release_of(known), release_of([*known, added])
    assert not after.freer_than(before)
    assert now is not Status.PUBLIC_DOMAIN or was is Status.PUBLIC_DOMAIN

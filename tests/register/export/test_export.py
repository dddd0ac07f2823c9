"""`export`: one PREMIS 3 document on what an output folder knows."""

import os
import shutil
import subprocess

import pytest
from lxml import etree

import sip_rights
from sip_rights.base.version import VERSION
from sip_rights.register.export.premis import document
from sip_rights.work.history import histories
from tests.builders import (
    CC_BY,
    COMMAND,
    FIXTURES,
    PAYLOAD,
    PDM,
    ROOT,
    bag,
    cli,
    corpus,
    gist,
    issued,
    judge,
    mets,
    person,
    process,
    record,
    sip,
    tree,
    use,
    write,
)

FREE, DISPUTED = mets(use(PDM)), mets(use(PDM) + use(CC_BY))
VOCABULARIES = "http://id.loc.gov/vocabulary/preservation"


def exported(out, *names):
    return etree.fromstring(document(histories(names, sip_rights.Settings(out=out)), "en"))


def texts(root, path):
    """Return the text of each element at a path, such as "a/b", at any depth and in any namespace."""
    return [each.text for each in root.iterfind(".//{*}" + path.replace("/", "/{*}"))]


def events(root):
    return list(zip(texts(root, "eventType"), texts(root, "eventOutcome"), strict=True))


def read_back(tmp_path, root):
    """Return the report on a package that carries the exported document as its rights metadata."""
    return judge(tmp_path, mets(rights=etree.tostring(root, encoding="unicode")))


@pytest.fixture(scope="module")
def schema():
    return etree.XMLSchema(file=str(corpus() / "schemas" / "premis-v3-0.xsd"))


def test_every_package_of_the_corpus_is_valid_premis_and_reads_back_with_its_release(tmp_path, schema):
    sources = [*corpus().glob("mets/*.xml"), *corpus().glob("bags/slub/*"), *corpus().glob("bags/conformance/*/*/*")]
    assert len(sources) > 100
    for count, source in enumerate(sorted(sources)):
        report = process(source, out := tmp_path / str(count))
        schema.assertValid(root := exported(out, source.name))
        assert read_back(tmp_path, root).release == report.release, source


def test_the_worked_cases_make_one_valid_document(out, schema):
    sources = sorted(FIXTURES.glob("packages/*"))
    for each in sources:
        process(each, out, catalogue=[FIXTURES / "titles.pp"], table=FIXTURES / "rights.csv")
    sip_rights.decide(["contradiction"], out, by="A. Berg", status="copyrighted", restriction="trademark")
    schema.assertValid(root := exported(out, *(each.name for each in sources)))
    assert texts(root, "originalName") == [each.name for each in sources]
    for kind in ("object", "event", "agent", "rightsStatement"):
        identifiers = texts(root, f"{kind}IdentifierValue")
        assert set(texts(root, f"linking{kind.title()}IdentifierValue")) <= set(identifiers)
        assert len(set(identifiers)) == len(identifiers) > 1


def test_each_worked_case_reads_back_as_its_record(tmp_path, out):
    for source in FIXTURES.glob("packages/case-*"):
        report = process(source, out, catalogue=[FIXTURES / "titles.pp"], table=FIXTURES / "rights.csv")
        assert read_back(tmp_path, exported(out, source.name)).record == report.record, source


def test_there_is_a_statement_for_each_basis_in_the_terms_of_the_vocabularies(tmp_path, out):
    permissions = '<contract date="2017-10-03">Vertrag</contract><license version="4.0">CC BY</license><orphanedWork/>'
    process(sip(tmp_path / "a", mets(rights=record("copyrighted", permissions, "<trademark>Logo</trademark>"))), out)
    root = exported(out, "a")
    terms = [(it.text, it.get("valueURI")) for it in root.iter("{*}rightsBasis", "{*}copyrightStatus")]
    assert terms == [
        ("copyright", f"{VOCABULARIES}/rightsBasis/cop"),
        ("copyrighted", f"{VOCABULARIES}/copyrightStatus/cpr"),
        ("license", f"{VOCABULARIES}/rightsBasis/lic"),
        ("license", f"{VOCABULARIES}/rightsBasis/lic"),
        ("statute", f"{VOCABULARIES}/rightsBasis/sta"),
        ("other", f"{VOCABULARIES}/rightsBasis/oth"),
    ]
    assert (texts(root, "copyrightJurisdiction"), texts(root, "rightsGranted")) == (["de"], [])


def test_the_end_of_the_term_is_a_note_and_no_period(tmp_path, out):
    process(sip(tmp_path / "a", mets(person("1900-1980") + issued(1950))), out)
    root = exported(out, "a")
    note = "The work is still protected. It enters the public domain on 2051-01-01."
    assert (texts(root, "copyrightNote"), texts(root, "endDate")) == ([note], [])
    assert gist(read_back(tmp_path, root)) == "copyrighted ask"


def test_the_history_is_told_as_events_by_the_tool_and_by_who_decided(tmp_path, out):
    process(sip(tmp_path / "a", DISPUTED), out)
    sip_rights.decide(["a"], out, by="A. Berg", status="publicdomain", note="Erben befragt")
    sip_rights.decide(["a"], out, by="B. Tal", undo=True)
    root = exported(out, "a")
    assert events(root) == [
        ("validation", "success"),
        ("fixity check", "success"),
        ("policy assignment", "review"),
        ("fixity check", "success"),
        ("policy assignment", "ready"),
        ("metadata modification", "success"),
        ("policy assignment", "review"),
        ("metadata modification", "success"),
    ]
    assert (texts(root, "agentName"), texts(root, "agentVersion")) == (["sip-rights", "A. Berg", "B. Tal"], [VERSION])
    decision = root.findall("{*}event")[4]
    assert texts(decision, "linkingAgentIdentifierValue") == [f"software/sip-rights/{VERSION}", "person/A. Berg"]
    assert texts(decision, "eventDetail") == ["decision", "status: publicdomain", "note: Erben befragt"]
    assert texts(root, "copyrightStatus") == ["unknown"]


def test_everybody_who_signed_a_row_of_the_table_is_an_agent(tmp_path, out):
    table = write(tmp_path / "t.csv", "package;status;restriction;decided_by\na;copyrighted;;Berg\na;;Marke;Tal\n")
    process(sip(tmp_path / "a"), out, table=table)
    assert sorted(texts(exported(out, "a"), "agentName")) == ["Berg", "Tal", "sip-rights"]


def test_a_damaged_delivery_has_a_failed_fixity_check_and_no_status(tmp_path, out):
    process(sip(tmp_path / "a", FREE, PAYLOAD | {"data/0001.tif": b"x"}), out)
    root = exported(out, "a")
    assert events(root) == [("validation", "fail"), ("fixity check", "fail")]
    assert (texts(root, "copyrightStatus"), gist(read_back(tmp_path, root))) == (["unknown"], "undefined ask")


def test_a_file_that_no_manifest_lists_fails_the_fixity_check_as_it_does_on_the_page(tmp_path, out):
    write(bag(tmp_path / "a", PAYLOAD) / "data" / "stray.tif", "")
    (tmp_path / "a" / "bag-info.txt").write_text("Title: Ohne Oxum\n")
    for tag_manifest in (tmp_path / "a").glob("tagmanifest-*"):
        tag_manifest.unlink()
    report = process(tmp_path / "a", out)
    assert [each.code for each in report.findings if each.level == "error"] == ["bag-file-unlisted"]
    assert events(exported(out, "a")) == [("validation", "fail"), ("fixity check", "fail")]


def test_a_deferred_delivery_has_no_status(tmp_path, out):
    write(out / "packages" / "a" / "stranger", "x")
    assert process(sip(tmp_path / "a", FREE), out).outcome == "deferred"
    assert texts(exported(out, "a"), "copyrightStatus") == ["unknown"]


@pytest.mark.parametrize(
    "rights",
    [
        pytest.param("", id="no record"),
        pytest.param(record("publicdomain"), id="public domain record"),
        pytest.param(record(permissions="<license>CC0</license>"), id="record with a licence"),
    ],
)
def test_a_package_in_review_has_no_status_and_no_licence(tmp_path, out, rights):
    xml = mets(use(PDM) + use("https://creativecommons.org/licenses/by-nc/4.0/"), rights=rights)
    assert process(sip(tmp_path / "a", xml), out).outcome == "review"
    root = exported(out, "a")
    assert (texts(root, "copyrightStatus"), texts(root, "licenseTerms")) == (["unknown"], [])


@pytest.mark.parametrize(
    "rights", [pytest.param("", id="no record"), pytest.param(record("publicdomain"), id="public domain record")]
)
def test_a_package_in_review_keeps_its_restrictions_past_a_later_failure(tmp_path, out, rights):
    table = write(tmp_path / "t.csv", "workflow;restriction\nkitodo;Marke\n")
    xml = mets(use(PDM) + use("http://rightsstatements.org/vocab/InC/1.0/") + use(text="do-nz"), rights=rights)
    assert process(sip(tmp_path / "a", xml), out, table=table).outcome == "review"
    assert process(sip(tmp_path / "a", "<mets"), out).outcome == "rejected"
    assert sorted(texts(exported(out, "a"), "otherRightsBasis")) == ["trademark", "unconstitutionalContent"]


@pytest.mark.parametrize(
    "later",
    [
        pytest.param(FREE, id="deferred as the name is taken"),
        pytest.param(DISPUTED, id="in review"),
        pytest.param("<mets", id="rejected"),
    ],
)
def test_a_later_attempt_is_history_and_leaves_the_published_rights(tmp_path, out, later):
    process(sip(tmp_path / "a", mets(use(CC_BY))), out)
    assert process(sip(tmp_path / "a", later), out).outcome != "ready"
    root = exported(out, "a")
    assert (texts(root, "copyrightStatus"), texts(root, "licenseTerms")) == (["copyrighted"], ["CC BY 4.0"])
    assert texts(root, "eventType").count("validation") == 2


def test_a_folder_of_the_first_release_is_exported_and_left_as_it_is(out):
    before = tree(shutil.copytree(ROOT / "tests" / "stored" / "1" / "watched", out))
    done = cli("export", "licensed", "term-runs", "--out", out, "--format", "premis")
    root = etree.fromstring(done.stdout.encode())
    assert (texts(root, "copyrightStatus"), texts(root, "agentVersion")) == (["copyrighted", "unknown"], ["1.0.0"])
    assert (done.returncode, done.stderr, tree(out)) == (0, "", before)


def test_what_people_type_stays_text_in_any_locale(tmp_path, out):
    name, words = os.fsdecode("ä<&>".encode() + b"\xff"), '</note><x a="1"/>&amp; ]]> ő'
    process(sip(tmp_path / name), out)
    sip_rights.decide([name], out, by=words, restriction="other", restriction_note=words, note=words)
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([COMMAND, "export", name, "--out", out, "--lang", "de"], capture_output=True, env=environment)
    root = etree.fromstring(done.stdout)
    assert texts(root, "originalName") == ["ä<&>\\xff"]
    assert (texts(root, "otherRightsNote"), texts(root, "agentName")[1:]) == ([words], [words])
    assert {"Entscheidung", f"note: {words}"} <= set(texts(root, "eventDetail"))


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        pytest.param(["band-1", "bnad-1"], 2, "band-1", id="mistyped name"),
        pytest.param(["band-1", "--format", "mets"], 2, "premis", id="unknown format"),
        pytest.param(["band-1", "damaged"], 75, "history/damaged/0001.json", id="damaged history"),
        pytest.param(["band-1", "empty"], 75, "history/empty/0001.json", id="history without entries"),
    ],
)
def test_nothing_is_printed_unless_all_can_be(tmp_path, out, arguments, code, message):
    process(sip(tmp_path / "band-1"), out)
    write(out / "history" / "damaged" / "0001.json", "{")
    (out / "history" / "empty").mkdir()
    done = cli("export", *arguments, "--out", out)
    assert (done.returncode, done.stdout, message in done.stderr) == (code, "", True), done.stderr


def test_a_full_disk_is_no_success(tmp_path, out):
    process(sip(tmp_path / "a"), out)
    with open("/dev/full", "wb") as full:
        done = subprocess.run([COMMAND, "export", "a", "--out", out], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n"), "could not be written" in done.stderr) == (75, 1, True)

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from sip_rights.base.language import Place
from sip_rights.record import convert, licenses, serialise, validation
from sip_rights.record.diagnosis import explaining_xsd
from sip_rights.record.model import RestrictionKind
from sip_rights.record.repair import repair
from tests.builders import CC_BY, FIXTURES, NEW, OLD, corpus, record

CONTRACT = '<contract date="2017-10-03">Vertrag</contract>'
HERE = Place("rights.xml")


def read(xml):
    return serialise.read(etree.fromstring(xml))


@pytest.mark.parametrize(
    ("xml", "release"),
    [
        *(
            pytest.param(record("publicdomain", "", f"<{kind}/>"), "ask", id=f"restriction {kind}")
            for kind in RestrictionKind
        ),
        pytest.param(record("undefined", "<license>CC0</license>"), "ask", id="undefined in spite of a licence"),
        pytest.param(record("publicdomain", "<orphanedWork/>"), "ask", id="orphan work"),
        pytest.param(record("publicdomain"), "free", id="public domain"),
        pytest.param(
            record("publicdomain", "<license>CC BY-NC</license>"), "free", id="public domain outranks a licence"
        ),
        pytest.param(
            record(permissions='<license>CC BY</license><license annotation="x">other</license>'),
            "ask",
            id="licence other beside a free one",
        ),
        pytest.param(
            record(permissions="<license>CC BY</license><license>CC BY-NC-ND</license>"),
            "limited",
            id="non-commercial licence beside a free one",
        ),
        pytest.param(
            record(permissions="<license>DL-DE BY-NC 1.0</license>", schema="1.0"),
            "limited",
            id="non-commercial data licence",
        ),
        pytest.param(record(permissions=f"{CONTRACT}<outOfPrintWork/>"), "limited", id="out of print with a contract"),
        pytest.param(record(permissions="<license>CC BY-ND</license>"), "free", id="no-derivatives licence"),
        pytest.param(record(permissions="<license>GNU FDL</license>"), "free", id="GNU licence"),
        pytest.param(record(permissions="<outOfPrintWork/>"), "ask", id="out of print without a contract"),
        pytest.param(record(permissions=CONTRACT), "ask", id="contract alone"),
        pytest.param(record(), "ask", id="copyrighted without a permission"),
    ],
)
def test_release_is_the_first_row_that_fits(xml, release):
    assert read(xml).release == release


def test_the_six_worked_cases_get_the_releases_of_slubs_paper():
    releases = [read(path.read_bytes()).release for path in sorted((FIXTURES / "records").iterdir())]
    assert releases == ["free", "ask", "free", "free", "ask", "limited"]


@st.composite
def nearly_records(draw, schema):
    """Draw the XML of a record from a mix of valid and invalid parts."""
    names = licenses.FAMILIES_0_9 if schema == "0.9" else licenses.NAMES_1_0
    attributes = st.sampled_from(
        ["", "", "", 'version="4.0"', 'version=""', f'url="{CC_BY}"', 'annotation="x"', 'x="1"']
    )
    granted = st.builds("<license {}>{}</license>".format, attributes, st.sampled_from([*names, "CCO", "cc by", ""]))
    others = [CONTRACT, "<contract>x</contract>", '<contract date="3.10.17">x</contract>', "<orphanedWork/>"]
    permission = granted | st.sampled_from([*others, '<outOfPrintWork lang="en">x</outOfPrintWork>', "<x/>"])
    restriction = st.sampled_from([f"<{kind}>x</{kind}>" for kind in RestrictionKind])
    status = draw(st.sampled_from(["publicdomain", "copyrighted", "undefined"] * 3 + [" undefined", "frei"]))
    lists = (draw(st.lists(each, max_size=2)) for each in (permission, restriction))
    return record(status, *map("".join, lists), schema)


@pytest.mark.parametrize(
    ("schema", "theirs"),
    [pytest.param("0.9", "slub-rr-v09.xsd", id="schema 0.9"), pytest.param("1.0", "rights1.xsd", id="schema 1.0")],
)
def test_our_schema_in_both_validators_agrees_with_slubs(schema, theirs):
    official, verdicts = etree.XMLSchema(file=str(corpus() / "schemas" / theirs)), set()

    @given(nearly_records(schema))
    def agree(xml):
        root = etree.fromstring(xml)
        verdicts.add(valid := official.validate(root))
        assert validation.fits_xsd(root, schema) == explaining_xsd(schema).is_valid(root) == valid
        assert valid or validation.errors(root, "f")

    agree()
    assert verdicts == {True, False}
    mine, listed = (
        {each.get("value") for each in etree.parse(path).iter("{*}enumeration")}
        for path in (FIXTURES.parent / "xsd" / f"rights-{schema}.xsd", corpus() / "schemas" / theirs)
    )
    assert mine == listed


@pytest.mark.parametrize(
    ("xml", "cause", "correction"),
    [
        pytest.param(
            record("frei"),
            "“frei” is not allowed in copyrightStatus",
            "publicdomain, copyrighted, undefined",
            id="unknown status",
        ),
        pytest.param(
            record(permissions="<license>CCO</license>"),
            "“CCO” is not allowed in license",
            "CC0, CC BY",
            id="misspelled licence",
        ),
        pytest.param(
            record(permissions="<contract>x</contract>"),
            "lacks the attribute date",
            "Add date=",
            id="contract without a date",
        ),
        pytest.param(
            record(permissions=CONTRACT.replace("2017-10-03", "03.10.2017")),
            "contract/@date",
            "YYYY-MM-DD",
            id="German date",
        ),
        pytest.param(
            record(permissions=f"<orphanedWork/>{CONTRACT}"),
            "contract is out of order",
            "contract, license",
            id="elements out of order",
        ),
        pytest.param(
            record(permissions="<orphanedWork/><orphanedWork/>"), "more than once", "Merge", id="element repeated"
        ),
        pytest.param(
            record(permissions='<license by="x">CC0</license>'),
            "may not have the attribute by",
            "Remove by",
            id="unknown attribute",
        ),
        pytest.param(
            record(permissions='<license version="">CC0</license>'),
            "license/@version",
            "Remove version",
            id="empty attribute",
        ),
        pytest.param(
            record().replace("</rightsR", "<implementations/></rightsR"),
            "implementations is not allowed",
            "Remove it",
            id="unknown element",
        ),
        pytest.param(
            record().replace(' version="0.9"', ""), "lacks the attribute version", 'version="0.9"', id="version missing"
        ),
        pytest.param(record().replace("0.9", "1.0"), "rightsRecord/@version", "0.9", id="wrong version"),
        pytest.param(
            f'<rightsRecord xmlns="{OLD}" version="0.9"/>',
            "copyrightStatus is missing",
            "Add copyrightStatus",
            id="status missing",
        ),
        pytest.param(
            f'<copyrightStatus xmlns="{OLD}"/>', "its root is copyrightStatus", "rightsRecord", id="wrong root"
        ),
        pytest.param(record().replace(OLD, "urn:x"), "namespace “urn:x”", NEW, id="wrong namespace"),
    ],
)
def test_an_invalid_record_gets_its_cause_and_its_correction(xml, cause, correction):
    (finding,) = validation.errors(etree.fromstring(xml), "sip.xml")
    assert cause in finding.message("en")
    assert correction in finding.advice("en")
    assert str(finding.place) == "sip.xml:1"


def test_every_fault_of_a_record_is_reported():
    xml = record("frei", '\n<contract date="x"></contract>\n<license>other</license>')
    found = [(each.code, each.place.line) for each in validation.errors(etree.fromstring(xml), "f")]
    assert found == [
        ("record-invalid", 1),
        ("record-invalid", 2),
        ("contract-empty", 2),
        ("license-annotation-missing", 3),
    ]


@pytest.mark.parametrize(
    ("broken", "repaired"),
    [
        pytest.param(record(" Public Domain\n"), record("publicdomain"), id="case and blanks in the status"),
        pytest.param(record().replace(' version="0.9"', ""), record(), id="version missing"),
        pytest.param(
            record(permissions=CONTRACT.replace("2017-10-03", "3.10.2017")),
            record(permissions=CONTRACT),
            id="German date",
        ),
        pytest.param(
            record(permissions=f"<orphanedWork/>{CONTRACT}"),
            record(permissions=f"{CONTRACT}<orphanedWork/>"),
            id="permissions out of order",
        ),
        pytest.param(
            record(restrictions="<other/><unconstitutionalContent/>"),
            record("copyrighted", "", "<unconstitutionalContent/><other/>"),
            id="restrictions out of order",
        ),
        pytest.param(
            record(permissions="<license>CCO</license>"),
            record(permissions="<license>CC0</license>"),
            id="letter O in CC0",
        ),
        pytest.param(
            record(permissions="<license>cc-by-sa 4.0</license>"),
            record(permissions='<license version="4.0">CC BY-SA</license>'),
            id="version in the licence name",
        ),
        pytest.param(
            record(permissions=f'<license url="{CC_BY}">CC BY</license>', schema="1.0"),
            record(permissions=f'<license url="{CC_BY}">CC BY 4.0</license>', schema="1.0"),
            id="version only in the URL",
        ),
    ],
)
def test_repair_corrects_what_has_only_one_meaning(broken, repaired):
    assert not validation.is_valid(etree.fromstring(broken))
    assert serialise.read(repair(etree.fromstring(broken))) == read(repaired)


@pytest.mark.parametrize(
    "broken",
    [
        pytest.param(record("gemeinfrei"), id="status in other words"),
        pytest.param(record(permissions=CONTRACT.replace("2017-10-03", "03.10.17")), id="two-digit year"),
        pytest.param(record(permissions=CONTRACT.replace("2017-10-03", "03/10/2017")), id="day and month ambiguous"),
        pytest.param(record(permissions="<license>CC BY</license>", schema="1.0"), id="licence without a version"),
        pytest.param(record(permissions='<license version="3.0">cc by 4.0</license>'), id="two versions"),
        pytest.param(record(permissions=f'<license url="{CC_BY}">cc by nc</license>'), id="URL of another licence"),
        pytest.param(record(restrictions="<secret/>"), id="unknown restriction"),
    ],
)
def test_repair_never_guesses(broken):
    assert repair(etree.fromstring(broken)) is None


@pytest.mark.parametrize(
    ("old", "new", "warnings"),
    [
        pytest.param(
            '<license version="3.0 DE">CC BY</license>',
            "<license>CC BY 3.0 DE</license>",
            [],
            id="version moves into the name",
        ),
        pytest.param(
            f'<license url="{CC_BY}">CC BY</license>',
            f'<license url="{CC_BY}">CC BY 4.0</license>',
            [],
            id="version taken from the URL",
        ),
        pytest.param(
            "<license>CC BY</license>", "<license>other</license>", ["license-as-other"], id="no version becomes other"
        ),
        pytest.param(
            '<license version="2.0">CC BY</license>',
            '<license url="https://creativecommons.org/licenses/by/2.0/">other</license>',
            ["license-as-other"],
            id="old version becomes other",
        ),
        pytest.param(
            '<license annotation="Hauslizenz">other</license>',
            "<license>other</license>",
            ["conversion-loss"],
            id="annotation is lost",
        ),
    ],
)
def test_conversion_to_1_0_warns_of_what_it_cannot_say(old, new, warnings):
    fitted, findings = convert.fit(read(record(permissions=old)), "1.0", HERE)
    assert read(serialise.write(fitted, "1.0")) == read(record(permissions=new, schema="1.0"))
    assert [each.code for each in findings] == warnings


def test_conversion_to_0_9_keeps_every_restriction():
    restrictions = '<other lang="en">ruling</other><unconstitutionalContent/>'
    given = read(record(permissions="<license>DL-DE BY 2.0</license>", restrictions=restrictions, schema="1.0"))
    fitted, findings = convert.fit(given, "0.9", HERE)
    root = etree.fromstring(serialise.write(fitted, "0.9"))
    assert validation.is_valid(root)
    assert [(each.kind, each.text) for each in serialise.read(root).restrictions] == [
        ("unconstitutionalContent", ""),
        ("other", "ruling"),
    ]
    assert fitted.licenses[0].annotation == "DL-DE BY 2.0"
    assert [each.code for each in findings] == ["license-as-other", "conversion-loss"]

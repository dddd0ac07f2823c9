"""Rights that are exported, and read back as a package's PREMIS block."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from lxml import etree

from sip_rights.base.language import Place
from sip_rights.record import convert, licenses, premis
from sip_rights.record.model import Contract, License, Remark, Restriction, RestrictionKind, RightsRecord, Status
from tests.builders import CC_BY, PDM, gist, issued, judge, mets

PLAIN_WORDS = ["", "", "Az. 3 O 12/26", "<b>&amp;]]>", " zwei\n Zeilen ", "CC0", PDM, "gemeinfrei", "gesperrt bis 2040"]
SIDE_MATTER = ["nur Metadaten", "Cover"]
BY, BY_NC = licenses.named("CC BY", "4.0"), licenses.named("CC BY-NC", "4.0")
CONTRACT = Contract("2017-10-03", "Vertrag", "12/3")


@st.composite
def records(draw, annotations=(*PLAIN_WORDS, *SIDE_MATTER)):
    """Draw any rights record that one of the two schemas can hold."""
    words = st.sampled_from(PLAIN_WORDS)
    by_name = st.sampled_from([*filter(None, map(licenses.from_text, licenses.NAMES_1_0))])
    odd = st.builds(
        License,
        st.sampled_from([*licenses.FAMILIES_0_9, "other", "other"]),
        st.sampled_from(["", "2.0", "3.0 DE", "neu"]),
        st.sampled_from(["", CC_BY, PDM, "https://example.org/terms"]),
        st.sampled_from(annotations),
    )
    remark = st.none() | st.none() | st.builds(Remark, words)
    restriction = st.builds(Restriction, st.sampled_from(RestrictionKind), words)
    contract = st.builds(Contract, st.just("2017-10-03"), words.filter(bool), words)
    record = RightsRecord(
        draw(st.sampled_from([*Status, Status.COPYRIGHTED, Status.COPYRIGHTED])),
        contracts=tuple(draw(st.lists(contract, max_size=2))),
        licenses=tuple(draw(st.lists(by_name | odd, max_size=3))),
        orphaned=draw(remark) if draw(st.integers(0, 3)) == 3 else None,
        out_of_print=draw(remark),
        restrictions=tuple(draw(st.lists(restriction, max_size=2))) if draw(st.integers(0, 3)) == 3 else (),
    )
    return convert.fit(record, draw(st.sampled_from(["0.9", "1.0"])), Place("record"))[0]


def exported(record, name="item"):
    return etree.tostring(premis.rights(record, name), encoding="unicode", pretty_print=True)


def read_back(tmp_path, block, year=1990):
    """Return the report on a book of this year with the PREMIS block, in a schema that can name its licences."""
    return judge(tmp_path, mets(issued(year), rights=block), schema="1.0" if "DL-DE" in block else "0.9")


def is_no_freer(report, record):
    """Tell whether a report is no freer than the record in release and status, and has all its restrictions."""
    kinds = {each.kind for each in report.record.restrictions} if report.record else set(RestrictionKind)
    return (
        not report.release.freer_than(record.release)
        and (report.status != "publicdomain" or record.status == "publicdomain")
        and kinds >= {each.kind for each in record.restrictions}
    )


@given(records(), st.sampled_from([1700, 1990]))
@example(RightsRecord(Status.UNDEFINED, contracts=(CONTRACT,), out_of_print=Remark()), 1990)
@example(RightsRecord(Status.UNDEFINED, licenses=(BY,)), 1990)
@example(RightsRecord(Status.UNDEFINED), 1700)
@example(RightsRecord(Status.COPYRIGHTED, licenses=(BY, License("CC BY-NC", annotation="Cover"))), 1990)
@example(RightsRecord(Status.COPYRIGHTED, licenses=(License("other", url=CC_BY),)), 1990)
def test_exported_rights_are_never_freer_even_in_a_book_that_age_would_free(tmp_path, record, year):
    assert is_no_freer(read_back(tmp_path, exported(record), year), record)


@given(records(annotations=PLAIN_WORDS))
def test_exported_rights_are_no_freer_with_the_identifiers_of_another_archive(tmp_path, record):
    assert is_no_freer(read_back(tmp_path, exported(record).replace(">sip-rights<", ">UUID<")), record)


@given(records(), records())
@example(RightsRecord(Status.COPYRIGHTED, (CONTRACT,), out_of_print=Remark()), RightsRecord(Status.COPYRIGHTED))
@example(RightsRecord(Status.COPYRIGHTED, licenses=(BY,)), RightsRecord(Status.COPYRIGHTED))
def test_in_a_document_on_two_packages_neither_frees_the_other(tmp_path, one, other):
    identifiers = (etree.tostring(premis.identifier("objectIdentifier", it), encoding="unicode") for it in "ab")
    objects = "".join(f"<object>{each}</object>" for each in identifiers)
    block = f'<premis xmlns="{premis.NAMESPACE}">{objects}{exported(one, "a")}{exported(other, "b")}</premis>'
    report = read_back(tmp_path, block)
    assert (is_no_freer(report, one), is_no_freer(report, other)) == (True, True)


@given(records())
def test_exported_rights_keep_their_release_unless_the_record_contradicts_itself(tmp_path, record):
    report = read_back(tmp_path, exported(record))
    if record.status == "publicdomain" and (record.licenses or record.orphaned or record.out_of_print):
        assert report.outcome == "review"
    else:
        assert (report.outcome, report.release) == ("ready", record.release)


def test_every_entry_comes_back_with_its_words(tmp_path):
    record = RightsRecord(
        Status.COPYRIGHTED,
        contracts=(CONTRACT,),
        licenses=(BY_NC, License("other", url="https://example.org/terms", annotation="Hauslizenz")),
        orphaned=Remark("Suche <erfolglos>"),
        out_of_print=Remark("seit 1965"),
        restrictions=(Restriction(RestrictionKind.PERSONAL_RIGHT, "Urteil & Auflage"),),
    )
    assert read_back(tmp_path, exported(record)).record == record


@pytest.mark.parametrize(
    ("addition", "expected"),
    [
        pytest.param("", "copyrighted CC BY 4.0 free", id="nothing added"),
        pytest.param(
            "<licenseApplicableDates><startDate>2040-01-01</startDate></licenseApplicableDates>",
            "copyrighted ask",
            id="licence starts in the future",
        ),
        pytest.param("<licenseNote/><licenseNote>gesperrt bis 2040</licenseNote>", "review", id="embargo in a note"),
    ],
)
def test_what_somebody_has_added_to_a_statement_counts(tmp_path, addition, expected):
    block = exported(RightsRecord(Status.COPYRIGHTED, licenses=(BY,)))
    assert gist(read_back(tmp_path, block.replace("</licenseTerms>", f"</licenseTerms>{addition}"))) == expected


def test_a_licence_that_no_schema_knows_grants_nothing_under_our_identifier(tmp_path):
    block = exported(RightsRecord(Status.COPYRIGHTED, licenses=(License("Hauslizenz"),)))
    assert gist(read_back(tmp_path, block)) == "copyrighted ask"

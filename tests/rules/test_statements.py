"""Statements in access fields, beside a licence, for the metadata only, and against a record that is there."""

import pytest

from tests.builders import CC_BY, PDM, codes, gist, identifier, issued, judge, mets, person, pica, record, use
from tests.metadata.places import BY_NC, CC0, FREE, IN_COPYRIGHT, LICENSED, OLD_BOOK, PROTECTED, UNDEFINED, result

SLUB = "http://nutzungshinweis.slub-dresden.de"
MYCORE = "http://www.mycore.org/classifications/mir_licenses#"
DECIDED = "package;status\n4711;copyrighted\n"


def access(uri="", text=""):
    return use(uri, text, "restriction on access")


def labelled(uri, label):
    return use(uri).replace(" type=", f' displayLabel="{label}" type=')


@pytest.mark.parametrize(
    ("mods", "expected"),
    [
        pytest.param(OLD_BOOK + access(IN_COPYRIGHT), PROTECTED, id="In Copyright protects"),
        pytest.param(OLD_BOOK + access(text="Rechte vorbehalten"), UNDEFINED, id="reservation is a doubt"),
        pytest.param(OLD_BOOK + access(CC_BY), PROTECTED, id="licence only protects"),
        pytest.param(OLD_BOOK + access(f"{SLUB}/ez-am-pr/1.0/"), "publicdomain ask", id="restriction counts"),
        pytest.param(OLD_BOOK + access(text="frei zugänglich"), FREE, id="open access leaves age to decide"),
        pytest.param(
            OLD_BOOK + access("http://purl.org/coar/access_right/c_abf2", "Gesperrt"),
            "review",
            id="open address with blocking words",
        ),
        pytest.param(use(CC_BY) + access(BY_NC), "review", id="stricter licence than the granted one"),
        pytest.param(access(PDM), UNDEFINED, id="mark frees nothing"),
    ],
)
def test_in_an_access_field_a_statement_protects_but_does_not_free(tmp_path, mods, expected):
    assert result(tmp_path, mods) == expected


@pytest.mark.parametrize(
    "withheld",
    [
        pytest.param(access(text="Closed Access"), id="known closed status"),
        pytest.param(access(text="Nur im Lesesaal"), id="reading room only"),
        pytest.param(use(text="2026-12-21", kind="embargo"), id="embargo ends today"),
        pytest.param(use(text="bis 31.12.2030", kind="embargo"), id="embargo with an end in words"),
        pytest.param(use(text="2026", kind="embargo"), id="embargo ends this year"),
        pytest.param(use(text="zehn Jahre ab 2020", kind="embargo"), id="embargo without a plain date"),
    ],
)
def test_restricted_access_means_review_unless_staff_or_the_policy_say_otherwise(tmp_path, withheld):
    xml = mets(use(CC_BY) + withheld)
    assert gist(judge(tmp_path, xml)) == "review"
    for allowed in (judge(tmp_path, xml, policy={"restricted_access": "warning"}), judge(tmp_path, xml, table=DECIDED)):
        assert (gist(allowed), "access-restricted" in codes(allowed)) == (LICENSED, True)


def test_an_embargo_that_has_ended_holds_nothing_back(tmp_path):
    assert result(tmp_path, use(CC_BY) + use(text="2026-12-20", kind="embargo")) == LICENSED


def test_the_policy_for_access_does_not_let_a_legal_ground_pass(tmp_path):
    xml = mets(use(CC_BY) + access(text="Wegen Persönlichkeitsrechten nicht online"))
    assert gist(judge(tmp_path, xml, policy={"restricted_access": "warning"})) == "review"


@pytest.mark.parametrize(
    "mods",
    [
        pytest.param(use(CC_BY) + use(text="Alle Rechte vorbehalten"), id="all rights reserved"),
        pytest.param(
            use(CC_BY) + use("https://www.deutsche-digitale-bibliothek.de/lizenzen/rv-fz/"), id="DDB's reservation"
        ),
        pytest.param(use(CC_BY) + use(text="Nutzung nach Absprache"), id="unreadable statement"),
        pytest.param(use(CC_BY, "ausgenommen die Tafeln"), id="exception in the text"),
        pytest.param(use(CC_BY, "Volltext und Metadaten, nur für Mitglieder"), id="members only in the text"),
        pytest.param(labelled(CC_BY, "Alle Rechte vorbehalten"), id="reservation as label"),
        pytest.param(labelled(CC_BY, BY_NC), id="stricter licence as label"),
        pytest.param(use(CC_BY, IN_COPYRIGHT), id="In Copyright in the same statement"),
    ],
)
def test_a_reservation_beside_a_licence_means_review_until_staff_decide(tmp_path, mods):
    assert result(tmp_path, mods) == "review"
    assert gist(judge(tmp_path, mets(mods), table=DECIDED)) == LICENSED


@pytest.mark.parametrize("address", [pytest.param(CC_BY, id="licence"), pytest.param(PDM, id="mark")])
@pytest.mark.parametrize(
    "words",
    [
        "ab 01.01.2028",
        "hors illustrations",
        "Public domain in the United States",
        "Available to University staff only",
        "Die Karten unterliegen anderen Bedingungen",
        "Bezieht sich auf das Digitalisat, nicht auf das Werk",
        "Datensatz",
        "Transkription",
        "Nicht kommerziell",
        "Μόνο για μέλη",
    ],
)
def test_words_beside_a_licence_or_mark_that_are_not_known_to_be_harmless_mean_review(tmp_path, address, words):
    assert result(tmp_path, use(address, words)) == "review"
    assert result(tmp_path, labelled(address, words)) == "review"


@pytest.mark.parametrize(
    "words",
    [
        pytest.param(
            "Dieses Werk ist lizenziert unter einer Creative Commons Namensnennung 4.0 Lizenz. Bitte zitieren.",
            id="sentence with a request to cite",
        ),
        pytest.param("Sofern nicht anders angegeben, steht dieses Werk unter CC BY 4.0", id="unless stated otherwise"),
        pytest.param("© 2020 Erna Haubold, CC BY 4.0", id="copyright notice"),
        pytest.param("CC BY 4.0, Staats- und Universitätsbibliothek Pirna", id="name of the library"),
        pytest.param("Nutzungsbedingungen", id="mere heading"),
    ],
)
def test_words_that_only_name_the_licence_and_the_licensor_are_harmless(tmp_path, words):
    assert result(tmp_path, use(CC_BY, words)) == result(tmp_path, labelled(CC_BY, words)) == LICENSED


@pytest.mark.parametrize(
    "words",
    ["Dieses Werk ist gemeinfrei.", "Kein Urheberrechtsschutz", "Domaine public", "No known copyright restrictions"],
)
def test_a_plain_sentence_that_the_work_is_free_makes_no_claim(tmp_path, words):
    assert result(tmp_path, OLD_BOOK + use(text=words)) == FREE
    assert result(tmp_path, issued(1990) + use(text=words)) == UNDEFINED


@pytest.mark.parametrize("words", ["Dieses Werk ist nicht gemeinfrei.", "In den USA gemeinfrei", "Gemeinfrei ab 2041"])
def test_a_sentence_that_says_more_is_a_doubt(tmp_path, words):
    assert result(tmp_path, OLD_BOOK + use(text=words)) == UNDEFINED


@pytest.mark.parametrize(
    "beside",
    [
        pytest.param(use(IN_COPYRIGHT), id="In Copyright"),
        pytest.param(use(text="© 2020 Erna Haubold"), id="notice with year and name"),
        pytest.param(labelled(CC_BY, "CC BY"), id="label repeats the licence"),
    ],
)
def test_a_licence_goes_well_with_a_copyright_notice(tmp_path, beside):
    assert result(tmp_path, use(CC_BY) + beside) == LICENSED


@pytest.mark.parametrize(
    "aside",
    [
        pytest.param(use(CC0, "Gilt nur für die Metadaten"), id="metadata in German"),
        pytest.param(use(CC0, "The metadata of this work are free to use"), id="metadata in English"),
        pytest.param(use(text=f"Die Katalogdaten stehen unter {CC0}"), id="address in a sentence on catalogue data"),
        pytest.param(use(CC0, kind="metadata license"), id="metadata as type"),
        pytest.param(labelled(CC0, "Lizenz der Metadaten"), id="metadata as label"),
        pytest.param(use(CC0, "Métadonnées : CC0"), id="metadata in French"),
        pytest.param(labelled(CC_BY, "Cover image"), id="cover"),
        pytest.param(labelled(CC_BY, "Abstract"), id="abstract"),
        pytest.param(labelled(PDM, "Vorschaubilder"), id="previews"),
    ],
)
def test_a_licence_or_mark_for_side_matter_neither_frees_nor_protects(tmp_path, aside):
    assert result(tmp_path, issued(1990) + aside) == UNDEFINED
    assert result(tmp_path, OLD_BOOK + aside) == FREE


@pytest.mark.parametrize(
    "words",
    [
        pytest.param("Kein Urheberrechtsschutz", id="says again that it is free"),
        pytest.param("Digitalisat und Metadaten", id="covers scan and metadata"),
        pytest.param(
            "Die Scans sind gemeinfrei, die Metadaten stehen unter CC0", id="separate licence for the metadata"
        ),
    ],
)
def test_words_beside_a_mark_that_take_nothing_from_the_work_leave_it_free(tmp_path, words):
    assert result(tmp_path, use(PDM, words)) == FREE


def test_a_catalogues_remark_can_limit_a_licence_to_the_metadata(tmp_path):
    assert gist(judge(tmp_path, mets(identifier()), pica(f"017M $u{CC0}$vfür die Metadaten"))) == UNDEFINED


def test_a_licence_that_covers_the_work_is_not_taken_for_that_of_a_cover(tmp_path):
    assert (
        result(tmp_path, OLD_BOOK + use(BY_NC, "It is covered by this licence")) == "copyrighted CC BY-NC 4.0 limited"
    )


@pytest.mark.parametrize(
    ("mods", "warned"),
    [
        pytest.param(issued(1956), True, id="edition of 70 years ago"),
        pytest.param(issued(1955), False, id="edition of 71 years ago"),
        pytest.param(issued(2015) + person("1850-1920"), False, id="author long dead"),
        pytest.param("", False, id="no year"),
    ],
)
def test_a_mark_on_a_recent_edition_gets_a_warning_unless_life_dates_explain_it(tmp_path, mods, warned):
    report = judge(tmp_path, mets(use(PDM) + mods))
    assert (gist(report), "mark-on-recent-edition" in codes(report)) == (FREE, warned)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        pytest.param(use(f"{SLUB}/fo-zw/1.0/"), PROTECTED, id="SLUB protected"),
        pytest.param(use(f"{SLUB}/ve-we/1.0/"), "copyrighted limited", id="SLUB out of print"),
        pytest.param(use(f"{SLUB}/xy-zz/1.0/") + OLD_BOOK, UNDEFINED, id="SLUB unknown code"),
        pytest.param(use(f"{MYCORE}cc_mark_1.0"), FREE, id="MyCoRe mark"),
        pytest.param(use(f"{MYCORE}cc_zero_1.0"), "copyrighted CC0 1.0 free", id="MyCoRe CC0"),
        pytest.param(use(f"{MYCORE}cc_by_4.0"), LICENSED, id="MyCoRe CC BY"),
        pytest.param(
            use(f"{MYCORE}cc_by-nc-sa_4.0"), "copyrighted CC BY-NC-SA 4.0 limited", id="MyCoRe non-commercial"
        ),
        pytest.param(use(f"{MYCORE}cc_by-sa_3.0"), "copyrighted CC BY-SA 3.0 free", id="MyCoRe 3.0 is unported"),
        pytest.param(use(f"{MYCORE}rights_reserved") + OLD_BOOK, UNDEFINED, id="MyCoRe reservation"),
        pytest.param(use(f"{MYCORE}oa_nlz"), PROTECTED, id="MyCoRe national licence"),
        pytest.param(
            use(f"{MYCORE}odc_by_1.0"), "copyrighted Open Data Commons licence ask", id="MyCoRe Open Data Commons"
        ),
        pytest.param(use(f"{MYCORE}ogl_3.0"), "copyrighted Open Government Licence ask", id="MyCoRe Open Government"),
        pytest.param(use(f"{MYCORE}publicdomain") + OLD_BOOK, UNDEFINED, id="MyCoRe heading for the public domain"),
        pytest.param(use(f"{MYCORE}cc_4.0"), UNDEFINED, id="MyCoRe heading for CC 4.0"),
        pytest.param(use(text="Creative Commons - CC BY - Namensnennung 4.0 International"), LICENSED, id="OPUS CC BY"),
        pytest.param(
            use(text="Creative Commons - CC BY-NC-ND - Namensnennung - Nicht kommerziell - Keine Bearbeitungen 4.0"),
            "copyrighted CC BY-NC-ND 4.0 limited",
            id="OPUS with three elements",
        ),
        pytest.param(
            use(text="m-DPPL"), "copyrighted Digital Peer Publishing Licence ask", id="Digital Peer Publishing"
        ),
        pytest.param(use(text="No Copyright") + OLD_BOOK, UNDEFINED, id="No Copyright is a doubt"),
    ],
)
def test_the_statements_of_slub_mycore_and_opus_are_known(tmp_path, statement, expected):
    assert result(tmp_path, statement) == expected


def test_slubs_statement_for_the_nazi_era_is_a_restriction(tmp_path):
    assert judge(tmp_path, mets(use(f"{SLUB}/do-nz/1.0/"))).rights.restrictions == ("unconstitutionalContent",)


@pytest.mark.parametrize(
    ("mods", "fields", "expected"),
    [
        pytest.param(use(PDM), "", "review", id="mark means review"),
        pytest.param(OLD_BOOK, "", PROTECTED, id="age is not enough"),
        pytest.param(use(text="reserved"), "", PROTECTED, id="doubt changes nothing"),
        pytest.param(person("1850-1920") + issued(1900), "", FREE, id="life dates end it"),
        pytest.param(use(PDM), "047R $j1900$sa\n047T $D2012-11-06", FREE, id="clearance ends it"),
    ],
)
def test_under_rebuild_copyrighted_gives_way_only_to_life_dates_or_a_clearance(tmp_path, mods, fields, expected):
    xml = mets(identifier() + mods, rights=record("copyrighted"))
    report = judge(tmp_path, xml, pica(*filter(None, [fields])), rebuild=True)
    assert (gist(report), "protection-ended" in codes(report)) == (expected, expected == FREE)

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
        (OLD_BOOK + access(IN_COPYRIGHT), PROTECTED),
        (OLD_BOOK + access(text="Rechte vorbehalten"), UNDEFINED),
        (OLD_BOOK + access(CC_BY), PROTECTED),
        (OLD_BOOK + access(f"{SLUB}/ez-am-pr/1.0/"), "publicdomain ask"),
        (OLD_BOOK + access(text="frei zugänglich"), FREE),
        (OLD_BOOK + access("http://purl.org/coar/access_right/c_abf2", "Gesperrt"), "review"),
        (use(CC_BY) + access(BY_NC), "review"),
        (access(PDM), UNDEFINED),
    ],
)
def test_in_an_access_field_a_statement_protects_but_does_not_free(tmp_path, mods, expected):
    assert result(tmp_path, mods) == expected


@pytest.mark.parametrize(
    "withheld",
    [
        access(text="Closed Access"),
        access(text="Nur im Lesesaal"),
        use(text="2026-12-21", kind="embargo"),
        use(text="bis 31.12.2030", kind="embargo"),
        use(text="2026", kind="embargo"),
        use(text="zehn Jahre ab 2020", kind="embargo"),
    ],
)
def test_restricted_access_means_review_unless_staff_or_the_policy_say_otherwise(tmp_path, withheld):
    xml = mets(use(CC_BY) + withheld)
    assert gist(judge(tmp_path, xml)) == "review"
    for settled in (judge(tmp_path, xml, policy={"restricted_access": "warning"}), judge(tmp_path, xml, table=DECIDED)):
        assert (gist(settled), "access-restricted" in codes(settled)) == (LICENSED, True)


def test_an_embargo_that_has_ended_holds_nothing_back(tmp_path):
    assert result(tmp_path, use(CC_BY) + use(text="2026-12-20", kind="embargo")) == LICENSED


def test_the_policy_for_access_does_not_let_a_legal_ground_pass(tmp_path):
    xml = mets(use(CC_BY) + access(text="Wegen Persönlichkeitsrechten nicht online"))
    assert gist(judge(tmp_path, xml, policy={"restricted_access": "warning"})) == "review"


@pytest.mark.parametrize(
    "mods",
    [
        use(CC_BY) + use(text="Alle Rechte vorbehalten"),
        use(CC_BY) + use("https://www.deutsche-digitale-bibliothek.de/lizenzen/rv-fz/"),
        use(CC_BY) + use(text="Nutzung nach Absprache"),
        use(CC_BY, "ausgenommen die Tafeln"),
        use(CC_BY, "Volltext und Metadaten, nur für Mitglieder"),
        labelled(CC_BY, "Alle Rechte vorbehalten"),
        labelled(CC_BY, BY_NC),
        use(CC_BY, IN_COPYRIGHT),
    ],
)
def test_a_reservation_beside_a_licence_means_review_until_staff_decide(tmp_path, mods):
    assert result(tmp_path, mods) == "review"
    assert gist(judge(tmp_path, mets(mods), table=DECIDED)) == LICENSED


@pytest.mark.parametrize("address", [CC_BY, PDM])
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
        "Dieses Werk ist lizenziert unter einer Creative Commons Namensnennung 4.0 Lizenz. Bitte zitieren.",
        "Sofern nicht anders angegeben, steht dieses Werk unter CC BY 4.0",
        "© 2020 Erna Haubold, CC BY 4.0",
        "CC BY 4.0, Staats- und Universitätsbibliothek Pirna",
        "Nutzungsbedingungen",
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


@pytest.mark.parametrize("beside", [use(IN_COPYRIGHT), use(text="© 2020 Erna Haubold"), labelled(CC_BY, "CC BY")])
def test_a_licence_goes_well_with_a_copyright_notice(tmp_path, beside):
    assert result(tmp_path, use(CC_BY) + beside) == LICENSED


@pytest.mark.parametrize(
    "aside",
    [
        use(CC0, "Gilt nur für die Metadaten"),
        use(CC0, "The metadata of this work are free to use"),
        use(text=f"Die Katalogdaten stehen unter {CC0}"),
        use(CC0, kind="metadata license"),
        labelled(CC0, "Lizenz der Metadaten"),
        use(CC0, "Métadonnées : CC0"),
        labelled(CC_BY, "Cover image"),
        labelled(CC_BY, "Abstract"),
        labelled(PDM, "Vorschaubilder"),
    ],
)
def test_a_licence_or_mark_for_side_matter_neither_frees_nor_protects(tmp_path, aside):
    assert result(tmp_path, issued(1990) + aside) == UNDEFINED
    assert result(tmp_path, OLD_BOOK + aside) == FREE


@pytest.mark.parametrize(
    "words",
    [
        "Kein Urheberrechtsschutz",
        "Digitalisat und Metadaten",
        "Die Scans sind gemeinfrei, die Metadaten stehen unter CC0",
    ],
)
def test_words_beside_a_mark_that_take_nothing_from_the_work_leave_it_free(tmp_path, words):
    assert result(tmp_path, use(PDM, words)) == FREE


def test_a_catalogues_remark_can_limit_a_licence_to_the_metadata(tmp_path):
    assert gist(judge(tmp_path, mets(identifier()), pica(f"017M $u{CC0}$vfür die Metadaten"))) == UNDEFINED


def test_a_licence_that_covers_the_work_is_not_taken_for_that_of_a_cover(tmp_path):
    assert result(tmp_path, OLD_BOOK + use(BY_NC, "It is covered by this")) == "copyrighted CC BY-NC 4.0 limited"


@pytest.mark.parametrize(
    ("mods", "warned"),
    [(issued(1956), True), (issued(1955), False), (issued(2015) + person("1850-1920"), False), ("", False)],
)
def test_a_mark_on_a_recent_edition_gets_a_warning_unless_life_dates_explain_it(tmp_path, mods, warned):
    report = judge(tmp_path, mets(use(PDM) + mods))
    assert (gist(report), "mark-on-recent-edition" in codes(report)) == (FREE, warned)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        (use(f"{SLUB}/fo-zw/1.0/"), PROTECTED),
        (use(f"{SLUB}/ve-we/1.0/"), "copyrighted limited"),
        (use(f"{SLUB}/xy-zz/1.0/") + OLD_BOOK, UNDEFINED),
        (use(f"{MYCORE}cc_mark_1.0"), FREE),
        (use(f"{MYCORE}cc_zero_1.0"), "copyrighted CC0 1.0 free"),
        (use(f"{MYCORE}cc_by_4.0"), LICENSED),
        (use(f"{MYCORE}cc_by-nc-sa_4.0"), "copyrighted CC BY-NC-SA 4.0 limited"),
        (use(f"{MYCORE}cc_by-sa_3.0"), "copyrighted CC BY-SA 3.0 free"),
        (use(f"{MYCORE}rights_reserved") + OLD_BOOK, UNDEFINED),
        (use(f"{MYCORE}oa_nlz"), PROTECTED),
        (use(f"{MYCORE}odc_by_1.0"), "copyrighted Open Data Commons licence ask"),
        (use(f"{MYCORE}ogl_3.0"), "copyrighted Open Government Licence ask"),
        (use(f"{MYCORE}publicdomain") + OLD_BOOK, UNDEFINED),
        (use(f"{MYCORE}cc_4.0"), UNDEFINED),
        (use(text="Creative Commons - CC BY - Namensnennung 4.0 International"), LICENSED),
        (
            use(text="Creative Commons - CC BY-NC-ND - Namensnennung - Nicht kommerziell - Keine Bearbeitungen 4.0"),
            "copyrighted CC BY-NC-ND 4.0 limited",
        ),
        (use(text="m-DPPL"), "copyrighted Digital Peer Publishing Licence ask"),
        (use(text="No Copyright") + OLD_BOOK, UNDEFINED),
    ],
)
def test_the_terms_of_slub_mycore_and_opus_are_known(tmp_path, statement, expected):
    assert result(tmp_path, statement) == expected


def test_slubs_term_for_the_nazi_era_is_a_restriction(tmp_path):
    assert judge(tmp_path, mets(use(f"{SLUB}/do-nz/1.0/"))).rights.restrictions == ("unconstitutionalContent",)


@pytest.mark.parametrize(
    ("mods", "fields", "expected"),
    [
        (use(PDM), "", "review"),
        (OLD_BOOK, "", PROTECTED),
        (use(text="reserved"), "", PROTECTED),
        (person("1850-1920") + issued(1900), "", FREE),
        (use(PDM), "047R $j1900$sa\n047T $D2012-11-06", FREE),
    ],
)
def test_under_rebuild_copyrighted_gives_way_only_to_life_dates_or_a_clearance(tmp_path, mods, fields, expected):
    xml = mets(identifier() + mods, rights=record("copyrighted"))
    report = judge(tmp_path, xml, pica(*filter(None, [fields])), rebuild=True)
    assert (gist(report), "protection-ended" in codes(report)) == (expected, expected == FREE)

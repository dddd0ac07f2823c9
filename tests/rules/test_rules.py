"""Each row of the tables in docs/rules.md, from a package and a catalogue record to the verdict. The year is 2026."""

from datetime import date

import pytest

from sip_rights.wording.dates.years import latest_year, life_dates
from tests.builders import (
    CC_BY,
    OTHER_PPN,
    PDM,
    cleared,
    codes,
    gist,
    identifier,
    issued,
    judge,
    mets,
    person,
    pica,
    record,
    use,
    wrapped,
)

FREE, PROTECTED, UNDEFINED = "publicdomain free", "copyrighted ask", "undefined ask"
RS = "http://rightsstatements.org/vocab"
VG_WORT = "Wahrnehmung der Rechte durch die VG Wort"
DECIDE = "package;status;decided_by\nitem.xml;{};Referat 3\n"


@pytest.fixture
def catalogued(tmp_path):
    return lambda *fields, mods="", kind="Aau", **options: judge(
        tmp_path, mets(identifier() + mods), pica(*fields, kind=kind), **options
    )


@pytest.mark.parametrize(
    ("uri", "text", "claims"),
    [
        (PDM, "", "stated-free"),
        ("", "pdm", "stated-free"),
        ("$unexpanded_variable", "Public Domain Mark 1.0", "stated-free"),
        *((f"{RS}/{each}/1.0/", "", "stated-free") for each in ("NoC-CR", "NoC-NC", "NoC-OKLR")),
        ("", "cc0", "stated-protected"),
        *(
            (f"{RS}/{each}/1.0/", "", "stated-protected")
            for each in ("InC", "InC-EDU", "InC-NC", "InC-RUU", "InC-OW-EU")
        ),
        ("rightsstatements.org/page/InC/1.0?language=de", "", "stated-protected"),
        ("", "Urheberrechtsschutz 1.0", "stated-protected"),
        ("http://www.europeana.eu/rights/rr-f/", "", "stated-protected"),
        ("https://www.deutsche-digitale-bibliothek.de/lizenzen/rv-fz/", "", "stated-protected"),
        (f"{RS}/UND/1.0/", "", "doubt"),
        ("", "reserved", "doubt"),
        ("", "Rechte vorbehalten", "doubt"),
        ("http://nutzungshinweis.slub-dresden.de/fz-rv/1.0/", "", "doubt"),
        ("http://nutzungshinweis.slub-dresden.de/ez-am/1.0/", "", "doubt"),
        ("", "nur nach Rücksprache", "doubt"),
        ("", "keine Public Domain Mark", "doubt"),
        ("", "Metadaten: CC0", "none"),
        ("", f"Nur die Metadaten stehen unter {PDM}", "none doubt"),
        ("https://creativecommons.org.example.org/publicdomain/mark/1.0/", "", "doubt"),
        *((f"{RS}/{each}/1.0/", "", "none") for each in ("CNE", "NKC", "NoC-US")),
        ("", "UNKNOWN", "none"),
        ("", "Open Access", "none"),
        ("http://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/", "", "none"),
        (PDM, "CC BY 4.0", "stated-free stated-protected"),
        (PDM, "© 2020 VG Bild-Kunst", "stated-free doubt"),
        (f"{RS}/CNE/1.0/", "Alles Weitere regelt der Verlag", "none doubt"),
        ("https://example.org/terms", "Open Access", "none doubt"),
        (PDM, "Alle Rechte an den Bildern vorbehalten", "stated-free doubt"),
    ],
)
def test_what_a_statement_claims(tmp_path, uri, text, claims):
    assert " ".join(each.claim for each in judge(tmp_path, mets(use(uri, text))).evidence) == claims


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("creativecommons.org/licenses/by/4.0", "CC BY 4.0"),
        ("http://creativecommons.org/licenses/by-nc-nd/4.0/deed.de", "CC BY-NC-ND 4.0"),
        ("https://creativecommons.org/licenses/by-sa/3.0/de/legalcode", "CC BY-SA 3.0 DE"),
        ("https://creativecommons.org/licenses/by-nd-nc/1.0/", "CC BY-NC-ND 1.0"),
        ("https://creativecommons.org/publicdomain/zero/1.0/", "CC0 1.0"),
        ("CC-BY-NC-4.0", "CC BY-NC 4.0"),
        ("CC0-1.0", "CC0 1.0"),
        ("cc_by", "CC BY"),
        ("cc-by-nc-sa", "CC BY-NC-SA"),
        ("cc-by-sa.4.0", "CC BY-SA 4.0"),
        ('"CC-BY-SA 3.0 DE"', "CC BY-SA 3.0 DE"),
        ("CC BY NC ND 4.0 International", "CC BY-NC-ND 4.0"),
        ("Namensnennung 4.0", "CC BY 4.0"),
        ("Namensnennung - Weitergabe unter gleichen Bedingungen 3.0 Deutschland", "CC BY-SA 3.0 DE"),
        ("Creative Commons - Namensnennung, Nicht kommerz., Keine Bearbeitung", "CC BY-NC-ND"),
        (f"Dieses Werk steht unter {CC_BY}.", "CC BY 4.0"),
        ("GFDL-1.3-or-later", "GNU FDL 1.3"),
        ("dl-de/by-2-0", "DL-DE BY 2.0"),
        ("https://www.govdata.de/dl-de/zero-2-0", "DL-DE Zero 2.0"),
    ],
)
def test_a_licence_is_known_in_any_spelling(tmp_path, spelling, name):
    assert judge(tmp_path, mets(use(text=spelling))).rights.licenses == (name,)


@pytest.mark.parametrize(
    ("mods", "fields", "expected"),
    [
        (use(PDM) + use(CC_BY), "", "review"),
        (use(PDM) + person("1900-1990"), "", "review"),
        (use(PDM) + use(text="reserved"), "", "review"),
        (use(CC_BY) + use(text="reserved"), "", "review"),
        (use(CC_BY) + issued(1700), "", "copyrighted CC BY 4.0 free"),
        (issued(1700) + person("1900-1990"), "", "review"),
        (person("1900-1990") + use(text="reserved"), "", PROTECTED),
        (issued(1700) + use(text="reserved"), "", UNDEFINED),
        (use(PDM), "", FREE),
        (issued(1700), "", FREE),
        ("", "", UNDEFINED),
        (person("1900-1990"), cleared("$j1900$sa"), "review"),
        (use(f"{RS}/NoC-NC/1.0/"), "", "publicdomain ask"),
        (use(text="cc-by") + use(CC_BY), "017M $cCC BY 4.0", "copyrighted CC BY 4.0 free"),
        (use(CC_BY, "CC BY-NC 4.0"), "", "copyrighted CC BY 4.0 CC BY-NC 4.0 limited"),
        (use(CC_BY, "Die Bilder stehen unter CC BY-NC"), "", "copyrighted CC BY 4.0 CC BY-NC limited"),
        (use(kind="slubRightsRecord", text=record("publicdomain", schema="1.0")), "", FREE),
        (use(kind="slubRightsRecord", text=record("copyrighted", schema="1.0")), "", PROTECTED),
        (use(kind="slubRightsRecord", text=record("undefined", schema="1.0")) + issued(1700), "", FREE),
        (use(kind="slubRightsRecord", text=record("frei", schema="1.0")) + issued(1700), "", UNDEFINED),
        (use(kind="restriction on access", text="Open Access"), "017R $aOpen Access", UNDEFINED),
    ],
)
def test_the_decision_table(catalogued, mods, fields, expected):
    assert gist(catalogued(fields, mods=mods)) == expected


def test_a_staff_decision_comes_first_and_keeps_restrictions(catalogued):
    report = catalogued(cleared("$sm"), mods=use(CC_BY), table=DECIDE.format("gemeinfrei"))
    assert gist(report) == "publicdomain ask"
    assert report.rights.restrictions == ("personalRight",)
    assert report.decision.decided_by == "Referat 3"
    assert [each.claim for each in report.evidence if each.overruled] == ["stated-protected", "doubt"]


def test_undefined_says_what_would_settle_it_and_may_go_to_review(catalogued):
    report = catalogued(mods=person() + issued(1920))
    assert "a death year is missing for Haubold, Erdmuthe" in report.findings[0].message
    assert catalogued(policy={"undefined": "review"}).outcome == "review"


@pytest.mark.parametrize(
    ("mods", "expected"),
    [
        (person("1880-1955") + issued(1955), FREE),
        (person("1880-1956") + issued(1950), PROTECTED),
        (person("1880-1955") + issued(1956), UNDEFINED),
        (person("1880-1955"), UNDEFINED),
        (person("1880-1955") + issued("1920-"), UNDEFINED),
        (person("1926-"), PROTECTED),
        (person("1925-") + issued(1950), UNDEFINED),
        (person("19XX-"), PROTECTED),
        *((person("1850-1900", role) + issued(1890), FREE) for role in ("cmp", "art")),
        *((person("1850-1900", role) + issued(1890), UNDEFINED) for role in ("edt", "")),
        *(
            (person("1850-1900") + person("", role, "B") + issued(1890), UNDEFINED)
            for role in ("edt", "trl", "ill", "")
        ),
        *((person("1850-1900") + person("1880-1960", role, "B") + issued(1890), PROTECTED) for role in ("trl", "xyz")),
        *(
            (person("1850-1900") + person("1950-", role, "B") + issued(1890), FREE)
            for role in ("prt", "pbl", "fmo", "fnd", "dte")
        ),
        (person("1850-1900") + "<mods:name><mods:etal/></mods:name>" + issued(1890), UNDEFINED),
        (person("1850-1900") + person() + issued(1890), UNDEFINED),
        (issued(1855), FREE),
        (issued(1856), UNDEFINED),
        (issued("[zwischen 1840 und 1856]"), UNDEFINED),
        (issued("1834-"), UNDEFINED),
        (issued(1834, 'point="start"'), UNDEFINED),
        (issued(1834, 'point="start"') + issued(1855, 'point="end"'), FREE),
        (issued(1800) + issued(2020).replace("originInfo>", 'originInfo eventType="digitization">', 1), FREE),
        (
            issued(1800) + issued(2020).replace("</mods:or", "<mods:edition>[Electronic ed.]</mods:edition></mods:or"),
            FREE,
        ),
        (issued(1800) + '<mods:typeOfResource manuscript="yes">text</mods:typeOfResource>', UNDEFINED),
        (issued(1800).replace("dateIssued", "dateCreated"), UNDEFINED),
        (f'<mods:relatedItem type="original">{issued(1800)}</mods:relatedItem>', FREE),
    ],
)
def test_life_dates_and_age(tmp_path, mods, expected):
    assert gist(judge(tmp_path, mets(mods))) == expected


@pytest.mark.parametrize(
    ("kind", "by_life", "by_age"),
    [
        *((kind, FREE, FREE) for kind in ("monograph", "volume", "map")),
        ("issue", UNDEFINED, FREE),
        *(
            (it, UNDEFINED, UNDEFINED)
            for it in ("periodical", "newspaper", "multivolume_work", "manuscript", "video", "audio")
        ),
    ],
)
def test_what_kinds_of_thing_the_two_rules_free(tmp_path, kind, by_life, by_age):
    assert gist(judge(tmp_path, mets(person("1850-1900") + issued(1890), kind=kind))) == by_life
    assert gist(judge(tmp_path, mets(issued(1800), kind=kind))) == by_age


def test_both_rules_can_be_switched_off(tmp_path):
    assert gist(judge(tmp_path, mets(issued(1800)), policy={"age": False})) == UNDEFINED
    assert gist(judge(tmp_path, mets(person("1850-1900") + issued(1890)), policy={"life_dates": False})) == UNDEFINED


def test_the_catalogue_supplies_the_death_year_of_a_name_in_the_mods(catalogued):
    assert gist(catalogued("028A $dErdmuthe$aHaubold$E1850$M1900", mods=person() + issued(1890))) == FREE


def test_the_day_a_work_becomes_free_is_given_only_where_it_is_known(catalogued):
    assert catalogued(mods=person("1900-1990")).rights.public_domain_from == date(2061, 1, 1)
    assert catalogued(cleared("$j1990$sa"), mods=person()).rights.public_domain_from == date(2061, 1, 1)
    assert catalogued(mods=person("1900-1990") + person(name="B")).rights.public_domain_from is None
    assert catalogued(mods=person("1900-19XX")).rights.public_domain_from is None


def test_a_term_ends_with_its_year(catalogued):
    assert gist(catalogued(cleared("$j1956$sa"), as_of=date(2026, 12, 31))) == PROTECTED
    assert gist(catalogued(cleared("$j1956$sa"), as_of=date(2027, 1, 1))) == FREE


@pytest.mark.parametrize(
    ("spelling", "year"),
    [
        *(("[1612?]", 1612), ("[zwischen 1856 und 1879]", 1879), ("5527 [1766/67]", 1767), ("[14]86", 1486)),
        *(("16XX", 1699), ("[18--]", 1899), ("185?", 1859), ("1850-57", 1857), ("1899/00", 1900), ("19. Jh.", 1900)),
        *(("1855-06-21", 1855), ("21.06.1855", 1855), ("1855-06", 1855), ("18550621", 1855), ("ca.1860", 1860)),
        *(("nach 1850", None), ("o.J.", None), ("1340 H.", None), ("", None)),
    ],
)
def test_a_year_is_the_latest_that_its_spelling_allows(spelling, year):
    assert latest_year(spelling) == year


@pytest.mark.parametrize(
    ("spelling", "born", "died"),
    [
        *(("1691-1763", 1691, 1763), ("1661 - 1719", 1661, 1719), ("????-1720", None, 1720), ("1868-", 1868, None)),
        *(("-1533", None, 1533), ("19XX-", 1999, None), ("ca. 11. Jahrhundert", 1100, None), ("1900-????", 1900, None)),
        *(("um 1783/1785", 1785, None), ("12.03.1850-04.05.1956", 1850, 1956), ("1850-03-12 – 1956-05-04", 1850, 1956)),
        *(
            ("1880-1955/56", 1880, 1956),
            ("1880-nach 1945", 1880, None),
            ("gest. 1720", None, 1720),
            ("170-240", 170, 240),
        ),
        ("fl. 1900-1930", 1930, None),
    ],
)
def test_life_dates_as_they_are_written(spelling, born, died):
    life = life_dates(spelling)
    assert (life.born, life.died) == (born, died)


@pytest.mark.parametrize(
    ("whole", "part", "expected"),
    [
        ("", use(PDM), UNDEFINED),
        ("", issued(1700), UNDEFINED),
        ("", use(CC_BY), PROTECTED),
        (issued(1700), issued(1900), UNDEFINED),
        (issued(1700), use(text="CC BY-NC"), "copyrighted CC BY-NC limited"),
        (use(CC_BY), use(text="CC BY-NC"), "copyrighted CC BY 4.0 CC BY-NC limited"),
        (use(PDM), person("1900-1990"), "review"),
        (person("1850-1900") + issued(1890), person(name="B"), UNDEFINED),
        (use(PDM), use("http://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/"), "publicdomain ask"),
    ],
)
def test_a_part_never_makes_the_whole_freer(tmp_path, whole, part, expected):
    assert gist(judge(tmp_path, mets(whole, part=part))) == expected


@pytest.mark.parametrize(
    ("host", "expected"),
    [
        (f"017M $u{PDM}", UNDEFINED),
        (cleared("$sb"), UNDEFINED),
        ("011@ $a1700", UNDEFINED),
        (f"017M $u{CC_BY}", PROTECTED),
        (f"037A $a{VG_WORT}", PROTECTED),
        (cleared("$j1990$sa"), PROTECTED),
    ],
)
@pytest.mark.parametrize("link", ['<mods:relatedItem type="host">{}</mods:relatedItem>', "suffix", "{}"])
def test_a_host_passes_on_protection_and_nothing_that_frees(tmp_path, host, expected, link):
    linked = identifier(f"{OTHER_PPN}-19330529") if link == "suffix" else link.format(identifier(OTHER_PPN))
    assert gist(judge(tmp_path, mets(linked, kind="issue"), pica(host, number=OTHER_PPN, kind="Abv"))) == expected


def test_age_does_not_free_a_monograph_that_the_catalogue_calls_a_serial(catalogued):
    assert gist(catalogued(mods=issued(1800), kind="Abv")) == UNDEFINED


def test_a_host_passes_on_its_restrictions(tmp_path):
    records = pica(f"036D $9{OTHER_PPN}"), pica("047V $aN. N.$4Pson", number=OTHER_PPN, kind="Acu")
    assert gist(judge(tmp_path, mets(identifier() + use(PDM)), *records)) == "publicdomain ask"


@pytest.mark.parametrize(
    ("link", "original", "expected"),
    [
        ("039I $iElektronische Reproduktion von", cleared("$j1900$sa"), FREE),
        ("039D $iDruckausg.", "011@ $a1890\n028A $aHaubold$h1850-1900", FREE),
        ("039I ", "011@ $a1800", FREE),
        ("039I ", f"017M $u{CC_BY}", PROTECTED),
        ("039D $iEngl. Ausg.", "011@ $a1800", UNDEFINED),
        ("039I $iNachdruck von", cleared("$sb"), UNDEFINED),
        ("039D $iÜbersetzung von$nOriginalausgabe", cleared("$sb"), UNDEFINED),
    ],
)
def test_the_print_original_supplies_clearance_creators_and_year(tmp_path, link, original, expected):
    records = pica(f"{link}$9{OTHER_PPN}$E1950", "011B $a2020", kind="Oau"), pica(original, number=OTHER_PPN)
    assert gist(judge(tmp_path, mets(identifier()), *records)) == expected


@pytest.mark.parametrize(
    ("content", "claim"),
    [
        *((f"$j1955$s{code}", "computed-free") for code in "ascr"),
        *((f"$j1956$s{code}", "computed-protected") for code in "asc"),
        ("$j2026$sa", "computed-protected"),
        ("$sb", "computed-free"),
        *(("$j1956$sr", "doubt"), ("$j2000$sr", "doubt"), ("$j2001$sr", "computed-protected")),
        *((f"$s{code}$killu", "doubt") for code in "ijktm"),
        ("$su", "none"),
    ],
)
def test_the_codes_of_4711(catalogued, content, claim):
    report = catalogued(cleared(content))
    assert [each.claim for each in report.evidence] == [claim]
    assert report.rights.restrictions == (("personalRight",) if "$sm" in content else ())
    assert report.record.orphaned is None
    assert report.details.clearance_dates == ("2012-11-06",)


@pytest.mark.parametrize(
    "fields",
    [
        cleared("$j1900$sa") + "\n047R $j1900$sa",
        "047R $j1900$sa",
        *map(cleared, ("$j1900", "$j1900$sx", "$j1900$sa$sa", "$sa", "$j900$sa", "$j19XX$sa", "$j2027$sa")),
    ],
)
def test_a_faulty_4711_is_a_doubt(catalogued, fields):
    report = catalogued(fields, mods=issued(1700))
    assert gist(report) == UNDEFINED
    assert "clearance-faulty" in codes(report)


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        (f"047V $aNamensnennung 4.0$cCC BY 4.0$u{CC_BY}$oOA", "copyrighted CC BY 4.0 free"),
        (f"017M $u{CC_BY}$y01.01.2020$z21.12.2026$tXA-DE", "copyrighted CC BY 4.0 free"),
        (f"017M $u{CC_BY}$z21.12.2026-31.12.9999", "copyrighted CC BY 4.0 free"),
        *((f"017M $u{CC_BY}$z{period}", PROTECTED) for period in ("01.01.2020-20.12.2026", "22.12.2026-", "bald")),
        *((f"017M $u{CC_BY}$z{period}", PROTECTED) for period in ("01.01.2020-XX.XX.2026", "XX.12.2026-31.12.9999")),
        (f"017M $u{CC_BY}$tXD-US", PROTECTED),
        (f"017M $u{CC_BY}$tweltweit außer Deutschland", PROTECTED),
        (f"017M $u{PDM}$tXD-US", UNDEFINED),
        ("047V $aCC BY 4.0$4Urhr", PROTECTED),
        ("047V $rEin Verlag$oOA", UNDEFINED),
    ],
)
def test_statements_in_pica_hold_only_in_their_time_and_territory(catalogued, field, expected):
    assert gist(catalogued(field)) == expected


@pytest.mark.parametrize(
    ("rest", "restricted"),
    [
        *(("$4Pson$z01.01.2000-00.00.2026", True), ("$4Pson$z01.01.2000-00.00.0000", True)),
        ("$4Pson$z01.01.2040-01.01.2000", True),
        *(("$4Pspx", True), ("$4Pson", True), ("$4Pson$tXD-US", True), ("$4Pson$zunklar", True)),
        *(("$4Pson$z01.01.1990-XX.XX.2026", True), ("$4Pson$z01.01.1990-21.12.2026", True)),
        *(("$4Pson$z01.01.1990-20.12.2026", False), ("$4Pson$z01.01.2030-31.12.9999", True)),
    ],
)
def test_a_personal_right_counts_while_it_may_hold(catalogued, rest, restricted):
    assert bool(catalogued(f"047V $aN. N.{rest}").rights.restrictions) == restricted


@pytest.mark.parametrize(
    ("field", "signed"),
    [
        ("$aSLUB Dresden$z31.05.1949-31.12.9999$tXA-DE$4Nvva", "1949-05-31"),
        ("$9123456789$7gnd/5165770-3$4Nbee$vlt. Vertrag vom 3.10.2017", "2017-10-03"),
        ("$aSLUB Dresden$zXX.05.1949-31.12.9999$4Nvva", None),
        ("$aSLUB Dresden$z31.05.1949-31.12.1999$4Nvva", None),
        ("$aSLUB Dresden$z31.05.1949-31.12.9999$tXA-FR$4Nvva", None),
        ("$aEin Verlag$z31.05.1949-31.12.9999$4Nvva", None),
    ],
)
def test_an_exploitation_right_is_a_contract_only_if_ours_dated_and_in_force(catalogued, field, signed):
    report = catalogued(f"047V {field}")
    assert [each.date for each in report.record.contracts] == ([signed] if signed else [])
    assert bool(report.details.exploitation_rights) != bool(signed)
    assert report.rights.status == "undefined"


def test_4714_grants_only_with_a_listed_code(catalogued):
    field = "047X $aVW$bAZ 7/16$cLE$D2016-03-01"
    assert "policy.granted_codes" in catalogued(field).findings[0].advice
    assert gist(catalogued(field, mods=issued(1700))) == UNDEFINED
    report = catalogued(field, policy={"granted_codes": ["LE"]})
    assert gist(report) == "copyrighted limited"
    assert (report.record.contracts[0].date, report.record.contracts[0].file_number) == ("2016-03-01", "AZ 7/16")


def test_4715_is_a_link_and_a_summary_is_not(catalogued):
    assert catalogued("047I $uhttps://example.org/toc", "047I $aA summary").details.links == (
        "https://example.org/toc",
    )


@pytest.mark.parametrize(
    ("uri", "orphaned"),
    [
        *((f"{RS}/InC-OW-EU/1.0/", True), ("http://www.europeana.eu/rights/orphan-work-eu/", True)),
        *(("http://www.deutsche-digitale-bibliothek.de/lizenzen/vw/", True), (f"{RS}/InC-RUU/1.0/", False)),
    ],
)
def test_orphan_works(tmp_path, uri, orphaned):
    assert bool(judge(tmp_path, mets(use(uri))).record.orphaned) == orphaned


@pytest.mark.parametrize(
    ("ending", "year", "contract", "warned"),
    [
        (" (§ 51 VGG)", 2026, True, True),
        (" (§ 51 VGG)", 2025, True, False),
        ("", 2026, True, True),
        (" (§ 52 VGG)", 2026, False, False),
    ],
)
def test_out_of_print_notes(catalogued, ending, year, contract, warned):
    note, day = VG_WORT + ending, date(year, 6, 1)
    for report in (
        catalogued(f"037A $a{note.upper()}", as_of=day),
        catalogued(mods=use(text=note, kind="out of print work"), as_of=day),
    ):
        assert report.record.out_of_print
        assert [each.date for each in report.record.contracts] == ["2015-01-01"] * contract
        assert ("out-of-print-license-ended" in codes(report)) == warned


def test_no_copyright_statements_add_a_restriction_with_their_address(tmp_path):
    (restriction,) = judge(tmp_path, mets(use(text="NoC-CR"))).record.restrictions
    assert (restriction.kind, restriction.text) == ("other", f"{RS}/NoC-CR/1.0/")


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        (
            '<rights xmlns="http://dfg-viewer.de/"><owner>X</owner><license>cc-by</license></rights>',
            "copyrighted CC BY free",
        ),
        ('<rights xmlns="http://dfg-viewer.de/profile/v1"><license>pdm</license></rights>', FREE),
        (
            '<rightsStatement xmlns="http://www.loc.gov/premis/v3"><licenseInformation>'
            f"<licenseTerms>{CC_BY}</licenseTerms></licenseInformation></rightsStatement>",
            "copyrighted CC BY 4.0 free",
        ),
        ('<terms xmlns="urn:house">Lesesaal</terms>', UNDEFINED),
    ],
)
def test_statements_in_other_rights_blocks(tmp_path, block, expected):
    assert gist(judge(tmp_path, mets(issued(1700), amd=wrapped("rightsMD", "DV", block)))) == expected


def test_an_archive_can_extend_the_vocabulary(tmp_path):
    term = {"name": "Hauslizenz", "claim": "protected", "uris": ["example.org/terms/*"], "restriction": "other"}
    report = judge(tmp_path, mets(use("https://www.example.org/terms/2")), policy={"vocabulary": [term]})
    assert (report.rights.status, report.rights.restrictions) == ("copyrighted", ("other",))


@pytest.mark.parametrize(
    ("kept", "mods", "expected"),
    [
        (record("publicdomain"), issued(1700), FREE),
        (record("publicdomain"), person("1900-1990"), "review"),
        (record("publicdomain"), use(text="reserved"), "review"),
        (record("copyrighted"), use(text="ez-am-pr"), "review"),
        (record("copyrighted", "", "<personalRight/>"), use(text="ez-am-pr"), PROTECTED),
        (record(permissions="<license>CC BY</license>"), use(text="CC BY-NC"), "review"),
        (record("copyrighted"), use(PDM), PROTECTED),
    ],
)
def test_a_record_in_place_stays_unless_it_allows_too_much(tmp_path, kept, mods, expected):
    report = judge(tmp_path, mets(mods, rights=kept))
    assert (gist(report), report.action, report.changes) == (expected, "kept", ())
    assert expected != "review" or report.rights.release == "ask"


def test_rebuild_records_an_expired_term_and_loses_nothing_else(tmp_path):
    old = record("copyrighted", '<contract date="2001-01-01">Vertrag</contract>', "<trademark/>")
    report = judge(tmp_path, mets(person("1650-1720") + issued(1700), rights=old), rebuild=True)
    assert (report.action, report.rights.status, report.rights.restrictions) == (
        "replaced",
        "publicdomain",
        ("trademark",),
    )
    assert report.record.contracts
    assert judge(tmp_path, mets(rights=old), rebuild=True).action == "kept"


def test_a_table_row_builds_anew_with_the_old_record_as_a_source(tmp_path):
    xml = mets(issued(1700), rights=record("copyrighted"))
    report = judge(tmp_path, xml, table="package;restriction\n4711;Jugendschutz\n")
    assert (report.action, report.rights.status, report.rights.restrictions) == (
        "replaced",
        "copyrighted",
        ("childProtection",),
    )


@pytest.mark.parametrize(
    ("mods", "fields", "expected"),
    [
        (
            use(CC_BY, "Creative Commons Namensnennung - Nicht-kommerziell. Siehe Impressum"),
            "",
            "copyrighted CC BY 4.0 CC BY-NC limited",
        ),
        (use(PDM) + person(name="Neu, Karl (1900–1990)"), "", "review"),
        (use(PDM), "028A $aNeu$E1880$h1880-1970", "review"),
        (use(PDM), "028C $aNeu$h1900-1990$BIllustratorIn$BVerlag$4pbl", "review"),
        (use(PDM), "3000 !123456789!Neu, Karl *1950-*", "review"),
        ("", f"017M $u{PDM}$vAbbildungen urheberrechtlich geschützt", "review"),
        (
            use(PDM),
            "017R $uhttps://example.org/$uhttp://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/",
            "publicdomain ask",
        ),
        (use(f"{RS}/InC-OW-EU/1.0/", kind="out of print work"), "", PROTECTED),
        (use(CC_BY) + use(text=record("x", "<orphanedWork/>", schema="1.0")), "", "copyrighted CC BY 4.0 ask"),
        (person("1850-1900") + issued(1890), "029F $aEin Verein$4edt", UNDEFINED),
        (person("1850-1900") + issued(1890) + '<mods:name valueURI="http://d-nb.info/gnd/1"/>', "", UNDEFINED),
        (person("erw. 1920-1925") + issued(1925), "", UNDEFINED),
        *((issued(each), "", UNDEFINED) for each in ("1850ff.", "1850-lfd.", "1850/..", "1850-01-01/9999-12-31")),
        *((issued(each), "", UNDEFINED) for each in ("[1850 oder später]", "[s.a.] 250 Ex.")),
    ],
)
def test_what_protects_is_found_wherever_cataloguers_put_it(catalogued, mods, fields, expected):
    assert gist(catalogued(fields, mods=mods)) == expected

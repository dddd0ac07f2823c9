"""Each row of the tables in docs/rules.md, from a package and a catalogue record to the status. The year is 2026."""

from datetime import date

import pytest

from sip_rights.wording.dates.life_dates import life_dates
from sip_rights.wording.dates.years import latest_year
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
    """Return a function that gives the report for a METS whose catalogue record has the given PICA fields."""
    return lambda *fields, mods="", kind="Aau", **options: judge(
        tmp_path, mets(identifier() + mods), pica(*fields, kind=kind), **options
    )


@pytest.mark.parametrize(
    ("uri", "text", "claims"),
    [
        pytest.param(PDM, "", "stated-free", id="mark by address"),
        pytest.param("", "pdm", "stated-free", id="mark by abbreviation"),
        pytest.param(
            "$unexpanded_variable", "Public Domain Mark 1.0", "stated-free", id="mark by name beside a broken address"
        ),
        *(
            pytest.param(f"{RS}/{each}/1.0/", "", "stated-free", id=f"{each} frees")
            for each in ("NoC-CR", "NoC-NC", "NoC-OKLR")
        ),
        pytest.param("", "cc0", "stated-protected", id="CC0 presupposes protection"),
        *(
            pytest.param(f"{RS}/{each}/1.0/", "", "stated-protected", id=f"{each} protects")
            for each in ("InC", "InC-EDU", "InC-NC", "InC-RUU", "InC-OW-EU")
        ),
        pytest.param(
            "rightsstatements.org/page/InC/1.0?language=de", "", "stated-protected", id="page address without a scheme"
        ),
        pytest.param("", "Urheberrechtsschutz 1.0", "stated-protected", id="German name of In Copyright"),
        pytest.param("http://www.europeana.eu/rights/rr-f/", "", "stated-protected", id="Europeana's rights reserved"),
        pytest.param(
            "https://www.deutsche-digitale-bibliothek.de/lizenzen/rv-fz/",
            "",
            "stated-protected",
            id="DDB's rights reserved",
        ),
        pytest.param(f"{RS}/UND/1.0/", "", "doubt", id="copyright undetermined"),
        pytest.param("", "reserved", "doubt", id="reservation in English"),
        pytest.param("", "Rechte vorbehalten", "doubt", id="reservation in German"),
        pytest.param(
            "http://nutzungshinweis.slub-dresden.de/fz-rv/1.0/", "", "doubt", id="SLUB's free access with reservation"
        ),
        pytest.param("http://nutzungshinweis.slub-dresden.de/ez-am/1.0/", "", "doubt", id="SLUB's restricted access"),
        pytest.param("", "nur nach Rücksprache", "doubt", id="unknown words"),
        pytest.param("", "keine Public Domain Mark", "doubt", id="denied mark"),
        pytest.param("", "Metadaten: CC0", "none", id="licence of the metadata"),
        pytest.param("", f"Nur die Metadaten stehen unter {PDM}", "none doubt", id="mark limited to the metadata"),
        pytest.param(
            "https://creativecommons.org.example.org/publicdomain/mark/1.0/",
            "",
            "doubt",
            id="address on a look-alike host",
        ),
        *(
            pytest.param(f"{RS}/{each}/1.0/", "", "none", id=f"{each} claims nothing")
            for each in ("CNE", "NKC", "NoC-US")
        ),
        pytest.param("", "UNKNOWN", "none", id="status unknown"),
        pytest.param("", "Open Access", "none", id="access status"),
        pytest.param(
            "http://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/", "", "none", id="restriction without a claim"
        ),
        pytest.param(PDM, "CC BY 4.0", "stated-free stated-protected", id="mark beside a licence"),
        pytest.param(PDM, "© 2020 VG Bild-Kunst", "stated-free doubt", id="mark beside a copyright notice"),
        pytest.param(
            f"{RS}/CNE/1.0/", "Alles Weitere regelt der Verlag", "none doubt", id="unknown words beside not evaluated"
        ),
        pytest.param(
            "https://example.org/terms", "Open Access", "none doubt", id="unknown address beside an access status"
        ),
        pytest.param(
            PDM, "Alle Rechte an den Bildern vorbehalten", "stated-free doubt", id="mark beside reserved pictures"
        ),
    ],
)
def test_what_a_statement_claims(tmp_path, uri, text, claims):
    assert " ".join(each.claim for each in judge(tmp_path, mets(use(uri, text))).evidence) == claims


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        pytest.param("creativecommons.org/licenses/by/4.0", "CC BY 4.0", id="address without a scheme"),
        pytest.param(
            "http://creativecommons.org/licenses/by-nc-nd/4.0/deed.de", "CC BY-NC-ND 4.0", id="address of the deed"
        ),
        pytest.param(
            "https://creativecommons.org/licenses/by-sa/3.0/de/legalcode", "CC BY-SA 3.0 DE", id="legal code of a port"
        ),
        pytest.param(
            "https://creativecommons.org/licenses/by-nd-nc/1.0/", "CC BY-NC-ND 1.0", id="old order of the elements"
        ),
        pytest.param("https://creativecommons.org/publicdomain/zero/1.0/", "CC0 1.0", id="address of CC0"),
        pytest.param("CC-BY-NC-4.0", "CC BY-NC 4.0", id="SPDX id"),
        pytest.param("CC0-1.0", "CC0 1.0", id="SPDX id of CC0"),
        pytest.param("cc_by", "CC BY", id="underscore and no version"),
        pytest.param("cc-by-nc-sa", "CC BY-NC-SA", id="lower case and no version"),
        pytest.param("cc-by-sa.4.0", "CC BY-SA 4.0", id="point before the version"),
        pytest.param('"CC-BY-SA 3.0 DE"', "CC BY-SA 3.0 DE", id="port in quotation marks"),
        pytest.param("CC BY NC ND 4.0 International", "CC BY-NC-ND 4.0", id="blanks and International"),
        pytest.param("Namensnennung 4.0", "CC BY 4.0", id="German name"),
        pytest.param(
            "Namensnennung - Weitergabe unter gleichen Bedingungen 3.0 Deutschland",
            "CC BY-SA 3.0 DE",
            id="German name of a port",
        ),
        pytest.param(
            "Creative Commons - Namensnennung, Nicht kommerz., Keine Bearbeitung",
            "CC BY-NC-ND",
            id="abbreviated German name",
        ),
        pytest.param(f"Dieses Werk steht unter {CC_BY}.", "CC BY 4.0", id="address within a sentence"),
        pytest.param("GFDL-1.3-or-later", "GNU FDL 1.3", id="SPDX id of the GNU FDL"),
        pytest.param("dl-de/by-2-0", "DL-DE BY 2.0", id="id of the Datenlizenz"),
        pytest.param("https://www.govdata.de/dl-de/zero-2-0", "DL-DE Zero 2.0", id="address of the Datenlizenz"),
    ],
)
def test_a_licence_is_known_in_any_spelling(tmp_path, spelling, name):
    assert judge(tmp_path, mets(use(text=spelling))).rights.licenses == (name,)


@pytest.mark.parametrize(
    ("mods", "fields", "expected"),
    [
        pytest.param(use(PDM) + use(CC_BY), "", "review", id="mark against a licence"),
        pytest.param(use(PDM) + person("1900-1990"), "", "review", id="mark against a recent death"),
        pytest.param(use(PDM) + use(text="reserved"), "", "review", id="mark against a reservation"),
        pytest.param(use(CC_BY) + use(text="reserved"), "", "review", id="licence against a reservation"),
        pytest.param(use(CC_BY) + issued(1700), "", "copyrighted CC BY 4.0 free", id="licence comes before age"),
        pytest.param(issued(1700) + person("1900-1990"), "", "review", id="age against a recent death"),
        pytest.param(person("1900-1990") + use(text="reserved"), "", PROTECTED, id="recent death comes before a doubt"),
        pytest.param(issued(1700) + use(text="reserved"), "", UNDEFINED, id="doubt comes before age"),
        pytest.param(use(PDM), "", FREE, id="mark alone"),
        pytest.param(issued(1700), "", FREE, id="age alone"),
        pytest.param("", "", UNDEFINED, id="no claim"),
        pytest.param(person("1900-1990"), cleared("$j1900$sa"), "review", id="clearance against a recent death"),
        pytest.param(use(f"{RS}/NoC-NC/1.0/"), "", "publicdomain ask", id="free with a restriction"),
        pytest.param(
            use(text="cc-by") + use(CC_BY),
            "017M $cCC BY 4.0",
            "copyrighted CC BY 4.0 free",
            id="one licence from three sources",
        ),
        pytest.param(
            use(CC_BY, "CC BY-NC 4.0"),
            "",
            "copyrighted CC BY 4.0 CC BY-NC 4.0 limited",
            id="two licences in one statement",
        ),
        pytest.param(
            use(CC_BY, "Die Bilder stehen unter CC BY-NC"),
            "",
            "copyrighted CC BY 4.0 CC BY-NC limited",
            id="second licence for the pictures",
        ),
        pytest.param(
            use(kind="slubRightsRecord", text=record("publicdomain", schema="1.0")),
            "",
            FREE,
            id="record says publicdomain",
        ),
        pytest.param(
            use(kind="slubRightsRecord", text=record("copyrighted", schema="1.0")),
            "",
            PROTECTED,
            id="record says copyrighted",
        ),
        pytest.param(
            use(kind="slubRightsRecord", text=record("undefined", schema="1.0")) + issued(1700),
            "",
            FREE,
            id="undefined record leaves age to decide",
        ),
        pytest.param(
            use(kind="slubRightsRecord", text=record("frei", schema="1.0")) + issued(1700),
            "",
            UNDEFINED,
            id="invalid record is a doubt",
        ),
        pytest.param(
            use(kind="restriction on access", text="Open Access"),
            "017R $aOpen Access",
            UNDEFINED,
            id="open access claims nothing",
        ),
    ],
)
def test_the_claims_together_give_the_status(catalogued, mods, fields, expected):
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
        pytest.param(person("1880-1955") + issued(1955), FREE, id="died 71 years ago"),
        pytest.param(person("1880-1956") + issued(1950), PROTECTED, id="died 70 years ago"),
        pytest.param(person("1880-1955") + issued(1956), UNDEFINED, id="edition of 70 years ago"),
        pytest.param(person("1880-1955"), UNDEFINED, id="no year of publication"),
        pytest.param(person("1880-1955") + issued("1920-"), UNDEFINED, id="open range of years"),
        pytest.param(person("1926-"), PROTECTED, id="born 100 years ago"),
        pytest.param(person("1925-") + issued(1950), UNDEFINED, id="born 101 years ago"),
        pytest.param(person("19XX-"), PROTECTED, id="born in the last century"),
        *(
            pytest.param(person("1850-1900", role) + issued(1890), FREE, id=f"role {role} counts as author")
            for role in ("cmp", "art")
        ),
        *(
            pytest.param(
                person("1850-1900", role) + issued(1890), UNDEFINED, id=f"role {role or 'missing'} is no author"
            )
            for role in ("edt", "")
        ),
        *(
            pytest.param(
                person("1850-1900") + person("", role, "B") + issued(1890),
                UNDEFINED,
                id=f"undated second creator with role {role or 'missing'}",
            )
            for role in ("edt", "trl", "ill", "")
        ),
        *(
            pytest.param(
                person("1850-1900") + person("1880-1960", role, "B") + issued(1890),
                PROTECTED,
                id=f"recent death with role {role} protects",
            )
            for role in ("trl", "xyz")
        ),
        *(
            pytest.param(
                person("1850-1900") + person("1950-", role, "B") + issued(1890), FREE, id=f"role {role} creates nothing"
            )
            for role in ("prt", "pbl", "fmo", "fnd", "dte")
        ),
        pytest.param(
            person("1850-1900") + "<mods:name><mods:etal/></mods:name>" + issued(1890),
            UNDEFINED,
            id="et al. is undated",
        ),
        pytest.param(person("1850-1900") + person() + issued(1890), UNDEFINED, id="same name twice in one description"),
        pytest.param(issued(1855), FREE, id="published 171 years ago"),
        pytest.param(issued(1856), UNDEFINED, id="published 170 years ago"),
        pytest.param(issued("[zwischen 1840 und 1856]"), UNDEFINED, id="latest year of a range counts"),
        pytest.param(issued("1834-"), UNDEFINED, id="old but open range"),
        pytest.param(issued(1834, 'point="start"'), UNDEFINED, id="start without an end"),
        pytest.param(issued(1834, 'point="start"') + issued(1855, 'point="end"'), FREE, id="start with an old end"),
        pytest.param(
            issued(1800) + issued(2020).replace("originInfo>", 'originInfo eventType="digitization">', 1),
            FREE,
            id="year of digitisation is ignored",
        ),
        pytest.param(
            issued(1800) + issued(2020).replace("</mods:or", "<mods:edition>[Electronic ed.]</mods:edition></mods:or"),
            FREE,
            id="year of the electronic edition is ignored",
        ),
        pytest.param(
            issued(1800) + '<mods:typeOfResource manuscript="yes">text</mods:typeOfResource>',
            UNDEFINED,
            id="old manuscript",
        ),
        pytest.param(issued(1800).replace("dateIssued", "dateCreated"), UNDEFINED, id="date of creation alone"),
        pytest.param(
            f'<mods:relatedItem type="original">{issued(1800)}</mods:relatedItem>',
            FREE,
            id="year of the print original",
        ),
    ],
)
def test_life_dates_and_age(tmp_path, mods, expected):
    assert gist(judge(tmp_path, mets(mods))) == expected


@pytest.mark.parametrize(
    ("kind", "by_life", "by_age"),
    [
        *(pytest.param(kind, FREE, FREE, id=f"both free a {kind}") for kind in ("monograph", "volume", "map")),
        pytest.param("issue", UNDEFINED, FREE, id="only age frees an issue"),
        *(
            pytest.param(it, UNDEFINED, UNDEFINED, id=f"neither frees {it}")
            for it in ("periodical", "newspaper", "multivolume_work", "manuscript", "video", "audio")
        ),
    ],
)
def test_which_kinds_of_work_life_dates_and_age_free(tmp_path, kind, by_life, by_age):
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
        pytest.param("[1612?]", 1612, id="uncertain year"),
        pytest.param("[zwischen 1856 und 1879]", 1879, id="range in words"),
        pytest.param("5527 [1766/67]", 1767, id="other calendar with a double year"),
        pytest.param("[14]86", 1486, id="supplied century"),
        pytest.param("16XX", 1699, id="century with X"),
        pytest.param("[18--]", 1899, id="century with dashes"),
        pytest.param("185?", 1859, id="decade"),
        pytest.param("1850-57", 1857, id="shortened range"),
        pytest.param("1899/00", 1900, id="double year across a century"),
        pytest.param("19. Jh.", 1900, id="century in words"),
        pytest.param("1855-06-21", 1855, id="ISO day"),
        pytest.param("21.06.1855", 1855, id="German day"),
        pytest.param("1855-06", 1855, id="ISO month"),
        pytest.param("18550621", 1855, id="day without separators"),
        pytest.param("ca.1860", 1860, id="approximate year"),
        pytest.param("nach 1850", None, id="only a lower bound"),
        pytest.param("o.J.", None, id="no year given"),
        pytest.param("1340 H.", None, id="year of the Hijra"),
        pytest.param("", None, id="empty"),
    ],
)
def test_a_year_is_the_latest_that_its_spelling_allows(spelling, year):
    assert latest_year(spelling) == year


@pytest.mark.parametrize(
    ("spelling", "born", "died"),
    [
        pytest.param("1691-1763", 1691, 1763, id="plain range"),
        pytest.param("1661 - 1719", 1661, 1719, id="range with blanks"),
        pytest.param("????-1720", None, 1720, id="unknown birth"),
        pytest.param("1868-", 1868, None, id="birth only"),
        pytest.param("-1533", None, 1533, id="death only"),
        pytest.param("19XX-", 1999, None, id="birth known by century"),
        pytest.param("ca. 11. Jahrhundert", 1100, None, id="century in words"),
        pytest.param("1900-????", 1900, None, id="unknown death"),
        pytest.param("um 1783/1785", 1785, None, id="lone approximate date"),
        pytest.param("12.03.1850-04.05.1956", 1850, 1956, id="German days"),
        pytest.param("1850-03-12 – 1956-05-04", 1850, 1956, id="ISO days"),
        pytest.param("1880-1955/56", 1880, 1956, id="double year of death"),
        pytest.param("1880-nach 1945", 1880, None, id="death with only a lower bound"),
        pytest.param("gest. 1720", None, 1720, id="death marked by a word"),
        pytest.param("170-240", 170, 240, id="three-digit years"),
        pytest.param("fl. 1900-1930", 1930, None, id="years of activity"),
    ],
)
def test_life_dates_as_they_are_written(spelling, born, died):
    life = life_dates(spelling)
    assert (life.born, life.died) == (born, died)


@pytest.mark.parametrize(
    ("whole", "part", "expected"),
    [
        pytest.param("", use(PDM), UNDEFINED, id="mark on a part"),
        pytest.param("", issued(1700), UNDEFINED, id="old part"),
        pytest.param("", use(CC_BY), PROTECTED, id="licence of a part alone"),
        pytest.param(issued(1700), issued(1900), UNDEFINED, id="later part of an old whole"),
        pytest.param(
            issued(1700), use(text="CC BY-NC"), "copyrighted CC BY-NC limited", id="licensed part of a free whole"
        ),
        pytest.param(
            use(CC_BY), use(text="CC BY-NC"), "copyrighted CC BY 4.0 CC BY-NC limited", id="stricter licence of a part"
        ),
        pytest.param(use(PDM), person("1900-1990"), "review", id="recent creator of a part"),
        pytest.param(person("1850-1900") + issued(1890), person(name="B"), UNDEFINED, id="undated creator of a part"),
        pytest.param(
            use(PDM),
            use("http://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/"),
            "publicdomain ask",
            id="restriction of a part",
        ),
    ],
)
def test_a_part_never_makes_the_whole_freer(tmp_path, whole, part, expected):
    assert gist(judge(tmp_path, mets(whole, part=part))) == expected


@pytest.mark.parametrize(
    ("host", "expected"),
    [
        pytest.param(f"017M $u{PDM}", UNDEFINED, id="mark"),
        pytest.param(cleared("$sb"), UNDEFINED, id="clearance that frees"),
        pytest.param("011@ $a1700", UNDEFINED, id="age"),
        pytest.param(f"017M $u{CC_BY}", PROTECTED, id="licence"),
        pytest.param(f"037A $a{VG_WORT}", PROTECTED, id="out of print"),
        pytest.param(cleared("$j1990$sa"), PROTECTED, id="clearance that protects"),
    ],
)
@pytest.mark.parametrize(
    "link",
    [
        pytest.param('<mods:relatedItem type="host">{}</mods:relatedItem>', id="linked as related item"),
        pytest.param("suffix", id="linked by a suffix"),
        pytest.param("{}", id="serial's number on the issue"),
    ],
)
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
        pytest.param("039I $iElektronische Reproduktion von", cleared("$j1900$sa"), FREE, id="clearance"),
        pytest.param("039D $iDruckausg.", "011@ $a1890\n028A $aHaubold$h1850-1900", FREE, id="life dates"),
        pytest.param("039I ", "011@ $a1800", FREE, id="age"),
        pytest.param("039I ", f"017M $u{CC_BY}", PROTECTED, id="licence only protects"),
        pytest.param("039D $iEngl. Ausg.", "011@ $a1800", UNDEFINED, id="other language is no original"),
        pytest.param("039I $iNachdruck von", cleared("$sb"), UNDEFINED, id="reprint is no original"),
        pytest.param(
            "039D $iÜbersetzung von$nOriginalausgabe", cleared("$sb"), UNDEFINED, id="translated work is no original"
        ),
    ],
)
def test_the_print_original_supplies_clearance_creators_and_year(tmp_path, link, original, expected):
    records = pica(f"{link}$9{OTHER_PPN}$E1950", "011B $a2020", kind="Oau"), pica(original, number=OTHER_PPN)
    assert gist(judge(tmp_path, mets(identifier()), *records)) == expected


@pytest.mark.parametrize(
    ("content", "claim"),
    [
        *(pytest.param(f"$j1955$s{code}", "computed-free", id=f"code {code} with an ended term") for code in "ascr"),
        *(
            pytest.param(f"$j1956$s{code}", "computed-protected", id=f"code {code} with a running term")
            for code in "asc"
        ),
        pytest.param("$j2026$sa", "computed-protected", id="death in this year"),
        pytest.param("$sb", "computed-free", id="official work"),
        pytest.param("$j1956$sr", "doubt", id="related right in its 70th year"),
        pytest.param("$j2000$sr", "doubt", id="related right in its 26th year"),
        pytest.param("$j2001$sr", "computed-protected", id="related right in its 25th year"),
        *(pytest.param(f"$s{code}$killu", "doubt", id=f"aborted with code {code}") for code in "ijktm"),
        pytest.param("$su", "none", id="abandoned for project reasons"),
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
        pytest.param(cleared("$j1900$sa") + "\n047R $j1900$sa", id="repeated field"),
        pytest.param("047R $j1900$sa", id="no 4712"),
        pytest.param(cleared("$j1900"), id="no code"),
        pytest.param(cleared("$j1900$sx"), id="unknown code"),
        pytest.param(cleared("$j1900$sa$sa"), id="repeated code"),
        pytest.param(cleared("$sa"), id="no year"),
        pytest.param(cleared("$j900$sa"), id="three-digit year"),
        pytest.param(cleared("$j19XX$sa"), id="year with unknown digits"),
        pytest.param(cleared("$j2027$sa"), id="year in the future"),
    ],
)
def test_a_faulty_4711_is_a_doubt(catalogued, fields):
    report = catalogued(fields, mods=issued(1700))
    assert gist(report) == UNDEFINED
    assert "clearance-faulty" in codes(report)


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param(
            f"047V $aNamensnennung 4.0$cCC BY 4.0$u{CC_BY}$oOA", "copyrighted CC BY 4.0 free", id="4713 of 2017"
        ),
        pytest.param(
            f"017M $u{CC_BY}$y01.01.2020$z21.12.2026$tXA-DE", "copyrighted CC BY 4.0 free", id="last day in Germany"
        ),
        pytest.param(f"017M $u{CC_BY}$z21.12.2026-31.12.9999", "copyrighted CC BY 4.0 free", id="first day"),
        pytest.param(f"017M $u{CC_BY}$z01.01.2020-20.12.2026", PROTECTED, id="ended yesterday"),
        pytest.param(f"017M $u{CC_BY}$z22.12.2026-", PROTECTED, id="starts tomorrow"),
        pytest.param(f"017M $u{CC_BY}$zbald", PROTECTED, id="unreadable period"),
        pytest.param(f"017M $u{CC_BY}$z01.01.2020-XX.XX.2026", PROTECTED, id="may have ended"),
        pytest.param(f"017M $u{CC_BY}$zXX.12.2026-31.12.9999", PROTECTED, id="may not have begun"),
        pytest.param(f"017M $u{CC_BY}$tXD-US", PROTECTED, id="licence for another country"),
        pytest.param(f"017M $u{CC_BY}$tweltweit außer Deutschland", PROTECTED, id="everywhere but Germany"),
        pytest.param(f"017M $u{PDM}$tXD-US", UNDEFINED, id="mark for another country"),
        pytest.param("047V $aCC BY 4.0$4Urhr", PROTECTED, id="4713 of 2014 grants no licence"),
        pytest.param("047V $rEin Verlag$oOA", UNDEFINED, id="holder and access status only"),
    ],
)
def test_statements_in_pica_hold_only_in_their_time_and_territory(catalogued, field, expected):
    assert gist(catalogued(field)) == expected


@pytest.mark.parametrize(
    ("rest", "restricted"),
    [
        pytest.param("$4Pson$z01.01.2000-00.00.2026", True, id="zeros for day and month"),
        pytest.param("$4Pson$z01.01.2000-00.00.0000", True, id="zeros for the whole end"),
        pytest.param("$4Pson$z01.01.2040-01.01.2000", True, id="end before start"),
        pytest.param("$4Pspx", True, id="blocking period"),
        pytest.param("$4Pson", True, id="no period"),
        pytest.param("$4Pson$tXD-US", True, id="other country"),
        pytest.param("$4Pson$zunklar", True, id="unreadable period"),
        pytest.param("$4Pson$z01.01.1990-XX.XX.2026", True, id="may end later this year"),
        pytest.param("$4Pson$z01.01.1990-21.12.2026", True, id="ends today"),
        pytest.param("$4Pson$z01.01.1990-20.12.2026", False, id="ended yesterday"),
        pytest.param("$4Pson$z01.01.2030-31.12.9999", True, id="has yet to begin"),
    ],
)
def test_a_personal_right_counts_while_it_may_hold(catalogued, rest, restricted):
    assert bool(catalogued(f"047V $aN. N.{rest}").rights.restrictions) == restricted


@pytest.mark.parametrize(
    ("field", "signed"),
    [
        pytest.param(
            "$aSLUB Dresden$z31.05.1949-31.12.9999$tXA-DE$4Nvva",
            "1949-05-31",
            id="ours by name and dated by its period",
        ),
        pytest.param(
            "$9123456789$7gnd/5165770-3$4Nbee$vlt. Vertrag vom 3.10.2017",
            "2017-10-03",
            id="ours by GND number and dated by its remark",
        ),
        pytest.param("$aSLUB Dresden$zXX.05.1949-31.12.9999$4Nvva", None, id="day unknown"),
        pytest.param("$aSLUB Dresden$z31.05.1949-31.12.1999$4Nvva", None, id="ended"),
        pytest.param("$aSLUB Dresden$z31.05.1949-31.12.9999$tXA-FR$4Nvva", None, id="other country"),
        pytest.param("$aEin Verlag$z31.05.1949-31.12.9999$4Nvva", None, id="other holder"),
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
        pytest.param(f"{RS}/InC-OW-EU/1.0/", True, id="EU orphan work"),
        pytest.param("http://www.europeana.eu/rights/orphan-work-eu/", True, id="Europeana"),
        pytest.param("http://www.deutsche-digitale-bibliothek.de/lizenzen/vw/", True, id="DDB"),
        pytest.param(f"{RS}/InC-RUU/1.0/", False, id="unlocatable holder is no orphan"),
    ],
)
def test_orphan_works(tmp_path, uri, orphaned):
    assert bool(judge(tmp_path, mets(use(uri))).record.orphaned) == orphaned


@pytest.mark.parametrize(
    ("ending", "year", "contract", "warned"),
    [
        pytest.param(" (§ 51 VGG)", 2026, True, True, id="§ 51 after its licences ended"),
        pytest.param(" (§ 51 VGG)", 2025, True, False, id="§ 51 in its last year"),
        pytest.param("", 2026, True, True, id="no paragraph"),
        pytest.param(" (§ 52 VGG)", 2026, False, False, id="other paragraph"),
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
        pytest.param(
            '<rights xmlns="http://dfg-viewer.de/"><owner>X</owner><license>cc-by</license></rights>',
            "copyrighted CC BY free",
            id="licence for the DFG Viewer",
        ),
        pytest.param(
            '<rights xmlns="http://dfg-viewer.de/profile/v1"><license>pdm</license></rights>',
            FREE,
            id="mark in the viewer's other namespace",
        ),
        pytest.param(
            '<rightsStatement xmlns="http://www.loc.gov/premis/v3"><licenseInformation>'
            f"<licenseTerms>{CC_BY}</licenseTerms></licenseInformation></rightsStatement>",
            "copyrighted CC BY 4.0 free",
            id="licence in PREMIS",
        ),
        pytest.param('<terms xmlns="urn:house">Lesesaal</terms>', UNDEFINED, id="unknown block"),
    ],
)
def test_statements_in_other_rights_blocks(tmp_path, block, expected):
    assert gist(judge(tmp_path, mets(issued(1700), amd=wrapped("rightsMD", "DV", block)))) == expected


def test_an_archive_can_extend_the_vocabulary(tmp_path):
    statement = {"name": "Hauslizenz", "claim": "protected", "uris": ["example.org/terms/*"], "restriction": "other"}
    report = judge(tmp_path, mets(use("https://www.example.org/terms/2")), policy={"vocabulary": [statement]})
    assert (report.rights.status, report.rights.restrictions) == ("copyrighted", ("other",))


@pytest.mark.parametrize(
    ("existing", "mods", "expected"),
    [
        pytest.param(record("publicdomain"), issued(1700), FREE, id="facts agree"),
        pytest.param(record("publicdomain"), person("1900-1990"), "review", id="free against a recent death"),
        pytest.param(record("publicdomain"), use(text="reserved"), "review", id="free against a doubt"),
        pytest.param(record("copyrighted"), use(text="ez-am-pr"), "review", id="lacks a restriction"),
        pytest.param(
            record("copyrighted", "", "<personalRight/>"), use(text="ez-am-pr"), PROTECTED, id="has the restriction"
        ),
        pytest.param(
            record(permissions="<license>CC BY</license>"), use(text="CC BY-NC"), "review", id="freer licence"
        ),
        pytest.param(record("copyrighted"), use(PDM), PROTECTED, id="only more cautious"),
    ],
)
def test_a_record_in_place_stays_unless_it_allows_too_much(tmp_path, existing, mods, expected):
    report = judge(tmp_path, mets(mods, rights=existing))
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
        pytest.param(
            use(CC_BY, "Creative Commons Namensnennung - Nicht-kommerziell. Siehe Impressum"),
            "",
            "copyrighted CC BY 4.0 CC BY-NC limited",
            id="stricter licence in the words",
        ),
        pytest.param(use(PDM) + person(name="Neu, Karl (1900–1990)"), "", "review", id="life dates within the name"),
        pytest.param(use(PDM), "028A $aNeu$E1880$h1880-1970", "review", id="death only in the second subfield"),
        pytest.param(
            use(PDM),
            "028C $aNeu$h1900-1990$BIllustratorIn$BVerlag$4pbl",
            "review",
            id="illustrator who is also publisher",
        ),
        pytest.param(use(PDM), "3000 !123456789!Neu, Karl *1950-*", "review", id="life dates in a PICA3 link"),
        pytest.param(
            "", f"017M $u{PDM}$vAbbildungen urheberrechtlich geschützt", "review", id="reservation in a remark"
        ),
        pytest.param(
            use(PDM),
            "017R $uhttps://example.org/$uhttp://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/",
            "publicdomain ask",
            id="restriction in a second address",
        ),
        pytest.param(
            use(f"{RS}/InC-OW-EU/1.0/", kind="out of print work"),
            "",
            PROTECTED,
            id="orphan address in an out-of-print field",
        ),
        pytest.param(
            use(CC_BY) + use(text=record("x", "<orphanedWork/>", schema="1.0")),
            "",
            "copyrighted CC BY 4.0 ask",
            id="orphan status in an invalid record",
        ),
        pytest.param(person("1850-1900") + issued(1890), "029F $aEin Verein$4edt", UNDEFINED, id="corporate editor"),
        pytest.param(
            person("1850-1900") + issued(1890) + '<mods:name valueURI="http://d-nb.info/gnd/1"/>',
            "",
            UNDEFINED,
            id="creator who is only a link",
        ),
        pytest.param(person("erw. 1920-1925") + issued(1925), "", UNDEFINED, id="years of mention are no life dates"),
        *(
            pytest.param(issued(each), "", UNDEFINED, id=f"open range {each}")
            for each in ("1850ff.", "1850-lfd.", "1850/..", "1850-01-01/9999-12-31")
        ),
        *(
            pytest.param(issued(each), "", UNDEFINED, id=f"no usable year in {each}")
            for each in ("[1850 oder später]", "[s.a.] 250 Ex.")
        ),
    ],
)
def test_what_protects_is_found_wherever_cataloguers_put_it(catalogued, mods, fields, expected):
    assert gist(catalogued(fields, mods=mods)) == expected

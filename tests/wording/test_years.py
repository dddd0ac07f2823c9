"""Years of publication and of life, as cataloguers spell them."""

import pytest

from sip_rights.wording.dates.years import life_dates, year_of_issue
from tests.builders import gist, issued, judge, mets, person

FREE, PROTECTED, UNDEFINED = "publicdomain free", "copyrighted ask", "undefined ask"


@pytest.mark.parametrize(
    ("spelling", "year"),
    [
        ("[17]99", 1799),
        ("12. Dezember 1799", 1799),
        ("19. Jh., 1./2. Jahrzehnt", 1900),
        ("[ca. 1820]", 1820),
        ("Sept. 22, 1856.", 1856),
        ("1859 [c1858]", 1859),
        ("1860 [i.e. 1861]", 1861),
        ("1847-12-15T00:00:00Z", 1847),
        ("Gedruckt im Jahr Christi 1650", 1650),
        ("Anno M.DC.L.", 1650),
        ("MDCCCCXLIV", 1944),
        ("M. DCC. LXXIIII", 1774),
        ("CIↃ IↃ C XX", 1620),
        ("Śaka 1850 [1928]", 1928),
        ("An VII [1799]", 1799),
        ("1460", 1460),
        ("1459", None),
        ("1422 n. H.", None),
        ("Śaka 1850", None),
        ("1850 [Śaka]", None),
        ("1850 Saṃvat", None),
        ("MDCCXXXXXL", None),
    ],
)
def test_an_imprint_gives_a_year_only_if_it_is_surely_of_our_calendar(spelling, year):
    assert year_of_issue(spelling) == year


@pytest.mark.parametrize(
    ("spelling", "died"),
    [
        ("ca. 1880-ca. 1955", 1965),
        ("1880-1955?", 1965),
        ("1880-[1955?]", 1965),
        ("1880-um 1955", 1965),
        ("1880-approximately 1955", 1965),
        ("1900-1946 (vermisst)", 1956),
        ("geb. 1900, vermißt 1946", 1956),
        ("ca. 1880-1955", 1955),
        ("1880?-1955", 1955),
        ("1880-195?", 1959),
        ("1880-1950er", 1959),
        ("1880-vor 1955", 1955),
    ],
)
def test_an_uncertain_death_counts_as_ten_years_later(spelling, died):
    assert life_dates(spelling).died == died


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ("1880-ca. 1945", FREE),
        ("1880-ca. 1946", PROTECTED),
        ("1855-", FREE),
        ("1856-", UNDEFINED),
        ("18XX-", UNDEFINED),
        ("70-19 v. Chr.", FREE),
        ("1320-", UNDEFINED),  # Perhaps of the Hijra
        ("1855-nach 1956", PROTECTED),
        ("1855-19XX", PROTECTED),
        ("1880-nach 1950", UNDEFINED),
        ("1913-1950", UNDEFINED),
    ],
)
def test_what_life_dates_show_of_a_book_of_1912(tmp_path, dates, expected):
    assert gist(judge(tmp_path, mets(person(dates) + issued(1912)))) == expected


def test_a_year_before_a_birth_is_a_doubt_that_age_does_not_outweigh(tmp_path):
    report = judge(tmp_path, mets(person("1911-") + issued(1853)))
    assert gist(report) == UNDEFINED
    assert [each.rule for each in report.evidence if each.claim == "doubt"] == [
        "Born in 1911, after the stated year of publication 1853: Haubold, Erdmuthe"
    ]
    assert gist(judge(tmp_path, mets(person("18XX-") + issued(1853)))) == FREE


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (issued(1850, 'calendar="julian"'), FREE),
        (issued(1850, 'calendar="saka"'), UNDEFINED),
        (issued(1850, 'calendar="saka"') + issued(1850), UNDEFINED),
        (issued("Śaka 1850") + issued(1850), UNDEFINED),
        (issued("Leipzig 1850") + issued(1850), FREE),
        (issued("1266 h.") + issued(1850), FREE),
        (issued("Nachdruck 1967") + issued(1850), UNDEFINED),
    ],
)
def test_a_date_that_is_not_understood_dates_nothing_but_can_make_a_work_later(tmp_path, dates, expected):
    assert gist(judge(tmp_path, mets(dates))) == expected


@pytest.mark.parametrize(
    ("kind", "date", "expected"),
    [("issue", "15. Dezember 1847", FREE), ("issue", "1847", UNDEFINED), ("monograph", "1847-12-15", UNDEFINED)],
)
def test_only_the_day_of_an_issue_is_no_open_range(tmp_path, kind, date, expected):
    assert gist(judge(tmp_path, mets(issued(date, 'point="start"'), kind=kind))) == expected


@pytest.mark.parametrize(("date", "expected"), [("1695-1697", FREE), ("1695-1856", UNDEFINED), ("1695-", UNDEFINED)])
def test_age_frees_a_multivolume_work_by_its_last_year(tmp_path, date, expected):
    assert gist(judge(tmp_path, mets(issued(date), kind="multivolume_work"))) == expected

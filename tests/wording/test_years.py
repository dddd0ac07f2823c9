"""Years of publication and of life, as cataloguers spell them."""

import pytest

from sip_rights.wording.dates.life_dates import life_dates
from sip_rights.wording.dates.years import year_of_issue
from tests.builders import gist, issued, judge, mets, person

FREE, PROTECTED, UNDEFINED = "publicdomain free", "copyrighted ask", "undefined ask"


@pytest.mark.parametrize(
    ("spelling", "year"),
    [
        pytest.param("[17]99", 1799, id="century supplied in brackets"),
        pytest.param("12. Dezember 1799", 1799, id="German day"),
        pytest.param("19. Jh., 1./2. Jahrzehnt", 1900, id="part of a century"),
        pytest.param("[ca. 1820]", 1820, id="estimate"),
        pytest.param("Sept. 22, 1856.", 1856, id="English day"),
        pytest.param("1859 [c1858]", 1859, id="earlier copyright year"),
        pytest.param("1860 [i.e. 1861]", 1861, id="corrected year"),
        pytest.param("1847-12-15T00:00:00Z", 1847, id="timestamp"),
        pytest.param("Gedruckt im Jahr Christi 1650", 1650, id="year of our Lord"),
        pytest.param("Anno M.DC.L.", 1650, id="Roman numerals with points"),
        pytest.param("MDCCCCXLIV", 1944, id="Roman numerals without subtraction"),
        pytest.param("M. DCC. LXXIIII", 1774, id="Roman numerals with blanks"),
        pytest.param("CIↃ IↃ C XX", 1620, id="Roman numerals with reversed C"),
        pytest.param("Śaka 1850 [1928]", 1928, id="Indian era with our year"),
        pytest.param("An VII [1799]", 1799, id="French republican year with ours"),
        pytest.param("1460", 1460, id="first year of printing"),
        pytest.param("1459", None, id="before printing"),
        pytest.param("1422 n. H.", None, id="Hijra"),
        pytest.param("Śaka 1850", None, id="Indian era before the year"),
        pytest.param("1850 [Śaka]", None, id="Indian era in brackets"),
        pytest.param("1850 Saṃvat", None, id="Indian era after the year"),
        pytest.param("MDCCXXXXXL", None, id="malformed Roman numerals"),
    ],
)
def test_an_imprint_gives_a_year_only_if_it_is_surely_of_our_calendar(spelling, year):
    assert year_of_issue(spelling) == year


@pytest.mark.parametrize(
    ("spelling", "died"),
    [
        pytest.param("ca. 1880-ca. 1955", 1965, id="both years estimated"),
        pytest.param("1880-1955?", 1965, id="question mark"),
        pytest.param("1880-[1955?]", 1965, id="question mark in brackets"),
        pytest.param("1880-um 1955", 1965, id="German word for about"),
        pytest.param("1880-approximately 1955", 1965, id="English word for about"),
        pytest.param("1900-1946 (vermisst)", 1956, id="missing in brackets"),
        pytest.param("geb. 1900, vermißt 1946", 1956, id="missing in place of a death"),
        pytest.param("ca. 1880-1955", 1955, id="only the birth estimated"),
        pytest.param("1880?-1955", 1955, id="only the birth questioned"),
        pytest.param("1880-195?", 1959, id="unknown last digit is no estimate"),
        pytest.param("1880-1950er", 1959, id="decade is no estimate"),
        pytest.param("1880-vor 1955", 1955, id="upper bound is no estimate"),
    ],
)
def test_an_uncertain_death_counts_as_ten_years_later(spelling, died):
    assert life_dates(spelling).died == died


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        pytest.param("1880-ca. 1945", FREE, id="estimated death just early enough"),
        pytest.param("1880-ca. 1946", PROTECTED, id="estimated death a year too late"),
        pytest.param("1855-", FREE, id="birth just early enough"),
        pytest.param("1856-", UNDEFINED, id="birth a year too late"),
        pytest.param("18XX-", UNDEFINED, id="only the century of birth"),
        pytest.param("70-19 v. Chr.", FREE, id="before Christ"),
        pytest.param("1320-", UNDEFINED, id="birth perhaps in a Hijra year"),
        pytest.param("1855-nach 1956", PROTECTED, id="alive within the term"),
        pytest.param("1855-19XX", PROTECTED, id="only the century of death"),
        pytest.param("1880-nach 1950", UNDEFINED, id="death without an upper bound"),
        pytest.param("1913-1950", UNDEFINED, id="born after the book"),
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
        pytest.param(issued(1850, 'calendar="julian"'), FREE, id="Julian calendar"),
        pytest.param(issued(1850, 'calendar="saka"'), UNDEFINED, id="other calendar"),
        pytest.param(
            issued(1850, 'calendar="saka"') + issued(1850), UNDEFINED, id="other calendar beside the same plain year"
        ),
        pytest.param(issued("Śaka 1850") + issued(1850), UNDEFINED, id="era in words beside the same plain year"),
        pytest.param(issued("Leipzig 1850") + issued(1850), FREE, id="unknown word beside the same plain year"),
        pytest.param(issued("1266 h.") + issued(1850), FREE, id="Hijra year beside a later plain year"),
        pytest.param(issued("Nachdruck 1967") + issued(1850), UNDEFINED, id="later reprint beside a plain year"),
    ],
)
def test_a_date_that_is_not_understood_dates_nothing_but_can_make_a_work_later(tmp_path, dates, expected):
    assert gist(judge(tmp_path, mets(dates))) == expected


@pytest.mark.parametrize(
    ("kind", "date", "expected"),
    [
        pytest.param("issue", "15. Dezember 1847", FREE, id="day of an issue"),
        pytest.param("issue", "1847", UNDEFINED, id="year of an issue"),
        pytest.param("monograph", "1847-12-15", UNDEFINED, id="day of a monograph"),
    ],
)
def test_only_the_day_of_an_issue_is_no_open_range(tmp_path, kind, date, expected):
    assert gist(judge(tmp_path, mets(issued(date, 'point="start"'), kind=kind))) == expected


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        pytest.param("1695-1697", FREE, id="last year early enough"),
        pytest.param("1695-1856", UNDEFINED, id="last year too late"),
        pytest.param("1695-", UNDEFINED, id="no last year"),
    ],
)
def test_age_frees_a_multivolume_work_by_its_last_year(tmp_path, date, expected):
    assert gist(judge(tmp_path, mets(issued(date), kind="multivolume_work"))) == expected

"""A date frees a work only if it is understood whole. An unknown word never makes a result freer."""

import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sip_rights.base.language import Place
from sip_rights.facts.model import Status
from sip_rights.facts.raw import Contributor, PublicationDate
from sip_rights.wording.dates import later_years, years
from sip_rights.wording.dates.authority_dates import AuthorityDateField, trusted_life_dates
from sip_rights.wording.dates.life_dates import life_dates
from tests.builders import PPN, determination_of, gist, identifier, issued, judge, mets, person, pica, write
from tests.sources.catalogue.serialisations import marc

FREE, PROTECTED, UNDEFINED = "publicdomain free", "copyrighted ask", "undefined ask"
PLACE = Place("item.xml")

FREEING_LIVES = (
    *("1850-1921", "ca. 1850-ca. 1921", "1850 March 3-1921", "geb. 1850, gest. 1921", "d. 1921", "b. 1850", "-1921"),
    *("1850-", "active 17th century", "70-19 v. Chr.", "12.03.1850-04.05.1921", "1850-1920 or 1921", "18XX-192X"),
)
PROTECTING_LIVES = ("1880-1960", "1880-ca. 1950", "1940-", "geb. 1940", "fl. 1900-1930", "1880-19XX", "1880-nach 1960")
FREEING_IMPRINTS = (
    *("1850", "[ca. 1820]", "Anno M.DC.L.", "15. Dezember 1847", "1847 [i.e. 1848]", "1695-1697", "[183-?]"),
    *("Śaka 1750 [1828]", "[zwischen 1820 und 1830]", "1847-12-15"),
)
words = st.sampled_from(
    ("blorp", "Blorp", "BLORP", "angeblich", "Nachdruck", "blorp-zwack", "не так", "falsch datiert")
)
forms = st.sampled_from(
    ("{}", "({})", "[{}]", "; {} ;", ", {},", "{} 3", "[{} 2]", "; {} 1700 ;", "({} IV)", "= 12 {}")
)


@st.composite
def with_unknown_words(draw, texts):
    text = draw(st.sampled_from(texts))
    # A word within a number would make two other numbers of it.
    places = [at for at in range(len(text) + 1) if not (0 < at < len(text) and text[at - 1 : at + 1].isalnum())]
    at = draw(st.sampled_from(places))
    return text, f"{text[:at]} {draw(forms).format(draw(words))} {text[at:]}"


def status_of(published, life=None):
    facts = [PublicationDate(place=PLACE, value=published, date=published)]
    if life is not None:
        facts.append(Contributor(place=PLACE, value=life, name="Haubold, Erdmuthe", roles=("aut",), dates=life))
    return determination_of(facts).status


@settings(max_examples=250)
@given(with_unknown_words(FREEING_LIVES))
def test_life_dates_with_an_unknown_word_free_nothing(texts):
    assert [status_of("1912", each) is Status.PUBLIC_DOMAIN for each in texts] == [True, False]


@given(with_unknown_words(PROTECTING_LIVES))
def test_life_dates_with_an_unknown_word_still_protect(texts):
    assert [status_of("1965", each) for each in texts] == [Status.COPYRIGHTED] * 2


@settings(max_examples=250)
@given(with_unknown_words(FREEING_IMPRINTS), st.sampled_from((None, "1600-1660")))
def test_a_date_of_publication_with_an_unknown_word_frees_nothing(texts, life):
    assert [status_of(each, life) is Status.PUBLIC_DOMAIN for each in texts] == [True, False]


@given(with_unknown_words(("1861-1934|", "1861-|", "1861-1934|Geburtsjahr ca.; anderslt. Todesjahr 1935")))
def test_an_authority_record_with_an_unknown_word_gives_no_trusted_year(texts):
    whole, changed = (trusted_life_dates([AuthorityDateField.written("datl", *each.split("|"))]) for each in texts)
    assert (whole.born, changed.born, changed.died) == (1861, None, None)


@pytest.mark.parametrize(
    ("spelling", "born", "died"),
    [
        pytest.param("approximately 1850-1921", 1850, 1921, id="RDA estimate of the birth"),
        pytest.param("1850 March 3-1921 May 5", 1850, 1921, id="RDA days"),
        pytest.param("3. März 1850 bis 5. Mai 1921", 1850, 1921, id="German days"),
        pytest.param("1829 or 30-1854.", 1830, 1854, id="shortened alternative"),
        pytest.param("d.1871.", None, 1871, id="death without a blank"),
        pytest.param("*1850 †1921", 1850, 1921, id="signs"),
        pytest.param("né en 1850, mort en 1921", 1850, 1921, id="French"),
        pytest.param("18..-19..", 1899, 1999, id="French unknown figures"),
        pytest.param("1850-....", 1850, None, id="French open end"),
        pytest.param("n. 1850 - m. 1921", 1850, 1921, id="Italian"),
        pytest.param("natus 1650, obiit 1721", 1650, 1721, id="Latin"),
        pytest.param("saec. XVII", 1700, None, id="Latin century"),
        pytest.param("\u200f1850\u05be1921\u200f", 1850, 1921, id="maqaf and right-to-left marks"),
        pytest.param("(1850\u20121921) :", 1850, 1921, id="figure dash and ISBD punctuation"),
        pytest.param("<1850-1921>", 1850, 1921, id="angle brackets"),
        pytest.param("980-1037", 980, 1037, id="across the year 1000"),
        pytest.param("43 B.C.-17 A.D. or 18 A.D.", 100, None, id="across the start of our era"),
        pytest.param("1880-l960", 1880, 1960, id="letter typed for a figure"),
        pytest.param("1880-1900s", 1880, 1999, id="decade that may be a century"),
        pytest.param("1880-1940 (geschätzt)", 1880, 1950, id="estimate after the dates"),
        pytest.param("vermutlich 1880-1940", 1880, 1950, id="estimate before the dates"),
        pytest.param("1920-199", None, None, id="death cut short"),
        pytest.param("-195", None, None, id="lone death cut short"),
        pytest.param("185-1921", None, None, id="birth cut short"),
        pytest.param("1850-21", None, None, id="death without its century"),
        pytest.param("1921-1850", None, None, id="death before birth"),
        pytest.param("1780-1921", None, None, id="too long a life"),
        pytest.param("1914-1918", None, None, id="too short a life"),
        pytest.param("1850-9999", None, None, id="death in the far future"),
        pytest.param("1850-1900-1921", None, None, id="three years"),
        pytest.param("1850-1921+", None, None, id="sign for later"),
        pytest.param("1850->1921", None, None, id="sign for after"),
        pytest.param("b. 1880, m. 1905", None, None, id="marriage"),
        pytest.param("1300-1380 h.", None, None, id="Hijra"),
    ],
)
def test_life_dates_give_years_only_if_they_are_understood_and_possible(spelling, born, died):
    life = life_dates(spelling)
    assert (life.born, life.died) == (born, died)


def test_a_death_that_is_cut_short_protects(tmp_path):
    assert gist(judge(tmp_path, mets(person("1920-199") + issued(1950)))) == PROTECTED


def test_of_two_spellings_in_pica_the_later_counts_even_if_it_is_not_understood(tmp_path):
    record = pica("011@ $a1912", "028A $dErdmuthe$aHaubold$E1880$M1921$h1880-1971 laut Grabstein")
    assert gist(judge(tmp_path, mets(identifier()), record)) == PROTECTED


@pytest.mark.parametrize(
    ("remark", "died"),
    [
        pytest.param("Geburtsjahr nach anderen Quellen evtl. auch 1862", 1934, id="variant of the birth"),
        pytest.param("Todesjahr lt. Kosch 1936", 1936, id="later death with its source"),
        pytest.param("Geburts- u. Todesjahr ca.", 1944, id="both years estimated"),
        pytest.param("Todesjahr lt. Kosch falsch", None, id="unknown word after a source"),
        pytest.param("Geburtsjahr und Ableben unsicher", None, id="unknown word beside the birth"),
        pytest.param("Todesjahr auch 57", None, id="fragment of a year"),
    ],
)
def test_a_remark_in_an_authority_record_must_be_understood_too(remark, died):
    assert trusted_life_dates([AuthorityDateField("datl", "1861", "1934", remark=remark)]).died == died


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        pytest.param(issued("1850 [Nachdruck 2]"), UNDEFINED, id="unknown word with a number"),
        pytest.param(issued("1855 [i.e. 56]"), UNDEFINED, id="shortened correction"),
        pytest.param(issued("1855 oder 56"), UNDEFINED, id="shortened alternative"),
        pytest.param(issued("1853 oder 54"), FREE, id="early shortened alternative"),
        pytest.param(issued("1850 - 60"), UNDEFINED, id="shortened range with blanks"),
        pytest.param(issued("1850-62 erschienen"), UNDEFINED, id="shortened range before a word"),
        pytest.param(issued("1850?-56?"), UNDEFINED, id="shortened range with question marks"),
        pytest.param(issued("3. Mai 1850 bis 12. Juni 1851"), FREE, id="day after a year is no shortened year"),
        pytest.param(issued("1850-195"), UNDEFINED, id="last year cut short"),
        pytest.param(issued("1850 bis"), UNDEFINED, id="open range in words"),
        pytest.param(issued("nicht 1850"), UNDEFINED, id="negation"),
        pytest.param(issued("1850[1975]") + issued(1850), UNDEFINED, id="later year without a blank"),
        pytest.param(issued("Guangxu 3 [1850]"), FREE, id="known calendar beside ours"),
        pytest.param(issued("[1845?]"), FREE, id="probable year just early enough"),
        pytest.param(issued("[1846?]"), UNDEFINED, id="probable year a year too late"),
        pytest.param(issued("um 1850") + issued(1850), UNDEFINED, id="estimate beside its coded year"),
        pytest.param(issued(1850, 'qualifier="approximate"'), UNDEFINED, id="estimate by attribute"),
        pytest.param(issued("c1850"), FREE, id="copyright year is no estimate"),
        pytest.param(issued("[184-?]"), FREE, id="probable decade"),
        pytest.param(issued(1820, 'point="start" qualifier="approximate"'), UNDEFINED, id="estimated open start"),
        pytest.param(
            issued(1820, 'point="start" qualifier="questionable"') + issued("1820?"), FREE, id="coded probable year"
        ),
    ],
)
def test_age_frees_only_by_a_year_that_is_surely_early(tmp_path, date, expected):
    assert gist(judge(tmp_path, mets(date))) == expected


@pytest.mark.parametrize(
    ("coded", "imprint", "expected"),
    [
        pytest.param("q1892    ", "1892?.", FREE, id="far from the edge"),
        pytest.param("q1892uuuu", "[ca. 1892]", FREE, id="unknown last year"),
        pytest.param("q1950    ", "[1950?]", UNDEFINED, id="at the edge"),
        pytest.param("s1950    ", "[1950?]", UNDEFINED, id="at the edge and coded as sure"),
        pytest.param("q19401950", "[between 1940 and 1950]", FREE, id="range that ends in time"),
        pytest.param("q1892    ", "[nach 1892]", UNDEFINED, id="only a lower bound"),
        pytest.param("m18929999", "[1892?]", UNDEFINED, id="still appearing"),
    ],
)
def test_a_probable_year_in_marc_holds_only_near_the_end_of_a_term(tmp_path, coded, imprint, expected):
    record = marc(f"008 200101{coded}gw", "100 $aHaubold, Erdmuthe$d1850-1920", f"264 $c{imprint}", number=PPN)
    export = write(tmp_path / "titles.mrc", record.as_marc())
    assert gist(judge(tmp_path, mets(identifier()), catalogue=[export])) == expected


@pytest.mark.parametrize(
    "piece", ["1850-", "1850/", "1", "? ", "©", "ca. ", "x", "M ", "(1850 a)", "a-", "- ", "1850 or "]
)
def test_a_long_text_takes_linear_time(piece):
    text = f"1850-{piece * (50_000 // len(piece))}1"
    started = time.process_time()
    for function in (life_dates, years.year_of_issue, years.is_open, years.is_estimate, years.is_day):
        function(text)
    trusted_life_dates([AuthorityDateField("datl", "1861", "1934", remark=text)])
    list(later_years.in_note(text, PLACE))
    assert time.process_time() - started < 5

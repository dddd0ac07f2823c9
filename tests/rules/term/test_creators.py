"""Who counts as a creator, and whose death year is whose. The year is 2026."""

import pytest

from tests.builders import gist, identifier, issued, judge, mets, person, pica

FREE, UNDEFINED = "publicdomain free", "undefined ask"


@pytest.mark.parametrize(
    ("born", "expected"),
    [pytest.param("1860-", FREE, id="same birth year"), pytest.param("1890-", UNDEFINED, id="other birth year")],
)
def test_a_namesake_lends_a_death_year_only_if_the_birth_years_agree(tmp_path, born, expected):
    record = pica("028A $aHaubold$dErdmuthe$E1860$M1920")
    assert gist(judge(tmp_path, mets(identifier() + person(born) + issued(1915)), record)) == expected


@pytest.mark.parametrize(
    ("number", "expected"),
    [pytest.param("100000001", FREE, id="same number"), pytest.param("10000001X", UNDEFINED, id="other number")],
)
def test_like_names_with_different_gnd_numbers_are_two_people(tmp_path, number, expected):
    named = person().replace("<mods:name ", f'<mods:name valueURI="http://d-nb.info/gnd/{number}" ')
    record = pica("028A $aHaubold$dErdmuthe$E1860$M1920$7gnd/100000001")
    assert gist(judge(tmp_path, mets(identifier() + named + issued(1915)), record)) == expected

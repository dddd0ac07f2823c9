"""The dates in the labels of the item's div and of the divs above it."""

import pytest
from lxml import etree

from sip_rights.metadata.mets import div_dates


def dates(*divs):
    """Nest divs with these attributes, the item's innermost, and return each date found with its `only_later`."""
    root = etree.fromstring("".join(f"<div {each}>" for each in divs) + "</div>" * len(divs))
    return [(each.date, each.only_later) for each in div_dates.read(list(root.iter())[-1], "mets.xml")]


def test_the_calendar_above_an_issue_dates_it():
    above = ('TYPE="newspaper" LABEL="Anzeiger (1848-1990)"', 'TYPE="year" ORDERLABEL="1962"')
    assert dates(*above, 'TYPE="issue" ORDERLABEL="1962-05-03"') == [("1962-05-03", False), ("1962", False)]


@pytest.mark.parametrize(
    "div",
    [
        pytest.param('TYPE="issue" LABEL="Pirnaer Anzeiger, 03.05.1962"', id="day in figures after a title"),
        pytest.param('TYPE="issue" LABEL="Morgenblatt vom 3. Mai 1962"', id="day in words after a title"),
        pytest.param('TYPE="volume" LABEL="Band 12 (1961/62)"', id="years of a volume"),
        pytest.param('TYPE="monograph" LABEL="Kalender auf das Jahr 1962"', id="year in a book's title"),
    ],
)
def test_a_year_among_other_words_can_only_make_the_item_later(div):
    assert dates(div) == [("1962", True)]


def test_the_number_of_an_issue_is_no_year():
    assert dates('TYPE="issue" LABEL="Nr. 1987"') == []

import pytest

from sip_rights.facts.numbers import gnd_number_in


@pytest.mark.parametrize(
    ("text", "notation", "number"),
    [
        pytest.param("http://d-nb.info/GND/90000001x", "mods", "90000001X", id="MODS in any letter case"),
        pytest.param("https://example.org/ognd/900000015", "mods", "", id="MODS with gnd inside another word"),
        pytest.param("(DE-627)123456789 (DE-588)9000000-1", "marc", "9000000-1", id="MARC after another agency"),
        pytest.param("$9123456789$7gnd/900000015", "pica", "900000015", id="PICA right after a subfield code"),
        pytest.param("$Agnd$0900000015", "pica", "900000015", id="PICA in two subfields"),
        pytest.param("$vnicht (DE-588)900000015", "pica", "", id="PICA with the notation of MARC"),
    ],
)
def test_a_link_to_the_gnd_counts_only_in_the_notation_of_its_format(text, notation, number):
    assert gnd_number_in(text, notation) == number

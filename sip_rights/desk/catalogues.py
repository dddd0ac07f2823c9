"""Links to the public catalogues. The desk only points there: it loads nothing from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from sip_rights.base.settings import DeskOptions
from sip_rights.facts.model import GND
from sip_rights.facts.numbers import DNB, K10PLUS, SWB, UNKNOWN
from sip_rights.report.model import CatalogueNumber

_NAMES = {K10PLUS: "K10plus", SWB: "SWB", DNB: "DNB", GND: "GND"}
_ADDRESSES = {
    K10PLUS: "https://opac.k10plus.de/DB=2.299/PPNSET?PPN={number}",
    DNB: "https://d-nb.info/{number}",
    GND: "https://d-nb.info/gnd/{number}",
}


@dataclass(frozen=True)
class CatalogueLink:
    number: CatalogueNumber
    catalogue: str
    address: str
    """Empty if the catalogue's is not known."""


def links_for(numbers: Sequence[CatalogueNumber], options: DeskOptions) -> list[CatalogueLink]:
    """A number of no known series leads to K10plus, and says so: there it may be another title's."""
    links, settled = [], {each.value for each in numbers if each.series}
    for number in dict.fromkeys(each for each in numbers if each.series or each.value not in settled):
        series = K10PLUS if number.series == UNKNOWN else number.series
        pattern = (_ADDRESSES | options.catalogue_links).get(series, "")
        links.append(
            CatalogueLink(number, _NAMES.get(series, series), pattern.replace("{number}", quote(number.value)))
        )
    return links

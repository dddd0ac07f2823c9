"""Links from catalogue numbers to the public library catalogues. Nothing is ever loaded from those catalogues."""

from collections.abc import Sequence
from urllib.parse import quote

from msgspec import Struct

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


class CatalogueLink(Struct, frozen=True):
    """A catalogue number with the name of its library catalogue and the URL of its catalogue record."""

    number: CatalogueNumber
    catalogue: str
    address: str
    """The URL, or empty if none is known for this catalogue."""


def links_for(numbers: Sequence[CatalogueNumber], options: DeskOptions) -> list[CatalogueLink]:
    """Return a link into the public library catalogue for each distinct catalogue number.

    A number whose catalogue is unknown links to K10plus. The page marks that link as a guess, because in K10plus the
    number may belong to another title. No guess is made if the same number is also listed with its catalogue.

    A link's `address` is empty if no URL is known for the catalogue.
    """
    links, with_series = [], {each.value for each in numbers if each.series}
    for number in dict.fromkeys(each for each in numbers if each.series or each.value not in with_series):
        series = K10PLUS if number.series == UNKNOWN else number.series
        address = (_ADDRESSES | options.catalogue_links).get(series, "").replace("{number}", quote(number.value))
        links.append(CatalogueLink(number, _NAMES.get(series, series), address))
    return links

"""The known SRU services: where they are, how each is searched, and which records in a response answer the search."""

from collections.abc import Sequence

import httpx
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text
from sip_rights.base.settings import SruOptions
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.model import GND
from sip_rights.facts.numbers import (
    DNB,
    K10PLUS,
    SWB,
    UNKNOWN,
    Number,
    catalogue_of,
    is_ppn,
    may_be_same_series,
    persons_of,
)
from sip_rights.metadata import formats


class Clause(Struct, frozen=True):
    """One condition of an SRU query: a number in a search index, such as `pica.ppn=123456789`."""

    index: str
    value: str

    def __str__(self) -> str:
        return f"{self.index}={self.value}"


class Service(Struct, frozen=True):
    """An SRU database of bibliographic records or of persons' authority records, and how it is searched."""

    url: str
    indexes: dict[str, str]
    """The search index for each numbering system (such as K10plus or GND). The catalogue's own system comes first."""
    record_schema: str
    of_persons: bool = False
    may_lack_persons: bool = False
    """Whether the URL was given for bibliographic records, so that it is only a guess that it has persons too."""

    def clauses(self, number: Number) -> list[Clause]:
        """Return an SRU search clause for each of this service's search indexes that may hold a catalogue number.

        A number without a valid check digit gets none, so that no arbitrary text goes into a query.
        """
        indexes = (index for series, index in self.indexes.items() if may_be_same_series(number.series, series))
        return [Clause(index, number.value) for index in dict.fromkeys(indexes) if is_ppn(number.value)]

    def assign(self, clauses: Sequence[Clause], records: list[CatalogueRecord]) -> dict[Clause, list[CatalogueRecord]]:
        """Match the catalogue records in an SRU response to the search clauses that asked for them.

        One query combines many clauses. The result maps each clause to its records, or to an empty list.
        """
        by_value: dict[str, list[CatalogueRecord]] = {}
        for record in records:
            for value in dict.fromkeys(value for _, value in formats.numbers(record)):
                by_value.setdefault(value, []).append(record)
        return {each: [it for it in by_value.get(each.value, []) if self._answers(each, it)] for each in clauses}

    def _answers(self, clause: Clause, record: CatalogueRecord) -> bool:
        """Tell whether a catalogue record is the one that an SRU search clause asks for.

        It must be of the right kind (bibliographic or authority), come from the right cataloguing agency, and have the
        number in the right numbering system. The same digits are another record at another agency, and some servers
        search the records of several.
        """
        if formats.is_authority(record) != self.of_persons:
            return False
        asked = [series for series, index in self.indexes.items() if index == clause.index]
        (agency, own), *_ = numbers = formats.numbers(record)
        # PICA names no agency. A title is taken for K10plus's unless it shows that it is the DNB's.
        is_unnamed = catalogue_of(agency) == UNKNOWN or (record.format == "pica" and agency == K10PLUS)
        if not is_unnamed and asked != [GND] and catalogue_of(agency) not in self._agencies:
            return False
        is_own_index = next(iter(self.indexes)) in asked and asked != [GND]
        carries = any((series, clause.value) in numbers for series in asked)
        return carries or (is_unnamed and is_own_index and own == clause.value)

    @property
    def _agencies(self) -> set[str]:
        """The ISILs of the cataloguing agencies whose records this SRU service is asked for.

        The library network SWB has joined K10plus, so either implies both.
        """
        named = set(map(catalogue_of, self.indexes))
        return named | {K10PLUS, SWB} if named & {K10PLUS, SWB} else named


PRESETS = {
    "k10plus": Service("https://sru.k10plus.de/opac-de-627", {K10PLUS: "pica.ppn", SWB: "pica.swn"}, "picaxml"),
    "dnb": Service("https://services.dnb.de/sru/dnb", {DNB: "idn"}, "MARC21-xml"),
}
PERSON_PRESETS = {
    "k10plus": Service(
        "https://sru.k10plus.de/opac-de-627!rec=2", {persons_of(K10PLUS): "pica.ppn", GND: "pica.nid"}, "picaxml", True
    ),
    "dnb": Service("https://services.dnb.de/sru/authorities", {persons_of(DNB): "idn", GND: "nid"}, "MARC21-xml", True),
}
_SERIES = {"k10plus": K10PLUS, "swb": SWB, "dnb": DNB}


def services_for(name: str, options: SruOptions) -> list[Service]:
    """Return the SRU service for bibliographic records and, if there is one, that for persons, with `options` applied.

    `name` is a preset (`k10plus` or `dnb`) or a URL. A server at a URL is taken to work like K10plus. Raises SetupError
    for an invalid URL.
    """
    preset = name.lower() if name.lower() in PRESETS else None
    titles, persons = PRESETS[preset or "k10plus"], PERSON_PRESETS[preset or "k10plus"]
    if not preset:
        titles, persons = replace(titles, url=_checked_address(name)), replace(persons, url=name, may_lack_persons=True)
    if options.indexes:
        titles = replace(titles, indexes={_SERIES[series]: index for series, index in options.indexes.items()})
        persons = persons if preset else replace(persons, indexes={})
    if options.person_indexes:
        indexes = sorted(options.person_indexes.items(), key=lambda item: item[0] == "gnd")
        named = {GND if series == "gnd" else persons_of(_SERIES[series]): index for series, index in indexes}
        persons = replace(persons, indexes=named, may_lack_persons=False)
    if options.persons_url:
        persons = replace(persons, url=_checked_address(options.persons_url), may_lack_persons=False)
    services = [titles, persons] if options.persons and persons.indexes else [titles]
    return [replace(each, record_schema=options.record_schema or each.record_schema) for each in services]


def _checked_address(text: str) -> str:
    """Return the text if it is an HTTP or HTTPS URL with a host name. Raises SetupError otherwise."""
    try:
        address = httpx.URL(text)
    except httpx.InvalidURL:
        address = httpx.URL()
    if address.scheme not in ("http", "https") or not address.host:
        raise SetupError(Text("sru-address", name=text))
    return text

"""Fuzz targets for catalogue exports: MARC, envelopes, archives and authority records."""

import gzip
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import pymarc

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Place
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.numbers import UNKNOWN, Number
from sip_rights.facts.raw import Contributor
from sip_rights.metadata import formats
from sip_rights.sources.catalogue.exports.reading import read_export
from sip_rights.sources.catalogue.matching import match
from sip_rights.wording.dates.authority_dates import AuthorityDateField, trusted_life_dates
from sip_rights.wording.dates.life_dates import life_dates as parsed_life_dates
from tests import builders
from tests.sources.catalogue.authorities import GND, OTHER_GND, marc_person, pica_person
from tests.sources.catalogue.serialisations import gone, harvest, iso_in, marc, tarred

_MEMORY = "/dev/shm" if Path("/dev/shm").is_dir() else None
_PLACE = Place("fuzz")
_PACKAGE = Description(
    numbers=(Number(builders.PPN, UNKNOWN, _PLACE),), facts=(Contributor(place=_PLACE, value="", name="", gnd=GND),)
)


class _Records(list[CatalogueRecord]):
    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        return {number: [each for each in self if formats.is_found_by(each, number)] for number in numbers}


def export(data: bytes) -> None:
    """Check that an export is either read or refused with a message, and that every record in it can be matched."""
    with tempfile.TemporaryDirectory(dir=_MEMORY) as folder, suppress(SetupError):
        entries = read_export(builders.write(Path(folder, "export"), data), keep_going=True)
        match(_PACKAGE, _Records(map(formats.essentials, entries)), Formats())


def life_dates(data: bytes) -> None:
    """Check that no death comes before the birth, that a further field of dates never makes it earlier, and that dates
    with an unknown word give neither.
    """
    lines = data.decode(errors="replace").splitlines()
    for line in lines:
        beside_a_name, with_unknown_word = parsed_life_dates(line), parsed_life_dates(f"{line} ; blorp")
        assert not (beside_a_name.died and beside_a_name.born) or beside_a_name.born <= beside_a_name.died
        assert not (with_unknown_word.died or with_unknown_word.born)
    spans = [AuthorityDateField.written("datl", *line.split("|")[:2]) for line in lines]
    whole, without_last = trusted_life_dates(spans), trusted_life_dates(spans[:-1])
    assert not (whole.died and whole.born) or whole.born <= whole.died
    assert not (whole.died and without_last.died) or without_last.died <= whole.died


def _zip(data: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        return builders.zipped(Path(folder, "z"), {"a/b.mrc": data}).read_bytes()


_TITLE = marc("100 $aN$d1800-1900", f"776 $w(DE-627){builders.OTHER_PPN}")
_MARC8 = iso_in(marc(title="x"), lambda _: b"Serb\xe9s\xe2cina \x1b(NmIR\x1b(B \x1b$1!0!\x1b(B &#x20AC;")
_XML = pymarc.record_to_xml(_TITLE).decode()
_REAL = pica_person("060R $a1861$b03.02.1934$4datx$vTodesjahr ca.", "007N $agnd$01", gnd=OTHER_GND)
TARGETS: dict[str, tuple[Callable[[bytes], None], list[bytes]]] = {
    "marc": (
        export,
        [
            _TITLE.as_marc()[:-30] + _TITLE.as_marc(),
            _MARC8[:9] + b" " + _MARC8[10:],
            f"{_TITLE}=500  \\\\$aM{{uml}}uhle {{esc}}(NmIR {{E2}}c\n".encode(),
        ],
    ),
    "harvest": (export, [each.encode() for each in (harvest(_XML), gone(_XML, name="oai:x:1"), gone())]),
    "export-archives": (
        export,
        [_zip(_TITLE.as_marc()), (_TAR := tarred({"a.mrc": _TITLE.as_marc()})[:2048]), gzip.compress(_TAR, mtime=0)],
    ),
    "authority": (
        export,
        [
            (pica_person(f"028R $9{OTHER_GND}$4nawi", subtype="pip") + _REAL).encode(),
            (pica_person("008@ $au", f"039I $9{OTHER_GND}") + _REAL).encode(),
            str(
                pymarc.Record(marc_person("548 $a1861-1934$94:datl$9v:ca.", f"682 $iUmlenkung$0(DE-588){GND}"))
            ).encode(),
        ],
    ),
    "life-dates": (life_dates, [b"1861-1934|Todesjahr ca.\nXX.XX.1861-01.02.193X\nca. 19. Jh.|auch 1935/36"]),
}

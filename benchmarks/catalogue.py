"""Measures catalogue work: indexing and finding persons, a batch over SRU, and refusing a line that never ends."""

import gzip
import random
import statistics
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

from benchmarks import data
from benchmarks.measure import Contest
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.raw import Contributor
from sip_rights.sources.catalogue import index
from sip_rights.sources.catalogue.lookup import Catalogue
from sip_rights.sources.catalogue.persons import LinkedPersons
from tests import builders as b
from tests.sources.catalogue.authorities import linked
from tests.sources.catalogue.servers import serving, union_catalogue

RECORDS = 15_000
_SYLLABLES = [first + vowel + last for first in "bdfghklmnprstw" for vowel in "aeiou" for last in "lmnrst"]


def _gnd(serial: int) -> str:
    """Return a person's GND number. The numbers are scattered as in the dump, so that the index cannot just append."""
    return b.ppn(10_000_000 + serial * 7_654_321 % 80_000_000)


def _person(serial: int) -> list[tuple[str, str]]:
    """Return a record of 20 fields like the GND's, with a former number, three further names and two relatives."""
    chance, number, born = random.Random(serial), _gnd(serial), 1700 + serial % 150

    def name() -> str:
        return ", ".join("".join(chance.choices(_SYLLABLES, k=count)).title() for count in (3, 2))

    def link() -> str:
        return "$0(DE-101){0}$0(DE-588){0}$0https://d-nb.info/gnd/{0}".format(_gnd(chance.randrange(10**7)))

    day = f"{chance.randint(1, 28):02}.{chance.randint(1, 12):02}."
    kind = "$4https://d-nb.info/standards/elementset/gnd#dateOfBirthAndDeath$wr$iLebensdaten"
    return [
        ("LDR", "00000nz  a2200000nc 4500"),
        ("001", number),
        ("003", "DE-101"),
        ("005", f"20{chance.randrange(10**12):012}.0"),
        ("024", f"$a{number}$0http://d-nb.info/gnd/{number}$2gnd"),
        ("035", f"$a(DE-101){number}"),
        ("035", f"$a(DE-588){number}"),
        ("035", f"$z(DE-588){b.ppn(100_000_000 + serial)}"),
        ("075", "$bp$2gndgen"),
        ("075", "$bpiz$2gndspec"),
        ("079", "$ag$qf$uv"),
        ("100", f"$a{name()}$d{born}-{born + 70}"),
        *(("400", f"$a{name()}$d{born}-{born + 70}") for _ in range(3)),
        *(("500", f"{link()}$a{name()}$4bezf$wr") for _ in range(2)),
        ("548", f"$a{born}-{born + 70}$4datl{kind}"),
        ("548", f"$a{day}{born}-{day}{born + 70}$4datx{kind}"),
        ("678", f"$b{name()} {name()}"),
    ]


def _subfields(content: str) -> list[tuple[str, str]]:
    return [(each[0], each[1:]) for each in content.split("$")[1:]]


def _persons_xml(path: Path, count: int) -> Path:
    with path.open("w") as file:
        file.write('<collection xmlns="http://www.loc.gov/MARC21/slim">\n')
        for serial in range(count):
            (_, leader), *fields = _person(serial)
            file.write(f"<record>\n  <leader>{leader}</leader>\n")
            for tag, content in fields:
                inner = "".join(f'    <subfield code="{code}">{it}</subfield>\n' for code, it in _subfields(content))
                datafield = f'<datafield tag="{tag}" ind1=" " ind2=" ">\n{inner}  </datafield>'
                file.write(f"  {datafield}\n" if inner else f'  <controlfield tag="{tag}">{content}</controlfield>\n')
            file.write("</record>\n")
        file.write("</collection>\n")
    return path


def person_index(folder: Path) -> Contest:
    """Compare indexing persons with indexing as many titles, both in MARCXML."""
    data.marcxml(folder / "titles.xml", RECORDS)
    _persons_xml(folder / "persons.xml", RECORDS)
    name = dict(_subfields(dict(_person(7))["100"]))["a"]

    def verify(out: Path) -> None:
        report = b.judge(folder, b.mets(linked(_gnd(7), name) + b.issued(1900)), catalogue=[out / "i"])
        assert b.gist(report) == "publicdomain free"

    return Contest("sip-rights index persons.xml --out out/i", "sip-rights index titles.xml --out out/i", verify)


def million_persons(folder: Path) -> str:
    others = [
        [(tag, _subfields(it) or [("_", it)]) for tag, it in _person(serial) if tag not in ("001", "024", "035")]
        for serial in range(5000)
    ]

    def entries(count: int):
        """Yield the persons' records. Names and dates repeat after 5,000, which is more than a block of the index."""
        for serial in range(count):
            number, former = _gnd(serial), b.ppn(100_000_000 + serial)
            numbering = [
                ("001", [("_", number)]),
                ("024", _subfields(f"$a{number}$0http://d-nb.info/gnd/{number}$2gnd")),
            ]
            numbering += [
                ("035", [pair]) for pair in _subfields(f"$a(DE-101){number}$a(DE-588){number}$z(DE-588){former}")
            ]
            fields = [*others[serial % len(others)], *numbering]
            yield CatalogueRecord("marc", fields, "persons.mrc", ordinal=serial + 1)

    def seconds(count: int, seed: int) -> float:
        """Time the way from a linked name to its life dates."""
        serials = random.Random(seed).choices(range(count), k=500)
        wanted = [Contributor(place=Place(""), value="", name="", gnd=_gnd(serial)) for serial in serials]
        with ExitStack() as resources:
            catalogue = Catalogue(Settings(catalogue=[folder / str(count)]), resources)
            start = time.process_time()
            assert all(LinkedPersons([person], catalogue).facts()[0].died for person in wanted)
            return (time.process_time() - start) / len(wanted)

    for count in (100, 10**6):
        index.fill(folder / str(count), entries(count))
    pairs = [(seconds(100, seed), seconds(10**6, seed)) for seed in range(9)]
    ratio, each = statistics.median(large / small for small, large in pairs), statistics.median(it for _, it in pairs)
    return (
        f"An index of a million persons has {(folder / str(10**6)).stat().st_size / 10**6:.0f} bytes for each "
        f"(target 400). From a link to the life dates takes {each * 10**6:.0f} µs, "
        f"{ratio:.2f} times one among a hundred (target 1.2)."
    )


def sru_batch(folder: Path) -> str:
    packages = [b.write(folder / f"{at}.xml", b.mets(b.identifier(b.ppn(at), "ppn"))) for at in range(1, 101)]
    config = b.write(folder / "c.toml", f'[sru_options]\ncache_hours = 0\ncache = "{folder / "cache"}"')
    with serving(union_catalogue) as server:
        done = b.cli("process", *packages, "--dry-run", "--json", "--sru", server.url, "--config", config)
    assert [each["rights"]["status"] for each in b.json_lines(done.stdout)] == ["copyrighted", "publicdomain"] * 50
    return (
        "100 packages, each with a number of unknown series, a print original, a host and two linked persons, "
        f"take {len(server.requests)} requests over SRU with no cache (target 12)."
    )


def endless_line(folder: Path) -> str:
    b.write(folder / "endless.gz", gzip.compress(b"003@ $0") + gzip.compress(b"x" * 2**24) * 1024)
    start = time.perf_counter()
    done = subprocess.run([b.COMMAND, "index", "endless.gz", "--out", "i"], cwd=folder, capture_output=True)
    assert (done.returncode, b"16 MiB" in done.stderr) == (2, True)
    return f"A catalogue line of 16 GiB inside a gzip is refused after {time.perf_counter() - start:.1f} s."


CONTESTS = {person_index: (1.0, 3)}
MEASURES = (million_persons, sru_batch, endless_line)
LONG = (million_persons,)

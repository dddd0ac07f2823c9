"""Fuzz targets for a package's metadata: the rights readers, the sweep, the outline and the title page's names."""

import tempfile
import zlib
from pathlib import Path
from unittest.mock import patch

from lxml import etree

from sip_rights.assessment.assess import assess
from sip_rights.base.errors import Stop
from sip_rights.base.findings import Effect
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import XmlFile, local_name
from sip_rights.container.folder import LoneFile
from sip_rights.facts.raw import Contributor, PublicationDate, ResponsibilityStatement, Signal
from sip_rights.metadata.sweep import in_text
from sip_rights.metadata.sweep.scanner import scanner_for
from sip_rights.record.model import Status
from sip_rights.rules.determination import determine
from sip_rights.sip.mets.schema import Inspection
from sip_rights.sip.reading import read
from sip_rights.sip.xml import outline as mets_outline
from sip_rights.sources.current import Sources
from tests import builders
from tests.metadata import places, test_blocks

MEMORY = "/dev/shm" if Path("/dev/shm").is_dir() else None
_SETTINGS = Settings()
_SOURCES = Sources(_SETTINGS)
_CONTEXT = _SOURCES.context(builders.TODAY)
_HERE = Place("fuzz")
_CONTENT = ("alto", "PcGts", "text", "div")
_SECTIONS = ("rightsMD", "digiprovMD", "sourceMD")


def _parsed(data: bytes) -> etree._Element | None:
    try:
        return XmlFile.of("block.xml", data).parse(50)
    except Stop:
        return None


def _is_freed(block: etree._Element, description: str, section: str) -> bool:
    """Tell whether a METS with this block comes out as public domain without a review."""
    xml = builders.mets(description, amd=builders.wrapped(section, "B", etree.tostring(block, encoding="unicode")))
    with tempfile.TemporaryDirectory(dir=MEMORY) as folder:
        delivery = read(LoneFile(builders.write(Path(folder, "sip.xml"), xml), _SETTINGS.limits), _SETTINGS)
    assessment = assess(delivery, _SOURCES, builders.TODAY)
    findings = (*delivery.findings, *assessment.findings)
    assert "internal-error" not in [each.code for each in findings]
    if assessment.chosen is None or any(each.effect in (Effect.REVIEW, Effect.REJECTED) for each in findings):
        return False
    return assessment.chosen.record.status is Status.PUBLIC_DOMAIN and not assessment.chosen.record.restrictions


def blocks(data: bytes) -> None:
    """Check that nothing in a block of rights metadata can outweigh the item's own "In Copyright"."""
    if (block := _parsed(data)) is not None:
        assert not _is_freed(block, places.OLD_BOOK + builders.use(places.IN_COPYRIGHT), "rightsMD")


def sweep(data: bytes) -> None:
    """Check that an old book is not freed while a protecting address stands in any element of any block."""
    if (block := _parsed(data)) is None or any(local_name(each) in _CONTENT for each in block.iter("*")):
        return
    elements, choice = list(block.iter("*")), zlib.crc32(data)
    spot = elements[choice % len(elements)]
    if choice & 2**20:
        spot.set("planted", places.IN_COPYRIGHT)
    else:
        spot.text = f"{spot.text or ''} {places.IN_COPYRIGHT} "
    assert not _is_freed(block, places.OLD_BOOK, _SECTIONS[(choice >> 24) % len(_SECTIONS)])


def notice(data: bytes) -> None:
    """Check that the sweep finds a protecting address in a text file of any format, whatever stands around it."""
    before, _, after = data.decode(errors="replace").partition("|")
    for name in ("README", "a.json", "a.yml", "a.csv", "a.ini", "a.html"):
        found = in_text.sweep(f"{before} {places.IN_COPYRIGHT} {after}", name, scanner_for(()))
        addresses = (address for each in found if isinstance(each, Signal) for address in each.addresses)
        assert any("rightsstatements.org/vocab/InC" in each for each in addresses), name


def _has_a_faulty_namespace(root: etree._Element) -> bool:
    """Tell whether the XML has a fault in its namespaces.

    When lxml parses a whole file, it overlooks this fault if a mere warning follows. Parsing in steps, it never does.
    """
    try:
        for element in root.iter("*"):
            etree.Element("any", nsmap=element.nsmap)
    except ValueError:
        return True
    return False


def outline(data: bytes) -> None:
    """Check that reading a METS in outline refuses the same files, loses no text, and finds the same faults."""

    def words(root: etree._Element) -> list[str]:
        return "".join(root.itertext()).split()

    try:
        source = XmlFile.of("sip.xml", data)
    except Stop:
        return
    whole, in_steps = _parsed(data), Inspection()
    try:
        with patch.multiple(mets_outline, _LARGE_FILE=0, _BATCH_SIZE=2):  # As if the file were large.
            thinned = mets_outline.outline(source, 50, in_steps.take)
    except Stop:
        assert whole is None or _has_a_faulty_namespace(whole)
        return
    assert whole is not None
    assert "".join(words(thinned)) == "".join(words(whole))
    if whole.tag == f"{mets_outline.M}mets":
        assert bool(in_steps.finish(thinned)) == bool(Inspection().finish(whole))


def credits(data: bytes) -> None:
    """Check that an undated translator keeps a work from being free, whatever words stand before the name."""
    text = f"{data.decode(errors='replace')} ; übersetzt von Wendelgard Quappenhagen"
    facts = [
        PublicationDate(place=_HERE, value="1912", date="1912"),
        Contributor(place=_HERE, value="", name="Altmann, Karl", roles=("aut",), dates="1850-1920"),
        ResponsibilityStatement(place=_HERE, value=text, text=text),
    ]
    assert determine(_SOURCES.understand(facts), _CONTEXT).status is not Status.PUBLIC_DOMAIN


_BLOCKS = [
    *(block for block, _ in test_blocks.BLOCKS),
    places.dc("rights", builders.PDM),
    places.marc(f"540 $u{builders.CC_BY}", "542 $lgemeinfrei"),
    builders.mods(builders.use(builders.PDM) + builders.person("1800-1850")),
    builders.record("publicdomain"),
    '<a><title>Titel</title><recordInfo><licence>CC0</licence></recordInfo><mix><b c="d">e<i/>f</b></mix></a>',
]
_PAGES = range(7)
_LISTS = builders.mets(files=[f'<mets:file ID="F{it}" SIZE="1"/>' for it in _PAGES]).replace(
    "</mets:mets>",
    '<mets:structMap TYPE="PHYSICAL"><mets:div ID="B">{}</mets:div></mets:structMap>'
    "<mets:structLink>{}</mets:structLink></mets:mets>".format(
        "".join(f'<mets:div ID="P{it}" ORDER="{it}"><mets:fptr FILEID="F{it}"/></mets:div>' for it in _PAGES),
        "".join(f'<mets:smLink xlink:from="B" xlink:to="P{it}"/>' for it in _PAGES),
    ),
)
_CREDITS = (
    "nach den Quellen dargestellt von Prof. Dr. Karl Altmann, Oberlehrer an der Kgl. Realschule zu Bad Elster",
    'by K[arl] Altmann, M. A., author of "Old Mills" ; with illustrations by the author',
    "Karl Altmann (Hrsg.). Mit 12 Abbildungen und 3 Karten",
)
_NOTICES = (
    "Title: Eins\r\n  |\n\nLicense: CC0\n",
    '{"rights": "|", "©": 1900, "dates": [{"date": "2020", "dateType": "Available"}]}',
    "Text |",
    "a: &a [1, {b: c}]\nrights:\n  - *a # |\n",
    'file;dc.rights[en]\n1.tif;"|"\n',
    "[rights]\nkey = |\n",
    '<html><meta name="a" content="b"><h1>Rights</h1><dl><dt>Note<dd><a href="c">|</a>',
)
TARGETS = {
    "blocks": (blocks, [each.encode() for each in _BLOCKS]),
    "sweep": (sweep, [each.encode() for each in _BLOCKS]),
    "notice": (notice, [each.encode() for each in _NOTICES]),
    "outline": (outline, [_LISTS.encode()]),
    "credits": (credits, [each.encode() for each in _CREDITS]),
}

"""Reads what a METS says about the work outside its MODS: in labels, in its file list and in other formats' blocks."""

from collections.abc import Collection, Iterator

from msgspec.structs import replace

from sip_rights.base.xml.parsing import Element
from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Fact
from sip_rights.metadata.blocks import origin
from sip_rights.metadata.document import place_of
from sip_rights.metadata.mets.structure import id_of, values
from sip_rights.metadata.namespaces import M
from sip_rights.wording import free_text, media


def read(mets: Element, item: Element | None, host_ids: Collection[str], file: str) -> Iterator[Fact]:
    """Yield the facts about a work's creators, dates and kind that a METS gives outside its MODS records.

    The facts come from records in other formats such as Dublin Core, from the types and names of the files, and from
    the labels of the divs.

    `item` is the div of the packaged work. `host_ids` are the IDs of the sections that describe the larger work that
    contains it, such as a newspaper.
    """
    for section in mets.iterchildren(f"{M}dmdSec", f"{M}amdSec"):
        relation = Relation.HOST if id_of(section) in host_ids else Relation.PART
        yield from (replace(each, relation=relation) for each in origin.read(section, file))
    for files in mets.iterfind(f"{M}fileSec"):
        place = place_of(files, file)
        yield from media.media_types(set(values(files, "descendant::m:file/@MIMETYPE")), place)
        yield from media.file_names(values(files, "descendant::m:FLocat/@xlink:href"), place)
    if item is not None:
        yield from (replace(each, relation=Relation.PART) for each in _labels(item, file))


def _labels(item: Element, file: str) -> Iterator[Fact]:
    """Yield the facts, such as authors' names, in the labels of the METS divs below the packaged work's div.

    The labels are read as headings in a table of contents. Labels of a single word are skipped.
    """
    labelled = {div.get("LABEL", ""): div for div in item.iterdescendants(f"{M}div")}
    for label, div in labelled.items():
        if " " in label:
            yield from free_text.headings(label, place_of(div, file))

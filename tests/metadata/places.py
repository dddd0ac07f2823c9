"""Builders for small pieces of metadata, and the results that the tests of the readers expect."""

import base64

from tests.builders import CC_BY, PDM, PPN, TITLE, gist, identifier, issued, judge, mets, process, use, write

FREE, UNDEFINED, PROTECTED = "publicdomain free", "undefined ask", "copyrighted ask"
LICENSED = "copyrighted CC BY 4.0 free"
OLD_BOOK = issued(1800)
IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"
CC0 = "https://creativecommons.org/publicdomain/zero/1.0/"
BY_NC = "https://creativecommons.org/licenses/by-nc/4.0/"
PERSONAL = "<personalRight>Urteil des Amtsgerichts</personalRight>"
GROUNDS = {"age": OLD_BOOK, "mark": use(PDM), "licence": use(CC_BY)}
"""A piece of MODS for each ground on which a work can be released."""


def note(text):
    return f"<mods:note>{text}</mods:note>"


def dc(name, text="", attributes="", terms=False):
    namespace = "http://purl.org/dc/terms/" if terms else "http://purl.org/dc/elements/1.1/"
    return f'<{name} xmlns="{namespace}" {attributes}>{text}</{name}>'


def viewer(licence):
    """Return a rights block of the DFG-Viewer with this licence."""
    return f'<rights xmlns="http://dfg-viewer.de/"><owner>Stadtarchiv</owner><license>{licence}</license></rights>'


def with_section(xml, section, of_the_item=True):
    """Return a METS with one more dmdSec, whose ID must be MORE. By default the item's div refers to it."""
    xml = xml.replace("<mets:amdSec>", f"{section}<mets:amdSec>")
    return xml.replace('DMDID="DMD"', 'DMDID="DMD MORE"') if of_the_item else xml


def md_ref(section, href, name="MORE"):
    """Return a METS section of the given kind that refers to a file."""
    return (
        f'<mets:{section} ID="{name}"><mets:mdRef LOCTYPE="URL" MDTYPE="OTHER" xlink:href="{href}"/></mets:{section}>'
    )


def bin_data(section, content, name="MORE"):
    """Return a METS section of the given kind that embeds the content as Base64."""
    data = base64.encodebytes(content.encode() if isinstance(content, str) else content).decode()
    wrap = f'<mets:mdWrap MDTYPE="OTHER"><mets:binData>{data}</mets:binData></mets:mdWrap>'
    return f'<mets:{section} ID="{name}">{wrap}</mets:{section}>'


def marc(*fields, year=1800):
    """Return a MARCXML record with a title, a year and further fields.

    Each field is written as `540 $aText`, or with indicators as `506/1  $aText`.
    """

    def datafield(written):
        head, *subfields = written.split("$")
        first, second = head.partition("/")[2].ljust(2)[:2]
        inner = "".join(f'<subfield code="{each[0]}">{each[1:]}</subfield>' for each in subfields)
        return f'<datafield tag="{head[:3]}" ind1="{first}" ind2="{second}">{inner}</datafield>'

    control = f'<controlfield tag="001">{PPN}</controlfield><controlfield tag="003">DE-627</controlfield>'
    body = "".join(map(datafield, (f"245 $a{TITLE}", f"264 $c{year}", *fields)))
    leader = "<leader>00000nam a2200000 c 4500</leader>"
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{leader}{control}{body}</record>'


def by_marc(tmp_path, *fields, year=1800):
    """Return the report for a METS whose catalogue record is a MARC record with these fields."""
    catalogue = [write(tmp_path / "titles.xml", marc(*fields, year=year))]
    return process(write(tmp_path / "item.xml", mets(identifier())), catalogue=catalogue)


def result(tmp_path, *arguments, **options):
    """Build a METS from the arguments, process it, and return the gist of its report."""
    return gist(judge(tmp_path, mets(*arguments, **options)))

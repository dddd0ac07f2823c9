"""One record in every form in which it may be exported."""

import io
import json
import tarfile
from xml.sax.saxutils import escape

import pymarc

from tests.builders import PPN, TITLE

NOTE = "Sperre: Größe, 5 $ und $a"
FIELDS = [
    ("003@", [("0", PPN)]),
    ("021A", [("a", TITLE)]),
    ("017M", [("a", "Namensnennung 4.0"), ("r", "Müller, Jörg")]),
    ("047V", [("a", "Bärbel Übel"), ("4", "Pson"), ("v", NOTE)]),
]
_PICA3 = {"003@": "0100", "021A": "4000", "017M": "4980", "047V": "4713"}


def _fields(marker, between="", before="", after="\n", gap=" "):
    def value(text):
        return text.replace("$", "$$") if marker == "$" else text

    return "".join(
        f"{before}{tag}{gap}" + between.join(f"{marker}{code}{between}{value(it)}" for code, it in subfields) + after
        for tag, subfields in FIELDS
    )


def _xml(field, subfield):
    return "".join(
        field.format(tag, "".join(subfield.format(code, escape(it)) for code, it in subfields))
        for tag, subfields in FIELDS
    )


_PICA_XML = _xml('<datafield tag="{}">{}</datafield>', '<subfield code="{}">{}</subfield>')
_JSON = [[tag, None, *(each for pair in subfields for each in pair)] for tag, subfields in FIELDS]
_DOWNLOAD = f"SET: S1 [1] TTL: 1  PPN: {PPN}  SEITE1 .\r\n\r\nEingabe: 0206:06-09-18 Änderung: x\r\nWarnung: x\r\n"
PICA = {
    "plain": _fields("$"),
    "plain with blanks": _fields("$", between=" "),
    "plain with a tab": _fields("$", gap="\t", after="\r\n"),
    "plain from a web page": _fields("$", gap="\xa0"),
    "plain with 1F": _fields("\x1f"),
    "normalized": _fields("\x1f", after="\x1e") + "\n",
    "binary": _fields("\x1f", after="\x1e") + "\x1d",
    "import": "\x1d\n## a comment\n" + _fields("\x1f", before="\x1e"),
    "xml": f'<collection xmlns="info:srw/schema/5/picaXML-v1.0"><record>{_PICA_XML}</record></collection>',
    "xml in an envelope": f'<OAI xmlns="urn:oai"><record><record xmlns="">{_PICA_XML}</record></record></OAI>',
    "ppxml": "<record><global>"
    + _xml('<tag id="{}" occ="">{}</tag>', '<subf id="{}">{}</subf>')
    + "</global></record>",
    "json": json.dumps(_JSON),
    "json list": json.dumps([_JSON], indent=1, ensure_ascii=False),
    "json lines": json.dumps([["003@", "", "0", "1"]]) + "\n" + json.dumps(_JSON),
    "download": _DOWNLOAD + _fields("ƒ", after="\r\n"),
    "download without 003@": _DOWNLOAD + _fields("ƒ", after="\r\n").partition("\n")[2],
    "pica3": "".join(f"{_PICA3[line[:4]]} {line[7:]}\n" for line in _fields("$").splitlines()),
}


def marc(*fields, leader="00000nam a2200000 c 4500", number=PPN, agency="DE-627", title=TITLE):
    """Return a pymarc record with a number, a title and further fields, which are written like `540 $aText`."""
    record = pymarc.Record(leader=leader, force_utf8=True)
    for line in (f"001 {number}", f"003 {agency}", f"245 $a{title}", *fields):
        tag, content = line.split(" ", 1)
        subfields = [pymarc.Subfield(each[0], each[1:]) for each in content.split("$")[1:]]
        record.add_field(pymarc.Field(tag, data=content) if tag < "010" else pymarc.Field(tag, [" ", " "], subfields))
    return record


def iso_in(record, encode):
    """Return a record in ISO 2709 with its subfields encoded by `encode`, under a leader that claims UTF-8."""
    raw = pymarc.Record(to_unicode=False, leader=str(record.leader))
    for field in record.fields:
        subfields = [] if field.control_field else [pymarc.Subfield(code, encode(it)) for code, it in field.subfields]
        raw.add_field(pymarc.RawField(field.tag, field.indicators, subfields, field.data and field.data.encode()))
    return raw.as_marc()


def harvest(content="", name=f"oai:example.org:{PPN}", status="", day="2026-01-01"):
    """Return an OAI-PMH page with one record."""
    header = f"<header {status}><identifier>{name}</identifier><datestamp>{day}</datestamp></header>"
    record = f"<record>{header}{content and f'<metadata>{content}</metadata>'}</record>"
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{record}</ListRecords></OAI-PMH>'


def gone(content="", **options):
    """Return an OAI-PMH page that says that one record has been deleted."""
    return harvest(content, status='status="deleted"', **options)


def tarred(files):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w", format=tarfile.GNU_FORMAT) as archive:
        for name, data in files.items():
            (info := tarfile.TarInfo(f"./{name}")).size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return stream.getvalue()

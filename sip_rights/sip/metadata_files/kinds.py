"""Telling from a file's first bytes whether it is metadata."""

import re
from enum import Enum, auto

from sip_rights.base.files.charsets import marked_encoding

_ROOT = re.compile(r"\s*(?:<\?.*?\?>\s*)*<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)", re.S)
"""Captures the local name of an XML file's root element."""
_RECORD_ROOTS = ("mets", "mods", "modsCollection", "OAI-PMH", "rightsRecord")
_ENVELOPES = ("record", "collection", "searchRetrieveResponse", "metadata", "records")
_STATEMENT_ROOTS = frozenset(
    "dc qualifieddc dublin_core lido lidowrap ead premis rights rightsstatement librml rightsdeclarationmd "  # noqa: SIM905
    "copyright accesscondition dim opus opus_document opusdocument mycoreobject eprints xmetadiss".split()
)
_VOCABULARIES = re.compile(r"purl\.org/dc/|europeana\.eu/schemas|openarchives\.org/OAI|lido-schema|/premis/")
_REPOSITORIES = re.compile(r"datacite\.org/schema|<opusDocument")
_CONTENT_ROOTS = ("alto", "PcGts", "TEI", "TEI.2", "teiCorpus", "schema", "stylesheet", "svg")
"""The root elements of full texts, and of the schemas and style sheets that come with them."""


class FileKind(Enum):
    """What a file holds, as far as its first bytes show."""

    DESCRIPTION = auto()
    """METS, MODS, MARC or a rights record."""
    STATEMENTS = auto()
    """Dublin Core, EDM, LIDO, EAD, PREMIS, LibRML and the like."""
    OTHER_XML = auto()
    TEXT = auto()
    CONTENT = auto()
    """A full text, or binary data."""


METADATA_KINDS = (FileKind.DESCRIPTION, FileKind.STATEMENTS)
"""The kinds of file that count as metadata wherever they lie, even in the payload."""


def kind_of(head: bytes) -> FileKind:
    """Tell from a file's first bytes what it holds: a full metadata record (such as MODS or MARC), simpler metadata
    (such as Dublin Core), other XML, plain text, or content (a full text or binary data).

    For XML the root element and the namespaces decide.
    """
    encoding, mark = marked_encoding(head)
    text = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", head[mark:].decode(encoding or "latin-1", "replace"))
    if re.match(r"\d{5}[a-z ]{3}..22\d{5}", text):
        return FileKind.DESCRIPTION
    if "\0" in text or text.startswith("%PDF"):
        return FileKind.CONTENT
    if not (found := _ROOT.match(text)):
        # An XML declaration with no root in sight means that a long comment fills the head. Metadata may follow it.
        return FileKind.STATEMENTS if re.fullmatch(r"(?s)\s*<\?xml.*?\?>\s*", text) else FileKind.TEXT
    root = found[1]
    if root in _RECORD_ROOTS or (root in _ENVELOPES and re.search("MARC21|leader|controlfield|/mods/v3|/METS/", text)):
        return FileKind.DESCRIPTION
    if root.lower() in _STATEMENT_ROOTS or (root in (*_ENVELOPES, "RDF") and _VOCABULARIES.search(text)):
        return FileKind.STATEMENTS
    if root in ("resource", "import") and _REPOSITORIES.search(text):
        return FileKind.STATEMENTS
    if root in _CONTENT_ROOTS or re.search(r"ocr_page|abbyy\.com", text):
        return FileKind.CONTENT
    return FileKind.OTHER_XML

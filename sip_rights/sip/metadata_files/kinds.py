"""Telling from a file's name and first bytes whether it is metadata."""

import re
from enum import Enum, auto

from sip_rights.base.files.charsets import marked_encoding

_ROOT = re.compile(r"\s*(?:<\?.*?\?>\s*)*<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)", re.S)
_DESCRIBING = ("mets", "mods", "modsCollection", "OAI-PMH", "rightsRecord")
_ENVELOPES = ("record", "collection", "searchRetrieveResponse", "metadata", "records")
_STATING = frozenset(
    "dc qualifieddc dublin_core lido lidowrap ead premis rights rightsstatement librml rightsdeclarationmd "  # noqa: SIM905
    "copyright accesscondition dim opus opus_document opusdocument mycoreobject eprints xmetadiss".split()
)
_VOCABULARIES = re.compile(r"purl\.org/dc/|europeana\.eu/schemas|openarchives\.org/OAI|lido-schema|/premis/")
_REPOSITORIES = re.compile(r"datacite\.org/schema|<opusDocument")
_CONTENT = ("alto", "PcGts", "TEI", "TEI.2", "teiCorpus", "schema", "stylesheet", "svg")
"""Full texts, and the schemas and style sheets that travel with them."""
_NEVER_XML = re.compile(
    r"\.(?:tiff?|jpe?g|jp2|jpx|j2k|png|gif|bmp|webp|dng|raw|nef|cr2|pdf|epub|djvu|wave?|bwf|mp[34]|flac|ogg|aiff?|mkv|mov"
    r"|avi|mxf|mpe?g|webm|zip|gz|tar|7z|warc|iso|bin|icc|icm|docx?|xlsx?|od[st]|txt|csv|md5|sha\d*)$",
    re.I,
)
_TEXT = re.compile(r"\.(?:txt|csv)$", re.I)


class FileKind(Enum):
    DESCRIPTION = auto()
    """METS, MODS, MARC or a rights record."""
    STATEMENTS = auto()
    """Dublin Core, EDM, LIDO, EAD, PREMIS, LibRML and the like."""
    OTHER_XML = auto()
    TEXT = auto()
    CONTENT = auto()
    """A full text, or no text at all."""

    @property
    def is_metadata(self) -> bool:
        """Wherever it lies, in the payload too."""
        return self in (FileKind.DESCRIPTION, FileKind.STATEMENTS)


def may_be_xml(name: str) -> bool:
    """Scans and their full texts come by the thousand, and are not opened to learn what their names already say."""
    return not _NEVER_XML.search(name)


def may_be_text(name: str) -> bool:
    return may_be_xml(name) or bool(_TEXT.search(name))


def kind_of(head: bytes) -> FileKind:
    encoding, mark = marked_encoding(head)
    text = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", head[mark:].decode(encoding or "latin-1", "replace"))
    if re.match(r"\d{5}[a-z ]{3}..22\d{5}", text):
        return FileKind.DESCRIPTION
    if "\0" in text or text.startswith("%PDF"):
        return FileKind.CONTENT
    if not (found := _ROOT.match(text)):
        # Only a comment can be longer than the head, and what follows it may be anything.
        return FileKind.STATEMENTS if re.fullmatch(r"(?s)\s*<\?xml.*?\?>\s*", text) else FileKind.TEXT
    root = found[1]
    if root in _DESCRIBING or (root in _ENVELOPES and re.search("MARC21|leader|controlfield|/mods/v3|/METS/", text)):
        return FileKind.DESCRIPTION
    if root.lower() in _STATING or (root in (*_ENVELOPES, "RDF") and _VOCABULARIES.search(text)):
        return FileKind.STATEMENTS
    if root in ("resource", "import") and _REPOSITORIES.search(text):
        return FileKind.STATEMENTS
    if root in _CONTENT or re.search(r"ocr_page|abbyy\.com", text):
        return FileKind.CONTENT
    return FileKind.OTHER_XML

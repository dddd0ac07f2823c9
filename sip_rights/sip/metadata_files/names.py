"""Telling from a file's path alone whether it is read, and whether it would be missed if it is not.

Only paths are used, because a later assessment has no more than the list of files and the files that were read.
"""

from functools import lru_cache

from sip_rights.base.files.system_files import is_hidden, is_system_file
from sip_rights.sip.metadata_files.kinds import METADATA_KINDS, FileKind
from sip_rights.wording.word_lists import WordList

_NEVER_XML, _PLAIN_TEXT = WordList("files", "never-xml"), WordList("files", "plain-text")
_DOCUMENT, _ENCODED_TEXT = WordList("files", "document"), WordList("files", "encoded-text")
_MANIFEST, _READ_IN_THE_PAYLOAD = WordList("files", "manifest"), WordList("files", "read-in-the-payload")
_AMONG_METADATA, _SAYS_NOTHING = WordList("files", "among-metadata"), WordList("files", "says-nothing")
_AGREEMENT, _RIGHTS_WORD = WordList("files", "agreement-name"), WordList("files", "rights-word")
_ONLY_RIGHTS = WordList("files", "only-rights-name")
_ALL_BUT_CONTENT = tuple(kind for kind in FileKind if kind is not FileKind.CONTENT)
_DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)


def pattern_of(path: str) -> str:
    """Return a path with zeros for all digits before its extension. Thousands of scans then need one decision."""
    stem, dot, extension = path.rpartition(".")
    return stem.translate(_DIGITS_AS_ZERO) + dot + extension


@lru_cache(maxsize=1024)
def wanted_kinds(path: str, *, is_payload: bool) -> tuple[FileKind, ...]:
    """Decide from a file's path in the package which formats the file is read in as metadata.

    The result is empty for a file that is not to be read, such as an image, a manifest or a system file. An ordinary
    payload file is read only if it is in a known metadata format. Plain text and unknown XML are read too if the file
    is outside the payload, or if its name suggests a README, rights or metadata.
    """
    if is_system_file(path) or _MANIFEST.matches(path):
        return ()
    if is_payload and not _READ_IN_THE_PAYLOAD.matches(path):
        return () if _NEVER_XML.matches(path) else METADATA_KINDS
    return _ALL_BUT_CONTENT if _PLAIN_TEXT.matches(path) or not _NEVER_XML.matches(path) else ()


def may_encode_its_words(path: str) -> bool:
    """Tell whether a search of the file's text may miss its words, as in RTF or in an e-mail."""
    return _ENCODED_TEXT.matches(path)


@lru_cache(maxsize=1024)
def must_be_read(path: str, *, is_payload: bool) -> bool:
    """Tell whether a file is named for rights or lies among the metadata, so that it is a doubt if it is not read.

    In the payload, a word for rights may belong to the title of a work or to a page. So the name must say little else,
    and an image or a plain text counts only if it is named as a contract, a consent or terms of use.
    """
    name = path.rpartition("/")[2]
    if _AMONG_METADATA.matches(path) or _AGREEMENT.matches(name):
        counts = True
    elif is_payload:
        counts = _DOCUMENT.matches(name) and _ONLY_RIGHTS.matches(name)
    else:
        counts = _RIGHTS_WORD.matches(path)
    return counts and not (is_hidden(name) or is_system_file(path) or _SAYS_NOTHING.matches(path))

"""Searches a text file for words about rights and signs of restricted access.

The file may be a bag's tag file, a README, JSON, YAML, a table or a web page. The package `text_files` parses it into
values, and this module decides what their labels mean.
"""

from collections.abc import Iterator
from functools import lru_cache

from msgspec import Struct

from sip_rights.base.language import Place, excerpt
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_note_name
from sip_rights.metadata.sweep.text_files.html_text import MARKUP
from sip_rights.metadata.sweep.text_files.parsing import values_of
from sip_rights.metadata.sweep.text_files.values import LabelledValue, is_rights_label, steps_of, without_language
from sip_rights.wording.rights import withholding
from sip_rights.wording.word_lists import WordList

_STATEMENT_FILE, _AGREEMENT_FILE = WordList("files", "statement-name"), WordList("files", "agreement-name")
_README, _NO_REMARKS = WordList("files", "readme"), WordList("files", "no-remarks")
_TECHNICAL, _CLASS = WordList("labels", "technical-name"), WordList("labels", "class-of-thing")
_NOT_ABOUT_THE_WORK, _NO_RIGHTS = WordList("labels", "not-about-the-work"), WordList("labels", "no-rights-name")
_STATEMENT, _SUMMARY = WordList("labels", "statement-as-label"), WordList("labels", "license-summary")
_ASKS_IF_OPEN, _ASKS_IF_IN_FORCE = WordList("labels", "asks-if-open"), WordList("labels", "asks-if-in-force")
_RESTRICTION, _SAYS_NO = WordList("labels", "restriction-name"), WordList("labels", "says-no")
_YES, _NO = WordList("withholding", "yes"), WordList("withholding", "no")
_LONGEST_LABEL = 200
_AROUND_A_VALUE = " \t\n\"',[]}"
"""The characters that are cut from both ends of a labelled value."""


class _Field(Struct, frozen=True):
    """What the labels of a value say about it."""

    label: str
    """The innermost label."""
    name: str
    path: str
    """The place in the notation of sweep.toml."""
    rights_label: str
    """The innermost label that is made for rights, or "" if none governs the value."""
    is_note: bool
    may_withhold: bool


def sweep(text: str, file: str, scanner: Scanner) -> list[Hit]:
    """Return each distinct passage about rights and each sign of restricted access in a text file.

    A file with a name like `LICENSE.txt` is taken as one passage, whose whole text must be a known rights statement.
    In a contract or in terms of use, each passage must be understood.
    """
    name = file.rpartition("/")[2]
    if _STATEMENT_FILE.matches(name):
        return scanner.find(text, "text/", Place(file, 1), in_rights_field=True)
    values = values_of(text, file)
    is_readme, is_agreement = _README.matches(name), _AGREEMENT_FILE.matches(name)
    is_mostly_labelled = 2 * sum(bool(each.labels) for each in values) >= len(values)
    has_notes = is_readme or (is_mostly_labelled and not _NO_REMARKS.matches("/".join(file.split("/")[-2:])))
    found: list[Hit] = []
    seen_values, seen_labels = set[tuple[tuple[str, ...], str]](), set[str]()
    for value in values:
        if (value.labels, value.text) in seen_values:
            continue
        seen_values.add((value.labels, value.text))
        field = _field(value.labels)
        place = Place(file, value.line, excerpt(field.label))
        is_note = has_notes and (field.is_note or (is_readme and not field.rights_label and _is_a_paragraph(value)))
        found += _in_value(value.text, field, place, scanner, is_note=is_note, is_agreement=is_agreement)
        for label in _labels_to_search(value, seen_labels):
            found += scanner.find(label, "text/", place)
    return distinct(found)


def _is_a_paragraph(value: LabelledValue) -> bool:
    """Tell whether a value of a README is words for a reader, and neither markup nor a single word such as a number."""
    return MARKUP not in value.labels and (not value.labels or " " in value.text)


@lru_cache(maxsize=4096)
def _field(written: tuple[str, ...]) -> _Field:
    """Return what a value's labels say about it.

    A label for rights governs all values below it, except those that only give a language, a scheme or the like.
    """
    labels = [without_language(each[:_LONGEST_LABEL]) for each in written if each != MARKUP]
    label, name = labels[-1] if labels else "", " ".join(labels)
    if any(each in _NOT_ABOUT_THE_WORK.words for each in labels):
        return _Field(label, "", "text/", "", is_note=False, may_withhold=False)
    innermost = max((index for index, each in enumerate(labels) if is_rights_label(each)), default=-1)
    if innermost >= 0 and not any(map(_TECHNICAL.matches, labels[innermost + 1 :])) and not _NO_RIGHTS.matches(name):
        path = "/".join(("text", *labels[:innermost], labels[innermost].rpartition(":")[2]))
        return _Field(label, name, path, labels[innermost], is_note=False, may_withhold=True)
    path = "/".join(("text", *(step for each in labels for step in steps_of(each)))) if labels else "text/"
    is_note = any(map(is_note_name, labels[-2:])) and is_note_name(name) and not _TECHNICAL.matches(label)
    return _Field(label, name, path, "", is_note, withholding.name_may_withhold_access(name.lower()))


def _in_value(
    text: str, field: _Field, place: Place, scanner: Scanner, *, is_note: bool, is_agreement: bool
) -> list[Hit]:
    """Search one value, and return what is found in it."""
    bare = text.strip(_AROUND_A_VALUE) if field.label else text
    in_rights_field = bool(field.rights_label) or is_agreement
    if not bare or (in_rights_field and _adds_nothing(bare, field)):
        return []
    if field.may_withhold and (withheld := withholding.by_name(field.name.lower(), bare, place)):
        return [withheld]
    if (field.rights_label and _is_a_refusal(bare, field)) or (not in_rights_field and field.label.count(" ") > 2):
        bare = text = f"{field.label}: {bare}"
    if not (in_rights_field or is_note or field.may_withhold or scanner.may_find_in_text(text)):
        return []
    if not bare.endswith("]") and bare.count("[") == bare.count("]"):
        text = bare  # What was cut off is the format's punctuation, and no bracket of the value itself.
    return scanner.find(text, field.path, place, name=field.name, in_rights_field=in_rights_field, is_note=is_note)


def _adds_nothing(text: str, field: _Field) -> bool:
    """Tell whether a value below a label for rights is a licence's class or summary, or a "yes" to open access."""
    if field.label == "@type":
        return _CLASS.matches(text)
    return _SUMMARY.matches(text) or (_YES.matches(text) and _ASKS_IF_OPEN.matches(field.label))


def _is_a_refusal(text: str, field: _Field) -> bool:
    """Tell whether a "no" below a label for rights may refuse something, so that it must be read with its own label.

    `embargo: no` and `embargo: {active: no}` are harmless, but `rights: {download: no}` is not.
    """
    if field.label == field.rights_label or not text.isalnum() or not _SAYS_NO.matches(text):
        return False
    return not (_RESTRICTION.matches(field.rights_label) and _ASKS_IF_IN_FORCE.matches(field.label))


def _labels_to_search(value: LabelledValue, seen: set[str]) -> Iterator[str]:
    """Yield those labels of a value that may be statements themselves, and add them to `seen`.

    The mere name of a field for rights is none, and neither is a label such as "withdrawn" that is answered with "no".
    """
    for label in value.labels:
        if label in seen:
            continue
        if len(label) > _LONGEST_LABEL or "://" in label:
            is_statement = True
        elif is_rights_label(label):
            is_statement = " " in label and _STATEMENT.matches(label) and not _NO.matches(value.text)
        elif withholding.name_may_withhold_access(label.lower()):
            is_statement = bool(value.text) and not _NO.matches(value.text)
        else:
            is_statement = True
        if is_statement:
            seen.add(label)
            yield label

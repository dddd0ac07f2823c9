"""Repairs an invalid rights record where only one meaning is possible.

A repair never changes what the record allows.
"""

import copy
import re
from collections.abc import Iterable

from sip_rights.base import dates
from sip_rights.base.xml.parsing import Element, children, local_name, raw_text
from sip_rights.record import licenses
from sip_rights.record.model import License, Schema, Status
from sip_rights.record.serialise import child_order, schema_of
from sip_rights.record.validation import is_valid


def repair(root: Element) -> Element | None:
    """Return a valid copy of a rights record's XML, or None if repairing it would take a guess.

    Only spellings, the order of elements, German dates and the `version` attribute are corrected. Comments and
    namespace prefixes are kept.
    """
    schema = schema_of(root)
    if schema is None:
        return None
    repaired = copy.deepcopy(root)
    repaired.tail = None
    if schema == "0.9" and repaired.get("version", "0.9").strip() in ("0.9", "0,9"):
        repaired.set("version", "0.9")
    for element in list(repaired.iter("*")):
        name = local_name(element)
        if order := child_order(schema).get(name):
            for child in children(element):
                written = local_name(child)
                child.tag = child.tag.removesuffix(written) + (_spelled_as(written, order) or written)
            _sort_children(element, order)
        elif name == "contract":
            _repair_date(element)
        elif name == "copyrightStatus" and not len(element):
            element.text = _spelled_as(raw_text(element), Status) or element.text
        elif name == "license" and not len(element):
            _repair_license(element, schema)
    return repaired if is_valid(repaired) else None


def _spelled_as(text: str, values: Iterable[str]) -> str | None:
    """Return the one of `values` that differs from a text only in white space and letter case, or None."""
    return next((str(value) for value in values if value.lower() == "".join(text.lower().split())), None)


def _sort_children(parent: Element, order: list[str]) -> None:
    """Put the children of an element into the given order, and leave the white space between them where it is.

    Nothing is moved if a child's name is not in the order.
    """
    elements = list(children(parent))
    if any(local_name(each) not in order for each in elements):
        return
    places = [(parent.index(each), each.tail) for each in elements]
    for each in elements:
        parent.remove(each)
    for (index, tail), each in zip(places, sorted(elements, key=lambda it: order.index(local_name(it))), strict=True):
        parent.insert(index, each)
        each.tail = tail


def _repair_date(contract: Element) -> None:
    """Trim the `date` attribute of a contract element in place, and rewrite a German `3.10.2017` as `2017-10-03`."""
    stated = contract.get("date", "").strip()
    if re.fullmatch(r"\d\d?\.[\d.\s]+", stated) and (days := dates.possible_days(stated)):
        stated = days.pop().isoformat()
    if stated:
        contract.set("date", stated)


def _repair_license(element: Element, schema: Schema) -> None:
    """Correct a misspelled name in a rights record's `license` element, in place, to the schema's spelling.

    Nothing changes if the name is not recognised, or if the element's version or URL contradicts it. In schema 0.9, a
    version in the name moves to the `version` attribute.
    """
    text = raw_text(element)
    if text in (licenses.FAMILIES_0_9 if schema == "0.9" else licenses.NAMES_1_0):
        return
    if _spelled_as(text, ["other"]):
        element.text = "other"
        return
    # SLUB's paper prints CC0 with the letter O.
    meant = licenses.from_text(re.sub(r"(?i)\bCCO\b", "CC0", text)) or licenses.from_uri(text)
    if meant is None:
        return
    stated = License(meant.family, element.get("version", "").strip())
    candidates = [meant, stated, *filter(None, [licenses.from_uri(element.get("url", ""))])]
    exact, *others = licenses.most_exact(candidates)
    if others:
        return
    element.text = exact.family if schema == "0.9" else exact.name
    if schema == "0.9" and meant.version:
        element.set("version", max(meant.version, stated.version, key=len))

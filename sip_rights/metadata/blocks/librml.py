"""Reads LibRML, which lists the allowed actions and forbids all others. It gives no copyright status."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, children
from sip_rights.facts.raw import AccessStatus, Fact
from sip_rights.metadata.document import Document

_NEEDED_ACTIONS = ("read", "download")
"""The actions that must be allowed for access to count as open."""


def is_block(namespace: str, name: str) -> bool:
    return name.lower() == "librml"


def read(block: Element, document: Document) -> Iterator[Fact]:
    """Yield whether a LibRML element (a machine-readable list of allowed uses) grants or denies access to the work.

    There is one AccessStatus for each `item`, or for the element itself if it has no items. Access is open if reading
    and download are allowed without restriction. If their only restriction is a start date, access is denied until that
    day. Otherwise access is denied with no end date.

    The elements are marked as understood in `document`. LibRML has no words, so any text in them must be understood.
    """
    document.mark_understood(block, *block.iter("{*}item", "{*}action", "{*}restriction"))
    document.mark_as_rights_text(*block.iter("*"))
    for item in block.findall("{*}item") or [block]:
        document.attribute(item, "copyright")
        place = document.place(item)
        starts = {action: _open_from(item, action) for action in _NEEDED_ACTIONS}
        if withheld := [action for action, start in starts.items() if start is None]:
            value = f"LibRML: {', '.join(_describe_action(item, each) for each in withheld)}"
            yield AccessStatus(place=place, value=value, denied=True)
        elif start := max(filter(None, starts.values()), default=""):
            yield AccessStatus(place=place, value=f"LibRML: fromdate {start}", denied=True, period=f"-{start}")
        else:
            yield AccessStatus(place=place, value="LibRML: read, download", granted=True)


def _actions(item: Element, kind: str) -> list[Element]:
    return [each for each in item.iterfind("{*}action") if each.get("type") == kind]


def _is_permitted(action: Element) -> bool:
    return action.get("permission", "").strip() in ("true", "1")


def _open_from(item: Element, kind: str) -> str | None:
    """Return the day from which a LibRML item allows one kind of action, such as `read`, without restriction.

    The result is "" if the action has always been unrestricted, and None if it never will be or is not allowed.
    """
    actions = _actions(item, kind)
    if not all(map(_is_permitted, actions)):
        return None
    starts = []
    for action in actions:
        limits = list(children(action))
        if all(each.get("type") == "date" and set(each.keys()) == {"type", "fromdate"} for each in limits):
            starts.append(max((each.get("fromdate", "") for each in limits), default=""))
    return min(starts, default=None)


def _describe_action(item: Element, kind: str) -> str:
    """Return the report's text for an action that a LibRML item does not freely allow.

    The text lists the types of its restrictions, as in `read (location)`. Without any it reads like `download=false`.
    """
    limits = dict.fromkeys(each.get("type", "?") for action in _actions(item, kind) for each in children(action))
    return f"{kind} ({', '.join(limits)})" if limits else f"{kind}=false"

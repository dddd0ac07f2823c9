"""Reads LibRML, which lists the allowed actions and forbids all others. It gives no copyright status."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, children
from sip_rights.facts.model import AccessStatus, Fact
from sip_rights.metadata.document import Document

_NEEDED_ACTIONS = ("read", "download")
"""The actions that must be allowed for access to count as open."""


def is_block(namespace: str, name: str) -> bool:
    return name.lower() == "librml"


def read(block: Element, document: Document) -> Iterator[Fact]:
    """Yield an access status for each item of a LibRML block. It is open if reading and download are unrestricted."""
    document.mark_understood(block, *block.iter("{*}item", "{*}action", "{*}restriction"))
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
    """Return the day from which an action is allowed without restriction.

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
    """Describe a withheld action for the report: `read (location)` with its restrictions, or else `download=false`."""
    limits = dict.fromkeys(each.get("type", "?") for action in _actions(item, kind) for each in children(action))
    return f"{kind} ({', '.join(limits)})" if limits else f"{kind}=false"

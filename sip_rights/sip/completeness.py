"""How far a package can be shown to be whole."""

from collections.abc import Iterable

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text
from sip_rights.base.settings import Policy
from sip_rights.container.base import Container
from sip_rights.sip.delivery import Delivery


def nothing_verified(name: str, others: Iterable[Finding], policy: Policy) -> list[Finding]:
    """For a package that has no checksum to compare. Where its files are missing, that has been said."""
    if any(each.effect is Effect.REJECTED for each in others):
        return []
    return [Finding("nothing-verified", Place(name), Effect.REJECTED if policy.unverified == "error" else None)]


def unless_cut_off(container: Container, delivery: Delivery) -> Delivery:
    """A tar without its end blocks may have lost any number of files, unless its content proves otherwise."""
    could_be_read = not any(each.effect is Effect.DEFERRED for each in delivery.findings)
    if container.may_be_cut_off and could_be_read and not delivery.lists_every_file:
        damaged = Finding("container-damaged", Place(delivery.name), cause=Text("damage-tar-end"))
        return Delivery.unreadable(delivery.name, [damaged])
    return delivery

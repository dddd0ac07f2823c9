"""The warnings and errors for packages that cannot be shown to be complete."""

from collections.abc import Iterable

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text
from sip_rights.base.settings import Policy
from sip_rights.container.base import Container
from sip_rights.sip.delivery import Delivery


def nothing_verified(name: str, others: Iterable[Finding], policy: Policy) -> list[Finding]:
    """Return a list with the finding that a package has no checksum to verify. The configured policy may make it an
    error.

    The list is empty if one of the findings in `others` already rejects the package, for instance because its files are
    missing.
    """
    if any(each.effect is Effect.REJECTED for each in others):
        return []
    return [Finding("nothing-verified", Place(name), Effect.REJECTED if policy.unverified == "error" else None)]


def reject_if_cut_off(container: Container, delivery: Delivery) -> Delivery:
    """Return a parsed package as it is, unless it came in a tar that may be truncated. Then return it as unreadable,
    with only an error that the tar is damaged.

    A tar without its end blocks may have lost any number of files, unless its manifests prove otherwise. A package that
    is to be tried again later is left as it is, because it could not be read far enough to tell.
    """
    could_be_read = not any(each.effect is Effect.DEFERRED for each in delivery.findings)
    if container.may_be_cut_off and could_be_read and not delivery.lists_every_file:
        damaged = Finding("container-damaged", Place(delivery.name), cause=Text("damage-tar-end"))
        return Delivery.unreadable(delivery.name, [damaged])
    return delivery

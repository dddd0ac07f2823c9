"""The warnings and errors for packages that cannot be shown to be complete."""

from collections.abc import Iterable

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text
from sip_rights.base.settings import Policy
from sip_rights.container.base import Container
from sip_rights.sip.delivery import Delivery


def nothing_verified(name: str, others: Iterable[Finding], policy: Policy) -> list[Finding]:
    """Return the finding for a package that has no checksums to verify, in a list.

    The finding rejects the package if `policy.unverified` is "error". The list is empty if a finding in `others`
    already rejects the package, for instance because its files are missing.
    """
    if any(each.effect is Effect.REJECTED for each in others):
        return []
    return [Finding("nothing-verified", Place(name), Effect.REJECTED if policy.unverified == "error" else None)]


def reject_if_cut_off(container: Container, delivery: Delivery) -> Delivery:
    """Reject a package that came in a tar which may be truncated. Return any other package unchanged.

    The rejected package is returned as unreadable, with the damaged tar as its only error. A tar without its end blocks
    may have lost any number of files, unless the package's manifests prove otherwise.

    A package that is to be tried again later (deferred) is not rejected, because it could not be read far enough to
    tell.
    """
    could_be_read = not any(each.effect is Effect.DEFERRED for each in delivery.findings)
    if container.may_be_cut_off and could_be_read and not delivery.lists_every_file:
        damaged = Finding("container-damaged", Place(delivery.name), cause=Text("damage-tar-end"))
        return Delivery.unreadable(delivery.name, [damaged])
    return delivery

"""The rule for access statuses, embargoes and denied permissions. They say who may see a work, not who owns it."""

from msgspec.structs import replace

from sip_rights.facts.model import AccessStatus
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Context, Evidence
from sip_rights.rules.known_statements import by_status, by_text, by_uri, unreadable
from sip_rights.rules.validity import validity
from sip_rights.wording.rights import reservations


def read_access(fact: AccessStatus, context: Context) -> list[Evidence]:
    """Interpret a metadata field on who may see a work, and return evidence on whether access is restricted.

    An unknown access status counts as restricted, unless the field itself grants access. A restriction whose period has
    ended no longer counts.

    The field may also give evidence on copyright. A known rights statement counts if it speaks against the public
    domain, but never in favour. Unknown words that reserve rights raise a doubt.
    """
    uris = [fact.uri, *(uri for text in fact.texts for uri in reservations.addresses_in(text))]
    by_address = [by_uri(fact, uri, context.vocabulary) for uri in uris if uri]
    by_name = {text: by_text(fact, text, context.vocabulary) for text in fact.texts}
    coded = fact.status and by_status(fact, fact.status, context.vocabulary)
    known = [each for each in (coded, *by_address, *by_name.values()) if each]
    unread = [text for text, piece in by_name.items() if piece is None]

    restricted = (
        fact.denied
        or not (known or fact.granted)
        or any(each.access_restricted for each in known)
        or (not fact.granted and any(map(reservations.restricts, unread)))
    )
    may_still_hold = validity(fact.period, (), context.as_of).maybe
    wording = fact.status.value if fact.status else next(iter(fact.texts), fact.uri or fact.value)
    status = Evidence(
        fact,
        Rule.ACCESS.applied() if may_still_hold else Rule.EMBARGO_ENDED.applied(),
        restrictions=tuple({it.kind: it for each in reversed(known) for it in each.restrictions}.values()),
        access_restricted=restricted and may_still_hold,
        details=(("access_status", wording),),
    )
    claims = [_without_permissions(each) for each in known if each.claim.protects]
    doubts = [replace(unreadable(fact, text), holds_back=True) for text in unread if _is_reservation(fact, text)]
    return [status, *claims, *doubts]


def _without_permissions(piece: Evidence) -> Evidence:
    """Return a copy of the evidence from an access field, without licences, contracts and out-of-print status.

    A field on access grants no permissions. Its licences are still listed in `named_licenses`, so that a freer licence
    elsewhere cannot release the work. The restrictions are removed too, because the evidence for the access status
    already has them.
    """
    return replace(piece, licenses=(), named_licenses=piece.licenses, contracts=(), out_of_print=None, restrictions=())


def _is_reservation(fact: AccessStatus, text: str) -> bool:
    """Tell whether unrecognised text in a field on access raises a doubt about the rights in the work.

    That is so if the text reserves rights, or names a rights holder or a legal ground. Text that merely restricts
    access raises a doubt only if the field itself says that access is open.
    """
    if reservations.reserves(text) or reservations.names_a_holder(text) or reservations.names_a_legal_ground(text):
        return True
    return fact.granted and reservations.restricts(text)

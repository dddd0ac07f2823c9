"""Access statuses, embargoes and denied permissions. They say who may see a work, not whose it is."""

from dataclasses import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.facts.model import AccessStatus
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.known_statements import by_status, by_text, by_uri
from sip_rights.rules.validity import validity
from sip_rights.wording.rights import reservations


def read_access(fact: AccessStatus, context: Context) -> list[Evidence]:
    """A statement that protects, reserves or restricts makes its claim here too. One that frees does not."""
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
    running = validity(fact.period, (), context.as_of).maybe
    status = Evidence(
        fact,
        Rule.ACCESS.applied() if running else Rule.EMBARGO_ENDED.applied(),
        restrictions=tuple({it.kind: it for each in reversed(known) for it in each.restrictions}.values()),
        access_restricted=restricted and running,
        details=(
            ("access_status", fact.status.value if fact.status else next(iter(fact.texts), fact.uri or fact.value)),
        ),
    )
    claims = [_only_protecting(each) for each in known if each.claim.protects]
    doubts = [_doubt(fact, text) for text in unread if _is_reservation(fact, text)]
    return [status, *claims, *doubts]


def _only_protecting(piece: Evidence) -> Evidence:
    """A licence grants nothing from here, but another that stands in its proper place must not be freer."""
    return replace(piece, licenses=(), named_licenses=piece.licenses, contracts=(), out_of_print=None, restrictions=())


def _is_reservation(fact: AccessStatus, text: str) -> bool:
    """Words that a restricted access status does not already stand for."""
    if reservations.reserves(text) or reservations.names_a_holder(text) or reservations.names_a_legal_ground(text):
        return True
    return fact.granted and reservations.restricts(text)


def _doubt(fact: AccessStatus, text: str) -> Evidence:
    warning = Finding("statement-unreadable", fact.place, text=excerpt(text))
    return Evidence(fact, Rule.UNREADABLE.applied(), Claim.DOUBT, holds_back=True, findings=(warning,))

"""What follows from something that the sweep has found: a doubt, unless it is known to take nothing away."""

import re

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Signal
from sip_rights.record import licenses
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.known_statements import by_text, by_uri
from sip_rights.wording.rights import harmless, reservations

# Addresses that are not known, but near enough to one that is.
_NEARLY_A_LICENSE = re.compile(r"creativecommons\.org/licenses/\w", re.I)
_NEARLY_PROTECTING = re.compile(r"rightsstatements\.org/\w+/(?:inc|noc-(?!us))", re.I)


def read_signal(fact: Signal, context: Context) -> list[Evidence]:
    by_address = {each: by_uri(fact, each, context.vocabulary) for each in fact.addresses}
    unknown = [address for address, piece in by_address.items() if piece is None]
    words = reservations.without_addresses(fact.text)
    by_name = by_text(fact, words, context.vocabulary)
    known = [piece for piece in (*by_address.values(), by_name) if piece]

    named = [granted for each in known for granted in each.licenses] + licenses.mentioned_in(words)
    named = named if fact.licenses_count else []
    against = (
        any(_takes_away(each) for each in known if not each.licenses)
        or (bool(fact.words) and by_name is None)
        or _is_not_understood(fact, unknown, "" if by_name else words)
    )
    some_license = fact.licenses_count and not known and reservations.names_a_license(words)
    if not (against or named or some_license):
        return []
    piece = Evidence(
        fact,
        Rule.SIGNAL.applied(),
        Claim.DOUBT,
        restrictions=tuple(restriction for each in known for restriction in each.restrictions),
        holds_back=against,
        named_licenses=licenses.most_exact(named),
        findings=(Finding("evidence-unread", fact.place, text=excerpt(fact.value)),),
    )
    return [piece]


def _is_not_understood(fact: Signal, addresses: list[str], words: str) -> bool:
    """Of the addresses and words that are no known statement."""
    if fact.in_rights_field:
        return bool(addresses) or (bool(plain_words(words)) and not harmless.says_only_that_it_is_free(words))
    if fact.licenses_count and any(map(_NEARLY_A_LICENSE.search, addresses)):
        return True
    return any(map(_NEARLY_PROTECTING.search, addresses))


def _takes_away(piece: Evidence) -> bool:
    return piece.claim.protects or bool(piece.restrictions) or piece.access_restricted

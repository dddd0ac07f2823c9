"""What follows from something that the sweep has found: a doubt, unless it is known to take nothing away."""

import re

from sip_rights.findings import Finding
from sip_rights.language import Text, excerpt
from sip_rights.record import licenses
from sip_rights.rules import reservations
from sip_rights.rules.claims import Claim, Context, Reading
from sip_rights.rules.facts import Signal
from sip_rights.rules.terms_of_use import by_text, by_uri
from sip_rights.words import plain_words

# Addresses that are not known, but near enough to one that is.
_NEARLY_A_LICENSE = re.compile(r"creativecommons\.org/licenses/\w", re.I)
_NEARLY_PROTECTING = re.compile(r"rightsstatements\.org/\w+/(?:inc|noc-(?!us))", re.I)


def read_signal(fact: Signal, context: Context) -> list[Reading]:
    by_address = {each: by_uri(fact, each, context.vocabulary) for each in fact.addresses}
    unknown = [address for address, reading in by_address.items() if reading is None]
    known = [reading for reading in by_address.values() if reading]
    suspect = bool(fact.words) or any(map(_NEARLY_PROTECTING.search, unknown))
    suspect = suspect or (fact.licenses_count and any(map(_NEARLY_A_LICENSE.search, unknown)))

    words = reservations.without_addresses(fact.text)
    if fact.in_rights_field:
        if whole := by_text(fact, words, context.vocabulary):
            known, suspect = [*known, whole], bool(unknown)
        elif unknown or plain_words(words):
            suspect = True

    against = [each for each in known if not each.licenses and _takes_away(each)]
    named = [granted for each in known for granted in each.licenses] + licenses.mentioned_in(words)
    if not fact.licenses_count:
        named = []
    if not (suspect or against or named):
        return []
    reading = Reading(
        fact,
        Text("rule-signal"),
        Claim.DOUBT,
        restrictions=tuple(restriction for each in known for restriction in each.restrictions),
        holds_back=bool(suspect or against),
        named_licenses=licenses.most_exact(named),
        findings=(Finding("evidence-unread", fact.place, text=excerpt(fact.value)),),
    )
    return [reading]


def _takes_away(reading: Reading) -> bool:
    return reading.claim.protects or bool(reading.restrictions) or reading.access_restricted

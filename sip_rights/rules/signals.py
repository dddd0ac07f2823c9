"""The rule for a "signal": a passage about rights, found by searching the metadata that no parser has understood.

Such a passage raises a doubt, unless it is known to limit nothing.
"""

import re

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Signal
from sip_rights.record import licenses
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence, licenses_in
from sip_rights.rules.known_statements import by_text, by_uri
from sip_rights.wording.rights import harmless, reservations

# Unknown addresses that look like those of a licence or of a protecting statement, and may be mistyped ones.
_NEARLY_A_LICENSE = re.compile(r"creativecommons\.org/licenses/\w", re.I)
_NEARLY_PROTECTING = re.compile(r"rightsstatements\.org/\w+/(?:inc|noc-(?!us))", re.I)


def read_signal(fact: Signal, context: Context) -> list[Evidence]:
    """Judge a passage about rights that was found in metadata which no parser understood.

    Returns [] if the passage is harmless. Otherwise returns one piece of evidence, which raises a doubt about the
    copyright status.

    If the passage reserves rights, restricts the work or is not understood, a person must decide before the work is
    handed out. If the passage only names a licence, a person must decide only if the rights record lacks that licence.
    """
    by_address = {each: by_uri(fact, each, context.vocabulary) for each in fact.addresses}
    unknown = [address for address, piece in by_address.items() if piece is None]
    words = reservations.without_addresses(fact.text)
    by_name = by_text(fact, words, context.vocabulary)
    known = [piece for piece in (*by_address.values(), by_name) if piece]

    named = licenses_in(known) + licenses.mentioned_in(words) if fact.licenses_matter else []
    holds_back = (
        any(each.speaks_against_release for each in known if not each.licenses)
        or (bool(fact.words) and by_name is None)
        or _is_not_understood(fact, unknown, "" if by_name else words)
    )
    hints_at_a_license = fact.licenses_matter and not known and reservations.names_a_license(words)
    if not (holds_back or named or hints_at_a_license):
        return []
    piece = Evidence(
        fact,
        Rule.SIGNAL.applied(),
        Claim.DOUBT,
        restrictions=tuple(restriction for each in known for restriction in each.restrictions),
        holds_back=holds_back,
        named_licenses=licenses.most_exact(named),
        findings=(Finding("evidence-unread", fact.place, text=excerpt(fact.value)),),
    )
    return [piece]


def _is_not_understood(fact: Signal, addresses: list[str], words: str) -> bool:
    """Tell whether the unrecognised URIs and words in a passage of metadata may limit the use of the work.

    In a field meant for rights, every such URI or word counts, except words that only call the work free. In other
    fields, a URI counts if it looks like a mistyped URI of a licence or of a statement such as "In Copyright", and
    words do not count.
    """
    if fact.in_rights_field:
        return bool(addresses) or (bool(plain_words(words)) and not harmless.says_only_that_it_is_free(words))
    if fact.licenses_matter and any(map(_NEARLY_A_LICENSE.search, addresses)):
        return True
    return any(map(_NEARLY_PROTECTING.search, addresses))

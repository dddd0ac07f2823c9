"""Understands a field on who may see a work."""

from sip_rights.facts.model import CodedStatus
from sip_rights.facts.raw import AccessStatus
from sip_rights.facts.understood import AccessStatement
from sip_rights.understanding.background import Background
from sip_rights.understanding.meanings import by_address, by_name, by_status
from sip_rights.understanding.periods import period_of
from sip_rights.wording.decoding import decoded
from sip_rights.wording.rights import harmless
from sip_rights.wording.rights.addresses import addresses_in


def understand_access(fact: AccessStatus, background: Background) -> AccessStatement:
    """Return the known statements in a field on access, and those of its texts that are not understood whole."""
    vocabulary, texts = background.vocabulary, list(map(decoded, fact.texts))
    addresses = filter(None, (fact.uri, *(each for text in texts for each in addresses_in(text))))
    named = {text: by_name(text, vocabulary) for text in texts}
    found = (fact.status and by_status(fact.status, vocabulary), *(by_address(it, vocabulary) for it in addresses))
    meanings = [each for each in (*found, *named.values()) if each]
    unknown = [text for text, meaning in named.items() if not meaning]
    if any(harmless.limits_nothing(text, ()) for text in unknown):
        meanings.append(by_status(CodedStatus.FREE_SOMEWHERE, vocabulary))
    if meanings or fact.granted:
        unknown = [text for text in unknown if not harmless.leaves_access_open(text)]
    elif not fact.denied:  # Whatever stands here alone is an unknown status, even a bare address or a heading.
        unknown = unknown or [fact.uri or fact.value]
    return AccessStatement(
        place=fact.place,
        value=fact.value,
        relation=fact.relation,
        meanings=tuple(meanings),
        remainders=tuple(background.remainder(each, fact) for each in unknown),
        denied=fact.denied,
        granted=fact.granted,
        period=period_of(fact.period),
        quotation=fact.status.value if fact.status else next(iter(fact.texts), fact.uri or fact.value),
    )

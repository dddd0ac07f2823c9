"""Understands the passages that the search of unread metadata has found, and drops those that limit nothing."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Signal
from sip_rights.facts.understood import Meaning, Passage, RightsFact, RightsStatement, Suspicion
from sip_rights.record import licenses
from sip_rights.understanding.background import Background
from sip_rights.understanding.meanings import by_address, by_name, licenses_of
from sip_rights.wording.notes.classifier import resembles_a_restriction
from sip_rights.wording.rights import harmless
from sip_rights.wording.rights.addresses import without_addresses
from sip_rights.wording.word_lists import WordList

_NEARLY_A_LICENSE = WordList("rights", "nearly-a-license")
_NEARLY_PROTECTING = WordList("rights", "nearly-protecting")
_LONGEST_NAME = 300
"""A longer text is not the name of a licence or of a known statement."""
_MOST_PASSAGES = 50
"""The number of doubts after which a further passage is listed only if it brings something new."""


def understand_signal(fact: Signal, background: Background) -> Passage | None:
    """Return what a passage that no reader has understood may say against a release, or None if it says nothing."""
    passage = Passage(place=fact.place, value=fact.value, relation=fact.relation)
    if not fact.text:
        return replace(passage, suspicion=Suspicion.LISTED)
    words = without_addresses(fact.text)
    addressed = {each: by_address(each, background.vocabulary) for each in fact.addresses}
    by_addresses = list(filter(None, addressed.values()))
    is_about_rights = bool(fact.words) or fact.in_rights_field or fact.names_license
    named = by_name(words, background.vocabulary) if is_about_rights and len(words) <= _LONGEST_NAME else None
    known = [*by_addresses, *filter(None, [named])]
    limiting = tuple(each for each in known if each.limits and not each.license)

    has_license = fact.licenses_matter and (licenses_of(known) or (not known and fact.names_license))
    is_exempt = (is_about_rights or bool(known)) and _is_exempt(fact, background)
    unknown_addresses = [address for address, meaning in addressed.items() if meaning is None]
    suspicion = _suspicion(fact, known, unknown_addresses, background, is_understood=is_exempt or named is not None)
    mentioned = licenses.mentioned_in(words) if fact.licenses_matter and is_about_rights and not is_exempt else []
    if not (limiting or suspicion or mentioned or (has_license and not is_exempt)):
        return None

    wording = background.remainder(fact.text, fact)
    if any(each.limits for each in by_addresses if fact.licenses_matter or not each.license) or any(
        each.restriction for each in known
    ):
        wording = replace(wording, answered=False)  # Staff can answer words, but no address that protects the work.
    named_licenses = licenses_of(known) + mentioned if fact.licenses_matter and not is_exempt else []
    return replace(
        passage, meanings=limiting, licenses=licenses.most_exact(named_licenses), wording=wording, suspicion=suspicion
    )


def _suspicion(
    fact: Signal, known: list[Meaning], unknown_addresses: list[str], background: Background, *, is_understood: bool
) -> Suspicion | None:
    """Return why the words and unknown addresses of a passage may limit the use of a work, or None if they do not.

    In a field for rights, everything counts that is not understood. Elsewhere only listed words count, and addresses
    that look like a mistyped licence or protecting statement. A note may also be suspect under `policy.notes`.
    """
    if any(_may_limit(each, fact) for each in unknown_addresses):
        return Suspicion.LISTED
    if not is_understood and (fact.words or fact.in_rights_field) and not _only_grants(fact, known, background):
        return Suspicion.LISTED
    if fact.is_note and background.policy.notes == "all":
        return Suspicion.ANY_NOTE
    if fact.is_note and background.policy.notes == "likely" and resembles_a_restriction(fact.text):
        is_harmless = is_understood or _only_grants(fact, known, background) or _is_exempt(fact, background)
        return None if is_harmless else Suspicion.LIKELY
    return None


def _is_exempt(fact: Signal, background: Background) -> bool:
    return harmless.is_exempt(fact.text, background.names, of_a_copy=fact.of_a_copy)


def _may_limit(unknown_address: str, fact: Signal) -> bool:
    """Tell whether an address that is not in the vocabulary may limit the use of a work."""
    if fact.in_rights_field or _NEARLY_PROTECTING.matches(unknown_address):
        return True
    return fact.licenses_matter and _NEARLY_A_LICENSE.matches(unknown_address)


def _only_grants(fact: Signal, known: list[Meaning], background: Background) -> bool:
    """Tell whether a passage names a licence or a known statement, and all its other words add no condition to that."""
    granted = licenses_of(known) + licenses.mentioned_in(without_addresses(fact.text))
    return bool(known or granted or fact.names_license) and harmless.leaves_grant_intact(
        fact.text, granted, background.names
    )


def without_repeats(facts: Sequence[RightsFact]) -> Iterator[RightsFact]:
    """Yield the facts about a work, without the passages that bring nothing new.

    A passage brings nothing new if it only repeats a known statement that has been read for the whole work. After
    `_MOST_PASSAGES` doubts, a passage also brings nothing new if it would have the same effect as an earlier one.
    """
    whole = (it for it in facts if isinstance(it, RightsStatement) and it.relation is Relation.ITEM)
    read = {it.name for statement in whole if not statement.period.written for it in statement.meanings if it.name}
    effects, doubts = set[object](), 0
    for fact in facts:
        if isinstance(fact, Passage) and not (fact.wording and fact.wording.answered):
            if fact.meanings and not (fact.suspicion or fact.licenses) and all(it.name in read for it in fact.meanings):
                continue
            effect = (fact.meanings, fact.licenses, fact.suspicion, fact.relation)
            if doubts >= _MOST_PASSAGES and effect in effects:
                continue
            effects.add(effect)
            doubts += 1
        yield fact

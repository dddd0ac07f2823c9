"""Understands the passages that the search of unread metadata has found, and drops those that limit nothing."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Signal
from sip_rights.facts.understood import Meaning, Passage, RightsFact, RightsStatement, Suspicion
from sip_rights.record import licenses
from sip_rights.record.model import License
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
    passage = Passage(place=fact.place, value=fact.value, relation=fact.relation, listed_words=fact.words)
    if not fact.text:
        return replace(passage, suspicion=Suspicion.LISTED)
    reader = _PassageReader(fact, background)
    limiting, suspicion = tuple(each for each in reader.known if each.limits and not each.license), reader.suspicion
    if not (limiting or suspicion or reader.names_a_license_of_the_work):
        return None
    wording = background.remainder(fact.text, fact)
    return replace(
        passage,
        meanings=limiting,
        licenses=licenses.most_exact(reader.licenses) if reader.names_a_license_of_the_work else (),
        wording=wording if reader.can_be_answered else replace(wording, answered=False),
        suspicion=suspicion,
    )


class _PassageReader(Struct, frozen=True, dict=True):
    """The questions to ask of one passage. Each is answered only when needed, since most are ordinary notes."""

    fact: Signal
    background: Background

    @property
    def suspicion(self) -> Suspicion | None:
        """Why the passage's words and unknown addresses may limit the use of the work, or None if they do not.

        In a field for rights, everything counts that is not understood. Elsewhere only listed words count, and
        addresses that look like a mistyped licence or protecting statement. Notes also depend on `policy.notes`.
        """
        fact, notes = self.fact, self.background.policy.notes
        if any(self._may_limit(address) for address, meaning in self._by_address.items() if meaning is None):
            return Suspicion.LISTED
        if (fact.words or fact.in_rights_field) and not self._is_understood_whole:
            return Suspicion.LISTED
        if fact.is_note and notes == "all":
            return Suspicion.ANY_NOTE
        if fact.is_note and notes == "likely" and resembles_a_restriction(fact.text) and not self._is_understood_whole:
            return Suspicion.LIKELY
        return None

    @property
    def known(self) -> list[Meaning]:
        """The licences and known statements whose address the passage has, or whose name it is."""
        return list(filter(None, (*self._by_address.values(), self._by_name)))

    @cached_property
    def licenses(self) -> list[License]:
        """The licences that the passage names, by an address or in words."""
        in_words = licenses.mentioned_in(without_addresses(self.fact.text)) if self._speaks_of_rights else []
        return licenses_of(self.known) + in_words

    @cached_property
    def names_a_license_of_the_work(self) -> bool:
        """Whether the passage names a licence, however vaguely, that is not known to be for the metadata or a cover."""
        names_one = bool(self.licenses) or (self.fact.names_license and not self.known)
        return self.fact.licenses_matter and names_one and not self._is_exempt

    @property
    def can_be_answered(self) -> bool:
        """Whether staff may declare the passage harmless. They may not if it has an address that protects the work."""
        addressed = (it for it in self._by_address.values() if it and (self.fact.licenses_matter or not it.license))
        return not any(each.limits for each in addressed) and not any(each.restriction for each in self.known)

    @cached_property
    def _by_address(self) -> dict[str, Meaning | None]:
        return {each: by_address(each, self.background.vocabulary) for each in self.fact.addresses}

    @cached_property
    def _by_name(self) -> Meaning | None:
        if not self._speaks_of_rights or len(words := without_addresses(self.fact.text)) > _LONGEST_NAME:
            return None
        return by_name(words, self.background.vocabulary)

    @property
    def _speaks_of_rights(self) -> bool:
        return bool(self.fact.words) or self.fact.in_rights_field or self.fact.names_license

    @cached_property
    def _is_exempt(self) -> bool:
        return harmless.is_exempt(self.fact.text, self.background.names, of_a_copy=self.fact.of_a_copy)

    @cached_property
    def _is_understood_whole(self) -> bool:
        """Whether the passage is exempt, or names a licence or a known statement and adds no condition to it."""
        if self._by_name or self._is_exempt:
            return True
        names_one = bool(self.known or self.licenses or self.fact.names_license)
        return names_one and harmless.leaves_grant_intact(self.fact.text, self.licenses, self.background.names)

    def _may_limit(self, unknown_address: str) -> bool:
        """Tell whether an address that is not in the vocabulary may limit the use of the work."""
        if self.fact.in_rights_field or _NEARLY_PROTECTING.matches(unknown_address):
            return True
        return self.fact.licenses_matter and _NEARLY_A_LICENSE.matches(unknown_address)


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
            effect = (fact.meanings, fact.licenses, fact.listed_words, fact.suspicion, fact.relation)
            if doubts >= _MOST_PASSAGES and effect in effects:
                continue
            effects.add(effect)
            doubts += 1
        yield fact

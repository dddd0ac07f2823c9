"""What helps to understand a text on rights besides the text itself: the vocabulary, names, and staff's answers."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from msgspec import Struct

from sip_rights.base.settings import Policy
from sip_rights.base.words import sorted_words
from sip_rights.facts.model import Holder
from sip_rights.facts.raw import (
    AccessStatus,
    Contributor,
    Fact,
    HarmlessWording,
    OutOfPrint,
    Provider,
    Signal,
    Statement,
)
from sip_rights.facts.understood import Remainder
from sip_rights.understanding.periods import embargo_in
from sip_rights.wording.decoding import decoded
from sip_rights.wording.rights import harmless, reservations
from sip_rights.wording.rights.vocabulary import Vocabulary


class Background(Struct, frozen=True, dict=True):
    """All facts about one work, with the archive's vocabulary and policy."""

    facts: Sequence[Fact]
    vocabulary: Vocabulary
    policy: Policy

    @cached_property
    def names(self) -> frozenset[tuple[str, ...]]:
        """The names of the work's contributors, rights holders and providers, and of the archive."""
        named = (each.name for each in self.facts if isinstance(each, Contributor | Holder | Provider))
        return frozenset(map(sorted_words, (*named, *self.policy.archive_names)))

    @cached_property
    def _harmless(self) -> set[str]:
        return {wording_key(each.wording) for each in self.facts if isinstance(each, HarmlessWording)}

    def remainder(self, text: str, fact: Fact) -> Remainder:
        """Describe words in `fact` that are not understood: what they sound like, and whether staff have answered them.

        Staff may answer these words, or the whole field as a report quotes it.
        """
        spellings = [text] if isinstance(fact, Signal) else [text, fact.value]
        answerable = bool(self._harmless and any(wordings_in([fact])))
        answered = answerable and not self._harmless.isdisjoint(map(wording_key, spellings))
        return Remainder(
            text=text,
            restricts=reservations.restricts(text),
            reserves=reservations.concerns_ownership(text),
            is_notice=harmless.is_a_copyright_notice(text, self.names),
            answered=answered,
            until=embargo_in(text) if answered else None,
        )


def wording_key(text: str) -> str:
    """Return the form in which a text is compared with a wording that staff call harmless: without case and spacing."""
    return "".join(unicodedata.normalize("NFC", decoded(text)).casefold().split())


def wordings_in(facts: Iterable[Fact]) -> Iterator[str]:
    """Yield each text in the facts that staff could declare harmless.

    A field for an embargo has none, and neither has a fact that stands for an unreadable file or a rights record.
    """
    for fact in facts:
        texts: tuple[str, ...] = ()
        match fact:
            case Signal() if not fact.in_embargo_field:
                yield from filter(None, [fact.text])
            case Statement():
                texts = fact.uri, fact.code, fact.text, fact.label, fact.remark
            case AccessStatus() if not fact.denied:
                texts = fact.uri, *fact.texts
            case OutOfPrint():
                texts = (fact.note,)
        if any(texts):
            yield from filter(None, (fact.value, *texts))

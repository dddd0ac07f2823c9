"""Recognises evidence that another version of sip-rights has shown to staff in another form.

A decision holds a hash of each fact against a release, as the report quoted that fact. A later version may decode the
text, split it differently, or start a long quotation elsewhere. The hash then differs, though staff have nothing new to
read. So the quotations in the old reports are compared with today's evidence by their words.
"""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from sip_rights.assessment.memory.model import DecisionBasis, Memory, ShownEvidence, StaffDecision
from sip_rights.assessment.memory.stored_evidence import LICENSE_PREFIX, fingerprint_of, value_fingerprint
from sip_rights.base.language import Place, printable
from sip_rights.base.words import plain_words
from sip_rights.facts.model import Citation
from sip_rights.facts.understood import Passage
from sip_rights.rules.evidence import Evidence
from sip_rights.wording.decoding import decoded

_CUT = "…"
"""Stands at the start or the end of a quotation that is only a part of its text."""
_FEWEST_WORDS = 8
"""A shorter run of words does not identify a long passage."""


def with_requoted(decision: StaffDecision, evidence: Sequence[Evidence], memory: Memory) -> StaffDecision:
    """Return a decision whose basis also has today's hash of each fact that staff had seen in another form.

    `evidence` is that of this assessment. Only a quotation that no longer occurs in it can have changed its form.
    """
    if decision.basis is None or not memory.shown:
        return decision
    known = {each.removeprefix(LICENSE_PREFIX) for each in decision.basis.protective}
    against = {fingerprint: each.fact for each in evidence if (fingerprint := fingerprint_of(each))}
    gone = known - {each.removeprefix(LICENSE_PREFIX) for each in against}
    quotations = [each for each in memory.shown if value_fingerprint(each.value) in gone] if gone else []
    if not quotations:
        return decision
    has_newer_records = any(answer.replaced for answer in memory.records.values())
    recognised = {
        fingerprint
        for fingerprint, fact in against.items()
        if fingerprint.removeprefix(LICENSE_PREFIX) not in known
        if _was_shown(fact, quotations, may_have_changed=bool(fact.place.record) and has_newer_records)
    }
    protective = tuple(sorted({*decision.basis.protective, *recognised}))
    return replace(decision, basis=DecisionBasis(decision.basis.work, protective))


def _was_shown(fact: Citation, quotations: Sequence[ShownEvidence], *, may_have_changed: bool) -> bool:
    """Tell whether old quotations from the same file or catalogue record stand for a fact.

    The same words always do. If the source has not changed, its text may also have been divided differently. A fact is
    then known if the quotations and the names of their fields have all its words, or if one is cut from its text.
    """
    of_the_source = [each for each in quotations if _source(each.place) == _source(fact.place)]
    words = _words(fact.value)
    if words and any(words == _words(each.value) for each in of_the_source):
        return True
    unchanged = [each for each in of_the_source if each.of_this_delivery and not may_have_changed]
    if not unchanged:
        return False
    whole = _words(fact.wording.text) if isinstance(fact, Passage) and fact.wording else words
    quoted = {word for each in unchanged for word in _words(each.value)}
    labels = {word for place in (fact.place, *(each.place for each in unchanged)) for word in _words(place.field)}
    if not quoted.isdisjoint(whole) and set(whole) <= quoted | labels:
        return True
    text = " ".join(whole)
    return any(run in text for each in unchanged for run in _runs_in(each.value))


def _runs_in(quotation: str) -> Iterator[str]:
    """Yield each run of three quarters of the words in a quotation that was cut from a longer text.

    The rest may be a word or a tag that the cut has broken, or the syntax of the file around the text.
    """
    if quotation.startswith(_CUT) or quotation.endswith(_CUT):
        words = _words(quotation)
        length = max(_FEWEST_WORDS, len(words) * 3 // 4)
        yield from (" ".join(words[start : start + length]) for start in range(len(words) - length + 1))


def _words(text: str) -> list[str]:
    """Return the decoded and folded words of a text, which may be quoted with the escapes of a JSON or YAML file."""
    unescaped = re.sub(r"\\[nrt]", " ", re.sub(r"\\+", r"\\", text))
    return plain_words(decoded(unescaped)).split()


def _source(place: Place) -> str:
    """Return the number of the catalogue record at a place, whose export file may be renamed, or else the file."""
    return place.record or printable(place.file)

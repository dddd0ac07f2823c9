"""The rule for a passage about rights that was found by searching the metadata that no reader has understood."""

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.facts.understood import Passage, Suspicion
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.known_statements import LONGEST_WORDING, answered, is_answered

_RULES = {
    Suspicion.LISTED: (Rule.SIGNAL, "evidence-unread"),
    Suspicion.LIKELY: (Rule.NOTE_LIKELY, "note-likely-restricts"),
    Suspicion.ANY_NOTE: (Rule.NOTE_UNREAD, "note-unread"),
}
"""The rule and the code of the finding for each reason to suspect a passage."""


def read_passage(fact: Passage, context: Context) -> list[Evidence]:
    """Return the doubt that a passage about rights raises when it stands where no reader takes it as a statement.

    If the passage limits the work's use or is not understood, a person must decide before the work is handed out. If it
    only names a licence, a person must decide only if the rights record lacks that licence.
    """
    if fact.wording and is_answered(fact.wording, context):
        return [answered(fact)]
    rule, code = _RULES[fact.suspicion or Suspicion.LISTED]
    wording = fact.wording.text if fact.wording else ""
    quoted = wording if 0 < len(wording) <= LONGEST_WORDING else fact.value
    piece = Evidence(
        fact,
        rule.applied(),
        Claim.DOUBT,
        restrictions=tuple(each.restriction for each in fact.meanings if each.restriction),
        holds_back=bool(fact.meanings or fact.suspicion),
        named_licenses=fact.licenses,
        findings=(Finding(code, fact.place, text=excerpt(quoted, LONGEST_WORDING)),),
    )
    return [piece]

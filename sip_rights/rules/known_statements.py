"""What a licence or a known rights statement shows about a work, and what words show that are not understood."""

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.facts.model import Citation
from sip_rights.facts.understood import Meaning, Remainder
from sip_rights.record.model import License, Remark
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.out_of_print import read_out_of_print
from sip_rights.rules.validity import validity

LONGEST_WORDING = 2000
"""The most characters of a wording that a finding quotes. Staff need the whole wording to declare it harmless."""
_CLAIMS = {"free": Claim.STATED_FREE, "protected": Claim.STATED_PROTECTED, "doubt": Claim.DOUBT, "none": Claim.NONE}


def evidence_of(fact: Citation, meaning: Meaning) -> Evidence:
    """Return the evidence that one licence or known statement gives, which `fact` has named."""
    if meaning.access:
        details = (("access_status", meaning.name),)
        return Evidence(fact, Rule.ACCESS.applied(), access_restricted=meaning.access == "restricted", details=details)
    if meaning.out_of_print:
        return read_out_of_print(fact, meaning.out_of_print)
    if meaning.license and not meaning.name:
        return licensed(fact, meaning.license)
    return Evidence(
        fact,
        Rule.KNOWN_STATEMENT.applied(name=meaning.name),
        _CLAIMS[meaning.claim],
        licenses=(meaning.license,) if meaning.license else (),
        orphaned=Remark() if meaning.orphaned else None,
        restrictions=(meaning.restriction,) if meaning.restriction else (),
        reserves=meaning.reserves,
    )


def licensed(fact: Citation, granted: License) -> Evidence:
    """Return evidence that the work has a licence, and so is protected: every licence presupposes that, even CC0."""
    return Evidence(fact, Rule.LICENSE.applied(name=granted.label), Claim.STATED_PROTECTED, licenses=(granted,))


def is_answered(remainder: Remainder, context: Context) -> bool:
    """Tell whether staff have ended the doubt about words that are not understood, by declaring them harmless.

    Their answer does not count while a day that the words name is still to come, since the words may be an embargo.
    """
    return remainder.answered and not (remainder.until and validity(remainder.until, context.as_of).maybe)


def answered(fact: Citation) -> Evidence:
    """Return evidence that has no effect, and only shows that staff have declared the words in `fact` harmless."""
    return Evidence(fact, Rule.HARMLESS.applied())


def unreadable(fact: Citation, text: str) -> Evidence:
    """Return evidence that casts doubt on a work's rights, with a finding that quotes the text not understood."""
    warning = Finding("statement-unreadable", fact.place, text=excerpt(text, LONGEST_WORDING))
    return Evidence(fact, Rule.UNREADABLE.applied(), Claim.DOUBT, findings=(warning,))

"""Out-of-print works, and the framework contract under which libraries could show them."""

import re
from dataclasses import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text
from sip_rights.facts.model import Fact, OutOfPrint
from sip_rights.record.model import Contract, Remark
from sip_rights.rules.evidence import Claim, Context, Reading
from sip_rights.wording.rights import reservations

FRAMEWORK_CONTRACT = Contract(
    "2015-01-01",
    "Rahmenvertrag zur Nutzung von vergriffenen Werken in Büchern zwischen Bund, Ländern, "
    "Verwertungsgesellschaft WORT und Verwertungsgesellschaft Bild-Kunst",
)

_LAST_YEAR_OF_CONTRACT = 2025
_PARAGRAPH = r"(?i)(?:§+|\bpar\w*\.?)\s*(\d+)|(\d+)\s*[a-z]?\s+VGG"
"""The number in `§ 51`, `Par. 51` or `52a VGG`."""


def read_out_of_print(fact: OutOfPrint, context: Context) -> list[Reading]:
    """The framework contract rests on the old § 51 VGG. A note means it, unless it cites another paragraph."""
    cited = {after_sign or before_law for after_sign, before_law in re.findall(_PARAGRAPH, fact.note)}
    if cited <= {"51"}:
        reading = with_end_of_contract(under_framework_contract(fact), context.year)
    else:
        reading = Reading(fact, Text("rule-out-of-print"), Claim.STATED_PROTECTED, out_of_print=Remark())
    return [replace(reading, holds_back=reservations.restricts(fact.note))]


def under_framework_contract(fact: Fact) -> Reading:
    """An out-of-print work under the old § 51 VGG."""
    rule = Text("rule-out-of-print-51")
    return Reading(fact, rule, Claim.STATED_PROTECTED, contracts=(FRAMEWORK_CONTRACT,), out_of_print=Remark())


def with_end_of_contract(reading: Reading, year: int) -> Reading:
    """The licences of the old § 51 VGG ended with 2025 at the latest (§ 141)."""
    if FRAMEWORK_CONTRACT not in reading.contracts or year <= _LAST_YEAR_OF_CONTRACT:
        return reading
    return replace(reading, findings=(Finding("out-of-print-license-ended", reading.fact.place),))

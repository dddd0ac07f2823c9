"""The list of all rules by which facts about a work are judged. Each piece of evidence names the rule that made it."""

from enum import StrEnum

from msgspec import Struct

from sip_rights.base.language import Text, Value


class Rule(StrEnum):
    """The code of a copyright rule. Reports publish it as `rule_code`, and the message with that key explains it."""

    # Rights statements and access
    LICENSE = "rule-license"
    KNOWN_STATEMENT = "rule-term"
    UNREADABLE = "rule-unreadable"
    UNREAD_PART = "rule-unread-part"
    SIDE_MATTER = "rule-side-matter"
    SIGNAL = "rule-signal"
    NOTE_LIKELY = "rule-note-likely"
    NOTE_UNREAD = "rule-note-unread"
    HARMLESS = "rule-harmless"
    ACCESS = "rule-access"
    EMBARGO_ENDED = "rule-embargo-ended"
    # Rights records, and works that are orphaned or out of print
    RECORD = "rule-record"
    RECORD_INVALID = "rule-record-invalid"
    ORPHANED = "rule-orphaned"
    OUT_OF_PRINT = "rule-out-of-print"
    OUT_OF_PRINT_51 = "rule-out-of-print-51"
    # Rights that the catalogue records
    RIGHT_NOTED = "rule-right-noted"
    RIGHT_ENDED = "rule-right-ended"
    RIGHT_PERSONAL = "rule-right-personal"
    RIGHT_COPYRIGHT = "rule-right-copyright"
    RIGHT_CONTRACT = "rule-right-contract"
    LICENSING_GRANTED = "rule-licensing-granted"
    LICENSING_OPEN = "rule-licensing-open"
    LINK = "rule-link"
    HOLDER = "rule-holder"
    # The term of protection
    DIED = "rule-died"
    DIED_ABOUT = "rule-died-about"
    BORN = "rule-born"
    ALIVE = "rule-alive"
    BORN_LATER = "rule-born-later"
    BORN_LONG_AGO = "rule-born-long-ago"
    LIFE_DATES = "rule-life-dates"
    DATES_LINKED = "rule-dates-linked"
    DATES_DISTRUSTED = "rule-dates-distrusted"
    RECENT = "rule-recent"
    AGE = "rule-age"
    # Staff's decisions, and what earlier runs found
    STAFF_DECISION = "rule-staff-decision"
    TABLE = "rule-table"
    CUTOFF = "rule-wall"
    CUTOFF_OTHER_YEARS = "rule-wall-beside"
    CUTOFF_UNCERTAIN = "rule-wall-uncertain"
    REMEMBERED = "rule-remembered"
    REMEMBERED_ENDED = "rule-remembered-ended"
    # Rules that limit another rule. Each is applied with that rule's text as the value `rule`.
    NOT_IN_FORCE = "rule-not-in-force"
    NOT_PASSED = "rule-not-passed"
    SUPERSEDED = "rule-superseded"
    LIFTED = "rule-lifted"
    # The German National Library's clearance
    CLEARANCE_TERM = "rule-clearance-term"
    CLEARANCE_MISSING = "rule-clearance-missing"
    CLEARANCE_FAULTY = "rule-clearance-faulty"
    CLEARANCE_ABSENT = "rule-clearance-absent"
    CLEARANCE_OFFICIAL_WORK = "clearance-b"
    CLEARANCE_TOO_RECENT = "clearance-i"
    CLEARANCE_MANY_AUTHORS = "clearance-j"
    CLEARANCE_UNIDENTIFIED = "clearance-k"
    CLEARANCE_NO_DEATH_DATE = "clearance-t"
    CLEARANCE_PERSONAL_RIGHTS = "clearance-m"
    CLEARANCE_ABANDONED = "clearance-u"

    def applied(self, **values: Value) -> "AppliedRule":
        """Return an `AppliedRule` that pairs this rule with the values for the placeholders in its explanation.

        Examples of such values are an author's name and year of death.
        """
        return AppliedRule(self, tuple(values.items()))


class AppliedRule(Struct, frozen=True):
    """A copyright rule together with the values of one case, such as a name and a year of death."""

    code: Rule
    values: tuple[tuple[str, Value], ...]

    @property
    def text(self) -> Text:
        """The translatable sentence that explains this copyright rule to staff, with the case's values filled in."""
        return Text(self.code.value, **dict(self.values))

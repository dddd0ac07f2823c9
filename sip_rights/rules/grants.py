"""The rules for who holds or has granted a right: PICA 4713 to 4715, rights holders, and staff's rights table."""

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text
from sip_rights.facts.model import Holder, Licensing, Link, StaffEntry
from sip_rights.facts.understood import RecordedRight, RightKind
from sip_rights.record.model import Contract, License, Remark, Restriction, RestrictionKind
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.validity import validity


def read_recorded_right(fact: RecordedRight, context: Context) -> Evidence:
    """Return what a catalogue field on who holds which right (PICA 4713, form of 2014) shows about a work's rights.

    Unless it is known to have ended, a personality right is a restriction, and a copyright shows that the work is
    protected. A right of use is a contract if it is dated, is known to hold, and is the archive's own; otherwise it is
    only listed in the report. Any other code raises a doubt.
    """
    holds = validity(fact.period, context.as_of, fact.territories)
    details = [("territories", each) for each in fact.territories.written] + [("periods", fact.period.written)]
    piece = Evidence(fact, Rule.RIGHT_NOTED.applied(), details=tuple(pair for pair in details if pair[1]))
    if fact.kind in (RightKind.PERSONAL, RightKind.COPYRIGHT) and not holds.maybe:
        return replace(piece, rule=Rule.RIGHT_ENDED.applied())
    if fact.kind is RightKind.PERSONAL:
        restriction = Restriction(RestrictionKind.PERSONAL_RIGHT, fact.remark or f"Benutzungssperrfrist ({fact.code})")
        return replace(piece, rule=Rule.RIGHT_PERSONAL.applied(), restrictions=(restriction,))
    if fact.kind is RightKind.COPYRIGHT:
        return replace(piece, rule=Rule.RIGHT_COPYRIGHT.applied(), claim=Claim.STATED_PROTECTED)
    if fact.kind is RightKind.UNKNOWN:
        warning = Finding("statement-unreadable", fact.place, text=fact.value)
        return replace(piece, rule=Rule.UNREADABLE.applied(), claim=Claim.DOUBT, findings=(warning,))
    if fact.signed and holds.surely and fact.held_by_the_archive:
        text = fact.remark or f"Nutzungsrecht {fact.code} für {fact.holder or 'das Archiv'}"
        return replace(piece, rule=Rule.RIGHT_CONTRACT.applied(), contracts=(Contract(fact.signed.isoformat(), text),))
    return replace(piece, details=(*piece.details, ("exploitation_rights", fact.value)))


def read_licensing(fact: Licensing, context: Context) -> Evidence:
    """Return what the catalogue's field on the licensing of an out-of-print work (PICA 4714) shows about its rights.

    A granted licence shows that the work is protected and out of print, and gives a contract if it is dated. The status
    codes are not published, so the archive's policy lists those that mean "granted". Any other code raises a doubt.
    """
    details = (("licensing_history", fact.value),)
    if fact.code not in context.policy.granted_codes:
        warning = Finding("licensing-status-unknown", fact.place, status=fact.code)
        return Evidence(fact, Rule.LICENSING_OPEN.applied(), Claim.DOUBT, details=details, findings=(warning,))
    granted = Evidence(
        fact, Rule.LICENSING_GRANTED.applied(), Claim.STATED_PROTECTED, out_of_print=Remark(), details=details
    )
    if fact.day:
        text = "Lizenz der VG Wort zur Nutzung eines vergriffenen Werks"
        return replace(granted, contracts=(Contract(fact.day.isoformat(), text, fact.file_number),))
    return replace(granted, findings=(Finding("licensing-date-missing", fact.place),))


def read_link(fact: Link) -> Evidence:
    """Turn a link to information about the work's rights into an `Evidence` item.

    The report shows the URL, and the copyright status is not affected.
    """
    return Evidence(fact, Rule.LINK.applied(), details=(("links", fact.url),))


def read_holder(fact: Holder) -> Evidence:
    """Return evidence that lists a rights holder in the report, and has no effect on the copyright status.

    It carries a warning if the metadata does not name the holder in the required form.
    """
    findings = () if fact.well_formed else (Finding("holder-form", fact.place, name=fact.name or fact.value),)
    return Evidence(fact, Rule.HOLDER.applied(), details=(("holders", fact.name or fact.value),), findings=findings)


def read_staff_entry(fact: StaffEntry, context: Context) -> Evidence:
    """Return the permissions and the restriction in a row of the staff's rights table as evidence.

    A row that marks the work as orphaned or out of print, or gives a licence in free text, shows that it is protected.
    A contract says nothing about the copyright status, because archives sign contracts for public-domain works too, and
    it permits nothing before its date. A status in the row is applied by `determine`, not here.
    """
    protected = fact.orphaned or fact.out_of_print or fact.other_license
    is_early = fact.contract is not None and fact.contract.date > context.as_of.isoformat()
    return Evidence(
        fact,
        Rule.STAFF_DECISION.applied(status=Text(f"status-{fact.status}")) if fact.status else Rule.TABLE.applied(),
        Claim.STATED_PROTECTED if protected else Claim.NONE,
        licenses=(License("other", annotation=fact.other_license),) if fact.other_license else (),
        contracts=(fact.contract,) if fact.contract and not is_early else (),
        orphaned=Remark() if fact.orphaned else None,
        out_of_print=Remark() if fact.out_of_print else None,
        restrictions=(fact.restriction,) if fact.restriction else (),
        findings=(Finding("contract-to-come", fact.place),) if is_early else (),
    )

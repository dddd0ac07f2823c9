"""What still stands in the way of a record that would release the work, freely or within limits."""

from collections.abc import Sequence

from sip_rights.record import licenses
from sip_rights.record.model import RightsRecord
from sip_rights.rules.claims import Claim, Reading
from sip_rights.rules.facts import Recorded, Relation, Signal


def unaccounted(record: RightsRecord, readings: Sequence[Reading]) -> list[Reading]:
    """Evidence that no rule could weigh, and licences that are named but are not the record's."""
    return [each for each in readings if each.holds_back or not _has_licenses_of(record, each)]


def repeats_a_license(record: RightsRecord, reading: Reading) -> bool:
    """The sweep has found nothing but a licence that the record has anyway."""
    is_only_a_license = isinstance(reading.fact, Signal) and not reading.holds_back
    return is_only_a_license and bool(record.licenses) and _has_licenses_of(record, reading)


def _has_licenses_of(record: RightsRecord, reading: Reading) -> bool:
    return all(
        any(licenses.refines(own, named) or licenses.refines(named, own) for own in record.licenses)
        for named in reading.named_licenses
    )


def against_a_license(readings: Sequence[Reading]) -> list[Reading]:
    """What a licence of the whole contradicts, or may not cover."""
    of_the_item = {each.rule for each in readings if each.fact.relation is Relation.ITEM}
    return [each for each in readings if each.reserves or (_is_unlicensed_part(each) and each.rule not in of_the_item)]


def _is_unlicensed_part(reading: Reading) -> bool:
    fact = reading.fact
    licensed = reading.licenses or (isinstance(fact, Recorded) and fact.record.licenses)
    return fact.relation is Relation.PART and reading.claim is Claim.STATED_PROTECTED and not licensed

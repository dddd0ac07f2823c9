"""Whether a serial, such as a newspaper, is known to have ended."""

from collections.abc import Sequence

from sip_rights.facts.model import THE_WORK
from sip_rights.facts.raw import Fact, PublicationDate
from sip_rights.wording.dates import years


def has_ceased(facts: Sequence[Fact]) -> bool:
    """Tell whether every file and catalogue record that dates a serial also gives the serial's last year.

    A record with only a first year describes a serial that goes on, whatever years another description covers.
    """
    descriptions: dict[tuple[str, str], list[PublicationDate]] = {}
    for fact in facts:
        if isinstance(fact, PublicationDate) and fact.relation in THE_WORK and not fact.only_later:
            descriptions.setdefault((fact.place.file, fact.place.record), []).append(fact)
    return bool(descriptions) and all(map(_give_an_end, descriptions.values()))


def _give_an_end(dates: list[PublicationDate]) -> bool:
    """Tell whether the dates of one description give a certain last year.

    If a date is marked as the start, another must be marked as the end. Otherwise a range such as `1831-1833` will do.
    """
    is_marked = any(each.starts for each in dates)
    ends = [each for each in dates if each.ends or (not is_marked and years.is_range(each.date))]
    is_in_doubt = any("?" in each.date or not years.year_of_issue(each.date) for each in dates)
    return bool(ends) and not is_in_doubt

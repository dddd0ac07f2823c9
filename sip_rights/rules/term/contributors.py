"""The rule that everybody whom the wording credits must be a known creator before life dates can free a work.

Each contribution, such as a translation, needs a creator who made it, since it has a term of its own (UrhG §§ 3, 4).
"""

from collections.abc import Iterator

from sip_rights.base.language import Text, excerpt
from sip_rights.facts.people import Contribution
from sip_rights.facts.understood import UnderstoodWork
from sip_rights.rules.term.missing import Missing, MissingKind


def missing_in(work: UnderstoodWork, *, posthumous: bool) -> Iterator[Missing]:
    """Yield a `Missing` item for each contributor whom free text credits, but who is not among the work's creators.

    Examples are "übersetzt von Erika Jung" on the title page, and a note that the work is a translation.

    `posthumous` means that the edition appeared after every known creator had died. A revision must then be somebody
    else's work.
    """
    people = [each for each in work.creators if not each.person.corporate]
    covered = {kind for each in people for kind in each.person.contributions}
    covered |= {kind for credit in work.credits for kind in credit.credited}
    if not posthumous or Contribution.EDITING in covered:
        covered.add(Contribution.REVISING)
    # A creator who is only an unresolved link may be any of the names, and is already listed as undated.
    all_named = all(each.names for each in people)
    for credit in work.credits:
        statement = excerpt(credit.text, 120)
        if credit.uncatalogued and all_named:
            reason = Text("gap-named", names=credit.uncatalogued, credit=statement)
            yield from (Missing(reason, MissingKind.DEATH_YEAR, name) for name in credit.uncatalogued)
        elif credit.uncatalogued or credit.has_nameless or credit.uncredited - covered:
            yield Missing(Text("gap-unnamed", credit=statement))
    if work.is_translation and Contribution.TRANSLATING not in covered:
        yield Missing(Text("gap-translator"))

"""The rule that everybody whom the wording credits must be a known creator before life dates can free a work.

Each contribution, such as a translation, needs a creator who made it, since it has a term of its own (UrhG §§ 3, 4).
"""

from collections.abc import Iterator

from sip_rights.base.language import Text, excerpt
from sip_rights.facts.people import Contribution
from sip_rights.facts.understood import UnderstoodWork
from sip_rights.rules.evidence import Context
from sip_rights.rules.term.missing import Missing, MissingKind

ADDITIONS_LIMIT = 140
"""For so many years after an edition, an unknown illustrator or arranger may be protected: 70 to live, and 70 more."""


def missing_in(work: UnderstoodWork, *, posthumous: bool) -> Iterator[Missing]:
    """Yield a `Missing` item for each contributor whom free text credits, but who is not among the work's creators.

    Examples are "übersetzt von Erika Jung" on the title page, and a note that the work is a translation.

    `posthumous` means that the edition appeared after every known creator had died. A revision must then be somebody
    else's work.
    """
    people = [each for each in work.creators if not each.person.corporate]
    covered = _with_a_known_maker(work)
    if not posthumous or Contribution.EDITING in covered:
        covered.add(Contribution.REVISING)
    # A creator who is only an unresolved link may be any of the names, and is already listed as undated.
    all_named = all(each.names for each in people)
    for credit in work.credits:
        statement = excerpt(credit.text, 120)
        if credit.uncatalogued and all_named:
            reason = Text("gap-named", names=credit.uncatalogued, credit=statement)
            yield from (Missing(reason, MissingKind.DEATH_YEAR, name) for name in credit.uncatalogued)
        elif credit.uncredited - covered == {Contribution.ILLUSTRATING} and not credit.has_nameless:
            yield Missing(Text("gap-illustrator", sign=statement), MissingKind.ILLUSTRATOR)
        elif credit.uncatalogued or credit.has_nameless or credit.uncredited - covered:
            yield Missing(Text("gap-unnamed", credit=statement))
    if work.is_translation and Contribution.TRANSLATING not in covered:
        yield Missing(Text("gap-translator"))


def missing_for_additions(work: UnderstoodWork, context: Context) -> Iterator[Missing]:
    """Yield a `Missing` item if an edition of the last 140 years has pictures or an arrangement by no known creator.

    Pictures and maps (UrhG § 2) and arrangements (§ 3) have terms of their own. The German National Library stops its
    clearance for the same reason (PICA 4711 `$k`). A creator who made them needs life dates like any other.
    """
    if not work.edition.year or work.edition.year_with_margin < context.year - ADDITIONS_LIMIT:
        return
    covered = _with_a_known_maker(work)
    if Contribution.ILLUSTRATING in covered:
        covered.add(Contribution.MAPPING)
    unclaimed = [each for each in work.additions if each.kind not in covered]
    arrangements = [each.value for each in unclaimed if each.kind is Contribution.ARRANGING]
    pictures = [each.value for each in unclaimed if each.kind is not Contribution.ARRANGING]
    if pictures and context.policy.illustrations:
        yield Missing(Text("gap-illustrator", sign=excerpt(max(pictures), 120)), MissingKind.ILLUSTRATOR)
    if arrangements:
        yield Missing(Text("gap-arranger", sign=excerpt(max(arrangements), 120)))


def _with_a_known_maker(work: UnderstoodWork) -> set[Contribution]:
    """Return the kinds of contribution that a role or the wording ascribes to a person among the work's creators."""
    by_role = {kind for each in work.creators if not each.person.corporate for kind in each.person.contributions}
    return by_role | {kind for credit in work.credits for kind in credit.credited}

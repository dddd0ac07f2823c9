"""Creators whom only the wording shows. Cataloguers give an entry to some contributors, but copy the whole title page.

A credit is read from left to right. Each name in it must be a creator's, each "by" must lead to one, and each word for
a contribution needs a creator who made it.
"""

from collections.abc import Iterator, Sequence

from sip_rights.base.language import Text, excerpt
from sip_rights.facts.model import Credit, Translation
from sip_rights.rules.term.creators import Creator
from sip_rights.rules.term.missing import Gap, Lack, Missing
from sip_rights.wording.people.names import Name
from sip_rights.wording.people.roles import has_role, is_author
from sip_rights.wording.responsibility.parser import (
    StatementParser,
    may_credit_somebody,
)
from sip_rights.wording.responsibility.tokens import Names
from sip_rights.wording.responsibility.word_classes import ROLES, Sense


def gaps_in(said: Sequence[Credit | Translation], creators: Sequence[Creator], *, posthumous: bool) -> Iterator[Gap]:
    """`posthumous`: the edition appeared after the death of every creator, so that none of them can have revised it."""
    if not said:
        return
    people = [each for each in creators if not each.person.corporate]
    spelled = [(Name.of(name, each.person.fuller_name), each.person) for each in people for name in each.names]
    names = Names(name for name, _ in spelled)
    authors = {name for name, person in spelled if is_author(person)}
    distinct = {(each.text, each.field): each for each in said if isinstance(each, Credit)}
    readers = [StatementParser(each, authors).read(names) for each in distinct.values() if may_credit_somebody(each)]
    covered = {sense for sense, roles in ROLES.items() if any(has_role(each.person, roles()) for each in people)}
    covered |= {sense for reader in readers for sense in reader.credited}
    if not posthumous or Sense.EDITING in covered:
        covered.add(Sense.REVISING)

    # A bare link that nothing resolves may be any of the names, and is missing its death year already.
    all_named = all(each.names for each in people)
    for reader in readers:
        credit = excerpt(reader.credit.text, 120)
        if reader.strangers and all_named:
            needed = tuple(Missing(Lack.DEATH_YEAR, name) for name in reader.strangers)
            yield Gap(Text("gap-named", names=tuple(reader.strangers), credit=credit), needed)
        elif reader.strangers or reader.has_nameless or reader.uncredited - covered:
            yield Gap(Text("gap-unnamed", credit=credit))
    if Sense.TRANSLATING not in covered and any(isinstance(each, Translation) for each in said):
        yield Gap(Text("gap-translator"))

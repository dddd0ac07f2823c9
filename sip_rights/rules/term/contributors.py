"""Creators whom only the wording shows. Cataloguers give an entry to some contributors, but copy the whole title page.

A credit is read from left to right. Each name in it must be a creator's, each "by" must lead to one, and each word for
a contribution needs a creator who made it.
"""

from collections.abc import Iterator, Sequence

from sip_rights.base.language import Text, excerpt
from sip_rights.facts.model import ResponsibilityStatement, Translation
from sip_rights.rules.term.creators import Creator
from sip_rights.rules.term.missing import Missing, MissingKind
from sip_rights.wording.people.names import Name
from sip_rights.wording.people.roles import has_role, is_author
from sip_rights.wording.responsibility.parser import (
    StatementParser,
    may_credit_somebody,
)
from sip_rights.wording.responsibility.tokens import CreatorNames
from sip_rights.wording.responsibility.word_classes import ROLES, WordClass


def missing_in(
    said: Sequence[ResponsibilityStatement | Translation], creators: Sequence[Creator], *, posthumous: bool
) -> Iterator[Missing]:
    """`posthumous`: the edition appeared after the death of every creator, so that none of them can have revised it."""
    if not said:
        return
    people = [each for each in creators if not each.person.corporate]
    spelled = [(Name.of(name, each.person.fuller_name), each.person) for each in people for name in each.names]
    names = CreatorNames(name for name, _ in spelled)
    authors = {name for name, person in spelled if is_author(person)}
    distinct = {(each.text, each.field): each for each in said if isinstance(each, ResponsibilityStatement)}
    readers = [StatementParser(each, authors).read(names) for each in distinct.values() if may_credit_somebody(each)]
    covered = {
        word_class for word_class, roles in ROLES.items() if any(has_role(each.person, roles()) for each in people)
    }
    covered |= {word_class for reader in readers for word_class in reader.credited}
    if not posthumous or WordClass.EDITING in covered:
        covered.add(WordClass.REVISING)

    # A bare link that nothing resolves may be any of the names, and is missing its death year already.
    all_named = all(each.names for each in people)
    for reader in readers:
        statement = excerpt(reader.statement.text, 120)
        if reader.uncatalogued and all_named:
            reason = Text("gap-named", names=tuple(reader.uncatalogued), credit=statement)
            yield from (Missing(reason, MissingKind.DEATH_YEAR, name) for name in reader.uncatalogued)
        elif reader.uncatalogued or reader.has_nameless or reader.uncredited - covered:
            yield Missing(Text("gap-unnamed", credit=statement))
    if WordClass.TRANSLATING not in covered and any(isinstance(each, Translation) for each in said):
        yield Missing(Text("gap-translator"))

"""Whom a title page's credit line, a title or a note credits, compared with the creators that the metadata lists.

Cataloguers give a field of their own to some contributors, but copy the title page's whole credit line (the statement
of responsibility). That is read from left to right. Each name in it must be a known creator's, and each "by" must lead
to a creator.
"""

from collections.abc import Iterable, Sequence

from sip_rights.facts.people import Contribution, Creator, Credit
from sip_rights.facts.raw import ResponsibilityStatement
from sip_rights.wording.people.names import Name
from sip_rights.wording.responsibility.parser import StatementParser, may_credit_somebody
from sip_rights.wording.responsibility.tokens import CreatorNames
from sip_rights.wording.responsibility.word_classes import WordClass


def credits_in(statements: Iterable[ResponsibilityStatement], creators: Sequence[Creator]) -> list[Credit]:
    """Return what each distinct text that may credit somebody says about contributors, given the known `creators`."""
    distinct = list(filter(may_credit_somebody, {(each.text, each.field): each for each in statements}.values()))
    if not distinct:
        return []
    people = [each for each in creators if not each.person.corporate]
    spellings = [(Name.of(name, each.person.fuller_name), each.person) for each in people for name in each.names]
    names = CreatorNames(name for name, _ in spellings)
    authors = {name for name, person in spellings if person.is_author}
    return [_credit(StatementParser(each, authors).read(names)) for each in distinct]


def _credit(parser: StatementParser) -> Credit:
    statement = parser.statement
    return Credit(
        place=statement.place,
        value=statement.value,
        relation=statement.relation,
        text=statement.text,
        uncatalogued=tuple(parser.uncatalogued),
        has_nameless=parser.has_nameless,
        credited=_contributions(parser.credited),
        uncredited=_contributions(parser.uncredited),
    )


def _contributions(kinds: Iterable[WordClass]) -> frozenset[Contribution]:
    return frozenset(Contribution[each.name] for each in kinds)

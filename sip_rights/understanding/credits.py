"""Whom a title page's credit line, a title or a note credits, compared with the creators that the metadata lists.

Cataloguers give a field of their own to some contributors, but copy the title page's whole credit line (the statement
of responsibility). That is read from left to right. Each name in it must be a known creator's, and each "by" must lead
to a creator.
"""

from collections.abc import Iterable, Sequence

from sip_rights.facts.model import THE_WORK
from sip_rights.facts.people import Contribution, Creator, Credit
from sip_rights.facts.raw import ResponsibilityStatement
from sip_rights.wording.people.names import Name
from sip_rights.wording.responsibility.creator_names import CreatorNames
from sip_rights.wording.responsibility.parser import StatementParser, may_credit_somebody
from sip_rights.wording.responsibility.word_classes import WordClass

_TITLE_PAGE_FIELDS = ("245", "021A", "note")
"""Where MARC, PICA and MODS give the credit line of the work itself, and not that of a part or of an edition."""
_MAIN_ENTRY_FIELDS = ("100", "028A")
"""Where MARC and PICA give the person under whom the work is filed. MODS does not show that."""


def credits_in(statements: Iterable[ResponsibilityStatement], creators: Sequence[Creator]) -> list[Credit]:
    """Return what each distinct text that may credit somebody says about contributors, given the known `creators`."""
    statements = list(statements)
    distinct = list(filter(may_credit_somebody, {(each.text, each.field): each for each in statements}.values()))
    if not distinct:
        return []
    people = [each for each in creators if not each.person.corporate]
    spellings = [(Name.of(name, each.person.fuller_name), each.person) for each in people for name in each.names]
    names = CreatorNames(
        (name for name, _ in spellings),
        authors=(name for name, person in spellings if person.is_author),
        main_entries=(name for name, person in spellings if person.place.field in _MAIN_ENTRY_FIELDS),
    )
    title_pages = {each.text for each in statements if _is_the_title_page(each)}
    sole_author = _names_if_one_person([each for each in creators if each.person.is_author])
    has_plain_role = not any(each.person.contributions for each in creators)
    sole_creator = _names_if_one_person(creators) if has_plain_role else []
    found = []
    for statement in distinct:
        is_the_title_page = statement.text in title_pages
        parser = StatementParser(statement, names).read(sole_author if is_the_title_page else ())
        found.append(_credit(parser, names_author=is_the_title_page and parser.author in sole_creator))
    return found


def _is_the_title_page(statement: ResponsibilityStatement) -> bool:
    """Tell whether a text is the credit line of the packaged work as a whole."""
    return statement.is_whole_field and statement.relation in THE_WORK and statement.place.field in _TITLE_PAGE_FIELDS


def _names_if_one_person(creators: Sequence[Creator]) -> list[Name]:
    """Return all names of these creators if they are one person who is named for the whole work, or else [].

    The package and its catalogue record may each give that person an entry.
    """
    if not all(each.names and each.person.is_one_person and each.person.of_the_whole for each in creators):
        return []
    entered = [Name.of(each.name) for each in creators]
    if not all(each.can_be(entered[0]) for each in entered):
        return []
    return [Name.of(name, each.person.fuller_name) for each in creators for name in each.names]


def _credit(parser: StatementParser, *, names_author: bool) -> Credit:
    statement = parser.statement
    return Credit(
        place=statement.place,
        value=statement.value,
        relation=statement.relation,
        text=statement.text,
        uncatalogued=tuple(parser.uncatalogued),
        has_nameless=parser.has_nameless,
        names_author=names_author,
        credited=_contributions(parser.credited),
        uncredited=_contributions(parser.uncredited),
    )


def _contributions(kinds: Iterable[WordClass]) -> frozenset[Contribution]:
    return frozenset(Contribution[each.name] for each in kinds)

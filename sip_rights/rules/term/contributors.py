"""Finding creators whom only wording, such as the title page's, shows.

Cataloguers give a field of their own to some contributors, but copy the title page's whole credit line (the statement
of responsibility). That is read from left to right. Each name in it must be a known creator's, each "by" must lead to a
creator, and each word for a contribution, such as "übersetzt", needs a creator who made that contribution.
"""

from collections.abc import Iterator, Sequence

from sip_rights.base.language import Text, excerpt
from sip_rights.facts.model import Fact, ResponsibilityStatement, Translation, WorkForm
from sip_rights.rules.relations import counts_for_the_item
from sip_rights.rules.term.creators import Creator
from sip_rights.rules.term.missing import Missing, MissingKind
from sip_rights.wording.people.names import Name
from sip_rights.wording.people.roles import has_role, is_author
from sip_rights.wording.responsibility.parser import StatementParser, may_credit_somebody
from sip_rights.wording.responsibility.tokens import CreatorNames
from sip_rights.wording.responsibility.word_classes import ROLES, WordClass


def missing_in(
    facts: Sequence[Fact], forms: Sequence[WorkForm], creators: Sequence[Creator], *, posthumous: bool
) -> Iterator[Missing]:
    """Yield a `Missing` item for each contributor whom free text credits, but who is not among the `creators`.

    Examples are "übersetzt von Erika Jung" on the title page, and a note that the work is a translation.

    `posthumous` means that the edition appeared after every known creator had died. A revision must then be somebody
    else's work.
    """
    wording = [
        it for it in facts if isinstance(it, ResponsibilityStatement | Translation) and counts_for_the_item(it, forms)
    ]
    if not wording:
        return
    people = [each for each in creators if not each.person.corporate]
    spellings = [(Name.of(name, each.person.fuller_name), each.person) for each in people for name in each.names]
    names = CreatorNames(name for name, _ in spellings)
    authors = {name for name, person in spellings if is_author(person)}
    distinct = {(each.text, each.field): each for each in wording if isinstance(each, ResponsibilityStatement)}
    parsers = [StatementParser(each, authors).read(names) for each in distinct.values() if may_credit_somebody(each)]
    covered = {
        word_class for word_class, roles in ROLES.items() if any(has_role(each.person, roles()) for each in people)
    }
    covered |= {word_class for parser in parsers for word_class in parser.credited}
    if not posthumous or WordClass.EDITING in covered:
        covered.add(WordClass.REVISING)

    # A creator who is only an unresolved link may be any of the names, and is already listed as undated.
    all_named = all(each.names for each in people)
    for parser in parsers:
        statement = excerpt(parser.statement.text, 120)
        if parser.uncatalogued and all_named:
            reason = Text("gap-named", names=tuple(parser.uncatalogued), credit=statement)
            yield from (Missing(reason, MissingKind.DEATH_YEAR, name) for name in parser.uncatalogued)
        elif parser.uncatalogued or parser.has_nameless or parser.uncredited - covered:
            yield Missing(Text("gap-unnamed", credit=statement))
    if WordClass.TRANSLATING not in covered and any(isinstance(each, Translation) for each in wording):
        yield Missing(Text("gap-translator"))

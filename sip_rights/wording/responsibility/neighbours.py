"""Judges a word of a credit line by the words beside it: whether it is a place, a contributor or a role."""

from collections.abc import Iterator
from typing import NamedTuple

from sip_rights.wording.responsibility.tokens import Token
from sip_rights.wording.responsibility.word_classes import CONTRIBUTIONS, LEADS_TO_A_MAKER, WordClass
from sip_rights.wording.word_lists import WordList

EDITION_OR_EDITOR = WordList("credits", "edition-or-editor")
_BEFORE_A_PLACE = WordList("credits", "before-a-place")
_BEFORE_AN_INSTITUTION = WordList("credits", "before-an-institution")
_CITY = WordList("credits", "city")
_GENITIVE = WordList("credits", "genitive")
_ROLE_NOUN = WordList("credits", "role-noun")
_NOT_BY_THE_AUTHOR = (WordClass.TRANSLATING, WordClass.EDITING, WordClass.ILLUSTRATING, WordClass.COMMENTING)
_BRACKETED_ROLES = (WordClass.EDITING, WordClass.CONTRIBUTING, WordClass.TRANSLATING)


class TokenInContext(NamedTuple):
    """The current token, with the two tokens before it and the one after it."""

    earlier: Token
    before: Token
    token: Token
    after: Token


def is_a_place(here: TokenInContext, *, has_office: bool) -> bool:
    """Tell whether capitalised words after a person's name are a place, subject or employer, and no second person.

    An example is Pirna in `Karl Altmann, Pfarrer in Pirna`. `has_office` says that the person's office has been named.
    """
    earlier, before, words = here.earlier.word_class, here.before.word_class, here.token.words
    if before in (WordClass.CREATOR, WordClass.OFFICE, WordClass.BEFORE_A_REAL_NAME):
        return False
    if before in (WordClass.OF, WordClass.BY, WordClass.BY_OR_OF) or _BEFORE_AN_INSTITUTION.matches(here.before.text):
        if has_office or here.before.text in _BEFORE_A_PLACE.words:
            is_a_realm = earlier is WordClass.OFFICE and before is WordClass.BY
            return words <= 2 or is_a_realm
        return words == 1 and before is WordClass.OF
    if before is WordClass.COMMA and earlier in (WordClass.CREATOR, WordClass.NAME) and not has_office:
        return _CITY.matches(here.token.text)
    return words == 1


def follows_a_work(here: TokenInContext) -> bool:
    """Tell whether a name follows a word for a work or a contribution, or a word such as "nach" or "with".

    Examples are `nach Erika Jung`, `Text: Erika Jung` and `poèmes de Paul Jung`.
    """
    before = here.before
    lead = here.earlier if before.text in (",", ":", *_GENITIVE.words) else before
    return lead.word_class in LEADS_TO_A_MAKER or (before.word_class is WordClass.WITH and before.text.islower())


def names_beside_a_contribution(tokens: list[Token]) -> Iterator[str]:
    """Yield the full names in a note or table of contents that seem to be contributors missing from the catalogue.

    A name counts if its clause also has a word for translating, editing, illustrating or commenting. The order of the
    words does not matter: `Erika Jung (Ill.)` and `Erika Jung schrieb das Nachwort` both count.
    """
    names: list[str] = []
    contributes = False
    for earlier, before, token in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token.word_class is WordClass.STOP or (before.dotted and len(before.text) > 7):
            yield from names if contributes else ()
            names, contributes = [], False
        is_a_title = before.text == ":" and earlier.word_class is WordClass.OF  # Translation of: Rheinisches Sagenbuch
        is_full_name = token.word_class is WordClass.NAME and token.words > 1
        if is_full_name and before.text not in _BEFORE_A_PLACE.words and not is_a_title:
            names.append(token.text)
        contributes |= token.word_class in _NOT_BY_THE_AUTHOR and not EDITION_OR_EDITOR.matches(token.text)


def follows_a_label(here: TokenInContext) -> bool:
    """Tell whether a name follows a label for a contribution, and a colon or comma.

    Examples are `Illustrationen: Jung`, `Illustrations, Erika Jung` and `Text: Erika Jung`.
    """
    label, mark, is_full_name = here.earlier.word_class, here.before.text, here.token.words > 1
    if label in (WordClass.MAKING, WordClass.REVISING):
        return mark == ":" and is_full_name
    return label in CONTRIBUTIONS and (mark == ":" or (mark == "," and is_full_name))


def labels_the_name_before(token: Token, after: Token) -> bool:
    """Tell whether a role belongs to the name before it, as in `Karl Altmann (Hrsg.)` or `Karl Altmann, editor`."""
    is_a_noun = _ROLE_NOUN.matches(token.text)
    is_bracketed = token.is_role_label and token.word_class in _BRACKETED_ROLES
    return after.word_class is not WordClass.BY and (is_bracketed or (is_a_noun and after.word_class is WordClass.STOP))

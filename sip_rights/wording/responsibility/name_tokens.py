"""Joins the words of a credit line into names, and tells the names of persons from offices and institutions."""

from collections.abc import Iterator
from itertools import pairwise

from msgspec.structs import replace

from sip_rights.wording.responsibility.creator_names import CreatorNames, with_creators
from sip_rights.wording.responsibility.tokens import LONGEST_NAME, Token, split
from sip_rights.wording.responsibility.word_classes import WordClass
from sip_rights.wording.word_lists import WordList

_ALSO_A_FAMILY_NAME = WordList("credits", "also-a-family-name")
_OFFICE_AFTER_A_COMMA = WordList("credits", "office-after-a-comma")
_INSTITUTION = WordList("credits", "institution")
_DEGREE = WordList("credits", "degree")
_SECOND_PARTICLE = WordList("names", "second-particle")
_BEFORE_A_LONE_NAME = (WordClass.STOP, WordClass.COMMA, WordClass.AND, WordClass.BY, WordClass.TITLE)
_AFTER_A_NAME = (WordClass.STOP, WordClass.COMMA, WordClass.AND)
_BEFORE_A_DEGREE = (WordClass.CREATOR, WordClass.COMMA, WordClass.OFFICE, WordClass.TITLE)


def tokens_of(text: str, names: CreatorNames, *, with_pen_names: bool) -> list[Token]:
    """Split a title page's credit line into words, punctuation marks and whole names, each labelled with its kind.

    A name that matches one of `names`, the creators whom the catalogue lists, gets the class CREATOR.
    """
    tokens = with_creators(split(text, with_pen_names=with_pen_names), names)
    return list(_with_lone_titles_as_names(_with_particles_joined(_with_names_joined(tokens))))


def _with_names_joined(tokens: list[Token]) -> list[Token]:
    """Return a credit line's tokens with each run of capitalised words, such as `Erika Jung`, joined into one name.

    A run with a word such as `College` is an institution, and gets the class OFFICE, as does a degree after a name.
    """
    joined: list[Token] = []
    open_ended = False
    for token in tokens:
        # In `Erika Graf` the title is a family name.
        is_family_name = token.word_class is WordClass.TITLE and open_ended and joined[-1].word_class is WordClass.NAME
        has_name_class = is_family_name or token.word_class in (WordClass.NAME, WordClass.OFFICE)
        is_part = has_name_class and not token.text[0].islower()
        if is_part and open_ended and not _is_office_and_holder(joined[-1], token):
            last = joined.pop()
            is_office = _is_institution(token) or last.word_class is WordClass.OFFICE
            text = f"{last.text}{'.' if last.dotted else ''} {token.text}"
            word_class = WordClass.OFFICE if is_office else WordClass.NAME
            joined.append(Token(word_class, text, token.dotted, last.words + 1, before_dots=token.before_dots))
        else:
            joined.append(token)
        open_ended = is_part and (not token.dotted or token.is_initial) and joined[-1].words < LONGEST_NAME
    for index, (before, token) in enumerate(pairwise(joined), start=1):
        if before.word_class in _BEFORE_A_DEGREE and _is_degree(token):
            joined[index] = replace(token, word_class=WordClass.OFFICE)
    return joined


def _with_particles_joined(tokens: list[Token]) -> list[Token]:
    """Return a credit line's tokens with each name that has a particle, such as `Arjan de Haan`, joined into one token.

    The name after the particle must be a single word, so `Lustspiel von Erika Jung` is not joined.
    """
    joined: list[Token] = []
    for token in tokens:
        start = len(joined)
        is_one_name = token.word_class is WordClass.NAME and token.words == 1
        while is_one_name and start and joined[start - 1].is_particle:
            start -= 1
        follows_given_name = 0 < start < len(joined) and joined[start - 1].word_class is WordClass.NAME
        if (
            follows_given_name
            and joined[start - 1].words < LONGEST_NAME
            and joined[start].text not in _SECOND_PARTICLE.words
        ):
            parts = [*joined[start - 1 :], token]
            text = " ".join(each.text for each in parts)
            joined[start - 1 :] = [replace(token, text=text, words=sum(each.words for each in parts))]
        else:
            joined.append(token)
    return joined


def _with_lone_titles_as_names(tokens: list[Token]) -> Iterator[Token]:
    """Yield a credit line's tokens, with a word such as `König` or `Graf` marked as a family name where it stands
    alone.

    This applies in `Altmann ; König` and `Dr. Graf`, but not in `König von Sachsen` or `Graf Altmann`, where the word
    is a title or an office.
    """
    end = Token(WordClass.STOP, ";")
    for before, token, after in zip([end, *tokens], tokens, [*tokens[1:], end], strict=False):
        stands_alone = before.word_class in _BEFORE_A_LONE_NAME and (token.dotted or after.word_class in _AFTER_A_NAME)
        if stands_alone and token.word_class is not WordClass.CREATOR and token.text[0].isupper():
            is_the_usual_office = before.word_class is WordClass.COMMA and _OFFICE_AFTER_A_COMMA.matches(token.text)
            if _ALSO_A_FAMILY_NAME.matches(token.text) and not is_the_usual_office:
                yield replace(token, word_class=WordClass.NAME)
                continue
        yield token


def _is_office_and_holder(first: Token, second: Token) -> bool:
    """Tell whether two tokens are a job title and a person's name, as in `Pfarrer Jung`.

    Such a pair must not be joined into one name.
    """
    return first.word_class is WordClass.OFFICE and second.word_class is WordClass.NAME and not _is_institution(first)


def _is_institution(token: Token) -> bool:
    """Tell whether a token names an institution, such as a university, school or church."""
    return token.word_class is WordClass.OFFICE and _INSTITUTION.matches(token.text)


def _is_degree(token: Token) -> bool:
    """Tell whether a token that looks like initials may be a degree, such as `M. A.`, `Ph. D.` or `F. R. S.`"""
    return token.word_class is WordClass.NAME and _DEGREE.matches(token.text)

"""Splits a statement of responsibility (a title page's credit line) into names, other words and punctuation marks.

The names of "catalogued creators", who have a field of their own in the metadata, are told apart from all other names.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.names import PARTICLES, WORD, Name, folded, is_short_for
from sip_rights.wording.responsibility import word_classes
from sip_rights.wording.responsibility.word_classes import ALSO_FAMILY_NAMES, OFFICES_AFTER_A_COMMA, WordClass

_TOKEN = lazy(rf"(?P<word>{WORD}|\d\w*)(?P<dot>\.?)|(?P<comma>[,:(])|(?P<stop>[;/=|]| - |--)|&")
_ROLE_IN_BRACKETS = lazy(r"(?<=\s)[\[(](\w+)\.?[\])]")
_WITHIN_NAMES = PARTICLES - {"und", "of", "the", "des", "den", "zur", "zum"} | {"v"}
_BEFORE_A_LONE_NAME = (WordClass.STOP, WordClass.COMMA, WordClass.AND, WordClass.BY, WordClass.TITLE)
_AFTER_A_NAME = (WordClass.STOP, WordClass.COMMA, WordClass.AND)
_FUNCTION_WORDS = (WordClass.BY, WordClass.OF, WordClass.WITH, WordClass.AND, WordClass.PLAIN)
_BEFORE_A_DEGREE = (WordClass.CREATOR, WordClass.COMMA, WordClass.OFFICE, WordClass.TITLE)
_WORDS = lazy(WORD)
_NAMESAKES_TRIED = 20
"""How many creators of one family name are compared with a name in the text."""
_LONGEST_ABBREVIATION = 3
"""The most letters that an abbreviated given name has. A full stop after a longer word ends the name."""


class Token(Struct, frozen=True):
    """A word, a punctuation mark or a whole name in a title page's credit line."""

    word_class: WordClass
    text: str
    dotted: bool = False
    """Whether a full stop follows the token."""
    words: int = 1
    """The number of words that were joined into the token."""
    name: Name | None = None
    """The name of the catalogued creator whom the token stands for, if any."""
    is_role_label: bool = False
    """Whether the word stands alone in brackets, like a role after a name: `Karl Altmann [Hrsg.]`."""

    @property
    def is_initial(self) -> bool:
        """Whether the token looks like an initial or a short abbreviated name, such as `K` or `Chr.`"""
        return self.text[:1].isupper() and len(self.text) <= (_LONGEST_ABBREVIATION if self.dotted else 1)


class CreatorNames:
    """The names of the creators whom the catalogue lists for a work, indexed by family name.

    They are sorted, so that no result depends on the order in which they were found.
    """

    def __init__(self, names: Iterable[Name]) -> None:
        self._by_family: dict[str, list[Name]] = {}
        self._by_both: dict[tuple[str, str], list[Name]] = {}
        for name in sorted(set(names)):
            for word in name.family:
                self._by_family.setdefault(word, []).append(name)
                for given in name.given:
                    self._by_both.setdefault((word, given), []).append(name)

    def of_family(self, family: str, beside: Iterable[Token]) -> list[Name]:
        """Return the names of the work's creators whose family name contains the word `family`, in normalised spelling.

        If there are very many, only some are returned, first those whose given name is among the tokens `beside`. A
        creator who is missed this way counts as a contributor whom the catalogue omits.
        """
        names = self._by_family.get(family, [])
        if len(names) <= _NAMESAKES_TRIED:
            return names
        likely = [it for each in beside for it in self._by_both.get((family, folded(each.text)), [])[:_NAMESAKES_TRIED]]
        return likely + names[:_NAMESAKES_TRIED]


def word_classes_in(text: str) -> list[WordClass]:
    """Return for each word of a text what kind it is, such as a word for "by", for illustrating, or a possible name.

    This is much cheaper than `tokens_of`, as names are not compared with those of the creators.
    """
    words = _WORDS().findall(unicodedata.normalize("NFC", text).replace("[", "").replace("]", ""))
    return [_classify(word, dotted=False) for word in words]


def tokens_of(text: str, names: CreatorNames) -> list[Token]:
    """Split a title page's credit line into words, punctuation marks and whole names, each labelled with its kind.

    A name that matches one of `names`, the creators whom the catalogue lists, gets the class CREATOR.
    """
    tokens = list(_raw_tokens(text))
    for position in reversed(range(len(tokens))):
        if position < len(tokens) and not tokens[position].text[0].islower():
            tokens = _with_creator_at(position, tokens, names)
    tokens = _with_particles_joined(_with_names_joined(_with_shared_family_names(tokens, names)))
    return list(_with_lone_titles_as_names(tokens))


def _raw_tokens(text: str) -> Iterator[Token]:
    """Yield a token for each word and separating mark of a credit line, before the words of names are joined.

    Quoted titles are dropped first, and set phrases such as "et al." become one word.
    """
    labels = set(_ROLE_IN_BRACKETS().findall(text))
    text = re.sub(r"[\[\]]|['’]s\b", "", unicodedata.normalize("NFC", text))
    for found in _TOKEN().finditer(word_classes.with_phrases_replaced(text)):
        if word := found["word"]:
            yield _word_token(word, dotted=bool(found["dot"]), is_role_label=word in labels)
        else:
            mark = WordClass.COMMA if found["comma"] else WordClass.STOP if found["stop"] else WordClass.AND
            yield Token(mark, found[0])


@lru_cache(maxsize=8192)
def _word_token(word: str, *, dotted: bool, is_role_label: bool) -> Token:
    return Token(_classify(word, dotted=dotted), word, dotted, is_role_label=is_role_label)


@lru_cache(maxsize=8192)
def _classify(word: str, *, dotted: bool) -> WordClass:
    """Return what kind of word of a credit line this is, such as a word for "by", a title or a name.

    A word that is in no list counts as a name, unless it begins in lower case. `dotted` says that a full stop follows.
    """
    if word[0].isdigit() or re.fullmatch(r"[IVX]{2,}", word):
        return WordClass.PLAIN
    if len(word) == 1 and word.isupper() and (dotted or word != "A"):
        return WordClass.NAME
    if word == "Rev" and dotted:
        return WordClass.TITLE
    # A script without capitals shows no difference between a word and a name.
    unknown = WordClass.PLAIN if word[0].islower() else WordClass.NAME
    return word_classes.word_class_of(plain_words(word).replace(" ", "")) or unknown


def _with_creator_at(position: int, tokens: list[Token], names: CreatorNames) -> list[Token]:
    """Return a credit line's tokens with the words of a known creator's name, such as `Karl Altmann`, joined into one.

    The family name must be at `position`. If no creator in `names` matches there, the tokens are returned unchanged.
    """
    token = tokens[position]
    if token.word_class is WordClass.CREATOR:
        return tokens
    word = folded(token.text)
    beside = tokens[max(0, position - 3) : position + 3]
    for name in names.of_family(word, beside) or names.of_family(word.removesuffix("s"), beside):
        if (start := _start_of(name, position, tokens)) is not None:
            end = _end_of(name, position, tokens, is_bare=start == position)
            text = " ".join(each.text for each in tokens[start:end])
            creator = Token(WordClass.CREATOR, text, tokens[end - 1].dotted, end - start, name)
            return [*tokens[:start], creator, *tokens[end:]]
    return tokens


def _start_of(name: Name, position: int, tokens: list[Token]) -> int | None:
    """Return the index of the token at which a creator's name begins, given that the family name is at `position`.

    Returns None if the given names before the family name are somebody else's.
    """
    start = family = position
    while start and _is_of_family_name(tokens[start - 1], name):
        start -= 1
        family = family if _is_particle(tokens[start]) else start
    given: list[Token] = []
    for index in reversed(range(start)):
        if _can_be_given_name(tokens[index], name):
            given.insert(0, tokens[index])
            start = index
        elif not (index and _is_particle_or_title(tokens[index]) and name.has_given(folded(tokens[index - 1].text))):
            break
    if not given:
        return family
    if not name.given and all(each.is_initial for each in given):
        return start
    words = [folded(each.text) for each in given]
    first = next((index for index, word in enumerate(words) if name.has_given(word)), len(words))
    unknown = [each for each in given[:first] if not each.is_initial]
    # One unknown word before the name is a further given name or a rank; two are another person.
    if len(unknown) > 1:
        return start + first if name.fits(words[first:]) else None
    # An initial in the middle is not enough: Erika K. Altmann is not Karl.
    only_initials_fit = all(each.is_initial for each in given[first:])
    return start if name.fits(words) and not (unknown and only_initials_fit) else None


def _is_particle(token: Token) -> bool:
    """Tell whether a token is a particle that may stand within a name, such as "von" or "de"."""
    return token.text in _WITHIN_NAMES or (len(token.text) > 1 and token.text.lower() in _WITHIN_NAMES)


def _is_particle_or_title(token: Token) -> bool:
    """Tell whether a token is a particle or a title, which may stand between the words of one name.

    Examples are `António de Alcântara Prado` and `Karl Freiherr von Altmann`.
    """
    return _is_particle(token) or token.word_class is WordClass.TITLE


def _is_of_family_name(token: Token, name: Name) -> bool:
    """Tell whether a token can be a part of a creator's family name: one of its words, or a particle."""
    if token.word_class is WordClass.CREATOR:
        return False
    return _is_particle(token) or (not token.text[0].islower() and folded(token.text) in name.family)


def _can_be_given_name(token: Token, name: Name) -> bool:
    """Tell whether a word before a family name in a credit line can be a given name or an initial.

    The word must begin with a letter that is not lower case. A word before a full stop must be an initial, a short
    abbreviation, or short for a given name in `name`. A word with another known meaning counts only if a given name in
    `name` begins with it: `Ed.` usually means editor, but can stand for Eduard.
    """
    if token.word_class is WordClass.CREATOR or not token.text[0].isalpha() or token.text[0].islower():
        return False
    if token.word_class is not WordClass.NAME:  # Ed. for Eduard, or Roman
        return token.word_class not in _FUNCTION_WORDS and any(it.startswith(folded(token.text)) for it in name.given)
    return not token.dotted or token.is_initial or any(is_short_for(folded(token.text), it) for it in name.given)


def _end_of(name: Name, position: int, tokens: list[Token], *, is_bare: bool) -> int:
    """Find where a creator's name ends in a credit line, and return the index of the first token after the name.

    The family name is at `position`. Further words of the catalogue's `name` may follow, as in `Ernst II. Herzog von
    Sachsen`. `is_bare` says that the family name is the name's first word, so that given names may follow too, as in
    `Altmann, Karl`.
    """
    further = (*name.family, *name.additions, *(name.given if is_bare else ()))
    end = position + 1
    for index in range(end, len(tokens)):
        token = tokens[index]
        if token.word_class is not WordClass.CREATOR and folded(token.text) in further:
            end = index + 1
        elif not (_is_particle(token) or (is_bare and token.word_class is WordClass.COMMA)):
            break
    return end


def _with_shared_family_names(tokens: list[Token], names: CreatorNames) -> list[Token]:
    """Return a credit line's tokens with a lone given name marked as a creator, if it shares the next person's surname.

    An example is Jacob in `Jacob und Wilhelm Grimm`, provided that the catalogue lists both.
    """
    shared = list(tokens)
    for index, (first, conjunction, second) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False)):
        if first.word_class is WordClass.NAME and conjunction.word_class is WordClass.AND and second.name:
            relatives = (each for each in names.of_family(second.name.family[-1], [first]) if each != second.name)
            if name := next((each for each in relatives if each.has_given(folded(first.text))), None):
                shared[index] = replace(first, word_class=WordClass.CREATOR, name=name)
    return shared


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
            joined.append(Token(WordClass.OFFICE if is_office else WordClass.NAME, text, token.dotted, last.words + 1))
        else:
            joined.append(token)
        open_ended = is_part and (not token.dotted or token.is_initial)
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
        while start and _is_particle(joined[start - 1]):
            start -= 1
        follows_given_name = 0 < start < len(joined) and joined[start - 1].word_class is WordClass.NAME
        is_one_name = token.word_class is WordClass.NAME and token.words == 1
        if is_one_name and follows_given_name and joined[start].text != "der":
            parts = [*joined[start - 1 :], token]
            text = " ".join(each.text for each in parts)
            joined[start - 1 :] = [Token(WordClass.NAME, text, token.dotted, sum(each.words for each in parts))]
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
            word = plain_words(token.text)
            is_the_usual_office = word in OFFICES_AFTER_A_COMMA and before.word_class is WordClass.COMMA
            if ALSO_FAMILY_NAMES().fullmatch(word) and not is_the_usual_office:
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
    pattern = r"univ|college|school|schule|gymnas|seminar|institut|adem|society|verein|museum|librar|church|kirche|hosp"
    return token.word_class is WordClass.OFFICE and bool(re.search(pattern, token.text.lower()))


def _is_degree(token: Token) -> bool:
    """Tell whether a token that looks like initials may be a degree, such as `M. A.`, `Ph. D.` or `F. R. S.`"""
    pattern = r"(?:(?:[A-Z]|Ph|LL|Litt|Sc|Th)\.? ?){2,}"
    return token.word_class is WordClass.NAME and bool(re.fullmatch(pattern, token.text))

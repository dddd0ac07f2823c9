"""A credit as a row of tokens: creators, other names, and words with a known sense."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from sip_rights.base.words import plain_words
from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.names import PARTICLES, WORD, Name, folded, is_short_for
from sip_rights.wording.people.roles import AND_OTHERS
from sip_rights.wording.responsibility.word_classes import (
    ALSO_FAMILY_NAMES,
    FROM_A_LANGUAGE,
    HARMLESS,
    LANGUAGE_PHRASE,
    WordClass,
    word_class_of,
)

_TOKEN = lazy(rf"(?P<word>{WORD}|\d\w*)(?P<dot>\.?)|(?P<comma>[,:(])|(?P<stop>[;/=|]| - |--)|&")
_ROLE_IN_BRACKETS = lazy(r"(?<=\s)[\[(](\w+)\.?[\])]")
_WITHIN_NAMES = PARTICLES - {"und", "of", "the", "des", "den", "zur", "zum"} | {"v"}
_BEFORE_A_LONE_NAME = (WordClass.STOP, WordClass.COMMA, WordClass.AND, WordClass.BY, WordClass.TITLE)
_AFTER_A_LONE_NAME = (WordClass.STOP, WordClass.COMMA, WordClass.AND)
_WORDS = lazy(WORD)
_NAMESAKES_TRIED = 20
_ABBREVIATED = 3
"""Letters. A point after a longer word ends a name."""


@dataclass(frozen=True)
class Token:
    word_class: WordClass
    text: str
    dotted: bool = False
    words: int = 1
    name: Name | None = None
    """Which creator it is."""
    labels: bool = False
    """It gives the role of the name before it, as in `Karl Altmann [Hrsg.]`."""

    @property
    def is_initial(self) -> bool:
        return self.text[:1].isupper() and len(self.text) <= (_ABBREVIATED if self.dotted else 1)


class CreatorNames:
    """The creators' names, in an order that does not depend on that of the facts."""

    def __init__(self, names: Iterable[Name]) -> None:
        self._by_family: dict[str, list[Name]] = {}
        self._by_both: dict[tuple[str, str], list[Name]] = {}
        for name in sorted(set(names)):
            for word in name.family:
                self._by_family.setdefault(word, []).append(name)
                for given in name.given:
                    self._by_both.setdefault((word, given), []).append(name)

    def of_family(self, family: str, beside: Iterable[Token]) -> list[Name]:
        """Of very many only some are tried, first by the given name. A name that is missed counts as a stranger's."""
        names = self._by_family.get(family, [])
        if len(names) <= _NAMESAKES_TRIED:
            return names
        likely = [it for each in beside for it in self._by_both.get((family, folded(each.text)), [])[:_NAMESAKES_TRIED]]
        return likely + names[:_NAMESAKES_TRIED]


def word_classes_in(text: str) -> list[WordClass]:
    """Those of its words, at a fraction of the cost of its tokens."""
    words = _WORDS().findall(unicodedata.normalize("NFC", text).replace("[", "").replace("]", ""))
    return [_sense(word, dotted=False) for word in words]


def tokens_of(text: str, names: CreatorNames) -> list[Token]:
    tokens = list(_words(text))
    for position in reversed(range(len(tokens))):
        if position < len(tokens) and not tokens[position].text[0].islower():
            tokens = _with_creator_at(position, tokens, names)
    tokens = _with_particles_joined(_with_names_joined(_with_shared_family_names(tokens, names)))
    return list(_with_lone_titles_as_names(tokens))


def _words(text: str) -> Iterator[Token]:
    labels = set(_ROLE_IN_BRACKETS().findall(text))
    text = re.sub(r"[\[\]]|['’]s\b", "", unicodedata.normalize("NFC", text))
    text = FROM_A_LANGUAGE().sub(f" {LANGUAGE_PHRASE} ", AND_OTHERS.sub(" others ", HARMLESS().sub(" ", text)))
    text = re.sub(r"\bd\. ?J\.|\bder Jüngere\b|\bthe younger\b", "junior", text)
    for found in _TOKEN().finditer(text):
        if word := found["word"]:
            yield _word(word, dotted=bool(found["dot"]), labels=word in labels)
        else:
            yield Token(
                WordClass.COMMA if found["comma"] else WordClass.STOP if found["stop"] else WordClass.AND, found[0]
            )


@lru_cache(maxsize=8192)
def _word(word: str, *, dotted: bool, labels: bool) -> Token:
    return Token(_sense(word, dotted=dotted), word, dotted, labels=labels)


@lru_cache(maxsize=8192)
def _sense(word: str, *, dotted: bool) -> WordClass:
    if word[0].isdigit() or re.fullmatch(r"[IVX]{2,}", word):
        return WordClass.PLAIN
    if len(word) == 1 and word.isupper() and (dotted or word != "A"):
        return WordClass.NAME
    if word == "Rev" and dotted:
        return WordClass.TITLE
    # A script without capitals shows no difference between a word and a name.
    return word_class_of(plain_words(word).replace(" ", "")) or (
        WordClass.PLAIN if word[0].islower() else WordClass.NAME
    )


def _with_creator_at(position: int, tokens: list[Token], names: CreatorNames) -> list[Token]:
    """If a creator's family name stands there, the whole name becomes one token."""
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
    """Where the given names begin. None if they are somebody else's."""
    start = family = position
    while start and _is_of_family_name(tokens[start - 1], name):
        start -= 1
        family = family if _is_particle(tokens[start]) else start
    given: list[Token] = []
    for index in reversed(range(start)):
        if _can_be_given_name(tokens[index], name):
            given.insert(0, tokens[index])
            start = index
        elif not (index and _may_part_a_name(tokens[index]) and name.has_given(folded(tokens[index - 1].text))):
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
    return token.text in _WITHIN_NAMES or (len(token.text) > 1 and token.text.lower() in _WITHIN_NAMES)


def _may_part_a_name(token: Token) -> bool:
    """`António de Alcântara Prado`, `Karl Freiherr von Altmann`"""
    return _is_particle(token) or token.word_class is WordClass.TITLE


def _is_of_family_name(token: Token, name: Name) -> bool:
    if token.word_class is WordClass.CREATOR:
        return False
    return _is_particle(token) or (not token.text[0].islower() and folded(token.text) in name.family)


def _can_be_given_name(token: Token, name: Name) -> bool:
    if token.word_class is WordClass.CREATOR or not token.text[0].isalpha() or token.text[0].islower():
        return False
    if token.word_class is not WordClass.NAME:  # Ed. for Eduard, or Roman
        is_function_word = token.word_class in (
            WordClass.BY,
            WordClass.OF,
            WordClass.WITH,
            WordClass.AND,
            WordClass.PLAIN,
        )
        return not is_function_word and any(each.startswith(folded(token.text)) for each in name.given)
    return not token.dotted or token.is_initial or any(is_short_for(folded(token.text), it) for it in name.given)


def _end_of(name: Name, position: int, tokens: list[Token], *, is_bare: bool) -> int:
    """Further words of the entry may follow, as in `Ernst II. Herzog von Sachsen` or `Altmann, Karl`."""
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
    """`Jacob und Wilhelm Grimm`."""
    shared = list(tokens)
    for index, (first, joint, second) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False)):
        if first.word_class is WordClass.NAME and joint.word_class is WordClass.AND and second.name:
            relatives = (each for each in names.of_family(second.name.family[-1], [first]) if each != second.name)
            if name := next((each for each in relatives if each.has_given(folded(first.text))), None):
                shared[index] = replace(first, word_class=WordClass.CREATOR, name=name)
    return shared


def _with_names_joined(tokens: list[Token]) -> list[Token]:
    """Capitalised words in a row are one name, or with a word such as `College` one institution."""
    joined: list[Token] = []
    open_ended = False
    for token in tokens:
        is_family_name = (
            token.word_class is WordClass.TITLE and open_ended and joined[-1].word_class is WordClass.NAME
        )  # Erika Graf
        is_part = (is_family_name or token.word_class in (WordClass.NAME, WordClass.OFFICE)) and not token.text[
            0
        ].islower()
        if (
            is_part
            and open_ended
            and not (joined[-1].word_class is WordClass.OFFICE and _is_an_office(joined[-1], token))
        ):
            last = joined.pop()
            word_class = (
                WordClass.OFFICE if _is_institution(token) or last.word_class is WordClass.OFFICE else WordClass.NAME
            )
            text = f"{last.text}{'.' if last.dotted else ''} {token.text}"
            joined.append(Token(word_class, text, token.dotted, last.words + 1))
        else:
            joined.append(token)
        open_ended = is_part and (not token.dotted or token.is_initial)
    for index, (before, token) in enumerate(pairwise(joined), start=1):
        if before.word_class in (WordClass.CREATOR, WordClass.COMMA, WordClass.OFFICE, WordClass.TITLE) and _is_degree(
            token
        ):
            joined[index] = replace(token, word_class=WordClass.OFFICE)
    return joined


def _with_particles_joined(tokens: list[Token]) -> list[Token]:
    """`Arjan de Haan`, but not `Lustspiel von Erika Jung`."""
    joined: list[Token] = []
    for token in tokens:
        start = len(joined)
        while start and _is_particle(joined[start - 1]):
            start -= 1
        follows_given_name = 0 < start < len(joined) and joined[start - 1].word_class is WordClass.NAME
        if (
            token.word_class is WordClass.NAME
            and token.words == 1
            and follows_given_name
            and joined[start].text != "der"
        ):
            parts = [*joined[start - 1 :], token]
            text = " ".join(each.text for each in parts)
            joined[start - 1 :] = [Token(WordClass.NAME, text, token.dotted, sum(each.words for each in parts))]
        else:
            joined.append(token)
    return joined


def _with_lone_titles_as_names(tokens: list[Token]) -> Iterator[Token]:
    """`Altmann ; König` and `Dr. Graf`, but not `König von Sachsen` or `Graf Altmann`."""
    end = Token(WordClass.STOP, ";")
    for before, token, after in zip([end, *tokens], tokens, [*tokens[1:], end], strict=False):
        stands_alone = before.word_class in _BEFORE_A_LONE_NAME and (
            token.dotted or after.word_class in _AFTER_A_LONE_NAME
        )
        if stands_alone and token.word_class is not WordClass.CREATOR and token.text[0].isupper():
            word = plain_words(token.text)
            is_the_usual_office = word == "pastor" and before.word_class is WordClass.COMMA
            if ALSO_FAMILY_NAMES().fullmatch(word) and not is_the_usual_office:
                yield replace(token, word_class=WordClass.NAME)
                continue
        yield token


def _is_an_office(office: Token, following: Token) -> bool:
    """`Pfarrer Jung` is a person."""
    return following.word_class is WordClass.NAME and not _is_institution(office)


def _is_institution(token: Token) -> bool:
    pattern = r"univ|college|school|schule|gymnas|seminar|institut|adem|society|verein|museum|librar|church|kirche|hosp"
    return token.word_class is WordClass.OFFICE and bool(re.search(pattern, token.text.lower()))


def _is_degree(token: Token) -> bool:
    """`M. A.`, `Ph. D.`, `F. R. S.`"""
    return token.word_class is WordClass.NAME and bool(
        re.fullmatch(r"(?:(?:[A-Z]|Ph|LL|Litt|Sc|Th)\.? ?){2,}", token.text)
    )

"""A credit as a row of tokens: creators, other names, and words with a known sense."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sip_rights.rules.credit_words import FROM_A_LANGUAGE, HARMLESS, Sense, sense_of
from sip_rights.rules.names import PARTICLES, Name, folded, is_short_for
from sip_rights.rules.roles import AND_OTHERS
from sip_rights.words import plain_words

_TOKEN = re.compile(r"((?:[^\W_]|[\u0300-\u036f\ufe20-\ufe2fʹʻʼ])+)(\.?)|([,:]|[;/=|]| - |--)|(&)")
_ABBREVIATED = 3
"""Letters. A point after a longer word ends a name."""


@dataclass(frozen=True)
class Token:
    sense: Sense
    text: str
    dotted: bool = False
    words: int = 1
    name: Name | None = None
    """Which creator it is."""

    @property
    def is_initial(self) -> bool:
        return self.text[:1].isupper() and len(self.text) <= (_ABBREVIATED if self.dotted else 1)


def tokens_of(text: str, names: Sequence[Name]) -> list[Token]:
    tokens = list(_words(text))
    for position in reversed(range(len(tokens))):
        if position < len(tokens):
            tokens = _with_creator_at(position, tokens, names)
    return _with_names_joined(_with_shared_family_names(tokens, names))


def _words(text: str) -> Iterator[Token]:
    text = re.sub(r"[\[\]]|['’]s\b", "", unicodedata.normalize("NFC", text))
    text = FROM_A_LANGUAGE.sub(" translated ", AND_OTHERS.sub(" others ", HARMLESS.sub(" ", text)))
    for word, dot, mark, ampersand in _TOKEN.findall(text):
        if word:
            yield Token(_sense(word, dotted=bool(dot)), word, bool(dot))
        elif ampersand:
            yield Token(Sense.AND, ampersand)
        else:
            yield Token(Sense.COMMA if mark in ",:" else Sense.STOP, mark)


def _sense(word: str, *, dotted: bool) -> Sense:
    if word[0].isdigit() or re.fullmatch(r"[IVX]{2,}", word):
        return Sense.PLAIN
    if len(word) == 1 and word.isupper() and (dotted or word != "A"):
        return Sense.NAME
    if word in ("Rev", "Ed") and dotted:  # Rev. John Smith, Ed. Herzog
        return Sense.TITLE if word == "Rev" else Sense.EDITING
    # A script without capitals shows no difference between a word and a name.
    return sense_of(plain_words(word)) or (Sense.PLAIN if word[0].islower() else Sense.NAME)


def _with_creator_at(position: int, tokens: list[Token], names: Sequence[Name]) -> list[Token]:
    """If a creator's family name stands there, the whole name becomes one token."""
    token = tokens[position]
    if token.sense is Sense.CREATOR or token.text[0].islower():
        return tokens
    word = folded(token.text)
    for name in names:
        is_family = word in name.family or (word.endswith("s") and word[:-1] in name.family)
        if is_family and (start := _start_of(name, position, tokens)) is not None:
            end = _end_of(name, position, tokens)
            text = " ".join(each.text for each in tokens[start:end])
            creator = Token(Sense.CREATOR, text, tokens[end - 1].dotted, end - start, name)
            return [*tokens[:start], creator, *tokens[end:]]
    return tokens


def _start_of(name: Name, position: int, tokens: list[Token]) -> int | None:
    """Where the given names begin. None if they are somebody else's."""
    start = position
    while start and tokens[start - 1].text[0].isupper() and folded(tokens[start - 1].text) in name.family:
        start -= 1
    family = start
    while start and (
        tokens[start - 1].text.lower() in PARTICLES - {"und", "of", "the"} or tokens[start - 1].text == "v"
    ):
        start -= 1
    particles = start
    while start and _can_be_given_name(tokens[start - 1], name):
        start -= 1
    given = tokens[start:particles]
    if not given:
        return family
    fitting = [index for index, each in enumerate(given) if name.has_given(folded(each.text))]
    if not fitting:
        return start if not name.given and all(each.is_initial for each in given) else None
    # One unknown word before the name is a further given name or a rank; two are another person.
    strange = [each for each in given[: fitting[0]] if not each.is_initial]
    if len(strange) > 1:
        return start + fitting[0]
    # An initial in the middle is not enough: Erika K. Altmann is not Karl.
    return None if strange and all(given[index].is_initial for index in fitting) else start


def _can_be_given_name(token: Token, name: Name) -> bool:
    if token.sense is Sense.CREATOR or not token.text[0].isalpha() or token.text[0].islower():
        return False
    if token.sense is not Sense.NAME:  # Ed. for Eduard, or Roman
        is_function_word = token.sense in (Sense.BY, Sense.OF, Sense.WITH, Sense.AND, Sense.PLAIN)
        return not is_function_word and any(each.startswith(folded(token.text)) for each in name.given)
    return not token.dotted or token.is_initial or any(is_short_for(folded(token.text), it) for it in name.given)


def _end_of(name: Name, position: int, tokens: list[Token]) -> int:
    """Further words of the entry may follow, as in `Ernst II. Herzog von Sachsen` or `Altmann, Karl`."""
    end = position + 1
    for index in range(end, len(tokens)):
        token = tokens[index]
        if token.sense is not Sense.CREATOR and folded(token.text) in (*name.family, *name.given):
            end = index + 1
        elif token.sense is not Sense.COMMA and (token.text not in PARTICLES or token.sense is Sense.AND):
            break
    return end


def _with_shared_family_names(tokens: list[Token], names: Sequence[Name]) -> list[Token]:
    """`Jacob und Wilhelm Grimm`."""
    shared = list(tokens)
    for index, (first, joint, second) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False)):
        if first.sense is Sense.NAME and joint.sense is Sense.AND and second.name:
            relatives = (each for each in names if each.family == second.name.family and each != second.name)
            if name := next((each for each in relatives if each.has_given(folded(first.text))), None):
                shared[index] = replace(first, sense=Sense.CREATOR, name=name)
    return shared


def _with_names_joined(tokens: list[Token]) -> list[Token]:
    """Capitalised words in a row are one name, or with a word such as `College` one institution."""
    joined: list[Token] = []
    open_ended = False
    for token in tokens:
        is_part = token.sense in (Sense.NAME, Sense.OFFICE) and not token.text[0].islower()
        if is_part and open_ended and not (joined[-1].sense is Sense.OFFICE and _is_an_office(joined[-1], token)):
            last = joined.pop()
            sense = Sense.OFFICE if _is_institution(token) or last.sense is Sense.OFFICE else Sense.NAME
            text = f"{last.text}{'.' if last.dotted else ''} {token.text}"
            joined.append(Token(sense, text, token.dotted, last.words + 1))
        else:
            joined.append(token)
        open_ended = is_part and (not token.dotted or token.is_initial)
    return [replace(each, sense=Sense.OFFICE) if _is_degree(each) else each for each in joined]


def _is_an_office(office: Token, following: Token) -> bool:
    """`Pfarrer Jung` is a person."""
    return following.sense is Sense.NAME and not _is_institution(office)


def _is_institution(token: Token) -> bool:
    pattern = r"univ|college|school|schule|gymnas|seminar|institut|adem|society|verein|museum|librar|church|kirche|hosp"
    return token.sense is Sense.OFFICE and bool(re.search(pattern, token.text.lower()))


def _is_degree(token: Token) -> bool:
    """`M. A.`, `Ph. D.`, `F. R. S.`"""
    return token.sense is Sense.NAME and bool(re.fullmatch(r"(?:(?:[A-Z]|Ph|LL|Litt|Sc|Th)\.? ?){2,}", token.text))

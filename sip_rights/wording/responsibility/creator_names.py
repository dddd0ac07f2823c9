"""Finds the names of "catalogued creators", who have a field of their own in the metadata, in a credit line."""

from collections.abc import Iterable

from msgspec.structs import replace

from sip_rights.wording.people.names import Name, is_short_for, name_spelling
from sip_rights.wording.responsibility.tokens import LONGEST_NAME, Token
from sip_rights.wording.responsibility.word_classes import WordClass
from sip_rights.wording.word_lists import WordList

_TITLE_LIKE_AN_INITIAL = WordList("credits", "title-like-an-initial")
_OPENING_WITH_A_TITLE = WordList("credits", "opening-with-a-title")
_GENITIVE_ENDING = WordList("names", "genitive-ending")
_FUNCTION_WORDS = (WordClass.BY, WordClass.OF, WordClass.WITH, WordClass.AND, WordClass.PLAIN)
_NAMESAKES_TRIED = 20
"""How many creators of one family name are compared with a name in the text."""


class CreatorNames:
    """The names of the creators whom the catalogue lists for a work, indexed by family name.

    They are sorted, so that no result depends on the order in which they were found. `authors` are the names of those
    who have an author's role, and `main_entries` the names of those under whom a catalogue files the work.
    """

    def __init__(self, names: Iterable[Name], authors: Iterable[Name], main_entries: Iterable[Name]) -> None:
        self.authors, self.main_entries = frozenset(authors), frozenset(main_entries)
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
        likely = [
            it for each in beside for it in self._by_both.get((family, name_spelling(each.text)), [])[:_NAMESAKES_TRIED]
        ]
        return likely + names[:_NAMESAKES_TRIED]


def with_creators(tokens: Iterable[Token], names: CreatorNames) -> list[Token]:
    """Return a credit line's tokens with each name of a creator, such as `Karl Altmann`, joined into one token.

    The line is read from its end, because a name is recognised by its family name.
    """
    unread = list(tokens)
    settled: list[Token] = []
    for position in reversed(range(len(unread))):
        while len(unread) > position + LONGEST_NAME:
            settled.append(unread.pop())
        if position < len(unread) and not unread[position].text[0].islower():
            first = max(0, position - LONGEST_NAME)
            unread[first:] = _with_creator_at(position - first, unread[first:], names)
    return _with_shared_family_names([*unread, *reversed(settled)], names)


def _with_creator_at(position: int, tokens: list[Token], names: CreatorNames) -> list[Token]:
    """Return tokens with the words of one creator's name joined, whose family name must be at `position`.

    If no creator in `names` matches there, the tokens are returned unchanged.
    """
    token = tokens[position]
    if token.word_class is WordClass.CREATOR:
        return tokens
    word = name_spelling(token.text)
    beside = tokens[max(0, position - 3) : position + 3]
    uninflected = (word.removesuffix(ending) for ending in sorted(_GENITIVE_ENDING.words))
    for name in names.of_family(word, beside) or [it for each in uninflected for it in names.of_family(each, beside)]:
        if (start := _start_of(name, position, tokens)) is not None:
            end = _end_of(name, position, tokens, is_bare=start == position)
            text = " ".join(each.text for each in tokens[start:end])
            last = tokens[end - 1]
            creator = Token(WordClass.CREATOR, text, last.dotted, end - start, name, before_dots=last.before_dots)
            return [*tokens[:start], creator, *tokens[end:]]
    return tokens


def _start_of(name: Name, position: int, tokens: list[Token]) -> int | None:
    """Return the index of the token at which a creator's name begins, given that the family name is at `position`.

    Returns None if the given names before the family name are somebody else's.
    """
    start = family = position
    while start and _is_of_family_name(tokens[start - 1], name):
        start -= 1
        family = family if tokens[start].is_particle else start
    given: list[Token] = []
    for index in reversed(range(start)):
        if _can_be_given_name(tokens[index], name):
            given.insert(0, tokens[index])
            start = index
        elif not (
            index and _is_particle_or_title(tokens[index]) and name.has_given(name_spelling(tokens[index - 1].text))
        ):
            break
    if not given:
        return family
    if not name.given and all(each.is_initial for each in given):
        return start
    words = [name_spelling(each.text) for each in given]
    if _begins_with_a_title(given, tokens[:start]) and (len(given) == 1 or name.fits(words[1:])):
        return start
    first = next((index for index, word in enumerate(words) if name.has_given(word)), len(words))
    unknown = [each for each in given[:first] if not each.is_initial]
    # One unknown word before the name is a further given name or a rank; two are another person.
    if len(unknown) > 1:
        return start + first if name.fits(words[first:]) else None
    # An initial in the middle is not enough: Erika K. Altmann is not Karl.
    only_initials_fit = all(each.is_initial for each in given[first:])
    return start if name.fits(words) and not (unknown and only_initials_fit) else None


def _begins_with_a_title(given: list[Token], before: list[Token]) -> bool:
    """Tell whether what seems to be the first initial of a name is a title, as M. is in `par M. Karl Altmann`.

    A given name in full must follow, since `M. Altmann` may be a relative. The exception is a credit line that opens
    with `par M.`
    """
    if given[0].text not in _TITLE_LIKE_AN_INITIAL.words:
        return False
    if len(given) > 1 and not given[1].is_initial:
        return True
    return len(before) == 1 and _OPENING_WITH_A_TITLE.matches(f"{before[0].text} {given[0].text}")


def _is_particle_or_title(token: Token) -> bool:
    """Tell whether a token is a particle or a title, which may stand between the words of one name.

    Examples are `António de Alcântara Prado` and `Karl Freiherr von Altmann`.
    """
    return token.is_particle or token.word_class is WordClass.TITLE


def _is_of_family_name(token: Token, name: Name) -> bool:
    """Tell whether a token can be a part of a creator's family name: one of its words, or a particle."""
    if token.word_class is WordClass.CREATOR:
        return False
    return token.is_particle or (not token.text[0].islower() and name_spelling(token.text) in name.family)


def _can_be_given_name(token: Token, name: Name) -> bool:
    """Tell whether a word before a family name in a credit line can be a given name or an initial.

    The word must begin with a letter that is not lower case. A word before a full stop must be an initial, a short
    abbreviation, or short for a given name in `name`. A word with another known meaning counts only if a given name in
    `name` begins with it: `Ed.` usually means editor, but can stand for Eduard.
    """
    if token.word_class is WordClass.CREATOR or not token.text[0].isalpha() or token.text[0].islower():
        return False
    if token.word_class is not WordClass.NAME:  # Ed. for Eduard, or Roman
        return token.word_class not in _FUNCTION_WORDS and any(
            it.startswith(name_spelling(token.text)) for it in name.given
        )
    return not token.dotted or token.is_initial or any(is_short_for(name_spelling(token.text), it) for it in name.given)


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
        if token.word_class is not WordClass.CREATOR and name_spelling(token.text) in further:
            end = index + 1
        elif not (token.is_particle or (is_bare and token.word_class is WordClass.COMMA)):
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
            if name := next((each for each in relatives if each.has_given(name_spelling(first.text))), None):
                shared[index] = replace(first, word_class=WordClass.CREATOR, name=name)
    return shared

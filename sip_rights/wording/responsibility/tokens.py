"""Splits a statement of responsibility (a title page's credit line) into words, set phrases and punctuation marks."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec import Struct

from sip_rights.base.words import plain_words
from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.names import WORD, Name
from sip_rights.wording.responsibility.word_classes import AND_OTHERS, FROM_A_LANGUAGE, WordClass, word_class_of
from sip_rights.wording.word_lists import WordList

_TOKEN = lazy(rf"(?P<word>{WORD}|\d\w*)(?P<dot>\.?)|(?P<comma>[,:(])|(?P<stop>[;/=|]| - |--)|&")
_ROLE_IN_BRACKETS = lazy(r"(?<=\s)[\[(](\w+)\.?[\])]")
_WORDS = lazy(WORD)
_DOTS = lazy(r"\.?[ )]{0,3}(?:\. ?\. ?\.|…)")
_IRRELEVANT_PHRASE = WordList("credits", "irrelevant-phrase")
_POSSESSIVE = WordList("credits", "possessive")
_TITLE_IF_DOTTED = WordList("credits", "title-if-dotted")
_ONE_LETTER_WORD = WordList("credits", "one-letter-word")
_PARTICLE_IN_A_TEXT = WordList("names", "particle-in-a-text")
_PEN_NAME_MARKS = (
    (WordClass.BEFORE_A_REAL_NAME, WordList("credits", "before-a-real-name")),
    (WordClass.AFTER_A_PEN_NAME, WordList("credits", "after-a-pen-name")),
    (WordClass.BEFORE_A_PEN_NAME, WordList("credits", "before-a-pen-name")),
)
_PHRASES = (
    (WordClass.OTHERS, AND_OTHERS),
    (WordClass.TRANSLATING, FROM_A_LANGUAGE),
    (WordClass.KIN, WordList("credits", "the-younger-or-elder")),
)
LONGEST_NAME = 20
"""The most tokens that one name may have. The limit keeps the time linear for a text of any length."""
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
    is_phrase: bool = False
    """Whether the token stands for a set phrase, such as `aus dem Englischen`."""
    before_dots: bool = False
    """Whether three dots follow the token, by which a cataloguer shows that something is left out."""

    @property
    def is_particle(self) -> bool:
        """Whether the token is a particle that may stand within a name, such as "von" or "de"."""
        return (self.text.lower() if len(self.text) > 1 else self.text) in _PARTICLE_IN_A_TEXT.words

    @property
    def is_initial(self) -> bool:
        """Whether the token looks like an initial or a short abbreviated name, such as `K` or `Chr.`"""
        return self.text[:1].isupper() and len(self.text) <= (_LONGEST_ABBREVIATION if self.dotted else 1)


def word_classes_in(text: str) -> list[WordClass]:
    """Return for each word of a text what kind it is, such as a word for "by", for illustrating, or a possible name.

    This is much cheaper than `split`, as no phrases are searched and no tokens are made.
    """
    words = _WORDS().findall(unicodedata.normalize("NFC", text).replace("[", "").replace("]", ""))
    return [_classify(word, dotted=False) for word in words]


def split(text: str, *, with_pen_names: bool) -> Iterator[Token]:
    """Yield a token for each word, set phrase and separating mark of a credit line. Quoted titles are dropped.

    The words of a name are not yet joined. `with_pen_names` says that marks such as `(Pseud.)` count as set phrases.
    """
    labels = set(_ROLE_IN_BRACKETS().findall(text))
    text = _IRRELEVANT_PHRASE.compiled.sub(" ", _POSSESSIVE.compiled.sub("", unicodedata.normalize("NFC", text)))
    may_have_marks = with_pen_names and any(mark in text for mark in "([,")
    for part in _cut_at_phrases(text, _PEN_NAME_MARKS if may_have_marks else ()):
        if isinstance(part, Token):
            yield part
            continue
        for piece in _cut_at_phrases(part.replace("[", "").replace("]", ""), _PHRASES):
            yield from [piece] if isinstance(piece, Token) else _words_and_marks(piece, labels)


def _cut_at_phrases(text: str, phrases: Sequence[tuple[WordClass, WordList]]) -> Iterator[Token | str]:
    """Yield a token for each of these set phrases in a text, and between the tokens the rest of the text."""
    if not phrases:
        yield text
        return
    word_class, wordings = phrases[0]
    start = 0
    for found in wordings.compiled.finditer(text):
        yield from _cut_at_phrases(text[start : found.start()], phrases[1:])
        yield Token(word_class, word_class.name.lower(), is_phrase=True)
        start = found.end()
    yield from _cut_at_phrases(text[start:], phrases[1:])


def _words_and_marks(text: str, labels: set[str]) -> Iterator[Token]:
    """Yield a token for each word and separating mark. `labels` are the words that stand alone in brackets."""
    for found in _TOKEN().finditer(text):
        if word := found["word"]:
            dotted, before_dots = bool(found["dot"]), bool(_DOTS().match(text, found.end("word")))
            word_class = _classify(word, dotted=dotted)
            yield Token(word_class, word, dotted, is_role_label=word in labels, before_dots=before_dots)
        else:
            mark = WordClass.COMMA if found["comma"] else WordClass.STOP if found["stop"] else WordClass.AND
            yield Token(mark, found[0], before_dots=bool(_DOTS().match(text, found.end())))


@lru_cache(maxsize=8192)
def _classify(word: str, *, dotted: bool) -> WordClass:
    """Return what kind of word of a credit line this is, such as a word for "by", a title or a name.

    A word that is in no list counts as a name, unless it begins in lower case. `dotted` says that a full stop follows.
    """
    if word[0].isdigit() or re.fullmatch(r"[IVX]{2,}", word):
        return WordClass.PLAIN
    if len(word) == 1 and word.isupper() and (dotted or word not in _ONE_LETTER_WORD.words):
        return WordClass.NAME
    if dotted and word in _TITLE_IF_DOTTED.words:
        return WordClass.TITLE
    # A script without capitals shows no difference between a word and a name.
    unknown = WordClass.PLAIN if word[0].islower() else WordClass.NAME
    return word_class_of(plain_words(word).replace(" ", "")) or unknown

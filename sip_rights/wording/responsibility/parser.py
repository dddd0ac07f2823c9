"""Reads a statement of responsibility from left to right, and collects the contributors who have no entry."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sip_rights.base.words import plain_words
from sip_rights.facts.model import ResponsibilityStatement
from sip_rights.wording.people.names import Name
from sip_rights.wording.responsibility.tokens import CreatorNames, Token, tokens_of, word_classes_in
from sip_rights.wording.responsibility.word_classes import FROM_A_LANGUAGE, LANGUAGE_PHRASE, PLACES, ROLES, WordClass

_START = Token(WordClass.STOP, ";")
_BEFORE_A_NAME = (
    WordClass.STOP,
    WordClass.BY,
    WordClass.BY_OR_OF,
    WordClass.TITLE,
    WordClass.KIN,
    WordClass.WITH,
    WordClass.MAKING,
    *ROLES,
)
_LEADING_WORDS = frozenset((*ROLES, WordClass.MAKING))
_OF_ANOTHER = (WordClass.TRANSLATING, WordClass.EDITING, WordClass.ILLUSTRATING, WordClass.COMMENTING)
_BEFORE_A_PLACE = ("in", "zu", "aus", "bei", "of", "at", "near", "à")


def may_credit_somebody(statement: ResponsibilityStatement) -> bool:
    """A volume may have thousands of headings, and few have a word that could lead to a maker."""
    if statement.field in ("responsibility", "edition"):
        return True
    word_classes = word_classes_in(statement.text)
    if not _LEADING_WORDS.isdisjoint(word_classes) or FROM_A_LANGUAGE().search(statement.text):
        return True
    if statement.field in ("other", "note"):
        return False
    names_after = (before for before, word in pairwise(word_classes) if word not in (WordClass.PLAIN, WordClass.OF))
    return any(each in (WordClass.BY, WordClass.WITH) for each in names_after)


class _Spot(NamedTuple):
    """A token among its neighbours."""

    earlier: Token
    before: Token
    token: Token
    after: Token


@dataclass
class StatementParser:
    statement: ResponsibilityStatement
    authors: set[Name]
    uncatalogued: list[str] = field(default_factory=list)
    """Names that are no creator's."""
    has_nameless: bool = False
    """Somebody is meant but not named: `by celebrated artists`, `and others`."""
    credited: set[WordClass] = field(default_factory=set)
    uncredited: set[WordClass] = field(default_factory=set)

    _contributions: list[Token] = field(default_factory=list)
    """Those that wait for their maker."""
    _awaits_maker: bool = False
    _describes_somebody: bool = False
    """After a name come offices and places."""
    _has_office: bool = False
    _is_supplement: bool = False
    """The words come after a "with"."""
    _is_kin: bool = False
    _spellings: dict[Name | None, str] = field(default_factory=dict)
    """How each creator was first named."""

    @property
    def _is_about_makers(self) -> bool:
        """Other fields are full of names and of "by" that mean no maker."""
        return self.statement.field == "responsibility"

    @property
    def _is_prose(self) -> bool:
        """Here a word such as "Vorwort" counts only with a stranger's name."""
        return self.statement.field in ("other", "note", "contents")

    def read(self, names: CreatorNames) -> "StatementParser":
        tokens = [_START, _START, *tokens_of(self.statement.text, names), _START, _START]
        for index in range(2, len(tokens) - 1):
            self._take(_Spot(*tokens[index - 2 : index + 2]))
        if self.statement.field in ("note", "contents") and not self.uncatalogued:
            self.uncatalogued += _beside_a_contribution(tokens)
        if self._is_prose:
            self.uncredited, self.has_nameless = set(), False
        return self

    def _take(self, spot: _Spot) -> None:
        match spot.token.word_class:
            case WordClass.STOP:
                self._end_clause()
            case WordClass.CREATOR:
                self._creator(spot)
            case WordClass.NAME if self._is_a_person(spot):
                self.uncatalogued.append(spot.token.text)
                self._contributions, self._awaits_maker, self._describes_somebody = [], False, True
            case WordClass.BY | WordClass.BY_OR_OF:
                self._by(spot)
            case WordClass.AND:
                self._and(spot)
            case WordClass.SELF if self._awaits_maker or (
                spot.before.word_class is WordClass.OF and spot.earlier.word_class in ROLES
            ):
                self._credit()  # By the author, or: mit Zeichnungen des Verfassers
            case WordClass.OTHERS if self._awaits_maker or (
                self._is_about_makers and spot.after.word_class is not WordClass.MAKING
            ):
                self.has_nameless = True
            case WordClass.KIN:
                self._is_kin = True
            case WordClass.OFFICE | WordClass.TITLE:
                self._has_office = True
            case WordClass.MAKING:
                self._describes_somebody = False
            case WordClass.WITH:
                self._is_supplement, self._describes_somebody = True, False
            case word_class if word_class in ROLES:
                self._contribution(spot)

    def _end_clause(self) -> None:
        self._give_up_waiting()
        self.uncredited |= {each.word_class for each in self._contributions}
        self._contributions = []
        self._describes_somebody = self._is_kin = False

    def _give_up_waiting(self) -> None:
        self.has_nameless |= self._awaits_maker
        self._awaits_maker = False

    def _credit(self) -> None:
        self.credited |= {each.word_class for each in self._contributions}
        self._contributions, self._awaits_maker = [], False

    def _creator(self, spot: _Spot) -> None:
        token = spot.token
        if self._is_a_namesake(spot):
            self.uncatalogued.append(token.text)
        self._spellings.setdefault(token.name, token.text)
        if self._is_the_one_translated(spot):
            self.uncredited.add(WordClass.TRANSLATING)
            self._contributions = [each for each in self._contributions if each.word_class is not WordClass.TRANSLATING]
        self._credit()
        # In a list of bare family names, the next word is another of them.
        self._describes_somebody = token.words > 1 or spot.after.word_class is not WordClass.COMMA
        self._is_kin = self._has_office = False

    def _is_a_namesake(self, spot: _Spot) -> bool:
        """A second mention as somebody's son, or in another spelling and another role."""
        first = self._spellings.get(spot.token.name)
        is_kin = self._is_kin or spot.after.word_class is WordClass.KIN
        return first is not None and (is_kin or (first != spot.token.text and bool(self._contributions)))

    def _is_the_one_translated(self, spot: _Spot) -> bool:
        """`Translated from the German of Karl Altmann`, `Aus dem Englischen von Charles Oldman`"""
        words = {each.text for each in self._contributions if each.word_class is WordClass.TRANSLATING}
        is_author = spot.token.name in self.authors
        return bool(words) and is_author and (not self._awaits_maker or words == {LANGUAGE_PHRASE})

    def _is_a_person(self, spot: _Spot) -> bool:
        before, is_full_name = spot.before, spot.token.words > 1
        if self._awaits_maker:
            return before.word_class is not WordClass.OF and (
                self._is_about_makers or before.word_class is not WordClass.PLAIN
            )
        if not self._is_about_makers:
            return _follows_a_label(spot) or (is_full_name and not self._is_prose and _follows_a_work(spot))
        if before.word_class is WordClass.TITLE:
            return True
        if self._describes_somebody:
            return not self._is_a_place(spot)
        is_a_date = before.word_class is WordClass.COMMA and spot.after.text[0].isdigit()  # Leipzig 1912, March 14
        is_a_verb = before.word_class is WordClass.STOP and (
            spot.after.word_class is WordClass.BY or _is_participle(spot.token)
        )
        stands_like_a_name = before.word_class in (*_BEFORE_A_NAME, WordClass.COMMA, WordClass.OFFICE)
        return is_full_name or (stands_like_a_name and not is_a_date and not is_a_verb)

    def _is_a_place(self, spot: _Spot) -> bool:
        """Or a subject or an employer, in what follows a name."""
        before, words = spot.before, spot.token.words
        if before.word_class in (WordClass.CREATOR, WordClass.OFFICE):
            return False
        if before.word_class in (WordClass.OF, WordClass.BY, WordClass.BY_OR_OF) or before.text.lower() == "the":
            if self._has_office or before.text in _BEFORE_A_PLACE:
                is_a_realm = spot.earlier.word_class is WordClass.OFFICE and before.word_class is WordClass.BY
                return words <= 2 or is_a_realm
            return words == 1 and before.word_class is WordClass.OF
        if (
            before.word_class is WordClass.COMMA
            and spot.earlier.word_class in (WordClass.CREATOR, WordClass.NAME)
            and not self._has_office
        ):
            return bool(PLACES().fullmatch(plain_words(spot.token.text)))
        return words == 1

    def _by(self, spot: _Spot) -> None:
        before, token = spot.before, spot.token
        if before.word_class is WordClass.OFFICE and not self._contributions and token.text.lower() != "by":
            return  # Herzog von Sachsen
        if spot.after.text[0].isdigit():
            return
        if before.dotted and token.text[0].isupper() and len(before.text) > 7:  # Illustrated. By Karl Altmann
            self._end_clause()
        if self._brings_a_maker(spot):
            self._give_up_waiting()
            self._awaits_maker, self._describes_somebody = True, False

    def _brings_a_maker(self, spot: _Spot) -> bool:
        before, after = spot.before.word_class, spot.after
        is_a_person = after.word_class is WordClass.TITLE or (after.word_class is WordClass.NAME and after.words > 1)
        if spot.token.word_class is WordClass.BY_OR_OF:
            return before in ROLES or (self._is_about_makers and before in (WordClass.MAKING, WordClass.STOP))
        if self.statement.field in ("other", "note"):
            return bool(self._contributions) or (before is WordClass.MAKING and is_a_person)
        if self.statement.field == "contents":
            return bool(self._contributions) or is_a_person
        if self.statement.field == "subtitle":
            return before is WordClass.MAKING or bool(self._contributions) or is_a_person
        return True

    def _and(self, spot: _Spot) -> None:
        before, after = spot.before.word_class, spot.after.word_class
        if before in (WordClass.OFFICE, WordClass.TITLE) and after in (WordClass.OFFICE, WordClass.TITLE):
            return  # Dr. jur. und phil.
        if self._awaits_maker:
            self.has_nameless = True  # by various hands and Karl Altmann
        elif before is WordClass.CREATOR and (self._is_about_makers or self.credited):
            self._awaits_maker = after not in (*ROLES, WordClass.MAKING, WordClass.WITH)
        elif before is WordClass.COMMA and self._describes_somebody and self._is_about_makers:
            self._awaits_maker = after in (WordClass.NAME, WordClass.TITLE, WordClass.KIN)

    def _contribution(self, spot: _Spot) -> None:
        token = spot.token
        if not self._is_about_makers and spot.after.word_class is not WordClass.BY and self._is_no_contribution(token):
            return
        if self._describes_somebody and _labels_the_name_before(token, spot.after):
            self.credited.add(token.word_class)
            return
        self._give_up_waiting()
        self._contributions.append(token)
        self._describes_somebody = False

    def _is_no_contribution(self, token: Token) -> bool:
        """`2nd ed.`, or a title's topic: `an introduction to botany`."""
        is_topic = self.statement.field != "edition" and not self._is_supplement
        return token.text.lower() in ("ed", "éd") or (
            is_topic and token.word_class in (WordClass.REVISING, WordClass.CONTRIBUTING)
        )


def _follows_a_work(spot: _Spot) -> bool:
    """`nach Erika Jung`, `Text: Erika Jung`, `poèmes de Paul Jung`"""
    is_joined = spot.before.text in (",", ":", "der", "des", "of", "de", "di")
    lead = spot.earlier if is_joined else spot.before
    return lead.word_class in (WordClass.MAKING, *ROLES) or (
        spot.before.word_class is WordClass.WITH and spot.before.text.islower()
    )


def _beside_a_contribution(tokens: list[Token]) -> Iterator[str]:
    """`Erika Jung (Ill.)`, `Erika Jung schrieb das Nachwort`: a note has no fixed order of words."""
    names: list[str] = []
    contributes = False
    for earlier, before, token in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token.word_class is WordClass.STOP or (before.dotted and len(before.text) > 7):
            yield from names if contributes else ()
            names, contributes = [], False
        is_a_title = before.text == ":" and earlier.word_class is WordClass.OF  # Translation of: Rheinisches Sagenbuch
        if (
            token.word_class is WordClass.NAME
            and token.words > 1
            and before.text not in _BEFORE_A_PLACE
            and not is_a_title
        ):
            names.append(token.text)
        contributes |= token.word_class in _OF_ANOTHER and token.text.lower() not in ("ed", "éd")


def _follows_a_label(spot: _Spot) -> bool:
    """`Illustrationen: Jung`, `Illustrations, Erika Jung`, `Text: Erika Jung`"""
    label, mark, is_full_name = spot.earlier.word_class, spot.before.text, spot.token.words > 1
    if label in (WordClass.MAKING, WordClass.REVISING):
        return mark == ":" and is_full_name
    return label in ROLES and (mark == ":" or (mark == "," and is_full_name))


def _is_participle(token: Token) -> bool:
    return len(token.text) > 6 and token.text.endswith("ed")


def _labels_the_name_before(token: Token, after: Token) -> bool:
    """`Karl Altmann (Hrsg.)`, `Karl Altmann, editor`"""
    is_a_noun = plain_words(token.text) in ("herausgeber", "ubersetzer", "editor", "editors", "editeur", "translator")
    is_bracketed = token.labels and token.word_class in (
        WordClass.EDITING,
        WordClass.CONTRIBUTING,
        WordClass.TRANSLATING,
    )
    return after.word_class is not WordClass.BY and (is_bracketed or (is_a_noun and after.word_class is WordClass.STOP))

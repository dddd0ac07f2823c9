"""Finds the contributors whom a statement of responsibility (a title page's credit line) names but the catalogue omits.

The text is read from left to right. A "catalogued creator" is one who has a field of their own in the metadata. Titles,
notes and headings are parsed too, more warily.
"""

from collections.abc import Sequence
from itertools import pairwise

from msgspec import Struct, field

from sip_rights.facts.raw import ResponsibilityStatement
from sip_rights.wording.people.names import Name
from sip_rights.wording.responsibility import authorship, neighbours
from sip_rights.wording.responsibility.creator_names import CreatorNames
from sip_rights.wording.responsibility.name_tokens import tokens_of
from sip_rights.wording.responsibility.neighbours import EDITION_OR_EDITOR, TokenInContext
from sip_rights.wording.responsibility.tokens import Token, word_classes_in
from sip_rights.wording.responsibility.word_classes import CONTRIBUTIONS, FROM_A_LANGUAGE, LEADS_TO_A_MAKER, WordClass
from sip_rights.wording.word_lists import WordList

_NEVER_OF = WordList("credits", "never-of")
_PARTICIPLE = WordList("credits", "participle")
_TITLE_OF_A_WOMAN = WordList("credits", "title-of-a-woman")
_BOUNDARY = Token(WordClass.STOP, ";")
"""The token that pads the list of tokens at both ends, so that every word has neighbours."""
_MARKS = (WordClass.STOP, WordClass.COMMA)
_PREPOSITIONS = (WordClass.BY, WordClass.BY_OR_OF, WordClass.WITH)
_RANKS = (WordClass.OFFICE, WordClass.TITLE)
_BEFORE_A_NAME = (*_MARKS, *_PREPOSITIONS, *_RANKS, *LEADS_TO_A_MAKER, WordClass.KIN)


def may_credit_somebody(statement: ResponsibilityStatement) -> bool:
    """Tell quickly whether a text from the metadata may credit a contributor, and so is worth parsing.

    A title page's credit line and an edition statement always may. Other texts need a word such as `illustriert` or
    `Vorwort`, or in subtitles and headings a "by" or "with". A volume may have thousands of headings, and few have such
    a word.
    """
    if statement.field in ("responsibility", "edition"):
        return True
    classes = word_classes_in(statement.text)
    if not LEADS_TO_A_MAKER.isdisjoint(classes) or FROM_A_LANGUAGE.matches(statement.text):
        return True
    if statement.field in ("other", "note"):
        return False
    before_names = (before for before, word in pairwise(classes) if word not in (WordClass.PLAIN, WordClass.OF))
    return any(each in (WordClass.BY, WordClass.WITH) for each in before_names)


class StatementParser(Struct):
    """Compares one credit line, or a title or note that may credit somebody, with the creators in the catalogue.

    After `read`, the public attributes say who is missing from the catalogue, and which contributions are accounted
    for.
    """

    statement: ResponsibilityStatement
    names: CreatorNames
    """The creators whom the catalogue lists."""
    uncatalogued: list[str] = field(default_factory=list)
    """The names of contributors in the text who are not among the catalogued creators."""
    has_nameless: bool = False
    """Whether a contributor is meant but not named, as in `by celebrated artists` or `and others`."""
    credited: set[WordClass] = field(default_factory=set)
    """The kinds of contribution, such as illustrating, that the text attributes to a catalogued creator."""
    uncredited: set[WordClass] = field(default_factory=set)
    """The kinds of contribution, such as illustrating, that the text mentions without saying who made them."""
    author: Name | None = None
    """The catalogued creator whom the text names with a plain "by", if it says nothing else."""

    _leaves_names_out: bool = False
    """Whether dots have been read that stand for further contributors."""
    _dots_mean_names: bool = False
    """Whether dots at this point would stand for further contributors."""
    _is_after_and: bool = False
    """Whether an "and" has been read in this clause, since the last catalogued creator."""
    _pending_roles: list[Token] = field(default_factory=list)
    """The words for a contribution, such as `illustrated`, for which no person has been named yet."""
    _awaits_maker: bool = False
    """Whether a "by" or an "and" has announced a name that has not come yet."""
    _is_after_name: bool = False
    """Whether a name has just been read, so that the next words may be that person's offices and places."""
    _has_office: bool = False
    """Whether an office or a title has been read since the last catalogued creator."""
    _is_supplement: bool = False
    """Whether a "with" has been read, after which words name added matter and not the work's topic."""
    _is_kin: bool = False
    """Whether a word such as "son" has been read in this clause, since the last catalogued creator."""
    _spellings: dict[Name | None, str] = field(default_factory=dict)
    """The spelling in which the text first named each catalogued creator."""

    @property
    def _is_about_makers(self) -> bool:
        """Whether the text being parsed is a title page's credit line (statement of responsibility).

        In other texts, such as titles, edition statements and notes, a name or a "by" often refers to no contributor.
        """
        return self.statement.field == "responsibility"

    @property
    def _is_prose(self) -> bool:
        """Whether the text being parsed is a title, an abstract, a note or a table of contents.

        In such a text, a word like "Vorwort" without a name is no sign that a contributor is missing from the
        catalogue.
        """
        return self.statement.field in ("other", "note", "contents")

    def read(self, sole_author: Sequence[Name] = ()) -> "StatementParser":
        """Parse the credit line, and return this parser with the results in its attributes.

        If the catalogue lists Karl Altmann, `von Karl Altmann ; illustriert von Erika Jung` leaves Erika Jung in
        `uncatalogued`. `sole_author` has the names of the work's only author, if the line is that of the title page.
        """
        tokens = tokens_of(self.statement.text, self.names, with_pen_names=self._is_about_makers)
        if self._is_about_makers:
            tokens = authorship.with_pen_names_resolved(tokens, sole_author)
            self.author = authorship.author_named_by(tokens)
        tokens = [_BOUNDARY, _BOUNDARY, *tokens, _BOUNDARY, _BOUNDARY]
        for index in range(2, len(tokens) - 1):
            here = TokenInContext(*tokens[index - 2 : index + 2])
            self._read_token(here)
            if here.token.before_dots:
                self._read_dots(here)
        if self.statement.field in ("note", "contents") and not self.uncatalogued:
            self.uncatalogued += neighbours.names_beside_a_contribution(tokens)
        if self._is_prose:
            self.uncredited, self.has_nameless = set(), False
        self.has_nameless |= self._leaves_names_out
        return self

    def _read_token(self, here: TokenInContext) -> None:
        """Update the parser's state for one token of a credit line, by its kind: a name, "by", a role and so on."""
        before, after = here.before.word_class, here.after.word_class
        match here.token.word_class:
            case WordClass.STOP:
                self._end_clause()
            case WordClass.CREATOR:
                self._read_creator(here)
            case WordClass.NAME if self._is_a_person(here):
                self.uncatalogued.append(here.token.text)
                self._pending_roles, self._awaits_maker, self._is_after_name = [], False, True
            case WordClass.BY | WordClass.BY_OR_OF:
                self._read_by(here)
            case WordClass.AND:
                self._read_and(here)
            case WordClass.SELF if self._awaits_maker or (
                before is WordClass.OF and here.earlier.word_class in CONTRIBUTIONS
            ):
                self._credit_contributions()  # `by the author`, `mit Zeichnungen des Verfassers`
            case WordClass.OTHERS if self._awaits_maker or (self._is_about_makers and after is not WordClass.MAKING):
                self.has_nameless = True
            case WordClass.KIN:
                self._is_kin = True
            case WordClass.OFFICE | WordClass.TITLE:
                self._has_office = True
                self._is_kin |= _TITLE_OF_A_WOMAN.matches(here.token.text)
            case WordClass.MAKING:
                self._is_after_name = False
            case WordClass.WITH:
                self._is_supplement, self._is_after_name = True, False
            case word_class if word_class in CONTRIBUTIONS:
                self._read_contribution(here)

    def _read_dots(self, here: TokenInContext) -> None:
        """Handle three dots, by which the German rules leave out all contributors of one kind but the first.

        In `edited ... by` the dots stand for other words. Outside a credit line, they must follow the name at once.
        """
        if self._is_about_makers:
            ends_a_credit = not self._pending_roles or here.after.word_class is WordClass.STOP
        else:
            ends_a_credit = here.token.word_class is WordClass.CREATOR
        self._leaves_names_out |= self._dots_mean_names and ends_a_credit

    def _end_clause(self) -> None:
        """Finish a clause of a credit line, as at a semicolon, and reset the parser's state for the next.

        Contributions such as `illustriert` for which nobody was named go into `uncredited`. If a "by" still awaits its
        name, `has_nameless` is set.
        """
        self._stop_awaiting_maker()
        self.uncredited |= {each.word_class for each in self._pending_roles}
        self._pending_roles = []
        self._is_after_name = self._is_kin = self._is_after_and = self._dots_mean_names = False

    def _stop_awaiting_maker(self) -> None:
        """Give up on the name that should have followed a "by" or an "and" in a credit line.

        If the parser was still expecting such a name, `has_nameless` is set, because a contributor is meant but not
        named.
        """
        self.has_nameless |= self._awaits_maker
        self._awaits_maker = False

    def _credit_contributions(self) -> None:
        """Record that a creator in the catalogue made the contributions just read, such as `illustriert`.

        The kinds of contribution are added to `credited`, and the parser no longer expects a name.
        """
        self.credited |= {each.word_class for each in self._pending_roles}
        self._pending_roles, self._awaits_maker = [], False

    def _read_creator(self, here: TokenInContext) -> None:
        """Handle a name in the credit line that matches a creator in the catalogue.

        The contributions just read, such as `illustriert`, are credited to that creator. The exception is a translation
        if the name is the original's author, as in `Translated from the German of Karl Altmann`.

        If the name probably means another person of the same name, such as a son, it is also added to `uncatalogued`.
        """
        token = here.token
        if self._is_a_namesake(here):
            self.uncatalogued.append(token.text)
        self._spellings.setdefault(token.name, token.text)
        # Rules that leave authors out give no main entry. Dots after a main entry stand for titles and offices.
        is_credited = self._is_about_makers or self._awaits_maker
        is_first_of_a_kind = is_credited and not self._is_after_and and token.name not in self.names.main_entries
        self._dots_mean_names |= is_first_of_a_kind or bool(self._pending_roles)
        if self._is_translated_author(here):
            self.uncredited.add(WordClass.TRANSLATING)
            self._pending_roles = [it for it in self._pending_roles if it.word_class is not WordClass.TRANSLATING]
        self._credit_contributions()
        # In a list of bare family names, the next word is another of them.
        self._is_after_name = token.words > 1 or here.after.word_class is not WordClass.COMMA
        self._is_kin = self._has_office = self._is_after_and = False

    def _is_a_namesake(self, here: TokenInContext) -> bool:
        """Tell whether a creator's name in a credit line probably means a second person of that name.

        That is assumed if a word such as "son" goes with a repeated name, or with an author's name after a word for a
        contribution, such as `illustriert`. It is also assumed if a name is repeated in another spelling, after such a
        word or after "and".
        """
        first, contributes = self._spellings.get(here.token.name), bool(self._pending_roles)
        if self._is_kin or here.after.word_class is WordClass.KIN:
            return first is not None or (contributes and here.token.name in self.names.authors)
        return first not in (None, here.token.text) and (contributes or self._is_after_and)

    def _is_translated_author(self, here: TokenInContext) -> bool:
        """Tell whether the creator after a word for "translated" is the original's author, and not the translator.

        Examples are `Translated from the German of Karl Altmann` and `Aus dem Englischen von Charles Oldman`.
        """
        words = [each for each in self._pending_roles if each.word_class is WordClass.TRANSLATING]
        is_author = here.token.name in self.names.authors
        return bool(words) and is_author and (not self._awaits_maker or all(each.is_phrase for each in words))

    def _is_a_person(self, here: TokenInContext) -> bool:
        """Tell whether capitalised words in a credit line, which match no creator in the catalogue, name a contributor.

        The words might also be a place, a month or a verb. The neighbouring words and the kind of text decide.
        """
        before, after, is_full_name = here.before.word_class, here.after, here.token.words > 1
        if self._awaits_maker:
            return before is not WordClass.OF and (self._is_about_makers or before is not WordClass.PLAIN)
        if not self._is_about_makers:
            return neighbours.follows_a_label(here) or (
                is_full_name and not self._is_prose and neighbours.follows_a_work(here)
            )
        if before is WordClass.TITLE:
            return True
        if self._is_after_name:
            return not neighbours.is_a_place(here, has_office=self._has_office)
        is_a_date = before is WordClass.COMMA and after.text[0].isdigit()  # Leipzig 1912, March 14
        is_a_verb = before is WordClass.STOP and (
            after.word_class is WordClass.BY or _PARTICIPLE.matches(here.token.text)
        )
        return is_full_name or (before in _BEFORE_A_NAME and not is_a_date and not is_a_verb)

    def _read_by(self, here: TokenInContext) -> None:
        """Handle a "by" or "von" in a credit line, by noting whether a contributor's name must follow.

        No name is expected after the "von" of `Herzog von Sachsen`, or if a number comes next. A "By" that begins a
        sentence also ends the previous clause.
        """
        before, token = here.before, here.token
        if before.word_class is WordClass.OFFICE and not self._pending_roles and not _NEVER_OF.matches(token.text):
            return  # Herzog von Sachsen
        if here.after.text[0].isdigit():
            return
        if before.dotted and token.text[0].isupper() and len(before.text) > 7:  # Illustrated. By Karl Altmann
            self._end_clause()
        if self._introduces_a_maker(here):
            self._stop_awaiting_maker()
            self._awaits_maker, self._is_after_name = True, False

    def _introduces_a_maker(self, here: TokenInContext) -> bool:
        """Tell whether a word such as "von" or "by" is followed by a contributor, and does not just mean "of" or
        "from".

        That depends on the neighbouring words, and on whether the text is a credit line, a title or a note.
        """
        before, after = here.before.word_class, here.after
        is_a_full_name = after.word_class is WordClass.NAME and after.words > 1
        is_a_person = is_a_full_name or after.word_class in (WordClass.TITLE, WordClass.KIN)
        if here.token.word_class is WordClass.BY_OR_OF:
            return before in CONTRIBUTIONS or (self._is_about_makers and before in (WordClass.MAKING, WordClass.STOP))
        if self.statement.field in ("other", "note"):
            return bool(self._pending_roles) or (before is WordClass.MAKING and is_a_person)
        if self.statement.field == "contents":
            return bool(self._pending_roles) or is_a_person
        if self.statement.field == "subtitle":
            return before is WordClass.MAKING or bool(self._pending_roles) or is_a_person
        return True

    def _read_and(self, here: TokenInContext) -> None:
        """Handle an "and" in a credit line, by noting whether another contributor's name must follow.

        After `Karl Altmann and`, a name is expected unless a word such as `illustrated` or `with` comes next. After a
        name and a comma, one is expected only if the next word can begin a name. If a name was still awaited, as in `by
        various hands and …`, the line has an unnamed contributor (`has_nameless`). An "and" between two academic titles
        is ignored.
        """
        before, after = here.before.word_class, here.after.word_class
        if before in _RANKS and after in _RANKS:
            return  # Dr. jur. und phil.
        self._is_after_and = True
        if self._awaits_maker:
            self.has_nameless = True  # by various hands and Karl Altmann
        elif before is WordClass.CREATOR and (self._is_about_makers or self.credited):
            self._awaits_maker = after not in LEADS_TO_A_MAKER and after is not WordClass.WITH
        elif before is WordClass.COMMA and self._is_after_name and self._is_about_makers:
            self._awaits_maker = after in (WordClass.NAME, WordClass.TITLE, WordClass.KIN)

    def _read_contribution(self, here: TokenInContext) -> None:
        """Handle a word for a contribution, such as `illustriert`: keep it until the contributor's name is read.

        If the word labels the name before it, as in `Karl Altmann (Hrsg.)`, the contribution is credited at once.
        Outside a title page's credit line, a word that means something else, as in `2nd ed.`, is skipped.
        """
        token = here.token
        if not self._is_about_makers and here.after.word_class is not WordClass.BY and self._is_no_contribution(token):
            return
        self._dots_mean_names |= self._is_about_makers
        if self._is_after_name and neighbours.labels_the_name_before(token, here.after):
            self.credited.add(token.word_class)
            return
        self._stop_awaiting_maker()
        self._pending_roles.append(token)
        self._is_after_name = False

    def _is_no_contribution(self, token: Token) -> bool:
        """Tell whether a word that usually names a contribution means something else in a title, note or edition
        statement.

        "ed." is taken to mean an edition, as in `2nd ed.`. A word such as "introduction" is taken for the work's topic,
        as in `an introduction to botany`, except after "with" or in an edition statement.
        """
        expects_topics = self.statement.field != "edition" and not self._is_supplement
        may_be_a_topic = token.word_class in (WordClass.REVISING, WordClass.CONTRIBUTING)
        return EDITION_OR_EDITOR.matches(token.text) or (expects_topics and may_be_a_topic)

"""Creators whom only the wording shows. Cataloguers give an entry to some contributors, but copy the whole title page.

A credit is read from left to right. Each name in it must be a creator's, each "by" must lead to one, and each word for
a contribution needs a creator who made it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sip_rights.language import Text, excerpt
from sip_rights.rules.creators import Creator
from sip_rights.rules.credit_tokens import Names, Token, by_family_name, tokens_of
from sip_rights.rules.credit_words import ROLES, Sense
from sip_rights.rules.facts import Credit, Translation
from sip_rights.rules.missing import Gap, Lack, Missing
from sip_rights.rules.names import Name
from sip_rights.rules.roles import has_role
from sip_rights.words import plain_words

_START = Token(Sense.STOP, ";")
_BEFORE_A_NAME = (Sense.STOP, Sense.BY, Sense.BY_OR_OF, Sense.TITLE, Sense.KIN, Sense.WITH, Sense.MAKING, *ROLES)


def gaps_in(said: Sequence[Credit | Translation], creators: Sequence[Creator], *, posthumous: bool) -> Iterator[Gap]:
    """`posthumous`: the edition appeared after the death of every creator, so that none of them can have revised it."""
    if not said:
        return
    people = [each for each in creators if not each.person.corporate]
    names = by_family_name(Name.of(name, each.person.fuller_name) for each in people for name in each.names)
    readers = [_Reader(each).read(names) for each in said if isinstance(each, Credit)]
    covered = {sense for sense, roles in ROLES.items() if any(has_role(each.person, roles) for each in people)}
    covered |= {sense for reader in readers for sense in reader.credited}
    if not posthumous or Sense.EDITING in covered:
        covered.add(Sense.REVISING)

    # A bare link that nothing resolves may be any of the names, and is missing its death year already.
    all_named = all(each.names for each in people)
    for reader in readers:
        credit = excerpt(reader.credit.text, 120)
        if reader.strangers and all_named:
            needed = tuple(Missing(Lack.DEATH_YEAR, name) for name in reader.strangers)
            yield Gap(Text("gap-named", names=tuple(reader.strangers), credit=credit), needed)
        elif reader.strangers or reader.has_nameless or reader.uncredited - covered:
            yield Gap(Text("gap-unnamed", credit=credit))
    if Sense.TRANSLATING not in covered and any(isinstance(each, Translation) for each in said):
        yield Gap(Text("gap-translator"))


@dataclass
class _Reader:
    credit: Credit
    strangers: list[str] = field(default_factory=list)
    """Names that are no creator's."""
    has_nameless: bool = False
    """Somebody is meant but not named: `by celebrated artists`, `and others`."""
    credited: set[Sense] = field(default_factory=set)
    uncredited: set[Sense] = field(default_factory=set)

    _contributions: set[Sense] = field(default_factory=set)
    """Those that wait for their maker."""
    _awaits_maker: bool = False
    _describes_somebody: bool = False
    """After a name come offices and places."""
    _is_supplement: bool = False
    _is_kin: bool = False
    _seen: set[Name | None] = field(default_factory=set)

    @property
    def _is_about_makers(self) -> bool:
        """Other fields are full of names and of "by" that mean no maker."""
        return self.credit.field == "responsibility"

    def read(self, names: Names) -> "_Reader":
        tokens = [_START, *tokens_of(self.credit.text, names), _START]
        for before, token, after in zip(tokens, tokens[1:], [*tokens[2:], _START], strict=False):
            self._take(before, token, after)
        if self.credit.field == "other":
            self.uncredited, self.has_nameless = set(), False
        return self

    def _take(self, before: Token, token: Token, after: Token) -> None:
        match token.sense:
            case Sense.STOP:
                self._end_clause()
            case Sense.CREATOR:
                self._creator(token, after)
            case Sense.NAME:
                self._name(before, token, after)
            case Sense.BY | Sense.BY_OR_OF:
                self._by(before, token, after)
            case Sense.AND:
                self._and(before, after)
            case Sense.SELF if self._awaits_maker or self._contributions:
                self._credit()
            case Sense.OTHERS if self._awaits_maker or (self._is_about_makers and after.sense is not Sense.MAKING):
                self.has_nameless = True
            case Sense.KIN:
                self._is_kin = True
            case Sense.MAKING:
                self._describes_somebody = False
            case Sense.WITH:
                self._is_supplement, self._describes_somebody = True, False
            case sense if sense in ROLES:
                self._contribution(token, after)

    def _end_clause(self) -> None:
        self._give_up_waiting()
        self.uncredited |= self._contributions
        self._contributions = set()
        self._describes_somebody = self._is_kin = False

    def _give_up_waiting(self) -> None:
        self.has_nameless |= self._awaits_maker
        self._awaits_maker = False

    def _credit(self) -> None:
        self.credited |= self._contributions
        self._contributions, self._awaits_maker = set(), False

    def _creator(self, token: Token, after: Token) -> None:
        if token.name in self._seen and (self._is_kin or after.sense is Sense.KIN):  # A son of the same name
            self.strangers.append(token.text)
        self._seen.add(token.name)
        self._credit()
        # In a list of bare family names, the next word is another of them.
        self._describes_somebody = token.words > 1 or after.sense is not Sense.COMMA
        self._is_kin = False

    def _name(self, before: Token, token: Token, after: Token) -> None:
        if self._is_a_person(before, token, after):
            self.strangers.append(token.text)
            self._contributions, self._awaits_maker, self._describes_somebody = set(), False, True

    def _is_a_person(self, before: Token, token: Token, after: Token) -> bool:
        is_full_name = token.words > 1
        if self._awaits_maker:
            return before.sense is not Sense.OF and (self._is_about_makers or before.sense is not Sense.PLAIN)
        if not self._is_about_makers:
            follows_contribution = before.sense in ROLES or before.sense in (Sense.TITLE, Sense.COMMA)
            return is_full_name and follows_contribution and bool(self._contributions) and self.credit.field != "other"
        if before.sense is Sense.TITLE:
            return True
        if self._describes_somebody:
            is_a_place = before.sense in (Sense.OF, Sense.BY, Sense.BY_OR_OF) or before.text.lower() == "the"
            return not is_a_place and (is_full_name or before.sense in (Sense.CREATOR, Sense.OFFICE))
        if before.sense is Sense.COMMA and after.text[0].isdigit():  # A place or a month
            return is_full_name
        is_a_verb = after.sense is Sense.BY or (len(token.text) > 6 and token.text.endswith("ed"))
        if before.sense is Sense.STOP and is_a_verb:  # Gesungen von, Delivered in
            return is_full_name
        return is_full_name or before.sense in (*_BEFORE_A_NAME, Sense.COMMA, Sense.OFFICE)

    def _by(self, before: Token, token: Token, after: Token) -> None:
        if before.sense is Sense.OFFICE and not self._contributions and token.text.lower() != "by":
            return  # Herzog von Sachsen
        if after.text[0].isdigit():
            return
        if before.dotted and token.text[0].isupper() and len(before.text) > 7:  # Illustrated. By Karl Altmann
            self._end_clause()
        follows_a_work = before.sense is Sense.MAKING or before.sense in ROLES
        if token.sense is Sense.BY_OR_OF:
            brings_maker = follows_a_work and (self._is_about_makers or before.sense in ROLES)
            brings_maker |= self._is_about_makers and before.sense is Sense.STOP
        elif self.credit.field in ("responsibility", "edition"):
            brings_maker = True
        elif self.credit.field == "subtitle":
            is_a_person = after.sense is Sense.TITLE or (after.sense is Sense.NAME and after.words > 1)
            brings_maker = follows_a_work or bool(self._contributions) or is_a_person
        else:
            brings_maker = bool(self._contributions)
        if brings_maker:
            self._give_up_waiting()
            self._awaits_maker, self._describes_somebody = True, False

    def _and(self, before: Token, after: Token) -> None:
        if before.sense in (Sense.OFFICE, Sense.TITLE) and after.sense in (Sense.OFFICE, Sense.TITLE):
            return  # Dr. jur. und phil.
        if self._awaits_maker:
            self.has_nameless = True  # by various hands and Karl Altmann
        elif after.sense in (*ROLES, Sense.MAKING, Sense.WITH):
            return
        elif before.sense is Sense.CREATOR and (self._is_about_makers or self.credited):
            self._awaits_maker = True
        elif before.sense is Sense.COMMA and self._describes_somebody and self._is_about_makers:
            self._awaits_maker = after.sense in (Sense.NAME, Sense.TITLE, Sense.KIN)

    def _contribution(self, token: Token, after: Token) -> None:
        sense = token.sense
        if token.text.lower() in ("ed", "éd") and not self._is_about_makers and after.sense is not Sense.BY:
            return  # 2nd ed.
        is_topic = self.credit.field in ("subtitle", "other") and not self._is_supplement
        if sense is Sense.REVISING and is_topic and after.sense is not Sense.BY:
            return  # An introduction to botany
        if sense is Sense.CONTRIBUTING and not self._is_about_makers and after.sense is not Sense.BY:
            return  # In Verbindung mit der Kirchengeschichte
        if self._describes_somebody and _labels_the_name_before(token, after):
            self.credited.add(sense)
            return
        self._give_up_waiting()
        self._contributions.add(sense)
        self._describes_somebody = False


def _labels_the_name_before(token: Token, after: Token) -> bool:
    """`Karl Altmann (Hrsg.)`, `Karl Altmann, editor`"""
    is_a_noun = plain_words(token.text) in ("herausgeber", "ubersetzer", "editor", "editors", "editeur", "translator")
    is_bracketed = token.labels and token.sense in (Sense.EDITING, Sense.CONTRIBUTING, Sense.TRANSLATING)
    return after.sense is not Sense.BY and (is_bracketed or (is_a_noun and after.sense is Sense.STOP))

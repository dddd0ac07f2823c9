"""The words of title pages, classed by what they show about who made the work.

All are in lower case and without accents, as `plain_words` gives them. A capitalised word that is not listed is taken
for a name, which can only keep a work from being declared public domain.
"""

import re
from enum import Enum, auto
from functools import cache

from sip_rights.wording.patterns import lazy
from sip_rights.wording.people.roles import AND_OTHERS


class WordClass(Enum):
    """The kind of a word, name or mark in a title page's credit line, by what it shows about who made the work.

    In `illustriert von Erika Jung`, the kinds are ILLUSTRATING, BY and NAME.
    """

    TRANSLATING = auto()
    EDITING = auto()
    ILLUSTRATING = auto()
    COMMENTING = auto()
    CONTRIBUTING = auto()
    REVISING = auto()
    """A contribution that authors make themselves while they live, such as a revision or an introduction."""
    MAKING = auto()
    """A word for a work, a part of it or its making, such as "Text" or "written", which a name may follow."""
    BY = auto()
    BY_OR_OF = auto()
    """A word that means "by" only at the start of a clause, or after a word for a contribution."""
    OF = auto()
    AND = auto()
    WITH = auto()
    SELF = auto()
    """A word that refers back to the author, such as "himself"."""
    OTHERS = auto()
    TITLE = auto()
    """A title that stands before a name, such as "Dr."."""
    KIN = auto()
    """A word for a relative, such as "son" or "junior"."""
    OFFICE = auto()
    """An office, a degree or an institution."""
    PLAIN = auto()
    """A word that says nothing about who made the work."""
    NAME = auto()
    """A name, or what looks like one, that matches none of the creators whom the catalogue lists."""
    CREATOR = auto()
    """The name of a creator whom the catalogue lists for the work."""
    COMMA = auto()
    """A comma, a colon or an opening parenthesis."""
    STOP = auto()
    """A mark that ends a clause, such as a semicolon or a slash."""


ROLES = {
    WordClass.TRANSLATING: lazy(r"trl|(?:ubers|transl|trad).*|tr"),
    WordClass.EDITING: lazy(r"edt|com|edc|rev|(?:hrsg|herausg|edit|bearb|compil|redakt).*|ed|comp"),
    WordClass.ILLUSTRATING: lazy(r"ill|art|egr|etr|ltg|pht|drm|(?:illus|zeichn|stecher|engrav|kunstler|fotogr).*"),
    WordClass.COMMENTING: lazy(r"aui|aft|wpr|win|wst|wac|wat|ann|cmm|cwt|.*(?:geleitwort|vorwort|nachwort|komment).*"),
    WordClass.CONTRIBUTING: lazy(r"ctb|clb|(?:mitw|mitarb|contrib|joint author).*"),
    WordClass.REVISING: lazy(r"edt|rev|(?:hrsg|herausg|edit|bearb).*|ed"),
}
"""The kinds of word that name a contribution, each with a pattern for the catalogue roles of those who make it."""
LEADS_TO_A_MAKER = frozenset((*ROLES, WordClass.MAKING))
"""The kinds of word, such as "illustriert" or "Text", after which a contributor's name may follow."""

_WORDS = {
    WordClass.TRANSLATING: r"""
        ubers uebers ue?bersetz\w* ue?bertr ue?bertrag\w* verdeutsch\w* nachdicht\w* nachgedichtet tr trans transl
        translat\w* englished rendered trad tradu[ciz]\w* tradott\w vertaal\w* vertaling oversat\w* overs prelozil\w?
        preklad przeklad tłum\w* przeło\w* perevod\w* перевод\w* пер forditotta vertit interprete
    """,
    WordClass.EDITING: r"""
        hrsg hrsgg hg hgg herausg\w* hrg ed eds edd edited editors? edid\w* ediert editee?s? editeurs? edit[oa] cura
        (?:neu|mit)?bearb(?:eit\w+)? red redig\w* redakt\w* besorgt abridged adapted adapt adaptation retold
        nacherzahlt arranged arr arrangiert eingerichtet fortgef\w* fortges\w* continued completed vollendet
        uitgegeven bewerkt recensuit recognovit publiee?s? ред oprac\w*
    """,
    WordClass.ILLUSTRATING: r"""
        ill illus illustr illustriert\w* illustrat(?:ed|ion\w*|or\w*|eurs?) illustree?s? illustrat[oa] ilustr\w*
        \w*zeichnungen \w*zeichn gezeichnet buchschmuck bildschmuck bebildert\w* drawings decorations
        \w*holzschnitten? radierungen lithogra(?:ph|f)ien dessins
        illustraties illustrazion[ei] tekeningen disegni dibujos (?:umschlag|titel|feder)?zeichnung aquarellen?
        (?:kupfer|stahl|holz)?stichen?
        frontispi[ez]\w* titelbild(?:er)? umschlag(?:bild|entwurf|gestaltung)? einband(?:entwurf|gestaltung)
        woodcuts etchings (?:linol|scheren)schnitten?
    """,
    WordClass.COMMENTING: r"""
        nachw nachworte?s? vorw vorworte?s? geleitw geleitworte?s? eingel eingeleitet kommentiert afterword foreword
        postface annotated annotee?s? voorwoord prologo prefazione prefacio forord przedmowa
    """,
    WordClass.CONTRIBUTING: r"""
        mitw mitwirkung mitarb mitarbeit\w* mitverf mitverfasser\w* mithilfe beihilfe beitr beitragen zusammenarb\w*
        verbindung gemeinschaft
        assisted assistance aided collab\w* cooperation conjunction contributions concours gesetzt vertont\w*
    """,
    WordClass.REVISING: r"""
        rev revised revision revid\w* revue?s? enl enlarged augm\w* verm vermehrt\w* erw erweitert\w* erg erganzt\w*
        umgearb\w* ue?berarb\w* umgestaltet\w* rewritten additions zusatzen nachtragen einl einleitung einfuhrung
        introd introduction introductory preface pref vorrede anm anmerkungen notes annotations erl erlautert
        erlauterungen kommentar commentary memoir ausgew ausgewahlt\w* auswahl selected nachlass nachlasse
    """,
    WordClass.MAKING: r"""
        texte?n? musik music musique worte?n? words paroles gedichte?n? poems? dichtung(?:en)? versen? verses poemes?
        poesies fassung essay beitrag aufsatz libretto roman novel novelle erzahlung(?:en)? story motiven bilder[n]?
        abb abbildungen tafeln? taf karten? kt plates? maps? portraits? port bildnis\w* pictures engravings
        photographs photos fotos aufnahmen figuren fig gravures anhang appendix register index begr begrundet
        gesammelt collected compiled comp zusammengestellt zsgest verfasst verf written dargestellt dargest erzahlt
        vorgelegt beschrieben komponiert composed entworfen mitgeteilt mitgetheilt prepared published durchges
        durchgesehen\w* verb verbessert\w* corrected (?:f|ph)otogra(?:f|ph)ien? \w+tafeln komponist(?:in)? kompositionen
        design
    """,
    WordClass.BY: r"von by par door por przez af av auctore autore",
    WordClass.BY_OR_OF: r"v vom durch van de di da del od per",
    WordClass.OF: r"of in im at an am zu zur zum aus bei fur for to on des der du a au te near",
    WordClass.AND: r"und u and et e y en och og i и sowie",
    WordClass.WITH: r"mit with nebst avec con met nach after apres from unter under",
    WordClass.SELF: r"""
        verfassers? verfasserin autors? author auteur himself herself him ihm selbst demselben same
    """,
    WordClass.OTHERS: r"""
        others andere[nr]? weitere[nr]? autres altri alii mitarbeitern fachgenossen fachmannern
    """,
    WordClass.TITLE: r"""
        dr drs prof professor professeur mr miss sir dame lady lord rev revd reverend hon herrn? mme mlle lic theol
        phil med jur iur rer nat pol ing dipl mag pater abbe capt captain col colonel major gen general lieut oberst
        hauptmann frhr freiherrn? freiin graf grafin baron baroness comte count ritter don geh kgl
    """,
    WordClass.KIN: r"""
        jun jr junior fils sohne? son daughter tochter wife widow witwe gattin frau mrs brother bruder nephew neffen?
        grandson enkel
    """,
    WordClass.OFFICE: r"""
        \w*(?:lehrer|dire[ck]tor|re[ck]tor|pfarrer|prediger|do[cz]ent|professor|bischof)(?:in)?
        \w*(?:sekretar|bibliothekar|archivar|inspektor|assistent|prasident)(?:in)? \w{3,}rath? pastor priester dekan
        abt arzt herzog herzogin konig konigin kaiser furst prinz duke earl king prince bishop archbishop dean canon
        vicar curate minister chaplain fellow lecturer instructor tutor master principal president secretary librarian
        member mitglied barrister judge missionary esq dd lld ll phd litt ma sj universit\w* univ college school
        \w*schule \w*gymnasiums? seminar\w* institut\w* a[ck]adem\w* society \w*verein gesellschaft museum library
        \w*bibliothek church \w*kirche department fakultat faculty hospital court army navy \w*anwalt advo[ck]at notar
        \w{3,}arzt ingenieur architekt apotheker superintendent diakon(?:us)? kaplan vikar gelehrter schriftsteller
        attorney surgeon engineer architect physician
    """,
    WordClass.PLAIN: r"""
        the die das dem den ein eine[mnrs]? le la les l un une his her its their seine[mnr]? ihre[mnr]? late \w*aufl
        \w*auflage \w*ausg \w*ausgabe edition \w*abdruck tausend tsd band bd teil theil heft vol volumes? quellen
        akten urkunden neue?[mnrs]? new erste[mnrs]? zweite[mnrs]? dritte[mnrs]? first second third etc usw vortrag
        rede festschrift dissertation inaugural \w{5,}(?:ung|ungen|heit|keit|schaft)
    """,
}
"""The patterns for the words of each class, separated by blanks. A word belongs to the first class that matches it."""

ALSO_FAMILY_NAMES = lazy(
    r"konig|kaiser|graf|herzog|furst|prinz|ritter|baron|abt|bischof|priester|hauptmann|oberst|major|kaplan|pastor"
    r"|king|prince|bishop|dean|duke|earl|lord|judge|church|court|chaplain|canon|master|comte"
)
"""Titles and offices that are somebody's name where they stand alone."""
OFFICES_AFTER_A_COMMA = ("pastor",)
"""Those of ALSO_FAMILY_NAMES that remain an office after a comma, as in `Karl Altmann, Pastor`."""
PLACES = lazy(
    r"berlin|leipzig|dresden|munchen|wien|hamburg|koln|frankfurt|stuttgart|breslau|konigsberg|gottingen|heidelberg"
    r"|tubingen|jena|halle|bonn|marburg|freiburg|strassburg|zurich|basel|bern|prag|graz|hannover|bremen|nurnberg"
    r"|chemnitz|weimar|kiel|rostock|greifswald|erlangen|wurzburg|giessen|darmstadt|karlsruhe|charlottenburg|magdeburg"
    r"|dusseldorf|paris|oxford|cambridge|edinburgh|dublin|glasgow|boston|philadelphia|chicago|baltimore|amsterdam"
)
"""Well-known cities. Any other lone word after a name and a comma may be the name of a second person."""

_LANGUAGES = (
    r"(?:\w+ischen|deutschen|engl|franz|frz|ital|lat|griech|russ|span|schwed|dän|norweg|holl|ungar|poln|amerikan"
    r"|german|french|english|latin|greek|italian|spanish|russian|dutch|danish|swedish|norwegian|hebrew|arabic"
    r"|allemand|anglais)"
)
FROM_A_LANGUAGE = lazy(
    rf"\b(?:(?:aus|nach) de[mr]|aus d\.|a\. ?d\.|from the|de l['’])\s*{_LANGUAGES}\b"
    r"(?=\s*(?:$|[^\w\s]|(?:von|by|par|of|de[sr]?)\b|v\.|[uü]e?ber|orig))"
    rf"|\b(?:into {_LANGUAGES}|ins (?:Deutsche|Dt\b)|(?:deutsch|dt\.)(?= (?:von|v\.))"
    rf"|(?:deutsche|dt\.) (?:Ausg|Fassung|Bearb)\w*|english version)",
    re.I,
)
"""Phrases that say "translated" without the word, such as "aus dem Englischen"."""
LANGUAGE_PHRASE = "englished"
"""The word that replaces a phrase of FROM_A_LANGUAGE before parsing. Its class is TRANSLATING."""

_IRRELEVANT_PHRASES = lazy(
    r"\"[^\"]*\"|“[^”]*”|„[^“”]*[“”]|»[^«]*«|\bby (?:authority|order|permission|request|command)\b"
    r"|\b(?:\w+ )?(?:author|editor|translator|Verfasser(?:in)?) (?:of|von|des|der)\b(?= *[\"“„»])",
    re.I,
)
"""Quoted titles, and phrases such as "by permission", in which "by" introduces no contributor."""


def with_phrases_replaced(text: str) -> str:
    """Return a title page's credit line with each set phrase replaced by one word that the parser knows.

    "et al." becomes "others", and "der Jüngere" becomes "junior". Quoted titles and irrelevant phrases, such as "by
    permission", are removed.
    """
    text = AND_OTHERS.sub(" others ", _IRRELEVANT_PHRASES().sub(" ", text))
    text = FROM_A_LANGUAGE().sub(f" {LANGUAGE_PHRASE} ", text)
    return re.sub(r"\bd\. ?J\.|\bder Jüngere\b|\bthe younger\b", "junior", text)


def word_class_of(word: str) -> WordClass | None:
    """Return the kind of a word from a title page, such as BY for "von", or None if the word is in no list.

    The word must be in lower case and without accents, as `plain_words` gives it.
    """
    found = _pattern().fullmatch(word)
    return WordClass[found.lastgroup] if found and found.lastgroup else None


@cache
def _pattern() -> re.Pattern[str]:
    """Return one regular expression for all known words of title pages, with a named group for each kind of word."""
    groups = (f"(?P<{word_class.name}>{'|'.join(words.split())})" for word_class, words in _WORDS.items())
    return re.compile("|".join(groups))

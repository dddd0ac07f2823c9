"""The words by which people reserve the rights in a work or restrict access to it, wherever they write them."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from sip_rights.base.words import plain_words
from sip_rights.wording.patterns import Words
from sip_rights.wording.rights import other_languages

_ADDRESS = re.compile(
    r"""(?:https?://|info:|\b(?:[\w-]+\.)+(?:org|de|eu)/)(?:(?!https?://)[^\s<>"'“”„|])*[^\s<>"'“”„|.,;:)\]}]""", re.I
)
_ACCENT = re.compile("[\\u0300-\\u036f]")
SOFT_HYPHEN = "\N{SOFT HYPHEN}"


# All patterns are matched against lower-case text without accents (see `folded`). Each must contain one of STEMS.
COPYRIGHT_SIGN = Words(r"[©℗]|\(c\) ?\d{4}|^\(c\) (?!tafel|karte|teil|band)\w+ \w")

COPYRIGHT_NOTICE = Words(
    r"\bcopyright(?: ?:| by\b| \d{4}| holder| owner| notice)|^copyright (?!page|date|year|not\b|status)\w",
    r"\brechteinhaber|^rechte ?(?::|beim? )|\burheberrecht\w*(?: ?:| (?:liegt|liegen|verbleibt|bei)\b)",
)
"""Wordings that name the rights holder, as a licence may do too."""

RESERVATION = Words(
    r"urheberrecht\w*[ -]?(?:geschue?tzt|schutz|vorbehalt)|(?:rechtlich|urheberrecht\w*) geschue?tzt",
    r"unterlieg\w+ (?:\w+ ){0,4}urheberrecht|es gilt das (?:\w+ )?urheberrecht|nicht (?:\w+ )?gemeinfrei",
    r"rechte? (?:\w+ ){0,3}vorbehalten|rechtevorbehalt|rights? (?:are )?reserved",
    r"rechte (?:\w+ ){0,3}(?:liegen |verbleiben )bei|\b(?:nutzungs|bild|verwertungs)rechte(?: ?:| bei)",
    r"\b(?:in|under|by|to)[ _-]?copyright|copyrighted|copyright[ -](?:protect|restrict)|not in the public domain",
    r"schutzfrist|leistungsschutz|\bvg[ -](?:wort|bild)|verwaistes werk|orphan(?:ed)? work",
    r"rechte(?:lage|status)? (?:\w+ ){0,2}(?:ungeklae?rt|unklar|nicht geklae?rt)",
    r"urheberrechtl\. gesch|urheberrechte? (?:\w+ ){0,2}beachten|\burhg\b|alle rechte beim?\b",
    r"(?:werk|text|bild|inhalt)\w* (?:ist|sind) (?:noch )?geschue?tzt|geschue?tzt bis",
    r"(?:gemein|\b)frei (?:erst )?ab \d{4}",
    r"rechteklae?rung (?:steht|offen|ausstehend|nicht|erforderlich)|nutzungsrechte? (?:\w+ )?nicht|vergriffenes werk",
    r"(?:copyright|rights)(?: status)? (?:\w+ )?(?:undetermined|not cleared|unclear)",
    r"mit freundlicher (?:genehmigung|erlaubnis)|(?:by|with)(?: the)?(?: kind)? permission of",
    r"(?:nachdruck|vervielfae?ltigung|weitergabe|nutzung) (?:\w+ ){0,2}(?:verboten|untersagt|nicht gestattet)",
    r"nur (?:\w+ )?nicht[ -]?kommerziell|non[ -]?commercial (?:use|purposes) only",
    r"(?:lizenz|licen[cs]e)\w* (?:\w+ ){0,3}(?:gilt nicht|nicht fue?r|erstreckt sich nicht|not (?:apply|cover|extend))",
    r"(?:nicht (?:\w+ )?(?:unter|von)|ausgenommen von|(?:excluded|exempt) from|not (?:covered|included) (?:by|in))"
    r" (?:[\w-]+ ){0,3}[\w-]*(?:lizenz|licen[cs]e)|von der [\w-]*lizenz (?:\w+ ){0,2}ausgenommen",
    r"third[ -]party (?:material|content|rights|copyright)|rechte dritter|anderen (?:lizenz|nutzungs)bedingungen",
    r"(?:personal|private|research|educational|scholarly) (?:use|study|purposes) only",
    r"not for (?:re|commercial )\w*(?:use|distrib)",
    r"nur (?:fue?r|zu[mr]?) (?:\w+ )?(?:wissenschaftlich|privat|persoe?nlich|forschung|studien)\w*"
    r" ?(?:zweck|gebrauch|nutz)",
    *other_languages.RESERVATIONS,
)
"""Wordings which say that the work is protected, or that its use is reserved."""

LEGAL_GROUND = Words(
    r"persoe?nlichkeits-?(?:recht|schutz)|personal(?:ity)?[ -]?rights?|privacy (?:rights?|restrict)|recht am eigenen",
    r"datenschutz(?:grue?nde|recht|frist| beachten)|personenbezogene\w? daten|§ ?86a? stgb|\bindiziert\b",
    r"jugendschutz|jugendgefae?hrd|verfassungswidrige\w? (?:inhalt|kennz)",
    r"\bvertraulich\b|\bconfidential\b|rechtlichen grue?nden|rechtsgrue?nden|for (?:legal|copyright) reasons",
    r"legalrestrictions|<[\w:]*rightsrecord|(?:confidential|unconstitutional|pornographic)content|childprotection",
    r"\bab 1[68] jahren|\bfsk ?1[68]|keine jugendfreigabe|adults only|sekretiert|giftschrank|patentanmeldung",
)
"""Wordings that name a legal reason to withhold a work, such as personal rights or the protection of minors."""

RESTRICTION = Words(
    r"gesperrt|sperr(?:frist|vermerk)|(?:nutzungs|zugriffs|zugangs)sperre",
    r"\bsperr(?:e|ung)(?:$|[:.]| bis| wegen)|embargo",
    r"(?:nutzungs|zugangs|zugriffs)(?:be|ein)schrae?nk|(?:restricted|closed)[ _-]?access|access (?:is )?restricted",
    r"(?:eingeschrae?nkte|beschrae?nkte|kein)\w* (?:\w+[ -])?(?:zugang|zugriff)",
    r"\b(?:zugang|zugriff|(?:be)?nutzung) (?:ist )?nur",
    r"(?:zugang|zugriff|nutzung) (?:ist )?(?:eingeschrae?nkt|beschrae?nkt|untersagt)",
    r"nicht (?:\w+ )?(?:zur veroe?ffentlichung|freigegeben|veroe?ffentlichen|oe?ffentlich zugae?nglich)",
    r"(?:darf|due?rfen) (?:\w+ ){0,3}nicht (?:\w+ ){0,2}(?:veroe?ffentlicht|weitergegeben)",
    r"nur (?:\w+ ){1,3}(?:genehmigung|zustimmung|einwilligung)|genehmigungspflicht|permission (?:is )?required",
    r"only (?:with|by) (?:\w+ ){0,2}permission|not for (?:publication|distribution)|do not publish",
    r"nur (?:\w+ ){1,4}(?:leseplae?tz|\w*lesesaal|campusnetz)",
    r"(?:campus|on[ -]site|reading room|internal|staff)(?: access| use)? only|not for public|closed until",
    r"nur (?:\w+ ){1,2}(?:rue?cksprache|erlaubnis|internen gebrauch|dienstgebrauch)|(?:zugang|zugriff) erst ab",
    r"nicht (?:zur weitergabe|online stellen|frei zugae?nglich)",
    r"keine (?:online-?veroe?ffentlichung|veroe?ffentlichung (?:im|erlaubt|gest))|nicht oe?ffentlich(?:$|[.,;)])",
    # Access for some people or in some places only
    r"nur"
    r" (?:[\w-]+ ){0,4}[\w-]*(?:angehoe?rige|mitglieder|mitarbeite|studierende|registrierte|angemeldete|berechtigte)",
    r"nur (?:[\w-]+ ){1,3}[\w-]*(?:netz\b|campus|intranet|rae?umen|vor ort|im haus|terminal)|nur \w*intern\b",
    r"nur vor ort",
    r"(?:hochschul|uni(?:versitae?ts)?|campus|haus)intern\b|passwort-?geschue?tzt|password[ -]protected",
    r"log-?in (?:req|erf)",
    r"(?:students?|members?|faculty|users|subscribers|premises|network|archive) only|dark archive",
    r"(?:available|accessible) only (?:to|on|in|at|within)|only (?:available|accessible) (?:to|on|in|at|within)",
    r"restricted to|not (?:publicly|openly) (?:available|accessible)",
    # The work has been withdrawn
    r"zurue?ckgezogen(?! ?e)|depubliziert|\bwithdrawn (?:at|by|on|due|because)|^withdrawn\b|\bretracted\b|taken down",
    *other_languages.RESTRICTIONS,
)
"""Wordings that keep the work from the public, whoever holds the copyright."""

OUTRIGHT_NOTICE = Words(
    r"gesperrt(?: bis (?:\w+ )?[\d.]*2\d{3}| wegen| aus | ?[:(])|^gesperrt$",
    r"(?:sperrfrist|embargo) (?:bis|until) [\d.]*2\d{3}",
    r"[(\[][^()\[\]]{0,40}(?:gesperrt|urheberrechtlich geschue?tzt\b|sperrfrist)[^()\[\]]{0,40}[)\]]",
    r"aus \w*rechtlichen grue?nden|for (?:legal|copyright) reasons|due to copyright",
)
"""Notices such as "gesperrt bis 2040". Nobody would give a work such a title, so they count even in a title."""

_LICENSE_NAME = Words(
    r"\bcc[ _-]?(?:by\b|0\b|zero)|namensnennung ?[-–,]|\bdl-de\b|\bgnu (?:fdl|free doc)",
    r"(?<=.)creative[ -]?commons|creative[ -]?commons(?=.)",  # On their own, these two words name the organisation.
)

_DENIAL = Words(
    r"(?<!noch )\b(?:nicht|not) (?:mehr )?(?:urheberrechtlich geschue?tzt|in copyright|copyrighted|gesperrt)",
    r"\b(?:keine?n?|ohne|no) (?:known )?(?:urheberrechtsschutz|copyright restrictions?|embargo|\w+schrae?nkung\w*)",
    r"\b(?:keine|ohne) (?:sperr|schutz)frist\w*|schutzfrist (?:ist )?abgelaufen(?= ?(?:$|[.,;)]))",
    r"free of known restrictions under copyright|\b(?:no|kein) log-?in (?:required|erforderlich)",
)
"""Wordings that name a protection or restriction only to say that there is none, such as "kein Embargo"."""

_STEMS = """
    ©|℗|(c)|right|recht|gemeinfrei|reserv|public domain|schutz|vg |vg-|verwaist|orphan|sperr|embargo|privacy|jugend
    verfassungsw|vertraulich|confiden|zugang|zugriff|nutz|acces|ffentlich|freigegeben|weitergegeben|genehmigung|zustimmung
    einwilligung|permission|not for|not publi|not open|legal|commons|cc by|cc-by|cc_by|ccby|zero|unconstitutional
    pornographic|childprotection|trademark|urhg|geschu|geschü|geschã|frei |vergriffen|erlaubnis|verboten|untersagt
    gestattet|commercial|personenbez|stgb|indiziert|only|nur |closed|weitergabe|online|namensnennung|dl-de|gnu f|lizenz
    licen|third|jahren|fsk|sekretiert|giftschrank|patent|intern|passwor|login|log-in|dark|restrict|ckgezogen|publiziert
    withdrawn|retracted|taken down
"""
STEMS = (
    *re.split(r"\||\n +", _STEMS.strip()),
    *other_languages.RESERVATIONS.values(),
    *other_languages.RESTRICTIONS.values(),
)
"""Parts of words for a quick first test: a lower-case text with none of them has none of the wordings above."""
CC0_STEM = re.compile(r"cc[\s_-]?0(?![0-9a-f])(?<![0-9a-f]cc0)")
"""The quick first test for CC0. It is a pattern because a plain "cc0" would be found in every list of checksums."""


def addresses_in(text: str) -> list[str]:
    """Return the URLs and `info:` URIs in a text."""
    return _ADDRESS.findall(text)


def without_addresses(text: str) -> str:
    """Return a text with a blank in place of each URL and `info:` URI."""
    return _ADDRESS.sub(" ", text)


@lru_cache(maxsize=16)
def folded(text: str) -> str:
    """Return a text ready to be searched for words about rights: in lower case, and without accents and URLs.

    Denials such as "kein Embargo" are removed too, so that they do not count as restrictions. The punctuation stays.
    """
    words = _in_lower_case(text)
    return _DENIAL.compiled.sub(" ", words).strip() if words else ""


def _in_lower_case(text: str) -> str:
    """Return a text in lower case, without accents, soft hyphens and URLs, and with single blanks.

    UTF-8 that was once misread as Windows-1252 is repaired first.
    """
    if "Ã" in text:  # UTF-8 that was once read as Windows-1252
        with suppress(UnicodeError):
            text = text.encode("cp1252").decode()
    decomposed = unicodedata.normalize("NFKD", without_addresses(text).casefold().replace(SOFT_HYPHEN, ""))
    return " ".join(_ACCENT.sub("", decomposed).split())


def denies_a_reservation(text: str) -> bool:
    """Tell whether a text says that there is no protection or restriction, as in "nicht urheberrechtlich geschützt"."""
    return _DENIAL.occur_in(_in_lower_case(text))


def found_in(words: str, *kinds: Words) -> Iterator[str]:
    """Yield each passage of a text that matches one of the given sets of patterns, such as RESTRICTION.

    The text must be in lower case and without accents, as `folded` returns it.
    """
    return (found[0] for kind in kinds for found in kind.compiled.finditer(words))


def names_a_license(text: str) -> bool:
    """Tell whether a text names a Creative Commons, DL-DE or GNU FDL licence in words."""
    return _LICENSE_NAME.occur_in(folded(text))


def names_a_holder(text: str) -> bool:
    """Tell whether a text has a copyright sign, or words such as "copyright by" that introduce a rights holder."""
    return any(found_in(folded(text), COPYRIGHT_SIGN, COPYRIGHT_NOTICE))


def reserves(text: str) -> bool:
    """Tell whether a text says that a work is in copyright or that its use is limited, as "Rechte vorbehalten" does."""
    return RESERVATION.occur_in(folded(text))


def restricts(text: str) -> bool:
    """Tell whether a text restricts access to a work, as "nur im Lesesaal" does, or names a legal reason to do so."""
    return any(found_in(folded(text), RESTRICTION, LEGAL_GROUND))


def names_a_legal_ground(text: str) -> bool:
    """Tell whether a text names a legal reason to withhold a work, such as personal rights."""
    return LEGAL_GROUND.occur_in(folded(text))


def is_out_of_print_note(text: str) -> bool:
    """Tell whether a text begins with the standard note that marks an out-of-print work.

    The note says that the collecting society VG Wort manages the rights.
    """
    return plain_words(text).startswith("wahrnehmung der rechte durch die vg wort")

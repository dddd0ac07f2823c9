"""The words by which people reserve a work, or narrow a permission, wherever they write them."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property, lru_cache

_ADDRESS = re.compile(
    r"""(?:https?://|info:|\b(?:[\w-]+\.)+(?:org|de|eu)/)(?:(?!https?://)[^\s<>"'“”„|])*[^\s<>"'“”„|.,;:)\]}]""", re.I
)
_ACCENT = re.compile("[\\u0300-\\u036f]")


class Words:
    """Alternative wordings. They are compiled when first needed, which for most packages is never."""

    def __init__(self, *patterns: str) -> None:
        self.pattern = "|".join(patterns)

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern)

    def occur_in(self, words: str) -> bool:
        return bool(words and self.compiled.search(words))


# All patterns are for `folded` text. Each must hold one of STEMS.
COPYRIGHT_NOTICE = Words(
    r"[©℗]|\(c\) ?\d{4}",
    r"\bcopyright(?: ?:| by\b| \d{4}| holder| owner| notice)|^copyright (?!page|date|year|not\b|status)\w",
    r"\brechteinhaber|\burheberrecht\w*(?: ?:| (?:liegt|liegen|verbleibt|bei)\b)",
)
"""They name whose work it is, which a licence does too."""

RESERVATION = Words(
    r"urheberrecht\w*[ -]?(?:geschue?tzt|schutz|vorbehalt)|(?:rechtlich|urheberrecht\w*) geschue?tzt",
    r"unterlieg\w+ (?:\w+ ){0,4}urheberrecht|es gilt das (?:\w+ )?urheberrecht|nicht (?:\w+ )?gemeinfrei",
    r"rechte? (?:\w+ ){0,3}vorbehalten|rechtevorbehalt|rights? (?:are )?reserved",
    r"droits reserves|diritti (?:sono )?riservati|derechos reservados|rechten voorbehouden",
    r"rechte (?:\w+ ){0,3}(?:liegen |verbleiben )bei|\b(?:nutzungs|bild|verwertungs)rechte(?: ?:| bei)",
    r"\b(?:in|under|by|to)[ _-]?copyright|copyrighted|copyright[ -](?:protect|restrict)|not in the public domain",
    r"schutzfrist|leistungsschutz|\bvg[ -](?:wort|bild)|verwaistes werk|orphan(?:ed)? work",
    r"rechte(?:lage|status)? (?:\w+ ){0,2}(?:ungeklae?rt|unklar|nicht geklae?rt)",
)
"""They say that the work is protected, or that its use is reserved."""

_LEGAL_GROUND = Words(
    r"persoe?nlichkeits(?:recht|schutz)|personal(?:ity)?[ -]?rights?|privacy (?:rights?|restrict)|recht am eigenen",
    r"datenschutz(?:grue?nde|recht|frist)|jugendschutz|jugendgefae?hrd|verfassungswidrige\w? (?:inhalt|kennz)",
    r"\bvertraulich\b|\bconfidential\b|rechtlichen grue?nden|rechtsgrue?nden|for (?:legal|copyright) reasons",
    r"legalrestrictions|<[\w:]*rightsrecord|(?:confidential|unconstitutional|pornographic)content|childprotection",
)

RESTRICTION = Words(
    _LEGAL_GROUND.pattern,
    r"gesperrt|sperr(?:frist|vermerk)|(?:nutzungs|zugriffs|zugangs)sperre|\bsperrung\b|embargo",
    r"(?:nutzungs|zugangs|zugriffs)(?:be|ein)schrae?nk|(?:restricted|closed)[ _-]?access|access (?:is )?restricted",
    r"(?:eingeschrae?nkte|beschrae?nkte|kein)\w* (?:\w+[ -])?(?:zugang|zugriff)",
    r"\b(?:zugang|zugriff|(?:be)?nutzung) (?:ist )?nur",
    r"(?:zugang|zugriff|nutzung) (?:ist )?(?:eingeschrae?nkt|beschrae?nkt|untersagt)",
    r"nicht (?:\w+ )?(?:zur veroe?ffentlichung|freigegeben|veroe?ffentlichen|oe?ffentlich zugae?nglich)",
    r"(?:darf|due?rfen) (?:\w+ ){0,3}nicht (?:\w+ ){0,2}(?:veroe?ffentlicht|weitergegeben)",
    r"nur (?:\w+ ){1,3}(?:genehmigung|zustimmung|einwilligung)|genehmigungspflicht|permission (?:is )?required",
    r"only (?:with|by) (?:\w+ ){0,2}permission|not for (?:publication|distribution)|do not publish",
    r"nur (?:\w+ ){1,4}(?:leseplae?tz|\w*lesesaal|campusnetz)",
)
"""They keep the work from the public, whoever holds the copyright."""

OUTRIGHT_NOTICE = Words(
    r"gesperrt(?: bis (?:\w+ )?[\d.]*2\d{3}| wegen| aus | ?[:(])|^gesperrt$",
    r"(?:sperrfrist|embargo) (?:bis|until) [\d.]*2\d{3}",
    r"[(\[][^()\[\]]{0,40}(?:gesperrt|urheberrechtlich geschue?tzt\b|sperrfrist)[^()\[\]]{0,40}[)\]]",
    r"aus \w*rechtlichen grue?nden (?:\w+ ){0,3}(?:nicht|kein|gesperrt|entfernt|geschwae?rzt)",
)
"""Nobody would call a work so. These count in a title too."""

_LICENSE_NAME = Words(r"\bcc[ _-]?(?:by\b|0\b|zero)|creative ?commons")

STEMS = (
    *("©", "℗", "(c)", "right", "recht", "gemeinfrei", "reserv", "droits", "riserv", "public domain", "schutz"),
    *("vg ", "vg-", "verwaist", "orphan", "sperr", "embargo", "privacy", "jugendgef", "verfassungsw", "vertraulich"),
    *("confidential", "zugang", "zugriff", "nutzung", "access", "ffentlich", "freigegeben", "weitergegeben"),
    *(
        "genehmigung",
        "zustimmung",
        "einwilligung",
        "permission",
        "not for",
        "not publish",
        "lesepl",
        "lesesaal",
        "campusnetz",
    ),
    *("legal", "commons", "cc by", "cc-by", "cc_by", "ccby", "zero"),
    *("unconstitutional", "pornographic", "childprotection", "trademark"),
)
"""A text in lower case that has none of these holds none of the words above. Testing that is far quicker."""
CC0_STEM = re.compile(r"cc[ _-]?0(?![0-9a-f])(?<![0-9a-f]cc0)")
"""As a plain stem it would be found in every list of checksums."""

_SIDE_MATTER = Words(
    r"meta-?dat|katalog(?:isat|dat)|titel(?:dat|aufnahme)|erschliessungsdat|bibliogra\w+ (?:dat|record)",
    r"catalog\w* (?:record|data)|umschlag|titelbild|abstract|zusammenfassung|klappentext|inhaltsverzeichnis",
    r"(?<!not )(?:\bcover|\bpreview|\bthumbnail)(?:[ -]?(?:bild\w*|images?|abb\w*))?\b|previews|thumbnails",
    r"vorschau(?:-?bild\w*)?",
)
_OF_THE_WORK = re.compile(r"^\w* (?:dieses|des|zum|zu diesem|(?:of|for|about) (?:this|the)) \w+")
"""In "the metadata of this work" the work is not what is licensed."""
_THE_WORK = Words(
    r"volltext|full ?text|digitalisat|\bscans?\b|\bwerke?\b|\bworks?\b|\bbilder\b|\bimages?\b",
    r"\binhalte?\b|\bcontents?\b",
    r"dokument|document|\bobje[ck]t|\bdatei|\bfiles?\b|\btexte?\b|\bauch\b|\balso\b|\binkl|\bincl|einschliesslich",
)
_EXCEPTION = Words(r"\b(?:ausser|ausgenommen|ausnahme|except\w*|exclud\w*|gilt nicht|not (?:apply|cover))\b")
_ONLY = Words(r"\b(?:nur|only|ausschliesslich|lediglich)\b(?! (?:\w+ )?(?:nicht|non)[ -]?[ck]ommer)(?!$)")


def addresses_in(text: str) -> list[str]:
    return _ADDRESS.findall(text)


def without_addresses(text: str) -> str:
    return _ADDRESS.sub(" ", text)


@lru_cache(maxsize=16)
def folded(text: str) -> str:
    """The words of a text in lower case, without accents and addresses. Its punctuation stays."""
    decomposed = unicodedata.normalize("NFKD", without_addresses(text).casefold())
    return " ".join(_ACCENT.sub("", decomposed).split())


def found_in(words: str, *kinds: Words) -> Iterator[str]:
    return (found[0] for kind in kinds for found in kind.compiled.finditer(words))


def names_a_license(text: str) -> bool:
    return _LICENSE_NAME.occur_in(folded(text))


def names_a_holder(text: str) -> bool:
    return COPYRIGHT_NOTICE.occur_in(folded(text))


def reserves(text: str) -> bool:
    return RESERVATION.occur_in(folded(text))


def restricts(text: str) -> bool:
    return RESTRICTION.occur_in(folded(text))


def names_a_legal_ground(text: str) -> bool:
    return _LEGAL_GROUND.occur_in(folded(text))


def is_about_side_matter(text: str) -> bool:
    """Does it speak of the metadata, a cover, an abstract or a preview, and of nothing else?"""
    words = folded(text)
    if not _SIDE_MATTER.occur_in(words):
        return False
    before, *after = _SIDE_MATTER.compiled.split(words)
    rest = " ".join([before, *(_OF_THE_WORK.sub(" ", each, count=1) for each in after)])
    return not any(found_in(rest, _THE_WORK)) and not any(found_in(words, _EXCEPTION, RESERVATION, RESTRICTION))


def narrows(text: str) -> bool:
    """Does it confine a permission to some of the material, or to some uses?"""
    words = folded(text)
    return any(found_in(words, _EXCEPTION, _ONLY, _SIDE_MATTER))

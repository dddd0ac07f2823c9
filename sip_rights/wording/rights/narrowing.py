"""Finds words that limit a licence: to some uses, or to "side matter" such as the metadata, a cover or an abstract."""

import re

from sip_rights.wording.patterns import Words
from sip_rights.wording.rights.reservations import folded, names_a_license, reserves, restricts

# All patterns are matched against lower-case text without accents (see `folded`).
_SIDE_MATTER = Words(
    r"meta-?da[tdn]|metadonnee|metagegevens|notice bibliographique",
    r"katalog(?:isat|dat)|titel(?:dat|aufnahme)|erschliessungsdat|bibliogra\w+ (?:dat|record)",
    r"catalog\w* (?:record|data)|umschlag|titelbild|abstract|zusammenfassung|klappentext|inhaltsverzeichnis",
    r"(?<!not )(?:\bcover|\bpreview|\bthumbnail)(?:[ -]?(?:bild\w*|images?|abb\w*))?\b|previews|thumbnails",
    r"vorschau(?:-?bild\w*)?",
)
_OF_THE_WORK = re.compile(r"^\w* (?:dieses|des|zum|zu diesem|(?:of|for|about) (?:this|the)) \w+")
"""Matches "of this work" after a word such as "metadata". In "the metadata of this work" the work is not licensed."""
_THE_WORK = Words(
    r"volltext|full ?text|digitalisat|\bscans?\b|\bwerke?\b|\bworks?\b|\bbilder\b|\bimages?\b",
    r"\binhalte?\b|\bcontents?\b",
    r"dokument|document|\bobje[ck]t|\bdatei|\bfiles?\b|\btexte?\b|\bauch\b|\balso\b|\binkl|\bincl|einschliesslich",
)
_WORK_AND_SIDE_MATTER = Words(
    rf"(?:{_THE_WORK.pattern})\w* (?:und|and|sowie|&) (?:die |its )?(?:{_SIDE_MATTER.pattern})",
    rf"(?:{_SIDE_MATTER.pattern})\w* (?:und|and|sowie|&) (?:die |das |the )?(?:{_THE_WORK.pattern})",
)
_EXCEPTION = Words(r"\b(?:ausser|ausgenommen|ausnahme|except\w*|exclud\w*|gilt nicht|not (?:apply|cover))\b")
_ONLY = Words(r"\b(?:nur|only|ausschliesslich|lediglich)\b(?! (?:\w+ )?(?:nicht|non)[ -]?[ck]ommer)(?!$)")


def is_about_side_matter(text: str) -> bool:
    """Tell whether a text on rights speaks only of the metadata, a cover, an abstract or a preview, and not of the
    work.

    An example is `Metadaten: CC0`. A text that also makes an exception, reserves rights or restricts access does not
    count.
    """
    words = folded(text)
    if not _SIDE_MATTER.occur_in(words):
        return False
    before, *after = _SIDE_MATTER.compiled.split(words)
    rest = " ".join([before, *(_OF_THE_WORK.sub(" ", each, count=1) for each in after)])
    takes_away = _EXCEPTION.occur_in(words) or reserves(text) or restricts(text)
    return not _THE_WORK.occur_in(rest) and not takes_away


def narrows(text: str) -> bool:
    """Tell whether a text limits a licence to some of the material or to some uses.

    Examples are `außer Abbildungen`, `nur für die Lehre`, and a text that names the metadata or a cover other than in a
    phrase such as "the work and its metadata".
    """
    words = folded(text)
    if _EXCEPTION.occur_in(words) or _ONLY.occur_in(words):
        return True
    return _SIDE_MATTER.occur_in(words) and not _WORK_AND_SIDE_MATTER.occur_in(words)


def without_side_licenses(text: str) -> str:
    """Return a text without the clauses that license only the metadata, a cover, an abstract or a preview.

    Such a clause may stand beside a public domain mark, as in `Public Domain Mark; Metadaten: CC0`.
    """
    clauses = re.split(r"[,;]|\. ", text)
    return ",".join(each for each in clauses if not (is_about_side_matter(each) and names_a_license(each)))

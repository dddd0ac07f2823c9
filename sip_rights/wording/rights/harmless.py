"""The only words that may stand beside a licence or a public domain mark.

Any other word may delay, narrow or deny what the licence or mark grants.
"""

import re
from collections.abc import Sequence

from sip_rights.base.words import plain_words
from sip_rights.record.model import License
from sip_rights.wording.patterns import Words
from sip_rights.wording.rights import narrowing, reservations

_SAYS_FREE = Words(
    r"\bgemeinfrei\w*|\burheberrechtsfrei\w*|public ?domain|domaine public|pubblico dominio|dominio publico",
    r"publiek domein|domena publiczna|volne dilo|out of copyright|copyright (?:has )?expired",
    r"frei von (?:bekannten )?(?:urheberrechtlichen (?:be|ein)schrankungen|urheberrechten)",
)
_NAME = r"(?-i:[A-ZÄÖÜ][\w-]*)"
_INSTITUTION = Words(
    rf"(?i:(?:{_NAME} (?:und |and )?)*"
    r"\b(?:[\w-]*(?:biblioth\w+|library|archiv\w*|universit\w+|museum|institut)|(?-i:[A-Z]{0,3}[LUS]B|BSB|Uni))\b"
    rf"(?: (?:zu |of |de |der |für )?{_NAME})*)"
)
_NOTICE = Words(rf"(?i:(?:©|\(c\)|copyright)(?: ?©| by| \d{{4}},?)*(?: ?{_NAME}\.?)*)")
_OF_ANY_LICENSE = Words(
    r"\b[1-4]\.[0-5]\b|\bcc ?0\b|some rights reserved|(?:weitergabe )?unter gleichen bedingungen|share ?alike",
    r"(?:sofern|soweit|wenn) nicht anders (?:angegeben|gekennzeichnet|vermerkt)|unless otherwise (?:stated|noted)",
)
_ELEMENTS = {
    "-NC": Words(r"\bnc\b|(?:nicht|keine) ?kommerz\w*|non ?commercial\w*|pas d utilisation commerciale"),
    "-ND": Words(r"\bnd\b|keine ?bearbeitung\w*|no ?deriv\w*|pas de modification"),
}

_LONGEST_TEXT = 2000

_NAMING = """
    cc by sa zero pdm mark marke creative commons creativecommons namensnennung attribution attribuzione atribucion
    naamsvermelding dedication international internationale universal universell universel unported generic deutschland
    germany de dl datenlizenz gnu fdl version v lizenz lizenzen lizenzvertrag lizenztext lizenziert lizensiert
    lizenzhinweis lizenzangabe licence license licences licenses licenced licensed licenza licencia licentie
    rechte rechtehinweis rechteinformation rechteinformationen rechteangabe rechtsstatus urheberrecht
    urheberrechtsstatus nutzung nutzungsbedingungen nutzungsrecht nutzungsrechte nutzungshinweis nutzungslizenz
    nachnutzung bedingungen rights right copyright statement status terms conditions use usage reuse reproduction
    droits open access zugang oa frei freie freier free freely kostenfrei kostenlos public offen
"""
_THE_WORK = """
    werk werks werkes werke dokument inhalt inhalte text volltext digitalisat digitalisate scan scans bilder objekt
    publikation veroffentlichung ausgabe buch artikel ressource online digital digitale digitales metadaten work works
    item document content contents images object publication book ebook article resource material full fulltext metadata
    oeuvre opera obra
"""
_SENTENCE = """
    der die das des dem den dies diese dieser dieses ein eine einer ist sind steht stehen wird werden wurde kann darf
    konnen durfen gilt als unter und sowie mit zur verfugung gestellt bereitgestellt veroffentlicht verfugbar genutzt
    verwendet nutzbar gekennzeichnet folgender siehe auch weitere informationen bitte wir bitten um zitieren quelle
    quellenangabe belegexemplar angeben this the a an is are has been be may can it its in of under and with as being to
    made available published distributed released provided identified marked used see also more information please cite
    source law covered impressum including all related neighboring cette ce cet est sous la le l du dans releve
"""
_HARMLESS = frozenset(f"{_NAMING} {_THE_WORK} {_SENTENCE}".split())


def leaves_grant_intact(text: str, granted: Sequence[License]) -> bool:
    """Tell whether the text beside a licence or a public domain mark is free of further conditions and limits.

    The text may repeat the licence or mark, name an institution, or ask to be cited (`Bitte Quelle angeben`). Any
    unknown word gives False, and so does a very long text.

    `granted` holds the licences, and is empty for a public domain mark. A copyright notice is allowed beside a licence,
    but not beside such a mark.
    """
    if len(text) > _LONGEST_TEXT or reservations.restricts(text) or narrowing.narrows(text):
        return False
    if granted:  # A licence has a licensor. A work that is free has none.
        text = _NOTICE.compiled.sub(" ", text)
    elif reservations.names_a_holder(text):
        return False
    words = plain_words(reservations.folded(_INSTITUTION.compiled.sub(" ", reservations.without_addresses(text))))
    elements = (wording for name, wording in _ELEMENTS.items() if any(name in each.family for each in granted))
    for wording in (_SAYS_FREE, _OF_ANY_LICENSE, *elements):
        words = wording.compiled.sub(" ", words)
    return _HARMLESS.issuperset(words.split())


def is_a_copyright_notice(text: str) -> bool:
    """Tell whether a text is a copyright notice, such as "© 2020 Erna Haubold", with no condition or limit added."""
    return reservations.names_a_holder(text) and leaves_grant_intact(text, [License("other")])


def says_only_that_it_is_free(text: str) -> bool:
    """Tell whether a text says that the work is public domain, such as "Dieses Werk ist gemeinfrei", and nothing else.

    Like the bare word "gemeinfrei", such a text does not say in which country, or who has checked.
    """
    says_so = _SAYS_FREE.occur_in(reservations.folded(text)) or reservations.denies_a_reservation(text)
    is_alone = not reservations.addresses_in(text) and not re.search(r"(?i)\bcc|commons|li[cz]en[csz]", text)
    return says_so and is_alone and leaves_grant_intact(text, ())

"""Which field of a PICA+ title record gives which fact. `field_table` explains the rows.

Tags of four digits are PICA3. They stand in indexes that were made of PICA3 before their PICA+ tag was known.
"""

from sip_rights.metadata import title_page
from sip_rights.metadata.field_table import FieldRule, FieldTable, Gives, Together, each, joined
from sip_rights.metadata.pica import names, origin, rights
from sip_rights.metadata.pica.record import COPY_RIGHTS
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.responsibility import mentions

_TITLE_PAGES = "021A 021M 021N 036C"
"""The title, further works in the same book, and the title of the multi-volume work."""
_HELD_RIGHTS = f"047V {COPY_RIGHTS} 7130"

FIELDS = FieldTable(
    # What the record is of, and the records that it links to
    FieldRule("021A 021F 021G 022A 025@ 036C", "adY8", Gives.TITLE),
    FieldRule("002@", "0", Gives.RECORD_SIGN),
    FieldRule("039I 039D", "in9", Gives.RELATED_RECORD, origin.link_to_the_print),  # Reproduction, parallel edition
    FieldRule("036D 039B", "9", Gives.RELATED_RECORD, origin.link_to_the_host),  # Multi-volume work, journal
    # The kind of work
    FieldRule("002@", "0", Gives.KIND, origin.type_of_record),
    FieldRule("002C", "b", Gives.KIND, each(media.content_code)),
    FieldRule("002C", "a", Gives.KIND, each(media.genre)),
    FieldRule("002D 002E", "b", Gives.KIND, each(media.carrier_code)),
    FieldRule("002D 002E", "a", Gives.KIND, each(media.genre)),
    FieldRule("013D", "", Gives.KIND, origin.genre),
    FieldRule("016H", "0", Gives.KIND, each(media.genre)),  # Material designation
    FieldRule("021A", "n", Gives.KIND, each(media.genre)),
    FieldRule("034D 034K", "a", Gives.KIND, each(media.extent)),  # Extent, and what comes with the item
    # Dates
    FieldRule("011@", "abn", Gives.DATE, origin.dates),
    FieldRule("031A", "j", Gives.LATER_YEAR, each(later_years.anywhere)),  # Where an article stands in its serial
    FieldRule("021A 021C", "adl", Gives.LATER_YEAR, joined(later_years.in_title, " ; ")),  # Title, subseries
    FieldRule("033A", "n", Gives.LATER_YEAR, joined(later_years.in_title, " ; ")),
    FieldRule("031@ 037C", "af", Gives.LATER_YEAR, joined(later_years.anywhere)),  # A serial's numbering, thesis note
    FieldRule("036C 036D", "l", Gives.LATER_YEAR, each(later_years.anywhere)),  # A volume's number
    # Persons and bodies
    FieldRule("028A 028B", "", Gives.PERSON, names.creator),
    FieldRule("028? 30??", "", Gives.PERSON, names.other_person),
    FieldRule("029A", "", Gives.BODY, names.creating_body),
    FieldRule("029?", "", Gives.BODY, names.other_body),
    FieldRule("041A 044K", "", Gives.NAMESAKE, names.subject),
    # Free text
    FieldRule(_TITLE_PAGES, "a", Gives.CREDIT, each(origin.title)),
    FieldRule(_TITLE_PAGES, "d", Gives.SUBTITLE, joined(free_text.subtitle, " ; ")),
    FieldRule(_TITLE_PAGES, "h", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),
    FieldRule("021B 021C 021F", "h", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),
    FieldRule("021B 021C", "al", Gives.RESPONSIBILITY, each(title_page.volume)),  # Volume, subseries
    FieldRule("021A 036C 036D", "l", Gives.RESPONSIBILITY, each(title_page.volume)),
    FieldRule("032@", "a", Gives.EDITION, each(free_text.edition)),
    FieldRule("032@", "hc", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),
    FieldRule("010@", "abc", Gives.TRANSLATION, origin.language_codes),
    FieldRule("022A", "agr", Gives.TRANSLATION, origin.title_of_the_work),
    FieldRule("022A 039D 039E 039H 039M", "in", Gives.TRANSLATION, each(free_text.link_label)),  # Related editions
    FieldRule("037A 046L 046H 046P", "a", Gives.NOTE, each(free_text.note)),
    FieldRule("046M 046Q", "uat", Gives.CONTENTS, joined(free_text.contents, " -- ")),
    FieldRule("046M 046Q", "hr", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),
    FieldRule("034M 034K 047I", "a", Gives.CREDIT, each(free_text.description)),  # Illustrations, supplement, summary
    FieldRule("037G", "a", Gives.LATER_YEAR, each(later_years.in_note)),  # Reproduction note
    FieldRule("237A", "a", Gives.MENTION, each(mentions.in_text)),  # Note on one library's copy
    FieldRule("034M", "a", Gives.ILLUSTRATIONS, each(media.illustration_statement)),
    FieldRule("002C 013D 034D 034K", "ab8", Gives.ILLUSTRATIONS, each(media.illustrations)),
    FieldRule("022A 034D", "", Gives.ARRANGEMENT, joined(free_text.arrangement, " ; ")),
    FieldRule("003@", "0", Gives.IDENTITY, origin.identity),
    FieldRule("021A", "a", Gives.IDENTITY),
    FieldRule("036D 039B", "t89", Gives.IDENTITY, origin.identity_of_the_host),
    FieldRule("033A", "n", Gives.PUBLISHER, each(title_page.publisher)),
    # Rights
    FieldRule("017M", "acgortuvyz89", Gives.STATEMENT, rights.rights),
    FieldRule(_HELD_RIGHTS, "acgortuvyz489", Gives.STATEMENT, rights.rights),
    FieldRule("047R", "fjks", Gives.CLEARANCE, Together(rights.clearance)),
    FieldRule("047T", "D", Gives.CLEARANCE_DATE),
    FieldRule("047X", "bcD", Gives.LICENSING, rights.licensing),
    FieldRule("017R", "acuyz", Gives.ACCESS, rights.access),
    FieldRule("017C 009P 009Q", "z4", Gives.PAYWALL, Together(rights.paywall)),
    FieldRule("037A", "a", Gives.OUT_OF_PRINT, rights.out_of_print_note),
    FieldRule("047I", "u", Gives.RIGHTS_LINK, rights.rights_link),
    # The subfields that are left out here are dates, the origin of the statement, and what a link to a holder brings.
    FieldRule(f"017M 017R {_HELD_RIGHTS}", "!bdyz0256789AEGMPV", Gives.RIGHTS_WORDS),
)

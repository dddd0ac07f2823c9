"""Which field of a MARC 21 title record gives which fact. `field_table` explains the rows."""

from sip_rights.metadata import title_page
from sip_rights.metadata.field_table import FieldRule, FieldTable, Gives, Together, each, joined
from sip_rights.metadata.marc import names, origin, rights, signs
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.responsibility import mentions

_IMPRINT = "260 264"
_NAME = "aDbcdegq0148"

FIELDS = FieldTable(
    # What the record is of, and the records that it links to
    FieldRule("245 246 240", "abp", Gives.TITLE),
    FieldRule("773", "tw", Gives.RELATED_RECORD, origin.link_to_the_host),
    FieldRule("776", "inw", Gives.RELATED_RECORD, origin.link_to_the_print),
    FieldRule("LDR", "06-07", Gives.RECORD_SIGN, signs.type_of_record),
    FieldRule("007", "00-00", Gives.RECORD_SIGN, signs.material),
    FieldRule("008", "23-23", Gives.RECORD_SIGN, signs.form_of_item),
    FieldRule("020", "a", Gives.RECORD_SIGN, signs.isbn),
    FieldRule("245 250 500", "abc", Gives.RECORD_SIGN, signs.made_anew),
    FieldRule("250", "a", Gives.RECORD_SIGN, Together(signs.online_edition)),
    FieldRule("337 338", "b", Gives.RECORD_SIGN, signs.carrier),
    FieldRule("533", "", Gives.RECORD_SIGN, signs.reproduction_note),
    FieldRule("534", "cnp", Gives.RECORD_SIGN, signs.note_on_the_original),
    # The kind of work
    FieldRule("LDR", "", Gives.KIND, origin.leader),
    FieldRule("336", "b", Gives.KIND, each(media.content_code)),
    FieldRule("336", "a", Gives.KIND, each(media.genre)),
    FieldRule("337 338", "b", Gives.KIND, each(media.carrier_code)),
    FieldRule("337 338", "a", Gives.KIND, each(media.genre)),
    FieldRule("006", "00-00", Gives.KIND, origin.further_material),
    FieldRule("511", "", Gives.KIND, origin.performers),
    FieldRule("264", "", Gives.KIND, Together(origin.only_produced)),
    # Dates
    FieldRule("534", "c", Gives.DATE, origin.date_of_the_original),
    FieldRule(_IMPRINT, "c", Gives.DATE, origin.imprint_date, only=signs.NO_SCAN),
    FieldRule(_IMPRINT, "b", Gives.LATER_YEAR, joined(later_years.in_title, " ; "), only=signs.NO_SCAN),
    FieldRule(_IMPRINT, "g", Gives.LATER_YEAR, each(later_years.anywhere), only=signs.NO_SCAN),  # Year of printing
    FieldRule("773", "g", Gives.LATER_YEAR, origin.year_in_the_host),
    FieldRule("008", "06-14", Gives.DATE, origin.coded_dates, only=signs.NO_SCAN),
    # Persons and bodies
    FieldRule("100", _NAME, Gives.PERSON, names.main_person),
    FieldRule("110", _NAME, Gives.BODY, names.main_body),
    FieldRule("111", "aj0148", Gives.BODY, names.main_body),  # A conference has its role in $j.
    FieldRule("700 720 790 796", f"{_NAME}ilo", Gives.PERSON, names.added_person),  # 790 and 796 are local entries.
    FieldRule("710", _NAME, Gives.BODY, names.added_body),
    FieldRule("711", "aj0148", Gives.BODY, names.added_body),
    FieldRule("883", "8", Gives.MACHINE_LINK),
    FieldRule("600", "aDd", Gives.NAMESAKE, names.subject),
    FieldRule("800", "aDde4", Gives.MENTION, names.of_a_series),
    FieldRule("880", "aDde46", Gives.MENTION, names.in_another_script),
    # Free text
    FieldRule("007", "", Gives.KIND, joined(media.carrier_code)),  # Physical description, coded
    FieldRule("046", "cekl", Gives.LATER_YEAR, joined(later_years.anywhere)),  # Special coded dates
    FieldRule("130 240 243", "a", Gives.TRANSLATION, joined(free_text.uniform_title)),
    FieldRule("245", "ap", Gives.CREDIT, joined(free_text.title)),
    FieldRule("245", "b", Gives.SUBTITLE, joined(free_text.subtitle)),
    FieldRule("245", "n", Gives.RESPONSIBILITY, each(title_page.volume)),
    FieldRule("245", "p", Gives.RESPONSIBILITY, each(title_page.credit_of_a_volume)),
    FieldRule("245", "abnp", Gives.LATER_YEAR, joined(later_years.in_title)),
    FieldRule("245", "h", Gives.KIND, joined(media.genre)),
    FieldRule("246", "a", Gives.TRANSLATION, joined(free_text.uniform_title)),  # Variant title
    FieldRule("246", "i", Gives.TRANSLATION, joined(free_text.link_label)),
    FieldRule("250", "ab", Gives.EDITION, joined(free_text.edition)),
    FieldRule("300", "abe", Gives.CREDIT, joined(free_text.description)),  # Physical description
    FieldRule("300", "ae", Gives.KIND, joined(media.extent)),
    FieldRule("362", "a", Gives.LATER_YEAR, joined(later_years.anywhere)),  # A serial's dates and numbering
    FieldRule("500", "a", Gives.NOTE, joined(free_text.note)),
    FieldRule("501", "a", Gives.CONTENTS, joined(free_text.contents)),  # Works that are issued or bound with the item
    FieldRule("502", "ad", Gives.LATER_YEAR, joined(later_years.anywhere)),  # Dissertation note
    FieldRule("505", "at", Gives.CONTENTS, joined(free_text.contents)),
    FieldRule("508", "a", Gives.RESPONSIBILITY, joined(free_text.responsibility)),  # Production credits
    FieldRule("511", "a", Gives.RESPONSIBILITY, joined(free_text.responsibility)),  # Performers
    FieldRule("511", "a", Gives.KIND, joined(media.note)),
    FieldRule("520", "ab", Gives.CREDIT, joined(free_text.description)),  # Summary
    FieldRule("533", "adn", Gives.LATER_YEAR, joined(later_years.in_note)),  # Reproduction note
    FieldRule("533", "n", Gives.CREDIT, joined(free_text.description)),
    FieldRule("542", "gij", Gives.LATER_YEAR, joined(later_years.anywhere)),  # Copyright, publication and creation
    FieldRule("542", "m", Gives.KIND, each(media.genre)),  # Publication status
    FieldRule("545", "ab", Gives.MENTION, joined(mentions.in_text)),  # Biographical note
    FieldRule("546", "a", Gives.NOTE, joined(free_text.note)),  # Language note
    FieldRule("562 590", "a", Gives.MENTION, joined(mentions.in_text)),  # Markings of a copy, and local note
    FieldRule("655", "a", Gives.KIND, joined(media.genre)),
    FieldRule("730", "a", Gives.TRANSLATION, joined(free_text.uniform_title)),
    FieldRule("740", "a", Gives.CREDIT, joined(free_text.title)),  # Title of a related or contained work
    FieldRule("774", "a", Gives.PERSON, each(mentions.maker)),  # Link to a constituent part
    FieldRule("774", "t", Gives.CONTENTS, joined(free_text.contents)),
    FieldRule("730 775 776 787", "i", Gives.TRANSLATION, joined(free_text.link_label)),
    FieldRule("245", "c", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),
    FieldRule("249", "vc", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),  # Further works in the book
    FieldRule("505", "r", Gives.RESPONSIBILITY, joined(free_text.responsibility, " ; ")),
    FieldRule("041", "ahk", Gives.TRANSLATION, origin.language_codes),
    FieldRule("130 240 243", "gl", Gives.TRANSLATION, origin.language_of_the_work),
    FieldRule("730", "gl", Gives.TRANSLATION, origin.language_of_a_contained_work),
    FieldRule("765", "", Gives.TRANSLATION, origin.translation),  # Link to the work in its original language
    FieldRule("008", "18-21", Gives.ILLUSTRATIONS, joined(media.illustration_codes), only=signs.OF_BOOKS),
    FieldRule("300", "ace", Gives.ILLUSTRATIONS, joined(media.illustrations)),
    FieldRule("300", "b", Gives.ILLUSTRATIONS, joined(media.illustration_statement)),
    FieldRule("336", "ab", Gives.ILLUSTRATIONS, each(media.illustrations)),
    FieldRule("655", "a", Gives.ILLUSTRATIONS, each(media.illustrations)),
    FieldRule("130 240 243", "aps", Gives.ARRANGEMENT, joined(free_text.arrangement)),
    FieldRule("130 240 243 730", "o", Gives.ARRANGEMENT, origin.arrangement),
    FieldRule("300", "a", Gives.ARRANGEMENT, joined(free_text.arrangement)),
    FieldRule("245", "a", Gives.IDENTITY, origin.identity),
    FieldRule("773", "tw", Gives.IDENTITY, origin.identity_of_the_host),
    FieldRule(_IMPRINT, "b", Gives.PUBLISHER, each(title_page.publisher)),
    # Rights
    FieldRule("540 845", "afguyz3", Gives.STATEMENT, rights.conditions_of_use),
    FieldRule("542", "abdflnuyz3", Gives.STATEMENT, rights.copyright_status),
    FieldRule("500", "a", Gives.OUT_OF_PRINT, rights.out_of_print_note),
    FieldRule("506", "afgu", Gives.ACCESS, rights.restrictions_on_access),
    FieldRule("856", "7l", Gives.ACCESS, rights.access_to_a_link),
    FieldRule("856", "rtyz3", Gives.STATEMENT, rights.use_of_a_link),
    FieldRule("856", "xz7", Gives.PAYWALL, Together(rights.paywall)),
    # The subfields that are left out here are dates, or say who made the statement and from which vocabulary it is.
    FieldRule("506 540 845", "!gq0125689S", Gives.RIGHTS_WORDS),
    FieldRule("542", "!ceghijkopqrs0125689", Gives.RIGHTS_WORDS),
)

"""Which element of a MODS record gives which fact. `field_table` explains the rows. The path `.` is the record."""

from sip_rights.metadata import title_page
from sip_rights.metadata.field_table import Condition, FieldRule, FieldTable, Gives, Together, each
from sip_rights.metadata.mods import names, origin, rights
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years

_PRINT = Condition("not of the scan", lambda origin_info, record: origin_info in record.origins)
_UNIFORM = Condition("of the type `uniform`", lambda title_info, record: title_info.get("type") == "uniform")
_NUMBERS = "identifier recordInfo/recordIdentifier"
_PARTS = "part relatedItem[@type='host']/part"
"""The item's position in its host dates the item, even where it is written inside the host's relatedItem."""
_NOTES = "note physicalDescription/note location/holdingSimple/copyInformation/note"

FIELDS = FieldTable(
    # What the record is of, and the records that it holds
    FieldRule("titleInfo", "nonSort title subTitle partName", Gives.TITLE),
    FieldRule(_NUMBERS, "", Gives.NUMBER, origin.number),
    FieldRule("relatedItem", "", Gives.RELATED_RECORD, origin.related_record),
    FieldRule("originInfo", "", Gives.RECORD_SIGN),
    # The kind of work
    FieldRule(".", "typeOfResource genre", Gives.KIND, origin.kind),
    FieldRule("originInfo", "issuance", Gives.KIND, origin.kind, only=_PRINT),
    FieldRule("physicalDescription", "form", Gives.KIND, each(media.genre)),
    FieldRule("physicalDescription", "internetMediaType", Gives.KIND, each(origin.media_type)),
    FieldRule("physicalDescription", "extent", Gives.KIND, each(media.extent)),
    # Dates
    FieldRule("originInfo", "dateIssued copyrightDate dateCreated displayDate", Gives.DATE, origin.date, only=_PRINT),
    FieldRule("originInfo", "dateModified dateOther", Gives.LATER_YEAR, each(later_years.anywhere), only=_PRINT),
    FieldRule("originInfo", "publisher", Gives.LATER_YEAR, each(later_years.in_title), only=_PRINT),
    FieldRule(_PARTS, "date", Gives.DATE, origin.date_in_the_host),
    FieldRule(_PARTS, "detail text", Gives.LATER_YEAR, origin.year_in_the_host),
    FieldRule("titleInfo", "title subTitle partNumber partName", Gives.LATER_YEAR, each(later_years.in_title)),
    # Persons and bodies
    FieldRule("name", "", Gives.PERSON, names.name),
    FieldRule("subject", "name", Gives.NAMESAKE, names.subject),
    FieldRule("relatedItem", "", Gives.MENTION, origin.related_item),
    # Free text
    FieldRule("titleInfo", "title", Gives.CREDIT, each(free_text.title)),
    FieldRule("titleInfo", "subTitle", Gives.SUBTITLE, each(free_text.subtitle)),
    FieldRule("titleInfo", "partName", Gives.CREDIT, each(free_text.title)),
    FieldRule("titleInfo", "partName", Gives.RESPONSIBILITY, each(title_page.credit_of_a_volume)),
    FieldRule("titleInfo", "partNumber", Gives.RESPONSIBILITY, each(title_page.volume)),
    FieldRule("titleInfo", "title subTitle partName", Gives.TRANSLATION, each(free_text.uniform_title), only=_UNIFORM),
    FieldRule("titleInfo", "subTitle partName", Gives.TRANSLATION, each(title_page.added_language), only=_UNIFORM),
    FieldRule("part/detail", "number caption title", Gives.RESPONSIBILITY, each(title_page.volume)),
    FieldRule("originInfo", "edition", Gives.EDITION, each(free_text.edition), only=_PRINT),
    FieldRule("language", "", Gives.TRANSLATION, origin.language),
    FieldRule(_NOTES, "", Gives.NOTE, origin.note),
    FieldRule("tableOfContents", "", Gives.CONTENTS, each(free_text.contents)),
    FieldRule("abstract physicalDescription/extent", "", Gives.CREDIT, each(free_text.description)),
    FieldRule("physicalDescription", "extent note", Gives.ILLUSTRATIONS, each(media.illustrations)),
    FieldRule(".", "typeOfResource genre", Gives.ILLUSTRATIONS, each(media.illustrations)),
    FieldRule("physicalDescription", "extent", Gives.ARRANGEMENT, each(free_text.arrangement)),
    FieldRule("titleInfo", "title subTitle partName", Gives.ARRANGEMENT, each(free_text.arrangement), only=_UNIFORM),
    FieldRule("titleInfo", "title", Gives.IDENTITY, Together(origin.identity)),
    FieldRule(_NUMBERS, "", Gives.IDENTITY, origin.identity_by_number),
    FieldRule("originInfo", "publisher", Gives.PUBLISHER, each(title_page.publisher)),
    # Rights
    FieldRule("accessCondition", "", Gives.STATEMENT, rights.condition),
    FieldRule("note", "", Gives.OUT_OF_PRINT, rights.out_of_print_note),
    FieldRule("location/url", "", Gives.PAYWALL, Together(rights.paywall)),
    FieldRule("extension", "", Gives.STATEMENT, rights.extension),
)

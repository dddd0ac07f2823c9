"""Reads from a MODS record what kind of work it describes, when the work appeared and who made it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.base.xml.parsing import Element, local_name, text_of
from sip_rights.facts import numbers
from sip_rights.facts.model import ET_AL, GND, Holder, Identity, Naming, PersonNumber, Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Contributor, Fact, PublicationDate, Translation
from sip_rights.metadata.document import place_of
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.people.roles import is_author
from sip_rights.wording.responsibility import mentions

_DATES_IN_NAME = re.compile(r"[,(*<\[ ]\s*([\d?X]{3,4}\s*[-–]\s*(?:[\d?X]{3,4})?|[-–]\d{3,4})(?!\w)")
_RESPONSIBILITY = re.compile(r"responsib|verantwortl|verfasserang|urheberang", re.I)
"""The type or label of a note that is a statement of responsibility (the title page's credit line)."""
_NOT_ABOUT_THE_WORK = re.compile(r"bibliogra|citation|reference|ownership|provenien|acquisition|biograph", re.I)
"""The type or label of a note that is not about the work itself, such as a bibliography or a provenance."""
_A_COUNT = re.compile(r"\d{4}(?: ?[-–/] ?\d{4})?")
"""A number or a range of numbers that looks like a year, but may count issues or pages."""
_READ_AS_RECORDS = ("original", "host", "constituent")
"""The types of relatedItem that `description.describe` reads as records of their own."""
_CONTAINED = re.compile(r"enth[aä]lt(?!en in)|contain(?!ed in)|beigef|darin|constituent|has ?part", re.I)
"""The label of a relatedItem that is contained in the described work."""
_OTHER_WORKS = re.compile(r"seri|reihe|refer|review|rezens|literat|preced|succeed|version|sammlung|collection", re.I)
"""The label of a relatedItem that is another work, such as a series or a review."""
_KINDS = {
    WorkKind.UNPUBLISHED: r".*(?:manuscript|manuskript|handschrift|autogra[fp]).*|letter|brief|file|akte|act|record"
    r"|dossier|charter|urkunde|nachlass|archivalie|fragment|typoskript|threedimensionalobject|physicalobject|mixedmaterial",
    WorkKind.MULTIVOLUME: r"multivolume.*|multipart.*|mehrbandigeswerk",
    WorkKind.SERIAL: r"periodical|newspaper|journal|serial|series|continuing|integratingresource|zeitung|zeitschrift"
    r"|year|month|ephemera",
    WorkKind.ISSUE: r"issue|additional|periodicalvolume|periodicalissue|newspaperissue",
    WorkKind.SINGLE: r"monograph|volume|book|map|article|score",
}
"""The words for each kind of work, without blanks. The first kind that matches counts."""


def read(mods: Element, file: str) -> list[Fact]:
    """Return what a MODS record says about the kind of work, its dates, its creators and any translation, and the
    numbers and title that identify it.
    """
    readers = (_forms, _dates, _names, _related, _titles_and_editions, _notes, _identities)
    return [fact for reader in readers for fact in reader(mods, file)]


@lru_cache(maxsize=1024)
def kind_named(word: str) -> WorkKind | None:
    """Return the kind of work, such as serial or manuscript, that a word names, or None if it names none.

    The word is a MODS typeOfResource, genre or issuance, or the TYPE of a METS div.
    """
    word = plain_words(word).replace(" ", "")
    fitting = (kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, word))
    return next(fitting, None) or media.kind_named(word)


def _forms(mods: Element, file: str) -> Iterator[WorkForm]:
    """Yield the kinds of work, such as serial or manuscript, that a MODS record's resource type, genre, issuance and
    physical description show.
    """
    issuances = (each for origin in _origins(mods) for each in origin.iterfind("{*}issuance"))
    for element in (*mods.iterchildren("{*}typeOfResource", "{*}genre"), *issuances):
        text, place = text_of(element), place_of(element, file)
        kind = WorkKind.UNPUBLISHED if element.get("manuscript") == "yes" else kind_named(text)
        if kind:
            yield WorkForm(place=place, value=text, kind=kind)
        else:
            yield from media.genre(text or element.get("valueURI", ""), place)
        if element.get("collection") == "yes":
            yield WorkForm(place=place, value='collection="yes"', kind=WorkKind.MULTIVOLUME)
    for element in mods.iterfind("{*}physicalDescription/*"):
        text, place = text_of(element), place_of(element, file)
        match local_name(element):
            case "form":
                yield from media.genre(text, place)
            case "internetMediaType":
                yield from media.media_types([text], place)
            case "extent":
                yield from media.extent(text, place)


def _origins(mods: Element) -> list[Element]:
    """Return the originInfo elements of a MODS record that describe the original publication, and not its scan."""
    origins = [each for each in mods.iterchildren("{*}originInfo") if not _is_of_the_scan(each)]
    printed = [each for each in origins if not later_years.is_only_a_scan(text_of(each.find("{*}edition")))]
    if len(printed) == len(origins):
        return origins
    # An e-book is an online edition too. So an online edition counts as a scan only if the record also has a dated
    # print, and does not say that the text was newly set, edited or translated.
    texts = map(text_of, mods.iter("{*}note", "{*}subTitle"))
    has_dated_print = any(text_of(each.find("{*}dateIssued")) for each in printed)
    return printed if has_dated_print and not any(map(free_text.is_made_anew, texts)) else origins


def _is_of_the_scan(origin: Element) -> bool:
    """Tell whether a MODS originInfo describes the scan, by its event type or by the edition "[Electronic ed.]"."""
    editions = " ".join(map(text_of, origin.iterchildren("{*}edition"))).lower()
    return origin.get("eventType", "").lower().startswith("digiti") or "electronic ed" in editions


def _dates(mods: Element, file: str) -> Iterator[PublicationDate]:
    """Yield the dates of the original publication in a MODS record, and those years in its publisher, numbering and
    titles that may move the date later.

    Without a dateIssued the work has not been published, as far as anybody can tell. The other dates in originInfo,
    such as the date of creation, then cannot date it alone, and can only move its date later.
    """
    origins = _origins(mods)
    has_appeared = any(text_of(each) for origin in origins for each in origin.iterfind("{*}dateIssued"))
    for origin in origins:
        for each in origin.iterchildren("{*}dateIssued", "{*}copyrightDate", "{*}dateCreated", "{*}displayDate"):
            yield _date(each, file, only_later=not has_appeared)
        for each in origin.iterchildren("{*}dateModified", "{*}dateOther"):
            yield from later_years.anywhere(text_of(each), place_of(each, file))
        for each in origin.iterchildren("{*}publisher"):
            yield from later_years.in_title(text_of(each), place_of(each, file))
    # The item's position in its host dates the item, even where it is written inside the host's relatedItem.
    for part in (*mods.iterfind("{*}part"), *mods.iterfind("{*}relatedItem[@type='host']/{*}part")):
        yield from (_date(each, file, only_later=False) for each in part.iterfind("{*}date"))
        for each in part.iterchildren("{*}detail", "{*}text"):
            text = " ".join(map(text_of, each)) or text_of(each)
            # Issues and pages are counted into the thousands.
            if each.get("type", "year") in ("year", "volume") or not _A_COUNT.fullmatch(text):
                yield from later_years.anywhere(text, place_of(each, file))
    for info in mods.iterchildren("{*}titleInfo"):
        for each in info.iterchildren("{*}title", "{*}subTitle", "{*}partNumber", "{*}partName"):
            yield from later_years.in_title(text_of(each), place_of(each, file))


def _date(element: Element, file: str, *, only_later: bool) -> PublicationDate:
    date, point = text_of(element), element.get("point")
    return PublicationDate(
        place=place_of(element, file),
        value=date,
        date=date,
        starts=point == "start",
        ends=point == "end",
        probable=element.get("qualifier") in ("approximate", "questionable"),
        only_later=only_later,
        calendar=element.get("calendar", "").strip(),
    )


def _titles_and_editions(mods: Element, file: str) -> Iterator[Fact]:
    """Yield the credits (such as "translated by …"), years and other facts in a MODS record's titles and edition
    statements, and a fact for each `language` element that shows a translation.
    """
    for info in mods.iterfind("{*}titleInfo"):
        for each in info.iterchildren("{*}title", "{*}subTitle", "{*}partName"):
            reader = free_text.subtitle if local_name(each) == "subTitle" else free_text.title
            yield from reader(text_of(each), place_of(each, file))
            if info.get("type") == "uniform":
                yield from free_text.uniform_title(text_of(each), place_of(each, file))
    for each in (edition for origin in _origins(mods) for edition in origin.iterfind("{*}edition")):
        yield from free_text.edition(text_of(each), place_of(each, file))
    for each in mods.iterfind("{*}language"):
        if re.search("translat|original", each.get("objectPart", ""), re.I):
            yield Translation(place=place_of(each, file), value=text_of(each))


def _notes(mods: Element, file: str) -> Iterator[Fact]:
    """Yield the creators, years and other facts in the free text of a MODS record's notes, table of contents, abstract
    and extent.
    """
    in_copies = mods.iterfind("{*}location/{*}holdingSimple/{*}copyInformation/{*}note")
    for each in (*mods.iterchildren("{*}note"), *mods.iterfind("{*}physicalDescription/{*}note"), *in_copies):
        text, place = text_of(each), place_of(each, file)
        label = f"{each.get('type', '')} {each.get('displayLabel', '')}"
        if _RESPONSIBILITY.search(label):
            yield from free_text.responsibility(text, place)
        elif _NOT_ABOUT_THE_WORK.search(label):
            yield from free_text.description(text, place)
        else:
            yield from free_text.note(text, place)
        if "thesis" in label:
            yield from later_years.anywhere(text, place)
    for each in mods.iterchildren("{*}tableOfContents"):
        yield from free_text.contents(text_of(each), place_of(each, file))
    for each in (*mods.iterchildren("{*}abstract"), *mods.iterfind("{*}physicalDescription/{*}extent")):
        yield from free_text.description(text_of(each), place_of(each, file))


def _related(mods: Element, file: str) -> Iterator[Fact]:
    """Yield the facts, mostly about persons, in a MODS record's `subject` and `relatedItem` elements.

    The label of every relatedItem is searched for facts. The content of a relatedItem of type original, host or
    constituent is skipped, because it is read elsewhere. Any other relatedItem with a label such as "contains" is read
    in full, as a part of the work.

    The remaining relatedItems and the subjects give only persons with life dates. Those dates can keep the work
    protected, but never make it public domain.
    """
    for subject in mods.iterchildren("{*}subject"):
        yield from (replace(each, roles=(), naming=Naming.NAMESAKE) for each in _dated_persons(subject, file))
    for item in mods.iterchildren("{*}relatedItem"):
        label = " ".join(item.get(each, "") for each in ("displayLabel", "otherType", "type")).strip()
        yield from free_text.link_label(label, place_of(item, file))
        if item.get("type") in _READ_AS_RECORDS:
            continue
        if _CONTAINED.search(label):
            yield from (replace(each, relation=Relation.PART) for each in read(item, file))
            continue
        for person in _dated_persons(item, file):
            is_of_this_work = not _OTHER_WORKS.search(label) or (item.get("type") == "series" and is_author(person))
            yield replace(person, naming=Naming.MENTIONED if is_of_this_work else Naming.NAMESAKE)


def _dated_persons(parent: Element, file: str) -> Iterator[Contributor]:
    """Yield the persons with life dates among a MODS element's `name` children, without their authority numbers."""
    for each in _names(parent, file):
        if isinstance(each, Contributor) and each.dates:
            yield replace(each, gnd="", catalogue_numbers=())


def identifiers(mods: Element) -> list[Element]:
    """Return the elements of a MODS record that may hold its catalogue number: identifier and recordIdentifier."""
    return mods.findall("{*}identifier") + mods.findall("{*}recordInfo/{*}recordIdentifier")


def _identities(mods: Element, file: str) -> Iterator[Identity]:
    """Yield facts that identify the work in a MODS record: one with its first title, and one for each catalogue number
    among its identifiers.
    """
    place = place_of(mods, file)
    yield Identity(place=place, value="", title=text_of(mods.find("{*}titleInfo/{*}title")))
    for each in identifiers(mods):
        if number := numbers.parse(each.get("source") or each.get("type", ""), text_of(each), place):
            yield Identity(place=place, value=text_of(each), number=number.value, relation=number.relation)


def _links(name: Element) -> Iterator[PersonNumber]:
    """Yield the numbering system (such as GND) and the number of each authority record that a MODS `name` links to."""
    uri = name.get("valueURI", "").strip()
    if name.get("authority", "").lower() == "gnd" and re.fullmatch(numbers.GND_PATTERN, uri):
        yield GND, uri
    name_ids = name.findall("{*}nameIdentifier")
    for address in (*name.attrib.values(), *map(text_of, name_ids)):
        if gnd := numbers.gnd_number_in(str(address), "mods"):
            yield GND, gnd
    for each in name_ids:
        kind, number = each.get("type", "").lower(), text_of(each).upper()
        series = GND if kind in ("gnd", "pnd") else numbers.series_named(kind)
        if series and re.fullmatch(numbers.GND_PATTERN, number):
            yield series, number


def _names(mods: Element, file: str) -> Iterator[Fact]:
    """Yield a contributor for each `name` in a MODS record, and also a rights holder if the name has that role.

    A name without life dates may have an addition such as `Pfarrer, 1891-1969`. The person is then yielded a second
    time with those years, which can keep the work protected but never make it public domain.

    An `etal` element gives the contributor "et al.".
    """
    for element in mods.iterfind("{*}name"):
        place, parts = place_of(element, file), element.findall("{*}namePart")
        display = text_of(element.find("{*}displayForm"))
        words = sorted((each for each in parts if each.get("type") in (None, "family", "given")), key=_family_first)
        name = ", ".join(filter(None, map(text_of, words))) or display
        dates = " ".join(text_of(each) for each in parts if each.get("type") == "date")
        dates = dates or next((found[1] for text in (name, display) if (found := _DATES_IN_NAME.search(text))), "")
        role_elements = element.findall("{*}role/{*}roleTerm")
        roles = tuple(filter(None, (text_of(each) or each.get("valueURI", "") for each in role_elements)))
        links = tuple(dict.fromkeys(_links(element)))
        number, kind = next((value for series, value in links if series == GND), ""), element.get("type")
        if any(role.lower() in ("cph", "copyright holder") for role in roles):
            personal = {"personal": True, "corporate": False}.get(kind or "")
            well_formed = personal is not None and bool(name) and _is_well_formed(element, role_elements)
            yield Holder(place=place, value=name, name=name, personal=personal, gnd=number, well_formed=well_formed)
        in_brackets = f"({', '.join(roles)})" if roles else ""
        value = " ".join(filter(None, (name, dates, in_brackets))) or element.get("valueURI", "")
        corporate = kind in ("corporate", "conference")
        if value or links:
            yield Contributor(
                place=place,
                value=value or links[0][1],
                name=name,
                roles=roles,
                dates=dates,
                gnd=number,
                corporate=corporate,
                catalogue_numbers=tuple(each for each in links if each != (GND, number)),
            )
        if not dates and not corporate:
            added = " ".join(map(text_of, element.iterchildren("{*}namePart", "{*}displayForm", "{*}description")))
            yield from mentions.from_name_addition(added, name, roles, place)
        if element.find("{*}etal") is not None:
            yield Contributor(place=place, value=ET_AL, name=ET_AL)


def _family_first(part: Element) -> bool:
    """Return a sort key that puts the family name before the other parts of a name."""
    return part.get("type") != "family"


def _is_well_formed(name: Element, roles: list[Element]) -> bool:
    """Tell whether the MODS `name` of a rights holder has the form that the archive asks for.

    It must have the role `cph` as a MARC relator code, and must name its authority file if it has a `valueURI`.
    """
    codes = ((text_of(role), role.get("type"), role.get("authority")) for role in roles)
    return ("cph", "code", "marcrelator") in codes and (bool(name.get("authority")) or not name.get("valueURI"))

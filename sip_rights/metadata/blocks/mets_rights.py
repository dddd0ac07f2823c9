"""Reads METSRights, which gives a category of rights, a declaration, and what each class of users may do."""

from collections.abc import Iterator

from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts.model import CodedStatus, Holder
from sip_rights.facts.raw import AccessStatus, Fact, Statement
from sip_rights.metadata.document import Document
from sip_rights.wording.dates.embargoes import without_time
from sip_rights.wording.rights.addresses import addresses_in
from sip_rights.wording.rights.reservations import names_a_license

_PROTECTED_CATEGORIES = ("LICENSED", "CONTRACTUAL")
"""The categories that only a protected work can have."""
_NEEDED = ("DISCOVER", "DISPLAY", "COPY", "DUPLICATE", "PRINT")
"""The permissions whose denial restricts access. Nobody expects the public to be allowed to MODIFY or DELETE."""


def is_block(namespace: str, name: str) -> bool:
    return name == "RightsDeclarationMD"


def read(block: Element, document: Document) -> Iterator[Fact]:
    """Yield what a METSRights element says: rights statements for its declarations and its category, the rights
    holders, and the limits on public access.
    """
    declarations = list(_declarations(block, document))
    yield from declarations
    place, category = document.place(block), document.attribute(block, "RIGHTSCATEGORY")
    if category.upper() in _PROTECTED_CATEGORIES:
        yield Statement(place=place, value=category, status=CodedStatus.COPYRIGHTED)
    elif category and not (category.upper() == "OTHER" and declarations):
        yield Statement(place=place, value=category, text=category)
    document.attribute(block, "RIGHTSDECID")
    document.mark_as_rights_text(*block.iter("{*}RightsDeclaration", "{*}RightsHolderComments"))
    for holder in block.iterfind("{*}RightsHolder"):
        document.mark_understood(*holder.iter("*"))
        document.attribute(holder, "RIGHTSHOLDERID")
        if name := text_of(holder.find("{*}RightsHolderName")):
            yield Holder(place=document.place(holder), value=name, name=name)
    yield from _denials(block, document)


def _declarations(block: Element, document: Document) -> Iterator[Statement]:
    """Yield the texts of a METSRights element's RightsDeclarations as rights statements.

    A text that contains a URI or names a licence is always yielded. Any other text is yielded only if RIGHTSCATEGORY is
    OTHER or missing, because a definite category already says what the text means. A skipped text is left to the
    later search, which must understand all of it.
    """
    for element in block.iterfind("{*}RightsDeclaration"):
        document.mark_understood(element)
        text = text_of(element)
        is_explained = block.get("RIGHTSCATEGORY", "OTHER").upper() != "OTHER"
        if addresses_in(text) or names_a_license(text) or (text and not is_explained):
            yield Statement(place=document.place(element), value=text, text=document.text(element))


def _denials(block: Element, document: Document) -> Iterator[AccessStatus]:
    """Yield an "access denied" fact for each way in which the Context elements of METSRights keep the work from the
    public.

    Either no context is for the general public, or the public's context has a start or end date, a constraint, or a
    denied permission such as DISPLAY or COPY.
    """
    contexts = block.findall("{*}Context")
    public = [each for each in contexts if each.get("CONTEXTCLASS", "").upper() == "GENERAL PUBLIC"]
    for context in contexts:
        document.mark_understood(*context.iter("*"))
        document.attribute(context, "RIGHTSHOLDERIDS")
    if contexts and not public:
        classes = ", ".join(each.get("CONTEXTCLASS", "") for each in contexts)
        yield AccessStatus(place=document.place(contexts[0]), value=f"CONTEXTCLASS {classes}", denied=True)
    for context in public:
        if start := context.get("start-date"):  # This is how DSpace writes an embargo.
            yield AccessStatus(
                place=document.place(context), value=start, denied=True, period=f"-{without_time(start)}"
            )
        if end := context.get("end-date"):  # The rights record would outlast a permission that ends.
            yield AccessStatus(place=document.place(context), value=f"end-date {end}", denied=True)
        for permissions in context.iterfind("{*}Permissions"):
            if denied := [each for each in _NEEDED if permissions.get(each, "").strip().lower() in ("false", "0")]:
                value = " ".join(f'{each}="false"' for each in denied)
                yield AccessStatus(place=document.place(permissions), value=value, denied=True)
        for constraint in context.iterfind("{*}Constraints"):
            text = document.text(constraint) or constraint.get("CONSTRAINTTYPE", "Constraints")
            yield AccessStatus(place=document.place(constraint), value=text, texts=(text,), denied=True)

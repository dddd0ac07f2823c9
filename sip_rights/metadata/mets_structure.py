"""Which div of a METS is the item, and which blocks are about only a part of it."""

from sip_rights.metadata import mods
from sip_rights.rules.facts import Kind
from sip_rights.safexml import Element

METS = "http://www.loc.gov/METS/"
M = f"{{{METS}}}"


def logical_divs(mets: Element) -> list[Element]:
    maps = (each for each in mets.iterfind(f"{M}structMap") if each.get("TYPE", "").upper() == "LOGICAL")
    return [div for each in maps for div in each.iter(f"{M}div")]


def sections_of(div: Element) -> list[str]:
    return div.get("DMDID", "").split()


def kind_of(div: Element) -> Kind | None:
    return mods.kind_named(div.get("TYPE", ""))


def outermost_described(divs: list[Element], with_mods: set[str]) -> Element | None:
    """The item's div: the outermost that has a MODS, or that names another section and is no host."""

    def is_described(div: Element) -> bool:
        sections = sections_of(div)
        return bool(with_mods.intersection(sections)) or (bool(div.get("DMDID")) and not _stands_for_host(div))

    return min(filter(is_described, divs), key=_depth, default=None)


def _depth(div: Element) -> int:
    return len(list(div.iterancestors()))


def _stands_for_host(div: Element) -> bool:
    points_elsewhere = div.find(f"{M}mptr") is not None
    return points_elsewhere or div.get("TYPE") == "day" or kind_of(div) in (Kind.SERIAL, Kind.MULTIVOLUME)


def kind_of_item(div: Element) -> Kind | None:
    """A div below a serial is an issue, and one whose children point to other files is a multi-volume work."""
    kind = kind_of(div)
    if kind not in (Kind.SINGLE, None):
        return kind
    if any(kind_of(above) is Kind.SERIAL for above in div.iterancestors(f"{M}div")):
        return Kind.ISSUE
    if div.find(f"{M}div/{M}mptr") is not None:
        return Kind.MULTIVOLUME
    return kind


class Scopes:
    """What the ADMIDs of a METS say about its administrative blocks."""

    def __init__(self, mets: Element, item: Element | None) -> None:
        whole = [] if item is None else [item, *item.iterancestors()]
        whole += [*mets.iterfind(f"{M}structMap/{M}div"), *mets.iterfind(f"{M}fileSec/{M}fileGrp")]
        by_file = [_blocks_of(each) for each in mets.iter(f"{M}file")]
        of_every_file = set.intersection(*by_file) if by_file else set()
        self._referred = {key for each in mets.iterfind(".//*[@ADMID]") for key in _blocks_of(each)}
        self._of_the_whole = of_every_file.union(*map(_blocks_of, whole))

    def is_of_a_part(self, block: Element) -> bool:
        """Only a chapter, a page or some files refer to it."""
        section = block.getparent()
        ids = (block.get("ID", ""), "" if section is None else section.get("ID", ""))
        return not self._referred.isdisjoint(ids) and self._of_the_whole.isdisjoint(ids)


def _blocks_of(element: Element) -> set[str]:
    return set(element.get("ADMID", "").split())

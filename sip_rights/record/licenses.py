"""Recognises the licences that a rights record can name, by their URLs and by the names that people write."""

import re
from collections.abc import Iterable

from sip_rights.base.words import plain_words
from sip_rights.record.model import License

CC_FAMILIES = ("CC BY", "CC BY-SA", "CC BY-ND", "CC BY-NC", "CC BY-NC-SA", "CC BY-NC-ND")
FAMILIES_0_9 = ("CC0", *CC_FAMILIES, "GNU FDL", "other")
_DL_DE = {
    "DL-DE BY 1.0": "by-1-0",
    "DL-DE BY-NC 1.0": "by-nc-1-0",
    "DL-DE BY 2.0": "by-2-0",
    "DL-DE Zero 2.0": "zero-2-0",
}
NAMES_1_0 = (
    "CC0 1.0",
    *(f"{family} {version}" for family in CC_FAMILIES for version in ("3.0 DE", "4.0")),
    *_DL_DE,
    "GNU FDL 1.3",
    "other",
)

_CC_URI = re.compile(r"creativecommons\.org/licenses/([a-z-]+)(?:/(\d\.\d)(?:/([a-z]{2}|igo|scotland))?)?")
_CC0_URI = re.compile(r"creativecommons\.org/publicdomain/zero(?:/(1\.0))?")
_DL_DE_URI = re.compile(r"(?:govdata\.de/dl-de/|dcat-ap\.de/def/licenses/dl-)((?:by-nc|by|zero)\b.*)")
_FDL_URI = re.compile(r"gnu\.org/(?:licenses/(?:old-licenses/)?|copyleft/)fdl(?:-(1\.\d))?(?:\.\w+)*")

_CREATIVE_COMMONS = r"\b(?:cc|cc0|ccby|creative ?commons)\b"

# Phrases that stand for one element of a licence's name, the longer before the shorter.
_ELEMENTS = [
    (re.compile(rf"\b(?:{pattern})\b"), element)
    for pattern, element in {
        r"gnu free documentation|gnu lizenz fur freie dokumentation|gnu fdl|gfdl": "fdl",
        r"datenlizenz deutschland|data licen[cs]e germany|dl de": "dl",
        r"creative ?commons": "cc",
        r"cc0|cc 0|cc zero": "cc zero",
        r"ccby": "cc by",
        r"namensnennung|attribution": "cc by",
        r"(?:nicht|keine) ?kommerz\w*(?: nutzung)?|non ?commercial": "nc",
        r"keine ?bearbeitung(?:en)?|no ?deriv\w*(?: works)?": "nd",
        r"weitergabe unter gleichen bedingungen|share ?alike": "sa",
        r"deutschland|germany": "de",
        r"osterreich|austria": "at",
        r"schweiz|switzerland": "ch",
        r"public domain dedication|or later|(?<=\d )only": "",
    }.items()
]
_FILLERS = frozenset(
    "a an creative das der dieses diese dieser dokument eine einer folgender generic international is ist licence "  # noqa: SIM905
    "licenced license licensed lizensiert lizenz lizenziert public steht the this under universal universell "
    "unported unter v version werk work".split()
)
"""Words that may stand around a licence's name without changing its meaning."""
_PORTS = frozenset("at au br ca ch cz de dk es fr igo it nl pl se uk us".split())  # noqa: SIM905
"""The jurisdictions to which Creative Commons licences have been adapted ("ported")."""


def plain_uri(uri: str) -> str:
    """Return a URI in a form for comparing.

    That form is in lower case, and lacks `http(s)://`, `www.`, the query, the fragment, a final slash and a Creative
    Commons ending such as `/deed.de` or `/legalcode`.
    """
    uri = re.sub(r"^(?:https?:)?/*(?:www\.)?|[?#].*", "", uri.strip().lower())
    return re.sub(r"/(?:deed|legalcode)(?:\.[\w.-]+)?/?$|/+$", "", uri)


def named(family: str, version: str = "") -> License:
    """Return the licence of a family (such as `CC BY`) and version, with the URL of its text.

    The URL is empty if the version is missing or no URL is known for it.
    """
    number, _, port = version.lower().partition(" ")
    url = ""
    if family == "CC0" and number == "1.0":
        url = "https://creativecommons.org/publicdomain/zero/1.0/"
    elif family in CC_FAMILIES and re.fullmatch(r"\d\.\d", number) and re.fullmatch("[a-z]*", port):
        url = f"https://creativecommons.org/licenses/{family[3:].lower()}/{number}/{port and port + '/'}"
    elif family == "GNU FDL" and re.fullmatch(r"1\.\d", number):
        url = f"https://www.gnu.org/licenses/fdl-{number}.html"
    elif path := _DL_DE.get(f"{family} {version}"):
        url = f"https://www.govdata.de/dl-de/{path}"
    return License(family, version, url)


def from_uri(uri: str) -> License | None:
    """Return the Creative Commons, Datenlizenz Deutschland or GNU FDL licence that a URI stands for, or None."""
    uri = plain_uri(uri)
    if found := _CC_URI.fullmatch(uri):
        version = f"{found[2] or ''} {(found[3] or '').upper()}".strip()
        family = _cc_family(set(found[1].split("-")))
        return named(family, version) if family else None
    if found := _CC0_URI.fullmatch(uri):
        return named("CC0", found[1] or "")
    if found := _FDL_URI.fullmatch(uri):
        return named("GNU FDL", found[1] or "")
    if found := _DL_DE_URI.fullmatch(uri):
        return from_text("dl de " + re.sub(r"(\d)[-_](\d)", r"\1.\2", found[1]))
    if uri.startswith("spdx.org/licenses/"):
        return from_text(uri.removeprefix("spdx.org/licenses/").removesuffix(".html"))
    return None


def _abbreviated(text: str) -> str:
    """Return a text as lower-case words, with the parts of licence names abbreviated: "share alike" becomes `sa`."""
    words = plain_words(re.sub(r"(?i)(dl-de.*\d)-(\d)", r"\1.\2", text))
    for pattern, element in _ELEMENTS:
        words = pattern.sub(element, words)
    return words


def from_text(text: str) -> License | None:
    """Return the licence that a text names, or None unless the text is that name and says nothing else.

    "not CC BY" and "metadata: CC0" therefore name no licence.
    """
    tokens = set(_abbreviated(text).split()) - _FILLERS
    numbers = {token for token in tokens if re.fullmatch(r"\d\.\d", token)}
    ports = tokens & _PORTS
    tokens -= numbers | ports
    if len(numbers) > 1 or len(ports) > 1:
        return None
    number = "".join(numbers)
    if tokens == {"fdl"}:
        return named("GNU FDL", number)
    if tokens == {"cc", "zero"} and number in ("", "1.0"):
        return named("CC0", number)
    if "dl" in tokens:
        families = {("by",): "DL-DE BY", ("by", "nc"): "DL-DE BY-NC", ("zero",): "DL-DE Zero"}
        family = families.get(tuple(sorted(tokens - {"dl", "cc"})))
        return named(family, number) if family else None
    if not number and not re.search(_CREATIVE_COMMONS, plain_words(text)):  # "Namensnennung" alone may be any terms.
        return None
    if "cc" in tokens and number in ("", "1.0", "2.0", "2.1", "2.5", "3.0", "4.0"):
        family = _cc_family(tokens - {"cc"})
        ported = f"{number} {''.join(ports).upper()}".strip() if number not in ("", "4.0") else number
        return named(family, ported) if family else None
    return None


def mentioned_in(text: str) -> list[License]:
    """Return the Creative Commons licences (CC0, CC BY, CC BY-SA and so on) named anywhere in a text.

    The text must contain "CC" or "Creative Commons". The word "attribution" alone names no licence.
    """
    if not re.search(_CREATIVE_COMMONS, plain_words(text)):
        return []
    mentions = re.findall(r"\bcc (?:zero|(?:cc )?by(?: (?:nc|nd|sa)\b)*)(?: \d\.\d)?", _abbreviated(text))
    return list(filter(None, map(from_text, mentions)))


def _cc_family(elements: set[str]) -> str | None:
    """Return the Creative Commons licence name with exactly these elements (`CC BY-SA` for `by` and `sa`), or None."""
    return next((family for family in CC_FAMILIES if set(family[3:].lower().split("-")) == elements), None)


def refines(exact: License, vague: License) -> bool:
    """Tell whether `exact` is the same licence as `vague`, with a version that is at least as detailed.

    `CC BY 4.0` refines both `CC BY` and `CC BY 4.0`, but not `CC BY 3.0`. Two licences of the catch-all family `other`
    must have the same URL or, if neither has a URL, the same annotation.
    """
    if exact.family != vague.family:
        return False
    if exact.family == "other":
        same_url = plain_uri(exact.url) == plain_uri(vague.url)
        return same_url and (bool(exact.url) or exact.annotation == vague.annotation)
    return not vague.version or f"{exact.version} ".upper().startswith(f"{vague.version} ".upper())


def most_exact(licenses: Iterable[License]) -> tuple[License, ...]:
    """Return the licences sorted and without duplicates, each in its most detailed form: `CC BY 4.0` replaces `CC BY`.

    The result does not depend on the order of the input.
    """
    distinct: list[License] = []
    for each in sorted(set(licenses), key=lambda it: (-len(it.version), -len(it.annotation), -len(it.url), it)):
        if not any(refines(better, each) for better in distinct):
            distinct.append(each)
    return tuple(sorted(distinct))

"""Use statements, access statuses, out-of-print notes, and records that serve as sources."""

import re
from dataclasses import replace

from sip_rights.findings import Finding
from sip_rights.language import Text, excerpt
from sip_rights.record import licenses
from sip_rights.record.model import Contract, License, Remark, Restriction, RestrictionKind, Status
from sip_rights.rules.claims import Claim, Context, Reading
from sip_rights.rules.facts import AccessStatus, Fact, OutOfPrint, Recorded, Statement
from sip_rights.rules.validity import validity
from sip_rights.rules.vocabulary import Vocabulary
from sip_rights.settings import KnownStatement
from sip_rights.words import plain_words

FRAMEWORK_CONTRACT = Contract(
    "2015-01-01",
    "Rahmenvertrag zur Nutzung von vergriffenen Werken in Büchern zwischen Bund, Ländern, "
    "Verwertungsgesellschaft WORT und Verwertungsgesellschaft Bild-Kunst",
)

_CLAIMS = {"free": Claim.STATED_FREE, "protected": Claim.STATED_PROTECTED, "doubt": Claim.DOUBT, "none": Claim.NONE}
_URI = re.compile(r"""(?:https?://|info:|\b(?:[\w-]+\.)+(?:org|de|eu)/)[^\s<>"'“”„]*[^\s<>"'“”„.,;:)\]]""", re.I)
_LIMITING = re.compile(
    r"\b(?:nicht|not|no|kein\w*|nur|only|ausser|ausgenommen|ausnahme|except\w*|excluding|unless|sofern|metadat\w*)\b"
)
_RESERVING = re.compile(
    r"\b(?:vorbehalten|reserved|geschutzt|in copyright|copyright (?:by|\d+)|unterlieg\w+ dem urheber\w+)\b"
)


def is_out_of_print_note(text: str) -> bool:
    return plain_words(text).startswith("wahrnehmung der rechte durch die vg wort")


def read_statement(fact: Statement, context: Context) -> list[Reading]:
    if is_out_of_print_note(fact.text):
        note = read_out_of_print(OutOfPrint(place=fact.place, value=fact.value, note=fact.text), context)
        readings = [replace(each, fact=fact) for each in note]
        readings += meanings(replace(fact, text=""), context.vocabulary)
    else:
        readings = meanings(fact, context.vocabulary) or [_unreadable(fact)]
    details = tuple(("territories", each) for each in fact.territories)
    details += (("periods", fact.period),) if fact.period else ()
    holds = validity(fact.period, fact.territories, context.as_of)
    if not holds.surely:
        readings = [_not_in_force(each) for each in readings]
    if not holds.maybe:
        readings = [replace(each, restrictions=()) for each in readings]
    return [replace(each, details=each.details + details) for each in readings]


def meanings(fact: Statement, vocabulary: Vocabulary) -> list[Reading]:
    """The URI, then the code, then the text. Where they name different things, each is a claim."""
    readings = [found] if fact.uri and (found := _by_uri(fact, fact.uri, vocabulary)) else []
    unread = [fact.uri] if not readings and _URI.match(fact.uri) else []
    for text in filter(None, (fact.code, fact.text)):
        inside = [each for uri in _URI.findall(text) if (each := _by_uri(fact, uri, vocabulary))]
        words = _URI.sub(" ", text)
        if named := _by_text(fact, words, vocabulary):
            readings += [*inside, named]
            continue
        # An address in the middle of "only the metadata are under …" grants nothing.
        limited = _LIMITING.search(plain_words(words))
        readings += [_not_in_force(each) if limited else each for each in inside]
        if plain_words(words) or not inside:
            unread.append(text)
    if "©" in fact.remark or _RESERVING.search(plain_words(fact.remark)):
        unread.append(fact.remark)
    if readings:
        readings += [each for text in unread for each in _cautions(fact, text, readings)]
    return _without_repeats(readings)


def _cautions(fact: Statement, unread: str, readings: list[Reading]) -> list[Reading]:
    """Words beside a known statement can take from it, never add to it."""
    licensed = any(each.licenses for each in readings)
    cautions = [
        _license(fact, each)
        if licensed
        else Reading(fact, Text("rule-license", name=each.name), Claim.STATED_PROTECTED)
        for each in licenses.mentioned_in(_URI.sub(" ", unread))
    ]
    if all(each.claim is Claim.NONE and not each.restrictions for each in readings):
        return [*cautions, _unreadable(fact)]
    if any(each.claim.frees for each in readings):
        if "©" in unread or _RESERVING.search(plain_words(unread)):
            return [*cautions, _unreadable(fact)]
        warning = Finding("statement-partly-read", fact.place, text=excerpt(unread))
        cautions.append(Reading(fact, Text("rule-unread-part"), findings=(warning,)))
    return cautions


def _without_repeats(readings: list[Reading]) -> list[Reading]:
    exact = licenses.most_exact(each for reading in readings for each in reading.licenses)
    by_rule: dict[Text, Reading] = {}
    for reading in readings:
        if all(each in exact for each in reading.licenses):
            by_rule.setdefault(reading.rule, reading)
    return list(by_rule.values())


def _by_uri(fact: Fact, uri: str, vocabulary: Vocabulary) -> Reading | None:
    if known := vocabulary.by_uri(uri):
        return _known(fact, known, uri.strip())
    found = licenses.from_uri(uri)
    return _license(fact, found) if found else None


def _by_text(fact: Fact, text: str, vocabulary: Vocabulary) -> Reading | None:
    if known := vocabulary.by_text(text):
        return _known(fact, known, "")
    found = licenses.from_text(text)
    return _license(fact, found) if found else None


def _license(fact: Fact, granted: License) -> Reading:
    """Every licence presupposes a protected work, CC0 too."""
    return Reading(fact, Text("rule-license", name=granted.label), Claim.STATED_PROTECTED, licenses=(granted,))


def _known(fact: Fact, known: KnownStatement, uri: str) -> Reading:
    address = next((each for each in known.uris if "://" in each and "*" not in each), "")
    if known.access:
        details = (("access_status", known.name),)
        return Reading(fact, Text("rule-access"), access_restricted=known.access == "restricted", details=details)
    granted: tuple[License, ...] = ()
    if known.license:
        granted = (licenses.from_text(known.license) or License("other", url=address, annotation=known.name),)
    kind = RestrictionKind(known.restriction) if known.restriction else None
    return Reading(
        fact,
        Text("rule-term", name=known.name),
        Claim.STATED_PROTECTED if granted or known.orphaned else _CLAIMS[known.claim],
        licenses=granted,
        orphaned=Remark() if known.orphaned else None,
        restrictions=(Restriction(kind, uri or address or known.name),) if kind else (),
    )


def _unreadable(fact: Statement) -> Reading:
    warning = Finding("statement-unreadable", fact.place, text=excerpt(fact.value))
    return Reading(fact, Text("rule-unreadable"), Claim.DOUBT, findings=(warning,))


def _not_in_force(reading: Reading) -> Reading:
    """A licence that does not surely hold still shows that the work is protected."""
    if not (reading.claim.frees or reading.licenses or reading.out_of_print):
        return reading
    return replace(
        reading,
        rule=Text("rule-not-in-force", rule=reading.rule),
        claim=Claim.NONE if reading.claim.frees else reading.claim,
        licenses=(),
        contracts=(),
        out_of_print=None,
        findings=(Finding("permission-not-in-force", reading.fact.place, text=excerpt(reading.fact.value)),),
    )


def read_access(fact: AccessStatus, context: Context) -> list[Reading]:
    """ "Open Access" says nothing about copyright. A restriction that stands here is kept all the same."""
    vocabulary = context.vocabulary
    uris = [fact.uri, *(uri for text in fact.texts for uri in _URI.findall(text))]
    found = [*(_by_uri(fact, uri, vocabulary) for uri in uris), *(_by_text(fact, it, vocabulary) for it in fact.texts)]
    known = [each for each in found if each]
    reading = Reading(
        fact,
        Text("rule-access"),
        restrictions=tuple({it.kind: it for each in reversed(known) for it in each.restrictions}.values()),
        access_restricted=not known or any(each.access_restricted for each in known),
        details=(("access_status", next(iter(fact.texts), fact.uri)),),
    )
    return [reading]


def read_out_of_print(fact: OutOfPrint, context: Context) -> list[Reading]:
    """The framework contract rests on the old § 51 VGG, whose licences ended with 2025 at the latest (§ 141)."""
    paragraphs = re.findall(r"(?:§+|\bpar\w*\.?)\s*(\d+)|(\d+)\s*[a-z]?\s+VGG", fact.note, re.I)
    under_51 = all("".join(each) == "51" for each in paragraphs)
    reading = Reading(
        fact,
        Text("rule-out-of-print-51") if under_51 else Text("rule-out-of-print"),
        Claim.STATED_PROTECTED,
        contracts=(FRAMEWORK_CONTRACT,) if under_51 else (),
        out_of_print=Remark(),
        findings=(Finding("out-of-print-license-ended", fact.place),) if under_51 and context.year >= 2026 else (),
    )
    return [reading]


def read_recorded(fact: Recorded, context: Context) -> list[Reading]:
    record = fact.record
    if not fact.valid:
        warning = Finding("source-record-invalid", fact.place)
        rule = Text("rule-record-invalid")
        doubt = Reading(fact, rule, Claim.DOUBT, findings=(warning,))
        return [
            replace(
                doubt,
                orphaned=record.orphaned and Remark(),
                restrictions=tuple(replace(each, lang="") for each in record.restrictions),
            )
        ]
    claim = {
        Status.PUBLIC_DOMAIN: Claim.STATED_FREE,
        Status.COPYRIGHTED: Claim.STATED_PROTECTED,
        Status.UNDEFINED: Claim.NONE,
    }[record.status]
    rule = Text("rule-record", status=record.status.value)
    readings = [Reading(fact, rule, claim, contracts=record.contracts, restrictions=record.restrictions)]
    # The permissions are facts in their own right: they still count when the status is superseded.
    permissions = replace(fact, superseded=False)
    readings += [_license(permissions, each) for each in record.licenses]
    if record.orphaned or record.out_of_print:
        rule = Text("rule-orphaned") if record.orphaned else Text("rule-out-of-print")
        remarks = Reading(permissions, rule, Claim.STATED_PROTECTED)
        readings.append(replace(remarks, orphaned=record.orphaned, out_of_print=record.out_of_print))
    return readings

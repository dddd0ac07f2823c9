"""What a use statement means as a whole: its address, its code and its words, in its time and territory."""

import re
from dataclasses import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.words import plain_words
from sip_rights.facts.model import CodedStatus, OutOfPrint, Statement
from sip_rights.record import licenses
from sip_rights.rules.codes import AppliedRule, Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.known_statements import by_status, by_text, by_uri, licensed
from sip_rights.rules.out_of_print import read_out_of_print, with_end_of_contract
from sip_rights.rules.validity import validity
from sip_rights.wording.rights import harmless, narrowing, reservations
from sip_rights.wording.rights.reservations import addresses_in, is_out_of_print_note, without_addresses
from sip_rights.wording.rights.vocabulary import Vocabulary

_LIMITING = re.compile(
    r"\b(?:nicht|not|no|kein\w*|nur|only|ausser|ausgenommen|ausnahme|except\w*|excluding|unless|sofern|metadat\w*)\b"
)
"""Beside an address, any of these may confine it to something other than the whole work."""
_RESERVING = re.compile(r"\b(?:vorbehalten|reserved|geschutzt)\b")
"""In a statement these need no further word."""


def read_statement(fact: Statement, context: Context) -> list[Evidence]:
    if is_out_of_print_note(fact.text):
        note = read_out_of_print(OutOfPrint(place=fact.place, value=fact.value, note=fact.text), context)
        evidence = [replace(each, fact=fact) for each in note]
        evidence += meanings(replace(fact, text=""), context.vocabulary)
    else:
        evidence = meanings(fact, context.vocabulary) or [_in_plain_words(fact, context.vocabulary)]
        evidence = [with_end_of_contract(each, context.year) for each in _for_the_work(fact, evidence)]
    details = tuple(("territories", each) for each in fact.territories)
    details += (("periods", fact.period),) if fact.period else ()
    holds = validity(fact.period, fact.territories, context.as_of)
    if not holds.surely:
        evidence = [_not_in_force(each) for each in evidence]
    if not holds.maybe:
        evidence = [replace(each, restrictions=()) for each in evidence]
    return [replace(each, details=each.details + details) for each in evidence]


def _wording(fact: Statement) -> str:
    return " ".join((fact.label, fact.code, fact.text, fact.remark))


def _for_the_work(fact: Statement, evidence: list[Evidence]) -> list[Evidence]:
    """A licence or mark for the metadata, a cover, an abstract or a preview says nothing about the work."""
    words = _wording(fact)
    if not narrowing.is_about_side_matter(words):
        return evidence
    is_named = reservations.names_a_license(words)
    if not is_named and not any(each.claim.frees or each.licenses or each.named_licenses for each in evidence):
        return evidence
    against = [each for each in evidence if _is_protecting_term(each) or each.restrictions]
    return [Evidence(fact, Rule.SIDE_MATTER.applied()), *map(_not_in_force, against)]


def meanings(fact: Statement, vocabulary: Vocabulary) -> list[Evidence]:
    """The URI, then the code, then the text. Where they name different things, each is a claim."""
    if fact.status:
        return [by_status(fact, fact.status, vocabulary)]
    evidence = [found] if fact.uri and (found := by_uri(fact, fact.uri, vocabulary)) else []
    unread = [fact.uri] if not evidence and addresses_in(fact.uri) else []
    for text in filter(None, (fact.code, fact.text)):
        inside = [each for uri in addresses_in(text) if (each := by_uri(fact, uri, vocabulary))]
        words = without_addresses(text)
        if named := by_text(fact, words, vocabulary):
            evidence += [*inside, named]
            continue
        # An address in the middle of "only the plates are under …" grants nothing.
        limited = _LIMITING.search(plain_words(words))
        evidence += [_not_in_force(each) if limited else each for each in inside]
        if plain_words(words) or not inside:
            unread.append(text)
    for aside in filter(None, (fact.label, fact.remark)):
        named = by_text(fact, aside, vocabulary)
        known = [*(by_uri(fact, uri, vocabulary) for uri in addresses_in(aside)), named]
        evidence += [_not_in_force(each) for each in known if each and evidence and not _adds_nothing(each, evidence)]
        if not named and _is_more_than_a_caption(aside, evidence):
            unread.append(aside)
    if evidence:
        evidence += [each for text in unread for each in _cautions(fact, text, evidence)]
    if any(each.licenses for each in evidence):  # One statement cannot be a licence and "In Copyright" at once.
        evidence = [replace(each, reserves=True) if _is_protecting_term(each) else each for each in evidence]
    return _without_repeats(evidence)


def _is_more_than_a_caption(text: str, evidence: list[Evidence]) -> bool:
    """Of a label or a remark."""
    if any(each.claim.frees or each.licenses for each in evidence):
        return not harmless.takes_nothing_away(text, [own for each in evidence for own in each.licenses])
    return _takes_from_a_license(text) or reservations.names_a_holder(text)


def _in_plain_words(fact: Statement, vocabulary: Vocabulary) -> Evidence:
    is_free = harmless.says_only_that_it_is_free(f"{_wording(fact)} {fact.uri}")
    return by_status(fact, CodedStatus.FREE_SOMEWHERE, vocabulary) if is_free else _unreadable(fact)


def _is_protecting_term(piece: Evidence) -> bool:
    return piece.rule.code is Rule.KNOWN_STATEMENT and piece.claim.protects and not piece.licenses


def _adds_nothing(piece: Evidence, evidence: list[Evidence]) -> bool:
    """A label or remark often repeats the statement."""
    granted = [own for each in evidence for own in each.licenses]
    if piece.licenses:
        return all(any(licenses.refines(own, named) for own in granted) for named in piece.licenses)
    return not (piece.claim.protects or piece.restrictions or piece.access_restricted)


def _takes_from_a_license(text: str) -> bool:
    reserving = _RESERVING.search(reservations.folded(text)) or reservations.reserves(text)
    return bool(reserving) or reservations.restricts(text) or narrowing.narrows(text)


def _cautions(fact: Statement, unread: str, evidence: list[Evidence]) -> list[Evidence]:
    """Words beside a known statement can take from it, never add to it."""
    is_licensed = any(each.licenses for each in evidence)
    cautions = [
        licensed(fact, each) if is_licensed else _not_granted(licensed(fact, each))
        for each in licenses.mentioned_in(without_addresses(unread))
    ]
    if all(each.claim is Claim.NONE and not each.restrictions for each in evidence):
        return [*cautions, _unreadable(fact)]
    if any(each.claim.frees for each in evidence):
        if not harmless.takes_nothing_away(narrowing.without_side_licenses(unread), ()):
            return [*cautions, _unreadable(fact)]
        warning = Finding("statement-partly-read", fact.place, text=excerpt(unread))
        return [*cautions, Evidence(fact, Rule.UNREAD_PART.applied(), findings=(warning,))]
    granted = [own for each in (*evidence, *cautions) for own in each.licenses]
    if is_licensed and not harmless.takes_nothing_away(unread, granted):
        return [*cautions, replace(_unreadable(fact), reserves=True)]
    if reservations.restricts(unread) and not any(each.restrictions for each in evidence):
        return [*cautions, _unreadable(fact)]
    return cautions


def _without_repeats(evidence: list[Evidence]) -> list[Evidence]:
    exact = licenses.most_exact(each for piece in evidence for each in piece.licenses)
    by_rule: dict[AppliedRule, Evidence] = {}
    for piece in evidence:
        if all(each in exact for each in piece.licenses):
            by_rule.setdefault(piece.rule, piece)
    return list(by_rule.values())


def _unreadable(fact: Statement) -> Evidence:
    """A bare copyright notice goes well with a licence. Any other words may take from it."""
    warning = Finding("statement-unreadable", fact.place, text=excerpt(fact.value))
    words = _wording(fact).strip() or fact.value
    is_notice = harmless.is_a_copyright_notice(words)
    return Evidence(
        fact,
        Rule.UNREADABLE.applied(),
        Claim.DOUBT,
        reserves=not is_notice,
        holds_back=reservations.restricts(words),
        findings=(warning,),
    )


def _not_granted(piece: Evidence) -> Evidence:
    return replace(piece, licenses=(), named_licenses=piece.licenses)


def _not_in_force(piece: Evidence) -> Evidence:
    """A licence that does not surely hold still shows that the work is protected."""
    if not (piece.claim.frees or piece.licenses or piece.out_of_print):
        return piece
    return replace(
        _not_granted(piece),
        rule=Rule.NOT_IN_FORCE.applied(rule=piece.rule.text),
        claim=Claim.NONE if piece.claim.frees else piece.claim,
        contracts=(),
        out_of_print=None,
        findings=(Finding("permission-not-in-force", piece.fact.place, text=excerpt(piece.fact.value)),),
    )

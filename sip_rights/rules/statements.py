"""The rule for a rights statement as a whole: its URI, its code and its words, in its period and territory."""

import re

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.words import plain_words
from sip_rights.facts.model import CodedStatus, Statement
from sip_rights.record import licenses
from sip_rights.rules.codes import AppliedRule, Rule
from sip_rights.rules.evidence import Claim, Context, Evidence, licenses_in
from sip_rights.rules.known_statements import by_status, by_text, by_uri, licensed, unreadable
from sip_rights.rules.out_of_print import read_out_of_print, with_end_of_contract
from sip_rights.rules.validity import validity
from sip_rights.wording.rights import harmless, narrowing, reservations
from sip_rights.wording.rights.reservations import addresses_in, is_out_of_print_note, without_addresses
from sip_rights.wording.rights.vocabulary import Vocabulary

_LIMITING = re.compile(
    r"\b(?:nicht|not|no|kein\w*|nur|only|ausser|ausgenommen|ausnahme|except\w*|excluding|unless|sofern|metadat\w*)\b"
)
"""Words that, beside a URI, may confine a rights statement to something other than the whole work."""
_RESERVING = re.compile(r"\b(?:vorbehalten|reserved|geschutzt)\b")
"""Words that are enough to reserve the rights in a work when they stand in a rights statement."""


def read_statement(fact: Statement, context: Context) -> list[Evidence]:
    """Interpret a rights statement (such as a licence), and return what it shows about the work's rights as evidence.

    A permission counts only if it is known to hold in Germany on the day of the assessment. A restriction counts unless
    it is known not to hold there and then. A licence for something else, such as the metadata or the cover, does not
    count. An unknown statement raises a doubt, unless it only calls the work free.
    """
    if is_out_of_print_note(fact.text):
        evidence = [read_out_of_print(fact, fact.text, context), *meanings(replace(fact, text=""), context.vocabulary)]
    else:
        evidence = meanings(fact, context.vocabulary) or [_read_unknown(fact, context.vocabulary)]
        evidence = [with_end_of_contract(each, context.year) for each in _without_side_matter(fact, evidence)]
    details = tuple(("territories", each) for each in fact.territories)
    details += (("periods", fact.period),) if fact.period else ()
    holds = validity(fact.period, fact.territories, context.as_of)
    if not holds.surely:
        evidence = [_not_in_force(each) for each in evidence]
    if not holds.maybe:
        evidence = [replace(each, restrictions=()) for each in evidence]
    return [replace(each, details=each.details + details) for each in evidence]


def _wording(fact: Statement) -> str:
    """Return all words of a rights statement as one text: its label, code, text and remark."""
    return " ".join((fact.label, fact.code, fact.text, fact.remark))


def _without_side_matter(fact: Statement, evidence: list[Evidence]) -> list[Evidence]:
    """Remove a licence or public-domain mark from a statement's evidence if it does not apply to the work itself.

    A licence for the metadata, a cover, an abstract or a preview says nothing about the work. Whatever else in the
    statement protects or restricts the work still counts.
    """
    words = _wording(fact)
    if not narrowing.is_about_side_matter(words):
        return evidence
    is_named = reservations.names_a_license(words)
    if not is_named and not any(each.frees_or_licenses or each.named_licenses for each in evidence):
        return evidence
    against = [each for each in evidence if _is_protecting_statement(each) or each.restrictions]
    return [Evidence(fact, Rule.SIDE_MATTER.applied()), *map(_not_in_force, against)]


def meanings(fact: Statement, vocabulary: Vocabulary) -> list[Evidence]:
    """Look up the licences and standard statements that a rights statement names, and return them as evidence.

    If the statement has a coded status, only that status is read. Otherwise the URI, the code and the text are read in
    that order, and all count even if they name different things. A label or remark can limit a permission, but never
    give one. Unknown words beside a known statement may add a doubt. The list is empty if nothing in the statement is
    known.
    """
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
    for caption in filter(None, (fact.label, fact.remark)):
        named = by_text(fact, caption, vocabulary)
        known = [*(by_uri(fact, uri, vocabulary) for uri in addresses_in(caption)), named]
        evidence += [_not_in_force(each) for each in known if each and evidence and not _adds_nothing(each, evidence)]
        if not named and _is_more_than_a_caption(caption, evidence):
            unread.append(caption)
    if evidence:
        evidence += [each for text in unread for each in _read_extra_words(fact, text, evidence)]
    if licenses_in(evidence):  # One statement cannot be a licence and "In Copyright" at once.
        evidence = [replace(each, reserves=True) if _is_protecting_statement(each) else each for each in evidence]
    return _without_repeats(evidence)


def _is_more_than_a_caption(text: str, evidence: list[Evidence]) -> bool:
    """Tell whether a rights statement's label or remark may add a condition, instead of only naming the statement.

    If the statement is a licence or a public-domain mark, every word is suspect unless it is known to be harmless. For
    other statements, the text must reserve or restrict rights, narrow a permission, or name a rights holder.
    """
    if any(each.frees_or_licenses for each in evidence):
        return not harmless.leaves_grant_intact(text, licenses_in(evidence))
    return _limits_a_license(text) or reservations.names_a_holder(text)


def _read_unknown(fact: Statement, vocabulary: Vocabulary) -> Evidence:
    """Turn a rights statement that is not recognised at all into evidence, which is normally a doubt.

    The exception is a statement that only calls the work free, such as "Dieses Werk ist gemeinfrei". Such words do not
    affect the copyright status, because they do not say under which country's law the work is free.
    """
    is_free = harmless.says_only_that_it_is_free(f"{_wording(fact)} {fact.uri}")
    return by_status(fact, CodedStatus.FREE_SOMEWHERE, vocabulary) if is_free else _as_doubt(fact)


def _is_protecting_statement(piece: Evidence) -> bool:
    """Tell whether evidence comes from a known rights statement such as "In Copyright".

    Every known statement counts that says the work is or may be protected, except a licence.
    """
    return piece.rule.code is Rule.KNOWN_STATEMENT and piece.claim.protects and not piece.licenses


def _adds_nothing(piece: Evidence, evidence: list[Evidence]) -> bool:
    """Tell whether `piece`, read from a statement's label or remark, adds nothing to the statement's other `evidence`.

    A piece with licences adds nothing if `evidence` already grants them all. A piece without licences adds nothing
    unless it speaks against releasing the work.
    """
    granted = licenses_in(evidence)
    if piece.licenses:
        return all(any(licenses.refines(own, named) for own in granted) for named in piece.licenses)
    return not piece.speaks_against_release


def _limits_a_license(text: str) -> bool:
    """Tell whether a text has words that reserve rights, restrict the use of a work, or narrow a permission."""
    reserving = _RESERVING.search(reservations.folded(text)) or reservations.reserves(text)
    return bool(reserving) or reservations.restricts(text) or narrowing.narrows(text)


def _read_extra_words(fact: Statement, unread: str, evidence: list[Evidence]) -> list[Evidence]:
    """Return the further evidence that unrecognised words give when they stand beside a known rights statement.

    `unread` holds the words, and `evidence` is what the known statement means. A licence that the words mention counts
    as granted only if the statement already grants a licence.

    Beside a licence or a public-domain mark, the words raise a doubt unless they are known to be harmless. Beside a
    statement that has no effect on the rights, any words raise a doubt. Beside other statements, restricting words
    raise a doubt unless the statement already sets a restriction.
    """
    is_licensed = any(each.licenses for each in evidence)
    mentioned = [
        licensed(fact, each) if is_licensed else _not_granted(licensed(fact, each))
        for each in licenses.mentioned_in(without_addresses(unread))
    ]
    if all(each.claim is Claim.NONE and not each.restrictions for each in evidence):
        return [*mentioned, _as_doubt(fact)]
    if any(each.claim.frees for each in evidence):
        if not harmless.leaves_grant_intact(narrowing.without_side_licenses(unread), ()):
            return [*mentioned, _as_doubt(fact)]
        warning = Finding("statement-partly-read", fact.place, text=excerpt(unread))
        return [*mentioned, Evidence(fact, Rule.UNREAD_PART.applied(), findings=(warning,))]
    granted = licenses_in(evidence + mentioned)
    if is_licensed and not harmless.leaves_grant_intact(unread, granted):
        return [*mentioned, replace(_as_doubt(fact), reserves=True)]
    if reservations.restricts(unread) and not any(each.restrictions for each in evidence):
        return [*mentioned, _as_doubt(fact)]
    return mentioned


def _without_repeats(evidence: list[Evidence]) -> list[Evidence]:
    """Return a list of evidence without duplicates.

    Of several pieces that apply the same rule with the same values, only the first is kept. A licence is dropped if a
    more exact form is present: `CC BY 4.0` replaces `CC BY`.
    """
    exact = licenses.most_exact(licenses_in(evidence))
    by_rule: dict[AppliedRule, Evidence] = {}
    for piece in evidence:
        if all(each in exact for each in piece.licenses):
            by_rule.setdefault(piece.rule, piece)
    return list(by_rule.values())


def _as_doubt(fact: Statement) -> Evidence:
    """Return evidence that casts doubt on a work's rights, because the words of a rights statement are not understood.

    The words also count against a licence, unless they are a bare copyright notice, which every licence presupposes. If
    they seem to restrict the work, any release needs a person's decision.
    """
    words = _wording(fact).strip() or fact.value
    is_notice = harmless.is_a_copyright_notice(words)
    return replace(unreadable(fact, fact.value), reserves=not is_notice, holds_back=reservations.restricts(words))


def _not_granted(piece: Evidence) -> Evidence:
    """Return a copy of the evidence in which its licences count as merely mentioned, and no longer as granted."""
    return replace(piece, licenses=(), named_licenses=piece.licenses)


def _not_in_force(piece: Evidence) -> Evidence:
    """Cancel the permissions and any public-domain claim in a piece of evidence, because they are not known to apply.

    The returned copy has a finding that says so. A cancelled licence still shows that the work is protected, so the
    claim of protection stays. Evidence without a licence, a public-domain claim or an out-of-print status is returned
    unchanged.
    """
    if not (piece.frees_or_licenses or piece.out_of_print):
        return piece
    return replace(
        _not_granted(piece),
        rule=Rule.NOT_IN_FORCE.applied(rule=piece.rule.text),
        claim=Claim.NONE if piece.claim.frees else piece.claim,
        contracts=(),
        out_of_print=None,
        findings=(Finding("permission-not-in-force", piece.fact.place, text=excerpt(piece.fact.value)),),
    )

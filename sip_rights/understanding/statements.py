"""Understands a rights statement: the licences and known statements that it names, and the words that remain."""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.facts.model import CodedStatus
from sip_rights.facts.raw import OutOfPrint, Statement
from sip_rights.facts.understood import Meaning, OutOfPrintBasis, RightsStatement
from sip_rights.record import licenses
from sip_rights.record.model import License
from sip_rights.understanding.background import Background
from sip_rights.understanding.meanings import by_address, by_name, by_status, licenses_of, of_license
from sip_rights.understanding.periods import period_of, territories_of
from sip_rights.wording.decoding import decoded
from sip_rights.wording.rights import harmless, reservations
from sip_rights.wording.rights.addresses import addresses_in, without_addresses
from sip_rights.wording.rights.vocabulary import Vocabulary
from sip_rights.wording.word_lists import WordList

_LIMITING = WordList("rights", "limiting-word")


def understand_statement(fact: Statement, background: Background) -> RightsStatement:
    """Return what a field for rights statements names, and which of its words are not understood.

    A licence for side matter, such as the metadata or a cover, is left out, because it says nothing about the work.
    """
    understood = RightsStatement(
        place=fact.place,
        value=fact.value,
        relation=fact.relation,
        period=period_of(fact.period),
        territories=territories_of(fact.territories),
        quotation=fact.status or fact.code or fact.text,
    )
    if fact.status:
        return replace(understood, meanings=(by_status(fact.status, background.vocabulary),))
    of_the_work, has_side_terms = _without_side_terms(fact, background)
    meanings, unknown = _named_in(of_the_work, background.vocabulary)
    words = "; ".join(filter(None, (of_the_work.label, of_the_work.code, of_the_work.text, of_the_work.remark)))
    if unknown and harmless.mentions_only_side_matter(words) and (meanings or reservations.names_a_license(words)):
        is_whole = harmless.is_about_side_matter(words, background.names)
        meanings = [each for each in meanings if each.limits and not each.grants]
        remainders = () if is_whole else tuple(background.remainder(each, fact) for each in unknown)
        return replace(understood, meanings=tuple(meanings), remainders=remainders, about_side_matter=True)
    if not meanings:
        return _with_nothing_known(understood, fact, unknown, background, has_side_terms=has_side_terms)
    meanings = _distinct([*meanings, *_mentioned_licenses(unknown, meanings)])
    unread = [text for text in unknown if not _adds_nothing(text, meanings, background)]
    addresses = (each for text in unknown for each in addresses_in(text))
    return replace(
        understood,
        meanings=tuple(meanings),
        remainders=tuple(background.remainder(each, fact) for each in unread),
        unknown_addresses=tuple(each for each in addresses if not by_address(each, background.vocabulary)),
    )


def understand_out_of_print(fact: OutOfPrint, background: Background) -> RightsStatement:
    """Return a note that a work is out of print as a rights statement, with the words that are not understood."""
    note = decoded(fact.note)
    return RightsStatement(
        place=fact.place,
        value=fact.value,
        relation=fact.relation,
        meanings=(_out_of_print(note),),
        remainders=() if harmless.is_out_of_print_note_whole(note) else (background.remainder(note, fact),),
    )


def names_anything_known(text: str, vocabulary: Vocabulary) -> bool:
    """Tell whether a text is the name of a licence or a known rights statement, or has the address of one."""
    return any(_in_text(decoded(text), vocabulary)[0])


def _out_of_print(note: str) -> Meaning:
    """Return the meaning of a note that a work is out of print. It is under § 51 VGG unless it cites another."""
    is_of_51 = harmless.cited_paragraphs(note) <= {"51"}
    return Meaning(
        claim="protected", out_of_print=OutOfPrintBasis.FRAMEWORK_CONTRACT if is_of_51 else OutOfPrintBasis.OTHER
    )


def _without_side_terms(fact: Statement, background: Background) -> tuple[Statement, bool]:
    """Return a statement decoded and without clauses such as "Metadaten: CC0", and whether it had such a clause.

    The statement's own address is taken out too if it is a licence that only such a clause names.
    """
    splits = {
        name: harmless.split_off_side_matter(decoded(getattr(fact, name)), background.names)
        for name in ("code", "text", "label", "remark")
    }
    rest = replace(fact, **{name: of_the_work for name, (of_the_work, _) in splits.items()})
    aside = "; ".join(filter(None, (each for _, each in splits.values())))
    own = licenses.from_uri(fact.uri) if aside else None
    if own and _is_among(own, aside) and not _is_among(own, f"{rest.code} {rest.text}"):
        rest = replace(rest, uri="")
    return rest, bool(aside)


def _is_among(wanted: License, text: str) -> bool:
    return any(each.family == wanted.family for each in harmless.licenses_named_in(text))


def _named_in(fact: Statement, vocabulary: Vocabulary) -> tuple[list[Meaning], list[str]]:
    """Return what a statement's address, code, text, label and remark name, and those of them that say more.

    All count, even if they name different things. A label or a remark can limit a permission, but never give one.
    """
    own = by_address(fact.uri, vocabulary) if fact.uri else None
    meanings, unknown = [own] if own else [], [fact.uri] if not own and _may_say_something(fact.uri) else []
    for text in filter(None, (fact.code, fact.text)):
        found, is_all = _in_text(text, vocabulary)
        meanings += found
        unknown += [] if is_all else [text]
    stated = list(meanings)
    for caption in filter(None, (fact.label, fact.remark)):
        found, is_all = _in_text(caption, vocabulary)
        meanings += [replace(each, asserted=False) for each in found if stated and _says_more(each, stated)]
        unknown += [] if is_all and stated else [caption]
    return meanings, unknown


def _may_say_something(uri: str) -> bool:
    """Tell whether a field for an address holds an address or a text, and not a slip such as `$license_link`."""
    return bool(addresses_in(uri)) or " " in uri or reservations.restricts(uri) or reservations.concerns_ownership(uri)


def _in_text(text: str, vocabulary: Vocabulary) -> tuple[list[Meaning], bool]:
    """Return the licences and known statements that a text names, and whether that is all that the text says."""
    addresses = [by_address(each, vocabulary) for each in addresses_in(text)]
    inside, words = list(filter(None, addresses)), without_addresses(text)
    if named := by_name(words, vocabulary):
        return [*inside, named], True
    if reservations.is_out_of_print_note(text):
        return [*inside, _out_of_print(text)], harmless.is_out_of_print_note_whole(text)
    if inside and _LIMITING.matches(words):  # An address in the middle of "only the plates are under …" grants nothing.
        inside = [replace(each, asserted=False) for each in inside]
    return inside, bool(inside) and not plain_words(words)


def _says_more(mentioned: Meaning, stated: list[Meaning]) -> bool:
    """Tell whether what a label or remark names is another licence than the statement's own, or limits the work."""
    if mentioned.license:
        return not any(licenses.refines(own, mentioned.license) for own in licenses_of(stated))
    return mentioned.limits and mentioned not in stated


def _mentioned_licenses(texts: list[str], meanings: list[Meaning]) -> Iterator[Meaning]:
    """Yield the licences in the middle of a statement's words. They are granted only beside a granted one."""
    is_licensed = any(each.license and each.asserted for each in meanings)
    for text in texts:
        yield from (
            replace(of_license(it), asserted=is_licensed) for it in licenses.mentioned_in(without_addresses(text))
        )


def _distinct(meanings: list[Meaning]) -> list[Meaning]:
    """Return each meaning once. A granted licence is dropped beside a more exact form: `CC BY 4.0` replaces `CC BY`."""
    exact = licenses.most_exact(licenses_of(each for each in meanings if each.asserted))
    by_name: dict[object, Meaning] = {}
    for each in meanings:
        if not each.license or not each.asserted or each.license in exact:
            by_name.setdefault((each.name or each.license or each.out_of_print, each.asserted), each)
    return list(by_name.values())


def _adds_nothing(text: str, meanings: list[Meaning], background: Background) -> bool:
    """Tell whether words that stand beside known statements are understood whole, and add no condition to them."""
    if any(each.out_of_print for each in meanings):
        return harmless.is_out_of_print_note_whole(text)
    if all(each.claim == "none" and not each.restriction for each in meanings) and addresses_in(text):
        return all(
            by_address(each, background.vocabulary) for each in addresses_in(text)
        ) and harmless.leaves_access_open(text)
    return harmless.leaves_grant_intact(text, licenses_of(meanings), background.names)


def _with_nothing_known(
    understood: RightsStatement, fact: Statement, unknown: list[str], background: Background, *, has_side_terms: bool
) -> RightsStatement:
    """Complete a statement that names no licence and no known statement for the work.

    Words that only call the work free claim nothing, because they do not say under which country's law it is free.
    Any other words are a remainder, and so is a statement without any words, such as an unreadable file.
    """
    words = "; ".join(unknown)
    if has_side_terms and all(map(harmless.is_a_heading, unknown)):
        return replace(understood, about_side_matter=True)
    if harmless.limits_nothing(words, background.names):
        return replace(understood, meanings=(by_status(CodedStatus.FREE_SOMEWHERE, background.vocabulary),))
    return replace(
        understood, remainders=tuple(background.remainder(each, fact) for each in _telling(unknown) or [fact.value])
    )


def _telling(texts: list[str]) -> list[str]:
    """Return the texts of a statement without those that are mere headings, such as the label "Rechte"."""
    return [each for each in texts if not harmless.is_a_heading(each)] or texts

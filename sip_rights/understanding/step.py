"""Turns all facts about one work into understood facts."""

from collections.abc import Sequence
from typing import assert_never

from sip_rights.base.settings import Policy
from sip_rights.facts import model, raw
from sip_rights.facts.raw import Fact
from sip_rights.facts.understood import RightsFact, UnderstoodWork
from sip_rights.understanding import access, passages, recorded_rights, statements
from sip_rights.understanding.additions import additions_in, with_makers_of_additions
from sip_rights.understanding.background import Background
from sip_rights.understanding.creators import creators_of
from sip_rights.understanding.credits import credits_in
from sip_rights.understanding.edition import edition_of
from sip_rights.understanding.hosts import is_in_the_package
from sip_rights.understanding.main_entries import without_nominal_bodies
from sip_rights.understanding.serials import has_ceased
from sip_rights.wording.rights.vocabulary import Vocabulary


def understand(facts: Sequence[Fact], vocabulary: Vocabulary, policy: Policy) -> UnderstoodWork:
    """Interpret the words in all facts about one work, and return what the rules need to know of that work."""
    background = Background(facts, vocabulary, policy)
    rights = [understood for fact in facts if (understood := _on_rights(fact, background))]
    edition = edition_of(facts)
    forms = [fact for fact in facts if isinstance(fact, model.WorkForm)]
    on_makers = [it for it in facts if isinstance(it, raw.ResponsibilityStatement | raw.Translation)]
    on_makers = [it for it in on_makers if is_in_the_package(it, forms)]
    credit_lines = [each for each in on_makers if isinstance(each, raw.ResponsibilityStatement)]
    everybody = without_nominal_bodies(creators_of(facts, edition.year), credit_lines)
    everybody = with_makers_of_additions(everybody, facts, credit_lines)
    return UnderstoodWork(
        facts=tuple(passages.without_repeats(rights)),
        cutoffs=tuple(fact for fact in facts if isinstance(fact, model.SerialCutoff)),
        identities=tuple(fact for fact in facts if isinstance(fact, model.Identity)),
        edition=edition,
        everybody=tuple(everybody),
        credits=tuple(credits_in(credit_lines, [each for each in everybody if each.person.in_the_package])),
        is_translation=any(isinstance(each, raw.Translation) for each in on_makers),
        additions=additions_in(facts, credit_lines),
        has_ceased=model.WorkKind.SERIAL in edition.kinds and has_ceased(facts),
    )


def _on_rights(fact: Fact, background: Background) -> RightsFact | None:
    """Return what one fact says about the rights in a work, or None if it says nothing about them on its own."""
    match fact:
        case raw.Statement():
            return statements.understand_statement(fact, background)
        case raw.OutOfPrint():
            return statements.understand_out_of_print(fact, background)
        case raw.AccessStatus():
            return access.understand_access(fact, background)
        case raw.Signal():
            return passages.understand_signal(fact, background)
        case raw.HeldRight():
            return recorded_rights.understand_held_right(fact, background.policy)
        case model.ExistingRecord() | model.Clearance() | model.Licensing() | model.Link() | model.Holder():
            return fact
        case model.StaffEntry() | model.RememberedFact():
            return fact
        case raw.Contributor() | model.KnownPerson() | raw.ResponsibilityStatement() | raw.Translation():
            return None  # These go into the creators and credits.
        case raw.Illustrations() | raw.Arrangement():
            return None  # These go into the additions.
        case raw.PublicationDate() | model.WorkForm() | model.Identity() | model.SerialCutoff():
            return None  # These describe the edition, or depend on its year.
        case raw.HarmlessWording() | raw.Provider():
            return None  # These are part of the background.
        case _:
            assert_never(fact)

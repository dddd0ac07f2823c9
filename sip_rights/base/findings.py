"""Findings (the errors, warnings and notes about a package), and the package's outcome that they add up to."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from sip_rights.base.language import Lang, Place, Value, fill, texts


class Outcome(StrEnum):
    READY = "ready"
    REJECTED = "rejected"
    REVIEW = "review"
    DEFERRED = "deferred"


class Effect(StrEnum):
    """What a finding means for its package, from rejection down to a mere note. The gravest comes first."""

    REJECTED = "rejected"
    DEFERRED = "deferred"
    REVIEW = "review"
    WARNING = "warning"
    INFO = "info"

    @property
    def blocks(self) -> bool:
        """Whether a finding with this effect keeps its package from being `ready`.

        Every effect does, except warnings and notes.
        """
        return self not in (Effect.WARNING, Effect.INFO)


@dataclass(frozen=True, init=False, slots=True)
class Finding:
    """An error, warning or note about a package: a code, a place, and the values for the code's sentences.

    The codes, with their sentences and usual effects, are in base/texts/findings*.toml. An unknown code raises
    KeyError.
    """

    code: str
    place: Place
    effect: Effect
    params: tuple[tuple[str, Value], ...]

    def __init__(self, code: str, place: Place, effect: Effect | None = None, /, **params: Value) -> None:
        usual = Effect(texts("findings")[code]["effect"])
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "place", place)
        object.__setattr__(self, "effect", effect or usual)
        object.__setattr__(self, "params", tuple(params.items()))

    def with_effect(self, effect: Effect) -> "Finding":
        return Finding(self.code, self.place, effect, **dict(self.params))

    def message(self, lang: Lang) -> str:
        """Return the sentence that describes this error, warning or note, in the given language."""
        return self._render(lang, lang)

    def advice(self, lang: Lang) -> str:
        """Return the sentence that says what to do about this error, warning or note, in the given language."""
        return self._render(f"{lang}_advice", lang)

    def _render(self, entry: str, lang: Lang) -> str:
        return fill(texts("findings")[self.code][entry], (("place", self.place), *self.params), lang)


def outcome_of(findings: Iterable[Finding]) -> Outcome:
    """Return a package's outcome, which is set by the gravest of its findings: `rejected`, `deferred` or `review`.

    With nothing worse than warnings, the outcome is `ready`. `rejected` comes before `deferred` (to be tried again
    later), because a faulty package stays faulty however often it is tried.
    """
    effects = {finding.effect for finding in findings}
    return next((Outcome(effect) for effect in Effect if effect.blocks and effect in effects), Outcome.READY)

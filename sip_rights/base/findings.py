"""Findings, the outcome that they add up to, and the two ways in which work can end early."""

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
    """What a finding does to its package, the gravest first."""

    REJECTED = "rejected"
    DEFERRED = "deferred"
    REVIEW = "review"
    WARNING = "warning"
    INFO = "info"

    @property
    def blocks(self) -> bool:
        return self not in (Effect.WARNING, Effect.INFO)


@dataclass(frozen=True, init=False, slots=True)
class Finding:
    """A code of texts/findings*.toml, at a place, with the values that its sentences name."""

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
        return self._render(lang, lang)

    def advice(self, lang: Lang) -> str:
        return self._render(f"{lang}_advice", lang)

    def _render(self, entry: str, lang: Lang) -> str:
        return fill(texts("findings")[self.code][entry], (("place", self.place), *self.params), lang)


def outcome_of(findings: Iterable[Finding]) -> Outcome:
    """A package that is at fault stays so however often it is tried, so `rejected` comes before `deferred`."""
    effects = {finding.effect for finding in findings}
    return next((Outcome(effect) for effect in Effect if effect.blocks and effect in effects), Outcome.READY)

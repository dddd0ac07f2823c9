"""All that has been learned about one package so far, and the report that is made of it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from sip_rights.container.base import Changes, Damaged
from sip_rights.container.compare import Changed
from sip_rights.container.fixity import ALGORITHMS
from sip_rights.findings import Effect, Finding, Outcome, Stop, outcome_of
from sip_rights.language import Lang, Place, excerpt, os_cause, printable
from sip_rights.log import log
from sip_rights.record.model import Release, RightsRecord, Schema, Status
from sip_rights.report import model
from sip_rights.rules.claims import Claim
from sip_rights.rules.decision import Decision
from sip_rights.rules.remarks import overruled
from sip_rights.sip.base import Difference, Revised, Revision, Sip


@dataclass(frozen=True)
class Verdict:
    """The record that the package has or gets."""

    record: RightsRecord
    schema: Schema
    xml: str
    action: model.Action
    revision: Revision


@dataclass
class Dossier:
    name: str
    as_of: date
    findings: list[Finding] = field(default_factory=list)
    as_it_stands: bool = False
    """For `check`: nothing will be written, so the package must be fit without any change."""
    title: str = ""
    sip: Sip | None = None
    decision: Decision | None = None
    verdict: Verdict | None = None
    differences: list[Difference] = field(default_factory=list)
    verified: bool = False

    @property
    def outcome(self) -> Outcome:
        return outcome_of(self.findings)

    def open(self, sip: Sip) -> Sip:
        self.sip, self.title = sip, sip.title
        self.findings += sip.findings
        return sip

    def revise(self, revised: Revised) -> Changes:
        self.differences = revised.differences
        self.findings += revised.findings
        return revised.changes

    def note_fixity(self, findings: list[Finding]) -> None:
        self.verified = True
        self.findings += findings

    @contextmanager
    def noting_trouble(self) -> Iterator[None]:
        """Whatever ends a step early becomes a finding."""
        place = Place(self.name)
        try:
            yield
        except Stop as stop:
            self.findings += stop.findings
        except Damaged as damage:
            self.findings.append(Finding("container-damaged", place, cause=damage.cause))
        except Changed:  # Whatever else was found may be an effect of that.
            self.findings, self.verified = [Finding("package-changed", place)], False
            self.decision = self.verdict = None
        except OSError as error:
            self.findings.append(Finding("io-error", place, cause=os_cause(error)))
        except Exception as error:
            log.exception("internal error", package=self.name)
            self.findings.append(Finding("internal-error", place, cause=f"{type(error).__name__}: {error}"))

    def report(self, lang: Lang) -> model.Report:
        translation: dict[str, str] = {}

        def say(render: Callable[[Lang], str]) -> str:
            translation[sentence := render(lang)] = render("en" if lang == "de" else "de")
            return sentence

        ready, sip = self.outcome is Outcome.READY, self.sip
        kept = self.verdict is not None and self.verdict.action == "kept" and self.outcome is Outcome.REVIEW
        findings = sorted(dict.fromkeys(self.findings), key=lambda each: list(Effect).index(each.effect))
        return model.Report(
            report_version=1,
            package=printable(self.name),
            outcome=self.outcome,
            action=self.verdict.action if self.verdict and (ready or kept) else None,
            as_of=self.as_of,
            rights=self._rights(),
            evidence=tuple(self._evidence(say)),
            details=self._details(),
            fixity=self._fixity(),
            findings=tuple(
                model.Finding(it.code, _level(it.effect), str(it.place), say(it.message), say(it.advice))
                for it in findings
            ),
            title=printable(excerpt(self.title, 300)),
            external_id=printable(sip.external_id) if sip else "",
            workflow=printable(sip.workflow) if sip else "",
            decision=self._staff_decision(),
            changes=tuple(model.Change(printable(it.file), it.line, it.before, it.after) for it in self.differences)
            if ready
            else (),
            timeline=tuple(self._timeline()),
            lang=lang,
            translation=translation,
        )

    def _rights(self) -> model.Rights | None:
        """A script that looks only at `release` must not find "free" in a package that is in dispute."""
        verdict, disputed = self.verdict, any(each.effect is Effect.REVIEW for each in self.findings)
        if verdict is None or (disputed and verdict.action != "kept"):
            return None
        record = verdict.record
        release = Release.ASK if disputed else record.release
        year = self.decision.free_from if self.decision and record.status is Status.COPYRIGHTED else None
        licenses = tuple(each.label for each in record.licenses)
        kinds = tuple(dict.fromkeys(each.kind.value for each in record.restrictions))
        free_from = date(year, 1, 1) if year else None
        return model.Rights(verdict.schema, record.status, release, free_from, verdict.xml, licenses, kinds)

    def _evidence(self, say: Callable[[Callable[[Lang], str]], str]) -> Iterator[model.Evidence]:
        against = set(overruled(self.decision)) if self.decision else set()
        for reading in self.decision.readings if self.decision else ():
            fact, place = reading.fact, reading.fact.place
            yield model.Evidence(
                source=printable(place.file),
                location=place.field or str(place),
                value=excerpt(fact.value, 2000),
                rule=say(reading.rule.render),
                claim=reading.claim.value,
                about=fact.relation.value,
                record=place.record,
                line=place.line,
                overruled=reading in against,
            )

    def _details(self) -> model.Details:
        details: dict[str, dict[str, None]] = {}
        for reading in self.decision.readings if self.decision else ():
            for name, value in reading.details:
                details.setdefault(name, {})[value] = None
        return model.Details(**{name: tuple(values) for name, values in details.items()})

    def _fixity(self) -> model.Fixity:
        if not (self.sip and self.verified):
            return model.Fixity()
        checksums = {member: each for member, each in self.sip.checksums.items() if member not in self.sip.tag_files}
        used = {each.algorithm for expected in checksums.values() for each in expected}
        names = tuple(name for algorithm, name in ALGORITHMS.items() if algorithm in used)
        return model.Fixity(len(checksums), sum(member.size for member in checksums), names)

    def _staff_decision(self) -> model.StaffDecision | None:
        if not self.decision or not self.decision.staff or not self.decision.status:
            return None
        rows = self.decision.staff
        who, notes = (
            dict.fromkeys(filter(None, it)) for it in zip(*((r.decided_by, r.note) for r in rows), strict=True)
        )
        return model.StaffDecision(self.decision.status, "; ".join(who), "; ".join(notes), str(rows[0].place))

    def _timeline(self) -> list[model.Event]:
        if not self.decision:
            return []
        terms = self.decision.terms
        events = [model.Event(year, "died", name) for name, year in terms.deaths]
        events += [model.Event(terms.published, "published")] if terms.published else []
        ended = [each.free_from for each in self.decision.claiming(Claim.COMPUTED_FREE) if each.free_from]
        free = self.decision.free_from or (None if self.decision.protecting else max(ended, default=None))
        events += [model.Event(free, "free")] if free else []
        return sorted(events, key=lambda event: event.year)


def _level(effect: Effect) -> model.Level:
    return "error" if effect.blocks else "warning" if effect is Effect.WARNING else "info"

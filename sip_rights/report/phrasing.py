"""A report in plain words, for its page and for the terminal alike."""

from collections.abc import Mapping
from datetime import date, datetime
from itertools import groupby

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, field_in_words, source_in_words, texts
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.report.model import Report, ReportedEvidence, ReportedFinding

SIGNS = {"ready": "✓", "review": "?", "rejected": "✕", "deferred": "…", "undefined": "–"}
"""Colour is never the only signal."""


def day(value: date | str, lang: Lang) -> str:
    text = str(value)
    return f"{text[8:10]}.{text[5:7]}.{text[:4]}" if lang == "de" and text[4:5] == "-" else text


def moment(value: datetime, lang: Lang) -> str:
    """By the clock of this machine."""
    local = value.astimezone()
    return f"{day(local.date(), lang)}, {local:%H:%M}"


def number(value: int, lang: Lang) -> str:
    return f"{value:,}".replace(",", ".") if lang == "de" else f"{value:,}"


def finding_title(code: str, lang: Lang) -> str:
    return texts("findings").get(code, {}).get(f"{lang}_title", code)


def origin(evidence: ReportedEvidence, lang: Lang) -> str:
    """Source, line or record, and field."""
    line = Text("line", number=evidence.line).render(lang) if evidence.line else ""
    record = Text("record", number=evidence.record).render(lang) if evidence.record else ""
    field = "" if evidence.location.startswith(evidence.source) else field_in_words(evidence.location, lang)
    return ", ".join(filter(None, (source_in_words(evidence.source, lang), line, record, field)))


def grouped(report: Report, level: str) -> list[list[ReportedFinding]]:
    """Findings of one level by code, so that a thousand missing files are one item."""
    findings = [each for each in report.findings if each.level == level]
    codes = list(dict.fromkeys(each.code for each in findings))
    findings.sort(key=lambda each: codes.index(each.code))
    return [list(group) for _, group in groupby(findings, key=lambda each: each.code)]


def standing(outcome: Outcome, status: Status | None, release: Release) -> Text:
    """Where a package stands, in one line."""
    if outcome is not Outcome.READY or status is None:
        return Text(f"outcome-{outcome}")
    return Text("standing", status=Text(f"status-{status}"), release=Text(f"release-{release}"))


def entered(cells: Mapping[str, str], lang: Lang) -> list[tuple[str, str]]:
    """What staff have entered under the table's columns, as labels and values in the reader's language."""

    def said(phrase: str, otherwise: str) -> str:
        return Text(phrase).render(lang) if phrase in texts("phrases") else otherwise

    def value(column: str, cell: str) -> str:
        if column == "contract_date":
            return day(cell, lang)
        if column in ("restriction", "lift"):
            return said(f"kind-{cell}", cell)
        return said(f"status-{cell}", cell) if column == "status" else cell

    # A caveat only repeats another cell.
    shown = {column: cell for column, cell in cells.items() if cell and column != "caveat"}
    return [(said(f"field-{column}", column), value(column, cell)) for column, cell in shown.items()]


def answers(report: Report, record: RightsRecord | None) -> tuple[Text, Text, Text]:
    """The archive's three questions: may it be released, to whom, and where to read more."""
    if record is None or report.outcome is not Outcome.READY:
        return Text("may-not-yet"), Text("whom-nobody"), Text("more-below")
    licenses = tuple(each.label for each in record.licenses)
    if record.release is Release.ASK:
        return Text("may-ask"), Text("whom-ask"), Text("more-server")
    if record.status is Status.PUBLIC_DOMAIN:
        return Text("may-free"), Text("whom-everybody"), Text("more-nothing")
    more = Text("more-license", licenses=licenses) if licenses else Text("more-contract")
    if record.release is Release.LIMITED:
        return Text("may-limited"), Text("whom-limited"), more
    return Text("may-free"), Text("whom-on-terms"), more


def in_words(record: RightsRecord, lang: Lang) -> list[Text]:
    """A sentence for each entry of a record."""

    def noted(sentence: Text, note: str) -> Text:
        return Text("with-note", sentence=sentence, note=note) if note.strip() else sentence

    sentences = [Text(f"words-{record.status}")]
    for contract in record.contracts:
        sentence = Text("words-contract", date=day(contract.date, lang), text=" ".join(contract.text.split()))
        sentences.append(noted(sentence, contract.file_number))
    sentences += [
        noted(Text("words-license", name=it.label), "" if it.url == it.label else it.url) for it in record.licenses
    ]
    sentences += [noted(Text("words-orphaned"), record.orphaned.text)] if record.orphaned else []
    sentences += [noted(Text("words-out-of-print"), record.out_of_print.text)] if record.out_of_print else []
    sentences += [
        noted(Text("words-restriction", kind=Text(f"kind-{it.kind}")), " ".join(it.text.split()))
        for it in record.restrictions
    ]
    return sentences

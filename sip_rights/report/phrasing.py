"""Putting the parts of a report into words, for its HTML page and for the terminal alike."""

from collections.abc import Mapping
from datetime import date, datetime

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang, Text, field_in_words, source_in_words, texts
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.report.model import Report, ReportedEvidence, ReportedFinding

SIGNS = {"ready": "✓", "review": "?", "rejected": "✕", "deferred": "…", "undefined": "–"}
"""The symbol for each outcome and for `undefined`, so that colour is never the only signal."""


def day(value: date | str, lang: Lang) -> str:
    """Format a date as 31.12.2026 in German, or as 2026-12-31 in English. A text that is no ISO date stays as it is."""
    text = str(value)
    return f"{text[8:10]}.{text[5:7]}.{text[:4]}" if lang == "de" and text[4:5] == "-" else text


def moment(value: datetime, lang: Lang) -> str:
    """Format a date and time to the minute, in this machine's time zone."""
    local = value.astimezone()
    return f"{day(local.date(), lang)}, {local:%H:%M}"


def number(value: int, lang: Lang) -> str:
    """Format a number with the language's separator of thousands."""
    return f"{value:,}".replace(",", ".") if lang == "de" else f"{value:,}"


def finding_title(code: str, lang: Lang) -> str:
    """Return the short title, in `lang`, of the error, warning or note with this code, or the code if it is unknown."""
    return texts("findings").get(code, {}).get(f"{lang}_title", code)


def origin(evidence: ReportedEvidence, lang: Lang) -> str:
    """Describe where a piece of evidence about rights was found: its file, line or catalogue record, and field."""
    line = Text("line", number=evidence.line).render(lang) if evidence.line else ""
    record = Text("record", number=evidence.record).render(lang) if evidence.record else ""
    field = "" if evidence.location.startswith(evidence.source) else field_in_words(evidence.location, lang)
    return ", ".join(filter(None, (source_in_words(evidence.source, lang), line, record, field)))


def findings_by_code(report: Report, level: str) -> list[list[ReportedFinding]]:
    """Return a report's errors, warnings or notes (by `level`), grouped by code.

    A thousand missing files can then be shown as one item.
    """
    by_code: dict[str, list[ReportedFinding]] = {}
    for finding in report.findings:
        if finding.level == level:
            by_code.setdefault(finding.code, []).append(finding)
    return list(by_code.values())


def standing(outcome: Outcome, status: Status | None, release: Release) -> Text:
    """Describe a package's state in one line.

    For a ready package, that is its copyright status and whether it may be handed out. For any other, it is the
    outcome, such as "rejected".
    """
    if outcome is not Outcome.READY or status is None:
        return Text(f"outcome-{outcome}")
    return Text("standing", status=Text(f"status-{status}"), release=Text(f"release-{release}"))


def labelled_cells(cells: Mapping[str, str], lang: Lang) -> list[tuple[str, str]]:
    """Turn the cells of a staff decision, keyed by column of the rights table, into (label, value) pairs in `lang`.

    Empty cells are left out, and so is `caveat`, which only repeats another cell.
    """

    def phrase_or(phrase: str, fallback: str) -> str:
        return Text(phrase).render(lang) if phrase in texts("phrases") else fallback

    def value(column: str, cell: str) -> str:
        if column == "contract_date":
            return day(cell, lang)
        if column in ("restriction", "lift"):
            return phrase_or(f"kind-{cell}", cell)
        return phrase_or(f"status-{cell}", cell) if column == "status" else cell

    # The caveat is left out, because it only repeats another cell.
    shown = {column: cell for column, cell in cells.items() if cell and column != "caveat"}
    return [(phrase_or(f"field-{column}", column), value(column, cell)) for column, cell in shown.items()]


def answers(report: Report, record: RightsRecord | None) -> tuple[Text, Text, Text]:
    """Return three sentences on a package's rights: may the work be handed out, to whom, and where to read more."""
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


def record_sentences(record: RightsRecord, lang: Lang) -> list[Text]:
    """Put a rights record into sentences: its status, each permission (such as a licence) and each restriction."""

    def with_note(sentence: Text, note: str) -> Text:
        return Text("with-note", sentence=sentence, note=note) if note.strip() else sentence

    sentences = [Text(f"words-{record.status}")]
    for contract in record.contracts:
        sentence = Text("words-contract", date=day(contract.date, lang), text=" ".join(contract.text.split()))
        sentences.append(with_note(sentence, contract.file_number))
    sentences += [
        with_note(Text("words-license", name=it.label), "" if it.url == it.label else it.url) for it in record.licenses
    ]
    sentences += [with_note(Text("words-orphaned"), record.orphaned.text)] if record.orphaned else []
    sentences += [with_note(Text("words-out-of-print"), record.out_of_print.text)] if record.out_of_print else []
    sentences += [
        with_note(Text("words-restriction", kind=Text(f"kind-{it.kind}")), " ".join(it.text.split()))
        for it in record.restrictions
    ]
    return sentences

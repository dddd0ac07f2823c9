"""Converts a rights record to one schema version, with a warning for whatever that version cannot express."""

from dataclasses import replace
from typing import TypeVar

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.record import licenses
from sip_rights.record.model import Contract, License, Remark, Restriction, RightsRecord, Schema
from sip_rights.record.serialise import xml_safe

_WithText = TypeVar("_WithText", Remark, Restriction)


def fit(record: RightsRecord, schema: Schema, place: Place) -> tuple[RightsRecord, list[Finding]]:
    """Return a rights record adapted to a schema version, and a warning for each detail that this version cannot
    express.

    A licence that the version does not know becomes `other`. Duplicate licences, contracts and restrictions are
    dropped.
    """
    findings = []

    def warn_of_loss(what: str) -> None:
        findings.append(Finding("conversion-loss", place, schema=schema, lost=what))

    def fit_license(given: License) -> License:
        url = given.url or licenses.named(given.family, given.version).url
        known = given.family in licenses.FAMILIES_0_9 if schema == "0.9" else given.name in licenses.NAMES_1_0
        if not known and (exact := _with_version_from_url(given, schema)):
            given = exact
        elif not known:
            findings.append(Finding("license-as-other", place, schema=schema, license=given.label))
            return License("other", url=url, annotation=given.name if schema == "0.9" else "")
        if schema == "0.9":
            return replace(given, annotation=xml_safe(given.label)) if given.family == "other" else given
        if given.annotation:
            warn_of_loss(f'annotation="{given.annotation}"')
        return replace(given, annotation="")

    def fit_text(given: _WithText) -> _WithText:
        if schema == "0.9" and given.lang not in ("", "de"):
            warn_of_loss(f'lang="{given.lang}"')
        return replace(given, text=xml_safe(given.text), lang=given.lang if schema == "1.0" else "")

    fitted = replace(
        record,
        contracts=tuple(dict.fromkeys(map(_fit_contract, record.contracts))),
        licenses=licenses.most_exact(map(fit_license, record.licenses)),
        orphaned=record.orphaned and fit_text(record.orphaned),
        out_of_print=record.out_of_print and fit_text(record.out_of_print),
        restrictions=tuple(dict.fromkeys(map(fit_text, record.restrictions))),
    )
    return fitted, findings


def _fit_contract(given: Contract) -> Contract:
    """Return a contract with blanks in place of the characters that XML cannot hold."""
    return replace(given, text=xml_safe(given.text), file_number=xml_safe(given.file_number))


def _with_version_from_url(given: License, schema: Schema) -> License | None:
    """Complete a licence's version from its URL, as from `3.0` to `3.0 DE`, for schema 1.0 of the rights record.

    Schema 0.9 may leave the version or the country to the URL, while 1.0 needs both in the licence's name. Returns None
    if the URL gives no matching licence that schema 1.0 allows, or if `schema` is 0.9.
    """
    exact = licenses.from_uri(given.url)
    if schema == "1.0" and exact and exact.name in licenses.NAMES_1_0 and licenses.refines(exact, given):
        return replace(given, version=exact.version)
    return None

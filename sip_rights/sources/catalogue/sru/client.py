"""One query to a live catalogue. Whatever is not a clear answer is a failure: an outage is never "no rights"."""

import re
import time
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from urllib.parse import urlsplit

import httpx

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.log import log
from sip_rights.base.settings import SruOptions
from sip_rights.base.version import VERSION
from sip_rights.base.xml.parsing import Element, XmlFile, local_name, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.metadata import formats
from sip_rights.metadata.record_xml import record_from_xml
from sip_rights.sources.catalogue.exports.serialisations.record_xml import is_no_hit
from sip_rights.sources.catalogue.sru.services import Clause, Service

_PAGE, _MOST_RECORDS, _LONGEST_ANSWER = 100, 1000, 2**26
_REST_AFTER_OUTAGE = 10
"""Seconds. A batch does not wait out the same outage once for each package."""
_TOO_LONG_STATUSES, _TOO_LONG_DIAGNOSTICS, _NO_SUCH_INDEX = (400, 413, 414, 431), ("12", "38"), "16"


class _Failure(Exception):
    def __init__(self, cause: Text, *, passing: bool = False, wait: float | None = None) -> None:
        self.cause, self.passing, self.wait = cause, passing, wait


class _TooLong(_Failure):
    """The server may take fewer numbers at a time."""


class _NoPersons(Exception):
    """An address that was given for titles need not know persons. The server has made clear that it does not."""


class Client:
    def __init__(self, service: Service, options: SruOptions, await_turn: Callable[[], None]) -> None:
        self._service, self._options, self._await_turn = service, options, await_turn
        parts = urlsplit(service.url)
        self._name = parts.netloc.rpartition("@")[2] + parts.path
        self._outage: tuple[float, Text] | None = None
        self._at_a_time = options.numbers_a_request
        self._has_persons = True

    def search(self, clauses: Sequence[Clause]) -> Iterator[tuple[Sequence[Clause], list[CatalogueRecord]]]:
        """The records for each group of clauses that was asked in one query. Raises Stop."""
        while clauses and self._has_persons:
            group = clauses[: self._at_a_time]
            try:
                entries = self._query(" or ".join(map(str, group)))
            except _NoPersons:
                log.warning("catalogue has no persons; set sru_options.persons_url", catalogue=self._name)
                self._has_persons = False
            except _Failure as failure:
                if not isinstance(failure, _TooLong) or len(group) == 1:
                    raise Stop(Finding("catalogue-unavailable", Place(self._name), cause=failure.cause)) from failure
                self._at_a_time = len(group) // 2
            else:
                yield group, entries
                clauses = clauses[len(group) :]

    def _query(self, query: str) -> list[CatalogueRecord]:
        if self._outage and time.monotonic() < self._outage[0]:
            raise _Failure(self._outage[1])
        try:
            # A redirect could lead anywhere, so none is followed.
            with httpx.Client(headers={"User-Agent": f"sip-rights/{VERSION}"}, timeout=self._options.timeout) as client:
                return list(self._pages(client, query))
        except _Failure as failure:
            if failure.passing:
                self._outage = time.monotonic() + max(failure.wait or 0, _REST_AFTER_OUTAGE), failure.cause
            raise

    def _pages(self, client: httpx.Client, query: str) -> Iterator[CatalogueRecord]:
        seen, total, previous = 0, 1, None
        while seen < total:
            total, entries = self._read(self._fetch(client, query, seen + 1))
            if (
                self._service.may_lack_persons
                and total > _PAGE
                and entries
                and not any(map(formats.is_authority, entries))
            ):
                raise _NoPersons  # These are the titles that link to them.
            if total > _MOST_RECORDS or (seen < total and (not entries or entries == previous)):
                raise _Failure(Text("sru-incomplete", total=total, received=seen + len(entries)))
            yield from entries
            seen, previous = seen + len(entries), entries

    def _fetch(self, client: httpx.Client, query: str, start: int) -> bytes:
        url = httpx.URL(self._service.url).copy_merge_params(
            {
                "version": "1.1",
                "operation": "searchRetrieve",
                "query": query,
                "recordSchema": self._service.record_schema,
                "maximumRecords": _PAGE,
                "startRecord": start,
            }
        )
        attempt = 0
        while True:
            try:
                self._await_turn()
                return self._get(client, url)
            except _Failure as failure:
                wait = failure.wait if failure.wait is not None else min(0.5 * 2**attempt, self._options.longest_wait)
                if not failure.passing or attempt == self._options.retries or wait > self._options.longest_wait:
                    raise
                time.sleep(wait)
                attempt += 1

    def _get(self, client: httpx.Client, url: httpx.URL) -> bytes:
        deadline, body = time.monotonic() + self._options.timeout, bytearray()
        try:
            with client.stream("GET", url) as response:
                if (status := response.status_code) != httpx.codes.OK:
                    passing = status in (408, 429) or status >= 500
                    wait = _seconds(response.headers.get("Retry-After", ""))
                    failure = _TooLong if status in _TOO_LONG_STATUSES else _Failure
                    raise failure(Text("sru-status", status=status), passing=passing, wait=wait)
                for chunk in response.iter_bytes():
                    body += chunk
                    # httpx times each read; a server that trickles would never run into that.
                    if time.monotonic() > deadline or len(body) > _LONGEST_ANSWER:
                        raise httpx.ReadTimeout("")
        except httpx.TimeoutException as error:
            raise _Failure(Text("sru-timeout", seconds=f"{self._options.timeout:g}"), passing=True) from error
        except httpx.HTTPError as error:
            raise _Failure(Text("sru-connection", cause=excerpt(str(error))), passing=True) from error
        return bytes(body)

    def _read(self, body: bytes) -> tuple[int, list[CatalogueRecord]]:
        try:
            root = XmlFile.of(self._name, body).parse(depth=50)
        except Stop as error:
            raise _Failure(Text("sru-not-sru")) from error
        self._refuse_diagnostics(root)
        total = text_of(root.find("{*}numberOfRecords"))
        if local_name(root) != "searchRetrieveResponse" or not re.fullmatch("[0-9]{1,12}", total):
            raise _Failure(Text("sru-not-sru"))
        entries = []
        for data in root.iterfind("{*}records/{*}record/{*}recordData"):
            entry = next(filter(None, map(record_from_xml, data.iter("{*}record"))), None)
            if entry is None or formats.fault(entry) or not formats.numbers(entry):
                raise _Failure(Text("sru-record", schema=self._service.record_schema))
            entry.source, entry.line = self._name, None
            entries.append(formats.essentials(entry))
        return int(total), entries

    def _refuse_diagnostics(self, root: Element) -> None:
        for diagnostic in list(root.iter("{*}diagnostic")) or root.iter("{*}diagnostics"):
            if not text_of(diagnostic) or is_no_hit(diagnostic, root):
                continue
            code = text_of(diagnostic.find("{*}uri")).rpartition("/")[2]
            if code == _NO_SUCH_INDEX and self._service.may_lack_persons:
                raise _NoPersons
            failure = _TooLong if code in _TOO_LONG_DIAGNOSTICS else _Failure
            raise failure(Text("export-diagnostic", text=excerpt(" ".join(map(str, diagnostic.itertext())))))


def _seconds(retry_after: str) -> float | None:
    """Retry-After is a number of seconds or a date."""
    if re.fullmatch("[0-9]{1,9}", retry_after.strip()):
        return float(retry_after)
    try:
        return max(0.0, (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds())
    except (TypeError, ValueError):
        return None

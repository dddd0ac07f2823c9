"""Sending queries to a catalogue's SRU server.

Anything but a clear answer is a failure, so that an outage is never taken for a catalogue record that says nothing
about rights.
"""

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

_PAGE_SIZE, _MOST_RECORDS, _LONGEST_ANSWER = 100, 1000, 2**26
"""The limits on records in one response, on records for one query, and on bytes in one response."""
_PAUSE_AFTER_OUTAGE = 10
"""For how many seconds after an outage queries fail at once, so that a batch does not wait once for each package."""
_TOO_LONG_STATUSES, _TOO_LONG_DIAGNOSTICS, _NO_SUCH_INDEX = (400, 413, 414, 431), ("12", "38"), "16"
"""The HTTP statuses and SRU diagnostics for a query that is too long, and the diagnostic for an unknown index."""


class _Failure(Exception):
    """A request to the SRU server got no usable answer.

    If `transient`, another try may succeed, after `wait` seconds if the server says so.
    """

    def __init__(self, cause: Text, *, transient: bool = False, wait: float | None = None) -> None:
        self.cause, self.transient, self.wait = cause, transient, wait


class _TooLong(_Failure):
    """The SRU server has refused the query, perhaps for its length. It may accept fewer numbers at a time."""


class _NoPersons(Exception):
    """The SRU server has made clear that it holds no authority records of persons.

    That is no error if its URL was configured only for bibliographic records.
    """


class Client:
    """Sends the queries to one SRU service, with paging and retries."""

    def __init__(self, service: Service, options: SruOptions, wait_for_turn: Callable[[], None]) -> None:
        self._service, self._options, self._wait_for_turn = service, options, wait_for_turn
        parts = urlsplit(service.url)
        self._name = parts.netloc.rpartition("@")[2] + parts.path
        """The server's host and path for messages, without a password or a query string."""
        self._outage: tuple[float, Text] | None = None
        """After an outage: until when queries fail at once, and with what cause."""
        self._group_size = options.numbers_a_request
        self._has_persons = True

    def search(self, clauses: Sequence[Clause]) -> Iterator[tuple[Sequence[Clause], list[CatalogueRecord]]]:
        """Send search clauses to the SRU server in batches, and yield each batch with the catalogue records found.

        If the server refuses a query as too long, the batch size is halved. A search for persons ends with a logged
        warning if the server turns out to have no authority records. Raises Stop if the server gives no usable answer.
        """
        while clauses and self._has_persons:
            group = clauses[: self._group_size]
            try:
                records = self._query(" or ".join(map(str, group)))
            except _NoPersons:
                log.warning("catalogue has no persons; set sru_options.persons_url", catalogue=self._name)
                self._has_persons = False
            except _Failure as failure:
                if not isinstance(failure, _TooLong) or len(group) == 1:
                    raise Stop(Finding("catalogue-unavailable", Place(self._name), cause=failure.cause)) from failure
                self._group_size = len(group) // 2
            else:
                yield group, records
                clauses = clauses[len(group) :]

    def _query(self, query: str) -> list[CatalogueRecord]:
        """Return all catalogue records that the SRU server finds for one query. Raises _Failure.

        After an outage, further calls fail for a while without asking the server again.
        """
        if self._outage and time.monotonic() < self._outage[0]:
            raise _Failure(self._outage[1])
        try:
            # A redirect could lead anywhere, so none is followed.
            with httpx.Client(headers={"User-Agent": f"sip-rights/{VERSION}"}, timeout=self._options.timeout) as client:
                return list(self._pages(client, query))
        except _Failure as failure:
            if failure.transient:
                self._outage = time.monotonic() + max(failure.wait or 0, _PAUSE_AFTER_OUTAGE), failure.cause
            raise

    def _pages(self, client: httpx.Client, query: str) -> Iterator[CatalogueRecord]:
        """Yield the catalogue records for an SRU query, requesting one page after another.

        Raises _Failure if the server announces more than `_MOST_RECORDS` hits, or delivers fewer than it announces.
        Raises _NoPersons if a search for persons returns many bibliographic records instead, from a server that is not
        known to have authority records.
        """
        seen, total, previous = 0, 1, None
        while seen < total:
            total, records = self._parse(self._fetch(client, query, seen + 1))
            may_be_titles = self._service.may_lack_persons and total > _PAGE_SIZE
            if may_be_titles and records and not any(map(formats.is_authority, records)):
                raise _NoPersons  # The server has found the titles that link to the persons instead.
            if total > _MOST_RECORDS or (seen < total and (not records or records == previous)):
                raise _Failure(Text("sru-incomplete", total=total, received=seen + len(records)))
            yield from records
            seen, previous = seen + len(records), records

    def _fetch(self, client: httpx.Client, query: str, start: int) -> bytes:
        """Request the page of an SRU query's results that begins at position `start`, and return the response's body.

        Each attempt first waits for the pause between requests. A transient failure is retried within the configured
        limits; otherwise _Failure is raised.
        """
        parameters: dict[str, str | int] = {
            "version": "1.1",
            "operation": "searchRetrieve",
            "query": query,
            "recordSchema": self._service.record_schema,
            "maximumRecords": _PAGE_SIZE,
            "startRecord": start,
        }
        url = httpx.URL(self._service.url).copy_merge_params(parameters)
        attempt = 0
        while True:
            try:
                self._wait_for_turn()
                return self._get(client, url)
            except _Failure as failure:
                wait = failure.wait if failure.wait is not None else min(0.5 * 2**attempt, self._options.longest_wait)
                if not failure.transient or attempt == self._options.retries or wait > self._options.longest_wait:
                    raise
                time.sleep(wait)
                attempt += 1

    def _get(self, client: httpx.Client, url: httpx.URL) -> bytes:
        """Send one HTTP request and return the response's body.

        Raises _Failure for any status but 200, a failed connection, or a response that is too slow or too long.
        """
        deadline, body = time.monotonic() + self._options.timeout, bytearray()
        try:
            with client.stream("GET", url) as response:
                if (status := response.status_code) != httpx.codes.OK:
                    transient = status in (408, 429) or status >= 500
                    wait = _seconds_to_wait(response.headers.get("Retry-After", ""))
                    failure_class = _TooLong if status in _TOO_LONG_STATUSES else _Failure
                    raise failure_class(Text("sru-status", status=status), transient=transient, wait=wait)
                for chunk in response.iter_bytes():
                    body += chunk
                    # httpx times each read; a server that trickles would never run into that.
                    if time.monotonic() > deadline or len(body) > _LONGEST_ANSWER:
                        raise httpx.ReadTimeout("")
        except httpx.TimeoutException as error:
            raise _Failure(Text("sru-timeout", seconds=f"{self._options.timeout:g}"), transient=True) from error
        except httpx.HTTPError as error:
            raise _Failure(Text("sru-connection", cause=excerpt(str(error))), transient=True) from error
        return bytes(body)

    def _parse(self, body: bytes) -> tuple[int, list[CatalogueRecord]]:
        """Parse an SRU response, and return the total number of hits and the records on this page.

        Raises _Failure if it is no SRU response, reports an error, or holds a record that cannot be read.
        """
        try:
            root = XmlFile.of(self._name, body).parse(depth=50)
        except Stop as error:
            raise _Failure(Text("sru-not-sru")) from error
        self._refuse_diagnostics(root)
        total = text_of(root.find("{*}numberOfRecords"))
        if local_name(root) != "searchRetrieveResponse" or not re.fullmatch("[0-9]{1,12}", total):
            raise _Failure(Text("sru-not-sru"))
        records = []
        for data in root.iterfind("{*}records/{*}record/{*}recordData"):
            record = next(filter(None, map(record_from_xml, data.iter("{*}record"))), None)
            if record is None or formats.fault(record) or not formats.numbers(record):
                raise _Failure(Text("sru-record", schema=self._service.record_schema))
            record.source, record.line = self._name, None
            records.append(formats.essentials(record))
        return int(total), records

    def _refuse_diagnostics(self, root: Element) -> None:
        """Raise the fitting exception if a response holds an SRU diagnostic that means more than "no hit"."""
        for diagnostic in list(root.iter("{*}diagnostic")) or root.iter("{*}diagnostics"):
            if not text_of(diagnostic) or is_no_hit(diagnostic, root):
                continue
            code = text_of(diagnostic.find("{*}uri")).rpartition("/")[2]
            if code == _NO_SUCH_INDEX and self._service.may_lack_persons:
                raise _NoPersons
            failure = _TooLong if code in _TOO_LONG_DIAGNOSTICS else _Failure
            raise failure(Text("export-diagnostic", text=excerpt(" ".join(map(str, diagnostic.itertext())))))


def _seconds_to_wait(retry_after: str) -> float | None:
    """Return the seconds to wait for a Retry-After header, which is a number or a date. None if it is neither."""
    if re.fullmatch("[0-9]{1,9}", retry_after.strip()):
        return float(retry_after)
    try:
        return max(0.0, (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds())
    except (TypeError, ValueError):
        return None

"""Asking a live catalogue. Whatever is not a clear answer defers the package: an outage is never "no rights"."""

import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from urllib.parse import urlsplit

import httpx

from sip_rights.catalogue.sru_cache import Cache
from sip_rights.findings import Finding, SetupError, Stop
from sip_rights.language import Place, Text, excerpt
from sip_rights.metadata import formats
from sip_rights.metadata.entry import Entry
from sip_rights.metadata.entry_xml import entry_of
from sip_rights.metadata.numbers import DNB, K10PLUS, SWB, UNKNOWN, Number, is_ppn
from sip_rights.safexml import Source, local_name, text_of
from sip_rights.settings import SruOptions


@dataclass(frozen=True)
class Service:
    url: str
    indexes: dict[str, str]
    record_schema: str


PRESETS = {
    "k10plus": Service("https://sru.k10plus.de/opac-de-627", {K10PLUS: "pica.ppn", SWB: "pica.swn"}, "picaxml"),
    "dnb": Service("https://services.dnb.de/sru/dnb", {DNB: "idn"}, "MARC21-xml"),
}

_SERIES = {"k10plus": K10PLUS, "swb": SWB, "dnb": DNB}
_NUMBERS_A_REQUEST, _PAGE, _MOST_RECORDS, _LONGEST_ANSWER = 20, 100, 1000, 2**26
_REST_AFTER_OUTAGE = 10
"""Seconds. A batch does not wait out the same outage once for each package."""


class _Failure(Exception):
    def __init__(self, cause: Text, *, passing: bool = False, wait: float | None = None) -> None:
        self.cause, self.passing, self.wait = cause, passing, wait


def service_for(name: str, options: SruOptions) -> Service:
    preset = PRESETS.get(name.lower())
    try:
        address = httpx.URL(name)
    except httpx.InvalidURL:
        address = httpx.URL()
    if not preset and not (address.scheme in ("http", "https") and address.host):
        raise SetupError(Text("sru-address", name=name))
    like = preset or PRESETS["k10plus"]
    indexes = {_SERIES[series]: index for series, index in options.indexes.items()} or like.indexes
    return Service(preset.url if preset else name, indexes, options.record_schema or like.record_schema)


class Sru:
    def __init__(self, name: str, options: SruOptions) -> None:
        self._service = service_for(name, options)
        self._options = options
        self._cache = Cache(self._service.url, self._service.record_schema, options)
        parts = urlsplit(self._service.url)
        self._name = parts.netloc.rpartition("@")[2] + parts.path
        self._outage: tuple[float, Text] | None = None

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[Entry]]:
        """Raises Stop. Only numbers that pass their check go into a query."""
        clauses = {
            number: [
                (index, number.value)
                for series, index in self._service.indexes.items()
                if number.series in (series, UNKNOWN) and is_ppn(number.value)
            ]
            for number in numbers
        }
        answers = {clause: self._cache.get(*clause) for each in clauses.values() for clause in each}
        open_ = [clause for clause, answer in answers.items() if answer is None]
        for start in range(0, len(open_), _NUMBERS_A_REQUEST):
            batch = open_[start : start + _NUMBERS_A_REQUEST]
            entries = self._search(" or ".join(f"{index}={value}" for index, value in batch))
            for index, value in batch:
                answers[index, value] = found = [each for each in entries if self._carries(each, index, value)]
                # An answer with a record that nobody asked for is not to be trusted tomorrow.
                if found or all(any(self._carries(each, *clause) for clause in batch) for each in entries):
                    self._cache.put(index, value, found)
        return {number: [it for clause in each for it in answers[clause] or []] for number, each in clauses.items()}

    def _carries(self, entry: Entry, index: str, value: str) -> bool:
        """A server's own numbers count as the series of its first index, whatever agency its records name."""
        asked = [series for series, name in self._service.indexes.items() if name == index]
        own, *_ = numbers = formats.numbers(entry)
        first = index == next(iter(self._service.indexes.values()))
        return any((series, value) in numbers for series in asked) or (first and own[0] != SWB and own[1] == value)

    def _search(self, query: str) -> list[Entry]:
        try:
            if self._outage and time.monotonic() < self._outage[0]:
                raise _Failure(self._outage[1])
            headers = {"User-Agent": f"sip-rights/{version('sip-rights')}"}
            # A redirect could lead anywhere, so none is followed.
            with httpx.Client(headers=headers, timeout=self._options.timeout) as client:
                return list(self._pages(client, query))
        except _Failure as failure:
            if failure.passing:
                self._outage = time.monotonic() + max(failure.wait or 0, _REST_AFTER_OUTAGE), failure.cause
            raise Stop(Finding("catalogue-unavailable", Place(self._name), cause=failure.cause)) from failure

    def _pages(self, client: httpx.Client, query: str) -> Iterator[Entry]:
        seen, total, previous = 0, 1, None
        while seen < total:
            total, entries = self._read(self._fetch(client, query, seen + 1))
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
                self._cache.await_turn()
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
                    raise _Failure(Text("sru-status", status=status), passing=passing, wait=wait)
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

    def _read(self, body: bytes) -> tuple[int, list[Entry]]:
        try:
            root = Source.of(self._name, body).parse(depth=50)
        except Stop as error:
            raise _Failure(Text("sru-not-sru")) from error
        for diagnostic in root.iter("{*}diagnostics", "{*}diagnostic"):
            if text_of(diagnostic):
                raise _Failure(Text("export-diagnostic", text=excerpt(" ".join(map(str, diagnostic.itertext())))))
        total = text_of(root.find("{*}numberOfRecords"))
        if local_name(root) != "searchRetrieveResponse" or not re.fullmatch("[0-9]{1,12}", total):
            raise _Failure(Text("sru-not-sru"))
        entries = []
        for data in root.iterfind("{*}records/{*}record/{*}recordData"):
            entry = next(filter(None, map(entry_of, data.iter("{*}record"))), None)
            if entry is None or formats.fault(entry) or not formats.numbers(entry):
                raise _Failure(Text("sru-record", schema=self._service.record_schema))
            entry.source, entry.line = self._name, None
            entries.append(entry)
        return int(total), entries


def _seconds(retry_after: str) -> float | None:
    """Retry-After is a number of seconds or a date."""
    if re.fullmatch("[0-9]{1,9}", retry_after.strip()):
        return float(retry_after)
    try:
        return max(0.0, (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds())
    except (TypeError, ValueError):
        return None

"""What a report says of its own making: the version, the delivery, the sources and the policy."""

import msgspec
from msgspec.structs import replace

from sip_rights.language import printable
from sip_rights.register.entries import Kept
from sip_rights.report.building import Result, report
from sip_rights.report.model import Provenance, Report, SourceUsed
from sip_rights.sources import Sources
from sip_rights.version import VERSION


def with_provenance(plain: Report, sources: Sources, kept: Kept | None) -> Report:
    provenance = Provenance(
        tool_version=VERSION,
        delivery=kept.digest if kept and kept.fingerprint else "",
        sources=tuple(SourceUsed(kind, printable(path), edition) for kind, path, edition in sources.used),
        policy=msgspec.json.decode(msgspec.json.encode(sources.settings.policy)),
    )
    return replace(plain, provenance=provenance)


def unfiled(result: Result, sources: Sources) -> Report:
    """The report of a result that gets no entry in a history."""
    return with_provenance(report(result, sources.settings.language), sources, None)

"""Builds one PREMIS 3 document: each package as an object, its history as events with their agents, and its rights."""

from collections.abc import Iterator, Sequence

from lxml import etree

from sip_rights.base.language import Lang, Text, printable
from sip_rights.base.xml.parsing import Element
from sip_rights.record import premis
from sip_rights.record.premis import element, identifier, optional, vocabulary_value
from sip_rights.record.serialise import DECLARATION
from sip_rights.register.export.current import CurrentRights, current_rights
from sip_rights.register.export.events import PremisEvent, events_in
from sip_rights.register.history.store import History

_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_SCHEMA = "https://www.loc.gov/standards/premis/v3/premis-v3-0.xsd"
_TOOL = "sip-rights"


def document(histories: Sequence[History], lang: Lang) -> bytes:
    """Return the PREMIS document on the packages with these histories, as UTF-8.

    It holds no clock time but those of the history entries, so the same histories give the same bytes.
    """
    rights = {printable(each.name): current_rights(each) for each in histories}
    events = [(printable(each.name), event) for each in histories for event in events_in(each.entries(), lang)]
    root = element(
        "premis",
        *(_object(name, current) for name, current in rights.items()),
        *(_event(name, event) for name, event in events),
        *map(_tool, dict.fromkeys(event.tool_version for _, event in events)),
        *map(_person, dict.fromkeys(who for _, event in events for who in event.deciders)),
        *(_rights(name, current, lang) for name, current in rights.items()),
    )
    root.set("version", "3.0")
    root.set(f"{{{_XSI}}}schemaLocation", f"{premis.NAMESPACE} {_SCHEMA}")
    etree.cleanup_namespaces(root)
    return DECLARATION.encode() + etree.tostring(root, encoding="utf-8", pretty_print=True)


def _object(name: str, current: CurrentRights) -> Element:
    """Build the PREMIS `object` element of a package, identified by its name and by the producer's externalId.

    An externalId is unique only within its workflow, so the identifier's type names the workflow.
    """
    report = current.report
    kind = f"externalId {report.workflow}".strip()
    external = identifier("objectIdentifier", report.external_id, kind=kind) if report.external_id else None
    result = element("object", identifier("objectIdentifier", name), external, element("originalName", name))
    result.set(f"{{{_XSI}}}type", "intellectualEntity")
    return result


def _event(name: str, event: PremisEvent) -> Element:
    """Build the PREMIS `event` element for one event of the package `name`."""
    label, code = event.kind.value
    notes = (element("eventOutcomeDetail", element("eventOutcomeDetailNote", each)) for each in event.notes)
    return element(
        "event",
        identifier("eventIdentifier", f"{name}/{event.entry.number}/{code}"),
        vocabulary_value("eventType", label, code),
        element("eventDateTime", event.entry.made_at.isoformat(timespec="milliseconds")),
        *(element("eventDetailInformation", element("eventDetail", each)) for each in event.details),
        element("eventOutcomeInformation", element("eventOutcome", event.outcome), *notes),
        _link(_tool_id(event.tool_version), "executing program"),
        *(_link(_person_id(each), "authorizer") for each in event.deciders),
        identifier("linkingObjectIdentifier", name),
    )


def _link(agent: str, role: str) -> Element:
    """Build the PREMIS element that links an event to an agent in a role."""
    return identifier("linkingAgentIdentifier", agent, element("linkingAgentRole", role))


def _tool_id(version: str) -> str:
    return f"software/{_TOOL}/{version}"


def _person_id(name: str) -> str:
    return f"person/{name}"


def _tool(version: str) -> Element:
    """Build the PREMIS `agent` element for one version of sip-rights."""
    agent_id = identifier("agentIdentifier", _tool_id(version))
    described = element("agentName", _TOOL), element("agentType", "software"), optional("agentVersion", version)
    return element("agent", agent_id, *described)


def _person(name: str) -> Element:
    """Build the PREMIS `agent` element for a member of staff."""
    agent_id = identifier("agentIdentifier", _person_id(name))
    return element("agent", agent_id, element("agentName", name), element("agentType", "person"))


def _rights(name: str, current: CurrentRights, lang: Lang) -> Element:
    """Build the PREMIS `rights` element of a package from the rights record that is in force."""
    determined = current.report.as_of.isoformat() if current.is_ready else ""
    notes = [each.render(lang) for each in _notes(current)]
    return premis.rights(current.record, name, determined=determined, notes=notes)


def _notes(current: CurrentRights) -> Iterator[Text]:
    """Yield the texts of a package's PREMIS copyright notes.

    One note says that the rights are not settled, if the package is not ready. Another gives the day on which the work
    enters the public domain, if known. That day can only be a note, because a period in PREMIS needs a start, which
    nobody knows.
    """
    if not current.is_ready:
        yield Text("export-unsettled", outcome=Text(f"outcome-{current.report.outcome}"))
    if current.free_from:
        yield Text("export-free-from", day=current.free_from.isoformat())

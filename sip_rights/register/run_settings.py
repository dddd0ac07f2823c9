"""Remembers the catalogue files, rights tables and rules (policy, schema, formats) of an output folder's last run.

So forgetting a flag in the next run changes nothing.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt, os_cause
from sip_rights.base.settings import Settings, StrPath
from sip_rights.register.escaping import escaped, unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.entries import rules_of
from sip_rights.register.v1_0 import adoption, old_reports

FILE = "register.json"
_REVIEW = "review.csv"


class _RegisterFile(Struct, frozen=True, kw_only=True):
    """The content of register.json: the catalogue files, rights tables and rules of the last run.

    Once that file exists, any reports of version 1.0.0 have been converted to history entries.
    """

    version: Literal[1] = 1
    catalogue: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    """A path inside the output folder is relative to it, here and in `catalogue`, so that the folder can be moved."""
    rules: dict[str, Any] = {}


class RunSettings(Struct, frozen=True):
    """Holds the settings of a run, completed by what the output folder remembers of its last run."""

    settings: Settings
    """The run's own settings, with the last run's catalogue files, tables and rules wherever it names none."""
    notices: tuple[Text, ...] = ()
    """Messages that tell the user what was taken from the last run."""
    gone: tuple[Finding, ...] = ()
    """A warning for each remembered catalogue file or rights table that no longer exists."""
    _register: _RegisterFile = _RegisterFile()

    def remember(self, folder: OutputFolder) -> None:
        """Save the run's catalogue paths, table paths and rules in the output folder's register.json, for the next run.

        If that file is new, any reports of version 1.0.0 are first converted to history entries. A run that writes
        calls this once it has read its catalogue data and tables. Raises OSError.
        """
        data, path = msgspec.json.format(msgspec.json.encode(self._register)) + b"\n", folder.path / FILE
        if not path.exists():
            adoption.adopt(folder, self.settings)
        with folder.lock("register"):
            if not path.exists() or path.read_bytes() != data:
                with durable.replacing(path, folder.work / "register-draft") as file:
                    file.write(data)


def adopt(folder: OutputFolder, settings: Settings) -> None:
    """Save the run's settings in the output folder's register.json, unless that file exists. Raises OSError.

    Before that, any reports of version 1.0.0 are converted to history entries. This is for a command that assesses
    nothing, and so must not change the remembered catalogue files and tables.
    """
    if not (folder.path / FILE).exists():
        recall(settings.replace(out=folder.path)).remember(folder)


def with_remembered(settings: Settings) -> Settings:
    """Return a copy of the settings with their gaps filled from the output folder's last run.

    This concerns the catalogue files, the rights tables and the rules. Raises SetupError.
    """
    return recall(settings).settings


def recall(settings: Settings, forget: Iterable[StrPath] = ()) -> RunSettings:
    """Take the catalogue files, rights tables and rules from the output folder's last run, where the settings name
    none.

    The result has the completed settings, and messages that say what was taken over. A remembered file that no longer
    exists is left out, with a warning. The files in `forget` are left out too, and are no longer remembered once the
    result is saved. Nothing is written here. Raises SetupError if the last run's settings cannot be read, or if
    `forget` names a file that is not remembered.
    """
    if settings.out is None:
        return RunSettings(settings)
    out = Path(os.path.abspath(settings.out))
    last = _without(_read(out), forget, out)
    named = _RegisterFile(
        catalogue=tuple(_stored_path(each, out) for each in settings.catalogue),
        tables=tuple(_stored_path(each, out) for each in settings.tables),
        rules=rules_of(settings),
    )
    changes: dict[str, Any] = {}
    notices, gone = list[Text](), list[Finding]()
    for option, ours, theirs in (("catalogue", named.catalogue, last.catalogue), ("table", named.tables, last.tables)):
        paths = [] if ours else [out / unescaped(each) for each in theirs]
        if existing := [str(each) for each in paths if not _is_gone(each, out)]:
            changes[option] = existing
            notices.append(Text(f"remembered-{option}", files=tuple(existing)))
        gone += [Finding("source-gone", Place(str(each))) for each in paths if _is_gone(each, out)]
    if taken := {section: value for section, value in last.rules.items() if not settings.states(section)}:
        notices.append(Text("remembered-rules", sections=tuple(taken)))
    catalogue, tables = named.catalogue or last.catalogue, named.tables or last.tables
    register = _RegisterFile(catalogue=catalogue, tables=tables, rules=named.rules | taken)
    merged = settings.replace(**changes, **taken) if changes or taken else settings
    return RunSettings(merged, tuple(notices), tuple(gone), register)


def _is_gone(path: Path, out: Path) -> bool:
    """Tell whether a catalogue file or rights table of the last run no longer exists.

    An error such as a denied permission does not count as absence. The output folder's own review.csv never counts as
    gone, because sip-rights writes that file anew.
    """
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return path != out / _REVIEW
    except OSError:
        return False
    return False


def _stored_path(path: StrPath, out: Path) -> str:
    """Return a file's path as register.json holds it: escaped, and absolute unless it is inside the output folder."""
    absolute = Path(os.path.abspath(path))
    return escaped(str(absolute.relative_to(out) if absolute.is_relative_to(out) else absolute))


def _without(register: _RegisterFile, forget: Iterable[StrPath], out: Path) -> _RegisterFile:
    """Return the remembered settings without the catalogue files and rights tables in `forget`.

    Raises SetupError if one of these is not remembered.
    """
    known, dropped = (*register.catalogue, *register.tables), {_stored_path(each, out): each for each in forget}
    if unknown := [os.fspath(path) for stored, path in dropped.items() if stored not in known]:
        sources = tuple(str(out / unescaped(each)) for each in known) or "-"
        raise SetupError(*(Text("forget-unknown", path=each, known=sources) for each in unknown))
    catalogue = tuple(each for each in register.catalogue if each not in dropped)
    tables = tuple(each for each in register.tables if each not in dropped)
    return replace(register, catalogue=catalogue, tables=tables)


def _read(out: Path) -> _RegisterFile:
    """Read the last run's settings from an output folder's register.json. Raises SetupError.

    If that file is missing, they are inferred from any reports of version 1.0.0.
    """
    try:
        return msgspec.json.decode((out / FILE).read_bytes(), type=_RegisterFile)
    except (FileNotFoundError, NotADirectoryError):
        return _infer_from_old_reports(OutputFolder(out))
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error
    except msgspec.DecodeError as error:
        raise SetupError(Text("register-damaged", file=str(out / FILE), cause=excerpt(str(error)))) from error


def _infer_from_old_reports(folder: OutputFolder) -> _RegisterFile:
    """Reconstruct the last run's settings for an output folder of version 1.0.0, which stored no settings.

    The policy is inferred, as far as possible, from the errors and warnings in the folder's reports. review.csv is
    taken as a rights table if a report cites it. No other table can be recovered.
    """
    policy, cites_review = dict[str, Any](), False
    for report in adoption.old_reports_in(folder):
        policy |= old_reports.policy_of(report)
        cites_review |= any(each.source == _REVIEW for each in report.evidence)
    return _RegisterFile(tables=(_REVIEW,) if cites_review else (), rules={"policy": policy} if policy else {})

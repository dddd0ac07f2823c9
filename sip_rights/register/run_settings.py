"""The sources and the policy of an output folder's last run, so that forgetting a flag changes nothing."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import msgspec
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


class _Register(msgspec.Struct, frozen=True, kw_only=True):
    """Once this file is there, the folder has been adopted."""

    version: Literal[1] = 1
    catalogue: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    """A path in the folder counts from it, so that the folder can be moved."""
    rules: dict[str, Any] = {}


@dataclass(frozen=True)
class RunSettings:
    settings: Settings
    """With what the run does not name itself."""
    notices: tuple[Text, ...] = ()
    """What was taken from the last run."""
    gone: tuple[Finding, ...] = ()
    _register: _Register = _Register()  # noqa: RUF009 - it is frozen

    def remember(self, folder: OutputFolder) -> None:
        """For a run that writes, once its sources have been read. Adopts the folder if need be. Raises OSError."""
        data, path = msgspec.json.format(msgspec.json.encode(self._register)) + b"\n", folder.path / FILE
        if not path.exists():
            adoption.adopt(folder, self.settings)
        with folder.lock("register"):
            if not path.exists() or path.read_bytes() != data:
                with durable.replacing(path, folder.work / "register-draft") as file:
                    file.write(data)


def adopt(folder: OutputFolder, settings: Settings) -> None:
    """For a command that decides nothing, and so leaves what is remembered as it is. Raises OSError."""
    if not (folder.path / FILE).exists():
        recall(settings.replace(out=folder.path)).remember(folder)


def with_remembered(settings: Settings) -> Settings:
    return recall(settings).settings


def recall(settings: Settings, forget: Iterable[StrPath] = ()) -> RunSettings:
    """Writes nothing. Raises SetupError."""
    if settings.out is None:
        return RunSettings(settings)
    out = Path(os.path.abspath(settings.out))
    last = _without(_read(out), forget, out)
    named = _Register(
        catalogue=tuple(_stored(each, out) for each in settings.catalogue),
        tables=tuple(_stored(each, out) for each in settings.tables),
        rules=rules_of(settings),
    )
    changes: dict[str, Any] = {}
    notices, gone = list[Text](), list[Finding]()
    for option, ours, theirs in (("catalogue", named.catalogue, last.catalogue), ("table", named.tables, last.tables)):
        paths = [] if ours else [out / unescaped(each) for each in theirs]
        if there := [str(each) for each in paths if not _is_gone(each, out)]:
            changes[option] = there
            notices.append(Text(f"remembered-{option}", files=tuple(there)))
        gone += [Finding("source-gone", Place(str(each))) for each in paths if _is_gone(each, out)]
    if taken := {section: value for section, value in last.rules.items() if not settings.states(section)}:
        notices.append(Text("remembered-rules", sections=tuple(taken)))
    register = _Register(
        catalogue=named.catalogue or last.catalogue, tables=named.tables or last.tables, rules=named.rules | taken
    )
    merged = settings.replace(**changes, **taken) if changes or taken else settings
    return RunSettings(merged, tuple(notices), tuple(gone), register)


def _is_gone(path: Path, out: Path) -> bool:
    """One that cannot be looked at is faulty, and the folder's own review.csv is written anew."""
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return path != out / _REVIEW
    except OSError:
        return False
    return False


def _stored(path: StrPath, out: Path) -> str:
    whole = Path(os.path.abspath(path))
    return escaped(str(whole.relative_to(out) if whole.is_relative_to(out) else whole))


def _without(register: _Register, forget: Iterable[StrPath], out: Path) -> _Register:
    known, dropped = (*register.catalogue, *register.tables), {_stored(each, out): each for each in forget}
    if unknown := [os.fspath(path) for stored, path in dropped.items() if stored not in known]:
        sources = tuple(str(out / unescaped(each)) for each in known) or "-"
        raise SetupError(*(Text("forget-unknown", path=each, known=sources) for each in unknown))
    return replace(
        register,
        catalogue=tuple(each for each in register.catalogue if each not in dropped),
        tables=tuple(each for each in register.tables if each not in dropped),
    )


def _read(out: Path) -> _Register:
    try:
        return msgspec.json.decode((out / FILE).read_bytes(), type=_Register)
    except (FileNotFoundError, NotADirectoryError):
        return _as_the_reports_show(OutputFolder(out))
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error
    except msgspec.DecodeError as error:
        raise SetupError(Text("register-damaged", file=str(out / FILE), cause=excerpt(str(error)))) from error


def _as_the_reports_show(folder: OutputFolder) -> _Register:
    """Version 1.0.0 noted no paths. Its review.csv is where it was, and some of its policy shows in its findings."""
    policy, cites_review = dict[str, Any](), False
    for report in adoption.old_reports_in(folder):
        policy |= old_reports.policy_of(report)
        cites_review |= any(each.source == _REVIEW for each in report.evidence)
    return _Register(tables=(_REVIEW,) if cites_review else (), rules={"policy": policy} if policy else {})

"""Checks the package names that a user has entered against the output folder, and suggests the nearest ones."""

import difflib
import os
from collections.abc import Sequence

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text
from sip_rights.register import report_files
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import names_in


def check_names(folder: OutputFolder, names: Sequence[str]) -> list[str]:
    """Return the package names that a user entered, each once, and without the slash that a shell adds to a folder.

    Raises SetupError, with the nearest known names, if the output folder does not know one of them.
    """
    names = list(dict.fromkeys(each.rstrip("/") for each in names))
    if unknown := [each for each in names if not _is_known(folder, each)]:
        all_names = names_in(folder)
        raise SetupError(*(Text("name-unknown", name=each, hint=_hint_for(each, all_names)) for each in unknown))
    return names


def _is_known(folder: OutputFolder, name: str) -> bool:
    """Tell whether the output folder has a history or a report for this package name. A path is never such a name."""
    if name in ("", ".", "..") or "/" in name or "\0" in name:
        return False
    reports = (report_files.report_file(folder, name, later=later) for later in (False, True))
    return os.path.isdir(folder.history / name) or any(map(os.path.isfile, reports))


def _hint_for(name: str, names: list[str]) -> Text:
    """Return a hint for an unknown package name: up to three similar `names`, or else to look at the overview page."""
    wanted = os.path.basename(name).casefold()
    folded = {each.casefold(): each for each in names}
    close = difflib.get_close_matches(wanted, folded, n=3) or [each for each in folded if wanted in each][:3]
    return Text("did-you-mean", name=tuple(folded[each] for each in close)) if close else Text("see-overview")

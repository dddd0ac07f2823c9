"""The sweep through a text file: a tag file, a README, a list of labels and values."""

import re
from collections.abc import Iterator

from sip_rights.language import Place
from sip_rights.metadata.lookout import Lookout, distinct, is_rights_name
from sip_rights.rules.facts import Signal

_LABELLED = re.compile(r"""[\s{,]*["']?([^\W\d][\w. -]{0,60}?)["']?[ \t]*[:=](?!//)(.*)""")
RIGHTS_FILE = r"(?:licen[cs]e|lizenz|copyright|copying|rights|rechte)(?:[_-](?!page|seite)[a-z]+)?(?:\.\w+){0,2}"
_MADE_FOR_RIGHTS = re.compile(rf"(?i)(?:^|/){RIGHTS_FILE}$")


def sweep(text: str, file: str, lookout: Lookout) -> list[Signal]:
    """A file that is named for rights must be a known statement as a whole."""
    if _MADE_FOR_RIGHTS.search(file):
        signal = lookout.signal(text, "text/", Place(file, 1), in_rights_field=True)
        return [signal] if signal else []
    return distinct(_signals(text, file, lookout)) if lookout.may_find(text) else []


def _signals(text: str, file: str, lookout: Lookout) -> Iterator[Signal]:
    for line, passage in _passages(text):
        if not lookout.may_find(passage):
            continue
        labelled = _LABELLED.fullmatch(passage)
        label = labelled[1] if labelled else ""
        path, place = f"text/{label}", Place(file, line, label)
        if labelled and is_rights_name(label) and label.count(" ") < 3:
            signal = lookout.signal(labelled[2].strip(" \t\"',"), path, place, in_rights_field=True)
        else:
            signal = lookout.signal(passage, path, place)
        if signal:
            yield signal


def _passages(text: str) -> Iterator[tuple[int, str]]:
    """Paragraphs, and labels with their values, each with its first line. Both may be wrapped."""
    start, lines = 1, list[str]()
    for number, line in enumerate(re.split(r"\r\n?|\n", text), start=1):
        if lines and (not line.strip() or _LABELLED.fullmatch(line)):
            yield start, " ".join(lines)
            lines = []
        if not lines:
            start = number
        if line.strip():
            lines.append(line.strip())
    if lines:
        yield start, " ".join(lines)

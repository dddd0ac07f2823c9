"""What it costs to judge notes."""

import re
from pathlib import Path
from xml.sax.saxutils import escape

from benchmarks import data
from benchmarks.contests import PROCESS, built
from benchmarks.measure import Contest
from sip_rights.wording.notes.classifier import resembles_a_restriction
from tests import builders as b
from tests.metadata.places import note
from tools.notes.examples import is_listed, written_notes


def _ordinary_notes() -> list[str]:
    """Return 3,000 different notes that hold nothing back, so that both sides of a comparison write every package."""
    texts = [each.text for each in written_notes() if not each.restricts and not is_listed(each.text)]
    texts = [each for each in texts if not re.search(r"\d{4}|CC|ommons", each)]  # These have rules of their own.
    return [escape(each) for each in texts if not resembles_a_restriction(each)][:3000]


def many_sips_with_notes(folder: Path) -> Contest:
    notes = _ordinary_notes()
    for serial in range(1000):
        data.small_zip(folder / "in" / f"{serial}.zip", serial, "".join(map(note, notes[serial::1000])))
    b.write(folder / "listed.toml", '[policy]\nnotes = "listed"\n')
    return Contest(f"{PROCESS} in/*", f"{PROCESS} in/* --config listed.toml", built(1000, 3))


def ten_times_the_note(folder: Path) -> Contest:
    for size in (100_000, 1_000_000):
        text = "".join(f"Bogen {serial} ist in Fraktur gesetzt und stockfleckig. " for serial in range(size // 50))
        data.small_zip(folder / f"{size}.zip", 0, note(text[:size]))
    return Contest(f"{PROCESS} 1000000.zip", f"{PROCESS} 100000.zip", built(1, 3))


CONTESTS = {many_sips_with_notes: (1.05, 9), ten_times_the_note: (12, 3)}
LONG = (many_sips_with_notes,)

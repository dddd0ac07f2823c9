"""What it costs to judge notes."""

from pathlib import Path

from benchmarks import data
from benchmarks.contests import PROCESS, built
from benchmarks.measure import Contest
from tests import builders as b
from tests.metadata.places import note
from tools.notes.examples import is_listed, written_notes


def _ordinary_notes() -> list[str]:
    notes = (each for each in written_notes() if each.source == "old-catalogues" and not each.restricts)
    return [each.text.replace("&", "und").replace("<", "") for each in notes if not is_listed(each.text)]


def many_sips_with_notes(folder: Path) -> Contest:
    notes = _ordinary_notes()
    for serial in range(1000):
        own = (note(f"{notes[(3 * serial + each) % len(notes)]} ({serial})") for each in range(3))
        data.small_zip(folder / "in" / f"{serial}.zip", serial, "".join(own))
    b.write(folder / "listed.toml", '[policy]\nnotes = "listed"\n')
    # Exit code 3 means that a package is in review, as a few of these may be.
    process = f"{PROCESS} in/* {{}} || [ $? = 3 ]"

    def verify(out: Path) -> None:
        assert len(list((out / "reports").glob("*.json"))) == 1000
        assert len(list((out / "packages").iterdir())) > 950

    return Contest(process.format(""), process.format("--config listed.toml"), verify)


def ten_times_the_note(folder: Path) -> Contest:
    for size in (100_000, 1_000_000):
        text = "".join(f"Bogen {serial} ist in Fraktur gesetzt und stockfleckig. " for serial in range(size // 50))
        data.small_zip(folder / f"{size}.zip", 0, note(text[:size]))
    return Contest(f"{PROCESS} 1000000.zip", f"{PROCESS} 100000.zip", built(1, 3))


CONTESTS = {many_sips_with_notes: (1.05, 9), ten_times_the_note: (12, 3)}
LONG = (many_sips_with_notes,)

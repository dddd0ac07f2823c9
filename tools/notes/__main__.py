"""Trains the classifier for notes, writes its weights, and prints how it does on unseen writers and libraries."""

from collections.abc import Iterable
from itertools import zip_longest

import msgspec

from sip_rights.wording.notes.classifier import WEIGHTS_FILE, NoteModel
from tools.notes.examples import CORPUS, Example, is_listed, notes_of_old_books, real_notes, written_notes
from tools.notes.training import Trainer


def main() -> None:
    if not (CORPUS / "notes").is_dir():
        raise SystemExit(f"{CORPUS} has no folder of real notes. Name the corpus in SIP_RIGHTS_CORPUS.")
    written, real = written_notes(), real_notes()
    trainer = Trainer([*written, *(each for each in real if not is_listed(each.text))])
    judged: dict[Example, bool] = {}
    writers, libraries = (sorted({each.source for each in notes}) for notes in (written, real))
    for left_out in zip_longest(writers, libraries, fillvalue=""):
        judged |= _judged(
            trainer.fit(without=left_out), (each for each in (*written, *real) if each.source in left_out)
        )

    model = trainer.fit()
    WEIGHTS_FILE.write_bytes(msgspec.json.encode(model) + b"\n")
    old = notes_of_old_books()
    judged |= _judged(model, old)

    restricting = [each for each in written if each.restricts]
    print(f"{len(model.weights)} weights in {WEIGHTS_FILE.stat().st_size} bytes")
    print(f"{'notes of unseen writers and libraries':52}{'number':>8}{'listed':>9}{'likely':>9}")
    for title, notes in {
        "restricting, German": [each for each in restricting if each.language == "de"],
        "restricting, English": [each for each in restricting if each.language == "en"],
        "restricting, other languages": [each for each in restricting if each.language not in ("de", "en")],
        **{f"  {it}": [each for each in restricting if each.source == it] for it in writers},
        "harmless, many of them written to mislead": [each for each in written if not each.restricts],
        "real, of any age": real,
        "real, of old books": old,
    }.items():
        if notes:
            listed = sum(is_listed(each.text) for each in notes) / len(notes)
            likely = sum(judged[each] or is_listed(each.text) for each in notes) / len(notes)
            print(f"{title:52}{len(notes):8}{listed:9.1%}{likely:9.1%}")


def _judged(model: NoteModel, notes: Iterable[Example]) -> dict[Example, bool]:
    return {each: model.judges_restricting(each.text) for each in notes}


if __name__ == "__main__":
    main()

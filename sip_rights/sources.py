"""What a run knows beyond its packages: the catalogue data, the staff's table and the vocabulary."""

import tomllib
from contextlib import ExitStack
from datetime import date
from functools import cache
from pathlib import Path
from typing import Self

import msgspec

from sip_rights import durable
from sip_rights.catalogue.lookup import Catalogue
from sip_rights.rules.claims import Context
from sip_rights.rules.vocabulary import Vocabulary
from sip_rights.settings import KnownStatement, Settings
from sip_rights.table.lookup import Table
from sip_rights.trees import stamp


@cache
def built_in_vocabulary() -> tuple[KnownStatement, ...]:
    entries = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text("utf-8"))["term"]
    return msgspec.convert(entries, tuple[KnownStatement, ...])


def catalogue_stamps(settings: Settings) -> tuple[str | None, ...]:
    return tuple(stamp(Path(path)) for path in settings.catalogue)


class Sources:
    def __init__(self, settings: Settings) -> None:
        """Reads them all, so that a faulty one stops the run before any package is touched. Raises SetupError."""
        self.settings = settings
        self._vocabulary = Vocabulary((*settings.policy.vocabulary, *built_in_vocabulary()))
        self._resources = ExitStack()
        self._stamps: tuple[str | None, ...] | None = None
        self.reload()

    def reload(self) -> None:
        """Read the table again, and the catalogue data if it has changed. After a SetupError all is as it was."""
        # The output folder's review.csv may be named before the first run has written it.
        ours = Path(self.settings.out, "review.csv").resolve() if self.settings.out else None
        table = Table((it for it in self.settings.tables if it.exists() or it.resolve() != ours), self._vocabulary)
        if (stamps := catalogue_stamps(self.settings)) != self._stamps:
            with ExitStack() as resources:
                self.catalogue = Catalogue(self.settings, resources)
                self.close()
                self._resources, self._stamps = resources.pop_all(), stamps
        self.table = table
        self.edition = durable.key_of(stamps, table.content)
        """Differs once the sources say something else."""

    def today(self) -> date:
        """Taken anew for each package, because a watcher runs through New Year."""
        return self.settings.as_of or date.today()

    def context(self, as_of: date) -> Context:
        return Context(as_of, self.settings.policy, self._vocabulary)

    def close(self) -> None:
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

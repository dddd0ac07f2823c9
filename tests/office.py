"""An output folder with the things that staff do to it, for the tests of the register."""

import csv
import json
import os
import shutil
import signal
from itertools import count

import sip_rights
from tests.builders import PDM, gist, mets, person, sip, tree, use, write

FREE = mets(use(PDM))
DISPUTED = mets(use(PDM) + person("1900-1990"))


class Office:
    def __init__(self, path):
        self.path, self.out, self._deliveries = path, path / "out", count(1)

    def delivery(self, xml=FREE, name="p", **options):
        return sip(self.path / f"delivery-{next(self._deliveries)}" / name, xml, **options)

    def process(self, package, **options):
        return sip_rights.process(package, self.out, **{"lang": "en", **options})

    def deliver(self, xml=FREE, name="p", **options):
        return self.process(self.delivery(xml, name), **options)

    def decide(self, name="p", **cells):
        return sip_rights.decide(name, self.out, **{"by": "A. Berg", "lang": "en", **cells})[0]

    def refresh(self, **options):
        return {each.package: gist(each) for each in sip_rights.refresh(self.out, **{"lang": "en", **options})}

    def table(self, text, name="rights.csv"):
        return write(self.path / name, text)

    def catalogue(self, *records, name="titles.pp"):
        return [write(self.path / name, "".join(records))]

    def ingest(self, name="p"):
        """Remove the published package as the archive would, and the deliveries as their producer would."""
        for each in (self.out / "packages" / name, *self.path.glob(f"delivery-*/{name}")):
            shutil.rmtree(each) if each.is_dir() else each.unlink(missing_ok=True)

    def report(self, name="p"):
        return sip_rights.Report.from_json((self.out / "reports" / f"{name}.json").read_bytes())

    def history(self, name="p"):
        return sip_rights.history(name, self.out)

    def in_place(self, name="p", folder="packages"):
        """Return what the record in the published package says, as `check` reads it."""
        path = self.out / folder / name
        return said_by(path) if path.exists() else None

    def update(self, name="p"):
        return self.in_place(f"{name}/rights.xml", "updates")

    def updates(self):
        with (self.out / "updates.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=";"))

    def snapshot(self):
        return {name: data for name, data in tree(self.out).items() if not name.startswith(".sip-rights")}


def said_by(path):
    """Return the status, licences, restrictions and release of the record in a package or a file."""
    record = sip_rights.check(path).record
    kinds = dict.fromkeys(each.kind for each in record.restrictions)
    return " ".join((record.status, *(each.label for each in record.licenses), *kinds, record.release))


def stored_json(path):
    return json.loads(path.read_text())


def killed_at(step, work):
    """Run `work` in a child that is killed just before its Nth step on disk. Return False if it got to its end."""
    if pid := os.fork():
        status = os.waitpid(pid, 0)[1]
        assert os.WIFSIGNALED(status) or os.WEXITSTATUS(status) == 0
        return os.WIFSIGNALED(status)
    steps = count(1)

    def counted(real):
        def run(*arguments, **options):
            if next(steps) >= step:
                os.kill(os.getpid(), signal.SIGKILL)
            return real(*arguments, **options)

        return run

    for name in ("replace", "fsync", "unlink", "rmdir", "mkdir"):
        setattr(os, name, counted(getattr(os, name)))
    try:
        work()
        os._exit(0)
    finally:
        os._exit(1)

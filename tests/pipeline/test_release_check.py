"""Whatever staff, producers and the calendar do, in whatever order: nothing is freer without a reason, nothing is lost.

The state machine keeps its own account of what has happened, and never asks the product whether there was a reason.
"""

import shutil
import tempfile
from datetime import date
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from sip_rights import SetupError
from tests.builders import CC_BY, PDM, cleared, identifier, issued, mets, person, pica, record, tree, use
from tests.office import Office

RULING = record("publicdomain", restrictions="<childProtection/>")
DELIVERIES = st.sampled_from(
    [
        mets(use(PDM) + identifier()),
        mets(use(CC_BY) + identifier()),
        mets(person("1880-1942") + issued(1920) + identifier()),
        mets(use(PDM) + use(text=RULING)),
        mets(identifier(), rights=record("publicdomain")),
        mets(title="Ein anderes Buch"),
    ]
)
RECORDS = st.sampled_from([(), (cleared("$j1990$sa"),), (cleared("$j1941$sa"),), ("047V $aErben$4Pson",)])
CELLS = st.sampled_from(
    [
        ("status", "publicdomain"),
        ("status", "copyrighted"),
        ("license", "CC BY-NC 4.0"),
        ("restriction", "trademark"),
        ("lift", "trademark"),
        ("lift", "personalRight"),
    ]
)
RELEASES = ["ask", "limited", "free"]


def is_freer(now, before):
    """Tell whether one report is freer than an earlier one, without using the product's own check."""
    if now.outcome != "ready":
        return False
    if before.outcome != "ready" or (now.status == "publicdomain" and before.status != "publicdomain"):
        return True
    return RELEASES.index(now.release) > RELEASES.index(before.release)


class Archive(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.office, self.year = Office(Path(tempfile.mkdtemp())), 2010
        self.happened = []
        self.named, self.rows, self.edition, self.entries = {}, [], 0, {}

    def teardown(self):
        shutil.rmtree(self.office.path)

    def note(self, reason):
        """Record that something has happened which may be a reason for a package to become freer."""
        self.happened.append(reason)

    def options(self, named=True):
        """Return the options of a run: the simulated day and, if `named`, the sources that still exist."""
        there = {option: path for option, path in self.named.items() if path.exists()}
        return {"as_of": date(self.year, 6, 1)} | (there if named else {})

    @initialize(xml=DELIVERIES, fields=RECORDS)
    def begin(self, xml, fields):
        self.change_the_catalogue(fields)
        self.deliver(xml, named=True, overwrite=False, damaged=False)

    @rule(xml=DELIVERIES, named=st.booleans(), overwrite=st.booleans(), damaged=st.sampled_from([False, False, True]))
    def deliver(self, xml, named, overwrite, damaged):
        self.package = self.office.delivery(xml, **({"payload": {}} if damaged else {}))
        self.note("delivery")
        self.office.process(self.package, overwrite=overwrite, **self.options(named))

    @precondition(lambda self: self.package.exists())
    @rule(named=st.booleans(), overwrite=st.booleans())
    def deliver_again(self, named, overwrite):
        self.office.process(self.package, overwrite=overwrite, **self.options(named))

    @rule(named=st.booleans())
    def refresh(self, named):
        self.office.refresh(**self.options(named))

    @rule(option=st.sampled_from(["catalogue", "table"]))
    def delete_a_source(self, option):
        if option in self.named:
            self.named[option].unlink(missing_ok=True)
        self.office.refresh(**self.options())

    @rule(fields=RECORDS)
    def change_the_catalogue(self, fields):
        self.edition += 1
        self.note("records")
        (self.named["catalogue"],) = self.office.catalogue(pica(f"001B $00000:01-01-{self.edition:02}", *fields))

    @rule(cell=CELLS)
    def add_a_row(self, cell):
        self.rows = [each for each in self.rows if each[0] != cell[0]] + [cell]
        self.note("staff")
        self.note(cell)
        self._save_the_table()

    @precondition(lambda self: self.rows)
    @rule()
    def delete_a_row(self):
        self.rows.pop(0)
        self._save_the_table()
        self.office.refresh(**self.options())

    def _save_the_table(self):
        columns = ["status", "license", "restriction", "lift"]
        lines = [";".join(["p", *(value * (name == column) for name in columns)]) for column, value in self.rows]
        self.named["table"] = self.office.table("\n".join([";".join(["package", *columns]), *lines]))

    @rule(cell=CELLS)
    def decide(self, cell):
        self.note("staff")
        self.note(cell)
        self.office.decide(**dict([cell]), **self.options(named=False))

    @rule()
    def undo(self):
        try:
            self.office.decide(undo=True, **self.options(named=False))
        except SetupError:
            return
        self.note("staff")
        self.note("undo")

    @rule()
    def take_the_package_away(self):
        self.office.ingest()

    @rule(years=st.integers(1, 2))
    def change_the_year(self, years):
        self.year = min(self.year + years, 2020)
        self.note("term")
        self.office.refresh(**self.options(named=False))

    @invariant()
    def no_entry_changes_or_goes(self):
        now = tree(self.office.out / "history")
        assert now.items() >= self.entries.items()
        self.entries = now

    @invariant()
    def nothing_is_freer_without_a_reason_that_has_happened(self):
        assessments = [each for each in self.office.history() if each.outcome in ("ready", "review")]
        for index, now in enumerate(assessments[1:], 1):
            of_this = [each for each in assessments[:index] if each.provenance.delivery == now.provenance.delivery]
            if all(is_freer(now, before) for before in (assessments[index - 1], *of_this[-1:])):
                assert now.reasons
            assert {each.code for each in now.reasons} <= set(self.happened)

    @invariant()
    def a_restriction_goes_only_when_staff_take_it_away(self):
        published = [each for each in self.office.history() if each.outcome == "ready"]
        for kind in {kind for each in published for kind in each.rights.restrictions}:
            may_go = ("lift", kind) in self.happened or (kind == "trademark" and "undo" in self.happened)
            assert may_go or kind in published[-1].rights.restrictions

    @invariant()
    def what_is_in_place_is_what_the_report_says(self):
        if summary := self.office.in_place():
            report = self.office.report()
            assert (report.outcome, summary.split()[0], summary.split()[-1]) == ("ready", report.status, report.release)
        if summary := self.office.update():
            assert summary.split()[-1] == self.office.report().release

    @rule()
    def a_slip_alone_frees_nothing(self):
        """Check that once all sources have been read, neither a missing flag nor a missing file changes anything."""
        self.office.refresh(**self.options())
        before, contents = (
            self.office.report(),
            {path: path.read_bytes() for path in self.named.values() if path.exists()},
        )
        for path in contents:
            path.unlink()
        assert self.office.refresh(**self.options(named=False)) == {}
        assert self.office.report().rights == before.rights
        for path, data in contents.items():
            path.write_bytes(data)


Archive.TestCase.settings = settings(max_examples=25, stateful_step_count=14)
TestArchive = Archive.TestCase

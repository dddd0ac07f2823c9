"""The one loop that runs tasks, and runs them again when their sources change or their process dies."""

import os
from contextlib import closing
from pathlib import Path

import pytest

from sip_rights import Settings, SetupError
from sip_rights.sources.current import Sources
from sip_rights.work.pool import Pool
from sip_rights.work.scheduling import InProcess, Task, WorkerDied, run_tasks
from tests.builders import write


class Counting(Task, frozen=True):
    """Counts its runs in a file, and asks for new sources until it has run `needed` times."""

    tally: Path
    needed: int = 1
    table_after: str | None = None

    def run(self, sources, progress=None):
        with self.tally.open("a") as file:
            file.write("x")
        if self.table_after:
            write(Path(sources.settings.table), self.table_after)
        return self.tally.name, len(self.tally.read_text())

    def needs_new_sources(self, result):
        return result[1] < self.needed


class Dying(Task, frozen=True):
    def run(self, sources, progress=None):
        os._exit(1)


class Patient(Dying, frozen=True):
    def after_crash(self, sources, times):
        return f"died {times} times" if times == 3 else None


@pytest.fixture
def sources(tmp_path):
    with Sources(Settings(table=write(tmp_path / "t.csv", "package;status\n"))) as opened:
        yield opened


def in_pool(tasks, sources):
    with closing(Pool(sources, 2)) as pool:
        return list(run_tasks(tasks, pool, sources, quiet=0))


def test_results_keep_the_order_of_the_tasks_although_one_runs_again(tmp_path, sources):
    tasks = [Counting(tmp_path / "a", needed=3), Counting(tmp_path / "b"), Counting(tmp_path / "c")]
    assert in_pool(tasks, sources) == [("a", 3), ("b", 1), ("c", 1)]


def test_a_task_whose_sources_never_rest_is_run_again_five_times(tmp_path, sources):
    assert in_pool([Counting(tmp_path / "a", needed=100)], sources) == [("a", 6)]


def test_a_table_that_has_become_unreadable_ends_the_run(tmp_path, sources):
    task = Counting(tmp_path / "a", needed=2, table_after="package;status\np;no such status\n")
    with pytest.raises(SetupError, match="no such status"):
        list(run_tasks([task], InProcess(sources), sources, quiet=0))


def test_a_task_decides_how_often_it_is_run_after_its_process_died(tmp_path, sources):
    assert in_pool([Patient(), Counting(tmp_path / "b")], sources) == ["died 3 times", ("b", 1)]


def test_a_death_for_which_the_task_has_no_answer_is_raised(sources):
    with pytest.raises(WorkerDied):
        in_pool([Dying()], sources)

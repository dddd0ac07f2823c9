"""A note or other free text in the rights table holds a work back if it sounds like a restriction."""

from datetime import date

import pytest

from sip_rights import SetupError
from tests.builders import codes, gist, issued, judge, mets, process, write

OLD_PRINT = mets(issued(1790))


@pytest.mark.parametrize(
    "table",
    [
        pytest.param("package;note\n4711;Gesperrt bis 2040 laut Gerichtsbeschluss\n", id="ban in a note"),
        pytest.param("package;Stand\n4711;gesperrt\n", id="ban in a column of the staff's own"),
        pytest.param(
            "package;contract;contract_date\n4711;Depositum: keine Online-Bereitstellung bis 2040;2017-01-01\n",
            id="ban in a contract",
        ),
        pytest.param("package;license;note\n4711;CC BY 4.0;erst ab 01.01.2028\n", id="licence with a later start"),
        pytest.param(
            "package;out_of_print;contract;contract_date\n4711;ja;Vertrag nur zur Archivierung;2017-01-01\n",
            id="contract for archiving only",
        ),
        pytest.param("workflow;note\nkitodo;do not publish\n", id="English note for a workflow"),
    ],
)
def test_a_text_that_sounds_like_a_restriction_holds_the_work_back(tmp_path, table):
    report = judge(tmp_path, OLD_PRINT, table=table)
    assert gist(report) in ("undefined ask", "review")
    assert "evidence-unread" in codes(report)


@pytest.mark.parametrize(
    "table",
    [
        pytest.param(
            "package;note\n4711;Sterbejahr im Kirchenbuch gefunden, Schutzfrist abgelaufen\n",
            id="note on an expired term",
        ),
        pytest.param("package;note\n4711;keine Sperrfrist\n", id="negated embargo"),
        pytest.param("package;status;note\n4711;gemeinfrei;war bis 2020 gesperrt\n", id="past ban beside a status"),
        pytest.param("package;lift;note\n4711;Jugendschutz;nicht länger indiziert\n", id="note beside a lift"),
    ],
)
def test_a_harmless_note_and_a_decision_leave_it_free(tmp_path, table):
    assert gist(judge(tmp_path, OLD_PRINT, table=table)) == "publicdomain free"


def test_deleting_the_note_does_not_end_the_doubt(tmp_path, out):
    package, table = write(tmp_path / "item.xml", OLD_PRINT), write(tmp_path / "t.csv", "package;note\n4711;gesperrt\n")
    process(package, out, table=table)
    assert gist(process(package, out, table=write(table, "package;note\n"), overwrite=True)) == "undefined ask"


def test_a_column_about_release_is_not_ignored(tmp_path):
    with pytest.raises(SetupError, match="column Freigabe: This column is not known"):
        judge(tmp_path, OLD_PRINT, table="package;Freigabe\n4711;nein\n")


@pytest.mark.parametrize(
    ("column", "value", "release"),
    [
        pytest.param("out_of_print", "ja", "limited", id="out-of-print permission"),
        pytest.param("license", "CC BY 4.0", "free", id="licence"),
    ],
)
def test_a_contract_permits_nothing_before_its_day(tmp_path, column, value, release):
    table = f"package;{column};contract;contract_date\n4711;{value};Lizenzvertrag;2028-01-01\n"
    before, after = (judge(tmp_path, mets(), table=table, as_of=day) for day in (date(2027, 12, 31), date(2028, 1, 1)))
    assert (before.rights.release, after.rights.release) == ("ask", release)

from tests.builders import PDM, cli, json_lines, mets, use, write


def test_a_refresh_on_several_cores_changes_just_the_packages_that_a_new_row_names(tmp_path, out):
    """The command previews on several cores only from 100 packages on, and only in a process without threads."""
    packages = [write(tmp_path / "in" / f"{n:03}.xml", mets(use(PDM), external_id=f"id-{n}")) for n in range(101)]
    table = write(tmp_path / "t.csv", "package;restriction\n")
    assert cli("process", *packages, "--out", out, "--table", table).returncode == 0

    write(table, "package;restriction\n" + "".join(f"{n}.xml;personalRight\n" for n in ("000", "050", "100")))
    reports = json_lines(cli("refresh", out, "--jobs", 2, "--json").stdout)

    restricted = ["000.xml", "050.xml", "100.xml"]
    assert [(each["package"], each["rights"]["release"]) for each in reports] == [(name, "ask") for name in restricted]
    assert sorted(each.parent.name for each in out.glob("history/*/0002.json")) == restricted

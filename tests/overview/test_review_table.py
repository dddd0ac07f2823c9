"""review.csv: the packages that are undefined, and what staff have typed."""

import csv

from tests.builders import PDM, cli, gist, issued, mets, person, process, sip, use


def rows(out):
    with (out / "review.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=";"))


def test_undefined_packages_are_listed_on_request_and_settled_there(tmp_path, out):
    undated = sip(tmp_path / "undated", mets(person() + issued(1920)))
    process(sip(tmp_path / "free", mets(use(PDM), external_id="1")), out)
    process(undated, out)
    assert rows(out) == []
    assert cli("summary", out, "--list-undefined").returncode == 0
    (row,) = rows(out)
    assert (row["package"], "Haubold" in row["reason"]) == ("undated", True)

    with (out / "review.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(row), delimiter=";")
        writer.writeheader()
        writer.writerow(row | {"person": "Haubold, Erdmuthe", "died": "1930"})
    report = process(undated, out, table=out / "review.csv", overwrite=True, list_undefined=True)
    assert gist(report) == "publicdomain free"
    assert [each["died"] for each in rows(out)] == ["1930"]


def test_a_remark_that_staff_have_typed_stays(tmp_path, out):
    process(sip(tmp_path / "disputed", mets(use(PDM) + person("1900-1990"))), out)
    with (out / "review.csv").open("a", encoding="utf-8") as file:
        file.write("# The heirs were asked on 3 May\n")
    process(sip(tmp_path / "free", mets(use(PDM), external_id="1")), out)
    assert [each["package"] for each in rows(out)] == ["disputed", "# The heirs were asked on 3 May"]

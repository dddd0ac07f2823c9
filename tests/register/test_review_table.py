"""review.csv with the packages that are undefined."""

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

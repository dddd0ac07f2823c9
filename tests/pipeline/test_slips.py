"""Ordinary slips, made with the installed command. None may make a package freer, or lose why it is what it is."""

import shutil
from datetime import date

from tests.builders import PDM, cleared, cli, identifier, issued, json_lines, mets, person, pica, use
from tests.office import DISPUTED, FREE

RULING = "package;restriction;restriction_note\np;personalRight;Urteil 3 O 12/26\n"
BY = ("--by", "A. Berg")


def test_forgetting_the_catalogue_frees_nothing(office):
    package, (titles,) = office.delivery(mets(use(PDM) + identifier())), office.catalogue(pica(cleared("$j1990$sa")))
    assert cli("process", package, "--out", office.out, "--catalogue", titles).returncode == 3
    done = cli("process", package, "--out", office.out)
    assert (done.returncode, f"last run: {titles}" in done.stdout) == (3, True)
    titles.unlink()
    done = cli("process", package, "--out", office.out)
    assert (done.returncode, f"Warning: {titles}, which this folder has used, is gone" in done.stdout) == (3, True)
    assert cli("refresh", office.out, "--forget", titles).stdout == "No package changes.\n"
    assert (office.in_place(), len(office.history())) == (None, 1)


def test_overwriting_without_the_table_keeps_its_ruling(office):
    table = office.table(RULING)
    cli("process", office.delivery(), "--out", office.out, "--table", table)
    table.unlink()
    assert (
        cli("process", office.delivery(mets(use(PDM) + issued(1850))), "--out", office.out, "--overwrite").returncode
        == 0
    )
    assert office.in_place() == "publicdomain personalRight ask"


def test_taking_a_decision_back_withdraws_the_package(office):
    office.deliver(DISPUTED)
    assert cli("decide", "p", "--out", office.out, *BY, "--status", "gemeinfrei").returncode == 0
    assert office.in_place() == "publicdomain free"
    assert cli("decide", "p", "--out", office.out, *BY, "--undo").returncode == 3
    assert (office.in_place(), office.update()) == (None, "undefined ask")
    assert office.in_place(folder="withdrawn") == "publicdomain free"
    shown = cli("history", "p", "--out", office.out).stdout
    assert [line[23:] for line in shown.splitlines() if line[2].isdigit()] == [
        "delivered",
        "decision · A. Berg",
        "decision taken back · A. Berg",
    ]


def test_a_ruling_reaches_a_package_whose_delivery_has_gone(office):
    office.deliver()
    office.ingest()
    done = cli("decide", "p", "--out", office.out, *BY, "--restriction", "Persönlichkeitsrecht", "--json")
    assert (done.returncode, json_lines(done.stdout)[0]["update"]) == (0, "updates/p")
    assert office.update() == office.in_place("p/sip.xml", "updates") == "publicdomain personalRight ask"
    (row,) = office.updates()
    assert (row["package"], row["release_before"], row["release"]) == ("p", "free", "ask")


def test_a_mistyped_name_is_named_with_the_one_that_was_meant(office):
    table = office.table("package;restriction\nchronik-1843;trademark\nnot-yet-delivered;trademark\n")
    done = cli("process", office.delivery(name="chronik-1834"), "--out", office.out, "--table", table)
    warning = 'rights.csv, row 2, names "chronik-1843", and no package is called so. Is chronik-1834 meant?'
    assert f"Warning: {warning}\nRows of the table that match no package of this folder yet: 2" in done.stdout
    assert "Is chronik-1834 meant?" in (office.out / "index.html").read_text()
    done = cli("decide", "chronik-1843", "--out", office.out, *BY, "--status", "copyrighted")
    assert (done.returncode, "chronik-1834" in done.stderr) == (2, True)


def test_a_decision_does_not_reach_another_work_that_shares_a_word(office):
    office.deliver(DISPUTED)
    review = office.out / "review.csv"
    review.write_text(review.read_text("utf-8-sig").replace(";;;;;;;;;;;", ";publicdomain;;;;;;;;;;", 1), "utf-8-sig")
    assert "review.csv has entries, but is not among the tables" in cli("refresh", office.out).stdout
    assert cli("refresh", office.out, "--table", review).returncode == 0
    office.ingest()
    other = office.delivery(mets(person("1900-1990"), title="Die Mühlen von Pirna"))
    assert (cli("process", other, "--out", office.out).returncode, office.in_place()) == (3, None)


def test_a_damaged_second_delivery_leaves_the_report_of_the_ingested_package(office):
    office.deliver()
    office.ingest()
    before = office.report()
    assert cli("process", office.delivery(payload={}), "--out", office.out).returncode == 1
    assert (office.report(), office.report("later/p").outcome) == (before, "rejected")
    assert (office.out / "letters" / "p.html").exists()


def test_in_watch_a_decision_never_publishes_a_delivery_that_was_replaced(office):
    inbox, table = office.path / "inbox", office.table("package;status\n")

    def watch():
        return cli("watch", inbox, "--out", office.out, "--table", table, "--once", "--settle", 0).returncode

    shutil.move(office.delivery(DISPUTED), inbox / "p")
    assert watch() == 3
    shutil.move(office.delivery(FREE, payload={}), inbox / "p")
    assert watch() == 1
    office.table("package;status\np;publicdomain\n")
    watch()
    assert (office.in_place(), office.report().outcome) == (None, "rejected")


def test_a_term_that_ends_frees_the_package_on_the_next_refresh(office):
    year = date.today().year
    package = office.delivery(mets(person(f"1880-{year - 71}") + issued(1920)))
    cli("process", package, "--out", office.out, "--as-of", f"{year - 1}-12-31")
    assert office.report().rights.public_domain_from == date(year, 1, 1)
    assert cli("process", package, "--out", office.out).returncode == 75
    assert cli("refresh", office.out, "--as-of", f"{year + 1}-01-01").returncode == 2
    assert cli("refresh", office.out).stdout.splitlines() == [
        "✓ p",
        "  before: ready · copyrighted · release: ask first",
        "  now:    ready · public domain · release: free",
        "  A term has ended.",
        "  An update is in updates/p.",
        "Packages changed: 1",
    ]
    assert office.in_place() == office.update() == "publicdomain free"

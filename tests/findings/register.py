"""For each code of findings-7-register.toml: an input that provokes it, then its outcome and all other codes."""

import shutil

import sip_rights
from tests.builders import PDM, ROOT, identifier, judge, mets, person, pica, process, sip, use, write

FREE, DISPUTED = mets(use(PDM)), mets(use(PDM) + person("1900-1990"))


def decide(tmp, **cells):
    return sip_rights.decide("p", tmp / "out", by="A. Berg", lang="en", **cells)[0]


def decided_before(xml):
    """Return a case in which staff free a package, and `xml` is then delivered under the same name."""

    def provoke(tmp):
        process(sip(tmp / "a" / "p"), tmp / "out")
        decide(tmp, status="publicdomain")
        return process(sip(tmp / "b" / "p", xml), tmp / "out")

    return provoke


def decision_replaced(tmp):
    process(sip(tmp / "p"), tmp / "out")
    decide(tmp, status="copyrighted")
    return sip_rights.refresh(tmp / "out", table=write(tmp / "t.csv", "package;status\np;publicdomain"))[0]


def dispute_remembered(tmp):
    out = shutil.copytree(ROOT / "tests" / "stored" / "1" / "watched", tmp / "out")
    sip_rights.refresh(out, lang="en")
    return sip_rights.history("wrong-number", out)[-1]


def no_reason_to_free(tmp):
    """Hold a package back by a row that may be meant for it, then process it without naming that row's table."""
    package = sip(tmp / "p", mets(use(PDM), external_id="007"))
    process(package, tmp / "out", table=write(tmp / "t.csv", "package;restriction\n7;trademark"))
    return process(package, tmp / "out", table=write(tmp / "other.csv", "package;status"))


def later_delivery_disputed(tmp):
    process(sip(tmp / "a" / "p", FREE), tmp / "out")
    process(sip(tmp / "b" / "p", DISPUTED), tmp / "out", overwrite=True)
    return sip_rights.history("p", tmp / "out")[-1]


def package_outdated(tmp):
    process(package := sip(tmp / "p", FREE), tmp / "out")
    return process(package, tmp / "out", table=write(tmp / "t.csv", "package;restriction\np;trademark"))


def package_not_rewritten(tmp):
    process(sip(tmp / "p", FREE), tmp / "out")
    shutil.rmtree(tmp / "p")
    scan = tmp / "out" / "packages" / "p" / "data" / "0001.tif"
    scan.write_bytes(scan.read_bytes().upper())
    return decide(tmp, restriction="trademark")


def delivery_gone(tmp):
    process(sip(tmp / "p", DISPUTED), tmp / "out")
    shutil.rmtree(tmp / "p")
    return decide(tmp, status="copyrighted")


def history_damaged(tmp):
    process(sip(tmp / "p"), tmp / "out")
    (tmp / "out" / "history" / "p" / "0001.json").write_text("")
    return process(tmp / "p", tmp / "out")


def source_gone(tmp):
    titles = write(tmp / "titles.pp", pica())
    process(sip(tmp / "p", mets(use(PDM) + identifier())), tmp / "out", catalogue=[titles])
    titles.unlink()
    return process(tmp / "p", tmp / "out")


CASES = {
    "lift-idle": (lambda tmp: judge(tmp, FREE, table="package;lift\nitem;trademark"), "ready"),
    "decision-outdated": (decided_before(mets(person("1900-1990"))), "review staff-decision staff-overruled"),
    "decision-other-work": (decided_before(mets(title="Die Mühlen von Pirna")), "review status-undefined"),
    "decision-replaced": (decision_replaced, "ready staff-decision"),
    "dispute-remembered": (dispute_remembered, "review"),
    "no-reason-to-free": (no_reason_to_free, "review"),
    "later-delivery-disputed": (later_delivery_disputed, "review"),
    "package-outdated": (package_outdated, "deferred name-taken"),
    "package-not-rewritten": (package_not_rewritten, "deferred fixity-mismatch"),
    "delivery-gone": (delivery_gone, "deferred staff-decision staff-overruled permission-missing"),
    "history-damaged": (history_damaged, "deferred"),
    "source-gone": (source_gone, "ready"),
}

"""For each code of findings-4-rights.toml: an input that provokes it, then its outcome and all other codes."""

from tests.builders import (
    CC_BY,
    PDM,
    cleared,
    issued,
    mets,
    person,
    record,
    use,
)
from tests.findings.inputs import catalogued, lone

CASES = {
    "contradiction": (lone(mets(use(PDM) + use(CC_BY))), "review"),
    "record-too-free": (lone(mets(use(CC_BY), rights=record("publicdomain"))), "review"),
    "record-lacks-restriction": (lone(mets(use(text="NoC-NC"), rights=record("publicdomain"))), "review"),
    "record-more-cautious": (lone(mets(use(PDM), rights=record())), "ready permission-missing"),
    "decisions-differ": (lone(mets(), table="package;status\n4711;gemeinfrei\nitem.xml;geschützt\n"), "review"),
    "staff-decision": (lone(mets(), table="package;status\n4711;gemeinfrei\n"), "ready"),
    "staff-overruled": (lone(mets(use(CC_BY)), table="package;status\n4711;gemeinfrei\n"), "ready staff-decision"),
    "status-undefined": (lone(mets(person() + issued(1990))), "ready"),
    "protected-though-old": (lone(mets(use(CC_BY) + issued(1700))), "ready"),
    "licenses-differ": (lone(mets(use(CC_BY) + use(text="CC0"))), "ready"),
    "license-beside-doubt": (lone(mets(use(CC_BY), part=use(text="InC"))), "ready"),
    "access-restricted": (lone(mets(use(PDM) + use(text="Nur im Lesesaal", kind="restriction on access"))), "ready"),
    "statement-unreadable": (lone(mets(use(text="auf Anfrage"))), "ready status-undefined"),
    "statement-partly-read": (lone(mets(use(PDM, "Bitte Belegexemplar"))), "ready"),
    "permission-not-in-force": (catalogued(f"017M $u{CC_BY}$tXD-US"), "ready permission-missing"),
    "source-record-invalid": (lone(mets(use(text=record("frei"), kind="slubRightsRecord"))), "ready status-undefined"),
    "clearance-faulty": (catalogued(cleared("$sa")), "ready status-undefined"),
    "clearance-date-alone": (catalogued("047T $D2012-11-06"), "ready status-undefined"),
    "licensing-status-unknown": (catalogued("047X $cXY"), "ready status-undefined"),
    "licensing-date-missing": (catalogued("047X $cLE", policy={"granted_codes": ["LE"]}), "ready"),
    "out-of-print-license-ended": (lone(mets(use(kind="out of print work"))), "ready"),
    "holder-form": (lone(mets(person(role="cph"))), "ready status-undefined"),
}

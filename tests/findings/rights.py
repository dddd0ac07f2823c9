"""For each code of findings-4-rights.toml: an input that provokes it, then its outcome and all other codes."""

from tests.builders import CC_BY, PDM, cleared, issued, mets, person, record, use
from tests.findings.inputs import catalogued, lone

LINKED = '<mets:dmdSec ID="OPAC"><mets:mdRef LOCTYPE="URL" MDTYPE="MARC" xlink:href="http://a.example"/></mets:dmdSec>'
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
    "license-beside-doubt": (lone(mets(use(CC_BY), part=person("1900-1990"))), "ready"),
    "license-beside-reservation": (lone(mets(use(CC_BY) + use(text="Alle Rechte vorbehalten"))), "review"),
    "release-in-doubt": (lone(mets(use(CC_BY, "Gesperrt"))), "review statement-unreadable"),
    "evidence-unread": (lone(mets("<mods:note>Gesperrt bis 2040</mods:note>")), "ready status-undefined"),
    "note-likely-restricts": (
        lone(mets("<mods:note>Bitte nicht ins Netz stellen</mods:note>")),
        "ready status-undefined",
    ),
    "note-unread": (lone(mets("<mods:note>In Fraktur</mods:note>"), policy={"notes": "all"}), "ready status-undefined"),
    "mark-on-recent-edition": (lone(mets(use(PDM) + issued(1956))), "ready"),
    "protection-ended": (lone(mets(person("1850-1920") + issued(1900), rights=record()), rebuild=True), "ready"),
    "access-restricted": (lone(mets(use(PDM) + use(text="Nur im Lesesaal", kind="restriction on access"))), "review"),
    "statement-unreadable": (lone(mets(use(text="auf Anfrage"))), "ready status-undefined"),
    "statement-partly-read": (lone(mets(use(PDM, "https://example.org/nutzung"))), "ready"),
    "permission-not-in-force": (catalogued(f"017M $u{CC_BY}$tXD-US"), "ready permission-missing"),
    "source-record-invalid": (lone(mets(use(text=record("frei"), kind="slubRightsRecord"))), "ready status-undefined"),
    "clearance-faulty": (catalogued(cleared("$sa")), "ready status-undefined"),
    "clearance-date-alone": (catalogued("047T $D2012-11-06"), "ready status-undefined"),
    "licensing-status-unknown": (catalogued("047X $cXY"), "ready status-undefined"),
    "licensing-date-missing": (catalogued("047X $cLE", policy={"granted_codes": ["LE"]}), "ready"),
    "out-of-print-license-ended": (lone(mets(use(kind="out of print work"))), "ready"),
    "description-elsewhere": (lone(mets(use(PDM)).replace("<mets:amdSec>", f"{LINKED}<mets:amdSec>")), "ready"),
    "holder-form": (lone(mets(person(role="cph"))), "ready status-undefined"),
}

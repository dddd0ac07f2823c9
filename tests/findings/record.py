"""For each code of findings-3-record.toml: an input that provokes it, then its outcome and all other codes."""

import sip_rights
from tests.builders import CC_BY, PDM, mets, record, sip, use, wrapped
from tests.findings.inputs import lone

CASES = {
    "record-missing": (lambda tmp: sip_rights.check(sip(tmp / "p")), "rejected status-undefined"),
    "record-outdated": (
        lambda tmp: sip_rights.check(sip(tmp / "p", mets(use(PDM), rights=record("undefined"))), rebuild=True),
        "rejected",
    ),
    "record-is-no-package": (lone(record()), "rejected permission-missing"),
    "record-invalid": (lone(mets(rights=record("frei"))), "rejected"),
    "record-repeated": (lone(mets(rights=record(), amd=wrapped("rightsMD", "R2", record(schema="1.0")))), "rejected"),
    "contract-empty": (lone(mets(rights=record(permissions='<contract date="2017-01-01"> </contract>'))), "rejected"),
    "license-annotation-missing": (lone(mets(rights=record(permissions="<license>other</license>"))), "rejected"),
    "repair-would-help": (lone(mets(rights=record("Undefined"))), "rejected record-invalid"),
    "record-repaired": (lone(mets(rights=record("Undefined")), repair=True), "ready status-undefined"),
    "permission-missing": (lone(mets(rights=record())), "ready"),
    "permission-needless": (lone(mets(rights=record("publicdomain", "<license>CC0</license>"))), "ready"),
    "license-url-differs": (lone(mets(rights=record(permissions=f'<license url="{CC_BY}">CC0</license>'))), "ready"),
    "license-as-other": (lone(mets(use(text="CC BY 2.0")), schema="1.0"), "ready"),
    "conversion-loss": (
        lone(mets(rights=record(restrictions='<other lang="en"/>', schema="1.0")), schema="0.9"),
        "ready permission-missing",
    ),
}

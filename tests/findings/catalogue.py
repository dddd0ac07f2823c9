"""For each code of findings-5-catalogue.toml: an input that provokes it, then its outcome and all other codes."""

from sip_rights.sources.catalogue import index
from tests.builders import OTHER_PPN, PDM, PPN, identifier, judge, mets, pica, use, write
from tests.findings.inputs import closed_port, lone


def broken_record(tmp):
    index.build([write(tmp / "t.pp", pica("torn"))], tmp / "i.sqlite", keep_going=True)
    return judge(tmp, mets(identifier() + use(PDM)), catalogue=[tmp / "i.sqlite"])


CASES = {
    "number-missing": (lone(mets(), pica()), "ready status-undefined"),
    "number-invalid": (lone(mets(identifier("123456780")), pica()), "ready status-undefined"),
    "number-not-found": (lone(mets(identifier(OTHER_PPN)), pica()), "ready status-undefined"),
    "number-ambiguous": (
        lone(mets(identifier(kind="ppn")), pica(), pica(f"003S $0{PPN}", number=OTHER_PPN)),
        "review status-undefined",
    ),
    "title-mismatch": (lone(mets(identifier(), title="Postgeschichte"), pica()), "review status-undefined"),
    "title-unchecked": (lone(mets(identifier(kind="ppn"), title=""), pica()), "ready status-undefined"),
    "catalogue-duplicate": (lone(mets(identifier()), pica(), pica()), "ready status-undefined"),
    "catalogue-record-broken": (broken_record, "review"),
    "catalogue-record-deleted": (lone(mets(identifier()), pica("008@ $ad")), "ready status-undefined"),
    "catalogue-unavailable": (
        lambda tmp: judge(
            tmp, mets(identifier()), sru=f"http://127.0.0.1:{closed_port()}/", sru_options={"retries": 0}
        ),
        "deferred",
    ),
    "table-column-ignored": (
        lone(mets(), table="package;status;Signatur\n4711;gemeinfrei;4.A.12\n"),
        "ready staff-decision",
    ),
    "table-title-differs": (
        lone(mets(), table="package;title;reason;status\nitem.xml;Postgeschichte;x;gemeinfrei\n"),
        "review status-undefined",
    ),
    "table-key-uncertain": (
        lone(mets(external_id="004711"), table="package;status\n4711;gemeinfrei\n"),
        "review status-undefined",
    ),
}

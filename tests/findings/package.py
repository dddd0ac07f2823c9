"""For each code of findings-2-package.toml: an input that provokes it, then its outcome and all other codes."""

from tests.builders import ROOT, bag, bag_files, identifier, mets, mods, process, record
from tests.findings.inputs import MD5, SIP, files, in_bag, lone

CASES = {
    "metadata-missing": (files({"inner/sip.xml": mets()}), "rejected"),
    "xml-malformed": (files(SIP | {"sip.xml": mets()[:-9]}), "rejected"),
    "xml-encoding": (files(SIP | {"sip.xml": mets().encode("cp1252")}), "rejected"),
    "xml-declaration-wrong": (files(SIP | {"sip.xml": mets().encode("utf-16")}), "ready status-undefined"),
    "xml-entity": (lone('<!DOCTYPE a [<!ENTITY e SYSTEM "outside.txt">]><a>&e;</a>'), "rejected"),
    "mets-missing": (lone(mods()), "rejected"),
    "mets-version-2": (lone('<mets xmlns="http://www.loc.gov/METS/v2"/>'), "rejected"),
    "mets-invalid": (lone(mets().replace('LOCTYPE="URL"', "")), "ready status-undefined"),
    "mets-reference-dangling": (lone(mets().replace('DMDID="DMD"', 'DMDID="DMD GONE"')), "ready status-undefined"),
    "archive-keys-missing": (lone(mets(external_id="")), "ready status-undefined"),
    "wrapper-missing": (
        lone(mets(amd=f'<mets:rightsMD ID="R">{record()}</mets:rightsMD>')),
        "ready permission-missing",
    ),
    "edit-failed": (in_bag({"meta": "a file in the way"}), "rejected status-undefined"),
    "holder-not-written": (
        files(
            bag_files({"data/mods.xml": mods(identifier("990000044"), "Umgebindehäuser")}),
            catalogue=[ROOT / "fixtures" / "titles.pp"],
            add_rights_holder=True,
        ),
        "ready holder-form",
    ),
    "bag-part-missing": (
        in_bag({"manifest-md5.txt": None, "manifest-sha512.txt": None}),
        "rejected file-missing status-undefined",
    ),
    "bag-declaration-invalid": (
        in_bag({"bagit.txt": "BagIt-Version: 2.0\n"}),
        "rejected fixity-mismatch status-undefined",
    ),
    "bag-tag-encoding": (
        in_bag({"bag-info.txt": "Title: Größe".encode("cp1252")}),
        "rejected archive-keys-missing fixity-mismatch status-undefined",
    ),
    "bag-line-invalid": (
        in_bag({"manifest-md5.txt": MD5 + "no checksum\n"}),
        "rejected fixity-mismatch status-undefined",
    ),
    "bag-algorithm-unknown": (in_bag({"manifest-tiger.txt": ""}), "rejected status-undefined"),
    "bag-file-unlisted": (in_bag({"data/.DS_Store": ""}), "rejected bag-oxum status-undefined system-file"),
    "bag-oxum": (
        in_bag({"bag-info.txt": "Payload-Oxum: 1.1\n"}),
        "rejected archive-keys-missing fixity-mismatch status-undefined",
    ),
    "bag-duplicate-entry": (in_bag({"manifest-md5.txt": MD5 * 2}), "rejected fixity-mismatch status-undefined"),
    "bag-path-odd": (
        files(bag_files(tags={"manifest-md5.txt": MD5.replace("  data", " *data")})),
        "ready status-undefined",
    ),
    "bag-path-backslash": (
        files(bag_files(tags={"manifest-md5.txt": MD5.replace("/", "\\")})),
        "rejected status-undefined",
    ),
    "bag-path-garbled": (
        files({name.replace("Ã¤", "ä"): data for name, data in bag_files({"data/Ã¤": b"x"}).items()}),
        "ready status-undefined",
    ),
    "bag-case-differs": (
        in_bag({"manifest-md5.txt": MD5.replace(".tif", ".TIF")}),
        "rejected bag-file-unlisted file-missing fixity-mismatch status-undefined",
    ),
    "bag-fetch": (in_bag({"fetch.txt": ""}), "ready status-undefined"),
    "bag-rights-version": (
        files(bag_files(tags={"meta/rights.xml": record()}, info="SLUBArchiv-rightsVersion: 1.0\n")),
        "ready permission-missing",
    ),
    "source-not-read": (in_bag({"meta/rights.xlsx": "PK"}), "ready evidence-unread status-undefined"),
    "source-unreadable": (in_bag({"meta/mods.xml": mods()[:-3]}), "ready statement-unreadable status-undefined"),
    "update-undefined": (lambda tmp: process(bag(tmp / "p", {})), "review status-undefined"),
}

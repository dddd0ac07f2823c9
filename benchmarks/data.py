"""Generated inputs. They are seeded, so that every run works on the same bytes."""

import hashlib
import random
import re
import subprocess
import zipfile
import zlib
from functools import cache
from pathlib import Path

from tests import builders as b

SCAN = 16 * 2**20


@cache
def _noise() -> bytes:
    """Return random bytes of only 26 values, so that they deflate to about 60 % as scans do."""
    return random.Random(0).randbytes(SCAN).translate(bytes(value % 26 for value in range(256)))


def scan(serial: int) -> bytes:
    return _noise()[serial:] + _noise()[:serial]


def sip(folder: Path, payload) -> Path:
    entries = []
    for name, data in payload:
        b.write(folder / name, data)
        entries.append(b.file_entry(f"file://{name}", data))
    return b.sip(folder, b.mets(b.identifier() + b.use(b.CC_BY), files=entries), {})


def paged_sip(folder: Path, count: int) -> Path:
    """Write a SIP of small files, whose METS also has a page and a link for each file, as Kitodo writes it."""
    files, pages, links = [], [], []
    for serial, (name, data) in enumerate(small_files(count)):
        b.write(folder / name, data)
        entry = b.file_entry(f"file://{name}", data, extra=f'MIMETYPE="text/plain" SIZE="{len(data)}"')
        files.append(re.sub(r'ID="\w+"', f'ID="FILE_{serial:06}"', entry))
        pointer = f'<mets:fptr FILEID="FILE_{serial:06}"/>'
        pages.append(f'<mets:div ID="PHYS_{serial:06}" TYPE="page" ORDER="{serial}">{pointer}</mets:div>\n')
        links.append(f'<mets:smLink xlink:from="LOG" xlink:to="PHYS_{serial:06}"/>\n')
    structure = (
        f'<mets:structMap TYPE="PHYSICAL"><mets:div TYPE="sequence">\n{"".join(pages)}</mets:div></mets:structMap>\n'
        f"<mets:structLink>\n{''.join(links)}</mets:structLink>\n</mets:mets>"
    )
    xml = b.mets(b.identifier() + b.use(b.CC_BY), files=files).replace('DMDID="DMD"', 'ID="LOG" DMDID="DMD"')
    return b.sip(folder, xml.replace("</mets:mets>", structure), {})


def bag_of_small_files(folder: Path, count: int) -> Path:
    return b.bag(folder, dict(small_files(count)), {"meta/mods.xml": b.mods(b.use(b.CC_BY))})


def scans(count: int):
    return ((f"data/{serial:04}.tif", scan(serial)) for serial in range(count))


def small_files(count: int):
    return ((f"data/{serial // 1000}/{serial}.txt", b"%d" % serial * 20) for serial in range(count))


def zipped(folder: Path, level: int) -> Path:
    subprocess.run(["zip", "-qr", f"-{level}", f"{folder.name}.zip", folder.name], cwd=folder.parent, check=True)
    return folder.with_name(f"{folder.name}.zip")


def deflated_scans(path: Path, count: int) -> Path:
    """Write a deflated zip with one scan under many names, since deflating a gibibyte would take too long."""
    names = [f"data/{serial:04}.tif" for serial in range(count)]
    xml = b.mets(b.identifier() + b.use(b.CC_BY), files=[b.file_entry(f"file://{name}", scan(0)) for name in names])
    stored, crc = zlib.compress(scan(0), 6, wbits=-15), zlib.crc32(scan(0))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("SIP/sip.xml", xml)
        for name in names:
            info = zipfile.ZipInfo(f"SIP/{name}")
            info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o100644 << 16
            info.CRC, info.file_size, info.compress_size, info.header_offset = crc, SCAN, len(stored), archive.fp.tell()
            archive.fp.write(info.FileHeader() + stored)
            archive.filelist.append(info)
        archive.start_dir = archive.fp.tell()
    return path


def small_zip(path: Path, serial: int, mods: str = "") -> Path:
    payload = {f"data/{page}.tif": random.Random(serial).randbytes(20_000 + page) for page in range(3)}
    xml = b.mets(b.use(b.CC_BY) + mods, files=[b.file_entry(name, data) for name, data in payload.items()])
    path.parent.mkdir(exist_ok=True)
    b.zipped(path, {f"SIP/{name}": data for name, data in {"sip.xml": xml, **payload}.items()})
    return path


def bag(folder: Path, files: int, scans_a_file: int) -> Path:
    lines = {"md5": "", "sha512": ""}
    (folder / "data").mkdir(parents=True)
    for serial in range(files):
        hashes, data = [hashlib.new(each) for each in lines], scan(serial)
        with (folder / "data" / f"{serial}.tif").open("wb") as file:
            for _ in range(scans_a_file):
                file.write(data)
                for each in hashes:
                    each.update(data)
        for each in hashes:
            lines[each.name] += f"{each.hexdigest()}  data/{serial}.tif\n"
    tags = {f"manifest-{name}.txt": text for name, text in lines.items()}
    tags["bag-info.txt"] = f"Payload-Oxum: {files * scans_a_file * SCAN}.{files}\n"
    if files == 1:  # This one is for `check`, which wants a record.
        tags["meta/rights.xml"] = b.record("publicdomain", schema="1.0")
    return b.folder(folder, b.bag_files({}, tags))


def marcxml(path: Path, count: int) -> Path:
    """Write MARCXML records of 4 KB with 24 fields, like those of a union catalogue."""
    chance = random.Random(1)
    words = [chance.randbytes(4).hex() for _ in range(5000)]
    tags = "016 020 040 041 044 082 084 100 245 264 300 336 337 338 490 500 540 650 650 700 856".split()  # noqa: SIM905
    with path.open("w") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n')
        for serial in range(count):
            file.write("<record>\n  <leader>00000nam a2200000 c 4500</leader>\n")
            for tag, value in (("001", b.ppn(serial)), ("003", "DE-627"), ("005", "20200101000000.0")):
                file.write(f'  <controlfield tag="{tag}">{value}</controlfield>\n')
            for position, tag in enumerate(tags):
                file.write(f'  <datafield tag="{tag}" ind1=" " ind2=" ">\n')
                for code in "abc"[: 1 + position % 3]:
                    file.write(f'    <subfield code="{code}">{" ".join(chance.choices(words, k=2))}</subfield>\n')
                file.write("  </datafield>\n")
            file.write("</record>\n")
        file.write("</collection>\n")
    return path


def pica(path: Path, count: int) -> Path:
    """Write PICA records, with the record of the generated SIPs in the middle."""
    with path.open("w") as file:
        for serial in range(count):
            number = b.PPN if serial == count // 2 else b.ppn(20_000_000 + serial)
            file.write(b.pica("011@ $a1990", f"028A $aName {serial}$E1950", f"017M $u{b.CC_BY}", number=number))
    return path

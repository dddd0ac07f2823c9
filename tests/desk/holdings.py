"""METS files for each kind of package that waits at the desk, and helpers that read the output folder."""

import io
import re

from PIL import Image

from tests import builders as b

DISPUTED = b.mets(b.use(b.PDM) + b.person("1900-1990"))
FREE = b.mets(b.use(b.PDM))
SERIAL = b.ppn(70000001)


def by(name, gnd="", year=1912, title=b.TITLE):
    """Return the METS file of a work whose author has no life dates, and a GND number only if one is given."""
    person = b.person(name=name)
    linked = person.replace('type="personal"', f'type="personal" valueURI="https://d-nb.info/gnd/{gnd}"')
    return b.mets((linked if gnd else person) + b.issued(year), title=title)


def issue(year, title="Bote vom Geising"):
    """Return the METS file of one issue of the serial SERIAL."""
    heading = f"<mods:titleInfo><mods:title>{title}</mods:title></mods:titleInfo>"
    host = f'<mods:relatedItem type="host">{heading}{b.identifier(SERIAL)}</mods:relatedItem>'
    return b.mets(host + b.issued(year), kind="issue", title=f"{title}, {year}")


def scan(size=(300, 400), kind="TIFF", mode="RGB", colour="white"):
    """Return the bytes of an image of one colour."""
    Image.new(mode, size, colour).save(file := io.BytesIO(), kind)
    return file.getvalue()


def deliver(tmp_path, out, packages, *options):
    """Process `packages`, which are METS files by name, into `out`.

    Each package gets an external id of its own, so that none inherits from another.
    """
    paths = [
        b.sip(tmp_path / "in" / name, xml.replace("<externalId>4711<", f"<externalId>{serial}-{len(name)}<"))
        for serial, (name, xml) in enumerate(packages.items())
    ]
    done = b.cli("process", *paths, "--out", out, "--jobs", "1", *options)
    assert done.returncode in (0, 1, 3), done.stderr


def mets_on_disk(out, name):
    return (out / "packages" / name / "sip.xml").read_text()


def status_on_disk(out, name):
    """Return the status in the published package's METS file, or None if the package is not published."""
    if not (out / "packages" / name).exists():
        return None
    return re.search(r"copyrightStatus>(\w+)<", mets_on_disk(out, name))[1]


def holdings(out):
    """Return the content of every file in the output folder by its path, except for caches and locks."""
    return {path: data for path, data in b.tree(out).items() if not path.startswith(".sip-rights/")}

"""A delivery holds all that its assessment needs, so it can be assessed again without its package, on any day."""

from datetime import date

import pytest

from sip_rights import Settings
from sip_rights.assessment.assess import assess
from sip_rights.base.files import durable
from sip_rights.container.detect import open_container
from sip_rights.sip.copying import revise
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sources.current import Sources
from tests.builders import PAYLOAD, bag, issued, mets, mods, person, sip, zipped

DIED_1956 = person("1880-1956") + issued(1930)
PACKAGES = {
    "folder": lambda path: sip(path, mets(DIED_1956)),
    "zip": lambda path: zipped(path, {"sip.xml": mets(DIED_1956), **PAYLOAD}),
    "bag": lambda path: bag(path, tags={"meta/mods.xml": mods(DIED_1956)}),
}


@pytest.mark.parametrize("kind", PACKAGES)
def test_a_delivery_is_assessed_alike_after_its_package_is_deleted(tmp_path, kind):
    path, settings = PACKAGES[kind](tmp_path / "p"), Settings()
    with Sources(settings) as sources:
        with open_container(path, settings.limits, is_metadata) as container:
            delivery = read(container, settings)
        before = assess(delivery, sources, date(2026, 12, 31))
        revised = revise(delivery, before.chosen.revision)
        durable.remove(path)

        assert assess(delivery, sources, date(2026, 12, 31)) == before
        assert revise(delivery, before.chosen.revision) == revised
        assert before.chosen.record.status == "copyrighted"
        assert assess(delivery, sources, date(2027, 1, 1)).chosen.record.status == "publicdomain"

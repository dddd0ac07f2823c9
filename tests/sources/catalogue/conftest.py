import pytest

from tests.builders import TITLE, identifier, judge, mets
from tests.sources.catalogue.servers import serving


@pytest.fixture
def server(tmp_path):
    """Run an SRU server on loopback. `server.ask(*answers)` processes a package against it and returns the report."""
    with serving() as running:

        def ask(*answers, stated=None, records=(), title=TITLE, **options):
            running.answers = list(answers)
            options = {"pause": 0, "retries": 0, "cache": str(tmp_path / "cache")} | options
            xml = mets(stated or identifier(), title=title)
            return judge(tmp_path, xml, *records, sru=running.url, sru_options=options)

        running.ask = ask
        yield running

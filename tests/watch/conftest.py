import os
import tempfile
from pathlib import Path

import pytest

from tests.builders import needs


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@pytest.fixture
def other_disk(tmp_path):
    """A folder on another file system than the output folder, so that originals have to be copied."""
    others = [it for it in ("/dev/shm", "/tmp") if os.path.isdir(it) and os.stat(it).st_dev != tmp_path.stat().st_dev]
    needs(others, "a second file system")
    with tempfile.TemporaryDirectory(dir=others[0]) as path:
        yield Path(path)

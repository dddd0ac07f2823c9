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
    needs(os.path.isdir("/dev/shm") and os.stat("/dev/shm").st_dev != tmp_path.stat().st_dev, "a second file system")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as path:
        yield Path(path)

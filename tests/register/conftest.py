import pytest

from tests.register.office import Office


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)

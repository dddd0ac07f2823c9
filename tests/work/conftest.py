import pytest

from tests.work.redis_server import RedisServer


@pytest.fixture
def server(tmp_path):
    running = RedisServer(tmp_path)
    yield running
    running.kill()

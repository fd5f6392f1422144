import pytest

from tests.support.servers import LocalMailServer, WebServer, certified


@pytest.fixture
def tls(tmp_path, monkeypatch):
    context, environment = certified(tmp_path)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    return context


@pytest.fixture
def mail(tls):
    with LocalMailServer(tls).running() as server:
        yield server


@pytest.fixture
def web(tls):
    with WebServer(tls).running() as server:
        yield server

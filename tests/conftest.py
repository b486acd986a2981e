"""Fixtures for the end-to-end and system tests."""
import os
from urllib.parse import urlsplit

import pytest

from contract import Checked
from filond import Daemon
from installation import install


def pytest_configure(config):
    config.addinivalue_line("markers", "library: needs an ordinary build of the library or daemon")
    config.addinivalue_line("markers", "slow: left to make test-system")


@pytest.fixture(scope="session")
def server():
    """A daemon whose every reply is held against the specification.

    It is the one at $FILON_TEST_URL, if that is set.
    """
    if url := os.environ.get("FILON_TEST_URL"):
        yield Checked(urlsplit(url).hostname, urlsplit(url).port)
    else:
        with Daemon("--threads", 2) as daemon:
            yield Checked(daemon.host, daemon.port)


@pytest.fixture(params=["in process", "daemon"])
def either_way(request, server, monkeypatch):
    """Where the functions of the Python package run."""
    import filon
    assert filon.has_engine, "run `make python`"
    monkeypatch.setenv("FILON_URL", server.url)
    if request.param == "in process":
        monkeypatch.delenv("FILON_URL")


@pytest.fixture
def guarded(tmp_path):
    """A daemon that logs requests and needs the token `s3cret-token`."""
    path = tmp_path / "token"
    path.write_bytes(b"\xef\xbb\xbfs3cret-token\r\n")
    with Daemon("--token-file", path, "--access-log") as daemon:
        yield daemon


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The environment of a user who has run `make install`."""
    return install(tmp_path_factory.mktemp("installed"))

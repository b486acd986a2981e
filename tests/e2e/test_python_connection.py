"""What the Python package does only with a daemon."""
import http.client
import os
import pickle
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import filon
from filond import Daemon, wait_for
from values import assert_close


def test_what_goes_to_the_daemon(server, monkeypatch):
    def requests(integrate, *integrands, **options):
        sent.clear()
        for f in integrands:
            assert_close(integrate(f, alpha=0, **options).value, -4, 1e-14)
        return len(sent)

    sent, request = [], http.client.HTTPConnection.request
    monkeypatch.setattr(http.client.HTTPConnection, "request", lambda *a: sent.append(a) or request(*a))
    monkeypatch.delenv("FILON_URL", raising=False)
    assert requests(filon.integrate, "1", [1, 1], np.ones_like) == 0
    monkeypatch.setenv("FILON_URL", server.url)
    for integrate in (filon.integrate, filon.Client(server.url).integrate):
        assert requests(integrate, "1", [1, 1]) == 2
        assert requests(integrate, np.ones_like) == requests(integrate, np.ones_like, N=4) == 0


@pytest.mark.parametrize("call", ["integrate('x')", "weights(4, alpha=0)"])
def test_a_daemon_that_cannot_be_reached(call):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        lines = subprocess.run([sys.executable, "-c", f"import filon; filon.{call}"], text=True,
                               capture_output=True, env=os.environ | {"FILON_URL": url}).stderr.splitlines()
    assert len(lines) <= 8 and lines[-1].startswith(f"ConnectionError: no reply from filond at {url}")
    assert "Start it with `filond`" in lines[-1] and "unset FILON_URL" in lines[-1]


def test_the_token(guarded, monkeypatch):
    with pytest.raises(filon.FilonError, match="needs a token"):
        filon.Client(guarded.url).nodes(1)
    assert list(filon.Client(guarded.url, "s3cret-token").nodes(1)) == [1, -1]
    monkeypatch.setenv("FILON_TOKEN", "s3cret-token")
    assert list(filon.Client(guarded.url).nodes(1)) == [1, -1]


def test_one_connection_is_kept_and_replaced():
    with Daemon() as daemon:
        client = pickle.loads(pickle.dumps(filon.Client(daemon.url)))
        for _ in range(3):
            client.nodes(1)
        wait_for(lambda: daemon.metric("connections") == 2, "one kept connection")
    with Daemon(port=daemon.port):
        assert list(client.nodes(1)) == [1, -1]
    with pytest.raises(ConnectionError, match=daemon.url):
        client.nodes(1)


@pytest.mark.parametrize("base", [TimeoutError, OSError], ids=["3.10", "3.9"])
def test_a_request_that_timed_out_is_not_sent_again(server, monkeypatch, base):
    sent = []

    def time_out(link):
        sent.append(link)
        raise socket.timeout("timed out")

    client = filon.Client(server.url)
    client.nodes(1)
    monkeypatch.setattr(socket, "timeout", type("timeout", (base,), {}))
    monkeypatch.setattr(http.client.HTTPConnection, "getresponse", time_out)
    with pytest.raises(ConnectionError, match="timed out"):
        client.nodes(1)
    assert len(sent) == 1


def test_a_503_is_retried():
    """A stalled upload holds most of the memory that bodies may have, until it leaves."""
    refused = 'requests_total{route="/v1/batch/integrate",status="503"}'
    with Daemon("--max-memory-mb", 64) as daemon, ThreadPoolExecutor(1) as pool:
        with daemon.socket(b"POST /v1/nodes HTTP/1.1\r\nHost: x\r\nContent-Length: 31400000\r\n\r\n"
                           + bytes(31_399_999)):
            wait_for(lambda: daemon.metric("memory_bytes") == 31_400_000, "the upload")
            rows = np.ones((4000, 65))
            with pytest.raises(filon.FilonError, match="try again"):
                filon.Client(daemon.url, retries=0).integrate(rows, alpha=0)
            started = time.monotonic()
            patient = pool.submit(filon.Client(daemon.url).integrate, rows, alpha=0)
            wait_for(lambda: daemon.metric(refused) >= 2, "a refusal")
        assert_close(patient.result().value, np.full(4000, -4), 1e-14)
        assert time.monotonic() - started >= 1  # Retry-After

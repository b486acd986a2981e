"""Uploads that are too large, clients that misbehave, and many clients at once."""
import resource
import select
import signal
import socket
import struct
import time

import pytest

from filond import BINARY, Daemon, read_reply, wait_for

HEALTH = b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n"
POST = b"POST /v1/nodes HTTP/1.1\r\nHost: x\r\n"


@pytest.fixture(scope="module")
def small():
    with Daemon("--max-body-mb", 1, "--max-memory-mb", 24, "--threads", 1) as daemon:
        yield daemon
        daemon.wait_until_idle()


def test_oversized_uploads_are_refused_however_they_come(small):
    exactly = b'{"N": 1}'.ljust(2 ** 20)
    assert small.ask("/v1/nodes", exactly) == small.ask("/v1/nodes", iter([exactly]))
    for body in (exactly + b" ", exactly * 20, iter([exactly, b" "]), iter([exactly] * 20)):
        reply = small.send("/v1/nodes", body)
        assert reply.status == 413 and "--max-body-mb" in reply.json["detail"]
    for expect in (b"", b"Expect: 100-continue\r\n"):
        with small.socket(POST + expect + b"Content-Length: 9000000000\r\n\r\n") as sock:
            assert read_reply(sock).status == 413


def test_work_that_can_never_fit_names_the_limit(small):
    for target, body, status in [("/v1/integrate", b"[" + b"{}," * 300_000 + b"{}]", 413),
                                 ("/v1/weights?alpha=0&N=500000", None, 422)]:
        reply = small.send(target, body)
        assert reply.status == status and "--max-memory-mb" in reply.json["detail"]
    assert small.ask("/v1/integrate?f=x&alpha=0.5")["status"] == "converged"


@pytest.mark.parametrize("headers", [
    b"Content-Length: 3\r\nContent-Length: 4", b"Content-Length: 3\r\nTransfer-Encoding: chunked",
    b"Transfer-Encoding: gzip"])
def test_an_ambiguous_length_is_refused(small, headers):
    with small.socket(POST + headers + b"\r\n\r\nN=1") as sock:
        assert read_reply(sock).status == 400 and sock.recv(1) == b""


def test_a_small_refusal_keeps_the_connection(small):
    with small.socket(b"POST /none HTTP/1.1\r\nHost: x\r\nContent-Length: 2\r\n\r\n{}") as sock:
        assert read_reply(sock).status == 404
        sock.sendall(HEALTH)
        assert read_reply(sock).status == 200


def test_clients_that_drip_stall_or_vanish_are_let_go():
    with Daemon("--timeout-seconds", 1) as daemon:
        daemon.wait_until_idle()
        files = daemon.open_files()
        big = b"GET /v1/weights?alpha=0&N=200000 HTTP/1.1\r\nHost: x\r\n\r\n"
        upload = POST + b"Content-Length: 100000\r\n\r\n" + b" " * 50_000
        for data in (big, upload):
            for reset in (0, 1):
                with daemon.socket(data) as sock:
                    sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", reset, 0))
        stalled = [daemon.socket(data) for data in (b"", b"GET /he", upload, big)]
        dripping = [daemon.socket(POST + b"X-Slow: "), daemon.socket(upload)]
        for _ in range(200):
            assert daemon.ask("/healthz")["status"] == "ok"
            closed, _, _ = select.select(dripping, [], [], 0)
            dripping = [sock for sock in dripping if sock not in closed]
            if not dripping:
                break
            for sock in dripping:
                sock.send(b" ")
            time.sleep(0.1)
        assert not dripping
        daemon.wait_until_idle()
        wait_for(lambda: daemon.open_files() <= files, "the sockets to close")
        assert daemon.metric('requests_total{route="/v1/nodes",status="499"}') >= 3  # one was reset
        for sock in stalled:
            sock.close()


def test_a_reply_is_charged_once_until_its_last_reader_is_done():
    target, size = "/v1/moments?alpha=0&N=1048576", 16 * (2 ** 20 + 1)
    with Daemon() as daemon:
        daemon.ask(target, Accept=BINARY)
        readers = [daemon.socket(f"GET {target} HTTP/1.1\r\nHost: x\r\nAccept: {BINARY}\r\n\r\n".encode())
                   for _ in range(3)]
        wait_for(lambda: daemon.metric("cache_hits_total") == 3, "the requests")
        for sock in readers:
            wait_for(lambda: daemon.metric("memory_bytes") == size, "one charge")
            assert len(read_reply(sock).data) == size
            sock.close()
        daemon.wait_until_idle()


@pytest.mark.parametrize("count", [128, 256, 1000])
def test_many_connections_ready_at_once(small, count):
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 4096), hard))
    sockets = [small.socket() for _ in range(count)]
    wait_for(lambda: small.metric("connections") == count + 1, "the connections")
    for _ in range(2):
        small.process.send_signal(signal.SIGSTOP)  # so that one poll finds them all ready
        for sock in sockets:
            sock.sendall(HEALTH)
        small.process.send_signal(signal.SIGCONT)
        for sock in sockets:
            sock.settimeout(15)  # under the idle timeout, which would end a stall
            assert read_reply(sock).status == 200
    for sock in sockets:
        sock.close()
    small.wait_until_idle()

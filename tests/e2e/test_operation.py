"""Flags, the token, logs, metrics and signals."""
import json
import re
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from filond import FILOND, ROOT, Daemon, Server, free_port, read_reply, wait_for

#: Runs until it is stopped, or for many seconds.
ENDLESS = {"f": "abs(sin(1e9*x))", "alpha": 0, "b": list(range(1, 1000))}
HALF_SENT = b"POST /v1/nodes HTTP/1.1\r\nHost: x\r\nContent-Length: 3\r\n\r\nN="


def run(*flags, **environment):
    return subprocess.run([FILOND, *map(str, flags)], capture_output=True, text=True, timeout=30,
                          env=environment or None)


def test_help_and_version_match_the_manuals(server):
    assert run("--version").stdout == f"filond {server.ask('/healthz')['version']}\n"
    flags = set(re.findall(r"--[a-z-]+", run("--help").stdout))
    assert len(flags) == 14
    for manual in ("docs/running.md", "docs/filond.1"):
        text = (ROOT / manual).read_text().replace("\\-", "-")
        assert flags <= set(re.findall(r"--[a-z-]+", text)), manual


@pytest.mark.parametrize("flags, environment, words", [
    (["--prot", 1], {}, "--prot"), (["--port"], {}, "needs a value"), (["--port=70000"], {}, "65535"),
    (["--threads", 0], {}, "--threads"), (["--cache-mb", "-1"], {}, "'-1'"),
    ([], {"FILOND_CACHE_MB": "1G"}, "FILOND_CACHE_MB"), (["--token-file", "/none"], {}, "/none"),
    (["--token-file", "/dev/null"], {}, "one word")])
def test_a_bad_setting_gets_one_line(flags, environment, words):
    result = run(*flags, **environment)
    assert result.returncode == 2 and words in result.stderr and result.stderr.count("\n") == 1


def test_a_port_in_use_and_the_health_check():
    with Daemon(environment={"FILOND_PORT": "not read, since the flag wins"}) as daemon:
        result = run("--port", daemon.port)
        assert result.returncode == 1 and "in use" in result.stderr and result.stderr.count("\n") == 1
        assert run("--health-check", FILOND_PORT=str(daemon.port)).returncode == 0
    assert run("--health-check", "--port", free_port()).returncode == 1


def test_the_printed_curl_line_works():
    with Daemon() as daemon:
        line = re.search(r"Try: (.*)", daemon.log)[1]
        assert b'"converged"' in subprocess.run(line, shell=True, capture_output=True).stdout
        assert "warning" not in daemon.log


def test_it_warns_beyond_loopback():
    with Daemon("--host", "0.0.0.0") as daemon:
        assert "no --token-file" in daemon.log


def test_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    with Daemon("--host", "[::1]", "--access-log") as daemon:
        assert daemon.url.startswith("http://[::1]:") and daemon.ask("/v1/nodes?N=1")
        wait_for(lambda: " ::1 GET /v1/nodes 200" in daemon.log, "the log")


def test_the_token(guarded):
    for offer in ("", "Bearer", "Bearer s3cret-toke", "Bearer s3cret-tokens", "Bearer S3cret-token",
                  "Basic s3cret-token", "Bearer " + "x" * 2000):
        for target in ("/v1/nodes?N=1", "/metrics", "/v1/nothing", "/%761/nodes?N=1"):
            reply = guarded.send(target, Authorization=offer)
            assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer")
            assert b"s3cret" not in reply.data
    assert guarded.send("/v1/integrate", bytes(3_000_000)).status == 401
    assert guarded.ask("/v1/nodes?N=1", Authorization="bearer  s3cret-token")
    assert all(guarded.send(path).status == 200 for path in ("/", "/healthz", "/openapi.yaml"))
    assert "s3cret" not in guarded.log


def test_the_access_log_has_one_clean_line_a_request(guarded):
    guarded.send("/a%0Afake%20line%1b?token=s3cret")
    guarded.send("/healthz", method="HEAD")
    wait_for(lambda: guarded.log.count("\n") == 4, "the log")
    lines = sorted(line.split() for line in guarded.log.splitlines()[2:])
    assert sorted(line[1:5] for line in lines) == [["127.0.0.1", "GET", "/a%0Afake%20line%1B", "404"],
                                                   ["127.0.0.1", "HEAD", "/healthz", "200"]]


def test_metrics_count_by_route_and_status():
    with Daemon() as daemon:
        for target in ("/v1/nodes?N=1", "/v1/nodes?N=1", "/v1/nodes", "/a", "/b"):
            daemon.send(target)
        daemon.wait_until_idle()
        assert [daemon.metric(name) for name in (
            'requests_total{route="/v1/nodes",status="200"}',
            'requests_total{route="/v1/nodes",status="422"}',
            'requests_total{route="other",status="404"}',
            'request_duration_seconds_bucket{route="/v1/nodes",le="30"}')] == [2, 1, 2, 3]


def refuses_connections(daemon):
    try:
        daemon.socket().close()
    except ConnectionError:
        return True


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_lets_requests_in_flight_finish(number):
    with Daemon("--shutdown-seconds", 60) as daemon, daemon.socket(HALF_SENT) as uploading:
        kept_alive = daemon.connect()
        daemon.send("/healthz", connection=kept_alive)
        wait_for(lambda: daemon.metric("requests_in_flight") == 2, "the upload")
        daemon.process.send_signal(number)
        wait_for(lambda: refuses_connections(daemon), "the port to close")
        reply = daemon.send("/healthz", connection=kept_alive)
        assert (reply.status, reply.headers["Retry-After"]) == (503, "1")
        uploading.sendall(b"1")
        assert read_reply(uploading).json == {"nodes": [1, -1]}
        assert daemon.process.wait(30) == 0


def test_a_sweep_ends_when_its_client_leaves():
    """Once the mesh is made, this sweep no longer calls f."""
    body = json.dumps({"f": "sin(1/x)", "alpha": 0, "k": list(range(500_000))}).encode()
    with Daemon() as daemon:
        with daemon.socket(b"POST /v1/batch/integrate HTTP/1.1\r\nHost: x\r\n"
                           b"Content-Length: %d\r\n\r\n%s" % (len(body), body)):
            wait_for(lambda: daemon.metric("workers_busy"), "the sweep")
        wait_for(lambda: daemon.metric("requests_in_flight") == 1, "it to end before its limit", 20)


def test_a_log_that_nobody_reads_stops_nothing():
    with subprocess.Popen([FILOND, "--port", "0", "--access-log"], stdout=subprocess.PIPE) as process:
        try:
            server = Server("127.0.0.1", int(re.search(rb":(\d+) ", process.stdout.readline())[1]))
            for _ in range(800):  # twice what a pipe holds
                assert server.send("/" + "x" * 140).status == 404
        finally:
            process.terminate()
        assert process.wait(30) == 0


def test_a_full_queue_refuses_and_shutdown_has_a_deadline():
    with ThreadPoolExecutor(2) as pool, \
            Daemon("--threads", 1, "--max-queue", 1, "--shutdown-seconds", 0) as daemon:
        running = pool.submit(daemon.send, "/v1/batch/integrate", ENDLESS)
        wait_for(lambda: daemon.metric("memory_bytes") > 1e7, "the first to reach a slow worker")
        queued = pool.submit(daemon.send, "/v1/batch/integrate", ENDLESS)

        def still_waits():
            time.sleep(0.02)
            return daemon.metric("queue_depth") == daemon.metric("workers_busy") == 1

        # The gauges look the same for the 30 ms that each is tried on the quick worker.
        wait_for(lambda: all(still_waits() for _ in range(20)), "the second to wait for it")
        refused = daemon.send("/v1/weights?alpha=0&N=1000000")
        assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
        for modest in ({"f": "exp(i*x)*cos(x)"}, {"f": "x", "k": [1, 2], "max_evaluations": 1e6}):
            reply = daemon.ask("/v1/batch/integrate", modest | {"alpha": 0.5})  # not behind them
            assert set(reply["statuses"]) == {"converged"}
        daemon.process.terminate()
        assert [running.result().status, queued.result().status] == [503, 503]
        assert daemon.process.wait(30) == 0

"""Cheap requests stay prompt, and memory stays under its ceiling, while costly ones pile up."""
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from filond import BINARY, Daemon

CHEAP = "/v1/weights?alpha=0&k=10&N=64"


def large_table(daemon, i):
    """Returns the status. The reply is read in pieces, and dropped."""
    link = daemon.connect()
    link.request("GET", f"/v1/weights?alpha=0.3&k={1000 + i}&N={2 ** 20 - i}",
                 headers={"Accept": BINARY if i % 4 == 3 else "*/*"})
    reply, size = link.getresponse(), 0
    while piece := reply.read(1 << 20):
        size += len(piece)
    link.close()
    assert size == int(reply.headers["Content-Length"])
    assert size > 16e6 if reply.status == 200 else reply.status == 503 and reply.headers["Retry-After"]
    return reply.status


def test_thirty_two_large_tables_and_a_body_of_empty_objects():
    bomb = b"[" + b"{}," * 15_000_000 + b"{}]"
    with Daemon("--cache-mb", 64, "--max-memory-mb", 512) as daemon, ThreadPoolExecutor(33) as pool:
        daemon.ask(CHEAP)
        tables = [pool.submit(large_table, daemon, i) for i in range(32)]
        refusal = pool.submit(daemon.send, "/v1/integrate", bomb)
        waits, hits, deepest, deadline = [], 0, 0, time.monotonic() + 600
        while not all(table.done() for table in tables):
            assert time.monotonic() < deadline
            for target in ("/healthz", CHEAP):
                start = time.monotonic()
                reply = daemon.send(target)
                waits.append(time.monotonic() - start)
                assert reply.status == 200
                hits += reply.headers["X-Cache"] == "HIT"
            deepest = max(deepest, daemon.metric("queue_depth"))
            time.sleep(0.02)
        served = [table.result() for table in tables].count(200)
        assert refusal.result().status == 413 and b"--max-memory-mb" in refusal.result().data
        daemon.wait_until_idle()
        peak = daemon.memory_mb("VmHWM")
    print(f"\noverload: {served} of 32 served; peak {peak:.0f} MB; {len(waits)} cheap requests, "
          f"the slowest in {1e3 * max(waits):.1f} ms")
    assert peak < 800 and served >= 16 and deepest >= 8 and hits >= 0.45 * len(waits)
    # Behind a table, a cheap request would wait for seconds, and few would get through.
    assert len(waits) > 10 * 32


def test_slow_readers_and_many_uploads_stay_under_the_ceiling():
    def upload(_):
        return daemon.send("/v1/batch/integrate?alpha=0&N=63", body, Content_Type=BINARY,
                           Accept=BINARY).status

    body = bytes(512 * 80_000)
    with Daemon("--cache-mb", 16, "--max-memory-mb", 256) as daemon, ThreadPoolExecutor(16) as pool:
        readers = [daemon.socket(f"GET /v1/weights?alpha=0&k={k}&N=262144 HTTP/1.1\r\nHost: x\r\n\r\n"
                                 .encode()) for k in range(1, 31)]
        statuses = set(pool.map(upload, range(32)))
        assert daemon.ask(CHEAP) and statuses <= {200, 503}
        for sock in readers:
            sock.close()
        daemon.wait_until_idle()
        assert upload(0) == 200
        assert daemon.memory_mb("VmHWM") < 16 + 256 + 100


@pytest.mark.parametrize("N, alpha", [(2 ** 20, 0.3), (1048573, 0.3), (2 ** 20, 1 + 5e-12)])
def test_the_largest_table_peaks_under_250_mb(N, alpha):
    with Daemon() as daemon:
        daemon.ask(f"/v1/weights?alpha={alpha!r}&k=1000&N={N}")
        peak = daemon.memory_mb("VmHWM")
    print(f"\nN = {N}, alpha = {alpha!r}: the daemon peaks at {peak:.0f} MB")
    assert peak < 250

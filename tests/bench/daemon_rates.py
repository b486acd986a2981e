"""The daemon's share of the benchmark: rates under wrk, a sweep, and peak memory."""
import re
import statistics
import subprocess
import timeit
from typing import NamedTuple

import numpy as np

from filond import BINARY, Daemon

ROUNDS, SECONDS = 19, 1
WEIGHTS = "/v1/weights?alpha=0.3&k=1000&N=64"


def wrk(url, *flags):
    output = subprocess.check_output(["wrk", "-t1", "-c32", f"-d{SECONDS}s", *flags, url], text=True)
    assert "Non-2xx" not in output and "Socket errors" not in output, output
    return float(re.search(r"Requests/sec:\s*(\S+)", output)[1])


def rates(build):
    """Requests a second, for each load in each round. Without a cache, every request builds its table."""
    with Daemon("--threads", 2) as cached, Daemon("--threads", 2, "--cache-mb", 0) as uncached, \
            subprocess.Popen([f"{build}/bench-bare_server"], stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, text=True) as bare:
        loads = {"bare": [bare.stdout.readline().strip() + "/healthz"],
                 "healthz": [cached.url + "/healthz"], "cached": [cached.url + WEIGHTS],
                 "uncached binary": [uncached.url + WEIGHTS, "-H", f"Accept: {BINARY}"],
                 "uncached JSON": [uncached.url + WEIGHTS]}
        return [{name: wrk(*load) for name, load in loads.items()} for _ in range(ROUNDS)]


class Sweep(NamedTuple):
    seconds: float  # of a round trip
    megabytes: float  # the daemon's growth
    checked: list[tuple[float, complex]]  # four frequencies, and their integrals


def sweep(count: int) -> Sweep:
    """Binary both ways, on a connection that is kept."""
    with Daemon() as daemon:
        x, link = np.array(daemon.ask("/v1/nodes?N=48")["nodes"]), daemon.connect()
        k = np.logspace(3, 6, count)
        body = k.tobytes() + (np.cos(4 * x) / (x * x + x + 1)).tobytes()
        idle = daemon.memory_mb("VmRSS")

        def ask() -> bytes:
            return daemon.ask(f"/v1/batch/integrate?alpha=0.3&N=48&lists=k&count={count}", body,
                              connection=link, Content_Type=BINARY, Accept=BINARY)

        seconds = statistics.median(timeit.repeat(ask, number=1, repeat=5 + 5_000_000 // count))
        values = np.frombuffer(ask(), complex, count)
        return Sweep(seconds, daemon.memory_mb("VmHWM") - idle,
                     [(k[i], values[i]) for i in np.linspace(0, count - 1, 4, dtype=int)])


def table_peak(N):
    """(the daemon's peak in MB, its growth) through one table."""
    with Daemon() as daemon:
        idle = daemon.memory_mb("VmRSS")
        daemon.ask(f"/v1/weights?alpha=0.3&k=1000&N={N}", Accept=BINARY)
        return daemon.memory_mb("VmHWM"), daemon.memory_mb("VmHWM") - idle

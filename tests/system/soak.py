"""Mixed requests against a small cache, with every answer checked and the memory watched.

    soak.py REQUESTS

Half are drawn from a pool, and must match a cacheless daemon's reply byte for byte. The others are
new every time, and must match a closed form.
"""
import json
import multiprocessing
import random
import sys
import time

import numpy as np

from filond import BINARY, Daemon, Server
from values import as_complex, exponential_integral

CLIENTS, STAGES, POOL = 4, 10, 3000
ALLOWED_GROWTH_MB = 6
TIME_LIMIT = 3600


def pooled_request(rng):
    problem = {"alpha": round(rng.uniform(-1.5, 1.5), 1), "k": rng.choice([0, 3, -40, 1e5])}
    N = rng.choice([4, 16, 33, 64, 300])
    sweep = problem | {"k": [rng.uniform(0, 1e3) for _ in range(9)]}
    target, fields = rng.choice([
        ("weights", problem | {"N": N}), ("weights", problem | {"N": N, "order": "ascending"}),
        ("moments", problem | {"N": N}), ("nodes", {"N": N}),
        ("integrate", problem | {"samples": [rng.random() for _ in range(N + 1)]}),
        ("integrate", problem | {"f": rng.choice(["cos(4*x)", "abs(x)^0.5", "sqrt(x)", "4x"])}),
        ("batch/weights", sweep | {"N": N}), ("batch/integrate", sweep | {"f": "exp(i*x)"}),
        ("weights", problem | {"N": 0}), ("nothing", {})])
    body = json.dumps(fields).encode(rng.choice(["utf-8"] * 9 + ["utf-16"]))
    return f"/v1/{target}", body[:-4] if rng.random() < 0.02 else body, rng.choice([BINARY, "*/*"])


def fresh_request_is_right(server, link, rng, samples):
    k = rng.uniform(-1e3, 1e3)
    if rng.random() < 0.5:
        reply = server.send(f"/v1/weights?kernel=none&N=20&k={k!r}", connection=link, Accept=BINARY)
        value = np.frombuffer(reply.data, complex) @ samples
    else:
        reply = server.send(f"/v1/integrate?kernel=none&k={k!r}", samples.tobytes(),
                            connection=link, Content_Type=BINARY)
        value = as_complex(reply.json["value"])
    return abs(value - exponential_integral(k)) <= 1e-14


def client(task):
    """Returns how many answers were right. A lost one raises."""
    port, pool, seed, count = task
    server, rng, right = Server("127.0.0.1", port), random.Random(seed), 0
    link, samples = server.connect(), np.exp(server.ask("/v1/nodes?N=20")["nodes"])
    for i in range(count):
        if i % 100 == 0:
            link.close()
        if i % 2:
            right += fresh_request_is_right(server, link, rng, samples)
        else:
            (target, body, accept), expected = pool[int(len(pool) * rng.random() ** 3)]
            reply = server.send(target, body, connection=link, Accept=accept)
            right += (reply.status, reply.data) == expected
    return right


def soak(requests):
    rng, pool = random.Random(1), []
    with Daemon("--cache-mb", 0) as plain:
        for _ in range(POOL):
            target, body, accept = request = pooled_request(rng)
            reply = plain.send(target, body, Accept=accept)
            pool.append((request, (reply.status, reply.data)))
    assert {status for _, (status, _) in pool} == {200, 400, 404, 422}

    each, right, memory = requests // (CLIENTS * STAGES), 0, []
    deadline = time.monotonic() + TIME_LIMIT
    with multiprocessing.Pool(CLIENTS) as clients, Daemon("--cache-mb", 1) as daemon:
        for stage in range(STAGES):
            tasks = [(daemon.port, pool, stage * CLIENTS + i, each) for i in range(CLIENTS)]
            right += sum(clients.map_async(client, tasks).get(deadline - time.monotonic()))
            memory.append(daemon.memory_mb("VmRSS"))
        daemon.wait_until_idle()
        hits, evictions = daemon.metric("cache_hits_total"), daemon.metric("cache_evictions_total")
    print(f"soak: {right} of {each * CLIENTS * STAGES} right; {hits:.0f} hits, {evictions:.0f} "
          f"evictions; MB after each tenth: {' '.join(f'{m:.1f}' for m in memory)}")
    assert right == each * CLIENTS * STAGES and hits > 0 and evictions > 0
    assert max(memory) - memory[1] <= ALLOWED_GROWTH_MB


if __name__ == "__main__":
    soak(int(sys.argv[1]))

"""The cache, as a client sees it."""
from concurrent.futures import ThreadPoolExecutor

from filond import BINARY, Daemon


def outcome(daemon, target, body=None, **headers):
    return daemon.send(target, body, **headers).headers["X-Cache"]


def test_routes_share_a_table_and_a_hit_has_the_same_bytes():
    with Daemon() as daemon:
        first = daemon.send("/v1/weights?alpha=-0.0&k=75&N=2&a=-0.0")
        again = daemon.send("/v1/weights", {"alpha": 0, "k": 75, "N": 2, "a": 0})
        assert (first.headers["X-Cache"], again.headers["X-Cache"]) == ("MISS", "HIT")
        assert first.data == again.data
        before = daemon.metric("cache_bytes")
        for target in ("moments?N=2", "integrate?samples=1,2,3", "integrate?f=x&N=2"):
            assert outcome(daemon, f"/v1/{target}&alpha=0&k=75&a=0") == "HIT"
        assert daemon.metric("cache_bytes") > before  # the moments' text is kept, and counted
        assert [daemon.metric(name) for name in ("cache_hits_total", "cache_misses_total",
                                                 "tables_built_total", "cache_entries")] == [4, 1, 1, 1]


def test_it_is_bounded_and_batches_do_not_flush_it():
    with Daemon("--cache-mb", 1) as daemon:
        for k in range(40):
            daemon.ask(f"/v1/weights?alpha=0&N=500&k={k}")
            assert daemon.metric("cache_bytes") <= 2 ** 20
        assert daemon.metric("cache_evictions_total") == 40 - daemon.metric("cache_entries") > 0
        daemon.ask("/v1/batch/weights", {"alpha": 0, "N": 500, "k": list(range(99))}, Accept=BINARY)
        daemon.ask("/v1/integrate", {"alpha": 0, "f": "sin(300*x)+1"})
        too_large = "/v1/weights?alpha=0&N=30000"
        assert [outcome(daemon, too_large), outcome(daemon, too_large)] == ["MISS", "MISS"]
        assert outcome(daemon, "/v1/weights?alpha=0&N=500&k=39") == "HIT"
        assert outcome(daemon, "/v1/weights?alpha=0&N=500&k=0") == "MISS"


def test_it_can_be_off():
    with Daemon(environment={"FILOND_CACHE_MB": "0"}) as daemon:
        assert {outcome(daemon, "/v1/weights?alpha=0&N=4") for _ in range(2)} == {"MISS"}


def test_many_clients_cause_one_build():
    with Daemon("--threads", 4) as daemon, ThreadPoolExecutor(12) as pool:
        replies = set(pool.map(
            lambda _: daemon.ask("/v1/moments?alpha=0&k=9&N=200003", Accept=BINARY), range(12)))
        assert len(replies) == 1 and daemon.metric("tables_built_total") == 1

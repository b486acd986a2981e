"""What each route computes."""
import itertools
from urllib.parse import urlencode

import numpy as np
import pytest

from contract import SPECIFICATION, validate
from filond import BINARY, ROOT
from values import SMOOTH, SMOOTH_AT_1E5, as_complex, as_parts, assert_close, exponential_integral

RULE = {"alpha": 0.3, "k": -75.5, "N": 16, "a": 0, "b": 2}
RNG = np.random.default_rng(1)
ITEMS = {"alpha": RNG.uniform(-2, 2, 19).tolist(), "k": (10 ** RNG.uniform(-2, 9, 19)).tolist(),
         "b": RNG.uniform(0, 2, 19).tolist()}


def each_item():
    return [dict(zip(ITEMS, values)) for values in zip(*ITEMS.values())]


def test_moments_match_the_reference(server):
    for line in (ROOT / "tests/reference/moments.txt").read_text().splitlines()[1::3]:
        plain, alpha, k, a, b, N, largest, _, *rest = map(float, line.split())
        fields = {"alpha": alpha, "k": k, "a": a, "b": b, "N": N,
                  "kernel": "none" if plain else "log"}
        moments = np.frombuffer(server.ask("/v1/moments", fields, Accept=BINARY), complex)
        n, re, im = np.reshape(rest, (-1, 3)).T
        allowed = 2.0 ** -52 * (64 + min(N, abs(k * (b - a) / 2)) / 2) * largest
        assert_close(moments[n.astype(int)], re + 1j * im, allowed)


def test_weights_samples_and_formulas_give_one_integral(server):
    problem = {"alpha": 0, "k": 1e5}
    rule = server.ask("/v1/weights", problem | {"N": 48})
    x = np.array(rule["nodes"])
    f = np.cos(4 * x) / (x * x + x + 1)
    assert_close(as_complex(rule["weights"]) @ f, SMOOTH_AT_1E5, 1e-19)
    for integrand in ({"samples": f.tolist()}, {"f": SMOOTH, "N": 48}, {"f": SMOOTH}):
        reply = server.ask("/v1/integrate", problem | integrand)
        assert abs(as_complex(reply["value"]) - SMOOTH_AT_1E5) <= reply["error_estimate"] < 1e-16
    assert reply["status"] == "converged" and reply["evaluations"] <= 150


@pytest.mark.parametrize("route, name", [("nodes", "nodes"), ("weights", "weights"),
                                         ("moments", "moments")])
def test_get_post_and_binary_agree(server, route, name):
    fields = {"N": 16, "a": 0, "b": 2} if route == "nodes" else RULE
    posted = server.ask(f"/v1/{route}", fields)
    assert server.ask(f"/v1/{route}?{urlencode(fields)}") == posted
    expected = np.array(posted[name], float) if route == "nodes" else as_complex(posted[name])
    assert server.ask(f"/v1/{route}", fields, Accept=BINARY) == expected.tobytes()


@pytest.mark.parametrize("accept, binary", [
    ("*/*", False), (f"application/json, {BINARY}", False), (f"{BINARY}, application/json", True),
    (f"application/json;q=0.5, {BINARY.upper()}", True), (f"{BINARY};q=0", False)])
def test_accept(server, accept, binary):
    assert isinstance(server.ask("/v1/nodes?N=2", Accept=accept), bytes) == binary


def test_ascending_reverses_nodes_weights_and_samples(server):
    up = RULE | {"order": "ascending"}
    down, rising = server.ask("/v1/weights", RULE), server.ask("/v1/weights", up)
    assert rising["nodes"] == down["nodes"][::-1] and rising["nodes"][0] == 0
    assert server.ask("/v1/weights", up, Accept=BINARY) == as_complex(down["weights"])[::-1].tobytes()
    f = np.exp((1 + 2j) * np.array(down["nodes"]))
    assert (server.ask("/v1/integrate", up | {"samples": as_parts(f[::-1])})
            == server.ask("/v1/integrate", RULE | {"samples": as_parts(f)}))


def test_every_form_of_samples(server):
    f = np.exp(1j * np.arange(17.0))
    expected = server.ask("/v1/integrate", RULE | {"samples": as_parts(f)})
    assert server.ask("/v1/integrate", RULE | {"samples": [as_parts(z) for z in f]}) == expected
    target = f"/v1/integrate?{urlencode(RULE)}"
    assert server.ask(target + "&dtype=complex128", f.tobytes(), Content_Type=BINARY) == expected
    assert (server.ask(target, f.real.tobytes(), Content_Type=BINARY)
            == server.ask(target, {"samples": f.real.tolist()}))


def test_empty_and_reversed_intervals(server):
    fields = {"f": "exp(x)", "kernel": "none", "k": 7}
    assert server.ask("/v1/integrate", fields | {"a": 1})["value"] == {"re": 0, "im": 0}
    value = as_complex(server.ask("/v1/integrate", fields | {"a": 1, "b": -1})["value"])
    assert_close(value, -exponential_integral(7), 1e-15)


@pytest.mark.parametrize("order", ["descending", "ascending"])
def test_batches_match_single_requests(server, order):
    common = {"N": 12, "order": order}
    singles = [server.ask("/v1/weights", item | common) for item in each_item()]
    rules = np.array([as_complex(single["weights"]) for single in singles])
    scale = np.abs(rules).sum(axis=1)
    batch = as_complex(server.ask("/v1/batch/weights", ITEMS | common)["weights"])
    assert_close(batch / scale[:, None], rules / scale[:, None], 1e-14)
    assert server.ask("/v1/batch/weights", ITEMS | common, Accept=BINARY) == batch.tobytes()
    nodes = server.ask("/v1/batch/nodes", {"b": ITEMS["b"]} | common)["nodes"]
    assert nodes == [single["nodes"] for single in singles]

    rows = np.exp(1j * np.array(nodes))
    for integrand, f in [({"samples": as_parts(rows)}, rows), ({"f": "exp(i*x)"}, rows),
                         ({"samples": rows[3].real.tolist()}, rows[3].real)]:
        reply = server.ask("/v1/batch/integrate", ITEMS | common | integrand)
        assert_close(as_complex(reply["values"]) / scale, (rules * f).sum(axis=1) / scale, 1e-14)
        assert server.ask("/v1/batch/integrate", ITEMS | common | integrand, Accept=BINARY) == (
            as_complex(reply["values"]).tobytes() + np.array(reply["error_estimates"]).tobytes())


def test_binary_rows_and_batches_of_one(server):
    rows = np.arange(6.0).reshape(2, 3)
    assert (server.ask("/v1/batch/integrate?alpha=0&k=1,2&N=2", rows.tobytes(), Content_Type=BINARY)
            == server.ask("/v1/batch/integrate", {"alpha": [0], "k": [1, 2], "samples": rows.tolist()}))
    reply = server.ask("/v1/batch/integrate", {"alpha": 0, "samples": [1, 1]})
    assert reply["count"] == 1 and reply["values"] == {"re": [-4], "im": [0]}


def test_a_large_batch_on_many_intervals(server):
    b = np.arange(1, 5001) / 4096
    reply = server.ask("/v1/batch/integrate",
                       {"f": "exp(x)", "kernel": "none", "k": 64, "b": b.tolist(), "N": 260})
    assert_close(as_complex(reply["values"]), exponential_integral(64, b=b), 1e-15)


def test_a_sweep_evaluates_f_once(server):
    k = np.logspace(0, 12, 300)
    reply = server.send("/v1/batch/integrate", {"f": "exp(x)", "kernel": "none", "k": k.tolist()})
    assert_close(as_complex(reply.json["values"]) * k, exponential_integral(k) * k, 1e-14)
    assert set(reply.json["statuses"]) == {"converged"} and reply.headers["X-Unconverged"] == "0"
    assert sum(reply.json["evaluations"]) <= 150


@pytest.mark.parametrize("fields, status", [
    ({"f": "1/x", "a": 0}, "not_converged"), ({"f": "sin(x)"}, "roundoff_limited"),
    ({"f": "sin(x)", "atol": 1e-9}, "converged"),
    ({"f": "abs(sin(90*x))", "max_evaluations": 70}, "not_converged"),
    ({"f": "abs(x-0.3)", "max_evaluations": 150, "points": 0.3}, "converged"),
    ({"f": "x+1", "max_evaluations": 1e7}, "converged")])
def test_statuses(server, fields, status):
    reply = server.send("/v1/integrate", fields | {"kernel": "none"})
    assert (reply.json["status"], reply.headers["X-Unconverged"]) == (
        status, str(int(status != "converged")))


def test_which_estimates_are_rigorous(server):
    single = server.send("/v1/integrate", {"f": "exp(x)"})
    assert single.json["rigorous"] is True and single.headers["X-Rigorous"] == "1"
    fields = {"f": "1/x", "a": [1, 0, 2], "b": 3}
    assert server.ask("/v1/batch/integrate", fields)["rigorous"] == [True, False, True]
    binary = server.send("/v1/batch/integrate", fields, Accept=BINARY)
    assert (len(binary.data), binary.headers["X-Rigorous"]) == (3 * 24, "2")
    fixed = server.send("/v1/integrate", {"f": "exp(x)", "N": 20})
    assert "rigorous" not in fixed.json and "X-Rigorous" not in fixed.headers


def test_the_specification_is_served_and_its_examples_hold(server):
    assert server.send("/openapi.yaml").data == (ROOT / "api/openapi.yaml").read_bytes()
    assert server.ask("/healthz") == {"status": "ok", "version": SPECIFICATION["info"]["version"]}
    assert b"<title>Filon" in server.send("/").data
    tried = 0
    for path, operation in ((p, o["post"]) for p, o in SPECIFICATION["paths"].items() if "post" in o):
        request = operation["requestBody"]["content"]["application/json"]
        shown = operation["responses"]["200"]["content"]["application/json"].get("example")
        for example in itertools.chain([request["example"]] if "example" in request else [],
                                       (e["value"] for e in request.get("examples", {}).values())):
            validate(example, request["schema"])
            answer = server.ask(path, example)
            assert shown is None or shown == answer
            tried += 1
    assert tried == 20


def test_the_specification_lists_every_field(server):
    def names(schema):
        if "$ref" in schema:
            yield from names(SPECIFICATION["components"]["schemas"][schema["$ref"].split("/")[-1]])
        yield from schema.get("properties", {})
        for part in schema.get("allOf", []):
            yield from names(part)

    for path, operations in SPECIFICATION["paths"].items():
        if "post" in operations:
            listed = set(names(operations["post"]["requestBody"]["content"]["application/json"]["schema"]))
            taken = server.refusal(path, {"zzzzzzzz": 1})[2].split("takes ")[1].split(", ")
            in_query = {parameter.get("name") or parameter["$ref"].split("/")[-1].lower()
                        for parameter in operations["post"].get("parameters", [])}
            assert ("columns" in taken) == ("columns" in in_query), path
            assert set(taken) - {"dtype", "lists", "count", "columns"} == listed, path

"""Input as people really send it, and the refusal of what is wrong or ambiguous."""
import gzip
import json
import math

import numpy as np
import pytest

from filond import BINARY

CLEAN = {"alpha": 0.5, "k": 1e5, "samples": [1, 2.5, -3]}
TEXT = json.dumps(CLEAN, indent=1)
FORM = "alpha=0.5&k=1e5&samples=1,2.5,-3"
INTEGRATE, BATCH = "/v1/integrate", "/v1/batch/integrate"


@pytest.mark.parametrize("body", [
    *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    b"\xfe\xff" + TEXT.encode("utf-16-be"), (TEXT + "\n").replace("\n", "\r\n").encode("utf-16"),
    f"[{TEXT}]".encode(), FORM.encode(), (FORM + "\r\n").encode("utf-16"),
    b"ALPHA=%30.5&&K=1e+5&samples=1%2C+2.5%2C+-3&",
    {"Alpha": 0.5, " K ": 100000, "SAMPLES": [1, 2.5, -3], "n": 2.0, "kernel": " LOG"},
    CLEAN | {"alpha": " 0.5\u00a0", "k": "1.0D+05", "samples": ["1", "+2.5", "\u22123"]},
    CLEAN | {"alpha": [0.5], "kernel": ["log"], "N": [["2"]]},
    CLEAN | {"samples": [[1], [2.5], [-3]]}, CLEAN | {"samples": [[1, 2.5, -3]]},
    CLEAN | {"samples": {"Re": [[1], [2.5], [-3]], "IM": [0, 0, 0]}},
    CLEAN | {"samples": [1, {"re": [2.5], "im": [0]}, -3]},
    CLEAN | {"a": None, "f": None, "rtol": None, "order": None},
], ids=lambda body: ascii(body)[:40])
def test_bodies_that_mean_the_same(server, body):
    assert server.ask(INTEGRATE, body) == server.ask(INTEGRATE, CLEAN)


@pytest.mark.parametrize("content_type", [
    "application/x-www-form-urlencoded", "text/plain", "application/json; charset=utf-8", BINARY])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_under_any_type(server, content_type, encoding):
    assert (server.ask(INTEGRATE, TEXT.encode(encoding), Content_Type=content_type)
            == server.ask(INTEGRATE, CLEAN))


def test_queries_and_chunks(server):
    expected = server.ask(INTEGRATE, CLEAN)
    assert server.ask(f"{INTEGRATE}?alpha=.5&k=1e+5&samples=1,2.5,-3") == expected
    assert server.ask(f"{INTEGRATE}?{FORM}", b"") == expected
    assert server.ask(f"{INTEGRATE}?k=1e5", {"alpha": 0.5, "samples": [1, 2.5, -3]}) == expected
    assert server.ask(INTEGRATE, iter([TEXT[:9].encode(), TEXT[9:].encode()])) == expected
    assert server.ask("/v1/nodes", b'{"N": 1, "b": 100000000000000000000}')["nodes"] == [1e20, -1]


def test_doubles_that_begin_like_json_stay_doubles(server):
    samples = np.frombuffer(b'{"\0\0\0\0\xf0?' + b"\xff\xfe\0\0\0\0\xf0?")
    for row in (samples, samples[::-1]):
        assert (server.ask(INTEGRATE + "?alpha=0", row.tobytes(), Content_Type=BINARY)
                == server.ask(INTEGRATE, {"alpha": 0, "samples": row.tolist()}))


FORMULA = {"samples": None, "f": "x"}


@pytest.mark.parametrize("change, field, words", [
    ({"alpha": None}, "alpha", "required"), ({"alpha": True}, "alpha", "true"),
    ({"alpha": "0,5"}, "alpha", "comma"), ({"alpha": [0, 5]}, "alpha", "list of 2"),
    ({"alpha": "0x10"}, "alpha", "0x10"), ({"alpha": ""}, "alpha", "empty"),
    ({"alpha": "1 2"}, "alpha", "1 2"), ({"alpha": "1\0"}, "alpha", "number"),
    ({"alhpa": 1}, "alhpa", "did you mean 'alpha'"), ({"count": 1}, "count", "does not apply"),
    ({"K": 1}, "k", "repeated"), ({"k": 1e300}, "k", "1e15"), ({"k": math.inf}, "k", "Infinity"),
    ({"N": 0}, "N", "from 1"), ({"N": 2.5}, "N", "2.5"), ({"N": 2 ** 40}, "N", "1048576"),
    ({"N": 5}, "N", "6 samples"), ({"kernel": "sqrt"}, "kernel", '"log" or "none"'),
    ({"a": 0, "b": 1e-300}, "b", "1e-280"), ({"dtype": "float64"}, "dtype", "binary"),
    ({"samples": None}, "samples", "required"), ({"f": "x"}, "f", "both"),
    ({"rtol": 1e-3}, "rtol", "without N"), ({"samples": []}, "samples", "required"),
    ({"samples": [1]}, "samples", "at least 2"), ({"samples": [1, None, 2]}, "samples[1]", "null"),
    ({"samples": [1, 2, math.nan]}, "samples[2]", "NaN"),
    ({"samples": [-math.inf, 2]}, "samples[0]", "-Infinity"),
    ({"samples": [1, "2,5"]}, "samples[1]", "comma"), ({"samples": [1, [2, 3]]}, "samples[1]", "list"),
    ({"samples": [[1, 0], [2, 0]]}, "samples", "complex samples as"),
    ({"samples": {"re": [1, 2]}}, "samples", "lacks im"),
    ({"samples": {"re": [1, 2], "imag": [1, 2]}}, "samples", "imag"),
    ({"samples": {"re": [1, 2], "im": [1, 2, 3]}}, "samples", "agree"),
    ({"samples": [1.7e308] * 5, "k": 0}, "samples", "overflows"),
    (FORMULA | {"f": "4x"}, "f", "column 2"), (FORMULA | {"f": [1, 2]}, "f", "samples"),
    (FORMULA | {"f": "sqrt(x)"}, "f", "x = -0."), (FORMULA | {"f": "1/x", "N": 4}, "f", "x = 0"),
    (FORMULA | {"f": "exp(1000*x)"}, "f", "overflows"),
    (FORMULA | {"f": "(" * 5000}, "f", "nesting"), (FORMULA | {"rtol": -1}, "rtol", "0 or more"),
    (FORMULA | {"points": [0, None]}, "points[1]", "null"),
    (FORMULA | {"points": [0, 0.5], "max_evaluations": 20}, "max_evaluations", "each piece"),
], ids=lambda value: ascii(value)[:30])
def test_bad_fields(server, change, field, words):
    status, named, detail = server.refusal(INTEGRATE, CLEAN | change)
    assert (status, named) == (422, field) and words in detail


@pytest.mark.parametrize("change, field, words", [
    ({"k": [1, 1e300]}, "k[1]", "1e15"), ({"k": [1, "x"]}, "k[1]", "'x'"), ({"k": []}, "k", "empty"),
    ({"b": [1, 1e12]}, "k", "item 1"), ({"alpha": [0, 1], "k": [1, 2, 3]}, "k", "alpha is for 2"),
    ({"k": [1, 2, 3], "samples": [[1, 2], [3, 4]]}, "samples", "k is for 3"),
    ({"samples": [[1, 2], [3, None]]}, "samples[1][1]", "null"),
    ({"samples": [[1, 2], [3, 4, 5]]}, "samples[1]", "agree"),
    ({"samples": [[1], [2], [3]]}, "samples", "column"),
    ({"k": [0] * 1_000_001}, "k", "1000000"),
    (FORMULA | {"f": "sqrt(x)", "a": [0, -1]}, "f", "item 1"),
    (FORMULA | {"f": "1/x", "a": [0.5, 0], "N": 4}, "f", "x = 0 (item 1)"),
], ids=lambda value: ascii(value)[:30])
def test_bad_batches(server, change, field, words):
    status, named, detail = server.refusal(BATCH, CLEAN | change)
    assert (status, named) == (422, field) and words in detail


@pytest.mark.parametrize("target, body, status, words", [
    (INTEGRATE, b'{"alpha": 0,\n "k": }', 400, "line 2, column 7"),
    (INTEGRATE, b'{"alpha": 0,5}', 400, "decimal comma"), (INTEGRATE, b"'{alpha: 0}'", 400, "quotes"),
    (INTEGRATE, b'{"f": "\xff"}', 400, "0xff"), (INTEGRATE, b"\xff\xfe{\0\0\xd8", 400, "UTF-16"),
    (INTEGRATE, b'{"k": 1, "k": 2}', 422, "k is repeated"), (INTEGRATE, b"[1, 2]", 422, "object"),
    (INTEGRATE, b'{"k": 1e999}', 422, "k is 1e999"), (INTEGRATE, b"[" * 100_000, 422, "deep"),
    (INTEGRATE + "?k=1", b'{"k": 1}', 422, "repeated"), (INTEGRATE + "?k", None, 422, "empty"),
    (INTEGRATE + "?alpha=0,5", None, 422, "comma"), (INTEGRATE + "?k=1%002", None, 422, "number"),
    (INTEGRATE + "?f=x+1&alpha=0", None, 422, "%2B"), (INTEGRATE, b"f=1e+5*x&alpha=0", 422, "%2B"),
    (INTEGRATE + "?samples=1,5;2,5", None, 422, "decimal comma"),
    ("/v1/moments?alpha=0&N=2&order=ascending", None, 422, "does not apply"),
    ("/v1/weights?alpha=0", None, 422, "N is required"),
    ("/v1/batch/weights?alpha=0&N=1048576&k=" + ",".join(["1"] * 16), b"", 422, "16777216"),
    (INTEGRATE + "?alpha=0&N=1048576&f=" + "*".join(["x^x"] * 1000), None, 422, "limit"),
    ("/v1/nothing", None, 404, "/v1/nothing"), (BATCH, None, 405, "POST"),
], ids=lambda value: ascii(value)[:30])
def test_bad_requests(server, target, body, status, words):
    got, _, detail = server.refusal(target, body)
    assert got == status and words in detail


@pytest.mark.parametrize("target, body, field, words", [
    (INTEGRATE + "?alpha=0", bytes(20), "samples", "multiple"),
    (INTEGRATE + "?alpha=0&dtype=complex128", bytes(40), "samples", "multiple"),
    (INTEGRATE + "?alpha=0", np.array([1, 2, np.nan]).tobytes(), "samples[2]", "NaN"),
    (INTEGRATE + "?alpha=0", b"1.5,2.5,3.5,4.5\n", "samples", "text"),
    (INTEGRATE + "?alpha=0", b"k=10&samples=1,2,3,4,5,6", "samples", "text"),
    (INTEGRATE + "?alpha=0&samples=1,2", bytes(16), "samples", "twice"),
    (BATCH + "?alpha=0", bytes(32), "N", "required"),
    (BATCH + "?alpha=0&N=2", bytes(32), "samples", "rows"),
    (BATCH + "?alpha=0&N=1", np.array([1, 2, np.inf, 4]).tobytes(), "samples[1][0]", "Infinity"),
], ids=lambda value: ascii(value)[:30])
def test_bad_binary_samples(server, target, body, field, words):
    status, named, detail = server.refusal(target, body, Content_Type=BINARY)
    assert (status, named) == (422, field) and words in detail


def test_methods_and_encodings(server):
    assert server.send("/v1/weights", method="DELETE").headers["Allow"] == "GET, HEAD, POST"
    assert server.send("/healthz", b"{}").headers["Allow"] == "GET, HEAD"
    assert server.refusal(INTEGRATE, gzip.compress(TEXT.encode()), Content_Encoding="br")[0] == 415


def test_users_text_stays_text(server):
    name = '"<b>\\\r\nX-Set: 1\x1b\u00e9' + "\u20ac" * 40
    reply = server.send(INTEGRATE, {name: 1})
    assert reply.json["field"].startswith(name[:20]) and reply.json["field"].endswith("\u20ac...")
    assert b"<" not in reply.data and "X-Set" not in reply.headers
    assert server.refusal(INTEGRATE + "?%ff%c0%80%ed%a0%80=1")[1] == "\ufffd" * 6

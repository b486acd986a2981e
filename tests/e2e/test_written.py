"""Integrals as people write them: infinite ends, formulas as numbers, parameters, and no kernel."""
import math

import numpy as np
import pytest

from values import as_complex, assert_close

INTEGRATE, BATCH = "/v1/integrate", "/v1/batch/integrate"


@pytest.mark.parametrize("more", [{}, {"N": 4}])
def test_the_reply_says_when_no_kernel_was_assumed(server, more):
    fields = {"f": "x^2", "a": 0, "b": 3} | more
    reply = server.ask(INTEGRATE, fields)
    assert reply["kernel"] == server.ask(BATCH, fields)["kernel"] == "none"
    assert_close(as_complex(reply["value"]), 9, 1e-13)
    for said in ({"kernel": "none"}, {"alpha": 0}):
        assert "kernel" not in server.ask(INTEGRATE, fields | said)


@pytest.mark.parametrize("end", ["inf", "+Inf", " INFINITY", "oo", "\u221e", math.inf])
def test_the_spellings_of_infinity(server, end):
    start = -end if end == math.inf else "-" + end.strip(" +")
    reply = server.ask(INTEGRATE, {"f": "exp(-x^2)", "a": start, "b": end, "atol": 1e-100})
    assert reply["status"] == "converged"
    assert_close(as_complex(reply["value"]), math.sqrt(math.pi), 2e-12)
    assert server.ask(f"{INTEGRATE}?f=exp(-x^2)&a=-oo&b=+inf&atol=1e-100") == reply


def test_what_an_infinite_end_cannot_have(server):
    assert server.ask(INTEGRATE, {"f": "sin(x)", "b": "inf"})["status"] == "not_converged"
    assert server.refusal(INTEGRATE, {"f": "1", "b": "inf", "ends": [0, -2]})[:2] == (422, "ends")
    assert server.refusal(BATCH, {"f": "1", "b": "inf", "kernel": "h0", "alpha": 0,
                                  "wavenumber": [1, -1]})[:2] == (422, "wavenumber[1]")
    assert server.refusal(INTEGRATE, b'{"f": "1", "b": Infinity,}')[0] == 400


@pytest.mark.parametrize("a, b", [(0, "pi"), ("2*pi", ["3*pi", "pi"]), ("c*pi", "(c+1)*pi")])
def test_a_singular_end_counts_as_written(server, a, b):
    """Up to the double nearest to pi, the integral is less by 2e-8."""
    fields = {"f": "abs(sin(x))^-0.5", "a": a, "b": b, "parameters": {"c": [1, 4]}, "rtol": 1e-10}
    values = as_complex(server.ask(BATCH, fields)["values"])
    assert_close(abs(values), np.full(2, math.gamma(0.25) ** 2 / math.sqrt(2 * math.pi)), 1e-9)


def test_a_null_end_gets_a_warning(server):
    assert [text[0] for text in server.ask(BATCH, {"f": "1", "a": None, "b": None})["warnings"]] == ["a", "b"]
    assert [text[0] for text in server.ask(INTEGRATE, {"f": "1", "b": None})["warnings"]] == ["b"]
    assert "warnings" not in server.ask(INTEGRATE, {"f": "1", "b": None, "N": 2})
    assert "warnings" not in server.ask(INTEGRATE, {"f": "1", "k": None})


def test_formulas_stand_for_numbers(server):
    numbers = {"kernel": "power", "N": 3, "alpha": math.pi, "k": 6, "a": -0.5, "b": 2, "offset": 0.25,
               "exponent": -1 / 3, "ends": [0.5, 3]}
    formulas = numbers | {"alpha": "pi", "k": "2*R", "a": "-k", "b": "R-1", "offset": "k^2",
                          "exponent": "-1/R", "ends": ["k", "max(1, R)"],
                          "parameters": {"k": "1/(R-1)", "R": 3}}
    query = ("kernel=power&N=3&alpha=pi&k=2*R&a=-k&b=R-1&offset=k^2&exponent=-1/R&ends=k,max(1,R)"
             "&parameters.k=1/(R-1)&Parameters[R]=3")
    expected = server.ask("/v1/weights", numbers)
    assert server.ask("/v1/weights", formulas) == server.ask("/v1/weights?" + query) == expected
    assert server.ask("/v1/weights", "&".join(query.split("&")[::-1]).encode()) == expected
    assert server.ask("/v1/nodes?N=1&b=2*L&parameters.L=pi")["nodes"] == [2 * math.pi, -1]
    values = server.ask("/v1/evaluate", {"f": "u", "x": [1, "c/2"], "parameters": {"u": "c*x", "c": 3}})
    assert values["values"]["re"] == [3, 4.5]


@pytest.mark.parametrize("b", [2, "c", ["c", 2, "L+c"]])
@pytest.mark.parametrize("N", [40, None])
def test_a_sweep_over_parameters(server, b, N):
    c = np.array([1, math.pi, 3])
    fields = {"f": "exp(-u)", "a": 0, "b": b, "k": "2*c", "N": N,
              "parameters": {"u": "c*x", "c": [1, "pi", "L/2"], "L": [0, 0, "2*3"]}}
    end = np.array([1, 2, 9]) if isinstance(b, list) else c if b == "c" else b
    exact = np.expm1((2j - 1) * c * end) / ((2j - 1) * c)
    assert_close(as_complex(server.ask(BATCH, fields)["values"]), exact, 1e-12)


def test_a_long_list_of_formulas_costs_no_more_than_its_length(server):
    count = 20_000
    fields = {"N": 1, "b": ["2*c"] * count, "parameters": {"c": list(range(count))}}
    nodes = server.ask("/v1/batch/nodes", fields)["nodes"]
    assert [row[0] for row in nodes] == list(range(0, 2 * count, 2))


LONG = "+".join(["sin(c)"] * 1000)


@pytest.mark.parametrize("change, field, words", [
    ({"b": "2*x"}, "b", "depends on x"), ({"b": "u", "parameters": {"u": "x"}}, "b", "depends on x"),
    ({"k": "2i"}, "k", "complex"), ({"b": "1/0"}, "b", '"inf"'), ({"b": [1, "2*L"]}, "b[1]", "column 3"),
    ({"b": "log(c)", "parameters": {"c": [1, -1]}}, "b[1]", "log(c)"),
    ({"k": "oo"}, "k", "finite"), ({"b": "-inf"}, "b", "without N"),
    ({"b": [1, math.inf]}, "b[1]", "without N"),
    ({"N": "2*4"}, "N", "number"), ({"parameters": [1, 2]}, "parameters", "object"),
    ({"parameters": {"p": "q", "q": "p"}}, "parameters.q", "circle"),
    ({"parameters": {"x": 1}}, "parameters.x", "variable"),
    ({"parameters": {"2c": 1}}, "parameters.2c", "name"),
    ({"parameters": {"c": None}}, "parameters.c", "null"),
    ({"parameters": {"c": "1+"}}, "parameters.c", "column 3"),
    ({"parameters": {"c": [1, math.nan]}}, "parameters.c[1]", "NaN"),
    ({"parameters": {"c": [1, "x"]}}, "parameters.c[1]", "depends on x"),
    ({"parameters": {"c": [1, "c"]}}, "parameters.c", "circle"),
    ({"parameters": {"c": 1}, "parameters.c": 2}, "parameters.c", "repeated"),
    ({"parameters": {"c": [1, 2]}, "k": [1, 2, 3]}, "parameters.c", "k is for 3"),
    ({"parameters": {"c": [1, 2]}, "ends": ["c", 0]}, "ends[0]", "one for all"),
    ({"parameters": {f"p{i}": i for i in range(1001)}}, "parameters", "1000"),
    ({"parameters": {"c": 1}, "f": None, "samples": [1, 2], "alpha": 0, "N": 1}, "parameters", "no effect"),
    ({"parameters": {"c": [2, 0]}, "f": "1/(x-c)"}, "f", "infinite at the node x = 0 (item 1)"),
    ({"offset": 1}, "offset", '"none", which is the default'),
    ({"parameters": {"c": 1, "u": LONG}, "k": ["u"] * 100_000}, None, "limit on one request's work"),
    ({"parameters": {"c": [1] * 100_000}, "k": LONG}, None, "limit on one request's work"),
    ({"parameters": {"c": [1] * 100_000}, "f": LONG}, None, "limit on one request's work"),
], ids=lambda value: ascii(value)[:30])
def test_refusals(server, change, field, words):
    status, named, detail = server.refusal(BATCH, {"f": "x", "N": 2} | change)
    assert (status, named) == (422, field) and words in detail


@pytest.mark.parametrize("query, field, words", [
    ("parameters=c", "parameters", "parameters.c=2.5"), ("b=pi+1", "b", "%2B"),
    ("parameters.c=1+x", "parameters.c", "%2B"), ("parameters.c=1,5", "parameters.c", "comma"),
])
def test_refusals_in_a_query(server, query, field, words):
    status, named, detail = server.refusal(f"{INTEGRATE}?f=x&{query}")
    assert (status, named) == (422, field) and words in detail

"""The fields over and principal, as the daemon reads, refuses and limits them."""
import math

import numpy as np
import pytest

from contract import Checked
from filond import BINARY, Daemon
from values import as_complex, assert_close

INTEGRATE, BATCH = "/v1/integrate", "/v1/batch/integrate"
TRIANGLE = [["x", 0, 1], ["y", 0, "x"]]


@pytest.mark.parametrize("fields, exact", [
    ({"f": "x*y", "over": TRIANGLE}, 1 / 8), ({"f": "x*y", "over": "x=0..1; y=0..x"}, 1 / 8),
    ({"f": "x*y", "over": ["x=0..1", ["y", [0], "min(x, 1)"]], "kernel": "none", "k": 0}, 1 / 8),
    ({"f": "exp(-t)", "over": ["t", 0, math.inf], "k": 2}, 1 / (1 - 2j)),
    ({"f": "exp(t)", "over": [["t", "-oo", "0."]], "principal": False}, 1),
    ({"f": "1", "over": ["t", -0.1, 0.5, 1 / 3]}, 0.1 + 1 / 3),
    ({"f": "1", "over": "t=0..1", "alpha": 0}, -2),
    ({"f": "1", "over": "t=1..4", "kernel": "power", "alpha": 0, "exponent": -1.5}, 1),
    ({"f": "cos(z)/z", "over": ["z", 1, "i", -1, "-i", 1]}, 2j * math.pi),
    ({"f": "u", "over": "t=0..1", "k": "x*pi", "parameters": {"x": 2, "u": "t*x"}}, -1j / math.pi),
    ({"f": "x", "principal": True, "a": 0}, 0.5),
    ({"f": "x*y*z", "over": "x=0..1;y=0..1;z=0..1", "max_evaluations": 1e11}, 1 / 8)], ids=str)
def test_forms_of_over(server, fields, exact):
    reply = server.ask(INTEGRATE, fields)
    assert reply["status"] == "converged"
    assert abs(as_complex(reply["value"]) - exact) <= reply["error_estimate"] + 1e-16


def test_in_a_query_and_in_a_batch(server):
    assert_close(server.ask(INTEGRATE + "?f=t&over=t=0..1%2B1&principal=true")["value"]["re"], 2, 1e-13)
    assert "%2B" in server.refusal(INTEGRATE + "?f=t&over=t=0..1+1")[2]
    c = np.array([1, math.pi])
    reply = server.ask(BATCH,
                       {"f": "c*r", "over": "x=0..c; y=0..x", "parameters": {"c": [1, "pi"], "r": "x*y"}})
    assert_close(as_complex(reply["values"]), c ** 5 / 8, 1e-10)
    reply = server.ask(BATCH + "?f=x*y&over=x=0..c;y=0..x&lists=parameters.c&count=2", c.tobytes(),
                       Content_Type=BINARY)
    assert_close(as_complex(reply["values"]), c ** 4 / 8, 1e-11)
    reply = server.ask(BATCH, {"f": "exp(-t)", "over": "t=0..inf", "k": c.tolist()})
    assert_close(as_complex(reply["values"]), 1 / (1 - 1j * c), 1e-12)


@pytest.mark.parametrize("change, field, words", [
    ({"b": 2}, "b", "place of"), ({"points": [0.5]}, "points", "place of"), ({"N": 8}, "over", "without N"),
    ({"f": None, "samples": [1, 2]}, "over", "formula"), ({"alpha": 0}, "alpha", "several"),
    ({"kernel": "cauchy"}, "kernel", "several"), ({"ends": [1, 1]}, "ends", "several"),
    ({"principal": True}, "principal", "several"), ({"over": ["x", 0, "i"], "k": 3}, "k", "path"),
    ({"over": [["x", 0, "y"], ["y", 0, 1]]}, "over", "outer"), ({"parameters": {"y": 1}}, "over", "'y'"),
    ({"over": [["x", 0]]}, "over[0]", "two or more"), ({"over": [0, 1]}, "over", "name"),
    ({"over": 3}, "over", "a number"), ({"over": ["x", 0, None]}, "over[2]", "inf"),
    ({"over": [["x", 0, [1, 2]]]}, "over[0][2]", "parameter"),
    ({"over": ["x", 0, "1..2"]}, "over[2]", "one limit"),
    ({"over": ["x", 0, "1; y=0"]}, "over[2]", "one limit"), ({"over": ["x", 0, "1\0"]}, "over", "zero byte"),
    ({"over": ["x", *range(9999)]}, "over", "longer"), ({"over": "x=0..2*"}, "over", "column"),
    ({"over": [[f"x{n}", 0, 1] for n in range(7)]}, "over", "at most 6"),
    ({"over": "x=0..0/0"}, "over", "numbers"),
    ({"over": "x=0..1", "kernel": "power", "alpha": 0.5, "exponent": -2}, None, ""),
    ({"over": "x=0..inf", "ends": [0, 1]}, "over", "infinite end"), ({"f": "t"}, "f", "variable"),
    ({"f": "sqrt(-1-y)"}, "f", "NaN"), ({"over": None, "b": "1+i"}, "b", "path"),
    ({"over": None, "f": "exp(-t)"}, "f", "variable")], ids=lambda value: ascii(value)[:40])
def test_refusals_name_over(server, change, field, words):
    status, named, detail = server.refusal(INTEGRATE, {"f": "x", "over": TRIANGLE} | change)
    assert status == 422 and (not field or (named == field and words in detail and "over" in detail))


@pytest.mark.parametrize("change, field, words", [
    ({"principal": "yes"}, "principal", "true or false"),
    ({"principal": True, "N": 4}, "principal", "without N"),
    ({"max_evaluations": 1e8}, "max_evaluations", "one variable"),
    ({"over": "t=-1..1", "f": "sqrt(t)"}, "f", "around t = -"), ({"over": "x=0..1", "k": 1e300}, "k", "1e15"),
    ({"over": "x=0..1", "kernel": "cauchy"}, "alpha", "required")], ids=lambda value: ascii(value)[:40])
def test_other_refusals(server, change, field, words):
    status, named, detail = server.refusal(INTEGRATE, {"f": "x"} | change)
    assert (status, named) == (422, field) and words in detail


def test_the_limits_on_work(server):
    absurd = {"f": "c", "over": ";".join(f"x{n}=0..1" for n in range(6)),
              "parameters": {"c": list(range(99))}}
    assert "would take" in server.refusal(BATCH, absurd)[2]
    reply = server.ask(INTEGRATE, {"f": "abs(sin(99*x*y))", "over": TRIANGLE, "max_evaluations": 20000})
    assert reply["status"] == "not_converged" and reply["evaluations"] <= 20000


def test_little_memory_does_for_a_triple_integral():
    with Daemon("--threads", 2, "--max-memory-mb", 48, "--cache-mb", 1, "--max-body-mb", 1) as daemon:
        reply = Checked(daemon.host, daemon.port).ask(INTEGRATE,
                                                      {"f": "x+y*z", "over": "x=0..1;y=0..1;z=0..1"})
    assert_close(reply["value"]["re"], 0.75, 1e-12)

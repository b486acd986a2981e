"""Callables as formulas: what is traced, what is not, and that both mean what the callable does."""
import cmath
import contextlib
import functools
import itertools
import math
import threading
from math import exp

import numpy as np
import pytest
from scipy import integrate, special

import filon
from filon import quad
from filon.tracing import functions
from values import assert_close

pytestmark = pytest.mark.filterwarnings("error::filon.ToleranceWarning")

SPIKE = math.sqrt(math.pi) / 1e4
calls = 0


def spike(x, at=0.61, exp=exp):
    return exp(-(1e4 * (x - at)) ** 2)


class Model:
    at = 0.61

    def __call__(self, x):
        return 1 + spike(x, self.at)

    def method(self, x):
        import math
        return 1 + math.exp(-(1e4 * (float(x) - self.at)) ** 2)

    def guarded(self, x):
        try:
            return np.exp(x) + 1 / (x - x)
        except ZeroDivisionError:
            return 1.0


def decorated(f):
    return lambda *values, **options: 1 + f(*values, **options)


def quiet(x):
    with np.errstate(under="ignore"):
        return 1 + np.exp(-(1e4 * (x - 0.61)) ** 2)


@pytest.mark.parametrize("f, args", [
    (lambda x: 1 + math.exp(-(1e4 * (x - 0.61)) ** 2), ()), (lambda x, at: 1 + spike(x, at), (0.3,)),
    (Model(), ()), (Model().method, ()), (decorated(spike), ()), (quiet, ()),
    (functools.partial(decorated(spike), at=0.2), ()), (lambda x, g: 1 + spike(x, exp=g), (math.exp,)),
    (lambda x: max(1, x) + spike(x), ()), (lambda x: np.float64(1) + np.asarray(spike(x), dtype=float), ())])
def test_a_spike_that_samples_miss(f, args):
    value, error = result = quad(f, 0, 1, args)
    assert result.trace.traced and not result.trace.reason and abs(value - 1 - SPIKE) <= error < 1e-10
    assert math.exp is exp and spike.__defaults__ == (0.61, exp)


def test_fast_waves():
    value, _ = quad(lambda x: np.exp(-x) * special.jv(0, 1e6 * x), 0, np.inf, epsabs=0)
    assert_close(value * math.hypot(1, 1e6), 1, 1e-9)
    scale = math.sqrt(2e8 / math.pi)
    value, _ = quad(lambda x: np.cos(1e8 * x * x), 0, 1, epsabs=0)
    assert_close(value * scale, special.fresnel(scale)[1], 1e-9)


@pytest.mark.parametrize("f", [lambda x: (1 - np.cos(x / 1e3)) * 1e6, lambda x: (x + 1e8) - 1e8,
                               lambda x: x * (special.erf(x + 5) - 1)])
def test_the_callables_own_rounding_is_no_difference(f):
    assert quad(f, 0, 1).trace.traced


def narrow(x):
    """No point of the check lies here, but a node does."""
    return abs(x - 0.5) < 0.01


def catches(x):
    try:
        return np.real(0 * x) + 0 * math.sqrt(abs(x - 0.5) - 0.01)
    except ValueError:
        return 1.0


def swallows(x):
    with contextlib.suppress(BaseException):
        return 1.0 if narrow(x) else 0.0
    return 0.0


@pytest.mark.parametrize("f, reason", [
    (lambda x: 1.0 if narrow(x) else 0.0, "branches"), (catches, "catch"), (swallows, "catch"),
    (lambda x: isinstance(x, float) and narrow(x), "type"),
    (lambda x: type(x) is float and narrow(x), "type"),
    (lambda x: np.isscalar(x) and narrow(x), "type"), (lambda x: hasattr(x, "hex") and narrow(x), "hasattr"),
    (functools.lru_cache(None)(narrow), "cache"), (lambda x: narrow(float(f"{x:.17g}")), "text"),
    (lambda x: [0, 1][narrow(x)], "plain number"), (np.vectorize(narrow), "array"),
    (lambda x: np.interp(narrow(x), [0, 1], [0, 1]), "interp"),
    (lambda x: narrow(x) * special.struve(0, x) / special.struve(0, x), "struve"),
    (lambda x: (narrow(x) + narrow(x)) / 2, "comparisons"), (lambda x: -1 - ~narrow(x), "~")])
def test_what_a_formula_would_miss_is_sampled(f, reason):
    result = quad(f, 0, 1)
    assert not result.trace.traced and reason in result.trace.reason
    assert_close(result[0], 0.02, 1e-7)


def test_a_handler_in_code_that_is_not_copied():
    model = Model()
    assert "guarded may catch" in quad(lambda x: model.guarded(x), 0, 1).trace.reason


def test_a_value_that_depends_on_state_is_sampled():
    count = itertools.count()
    result = quad(lambda x: x + (next(count) == 0) * 1e-9, 0, 1)
    assert "but its formula gives" in result.trace.reason and abs(result[0] - 0.5) < 1e-15


def test_state_is_kept_as_from_numbers():
    global calls
    calls, seen, last = 0, [], {}

    def f(x):
        global calls
        calls += 1
        seen.append(x)
        last["first"] = last.get("first", 2 * x)
        return math.sin(x)

    assert quad(f, 0, 1).trace.traced and calls == len(seen) < 10
    assert all(0 < x < 1 for x in seen) and np.array(seen, float)[0] == seen[1] == last["first"] / 2
    assert_close(quad(lambda x: x * last["first"], 0, 1)[0], seen[1], 1e-15)


def test_an_integral_within_the_integrand():
    for inner in (quad, integrate.quad):
        assert_close(quad(lambda y: inner(lambda x: x * y, 0, 1)[0], 0, 2)[0], 1, 1e-13)
        assert_close(quad(lambda y: inner(lambda x: y * x, 0, y)[0], 0, 2)[0], 2, 1e-13)


def test_the_side_of_a_branch_cut():
    def below(x):
        return np.sqrt(-(1e-4 - (x - 0.5) ** 2 + 0j)).imag
    result = quad(below, 0, 1, epsabs=1e-12)
    assert "branch cut" in result.trace.reason
    assert_close(result[0], -math.pi / 2e4, 1e-10)
    assert quad(lambda x: cmath.sqrt(x - 0.5).imag, 0, 1).trace.traced


def test_what_numpy_absorbs_and_a_formula_does_not():
    assert_close(quad(lambda x: np.fmax(np.sqrt(abs(x - 0.5) - 0.01) * 0, -1), 0, 1)[0], -0.02, 1e-7)


def test_a_rounded_constant_makes_no_pole():
    value, _ = quad(lambda x: np.sin(np.pi * x) / (x - 1), 0, 3)
    assert_close(value, -special.sici(np.pi)[0] - special.sici(2 * np.pi)[0], 1e-12)
    assert_close(quad(lambda x: (x * x - 0.7 ** 2) / (x - 0.7), 0, 1)[0], 1.2, 1e-12)
    for f in (lambda x: 1 + 1e-9 / (x - 0.3), lambda x: 1 + spike(x, 0.3) / (x - 0.3) ** 2,
              lambda x: 1 / (x - 0.1)):
        with pytest.warns(filon.IntegrationWarning, match="diverges"):
            quad(f, 0, 1)


@pytest.mark.parametrize("f, a, b, exact", [
    (lambda x: np.sin(x) ** -0.5, np.pi, 0, -special.beta(0.25, 0.5)),
    (lambda x: abs(math.cos(x)) ** -0.5, -np.pi / 2, 3 * np.pi / 2, 2 * special.beta(0.25, 0.5)),
    *((lambda x, r=r: 1 / np.sqrt(r * r - x * x), -r, r, np.pi) for r in (0.1, 0.7, 1, math.e, 3e-10)),
    *((lambda x, c=c: (math.cos(x) - math.cos(c)) ** -0.5, 0, c,
       2 ** 0.5 * special.ellipk(math.sin(c / 2) ** 2))
      for c in (0.01, 0.02, 0.3, 1, 2, np.pi / 4)),
    (lambda x: (1 - x) ** -0.5, 0, 1 - 2.0 ** -52, 2 - 2.0 ** -25), (lambda x: x ** -2.0, 1e-4, 1, 9999)])
def test_a_singular_point_within_rounding_of_a_limit(f, a, b, exact):
    result = quad(f, a, b, epsabs=0, epsrel=1e-11)
    assert result.trace.traced and abs(result[0] / exact - 1) < 1e-11


def test_a_pole_within_rounding_of_a_limit():
    with pytest.warns(filon.IntegrationWarning):
        quad(math.tan, 0, math.pi / 2)


def test_a_tiny_integral_gets_digits():
    assert_close(1e30 * quad(lambda x: 1e-30 * np.exp(-x), 0, np.inf)[0], 1, 1e-9)
    assert_close(1e30 * quad(lambda x: 1e-30 * np.exp(-x * np.ones(2)), 0, np.inf)[0], np.ones(2), 1e-8)
    assert_close(1e30 * filon.dblquad(lambda y, x: 1e-30 * np.exp(-x - y), 0, np.inf, 0, np.inf)[0], 1, 1e-9)


def test_long_loops():
    def newton(x):
        y = x
        for _ in range(60):
            y = (y + x / y) / 2
        return y
    assert abs(quad(newton, 1, 4)[0] - 14 / 3) < 1e-12
    n = np.arange(1, 200)
    for f in (lambda x: np.sum(x ** n / n), lambda x: (1 / n) @ x ** n, lambda x: sum(x ** n / n),
              lambda x: np.where(x > 0, x ** n / n, n).sum()):
        result = quad(f, 0, 0.5)
        assert result.trace.traced and abs(result[0] - (1 + math.log(0.5)) / 2) < 1e-12


def test_threads_share_a_callable():
    results = []
    threads = [threading.Thread(target=lambda: results.extend(quad(Model(), 0, 1)[0] for _ in range(30)))
               for _ in range(4)]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    assert_close(np.array(results), np.full(120, 1 + SPIKE), 1e-10)


def every_function():
    def at(f, count):
        return lambda x: f(*[2, 1.5, 2.5][:count - 1], x)

    for name in [*functions._NUMPY, *functions._NUMPY_OPERATORS]:
        if not name.startswith(("bitwise", "matmul")):
            yield name, at(getattr(np, name), getattr(np, name).nin)
    for name in [*functions._SPECIAL, "loggamma", "lambertw"]:
        f = getattr(special, {"_riemann_zeta": "zeta"}.get(name, name.lstrip("_")))
        g = at(f, getattr(f, "nin", 2 if "spherical" in name else 1))
        yield from ([(name, g)] if getattr(f, "nout", 1) == 1 else
                    [(name, lambda x, g=g, n=n: g(x)[n]) for n in (0, f.nout // 2)])
    for f in functions.STAND_INS:
        if f.__module__ in ("math", "cmath") and f is not math.fsum:
            name = f"{f.__module__}.{f.__name__}"
            yield name, eval(
                f"lambda x: {name}({'2, ' * (f.__name__ in ('pow', 'atan2', 'hypot', 'rect'))}x)")


@pytest.mark.parametrize("name, f", every_function(),
                         ids=lambda value: value if isinstance(value, str) else "")
def test_each_function_is_the_same_as_a_formula(name, f):
    a, b = (1.1, 1.9) if "cosh" in name or "zeta" in name else (0.7, 0.9)
    result = quad(f, a, b, complex_func=True, epsabs=1e-11)
    assert result.trace.traced or "unknown function" in result.trace.reason
    assert_close(result[0], integrate.quad(lambda x: complex(f(x)), a, b, complex_func=True)[0], 1e-10)


@pytest.mark.parametrize("f", [
    lambda x: np.where((x > 0.2) & (x <= 0.7) | (x == 0.9), x, -1), lambda x: np.clip(x, 0.2, 0.7),
    lambda x: np.sinc(x) + np.polyval([1, 2, 3], x), lambda x: (3 * x) % 1 + (3 * x) // 1 - math.floor(2 * x),
    lambda x: -x ** 2 + (-2) ** 2 * 2 ** -x - (-x),
    lambda x: abs(np.exp(1j * x) - 2j) + (1j * x).conjugate().imag,
    lambda x: math.log(x + 1, 3) + math.fsum([x, 1]) + min([x, 0.5, 2 * x]) + complex(x, 2).real,
    lambda x: np.angle(x + 1j) * np.ones_like(x) + np.array([x, 2])[0], lambda x: 2])
def test_operators(f):
    result = quad(f, 0, 1)
    assert result.trace.traced
    assert_close(result[0], integrate.quad(f, 0, 1, points=[0.2, 1 / 3, 0.5, 2 / 3, 0.7])[0], 1e-10)


def test_integrate_traces_on_request():
    assert filon.integrate(Model(), 0, 1).trace is None
    result = filon.integrate(Model(), 0, "c/2", parameters={"c": 2}, trace=True)
    assert result.trace.traced and result.rigorous and abs(result.value - 1 - SPIKE) < 1e-12
    c, k = np.array([[1.0], [2.0]]), np.array([0, 3, 1e6])
    assert_close(filon.integrate(lambda x: np.exp(-c * x), 0, np.inf, k=k, trace=True).value,
                 1 / (c - 1j * k),
                 1e-12)
    result = filon.integrate(lambda x: 1 / np.pi, 0, "pi", k=[1, 1e7], phase=math.cos, trace=True, rtol=1e-10)
    assert result.trace.traced
    assert_close(result.value, special.j0([1, 1e7]), 1e-11)
    result = filon.integrate(lambda x: x if x > 0 else 0, trace=True)
    assert "branches" in result.trace.reason and abs(result.value - 0.5) < 1e-12

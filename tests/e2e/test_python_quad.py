"""quad and its kin, traced and sampled, beyond what SciPy's own tests ask."""
import inspect
import math
import pickle
import warnings

import numpy as np
import pytest
from scipy import integrate, optimize, special

import filon
from filon import dblquad, nquad, quad, quad_vec, tplquad
from values import assert_close

pytestmark = pytest.mark.filterwarnings("error::filon.ToleranceWarning")
either = pytest.mark.parametrize("trace", [True, False])


@pytest.mark.parametrize("name", ["quad", "dblquad", "tplquad", "nquad", "quad_vec"])
def test_signatures_are_scipys(name):
    signatures = (inspect.signature(getattr(module, name)) for module in (filon, integrate))
    ours, theirs = ([(p.name, p.default, p.kind) for p in each.parameters.values()] for each in signatures)
    assert ours == theirs + [("trace", True, inspect.Parameter.KEYWORD_ONLY)]


@either
def test_results_are_floats(trace):
    result = quad(np.exp, 0, 1, trace=trace)
    assert [type(member) for member in result] == [float, float] and result.trace.traced == trace
    assert pickle.loads(pickle.dumps(result)) == result
    assert_close(optimize.brentq(lambda b: quad(math.exp, 0, b, trace=trace)[0] - 1, 0, 2), math.log(2),
                 1e-11)
    assert type(quad(lambda x, c: c * x, 0, np.array([1.0]), np.array([2.0]), trace=trace)[0]) is float
    for a, b in [(1, 1), (np.inf, np.inf), (0, 1e-300)]:
        assert_close(quad(math.exp, a, b, trace=trace), (0, 0), 1e-299)
    assert_close(quad(lambda x: math.exp(-x), 0, 1e308, trace=trace)[0], 1, 1e-9)
    assert quad_vec(lambda x: x * np.ones(3), 1, 1, trace=trace)[0].tolist() == [0, 0, 0]


@either
@pytest.mark.parametrize("a, b", [(0.5, 3), (3, 0.5)])
@pytest.mark.parametrize("weight, wvar", [
    ("cos", 40), ("sin", -40), ("sin", 0), ("cos", 0), ("alg", (-0.5, 0.3)), ("alg-loga", (-0.5, 0.3)),
    ("alg-logb", (-0.5, 0.3)), ("alg-log", (-0.5, 0.3)), ("cauchy", 1), ("cauchy", 5)])
def test_weights(trace, a, b, weight, wvar):
    options = dict(weight=weight, wvar=wvar, epsabs=1e-11, epsrel=1e-11)
    exact = integrate.quad(math.exp, a, b, **options)[0]
    assert_close(quad(math.exp, a, b, trace=trace, **options)[0], exact, 1e-9)
    value, error = quad(lambda x: (1 + 2j) * math.exp(x), a, b, trace=trace, complex_func=True, **options)
    assert_close(value, (1 + 2j) * exact, 1e-9)
    assert type(error) is complex


@either
def test_a_sine_cancels_a_pole_and_a_small_part_gets_its_digits(trace):
    assert_close(quad(lambda x: 1 / x, 0, np.inf, weight="sin", wvar=3, trace=trace)[0], math.pi / 2, 1e-8)
    value, error = quad(lambda x: math.exp(-x), 0, np.inf, weight="cos", wvar=1e4, epsabs=0, trace=trace)
    assert abs(value - 1 / (1 + 1e8)) <= error <= 1.49e-8 * value


@either
def test_warnings_and_full_output(trace):
    with pytest.warns(integrate.IntegrationWarning, match="diverges") as issued:
        quad(lambda x: 1 / x, 0, 1, trace=trace)
    assert issued[0].filename == __file__ and issubclass(issued[0].category, filon.IntegrationWarning)
    _, _, info, message = quad(lambda x: 1 / x, 0, 1, full_output=1, trace=trace)
    assert info["status"] == "not_converged" and "diverges" in message
    _, _, info = quad(math.exp, 0, 1, full_output=1, limit=1, trace=trace)
    assert info["neval"] > 0 and info["rigorous"] == info["trace"].traced == trace
    with pytest.warns(filon.IntegrationWarning, match="NaN"):
        assert math.isnan(quad(np.sqrt, -1, 1, trace=trace)[0])
    with pytest.warns(filon.IntegrationWarning):
        quad(lambda x: np.exp(x * x), 0, 100, trace=trace)
    with pytest.warns(filon.IntegrationWarning, match="Roundoff"):
        quad(math.sin, -1, 1, epsabs=0, trace=trace)


@either
def test_mistakes(trace):
    for options, words in [({"weight": "tan", "wvar": 1}, "one of"), ({"weight": "cos"}, "wvar"),
                           ({"weight": "alg", "wvar": (-1, 0)}, "above -1"),
                           ({"epsabs": 0, "epsrel": 0}, "50"),
                           ({"weight": "cauchy", "wvar": 1}, "limit")]:
        with pytest.raises(ValueError, match=words):
            quad(math.exp, 0, 1, trace=trace, **options)
    with pytest.raises(ValueError, match="math domain|expected"):
        quad(math.sqrt, -1, 1, trace=trace)
    with pytest.raises(KeyError):
        quad(lambda x: {}["c"], 0, 1, trace=trace)
    with pytest.raises(TypeError, match="None"):
        quad(lambda x: None, 0, 1, trace=trace)
    with pytest.raises(TypeError, match="complex_func"):
        quad(lambda x: 1j * x, 0, 1, trace=trace)
    with pytest.warns(np.ComplexWarning):
        assert_close(quad(lambda x: np.exp(1j * x), 0, 1, trace=trace)[0], math.sin(1), 1e-13)
    with pytest.raises(TypeError, match="epsrell"):
        nquad(lambda x, y: x, [(0, 1)] * 2, opts={"epsrell": 1}, trace=trace)


def test_a_sampled_callable_gets_floats_and_may_fail_at_an_end():
    def f(x):
        assert type(x) is float and 0 < x < 1
        return x
    assert_close(quad(f, 0, 1)[0], 0.5, 1e-12)


@either
def test_arrays_in_args_are_a_sweep(trace):
    c = np.linspace(1, 2, 12).reshape(3, 4)
    value, error = quad(lambda x, c: np.exp(-c * x), 0, np.inf, args=(c,), trace=trace)
    assert value.dtype == float and np.all(abs(value - 1 / c) <= error) and np.all(error < 1.49e-8)


@either
@pytest.mark.parametrize("norm", ["2", "max"])
@pytest.mark.parametrize("f", [
    lambda x: x ** np.linspace(0, 2, 30), lambda x: np.array([[x, math.sin(9 * x)], [1, np.cos(np.pi * x)]]),
    lambda x: np.exp(1j * x * np.arange(5)), lambda x: np.array([x, 1 / (1 + x)]) * np.array([[1], [2j]]),
    np.exp, lambda x: np.ones(3) * x])
def test_quad_vec(trace, norm, f):
    value, error, info = result = quad_vec(f, 0, 2, norm=norm, full_output=True, trace=trace)
    exact = integrate.quad_vec(f, 0, 2, epsrel=1e-13)[0]
    assert (type(value), value.shape, value.dtype) == (type(exact), exact.shape, exact.dtype)
    assert np.max(abs(value - exact)) <= error + 1e-12 and error <= 1e-8 * np.linalg.norm(exact)
    assert (info.success, info.status, result.trace.traced) == (True, 0, trace) and info.neval > 0


def test_quad_vec_shares_samples_within_its_cache():
    out, q = np.empty(200), np.linspace(1, 2, 200)

    def f(x):
        out[:] = np.cos(q * x)
        return out
    value, _, whole = quad_vec(f, 0, 1, full_output=True)
    again, _, parts = quad_vec(f, 0, 1, full_output=True, cache_size=0)
    assert_close(np.array([value, again]), np.array([np.sin(q) / q] * 2), 1e-12)
    assert whole.neval < 100 and whole.neval < parts.neval < 800


@either
def test_quad_vec_says_when_it_fails(trace):
    assert quad_vec(lambda x: x ** np.array([1, -1.0]), 0, 1, full_output=True, trace=trace)[2].status == 1
    with pytest.warns(filon.IntegrationWarning):
        quad_vec(lambda x: x ** np.array([1, -1.0]), 0, 1, trace=trace)


@either
def test_several_variables(trace):
    value, error = result = dblquad(lambda y, x, c: c * x * y * y, 0, 1, 0, lambda x: math.sqrt(1 - x * x),
                                    args=(15,), trace=trace)
    assert abs(value - 1) <= error < 1.49e-8 and result.trace.traced == trace
    value, error = tplquad(lambda z, y, x: z, 0, 1, 0, lambda x: 2 * x, 0, lambda x, y: x + 2 * y,
                           trace=trace)
    assert abs(value - 31 / 12) <= error < 1e-7
    value, error = dblquad(lambda y, x: 1 / math.hypot(x, y), 0, 1, 0, 1, trace=trace)
    assert abs(value - 2 * math.asinh(1)) <= error < 1e-7
    value, error = dblquad(lambda y, x: 1 / (1 + x + y) ** 3, 0, np.inf, 0, np.inf, trace=trace)
    assert abs(value - 0.5) <= error < 1e-7
    options = [{"weight": "cos", "wvar": 50}, lambda c: {"weight": "alg", "wvar": (-0.5, 0)}]
    value, error = nquad(lambda x, y, c: c * y, [lambda y, c: (0, c), (0, 1)], (2,), options, trace=trace)
    assert abs(value - math.sin(100) / 50 * 4 / 3) <= error < 1e-7
    with pytest.warns(filon.IntegrationWarning):
        dblquad(lambda y, x: 1 / (x * x + y * y), 0, 1, 0, 1, trace=trace)


def test_a_traced_region_hides_nothing():
    def bump(y, x):
        return 1 + math.exp(-1e6 * ((x - 0.61) ** 2 + (y - 0.23) ** 2))
    value, error = result = dblquad(bump, 0, 1, 0, lambda x: x)
    assert abs(value - 0.5 - math.pi / 1e6) <= error < 1e-9 and not result.trace.reason
    value, _ = result = nquad(lambda x, y, c: x * y ** c, [lambda y, c: (y, 1), (0, 1)], (np.array([0, 1]),))
    assert_close(value, np.array([1 / 3, 1 / 8]), 1e-10)
    assert not result.trace.reason


def test_the_volume_of_a_ball():
    def top(x, y=0):
        return np.sqrt(1 - x * x - y * y)
    value, error = tplquad(lambda z, y, x: 1, -1, 1, lambda x: -top(x), top, lambda x, y: -top(x, y), top)
    assert abs(value - 4 * math.pi / 3) <= error + 1e-15 < 1.49e-8


def test_limits_that_cannot_be_traced():
    result = dblquad(lambda y, x: 1 + math.exp(-(1e4 * (y - 0.3)) ** 2), 0, 1, 0,
                     lambda x: 1 if x < 0.5 else 2)
    assert result.trace.traced and "branches" in result.trace.reason
    assert_close(result[0], 1.5 + math.sqrt(math.pi) / 1e4, 1e-7)


def test_inner_integrals_do_without_probes_only_while_those_show_nothing():
    _, _, info = nquad(lambda x, y, z: x * y + z, [(1, 2)] * 3, full_output=True, trace=False)
    assert info["neval"] < 6 * 21 ** 3
    value, _ = nquad(lambda x, y, z: 1 + (z > 0.5) * 1e8 * x * math.exp(-1e5 * x), [(0, 1)] * 3, trace=False,
                     opts=[{}, {}, {"points": [0.5]}])
    assert_close(value, 1.005, 1e-7)


def test_without_the_engine(server, monkeypatch):
    monkeypatch.setenv("FILON_URL", server.url)
    monkeypatch.setattr(filon.embedded, "MISSING", "the engine")
    monkeypatch.delattr(filon.embedded, "_engine")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_close(quad(lambda x: special.j0(x), 0, np.inf)[0], 1, 1e-10)
        assert_close(quad(math.exp, 0, 1, weight="sin", wvar=9, trace=False)[0],
                     integrate.quad(math.exp, 0, 1, weight="sin", wvar=9)[0], 1e-10)
        for trace in (True, False):
            assert_close(quad_vec(lambda x: x ** np.arange(3), 0, 1, trace=trace)[0], 1 / np.arange(1, 4),
                         1e-10)

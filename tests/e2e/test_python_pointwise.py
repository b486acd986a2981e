"""A callable means its value at one x, whatever it does with an array of them."""
import math
import warnings

import numpy as np
import pytest
from scipy import integrate, interpolate, special

import filon
from filon.elementwise import is_elementwise

pytestmark = pytest.mark.filterwarnings("error")

MODES = ["engine", "rule", "rule through a daemon", "simple loop"]


@pytest.fixture(params=MODES)
def options(request, server, monkeypatch):
    monkeypatch.setenv("FILON_URL", server.url)
    if request.param in ("engine", "rule"):
        monkeypatch.delenv("FILON_URL")
    if request.param == "simple loop":
        monkeypatch.setattr(filon.embedded, "MISSING", "the engine")
    return {"N": 64} if "rule" in request.param else {"rtol": 1e-11}


@pytest.fixture
def in_process(monkeypatch):
    monkeypatch.delenv("FILON_URL", raising=False)


def by_quad(f, **options):
    return integrate.quad(lambda t: np.ravel(f(t))[0].real, 0, 1, epsabs=1e-13, epsrel=1e-13, **options)[0]


def scaled_in_place(t):
    t *= 2
    return t * np.sum([t, 1 + 0 * t])


COUPLED = {
    "nested": lambda y: filon.integrate(lambda x: x * y, 0, y, N=4).value,
    "norm": lambda t: t * np.linalg.norm([t, t ** 2]),
    "sum": lambda b: b * np.sum([np.exp(-b * e) for e in (0, 1, 2)]),
    "max, which is right at the first point": lambda t: t * np.max([t, t / 2]),
    "min, which is right at the last": lambda t: t * np.min([1 + t, 2 + t]),
    "mean, which is right in the middle": lambda t: t * np.mean([t, 3 * t]),
    "max, which is right at both ends": lambda t: t * np.max([(2 * t - 1) ** 2, -t]),
    "cumsum": lambda t: np.cumsum(t * t), "sort": lambda t: np.sort(np.ravel(t * t)),
    "a slight one": lambda t: t + 1e-11 * np.sum([t, t]), "dot": lambda t: np.exp(t) * np.dot(t, t),
    "size": lambda t: t / np.size(t), "in place": scaled_in_place}


@pytest.mark.parametrize("f", COUPLED.values(), ids=COUPLED)
def test_a_reduction_that_was_written_for_one_x(f, options):
    assert abs(filon.integrate(f, 0, 1, **options).value - by_quad(f)) <= 1e-12


def test_nested_integrals_to_a_tolerance(in_process):
    warnings.simplefilter("ignore", filon.ToleranceWarning)  # an inner integral may underflow
    result = filon.integrate(lambda y: filon.integrate(lambda x: x * y, 0, y).value, 0, 1)
    assert result.status == "converged" and abs(result.value - 1 / 8) <= 1e-14


@pytest.mark.parametrize("length", [2, 5, 9, 17, 18, 33, 65])
def test_an_array_as_long_as_an_inner_one(length, in_process):
    n = np.arange(length)
    for options in ({}, {"N": length - 1}):
        ours, theirs = (filon.integrate(f, 0, 1, **options).value
                        for f in (lambda x: x * np.sum(x ** n), lambda x: x * math.fsum(x ** n)))
        assert abs(ours - theirs) <= 1e-13
        with pytest.raises(TypeError, match="one number for each x"):
            filon.integrate(lambda x: x ** n, 0, 1, **options)


@pytest.mark.parametrize("f, exact", [
    (lambda t: t * np.all([t > 0.4, t < 0.6]), 0.1), (lambda t: t * np.any([t < 0.4, t > 0.6]), 0.4),
    (lambda t: np.where(abs(t - 0.5) < 0.1, np.sum([t, t]), t), 0.6)])
def test_a_reduction_that_shows_in_a_small_part(f, exact, in_process):
    assert abs(filon.integrate(f, 0, 1).value - exact) <= 1e-11


def test_a_reduction_in_the_phase(in_process):
    result = filon.integrate(lambda t: t, 0, 1, k=50, phase=lambda t: t * np.sum([t, t]), rtol=1e-10)
    assert abs(result.value - (np.exp(100j) - 1) / 200j) <= 1e-13


@pytest.mark.parametrize("options", ["engine", "simple loop"], indirect=True)
def test_what_came_before_a_failed_test_is_thrown_away(options):
    """The first array passes, and the later ones are wrong but for the points that are tested."""
    def f(t):
        sizes.append(np.size(t))
        later = sum(size > 1 for size in sizes) > 2 and np.size(t) > 1
        return np.cos(200 * t) + later

    sizes = []
    result = filon.integrate(f, 0, 1, **options | {"atol": 1e-11})
    assert abs(result.value - math.sin(200) / 200) <= 1e-11 and sum(size > 1 for size in sizes) == 3


def asserts_arrays(x):
    assert isinstance(x, np.ndarray) and x.ndim == 1
    return np.exp(x)


BUFFER = np.empty(10_000)


@pytest.mark.parametrize("f", [
    asserts_arrays, lambda x: np.exp(x[:, None]).squeeze()[:], lambda x: np.exp(x, out=BUFFER[:len(x)]),
    lambda x: np.exp(x, out=x), lambda x: np.vander(x, 20, True) @ (1 / special.factorial(np.arange(20))),
    lambda x: np.ma.exp(x.copy())], ids=["assert", "squeeze", "buffer", "in place", "product", "unmasked"])
def test_a_function_of_arrays_alone_keeps_them(f, options):
    seen = []
    result = filon.integrate(lambda x: seen.append(x.copy()) or f(x), 0, 1, **options)
    assert abs(result.value - math.expm1(1)) <= 1e-13
    assert len(seen) < 1.3 * 33 * (3 if len(seen[-1]) == 2 else 1) and np.concatenate(seen).max() == 1


def test_a_function_of_arrays_alone_that_mixes_them_is_warned_of(options):
    with pytest.warns(UserWarning, match="depends on the other points"):
        result = filon.integrate(lambda x: asserts_arrays(x) * x.sum(), 0, 1, **options)
    assert abs(result.value - 1) <= 1e-13


def test_a_solver_that_stops_for_the_whole_array(options):
    def root(x):
        y = np.ones(len(x))
        while abs(y * y - 1 - x).max() > 1e-13:
            y -= (y * y - 1 - x) / 3
        return y

    assert abs(filon.integrate(root, 0, 1, **options).value - (8 ** 0.5 - 1) / 1.5) <= 1e-12


@pytest.mark.parametrize("f", [np.ma.sqrt, lambda x: np.ma.sqrt(float(x)),
                               lambda x: np.ma.masked_less(x, 0) * 1j])
def test_a_masked_value_is_no_value(f, options):
    with pytest.raises(ValueError, match="(?i)nan"):
        filon.integrate(f, -1, 1, **options)


def test_a_masked_end_is_a_singular_one(in_process):
    assert abs(filon.integrate(np.ma.log, 0, 1).value + 1) <= 1e-12


def test_what_the_code_proves():
    def helper(x, scale=2.0):
        """Several statements."""
        y = -x * scale
        y += c
        return np.where(y > 0, np.exp(1j * y).real, abs(y) ** 0.5) / math.sqrt(2 * np.pi)

    c, row, pair, norm = 3, np.ones(17), (1, 2), np.linalg.norm
    spline = interpolate.CubicSpline([0, 1], [0, 1])
    for f in (np.sin, special.j0, np.vectorize(math.sin), helper, lambda x: helper(x) * special.jv(c, x),
              spline, lambda x: x * spline(2 * x), np.polynomial.Chebyshev([1, 2])):
        assert is_elementwise(f)
    for f in (lambda x: x * row, lambda x: x * pair, lambda x, w=row: x * w, lambda x: x * (1, 2),
              lambda x: x * (x @ x), lambda x: x - x[0], lambda x: x * x.sum(), lambda x: x * x.size,
              lambda x: x * norm(x), lambda x: np.add.accumulate(x), lambda x: np.matmul(x, x) * x,
              lambda x: x * math.fsum(x), lambda x: helper(np.cumsum(x)), lambda x: x * max(x),
              lambda *x: np.exp(x * 2), lambda x: np.exp([x, x]), lambda x: x if c else -x, spline.integrate,
              np.vectorize(np.cumsum, signature="(n)->(n)")):
        assert not is_elementwise(f)

"""Python functions in the adaptive engine, and the engine as a guest in a Python process."""
import cmath
import fractions
import gc
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import traceback
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import special

import filon
from values import assert_close, exponential_integral

pytestmark = pytest.mark.filterwarnings("error")

INF, PI = math.inf, math.pi
#: Seconds of work in one request, which no test lets finish.
LONG = {"f": "besselj(0.3, 1e3*sin(c*x^2)+2e3)", "a": 0, "b": 30, "parameters": {"c": np.arange(1, 2000)}}


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.delenv("FILON_URL", raising=False)


def assert_converges(result, exact):
    assert result.status == "converged" and result.evaluations < 2000
    assert abs(result.value - exact) <= result.error_estimate + 4e-16 * abs(exact)


@pytest.mark.parametrize("m", [math, np], ids=["math", "numpy"])
@pytest.mark.parametrize("f, a, b, options, exact", [
    (lambda m, x: m.sqrt(x), 0, 1, {}, 2 / 3),
    (lambda m, x: m.log(x), 0, 1, {}, -1),
    (lambda m, x: 1 / m.sqrt(x), 1, 0, {}, -2),
    (lambda m, x: m.sin(x) / x, -1, 1, {}, 2 * special.sici(1)[0]),
    (lambda m, x: m.exp(-1 / x) / x ** 4, 0, 1, {}, 5 / math.e),
    (lambda m, x: 1 / m.sqrt(abs(x - 0.3)), 0, 1, {"points": [0.3]}, 2 * (0.3 ** 0.5 + 0.7 ** 0.5)),
    (lambda m, x: m.exp(x) / (1 + m.exp(x)) ** 2, 0, INF, {}, 0.5),
    (lambda m, x: x ** 3 / m.expm1(x), 0, "inf", {}, PI ** 4 / 15),
    (lambda m, x: 1 / m.cosh(x), -INF, INF, {"k": 2}, PI / math.cosh(PI)),
    (lambda m, x: 1 / m.sqrt(x), 0, INF, {"k": 1}, (PI / 2) ** 0.5 * (1 + 1j)),
    (lambda m, x: m.cos(x), -1, 1, {"ends": (-0.5, -0.5)}, PI * special.j0(1)),
    (lambda m, x: m.exp(x), -1, 1, {"kernel": "cauchy", "alpha": 0}, 2 * special.shichi(1)[0])])
def test_singular_and_infinite_ends(m, f, a, b, options, exact):
    assert_converges(filon.integrate(lambda x: f(m, x), a, b, **options), exact)


@pytest.mark.parametrize("problem", [
    {}, {"kernel": "cauchy", "offset": 0.01}, {"kernel": "power", "exponent": -0.5},
    {"kernel": "h0", "wavenumber": 50}, {"kernel": "h1_over_r", "wavenumber": 50, "offset": 0.1}])
def test_every_kernel_agrees_with_a_formula(problem):
    ours, theirs = (filon.integrate(f, 0, 1, alpha=0.3, k=20, rtol=1e-10, **problem)
                    for f in (math.sqrt, "sqrt(x)"))
    assert abs(ours.value - theirs.value) <= ours.error_estimate + theirs.error_estimate < 1e-8


def in_place(x):
    x *= 2
    return x


def arrays_only(x):
    if (x <= 0).any():
        raise ValueError("x must be positive")
    return np.log(x)


@pytest.mark.parametrize("f, exact", [
    (lambda x: 2, 2), (lambda x: 1 if x > 0.3 else 0, 0.7), (lambda x: x > 0.5, 0.5), (in_place, 1),
    (lambda x: max(x, 0.5), 0.625), (lambda x: np.linalg.norm(x), 0.5), (lambda x: np.array([x]), 0.5),
    (lambda x: np.sum(x ** np.arange(3)), 11 / 6), (lambda x: cmath.exp(1j * PI * x), 2j / PI),
    (lambda x: fractions.Fraction(x) ** 2, 1 / 3), (lambda x: x + 0 * x.is_integer(), 0.5), (arrays_only, -1),
    (lambda x: np.exp(1j * PI * x).imag, 2 / PI), (lambda x: [t * t for t in x], 1 / 3),
    (lambda y: filon.integrate(lambda x: x * y + 1, 0, 1).value, 1.25)])
def test_the_forms_that_a_function_takes(f, exact):
    assert_converges(filon.integrate(f, 0, 1), exact)


def test_a_sweep_shares_the_values_of_f():
    seen, k = [], np.linspace(1, 1e6, 1500).reshape(3, -1)
    result = filon.integrate(np.vectorize(lambda x: seen.append(x) or math.exp(x), [float]),
                             k=k, rtol=1e-10)
    assert_close(result.value, exponential_integral(k), 1e-14)
    assert result.status.shape == k.shape and result.evaluations == len(seen) < 200
    assert filon.integrate(np.exp, k=[]).value.shape == (0,)
    with pytest.raises(filon.FilonError, match=r"^k\[2400\] is 1e\+20"):
        filon.integrate(np.exp, k=[1] * 2400 + [1e20])


@pytest.mark.parametrize("g", [math.cos, np.cos])
def test_a_phase_with_stationary_points(g):
    assert_converges(filon.integrate(lambda x: 1, 0, PI, k=1e5, phase=g, rtol=1e-8), PI * special.j0(1e5))


class Mine(Exception):
    pass


@pytest.mark.parametrize("kind", [Mine, ValueError, ZeroDivisionError, OverflowError, TypeError,
                                  StopIteration, KeyboardInterrupt, ConnectionError, filon.FilonError])
@pytest.mark.parametrize("where", ["scalar", "array", "far", "later", "phase", "rule"])
def test_an_exception_comes_out_as_itself(kind, where):
    error, calls = kind("mine"), []

    def culprit(x):
        calls.append(x)
        bad = {"array": lambda: (x[x > 0.5]).size, "far": lambda: x > 3, "later": lambda: len(calls) == 2}
        if bad.get(where, lambda: x > 0.5)():
            raise error
        return np.sqrt(x) * np.exp(-x)

    options = {"far": {"b": INF}, "phase": {"phase": culprit, "k": 9, "max_evaluations": 999},
               "rule": {"N": 4}}
    with pytest.raises(BaseException) as caught:
        filon.integrate(np.exp if where == "phase" else culprit, 0, **options.get(where, {}))
    if (where, kind) == ("rule", ZeroDivisionError):  # as in release 1.0.0
        assert "f is nan at x = 1.0" in str(caught.value)
    else:
        assert caught.value is error and traceback.extract_tb(error.__traceback__)[-1].name == "culprit"


@pytest.mark.parametrize("f, options, kind, words", [
    (np.sqrt, {}, ValueError, "NaN or infinite over a stretch around x = -"),
    (lambda x: None, {}, TypeError, "returned None"), (lambda x: [x, x], {}, TypeError, r"shape \(2,\)"),
    (lambda: 1, {}, TypeError, "0 positional"), (np.exp, {"phase": lambda x: 1j * x}, TypeError, "real"),
    (np.exp, {"parameters": {"c": 1}}, filon.FilonError, "no effect"),
    (np.exp, {"k": 1e20}, filon.FilonError, r"^k is 1e\+20"),
    (np.exp, {"kernel": "h0", "alpha": 0}, filon.FilonError, "wavenumber is required"),
    (lambda x: 1e308, {"b": 10}, filon.FilonError, "overflows")])
def test_errors(f, options, kind, words):
    with pytest.raises(kind, match=words):
        filon.integrate(f, **options)


def test_a_divergent_integral_warns():
    with pytest.warns(filon.ToleranceWarning, match="not_converged") as issued:
        filon.integrate(lambda x: 1 / x, 0, 1)
    assert [warning.filename for warning in issued] == [__file__]


def test_nothing_is_kept_or_changed():
    def f(x):
        return math.log(x)

    kept = weakref.ref(f)
    with np.errstate(all="raise"):
        filon.integrate(f, 0, 1), filon.integrate(np.log, 0, 1, max_evaluations=10 ** 9)
        assert set(np.geterr().values()) == {"raise"}
    del f
    gc.collect()
    assert kept() is None


@pytest.mark.parametrize("options", [
    LONG, {"f": np.sqrt, "a": 0, "kernel": "h0", "wavenumber": np.arange(1, 2000) * 1e3, "alpha": 0.5}],
    ids=["formula", "callable"])
def test_another_thread_runs_meanwhile_and_ctrl_c_ends_the_work(options):
    """The thread sends the signal only when it finds this one inside the engine."""
    def interrupt():
        while not done.wait(0.01):
            frame = sys._current_frames()[main]
            if "_engine." in traceback.extract_stack(frame, 1)[0].line:
                return os.kill(os.getpid(), signal.SIGINT)

    main, done, finished = threading.get_ident(), threading.Event(), []
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(interrupt)
        try:
            with pytest.raises(KeyboardInterrupt):
                filon.integrate(**options, progress=lambda *_: finished.append(True))
        finally:
            done.set()
            signal.signal(signal.SIGINT, handler)
    assert not finished
    assert_converges(filon.integrate("exp(x)"), 2 * math.sinh(1))


def work(k):
    return [filon.integrate(f, 0, 1, k=k).value for f in (math.log, "log(x)")] + [
        filon.weights(300, alpha=0, k=[k] * 400).sum()]


def test_threads_and_forked_processes():
    expected = [work(k) for k in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == expected
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(work, range(8)).get(60) == expected


def test_only_the_modules_entry_is_exported():
    engine = filon.embedded._engine.__file__
    listing = subprocess.check_output(["nm", "-D", "--defined-only", engine], text=True)
    assert [line.split()[-1] for line in listing.splitlines()] == ["PyInit__engine"]

"""The Python package: each test runs in process, and again with the real daemon."""
import math
import pickle
import runpy
import warnings

import numpy as np
import pytest

import filon
from filond import ROOT
from values import SMOOTH, SMOOTH_AT_1E5, as_complex, assert_close, exponential_integral

pytestmark = [pytest.mark.filterwarnings("error::filon.ToleranceWarning"),
              pytest.mark.usefixtures("either_way")]


@pytest.fixture(params=["engine", "simple loop"])
def either_loop(request, either_way, server, monkeypatch):
    if request.param == "simple loop":
        monkeypatch.setenv("FILON_URL", server.url)
        monkeypatch.setattr(filon.embedded, "MISSING", "the engine")


def smooth(x):
    return np.cos(4 * x) / (x * x + x + 1)


def test_a_formula_a_callable_and_samples():
    x = filon.nodes(48)
    for f, options in [(SMOOTH, {}), (SMOOTH, {"N": 48}), (smooth, {}), (smooth, {"N": np.int64(48)}),
                       (lambda t: math.cos(4 * t) / (t * t + t + 1), {}), (smooth(x), {}),
                       (list(smooth(x[::-1]) + 0j), {"order": "ascending"})]:
        result = filon.integrate(f, alpha=0, k=1e5, **options)
        assert type(result.value) is complex
        assert abs(result.value - SMOOTH_AT_1E5) <= result.error_estimate < 1e-16
    assert_close(filon.integrate(lambda _: 2, alpha=0).value, -8, 1e-14)


def test_a_result_unpacks():
    value, error = result = filon.integrate("exp(x)", 0, 1)
    assert (value, error) == (result[0], result[1]) == (result.value, result.error_estimate)
    assert abs(value - math.expm1(1)) <= error < 1e-13
    assert np.array([result, result]).shape == (2,)
    assert pickle.loads(pickle.dumps(filon.integrate))("exp(x)", 0, 1) == result


def test_which_estimates_are_rigorous(either_loop):
    assert filon.integrate("exp(x)").rigorous is True and filon.integrate(np.exp).rigorous is False
    assert filon.integrate("exp(x)", N=20).rigorous is None
    assert filon.integrate(np.exp, 0, [1, 2]).rigorous.tolist() == [False, False]
    with pytest.warns(filon.ToleranceWarning):
        assert filon.integrate("1/x", [[1, 0, 2]], 3).rigorous.tolist() == [[True, False, True]]


def test_over():
    c = np.array([[1.0], [2.0]])
    for over in ("x=0..c; y=0..x", [("x", 0, "c"), ["y", np.int64(0), "x"]], ["x=0..c", ("y", 0, "x")]):
        assert_close(filon.integrate("x*y", over=over, parameters={"c": c}).value, c ** 4 / 8, 1e-11)
    assert_close(filon.integrate("1/z", over=("z", 1, 1j, -1, 0.5 - 1e-3j, 1)).value, 2j * np.pi, 1e-11)
    assert_close(filon.integrate("exp(s)/s^2", over=("s", complex(1, -np.inf), complex(1, np.inf))).value,
                 2j * np.pi, 1e-11)
    assert_close(filon.integrate("exp(-t)", over=("t", 0, np.inf), k=c, principal=True).value,
                 1 / (1 - 1j * c), 1e-11)
    with pytest.raises(filon.FilonError, match="beside over"):
        filon.integrate("t", 0, 1, over="t=0..1")
    for f, over, words in [(np.exp, "x=0..1", "dblquad"), ("x", ("x", 0, [1, 2]), "parameter"),
                           ("x", (0, 1), "entries")]:
        with pytest.raises(TypeError, match=words):
            filon.integrate(f, over=over)


def test_values_of_a_formula():
    x = np.linspace(0, 1, 50_000).reshape(2, -1)
    assert_close(filon.evaluate("exp(c*1i*x)", x, parameters={"c": 2}), np.exp(2j * x), 1e-15)
    assert np.isnan(filon.evaluate("1/x", 0))


@pytest.mark.usefixtures("either_loop")
def test_a_callable_that_aliases():
    result = filon.integrate(lambda x: np.cos(64 * np.arccos(x)), kernel="none", rtol=1e-8)
    assert_close(result.value, 2 / (1 - 64 ** 2), 1e-14)


@pytest.mark.usefixtures("either_loop")
@pytest.mark.parametrize("f, a, b, exact", [
    (lambda x: x * np.exp(-x), 0, 1e6, 1), (lambda x: 1 + x * np.exp(-x), 0, 1e5, 1e5 + 1),
    (lambda x: np.exp(-x * x), -1e3, 2e3, np.pi ** 0.5),
    (lambda x: math.sin(x) / x, -1, 2, 2.551496047169878)])
def test_a_callable_with_a_narrow_or_removable_feature(f, a, b, exact):
    result = filon.integrate(f, kernel="none", a=a, b=b, rtol=1e-4)
    assert abs(result.value - exact) <= min(result.error_estimate, 1e-9 * exact)


@pytest.mark.parametrize("f, options, status, exact", [
    (np.cos, {"a": 1e6, "b": 1e6 + 1}, "roundoff_limited", np.sin(1e6 + 1) - np.sin(1e6)),
    (lambda x: abs(x - 0.25), {"max_evaluations": 60}, "not_converged", 1.0625),
    (np.sin, {}, "roundoff_limited", 0), ("sin(x)", {}, "roundoff_limited", 0)])
def test_an_unmet_tolerance_warns(f, options, status, exact):
    with pytest.warns(filon.ToleranceWarning, match=status):
        result = filon.integrate(f, kernel="none", **options)
    assert result.status == status and abs(result.value - exact) <= result.error_estimate
    assert result.evaluations <= 600


@pytest.mark.parametrize("f, b", [(np.sin, 1), ("sin(x)", 1), ("1e9*sin(x)", [1, 2])])
def test_an_integral_that_cancels_is_told_an_atol_that_will_do(f, b):
    with pytest.warns(filon.ToleranceWarning, match="cancels.*atol=") as issued:
        filon.integrate(f, -1, b)
    atol = float(str(issued[0].message).split("atol=")[1])
    assert np.all(np.ravel(filon.integrate(f, -1, b, atol=atol).status) == "converged") and atol < 1e-4


def test_arrays_broadcast(server):
    k, b = np.array([[1], [64], [4096]]), np.array([0.5, 1.0])
    exact = exponential_integral(k, b=b)
    weights, x = filon.weights(20, kernel="none", k=k, b=b), filon.nodes(20, b=b)
    assert weights.shape == (3, 2, 21) and weights.dtype == complex and weights.flags.writeable
    assert_close((weights * np.exp(x)).sum(axis=-1), exact, 2e-15)
    for f in ("exp(x)", np.exp, np.exp(x)):
        assert_close(filon.integrate(f, kernel="none", k=k, b=b).value, exact, 2e-15)
    assert filon.weights(4, alpha=[]).shape == (0, 5)
    assert (filon.moments(4, alpha=1e-310, k=0.1)
            == as_complex(server.ask("/v1/moments?N=4&alpha=1e-310&k=0.1")["moments"])).all()


def test_large_sweeps_go_in_chunks():
    k, samples = np.linspace(1, 1e4, 45_000), np.exp(filon.nodes(16))
    for f, count, requests in [(samples, 45_000, 3), (np.tile(samples, (1000, 1)), 1000, 1),
                               ("exp(x)", 2500, 2)]:
        calls = []
        result = filon.integrate(f, kernel="none", k=k[:count], progress=lambda *c: calls.append(c))
        assert_close(result.value, exponential_integral(k[:count]), 1e-14)
        assert len(calls) == requests and calls[-1] == (count, count)
    k[44_000] = 1e20
    with pytest.raises(filon.FilonError, match=r"^k\[44000\] is 1e\+20") as caught:
        filon.weights(2, alpha=0, k=k)
    assert (caught.value.status, caught.value.field) == (422, "k[44000]")


def test_lists_go_in_binary_unless_the_url_is_too_long():
    k = np.array([1.0, 64.0])
    assert filon.encoding.encode({"k": k, "f": "x+1", "points": []}) == (
        "f=x%2B1&count=2&lists=k", k.tobytes(), "application/octet-stream")
    for f in ("exp(x)", "exp(x)" + "+0" * 4900):
        assert_close(filon.integrate(f, k=k, points=[]).value, exponential_integral(k), 1e-14)
    many = {f"p{i}": i for i in range(600)}
    result = filon.integrate(np.exp(filon.nodes(16)) * [[1], [1j]], kernel="none", k=["p1", "p64"],
                             parameters=many)
    assert_close(result.value, exponential_integral(k) * [1, 1j], 1e-14)


def test_parameters_broadcast_and_numbers_may_be_formulas():
    c, k = np.array([[1.0], [2.0]]), np.array([1, np.pi, 3])
    exact = np.expm1((1j * k - 1) * 2 * c) / (1j * k - 1)
    for f, N in [("exp(-u/c)", 30), (lambda x: np.exp(-x), 30), (lambda x: np.exp(-x), None)]:
        result = filon.integrate(f, a=0, b="2*c", k=[1, "pi", 3], N=N, parameters={"c": c, "u": "c*x"})
        assert_close(result.value, exact, 1e-14)
    assert_close(filon.integrate(np.ones_like, alpha="c-1", parameters={"c": 1}).value, -4, 1e-14)
    c = np.ones(25_000)
    c[24_000] = np.nan
    with pytest.raises(filon.FilonError, match=r"^parameters.c\[24000\] is NaN"):
        filon.nodes(1, b="c", parameters={"c": c})


def test_infinite_ends():
    result = filon.integrate("exp(-c*abs(x))", a=[0, -np.inf], b="inf", parameters={"c": [[1], [4]]})
    assert_close(result.value, np.array([[1, 2], [0.25, 0.5]]), 2e-12)
    with pytest.raises(filon.FilonError, match="formula"):
        filon.integrate(np.exp, a=-np.inf, N=8)


def test_the_daemons_warnings_are_passed_on():
    with pytest.warns(UserWarning, match="b is null"):
        assert len(filon.integrate("1", b=None, k=[0, 1]).warnings) == 1


def test_kernels_and_batches_of_moments(server):
    problem = {"kernel": "h0", "alpha": 0.3, "offset": 0.1, "wavenumber": 7, "ends": (-0.5, "1/2")}
    single = as_complex(server.ask("/v1/moments", problem | {"N": 4})["moments"])
    moments = filon.moments(4, **problem | {"offset": [[0], [0.1]], "wavenumber": [5, 6, 7]})
    assert moments.shape == (2, 3, 5)
    assert_close(moments[1, 2], single, 1e-14)
    assert_close(filon.weights(4, **problem) @ filon.nodes(4), single[1], 1e-14)
    assert_close(filon.integrate(lambda x: x, **problem).value, single[1], 1e-14)
    assert_close(filon.moments(1, kernel="power", exponent=-0.5, alpha=0)[0], 4, 1e-14)


def test_a_chunk_that_is_too_much_work_is_halved():
    def send(fields, which):
        if len(fields["k"]) > 3:
            raise filon.FilonError("this request would take about 40 s", 422)
        return list(fields["k"])

    assert filon.items.Items({"k": range(7)}).in_chunks(100, send, None) == [[0, 1, 2], [3, 4, 5], [6]]


@pytest.mark.parametrize("f, options, kind, words", [
    ("4x", {}, filon.FilonError, r"4\*x"), ([1, np.nan], {}, filon.FilonError, r"samples\[1\]"),
    ([1, 2], {"rtol": 1e-3}, filon.FilonError, "rtol"), ([1, 2], {"N": 5}, ValueError, "6 samples"),
    (lambda x: x + np.inf, {"N": 4}, ValueError, "x = 1.0"), ("x", {"k": 1j}, TypeError, "real"),
    ("x", {"phase": np.exp}, TypeError, "phase"), (np.exp, {"rtol": -1}, ValueError, "rtol"),
    ("x", {"kernel": {"log": 1}}, filon.FilonError, "^kernel must be"),
    ("x", {"kernel": np.int8(1)}, filon.FilonError, "^kernel must be"),
    ("x", {"k": 10 ** 400}, OverflowError, "too large"),
    (np.exp, {"k": 10 ** 400}, OverflowError, "too large")])
def test_errors(f, options, kind, words):
    with pytest.raises(kind, match=words):
        filon.integrate(f, alpha=0, **options)


def outcome(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as issued:
        warnings.simplefilter("always")
        try:
            result = pickle.dumps(function(*arguments, **options))
        except filon.FilonError as error:
            result = str(error), error.status, error.field
    return result, [(warning.category, str(warning.message), warning.filename) for warning in issued]


@pytest.mark.parametrize("name, first, options", [
    ("integrate", "1/x", {"a": 0}), ("integrate", "sqrt(x)", {}), ("integrate", "sin(t)", {}),
    ("integrate", "besselj(0, x)", {"a": 0, "b": "inf", "k": [0, 2]}), ("integrate", "x", {"b": None}),
    ("integrate", [1, 2j, 3], {"alpha": [0, 0.5], "kernel": "cauchy"}), ("integrate", [1, 2], {}),
    ("weights", 40, {"alpha": 0.3, "k": 1e4}), ("weights", 0, {"alpha": 0}), ("nodes", 3, {"b": "é"}),
    ("moments", 9, {"alpha": 0, "kernel": "power", "exponent": -1})])
def test_the_outcome_is_the_daemons_to_the_last_bit(server, name, first, options):
    assert (outcome(getattr(filon, name), first, **options)
            == outcome(getattr(filon.Client(server.url), name), first, **options))


def test_a_program_for_release_1_0_0(server, monkeypatch):
    client = filon.Client
    monkeypatch.setattr(filon, "Client", lambda **options: client(server.url, **options))
    runpy.run_path(ROOT / "tests/release/1.0.0/python/program.py")


def test_the_screen_example_matches_a_dense_solve():
    example = runpy.run_path(ROOT / "api/examples/screen.py")
    screen = example["Screen"](100)
    assert screen.residual() <= 1e-8 and example["difference_from_dense"](screen) <= 1e-9


def test_the_scattering_example_matches_the_bessel_series():
    example = runpy.run_path(ROOT / "api/examples/scattering.py")
    assert example["WAVENUMBER"] == 20
    assert example["largest_error"](*example["solve"]()) <= 1e-10

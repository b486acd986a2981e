"""The Python package as `pip install ./api/python` leaves it: a callable gets the simple loop."""
import math

import numpy as np
import pytest

import filon
from values import assert_close

pytestmark = pytest.mark.filterwarnings("error::filon.ToleranceWarning")


@pytest.fixture(autouse=True)
def no_engine(server, monkeypatch):
    monkeypatch.setenv("FILON_URL", server.url)
    monkeypatch.setattr(filon.embedded, "MISSING", "the engine")
    monkeypatch.delattr(filon.embedded, "_engine")


def test_doubling_keeps_every_value_of_a_callable():
    seen = []
    result = filon.integrate(lambda x: seen.extend(x if len(x) > 1 else []) or np.cos(90 * x), kernel="none",
                             rtol=1e-10)
    assert len(seen) == result.evaluations == 257 + filon.sampling.WITNESSES
    assert set(filon.nodes(256)) <= set(seen)
    assert result.status == "converged" and abs(result.value - np.sin(90) / 45) < 1e-15


@pytest.mark.parametrize("f, options, status, exact", [
    (np.cos, {"a": 1e6, "b": 1e6 + 1}, "roundoff_limited", np.sin(1e6 + 1) - np.sin(1e6)),
    (lambda x: abs(x - 0.25), {"max_evaluations": 600}, "not_converged", 1.0625),
    (np.sin, {}, "roundoff_limited", 0)])
def test_the_warning_names_the_engine(f, options, status, exact):
    with pytest.warns(filon.ToleranceWarning, match=f"{status}.*simple loop without the engine"):
        result = filon.integrate(f, **options)
    assert result.status == status and abs(result.value - exact) <= result.error_estimate
    assert result.evaluations <= 600


def test_a_callable_stops_at_the_kernels_greatest_degree():
    with pytest.warns(filon.ToleranceWarning):
        result = filon.integrate(abs, ends=(-0.5, -0.5))
    assert result.status == "not_converged" and abs(result.value - 2) <= result.error_estimate < 1e-2


def test_arrays_and_formulas_beside_a_callable():
    result = filon.integrate(math.exp, 0, "c/2", alpha="c-c", kernel="none", parameters={"c": [2, 4]})
    assert_close(result.value, np.expm1([1, 2]), 1e-14)


@pytest.mark.parametrize("f, options, kind, words", [
    (lambda x: x + np.inf, {}, ValueError, "x = 1.0.*the engine"), (np.exp, {"rtol": -1}, ValueError, "rtol"),
    (np.exp, {"points": [0]}, TypeError, "formula, or the engine"),
    (math.log, {}, ValueError, "^math|^expected"),
    (np.exp, {"phase": np.exp}, TypeError, "the engine"),
    (np.exp, {"a": -np.inf}, filon.FilonError, "formula")])
def test_errors(f, options, kind, words):
    with pytest.raises(kind, match=words):
        filon.integrate(f, **options)

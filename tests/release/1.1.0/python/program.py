"""A script written for release 1.1.0. The package beside it is that release's, without its engine."""
import dataclasses
import gzip
import math
import os
import pathlib
import tempfile
import warnings

import numpy as np

import filon


def near(got, exact):
    assert np.shape(got) == np.shape(exact) and np.abs(got - exact).max() <= 1e-10 * np.abs(exact).max()


def raised(kind, function, *arguments, **options):
    try:
        function(*arguments, **options)
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


def kernels(api):
    """f is x on [0, 2], which is T_0 + T_1."""
    x = api.nodes(24, a=0, b="c", parameters={"c": 2})
    for problem, exact in [
            ({"kernel": "cauchy", "alpha": 0.5}, 2 + math.log(3) / 2),
            ({"kernel": "cauchy", "alpha": 0, "offset": [1, 2]},
             np.array([2 + z * np.log(1 - 2 / z) for z in (1j, 2j)])),
            ({"kernel": "power", "alpha": 0, "exponent": "-1/2"}, 2 ** 1.5 / 1.5),
            ({"kernel": "none", "ends": (-0.5, 0.5)}, math.pi / 2),
            ({"kernel": "h0", "alpha": 0, "wavenumber": 3}, -0.184455905418377 - 0.045938032603867515j),
            ({"kernel": "h1_over_r", "alpha": 0, "wavenumber": 3, "offset": 1.5},
             -0.19562738895516657 - 0.10400609825923769j)]:
        near(api.weights(24, a=0, b=2, **problem) @ x, exact)
        near(api.moments(1, a=0, b=2, **problem).sum(axis=-1), exact)
        for f, options in [("x", {}), ("x", {"N": 4}), (x, {}), (lambda t: t, {"N": 4})]:
            near(api.integrate(f, 0, 2, **problem, **options).value, exact)


def formulas(api):
    c, seen = np.array([[0.75], [2]]), []
    result = api.integrate("decay*besselj(0, x)", 0, "inf", parameters={"c": c, "decay": "exp(-c*x)"},
                           rtol=1e-11, progress=lambda done, total: seen.append((done, total)))
    near(result.value, 1 / np.hypot(1, c))
    assert result.status.tolist() == [["converged"]] * 2 and result.evaluations > 0 and seen[-1] == (2, 2)
    value, error = result = api.integrate("exp(-x^2)", -np.inf, math.inf)
    near(value, math.sqrt(math.pi))
    assert (value, error) == (result[0], result[1]) == (result.value, result.error_estimate)
    assert isinstance(value, complex) and 0 <= error < 1e-11 and result.warnings == ()
    near(api.integrate("sin(x)", 0, "pi").value, 2)
    near(api.evaluate("c/x", [[1, 2]], parameters={"c": 4}), np.array([[4, 2]]))
    assert np.isnan(api.evaluate("1/x", 0))
    assert raised(filon.FilonError, api.integrate, "cos(4x)").field == "f"
    error = raised(filon.FilonError, api.weights, 2, kernel="h0", alpha=0, wavenumber=[1, -1])
    assert (error.status, error.field) == (422, "wavenumber[1]")


def data(api, folder):
    x = np.array([0, 1, 3, 4.0])
    near(api.integrate(x ** 3, x=x, kernel="none").value, 64)
    near(api.integrate(x ** 3, x=x, kernel="none", interpolation="linear").value, 74)
    near(api.integrate([x ** 3, 1j * x], x=x, b=2, kernel="none").value, np.array([4, 2j]))
    near(api.integrate([0, 1, 4], 0, 2, x="uniform", kernel="none").value, 8 / 3)
    text = b"x,y\n0,0\n1,1\n3,27\n4,64\n"
    (folder / "table.csv").write_bytes(text)
    (folder / "table.csv.gz").write_bytes(gzip.compress(text))
    np.save(folder / "samples.npy", x ** 3)
    for name, options in [("table.csv", {}), ("table.csv.gz", {}), ("samples.npy", {"x": x})]:
        result = api.integrate(folder / name, kernel="none", **options)
        near(result.value, 64)
        assert result.error_estimate >= 0 and result.status is None and result.evaluations is None


def callables(api):
    near(api.integrate(math.log, 0, 1).value, -1)
    near(api.integrate(lambda x: np.exp(-x), 0, np.inf, k=[0, 2]).value, 1 / np.array([1, 1 - 2j]))
    near(api.integrate(lambda x: abs(x - 0.5) ** -0.5, 0, 1, points=[0.5]).value, 8 ** 0.5)
    near(api.integrate(lambda x: x, 0, 1, k=100, phase=np.square, rtol=1e-10).value,
         (np.exp(100j) - 1) / 200j)
    raised(KeyError, api.integrate, lambda x: {}[0])
    raised(ValueError, api.integrate, np.sqrt)
    raised(TypeError, api.integrate, "x", phase=np.cos)
    assert isinstance(raised(ValueError, api.integrate, np.exp, rtol=-1), filon.FilonError)
    raised(filon.ToleranceWarning, api.integrate, lambda x: 1 / x, 0, 1)


warnings.simplefilter("error", filon.ToleranceWarning)
assert dataclasses.astuple(filon.Result(1, 2, "converged", 3, ("a",)))[:5] == (1, 2, "converged", 3, ("a",))
with filon.Client(os.environ["DAEMON"], None, timeout=60, retries=1) as client:
    for each in (filon, client):
        kernels(each)
        formulas(each)
        with tempfile.TemporaryDirectory() as name:
            data(each, pathlib.Path(name))
        if filon.has_engine:
            callables(each)
print(filon.__file__)

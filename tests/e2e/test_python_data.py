"""Measured data in the Python package, in process and with the daemon."""
import gzip
import io

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import filon
from values import assert_close, exponential_integral

pytestmark = pytest.mark.usefixtures("either_way")

X = np.linspace(0.5, 2, 41) ** 2
Y = np.exp(-X)


def test_evenly_spaced_samples():
    x, k = np.linspace(-1, 1, 2001), np.array([0, 10, 1e6])
    for samples, where in [(np.exp(x), x), (np.exp(x), "uniform"), (np.exp(x[::-1]), list(x[::-1]))]:
        value, error = filon.integrate(samples, x=where, kernel="none", k=k)
        assert (abs(value - exponential_integral(k)) <= error).all() and error.max() < 1e-11


@pytest.mark.filterwarnings("error")
def test_x_in_the_place_of_a_is_pointed_out():
    for y, x in [(Y, X), (list(Y), list(X))]:
        with pytest.warns(UserWarning, match=r"integrate\(y, x=") as issued:
            result = filon.integrate(y, x, kernel="none")
        assert [(str(warning.message), warning.filename) for warning in issued] == [
            (result.warnings[0], __file__)]
    with pytest.warns(UserWarning, match="x="), pytest.raises(filon.FilonError, match="alpha"):
        filon.integrate(Y, X)
    for options in [{"a": X, "b": 1}, {"a": X[:3]}, {"a": X, "x": X}]:
        assert not filon.integrate(Y, kernel="none", **options).warnings


def test_a_table_may_be_longer_than_any_rule():
    samples = np.linspace(0, 2, 2 ** 20 + 2)
    assert_close(filon.integrate(samples, x="uniform", kernel="none", interpolation="linear").value, 2, 1e-12)


def test_the_spline_its_range_and_its_rows():
    rows = np.array([Y, 1j * X, Y * X])
    spline = CubicSpline(X, rows, axis=1)
    assert_close(filon.integrate(rows, x=X, kernel="none").value, spline.integrate(X[0], X[-1]), 1e-14)
    assert_close(filon.integrate(rows, 1, [[2], [3]], x=X, kernel="none").value,
                 np.array([spline.integrate(1, b) for b in (2, 3)]), 1e-14)
    assert_close(filon.integrate(Y, b=1, x=X, kernel="none").value, spline.integrate(X[0], 1)[0], 1e-14)
    assert_close(filon.integrate(Y, x=X, kernel="none", interpolation="linear").value,
                 np.diff(X) @ (Y[1:] + Y[:-1]) / 2, 1e-14)
    assert_close(filon.integrate([1, 1], x=[0, "pi"], kernel="none").value, np.pi, 1e-15)


def test_a_kramers_kronig_transform():
    w = np.array([0.5, 1, 3])
    assert_close(filon.integrate(X, x=X, kernel="cauchy", alpha=w).value,
                 X[-1] - X[0] + w * np.log((X[-1] - w) / (w - X[0])), 1e-13)


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


CSV = saved(np.savetxt, np.c_[X, Y], delimiter=",", header="time,signal", comments="")


@pytest.mark.parametrize("contents, options", [
    (CSV, {}), (gzip.compress(CSV), {}), (CSV.decode().encode("utf-16"), {}),
    (saved(np.savetxt, Y), {"x": X}), (saved(np.save, Y), {"x": X})],
    ids=["csv", "gzip", "utf-16", "column", "npy"])
@pytest.mark.parametrize("k", [3, [[1, 2], [30, 400]]])
def test_a_file_gives_what_its_numbers_do(tmp_path, contents, options, k):
    (tmp_path / "file").write_bytes(contents)
    assert_close(filon.integrate(tmp_path / "file", alpha=1, k=k, **options).value,
                 filon.integrate(Y, x=X, alpha=1, k=k).value, 1e-15)


def test_numpys_print_options_round_nothing(tmp_path):
    def values():
        third = np.float64(1 / 3)
        return [filon.integrate(f, a=third, x=X / 3, alpha=np.array(third), k=[third, "1/3"],
                                ends=np.array([third, third])).value.tolist() for f in (tmp_path / "y", Y)]

    np.savetxt(tmp_path / "y", Y)
    exact = values()
    with np.printoptions(legacy="1.13", precision=2, threshold=3):
        assert values() == exact


@pytest.mark.parametrize("columns", ["t,2", ["T", "310"], ("t [s]", "a, b"), np.array([3, 2])], ids=str)
def test_columns(tmp_path, columns):
    rows = "".join(f"fine;{y!r};{x!r};{y!r};{y!r}\n" for x, y in zip(X.tolist(), Y.tolist()))
    (tmp_path / "file").write_text("note;y;t [s];310;a, b\n" + rows)
    assert_close(filon.integrate(tmp_path / "file", columns=columns, k=[0, 3]).value,
                 filon.integrate(Y, x=X, k=[0, 3]).value, 1e-15)
    with pytest.raises(filon.FilonError, match="eps.*note") as caught:
        filon.integrate(tmp_path / "file", columns=["t", "eps"])
    assert caught.value.field == "columns"
    for f in (Y, "x", np.exp):
        with pytest.raises(TypeError, match="pathlib.Path"):
            filon.integrate(f, columns=columns)


def test_a_file_of_rows(tmp_path):
    np.save(tmp_path / "rows.npy", np.ones((3, 9)) * [[1], [2], [3]])
    assert_close(filon.integrate(tmp_path / "rows.npy", x="uniform", kernel="none").value,
                 np.array([2, 4, 6]), 1e-14)


@pytest.mark.parametrize("contents, words", [
    (b"x,y\n0,1\n1,oops\n2,3\n", "3.*oops"), (saved(np.savez, Y), "npz"), (saved(np.savetxt, Y), "uniform")],
    ids=["cell", "npz", "column"])
def test_a_bad_file(tmp_path, contents, words):
    (tmp_path / "file").write_bytes(contents)
    with pytest.raises(filon.FilonError, match=words):
        filon.integrate(tmp_path / "file", kernel="none")
    with pytest.raises(filon.FilonError, match="pathlib.Path"):
        filon.integrate(str(tmp_path / "file"))


@pytest.mark.parametrize("f, options, kind, words", [
    (Y, {"x": X[1:]}, filon.FilonError, "40 points.*41 samples"), (Y, {"x": [X]}, ValueError, r"\(1, 41\)"),
    ([1, 2, 3], {"x": [0, 1, 1]}, filon.FilonError, r"^x\[2\]"), (Y, {"x": X * 1j}, TypeError, "real"),
    ([1, 2, 3], {"x": [0, np.nan, 1]}, filon.FilonError, r"^x\[1\]"),
    ([1, np.nan], {"x": [0, 1]}, filon.FilonError, r"^samples.*\[1\]"),
    (Y, {"x": X, "a": -1}, filon.FilonError, "not extrapolated"),
    (Y, {"x": "even"}, filon.FilonError, "uniform"),
    (Y, {"x": X, "order": "descending"}, filon.FilonError, "order"), (np.exp, {"x": X}, TypeError, "samples"),
    (np.ma.masked_less(Y, 0.1), {"x": X}, ValueError, "masked"),
    (Y, {"interpolation": "linear"}, filon.FilonError, "Chebyshev"),
    ("x", {"x": X}, filon.FilonError, "no effect")])
def test_errors(f, options, kind, words):
    with pytest.raises(kind, match=words):
        filon.integrate(f, kernel="none", **options)

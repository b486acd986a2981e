"""The error tables of Dominguez's paper, recomputed, and plots of their decay.

    python3 paper.py [picture.png]

Each error is the distance of a rule of fixed degree from the adaptive result at full precision.
"""
from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

import filon

SMOOTH = "cos(4*x)/(x^2+x+1)"
DEGREES = [11, 12, 23, 24, 47, 48, 95, 96]
KS = [0, 1, 10, 1e2, 1e3, 1e4, 1e5]
TABLES = [(SMOOTH, alpha, DEGREES[:6], KS[:1] + KS[2:]) for alpha in (0, 1)] + [
    (f"abs(x+{shift})^{beta}", alpha, DEGREES, KS)
    for shift in (1, 0.5) for beta in (0.5, 1.5) for alpha in (0, -1)]


def errors(f: str, alpha: float, degrees: list[int], k: ArrayLike) -> NDArray[Any]:
    """A row for each degree, and a column for each k."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", filon.ToleranceWarning)  # rtol = 0 is never met
        exact = filon.integrate(f, alpha=alpha, k=k, rtol=0).value
    return np.abs([filon.integrate(f, alpha=alpha, k=k, N=N).value - exact for N in degrees])


def print_tables() -> None:
    for f, alpha, degrees, ks in TABLES:
        print(f"\nf = {f}, alpha = {alpha}\n N \\ k" + "".join(f"{k:10g}" for k in ks))
        for N, row in zip(degrees, errors(f, alpha, degrees, ks)):
            print(f"{N:6}" + "".join(f"{error:10.2e}" for error in row))


def draw(path: str) -> None:
    figure = Figure(figsize=(10, 4.2), layout="tight")
    by_N, by_k = figure.subplots(1, 2)
    degrees = list(range(4, 97, 4))
    for f in (SMOOTH, "abs(x+1)^1.5", "abs(x+1)^0.5", "abs(x+0.5)^0.5"):
        by_N.semilogy(degrees, np.maximum(errors(f, 0, degrees, 10), 1e-17), ".-", label=f)
    by_N.set(xlabel="N", ylabel="error", title="alpha = 0, k = 10")

    k = np.logspace(1, 6, 41)
    for alpha, N in ((0, 11), (0, 12), (1, 12)):
        by_k.loglog(k, errors(SMOOTH, alpha, [N], k)[0], ".-", label=f"alpha = {alpha}, N = {N}")
    by_k.loglog(k, 0.1 / k, "k--", linewidth=0.8, label="1/k")
    by_k.loglog(k, 2e-3 / k ** 2, "k:", linewidth=0.8, label="1/k²")
    by_k.set(xlabel="k", title=SMOOTH)
    for axes in (by_N, by_k):
        axes.grid(alpha=0.3)
        axes.legend(fontsize=9, loc="lower left" if axes is by_k else (0.55, 0.13))
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    print_tables()
    picture = sys.argv[1] if len(sys.argv) > 1 else "paper.png"
    draw(picture)
    print(f"\ndrew {picture}")

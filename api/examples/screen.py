"""A plane wave scattered by a sound-soft strip, at a cost that hardly grows with the wavenumber.

    python3 screen.py [picture.png]      with the filon package installed

The wave exp(iw(x cos t - y sin t)) meets the segment [0, 1] of the x axis. The scattered field is
minus a single layer, whose density must reproduce the wave on the segment:

    integral of (i/4) H0(w |x - s|) density(s) ds = exp(iwx cos t).

At each tip the density is a polynomial over a square root. Between the tips it is that of an endless
mirror, -2iw sin(t) exp(iwx cos t), plus a wave from each edge: u(x) exp(iwx) and v(x) exp(-iwx).
Neither u nor v oscillates, so polynomials on elements that grow away from their edge will do, and the
unknowns grow like log w. This is the hybrid numerical-asymptotic basis of Gibbs, Hewett, Huybrechs
and Parolin (2020). The equation is collocated at more points than there are unknowns, and every entry
of its matrix is one of Filon's moments for the kernel h0.
"""
from __future__ import annotations

import sys
import time
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import hankel1, j0

import filon

Array = NDArray[Any]

ANGLE = 1.1
#: The element at a tip is TIP/w wide, about half a wavelength, and the others grow by at most GROWTH.
TIP, GROWTH, TIP_DEGREE, DEGREE, POINTS_PER_UNKNOWN = 3, 3, 16, 10, 1.3


class Elements(NamedTuple):
    """The functions T_n(x) |x - a|^power exp(ikx) on each interval from a to b, for n <= degree."""

    a: Array
    b: Array
    k: Array
    degree: int
    power: float = 0

    def integrals(self, shift: Array | float = 0, **kernel: Any) -> Array:
        """Against a kernel and exp(i shift x). A column of either gives a row for each entry."""
        moments = filon.moments(self.degree, a=self.a, b=self.b, k=self.k + shift,
                                ends=(self.power, 0), **kernel)
        return moments.reshape(len(moments), -1)

    def points(self, per_unknown: float) -> Array:
        """Chebyshev points of the first kind."""
        count = round(per_unknown * (self.degree + 1))
        fractions = np.sin(np.pi * (np.arange(count)[:, None] + 0.5) / (2 * count)) ** 2
        return np.ravel(self.a + (self.b - self.a) * fractions)


class Screen:
    def __init__(self, w: float) -> None:
        self.w, tip = w, TIP / w
        mesh = np.geomspace(tip, 1 - tip, 1 + int(np.ceil(np.log(1 / tip - 1) / np.log(GROWTH))))
        near, far = mesh[:-1], mesh[1:]
        self.mirror = Elements(near[:1], far[-1:], np.array([w * np.cos(ANGLE)]), 1)
        self.basis = [
            Elements(np.array([0, 1]), np.array([tip, 1 - tip]), np.zeros(2), TIP_DEGREE, -0.5),
            Elements(np.r_[near, 1 - near], np.r_[far, 1 - far], np.repeat([w, -w], near.size), DEGREE)]

        known, matrix = self.equations(self.points(POINTS_PER_UNKNOWN))
        scale = np.linalg.norm(matrix, axis=0)
        self.coefficients = np.linalg.lstsq(matrix / scale, known, rcond=1e-14)[0] / scale

    def points(self, per_unknown: float) -> Array:
        return np.concatenate([elements.points(per_unknown) for elements in self.basis])

    def integrals(self, **against: Any) -> tuple[Array, Array]:
        """Of the mirror's density, and of the basis."""
        return (-2j * self.w * np.sin(ANGLE) * self.mirror.integrals(**against)[:, 0],
                np.hstack([elements.integrals(**against) for elements in self.basis]))

    def equations(self, x: Array) -> tuple[Array, Array]:
        """What the basis must add at each x, and what each basis function does add."""
        mirror, basis = self.integrals(kernel="h0", wavenumber=self.w, alpha=x[:, None])
        return np.exp(1j * self.mirror.k * x) - 0.25j * mirror, 0.25j * basis

    def residual(self) -> float:
        """The largest error in the equation, away from the collocation points."""
        known, matrix = self.equations(np.r_[self.points(2.9), (np.arange(100) + 0.382) / 100])
        return float(np.abs(matrix @ self.coefficients - known).max())

    def far_field(self, angles: Array) -> Array:
        """The integral of the density times exp(-iwx cos(angle))."""
        mirror, basis = self.integrals(kernel="none", shift=-self.w * np.cos(angles)[:, None])
        return np.asarray(mirror + basis @ self.coefficients)


def dense_far_field(w: float, angles: Array) -> Array:
    """The same without Filon, by a spectral Nystrom method that resolves every wavelength."""
    count = int(2 * w) + 40
    theta, n = np.pi * (np.arange(count) + 0.5) / count, np.arange(1, count)
    x, T = (1 + np.cos(theta)) / 2, np.cos(np.outer(theta, n))
    r = np.abs(x[:, None] - x) + np.eye(count)
    bessel = j0(w * r)
    smooth = 0.25j * hankel1(0, w * r) + bessel * np.log(r) / (2 * np.pi)
    np.fill_diagonal(bessel, 1)
    np.fill_diagonal(smooth, 0.25j - (np.log(w / 2) + np.euler_gamma) / (2 * np.pi))
    logarithm = -np.log(4) - 2 * (T / n) @ T.T  # the Chebyshev series of log r
    strengths = np.linalg.solve(smooth - bessel * logarithm / (2 * np.pi),
                                np.exp(1j * w * np.cos(ANGLE) * x))
    return np.asarray(np.exp(-1j * w * np.outer(np.cos(angles), x)) @ strengths)


def difference_from_dense(screen: Screen) -> float:
    """In the far field, relative to its peak."""
    angles = np.r_[ANGLE, np.linspace(0, np.pi, 200)]
    dense = dense_far_field(screen.w, angles)
    return float(np.abs(screen.far_field(angles) - dense).max() / np.abs(dense).max())


def draw(path: str, screens: list[Screen], seconds: list[float]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="tight")
    field, cost = figure.subplots(1, 2, width_ratios=(3, 2))
    near_peak = ANGLE + np.outer([-1, 1], np.geomspace(1e-8, 0.1, 400))
    angles = np.sort(np.r_[np.linspace(0, np.pi, 1500), near_peak.ravel()])
    for screen, style in [(screens[-1], {"color": "C1", "linewidth": 0.5}), (screens[0], {"color": "C0"})]:
        field.semilogy(np.degrees(angles), np.abs(screen.far_field(angles)), **style,
                       label=f"wavenumber {screen.w:,.0f}")
    field.set(title="Far field of the strip", xlabel="direction, in degrees", ylabel="modulus",
              xlim=(0, 180), xticks=range(0, 181, 30))
    field.legend(frameon=False)
    cost.semilogx([screen.w for screen in screens], seconds, "o-")
    for screen, taken in zip(screens, seconds):
        cost.annotate(str(screen.coefficients.size), (screen.w, taken), (-4, 8), ha="center",
                      textcoords="offset points")
    cost.set(title="Time to solve, and unknowns", xlabel="wavenumber", ylabel="seconds",
             ylim=(0, 1.2 * max(seconds)))
    cost.margins(x=0.1)
    figure.savefig(path, dpi=100)


def main() -> None:
    screens, seconds = [], []
    print("wavenumber  unknowns  seconds  residual  forward far field")
    for w in 10.0 ** np.arange(2, 7):
        start = time.perf_counter()
        screen = Screen(w)
        seconds.append(time.perf_counter() - start)
        screens.append(screen)
        print(f"{w:10.0e}  {screen.coefficients.size:8}  {seconds[-1]:7.2f}  {screen.residual():8.1e}  "
              f"{screen.far_field(np.array([ANGLE]))[0]:.6f}")
    print(f"difference from a dense solve at wavenumber 100: {difference_from_dense(screens[0]):.1e}")
    path = sys.argv[1] if len(sys.argv) > 1 else "screen.png"
    draw(path, screens, seconds)
    print(f"drew {path}")


if __name__ == "__main__":
    main()

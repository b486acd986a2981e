"""A plane wave scattered by the sound-soft unit circle, by boundary elements.

    python3 scattering.py [picture.png]      with the filon package installed

The scattered field is a combined double and single layer, u = (D - i k S) density, which has no
spurious resonances. On the circle it must cancel the incident wave:

    density(t)/2 + integral of M(t - s) density(s) ds = -exp(i k cos t).

M(d) = A(d) log(d^2) + B(d) with A and B smooth. The circle is cut into panels, and the equation is
collocated at their nodes. On a node's own panel and the two beside it, A gets Filon's weights for
the logarithm; everything else gets the plain ones.
"""
from __future__ import annotations

import sys
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy.special import hankel1, jv

import filon

Array = NDArray[Any]

WAVENUMBER, PANELS, DEGREE = 20.0, 16, 32


def layers(r: Array, normal: Array, bessel: Callable[[int, Array], Array] = hankel1) -> Array:
    """The kernel of D - i k S at distance r, where `normal` is the cosine to the source's normal."""
    k = WAVENUMBER
    return np.asarray(0.25j * k * (bessel(1, k * r) * normal - 1j * bessel(0, k * r)))


def split_kernel(d: Array) -> tuple[Array, Array]:
    """A and B at the angles d."""
    k, r, same = WAVENUMBER, 2 * np.abs(np.sin(d / 2)), np.abs(d) < 1e-12
    A = 1j / np.pi * layers(r, -r / 2, jv)
    with np.errstate(divide="ignore", invalid="ignore"):
        B = layers(r, -r / 2) - A * np.log(d ** 2)
    B[same] = k / 4 + 0.5j * k / np.pi * (np.log(k / 2) + np.euler_gamma) - 1 / (4 * np.pi)
    return A, B


def solve() -> tuple[Array, Array]:
    """The nodes' angles, and the density times the plain weights there."""
    edges = np.linspace(0, 2 * np.pi, PANELS + 1)
    a, b = edges[:-1], edges[1:]
    s = filon.nodes(DEGREE, a=a, b=b)
    plain = filon.weights(DEGREE, a=a, b=b, kernel="none")

    # Axes: collocation point, panel, node. Each point is taken on the turn nearest the panel.
    t = s.reshape(-1, 1)
    t = t - 2 * np.pi * np.round((t - (a + b) / 2) / (2 * np.pi))
    d = t[..., None] - s
    with np.errstate(divide="ignore", invalid="ignore"):
        logarithmic = plain * np.log(d ** 2)
    point, panel = np.nonzero(np.abs(t - (a + b) / 2) < 1.6 * (b - a))
    logarithmic[point, panel] = filon.weights(DEGREE, alpha=t[point, panel], a=a[panel], b=b[panel])

    A, B = split_kernel(d)
    matrix = np.eye(s.size) / 2 + (A * logarithmic + B * plain).reshape(s.size, s.size)
    density = np.linalg.solve(matrix, -np.exp(1j * WAVENUMBER * np.cos(s.ravel())))
    return s.ravel(), density * plain.ravel()


def scattered_field(z: Array, angles: Array, strengths: Array) -> Array:
    """At the points z = x + iy, which should be some way off the circle."""
    sources = np.exp(1j * angles)
    offsets = z[..., None] - sources
    r = np.abs(offsets)
    return np.asarray(layers(r, (offsets / sources).real / r) @ strengths)


def exact_field(z: Array) -> Array:
    k, n = WAVENUMBER, np.arange(-70, 71)
    modes = hankel1(n, k * np.abs(z)[..., None]) * np.exp(1j * n * np.angle(z)[..., None])
    return np.asarray(modes @ (-1j ** n * jv(n, k) / hankel1(n, k)))


def largest_error(angles: Array, strengths: Array) -> float:
    z = np.outer([1.25, 2, 10], np.exp(1j * np.linspace(0, 2 * np.pi, 100)))
    return float(np.abs(scattered_field(z, angles, strengths) - exact_field(z)).max())


def draw(path: str, angles: Array, strengths: Array) -> None:
    from matplotlib.figure import Figure
    from matplotlib.patches import Circle

    x, y = np.linspace(-2.5, 4.5, 210), np.linspace(0.01, 2, 60)  # the field is even in y
    half = np.array([np.exp(1j * WAVENUMBER * x) + scattered_field(x + 1j * row, angles, strengths)
                     for row in y])
    figure = Figure(figsize=(7, 4.2), layout="tight")
    axes = figure.add_subplot(title=f"Total field, real part, at wavenumber {WAVENUMBER:g}")
    axes.imshow(np.vstack([half[::-1], half]).real, extent=(x[0], x[-1], -2, 2), cmap="RdBu_r",
                vmin=-2, vmax=2, interpolation="bicubic")
    axes.add_patch(Circle((0, 0), 1, color="0.25"))
    figure.savefig(path, dpi=100)


def main() -> None:
    angles, strengths = solve()
    print(f"{angles.size} unknowns; largest difference from the Bessel series: "
          f"{largest_error(angles, strengths):.1e}")
    path = sys.argv[1] if len(sys.argv) > 1 else "scattering.png"
    draw(path, angles, strengths)
    print(f"drew {path}")


if __name__ == "__main__":
    main()

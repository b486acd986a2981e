"""The integrals that bench-library times, from closed forms or in high precision."""
import functools
from collections.abc import Callable

import mpmath as mp

import exact
import generate
import kernels

POLE, ENDS = 0.3, (-0.5, 0.25)


def runge(x: mp.mpf) -> mp.mpf:
    return 1 / (1 + 25 * x * x)


def principal_value(f: Callable[[mp.mpf], mp.mpf]) -> mp.mpf:
    pole = mp.mpf(POLE)
    return (mp.quad(lambda x: (f(x) - f(pole)) / (x - pole), mp.linspace(-1, 1, 32), method="gauss-legendre")
            + f(pole) * mp.log((1 - pole) / (1 + pole)))


def exponential_with_ends(z: complex) -> mp.mpc:
    """Of exp(zx), by Euler's integral for Kummer's function."""
    p, q = (mp.mpf(power) + 1 for power in ENDS)
    return 2 ** (p + q - 1) * mp.beta(p, q) * mp.exp(-z) * mp.hyp1f1(p, p + q, 2 * z)


def runge_with_ends() -> mp.mpc:
    """As the real part of 1/(1 + 5ix), by Euler's integral for Gauss's function."""
    p, q = (mp.mpf(power) + 1 for power in ENDS)
    return 2 ** (p + q - 1) * mp.beta(p, q) * mp.hyp2f1(1, p, p + q, -10j / mp.mpc(1, -5)) / mp.mpc(1, -5)


CLASSICS: dict[tuple[str, str], Callable[[], mp.mpc]] = {
    ("fourier", "1/(1+x^2) on [0, inf], k = 1"): lambda: mp.pi / 2 / mp.e,
    ("fourier", "exp(-x) on [0, inf], k = 10"): lambda: 1 / mp.mpf(101),
    ("fourier", "1/sqrt(x) on [0, inf], k = 1"): lambda: mp.sqrt(mp.pi / 2),
    ("fourier", "(1+x)^-1.5 on [0, inf], k = 100"): lambda: mp.expj(-100) * mp.expint(1.5, -100j),
    ("infinite", "exp(-x^2) on [-inf, inf]"): lambda: mp.sqrt(mp.pi),
    ("infinite", "1/(1+x^2) on [0, inf]"): lambda: mp.pi / 2,
    ("infinite", "exp(-x)*log(x) on [0, inf]"): lambda: -mp.euler,
    ("infinite", "(1+x)^-1.5 on [0, inf]"): lambda: mp.mpf(2),
    ("pole", "exp(x) on [-1, 1]"): lambda: principal_value(mp.exp),
    ("pole", "1/(1+25*x^2) on [-1, 1]"): lambda: principal_value(runge),
    ("pole", "exp(x) on [-1, 1], k = 100"): lambda: principal_value(lambda x: mp.exp(x) * mp.cos(100 * x)),
    ("ends", "exp(x) on [-1, 1]"): lambda: exponential_with_ends(1),
    ("ends", "1/(1+25*x^2) on [-1, 1]"): runge_with_ends,
    ("ends", "exp(x) on [-1, 1], k = 100"): lambda: exponential_with_ends(1 + 100j),
    ("plain", "exp(x) on [-1, 1]"): lambda: 2 * mp.sinh(1),
    ("plain", "cos(4*x)/(x^2+x+1) on [-1, 1]"): lambda: mp.quad(generate.smooth, [-1, 0, 1]),
    ("plain", "1/(1+25*x^2) on [-1, 1]"): lambda: 2 * mp.atan(5) / 5,
    ("plain", "exp(-x^2) on [0, 10]"): lambda: mp.sqrt(mp.pi) * mp.erf(10) / 2,
}


@functools.cache
def smooth(k: float) -> mp.mpc:
    return exact.rule(generate.smooth, exact.moments(0.3, k, -1, 1, 128))


def hankel(k: float, alpha: float) -> mp.mpc:
    moments = kernels.by_quadrature(kernels.Case("h0", alpha, k, 0, 1, wavenumber=k, N=24))
    return exact.rule(lambda t: mp.exp((1 + t) / 2), [mp.mpc(str(m.real), str(m.imag)) for m in moments])


def chirp(w: float) -> mp.mpf:
    """Completing the square leaves an error function."""
    with mp.workdps(50):
        root = mp.sqrt(mp.mpc(0, -w))
        ends = mp.erf(root - 1 / (2 * root)) + mp.erf(root + 1 / (2 * root))
        return (mp.sqrt(mp.pi) / (2 * root) * mp.exp(1 / (2 * root) ** 2) * ends).real


@functools.cache
def value(row: str, label: str, k: float, c: float) -> mp.mpc:
    """c is what varies in a batch, or else f's parameter; in several variables, it is the value."""
    if row in ("regular", "singular", "unbounded"):
        return mp.mpf(c)
    if row in ("rough", "kinks"):
        return exact.integral(generate.power(c, float(label.split("^")[1])), 0, k, -1, 1, [c])
    if row in ("smooth", "low", "high"):
        return smooth(k if row == "smooth" else c)
    if row == "hankel":
        return hankel(k, c)
    return chirp(c) if row == "chirp" else CLASSICS[row, label]().real


def error(row: str, label: str, k: float, c: float, found: complex) -> float:
    truth = value(row, label, k, c)
    return float(abs((found.real if (row, label) in CLASSICS else found) - truth) / abs(truth))

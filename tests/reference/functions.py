"""Write functions.txt beside this file: formulas with complex arguments or parameters, by mpmath."""
import cmath
import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import mpmath as mp

Number = Any  # mpmath has no types
Function = Callable[[Number], Number]

ABOVE = mp.mpf(10)**-30  # a cut is approached from above


def erfcx(z: Number) -> Number:
    return mp.erfc(z) * mp.exp(z * z)


def dawson(z: Number) -> Number:
    return mp.sqrt(mp.pi) / 2 * mp.erfi(z) * mp.exp(-z * z)


def polylog(s: Number, z: Number) -> Number:
    """By Hurwitz's zeta (DLMF 25.12.13), for an s that is not whole. mpmath's own series can stall."""
    shift, turn = mp.log(-z) / (2j * mp.pi), mp.expjpi((1 - s) / 2)
    return mp.gamma(1 - s) / (2 * mp.pi)**(1 - s) * (
        turn * mp.zeta(1 - s, 0.5 + shift) + mp.zeta(1 - s, 0.5 - shift) / turn)


def spherical(function: Callable[[Number, Number], Number], n: int) -> Function:
    return lambda z: mp.sqrt(mp.pi / 2) / mp.sqrt(z) * function(n + 0.5, z)


def of_complex() -> Iterator[tuple[str, Function]]:
    for v in (0, 2.25, -1.5):
        for name in ("besselj", "bessely", "besseli", "besselk", "hankel1", "hankel2"):
            yield f"{name}({v},z)", lambda z, f=getattr(mp, name), v=v: f(v, z)
    yield from {
        "j1(z)": lambda z: mp.besselj(1, z),
        "y0(z)": lambda z: mp.bessely(0, z),
        "besselj(40,z)": lambda z: mp.besselj(40, z),
        "besselh(1,2,z)": lambda z: mp.hankel2(1, z),
        "ive(0.75,z)": lambda z: mp.besseli(0.75, z) * mp.exp(-abs(z.real)),
        "kve(3,z)": lambda z: mp.besselk(3, z) * mp.exp(z),
        "spherical_jn(3,z)": spherical(mp.besselj, 3),
        "spherical_yn(2,z)": spherical(mp.bessely, 2),
        "airyai(z)": mp.airyai, "airybi(z)": mp.airybi,
        "erf(z)": mp.erf, "erfc(z)": mp.erfc, "erfcx(z)": erfcx, "erfi(z)": mp.erfi,
        "wofz(z)": lambda z: erfcx(-1j * z), "dawsn(z)": dawson,
        "fresnels(z)": mp.fresnels, "fresnelc(z)": mp.fresnelc,
        "exp1(z)": mp.e1, "digamma(z)": mp.digamma, "loggamma(z)": mp.loggamma, "zeta(z)": mp.zeta,
        "lambertw(z)": mp.lambertw,
        "lambertw(z,-1)": lambda z: mp.lambertw(z, -1),
        "polylog(2,z)": lambda z: mp.polylog(2, z),
        "polylog(1.5+i,z)": lambda z: polylog(mp.mpc(1.5, 1), z),
        "hyp1f1(0.25,2.5,z)": lambda z: mp.hyp1f1(0.25, 2.5, z),
        "hyp1f1(z,1.5,2)": lambda z: mp.hyp1f1(z, 1.5, 2),
        "hyp2f1(0.25,1.5,2.125,z)": lambda z: mp.hyp2f1(0.25, 1.5, 2.125, z),
        "hyp2f1(1,1,2,z)": lambda z: -mp.log(1 - z) / z,
        "uppergamma(1.75,z)": lambda z: mp.gammainc(1.75, z),
        "uppergamma(z,2)": lambda z: mp.gammainc(z, 2),
        "lowergamma(2.5,z)": lambda z: z**2.5 / 2.5 * mp.hyp1f1(2.5, 3.5, -z),
        "beta(z,1.5)": lambda z: mp.beta(z, 1.5),
    }.items()


OF_REAL: dict[str, Function] = {
    "erfi(z)": mp.erfi, "dawsn(z)": dawson, "fresnels(z)": mp.fresnels, "fresnelc(z)": mp.fresnelc,
    "fresnels(1024*z)": lambda x: mp.fresnels(1024 * x),
    "wofz(z)": lambda x: erfcx(-1j * x),
    "erfinv(z/32)": lambda x: mp.erfinv(x / 32),
    "erfinv(1-2^-50)+0*z": lambda x: mp.erfinv(1 - mp.mpf(2)**-50),
    "beta(z,1.5)": lambda x: mp.beta(x, 1.5),
    "beta(2000+z,3)": lambda x: mp.beta(2000 + x, 3),
    "factorial(z)": mp.factorial,
    "expit(z)": lambda x: 1 / (1 + mp.exp(-x)),
    "zeta(z)": mp.zeta,
    "lambertw(z^2-0.25)": lambda x: mp.lambertw(x * x - 0.25),
    "polylog(1.5,-exp(z))": lambda x: polylog(mp.mpf(1.5), -mp.exp(x)).real,
    "hyp1f1(-3.5,0.5,z)": lambda x: mp.hyp1f1(-3.5, 0.5, x),
    "hyp2f1(1/3,2/3,1,-z^2)": lambda x: mp.hyp2f1(mp.mpf(1) / 3, mp.mpf(2) / 3, 1, -x * x),
    "uppergamma(-0.5,z^2)": lambda x: mp.gammainc(-0.5, x * x),
    "lowergamma(30,z^2)": lambda x: mp.gammainc(30, 0, x * x),
    "legendre(40,z/32)": lambda x: mp.legendre(40, x / 32),
    "eval_legendre(2.5,z/32)": lambda x: mp.legendre(2.5, x / 32),
    "chebyshevt(11,z/8)": lambda x: mp.chebyt(11, x / 8),
    "hermite(9,z)": lambda x: mp.hermite(9, x),
    "laguerre(17,z)": lambda x: mp.laguerre(17, 0, x),
}


def rounded(x: float) -> float:
    return float(f"{x:.4g}")


def complex_points(rng: random.Random) -> Iterator[complex]:
    """One in each quadrant, and the half axes, on which the cuts lie."""
    for quadrant in range(4):
        z = cmath.rect(10**rng.uniform(-1.5, 1.15), (quadrant + rng.random()) * cmath.pi / 2)
        yield complex(rounded(z.real), rounded(z.imag))
        yield (1, 1j, -1, -1j)[quadrant] * rounded(rng.uniform(1.1, 6)) + 0j


def line(text: str, kind: str, z: complex, value: Number) -> str:
    return f"{text} {kind} {z.real!r} {z.imag!r} {mp.nstr(mp.re(value), 17)} {mp.nstr(mp.im(value), 17)}"


def main() -> None:
    mp.mp.dps = 45
    rng = random.Random(1)
    lines = ["# a formula in z, whether z is real or complex, z (re im), exact (re im)"]
    for text, function in of_complex():
        lines += [line(text, "complex", z, function(mp.mpc(z.real, z.imag or ABOVE)))
                  for z in complex_points(rng)]
    for text, function in OF_REAL.items():
        points = (rounded(side * 10**rng.uniform(low, high))
                  for side in (1, -1) for low, high in ((-6, -1), (-1, 0.4), (0.4, 1.4)))
        lines += [line(text, "real", x, function(mp.mpf(x))) for x in points]
    Path(__file__).with_name("functions.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()

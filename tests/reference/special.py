"""Write special.txt beside this file: the special functions by mpmath, in seconds."""
import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import mpmath as mp

Number = Any  # mpmath has no types
Exact = tuple[Number, Number]  # a value, and the size that its error is measured against
Case = tuple[str, float, float]

mp.mp.dps = 60
PATIENCE = {"maxterms": 10**6, "maxprec": 10**5}


def climb(function: Callable[[Number, Number], Number], sign: int, v: Number, x: Number) -> Number:
    """Y, K or H by the recurrence in the order. It is stable for them, and mpmath's series are slow."""
    if v < 2 or x > v * v:
        return function(v, x)
    start = mp.frac(v)
    low, high = function(start, x), function(start + 1, x)
    for n in range(1, int(v)):
        low, high = high, 2 * (start + n) / x * high + sign * low
    return high


def hankel(order: Number, x: Number) -> Number:
    v = abs(order)
    h = climb(mp.hankel1, -1, v, x)
    if x < v:
        h = mp.mpc(mp.besselj(v, x, **PATIENCE), h.imag)
    return h if order >= 0 else h * mp.expjpi(v)


def ordinary(order: Number, x: Number, turn: Number) -> Exact:
    """J or Y. Below the turning point they are measured against the two terms of the reflection."""
    v = abs(order)
    h, t = hankel(v, x), turn * (mp.expjpi(v) if order < 0 else 1)
    terms = t.real * h.real, -t.imag * h.imag
    return sum(terms), abs(h) if x > v else sum(map(abs, terms))


def bessel_k(order: Number, x: Number) -> Number:
    return climb(mp.besselk, 1, abs(order), x)


def bessel_i(order: Number, x: Number, factor: Number) -> Exact:
    v = abs(order)
    if v < x < v * v:  # the Wronskian, with the ratio of two I's from its continued fraction
        ratio = 0
        for n in range(30 + int(12 * mp.sqrt(x)), 0, -1):
            ratio = 1 / (2 * (v + n) / x + ratio)
        first = 1 / x / (bessel_k(v + 1, x) + ratio * bessel_k(v, x))
    else:
        first = mp.besseli(v, x, **PATIENCE)
    second = 2 / mp.pi * mp.sinpi(v) * bessel_k(v, x) if order < 0 else 0
    return (first + second) * factor, (first + abs(second)) * factor


def relative(value: Number) -> Exact:
    return value, abs(value)


def airy(function: Callable[[Number], Number], x: Number) -> Exact:
    return (function(x), mp.hypot(mp.airyai(x), mp.airybi(x))) if x < 0 else relative(function(x))


def at_least(value: Number, envelope: Number) -> Exact:
    return value, max(abs(value), envelope)


def elliptic(function: Callable[[Number], Number], complement: Number) -> Exact:
    with mp.extraprec(max(0, -mp.mag(complement))):
        return relative(function(1 - complement))


FUNCTIONS: dict[str, Callable[[Number, Number], Exact]] = {
    "j": lambda v, x: ordinary(v, x, mp.mpc(1, 0)),
    "y": lambda v, x: ordinary(v, x, mp.mpc(0, -1)),
    "i": lambda v, x: bessel_i(v, x, 1),
    "k": lambda v, x: relative(bessel_k(v, x)),
    "ive": lambda v, x: bessel_i(v, x, mp.exp(-x)),
    "kve": lambda v, x: relative(bessel_k(v, x) * mp.exp(x)),
    "hankel": lambda v, x: relative(hankel(v, x) * mp.expj(-x)),
    "ai": lambda _, x: airy(mp.airyai, x),
    "bi": lambda _, x: airy(mp.airybi, x),
    "airy": lambda _, x: relative(mp.mpc(mp.airyai(-x), -mp.airybi(-x)) * mp.expj(-2 * x**1.5 / 3)),
    "digamma": lambda _, x: at_least(mp.digamma(x), mp.log(2 - x) if x < 0 else 0),
    "erfcx": lambda _, x: relative(mp.erfc(x) * mp.exp(x * x)),
    "ellipk": lambda _, x: elliptic(mp.ellipk, x),
    "ellipe": lambda _, x: elliptic(mp.ellipe, x),
    "si": lambda _, x: relative(mp.si(x)),
    "ci": lambda _, x: at_least(mp.ci(x), 1 / (1 + x)),
    "sici": lambda _, x: relative(-mp.e1(-1j * x) * mp.expj(-x)),
    "e1": lambda _, x: relative(mp.e1(x)),
    "ei": lambda _, x: relative(mp.ei(x)),
    "gamma": lambda re, im: relative(mp.gamma(mp.mpc(re, im))),
}


def bessel_cases(rng: random.Random) -> Iterator[Case]:
    """Each order meets tiny x, small x, both sides of the turning point, and large x."""
    for v in (0, 1, 0.5, -0.5, 1e-9, 0.3, -2.75, 3 - 1e-12, -7, 31.5, -60 - 1e-9, 125, 500.25, 2000):
        turning, width = abs(v), 30 + 25 * abs(v)**(1 / 3)
        for low, high in ((1e-30, 1e-20), (0.1, 8), (turning - width, turning), (turning, turning + width),
                          (turning + width, 2 * width + v * v), (1e9, 1e25)):
            for name in ("j", "y", rng.choice(("i", "ive")), rng.choice(("k", "kve")), "hankel"):
                yield name, v, float(f"{rng.uniform(max(low, 0), high):.6g}")
    yield from (("j", 0.5, 4.71238898038469), ("y", 0.25, 5e-324), ("k", 0, 5e-324), ("j", 1e4, 6e4))
    for v, x in ((1 + 2e-16, 4e-10), (2 - 4e-16, 3e-5), (5 + 1e-15, 0.04), (13 - 2e-15, 0.85),
                 (1.4999, 9e-7)):
        yield from (("y", v, x), ("j", -v, x))


def other_cases(rng: random.Random) -> Iterator[Case]:
    for names, points in (
            ("ai bi", (-9e14, -1e6, -13.3, -13.1, -2.338107410459767, -1e-9, 1e-25, 1e-15, 2, 13.3, 100)),
            ("airy sici", (1, 3.99, 4.01, 14, 300, 9e14, 2e15, 1e23)),
            ("digamma", (-1e9 - 0.5, -1 - 1e-15, -0.3, 1e-200, 1.4616321449683622, 7, 1e30)),
            ("erfcx", (-26.1, -1, 0, 0.7, 9.99, 10, 1e9)),
            ("ellipk ellipe", (1e-300, 2e-22, 1e-9, 0.5, 1, 3, 9e21, 1e300)),
            ("si ci e1 ei", (1e-300, 1e-9, 0.3725074107813666, 0.6165054856207162, 4, 4.01, 40, 690)),
            ("si ci", (3e9, 1e30)), ("si ei", (-1e-30, -2, -50))):
        yield from ((name, 0, x) for name in names.split() for x in points)
    for size in (1e-25, 1e-3, 1, 5, 20, 120):
        for _ in range(5):
            yield "gamma", float(f"{rng.uniform(-size, size):.4g}"), float(f"{rng.uniform(-size, size):.4g}")
    yield from (("gamma", re, im) for re, im in ((-3, 1e-200), (-4.5, 0), (0.5, 400), (200, -600), (0, 1)))


def main() -> None:
    rng = random.Random(1)
    lines = ["# function, two arguments (the order, or 0, and x; or re and im), exact(re im), envelope"]
    for name, a, b in (*bessel_cases(rng), *other_cases(rng)):
        value, envelope = FUNCTIONS[name](mp.mpf(a), mp.mpf(b))
        if 1e-305 < envelope < 1e305:
            parts = (mp.nstr(mp.re(value), 19), mp.nstr(mp.im(value), 19), mp.nstr(envelope, 3))
            lines.append(f"{name} {a!r} {b!r} {' '.join(parts)}")
    Path(__file__).with_name("special.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()

"""A formula against its callable, at real points."""
from __future__ import annotations

import math
import random
from typing import Any, Sequence

import numpy as np

from .tape import Tape, Untraceable
from .terms import Term

#: Where the points lie: as fractions of an interval, and as distances along a ray.
FRACTIONS = (0.4142, 0.0731, 0.8836, 0.2457, 0.6719, 0.9913, 0.0059)
DISTANCES = (0.7321, 0.0917, 2.718, 0.3183, 1.414, 7.389, 23.14)
#: Values that are this close, for their size, agree without more ado.
CLOSE = 1e-12
#: Otherwise the callable's steps are replayed so often, each with a random error of this size,
REPLAYS, DISTURBANCE = 4, 2.0 ** -51
#: and the two may differ by so many times as much as that changes the result.
MARGIN = 32
#: The callable may underflow where the formula does not.
TINY = 1e-290


def modulus(z: complex) -> float:
    """abs of a complex NaN raises OverflowError if some earlier call has left errno set."""
    return math.hypot(z.real, z.imag)


def spread(a: float, b: float, turn: int = 0) -> list[float]:
    """Points between a and b. Each `turn` gives them in another order."""
    a, b = min(a, b), max(a, b)
    if math.isfinite(b - a):
        points = [a + (b - a) * fraction for fraction in FRACTIONS]
    elif math.isfinite(a) or math.isfinite(b):
        start, sign = (a, 1) if math.isfinite(a) else (b, -1)
        points = [start + sign * max(1, abs(start)) * distance for distance in DISTANCES]
    else:
        points = [(-1) ** n * distance for n, distance in enumerate(DISTANCES)]
    turn = 2 * turn % len(points)
    return points[turn:] + points[:turn]


def rounding_of(tape: Tape, term: Term, point: Sequence[float], index: tuple[int, ...]) -> float:
    """How far the callable's own rounding may move its value at this point."""
    chance = random.Random(0)

    def disturb(value: Any) -> Any:
        if np.result_type(value).kind not in "fc":
            return value
        return value * (1 + DISTURBANCE * chance.choice((-2, -1, 1, 2)))

    def value(*how: Any) -> complex:
        return complex(np.asarray(tape.replay(point, *how)[term.place])[index])

    try:
        exact = value()
        return MARGIN * max(modulus(value(disturb) - exact) for _ in range(REPLAYS))
    except (ArithmeticError, ValueError):
        return 0


def check_cuts(tape: Tape, points: Sequence[Sequence[float]]) -> None:
    """On a branch cut Python takes the side from the sign of a zero, and a formula has only one."""
    for point in points if tape.cuts else ():
        try:
            values = tape.replay(point)
        except ArithmeticError:
            continue
        for term, name in tape.cuts:
            part = getattr(values[term.place], name)
            if np.any((part == 0) & np.signbit(part)):
                raise Untraceable("it may reach a branch cut from below, by a negative zero")

"""A formula takes its constants and limits as the doubles that they are. So sin(np.pi*x)/(x - 1) has a pole,
whose residue is rounding; and sin(x)**-0.5 up to np.pi stops short of its singular point, which changes
the eighth digit. This reads such numbers as they were meant."""
from __future__ import annotations

import cmath
import math
import re
from fractions import Fraction
from typing import Callable, Sequence

import numpy as np

LARGEST_DENOMINATOR = 10_000
#: A formula that is so many times its usual size at a limit may be singular next to it.
HUGE = 1e3
#: How far rounding may move a singular point from its limit: in units of the last place, and where the
#: callable itself is singular at that limit.
NEAR, NEAR_IF_SINGULAR = 4, 2 ** 24

_NUMBER = re.compile(r"(?<![\w.])\d+\.\d+(?![\w.])")


def as_meant(formula: str, is_limit: bool = False) -> str:
    """With a simple fraction, or such a multiple of pi, for each number that is within rounding of one.
    A limit next to a fraction, such as 1 - eps, is meant to stop short of it."""
    def reading(match: re.Match[str]) -> str:
        number = float(match[0])
        for unit, name, slack in ((1.0, "", 0 if is_limit else 2), (math.pi, "*pi", 2)):
            ratio = Fraction(number / unit).limit_denominator(LARGEST_DENOMINATOR)
            if abs(ratio * unit - number) <= slack * math.ulp(number):
                return f"({ratio.numerator}/{ratio.denominator}{name})"
        return match[0]
    return _NUMBER.sub(reading, formula)


def is_suspect(value: complex, usual_size: float) -> bool:
    """An infinite value is not: there the singular point is the limit itself."""
    return math.isnan(value.real) or HUGE * usual_size < max(abs(value.real), abs(value.imag)) < math.inf


def _is_singular(f: Callable[[float], complex], x: float) -> bool:
    try:
        with np.errstate(all="ignore"):
            return not cmath.isfinite(f(x))
    except Exception:
        return True


def edge_of_domain(values_at: Callable[[Sequence[float]], list[complex]], f: Callable[[float], complex],
                   limit: float, outward: int) -> float | None:
    """The first double at which the formula is NaN, if it turns so between two doubles within rounding of
    the limit. The library then integrates up to that very point."""
    reach = outward * math.ulp(limit) * (NEAR_IF_SINGULAR if _is_singular(f, limit) else NEAR)
    inside, outside = limit - reach, limit + reach
    within, beyond = values_at([inside, outside])
    if not cmath.isfinite(within) or not cmath.isnan(beyond):
        return None
    while (middle := (inside + outside) / 2) not in (inside, outside):
        value = values_at([middle])[0]
        if cmath.isinf(value):
            return None
        inside, outside = (inside, middle) if cmath.isnan(value) else (middle, outside)
    return outside

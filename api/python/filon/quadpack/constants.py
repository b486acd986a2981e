"""A formula takes its constants as the doubles that they are. So sin(np.pi*x)/(x - 1) has a pole, whose
residue is rounding. This reads them as they were probably meant."""
from __future__ import annotations

import math
import re
from fractions import Fraction

LARGEST_DENOMINATOR = 10_000

_NUMBER = re.compile(r"(?<![\w.])\d+\.\d+(?![\w.])")


def _reading(match: re.Match[str]) -> str:
    number = float(match[0])
    for unit, name in ((1, ""), (math.pi, "*pi")):
        ratio = Fraction(number / unit).limit_denominator(LARGEST_DENOMINATOR)
        if abs(ratio * unit - number) <= 2 * math.ulp(number):
            return f"({ratio.numerator}/{ratio.denominator}{name})"
    return match[0]


def as_meant(formula: str) -> str:
    """With a simple fraction, or such a multiple of pi, for each number that is within rounding of one."""
    return _NUMBER.sub(_reading, formula)

"""A Python callable at k = 1e5 and rtol = 1e-12, beside SciPy's quad. Prints a Markdown table."""
from __future__ import annotations

import math
import statistics
import timeit
from typing import Callable, Iterator

import numpy as np
from scipy.integrate import quad

import filon

K, RTOL, ALPHA = 1e5, 1e-12, 0.3
ROUNDS = 41


def scalar(x: float) -> float:
    return math.cos(4 * x) / (x * x + x + 1)


def scalar_with_log(x: float) -> float:
    return 0 if x == ALPHA else math.cos(4 * x) / (x * x + x + 1) * 2 * math.log(abs(x - ALPHA))


def vectorised(x: np.ndarray) -> np.ndarray:
    return np.cos(4 * x) / (x * x + x + 1)


def by_quad(f: Callable[[float], float], *pieces: tuple[float, float]) -> complex:
    """full_output keeps it from spending time on warnings."""
    return sum(unit * quad(f, a, b, weight=weight, wvar=K, epsabs=0, epsrel=RTOL, limit=2000,
                           full_output=True)[0]
               for unit, weight in ((1, "cos"), (1j, "sin")) for a, b in pieces)


def compare(ours: Callable[[], complex], theirs: Callable[[], complex]) -> str:
    """The two take turns, so that a busy machine slows both."""
    if not abs(ours() - theirs()) <= 1e-9 * abs(ours()):
        raise ArithmeticError(f"filon gives {ours()}, and quad {theirs()}")
    rounds = [[min(timeit.repeat(run, number=1, repeat=10)) for run in (ours, theirs)] for _ in range(ROUNDS)]
    mine, peer = (1e6 * statistics.median(times) for times in zip(*rounds))
    return f"{statistics.median(b / a for a, b in rounds):.2f} ({mine:.0f} µs beside {peer:,.0f} µs)"


def ratios() -> Iterator[tuple[str, str, str]]:
    """Rows of measure, target and measured. quad always gets the scalar f, which suits it best."""
    for name, f in (("math", scalar), ("NumPy", vectorised)):
        yield f"a Python callable ({name}) with the logarithm", "15 times `quad`", compare(
            lambda: filon.integrate(f, alpha=ALPHA, k=K, rtol=RTOL).value,
            lambda: by_quad(scalar_with_log, (-1, ALPHA), (ALPHA, 1)))
        yield f"a Python callable ({name}) with no kernel", "0.8 of `quad`'s speed", compare(
            lambda: filon.integrate(f, k=K, rtol=RTOL).value, lambda: by_quad(scalar, (-1, 1)))


if __name__ == "__main__":
    for row in [("measure", "target", "measured"), ("---",) * 3, *ratios()]:
        print("| " + " | ".join(row) + " |")

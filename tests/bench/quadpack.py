"""quad and its kin beside SciPy's, at their default tolerances. Prints Markdown tables."""
from __future__ import annotations

import math
import statistics
import timeit
from typing import Any, Callable, Iterator

import numpy as np
from scipy import integrate, special

import filon

Q = np.linspace(0, 1, 10_000)


def gaussian(*x: float) -> float:
    return math.exp(-sum(each * each for each in x))


def hankel(x: float) -> Any:
    return x * (special.erf((x - 40) / 3) - 1) * special.j0(Q * x)


def points() -> Iterator[tuple[str, ...]]:
    """Of a Gaussian that is sampled, on [0, 1] in each variable."""
    yield "variables", "filon's points", "for each level", "SciPy's points", "for each level"
    for count in (1, 2, 3, 4):
        ours = filon.nquad(gaussian, [(0, 1)] * count, full_output=True, trace=False)[2]["neval"]
        theirs = integrate.nquad(gaussian, [(0, 1)] * count, full_output=True)[2]["neval"]
        yield str(count), *(f"{n:,.0f}" for total in (ours, theirs) for n in (total, total ** (1 / count)))


def compare(job: Callable[..., Any], rounds: int, **options: bool) -> tuple[str, ...]:
    """The two take turns, so that a busy machine slows both."""
    runs = (lambda: job(filon, **options)[0], lambda: job(integrate)[0])
    if not np.linalg.norm(runs[0]() - runs[1]()) <= 1e-7 * np.linalg.norm(runs[1]()):
        raise ArithmeticError("filon and SciPy differ")
    times = [[min(timeit.repeat(run, number=1, repeat=3)) for run in runs] for _ in range(rounds)]
    return (*(f"{1e3 * statistics.median(each):,.2f} ms" for each in zip(*times)),
            f"{statistics.median(theirs / ours for ours, theirs in times):.2g}")


def times() -> Iterator[tuple[str, ...]]:
    yield "call", "filon", "SciPy", "SciPy / filon"
    jobs: list[tuple[str, Callable[..., Any], int]] = [
        ("`quad` of a Gaussian on [0, 1]", lambda module, **o: module.quad(gaussian, 0, 1, **o), 41),
        ("`dblquad` of 1/hypot(x, y) on a square",
         lambda module, **o: module.dblquad(lambda y, x: 1 / math.hypot(x, y), 0, 1, 0, 1, **o), 5),
        ("`quad_vec` of a Hankel transform at 10,000 wavenumbers",
         lambda module, **o: module.quad_vec(hankel, 0, 50, **o), 5)]
    for name, job, rounds in jobs:
        yield f"{name}, traced", *compare(job, rounds)
        yield "the same, sampled", *compare(job, rounds, trace=False)


def main() -> None:
    for header, *rows in (points(), times()):
        print()
        for row in [header, ("---",) * len(header), *rows]:
            print("| " + " | ".join(row) + " |")


if __name__ == "__main__":
    main()

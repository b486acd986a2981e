"""Runs the classical families as formulas, as callbacks and through SciPy, and prints a table.

Exits with 1 if a formula is wrong in silence or has an estimate below its error.
"""
import argparse
import math
import statistics
import sys
from collections import Counter
from pathlib import Path
from typing import Callable, NamedTuple

from families import Integral, draw_all
from mixed import run_mixed
from solvers import Library, Outcome, scipy_quad

TOLERANCES = (1e-3, 1e-6, 1e-9, 1e-12)
FAMILIES = Path(__file__).with_name("classical.txt")


class Run(NamedTuple):
    integral: Integral
    rtol: float
    outcome: Outcome
    error: float  # infinite if the integral diverges

    @property
    def accurate(self) -> bool:
        return self.integral.value is not None and self.error <= self.rtol * abs(float(self.integral.value))

    @property
    def met(self) -> bool:
        return self.outcome.status == "converged" and self.accurate

    @property
    def wrong_in_silence(self) -> bool:
        return self.outcome.status == "converged" and not self.accurate

    @property
    def underestimated(self) -> bool:
        if self.integral.value is None:
            return self.outcome.status in ("converged", "roundoff_limited")
        return not self.error <= self.outcome.estimate

    def __str__(self) -> str:
        t, o = self.integral, self.outcome
        return (f"{t.f} on [{t.a}, {t.b}], rtol {self.rtol:g}: {o.status} {o.value!r}, "
                f"estimate {o.estimate:.1e}, error {self.error:.1e}, {o.evaluations} evaluations")


def run_all(solve: Callable[[Integral, float], Outcome], integrals: list[Integral]) -> list[Run]:
    runs = []
    for integral in integrals:
        for rtol in TOLERANCES:
            outcome = solve(integral, rtol)
            error = math.inf if integral.value is None else float(abs(outcome.value - integral.value))
            runs.append(Run(integral, rtol, outcome, error))
    return runs


def given_up(runs: list[Run], scipy: list[Run]) -> list[Run]:
    return [run for run, other in zip(runs, scipy) if other.met and run.outcome.status != "converged"]


def column(runs: list[Run], scipy: list[Run]) -> dict[str, float]:
    met = [run for run in runs if run.met]
    return {
        "met the tolerance": len(met),
        "wrong in silence": sum(run.wrong_in_silence for run in runs),
        "estimate below the error": sum(run.underestimated for run in runs),
        "gave up where SciPy met the tolerance": len(given_up(runs, scipy)),
        "rigorous, in percent of the replies": 100 * statistics.mean(run.outcome.rigorous for run in runs),
        "median estimate / error, where met": statistics.median(r.outcome.estimate / r.error
                                                                for r in met if r.error),
        "median evaluations, where met": statistics.median(run.outcome.evaluations for run in met),
    }


def print_table(runs: dict[str, list[Run]]) -> None:
    columns = [column(own, runs["SciPy"]) for own in runs.values()]
    print(f"| of {len(runs['SciPy']):,} runs | " + " | ".join(runs) + " |")
    print("| --- |" + " ---: |" * len(runs))
    for row in columns[0]:
        print(f"| {row} | " + " | ".join(f"{c[row]:,.0f}" for c in columns) + " |")


def print_kinds(title: str, runs: list[Run]) -> None:
    """Each family's count at each tolerance, with its last example."""
    print(f"\n{title}: {len(runs)}")
    for family, _ in Counter(run.integral.family for run in runs).most_common():
        own = [run for run in runs if run.integral.family == family]
        counts = "/".join(str(sum(run.rtol == rtol for run in own)) for rtol in TOLERANCES)
        print(f"  {counts} such as {own[-1]}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of libfilon.so")
    parser.add_argument("--each", type=int, default=30, help="draws from each family")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kinds", action="store_true", help="list the shortfalls by family")
    arguments = parser.parse_args()

    library = Library(arguments.library)
    integrals = list(draw_all(FAMILIES, arguments.each, arguments.seed))
    runs = {"formula": run_all(library.formula, integrals), "callback": run_all(library.callback, integrals),
            "SciPy": run_all(scipy_quad, integrals)}
    print_table(runs)
    wrong = {name: [run for run in own if run.wrong_in_silence or run.underestimated]
             for name, own in runs.items()}
    if wrong["formula"]:
        print_kinds("formula, wrong", wrong["formula"])
    if arguments.kinds:
        print_kinds("callback, wrong", wrong["callback"])
        for name in ("formula", "callback"):
            print_kinds(f"{name}, gave up", given_up(runs[name], runs["SciPy"]))
    sound = run_mixed(library, arguments.each, arguments.seed, arguments.kinds)
    return 1 if wrong["formula"] or not sound else 0


if __name__ == "__main__":
    sys.exit(main())

"""The families that mix difficulties, as formulas. They have kernels and waves that SciPy's quad lacks."""
import math
from collections import Counter
from pathlib import Path
from typing import Iterator

from families import Integral, draw_all
from solvers import Library, Outcome

TOLERANCES = (1e-6, 1e-10)
FILES = ("mixed.txt", "periodic.txt")


def faults_of(integral: Integral, outcome: Outcome) -> Iterator[str]:
    if outcome.status == "refused":
        yield "refused"
    elif integral.value is None:
        if outcome.status != "not_converged":
            yield "estimate below the error"
    else:
        if outcome.status != "converged":
            yield outcome.status
        if not abs(outcome.value - integral.value) <= outcome.estimate:
            yield "estimate below the error"


def run_mixed(library: Library, each: int, seed: int, kinds: bool) -> bool:
    """Prints the counts, and returns whether nothing was refused or underestimated."""
    counts: Counter[str] = Counter()
    for name in FILES:
        for integral in draw_all(Path(__file__).with_name(name), math.ceil(each / 5), seed):
            for rtol in TOLERANCES:
                principal = integral.family.section == "Principal values"
                outcome = library.formula(integral, rtol, principal=principal)
                faults = list(faults_of(integral, outcome))
                counts.update(["runs", *faults])
                if faults and (kinds or {"refused", "estimate below the error"} & set(faults)):
                    print(f"{integral.f} on [{integral.a}, {integral.b}], rtol {rtol:g}: {', '.join(faults)}")
    print(f"\nOf {counts['runs']:,} runs with mixed difficulties: " + ", ".join(
        f"{counts[fault]} {fault}"
        for fault in ("refused", "estimate below the error", "not_converged", "roundoff_limited")))
    return counts["refused"] + counts["estimate below the error"] == 0

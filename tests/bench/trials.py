"""The timed trials: those of bench-library, and SciPy's."""
import json
import math
import statistics
import subprocess
import timeit
import warnings
from dataclasses import dataclass

from scipy.integrate import quad

import exact_values


@dataclass
class Trial:
    row: str
    label: str
    method: str
    seconds: float
    evaluations: int
    warning: int
    k: float
    values: list[list[float]]  # what varies, and the real and imaginary parts
    items: int = 1
    best: float = math.nan
    bytes: int = 0
    isa: str = ""

    @property
    def each(self) -> float:
        return self.seconds / self.items

    @property
    def error(self) -> float:
        return max(exact_values.error(self.row, self.label, self.k, c, complex(re, im))
                   for c, re, im in self.values)

    def __str__(self) -> str:
        evaluations = f"{self.evaluations // self.items:,}, " * bool(self.evaluations)
        return f"{microseconds(self.each)}, {evaluations}{self.error:.0e}" + "*" * bool(self.warning)


def figure(x: float) -> str:
    """To two digits at least."""
    return f"{x:,.{max(0, 1 - math.floor(math.log10(x)))}f}"


def microseconds(seconds: float) -> str:
    return f"{figure(1e6 * seconds)} µs"


def by_scipy(decade: int) -> Trial:
    """QUADPACK's QAWO behind a Python callback, split at alpha like GSL's."""
    def f(x: float) -> float:
        return 0 if x == 0.3 else math.cos(4 * x) / (x * x + x + 1) * 2 * math.log(abs(x - 0.3))

    def run() -> None:
        parts[:] = [quad(f, *side, weight=weight, wvar=k, epsabs=0, epsrel=1e-12, limit=2000,
                         full_output=True) for weight in ("cos", "sin") for side in ((-1, 0.3), (0.3, 1))]

    k, parts = 10.0 ** decade, []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        seconds = statistics.median(timeit.repeat(run, number=1, repeat=9))
    return Trial("smooth", f"k = 1e{decade}", "SciPy quad", seconds, sum(part[2]["neval"] for part in parts),
                 any(len(part) > 3 for part in parts), k,
                 [[0, parts[0][0] + parts[1][0], parts[2][0] + parts[3][0]]])


class Trials(list[Trial]):
    def __init__(self, build: str, names: list[str]) -> None:
        lines = subprocess.check_output([f"{build}/bench-library", *names]).splitlines()
        super().__init__(Trial(**json.loads(line)) for line in lines)

    def select(self, row: str, method: str = "", label: str = "") -> list[Trial]:
        return [t for t in self if t.row == row and method in ("", t.method) and label in ("", t.label)]

    def one(self, row: str, method: str, label: str = "") -> Trial:
        return self.select(row, method, label)[0]

    def labels(self, row: str) -> list[str]:
        return list(dict.fromkeys(t.label for t in self.select(row)))

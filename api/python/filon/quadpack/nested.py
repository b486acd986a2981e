"""Several variables. Level 0 is the innermost, as in SciPy.

The library takes as many of the inner levels as are formulas. Any others are sampled, each an integral
of the level within it.
"""
from __future__ import annotations

import math
from typing import Any, Callable, Sequence

import numpy as np

from ..arguments import text_of_over
from ..client import BESIDE
from ..connection import FilonError
from ..result import Trace
from ..tracing import Recording, Untraceable, record, spread
from ..tracing.tape import text_of_number
from .integrands import CONVERGED, NOT_CONVERGED, UNBOUNDED, Part, Piece, Sampled, Traced
from .line import USUAL_TOLERANCE, Goal, Line, goal_of
from .solve import Solution, python_function

Outer = tuple[float, ...]

#: The share of the tolerance that a formula in several variables aims at; see line.AIM.
AIM = 2.0 ** -7
#: Probes for narrow features triple the points of a level. With three sampled levels or more, an inner
#: integral does without them if so many points for each piece give it to this relative error,
LEAN_POINTS, LEAN_RTOL = 22, 1e-11
#: and if they have shown nothing in the first of each so many integrals of its level.
AUDIT = 8

_OPTIONS = frozenset("epsabs epsrel limit points weight wvar".split())
_IGNORED = frozenset("wopts maxp1 limlst".split())


class Level:
    """`limits` is a callable of the outer variables and args that gives both, or a pair of numbers and
    callables of the outer variables alone. `options` is a dict, or a callable like the first."""

    def __init__(self, limits: Any, options: Any, args: Sequence[Any], outermost_first: bool = False) -> None:
        self._limits, self._options, self._args = limits, options, args
        self._order = slice(None, None, -1 if outermost_first else 1)
        self.calls = 0
        self.may_be_lean = True

    def line(self, outer: Outer, scale: float = 1) -> Line:
        """`scale` is what the outer levels multiply an absolute error by."""
        a, b = self._limits(*outer, *self._args) if callable(self._limits) else (
            limit(*outer[self._order]) if callable(limit) else limit for limit in self._limits)
        options = dict(self._options(*outer, *self._args) if callable(self._options) else self._options)
        if unknown := options.keys() - _OPTIONS - _IGNORED:
            raise TypeError(
                f"opts has {min(unknown)!r}, but takes only {', '.join(sorted(_OPTIONS | _IGNORED))}")
        goal = goal_of(options.pop("epsabs", USUAL_TOLERANCE), options.pop("epsrel", USUAL_TOLERANCE))
        return Line(a, b, Goal(goal.epsabs / scale, goal.epsrel),
                    **{name: value for name, value in options.items() if name in _OPTIONS})

    def written(self, names: Sequence[str], points: Sequence[Outer]) -> tuple[list[str], dict[str, Any]]:
        """The two limits as formulas in the outer variables, and their parameters."""
        texts: list[str] = []
        parameters: dict[str, Any] = {}
        for n, limit in enumerate([self._limits] if callable(self._limits) else self._limits):
            if not callable(limit):
                texts.append(text_of_number(float(limit)))
                continue
            recording = record(BESIDE.ask, limit, self._args if limit is self._limits else (),
                               names[self._order], [point[self._order] for point in points],
                               f"_{names[0]}_{n}_", apart=True)
            texts += recording.texts
            parameters |= recording.parameters_of(*recording.texts)
        return [{"(1/0)": "inf", "(-1/0)": "-inf"}.get(text, text) for text in texts], parameters


class _Missed(BaseException):
    """The probes have found what a lean integral missed, so earlier ones of that level are in doubt.
    It is no Exception, since those of an integrand may be excused."""


def _weight_at(line: Line, x: Any, steps: Any) -> Any:
    """About the size of the line's weight, over steps around x."""
    if line.weight == "cauchy":
        return 1 / np.maximum(abs(x - line.wvar[0]), steps)
    size = 1.0
    if line.weight and line.weight.startswith("alg"):
        for end, exponent, name in zip((line.low, line.high), line.wvar, ("alg-loga", "alg-logb")):
            distance = np.maximum(abs(x - end), steps / 2)
            size = size * distance ** exponent * (abs(np.log(distance)) if line.weight in (name, "alg-log")
                                                  else 1)
    return size


def _integral_of_errors(line: Line, errors: dict[float, float]) -> float:
    """Geometric means suit the points toward a singularity or infinity, which are far apart."""
    x = np.array(sorted(errors))
    roots, steps = np.sqrt([errors[point] for point in x.tolist()]), np.diff(x)
    with np.errstate(all="ignore"):
        return float(np.sum(roots[1:] * roots[:-1] * steps * _weight_at(line, x[:-1] + steps / 2, steps)))


class Nest:
    def __init__(self, function: Any, levels: list[Level], args: Sequence[Any], trace: bool) -> None:
        self._f, self._reason = python_function(function, trace)
        self._levels, self._args = levels, args
        self._names = ["x"] + [f"x{n}" for n in range(1, len(levels))]
        self._recording: Recording | None = None
        #: For the levels from 0 on, as far as the library can take them with the next: their limits.
        self._written: list[tuple[list[str], dict[str, Any]]] = []
        self._evaluations, self._is_complex = 0, False

    def solve(self) -> Solution:
        if not self._reason:
            self._trace()
        while True:
            try:
                part = self._integral(len(self._levels) - 1, (), 1)
                break
            except _Missed:
                continue
            except FilonError as error:
                if not self._recording:
                    raise
                self._give_up_a_level(error)
        trace = self._recording.trace(self._reason) if self._recording else Trace(reason=self._reason)
        return Solution(part, self._is_complex, self._evaluations, trace)

    def _give_up_a_level(self, error: FilonError) -> None:
        """The library limits the variables of one integral, and its time."""
        if self._written and error.field != "f":
            self._reason = f"its outer variables are sampled: {error}"
            self._written.pop()
        else:
            self._reason, self._recording, self._written = f"its formula is refused: {error}", None, []

    def _trace(self) -> None:
        points: list[Outer] = [()] * len(spread(0, 1))
        weights: list[bool] = []
        try:
            for depth, level in reversed(list(enumerate(self._levels))):
                lines = [level.line(outer) for outer in points]
                weights.insert(0, any(line.weight for line in lines))
                points = [(spread(line.a, line.b, depth)[n], *points[n]) for n, line in enumerate(lines)]
            self._recording = record(BESIDE.ask, self._f, self._args, self._names, points)
        except (Untraceable, ArithmeticError, ValueError) as why:
            self._reason = str(why)
            return
        try:
            for depth, level in enumerate(self._levels[:-1], 1):
                if weights[depth - 1] or weights[depth]:
                    raise Untraceable("there is a weight")
                self._written.append(level.written(self._names[depth:], [point[depth:] for point in points]))
        except Untraceable as why:
            self._reason = f"its outer variables are sampled because of a level's limits or opts: {why}"

    def _integral(self, depth: int, outer: Outer, scale: float) -> Part:
        line = self._levels[depth].line(outer, scale)
        if self._recording and depth == len(self._written):
            return self._of_formula(self._recording, line, outer)
        if depth:
            return self._of_inner(depth, line, outer, scale)
        f = Sampled(self._f, (*outer, *self._args))
        part = self._of_samples(0, line, f)
        self._count(f)
        return part

    def _count(self, f: Traced | Sampled) -> None:
        self._evaluations += f.evaluations
        self._is_complex |= f.is_complex

    def _of_formula(self, recording: Recording, line: Line, outer: Outer) -> Part:
        depth = len(self._written)
        given = dict(zip(self._names[depth + 1:], outer))
        for _, parameters in self._written:
            given |= parameters
        f = Traced(recording, {f"parameters.{name}": value for name, value in given.items()})
        part = self._of_region(f, line, outer) if depth else line.of_formula(f)
        self._count(f)
        return part

    def _of_region(self, f: Traced, line: Line, outer: Outer) -> Part:
        depth = len(self._written)
        over: list[Any] = [[self._names[depth], line.a, line.b]]
        goal, scale = line.goal, f.recording.size * min(line.high - line.low, 1)
        for inner in reversed(range(depth)):
            over.append([self._names[inner], *self._written[inner][0]])
            outer = (spread(line.a, line.b)[0], *outer)
            line = self._levels[inner].line(outer)
            goal = Goal(min(goal.epsabs, line.goal.epsabs), min(goal.epsrel, line.goal.epsrel))
            scale *= min(line.high - line.low, 1)
        part = f.integrate(Piece({"over": text_of_over(over)} | goal.fields(AIM, scale=scale)))
        if part.status == NOT_CONVERGED and np.all(part.error < UNBOUNDED):
            part = f.integrate(Piece({"over": text_of_over(over)} | goal.fields(1)))
        return goal.judged(part)

    def _of_inner(self, depth: int, line: Line, outer: Outer, scale: float) -> Part:
        width = line.high - line.low
        errors: dict[float, float] = {}
        worst = CONVERGED

        def inner(x: float) -> Any:
            """An integral without a bound is a singular point of this level."""
            nonlocal worst
            reach = max(width, 1) if width < math.inf else 4 * (1 + x * x)
            part = self._integral(depth - 1, (x, *outer), min(2 * reach * scale, 1e280))
            error = part.error if isinstance(part.value, complex) else float(np.max(part.error))
            if not error < UNBOUNDED:
                return part.value * math.nan
            errors[x], worst = error, max(worst, part.status)
            return part.value if self._is_complex else part.value.real

        part = self._of_samples(depth, line, Sampled(inner, ()))
        part = part._replace(error=part.error + _integral_of_errors(line, errors))
        # Where all levels have met their own tolerances, the sum of their errors is no failure.
        return part._replace(status=worst) if worst > part.status and not line.goal.is_met(part) else part

    def _of_samples(self, depth: int, line: Line, f: Sampled) -> Part:
        level = self._levels[depth]
        sampled_levels = len(self._levels) - (len(self._written) + 1 if self._recording else 0)
        if sampled_levels < 3 or level is self._levels[-1] or not level.may_be_lean \
                or line.weight or line.high - line.low == math.inf:
            return line.of_samples(f)
        level.calls += 1
        lean = line.piece_by_piece(f, LEAN_POINTS, min(LEAN_RTOL, line.goal.epsrel))
        if lean.status != CONVERGED or not np.any(lean.value):
            level.calls -= 1
            return line.of_samples(f)
        if level.calls % AUDIT != 1:
            return lean
        part = line.of_samples(f)
        if not np.all(np.abs(part.value - lean.value) <= np.minimum(part.error, line.goal.allowed(part.value))
                      + lean.error):
            level.may_be_lean = False
            raise _Missed
        return part


def levels_of(ranges: Any, opts: Any, args: Sequence[Any]) -> list[Level]:
    ranges = list(ranges)
    options: list[Callable[..., Any] | dict[str, Any]] = (
        [opts or {}] * len(ranges) if isinstance(opts, dict) or not opts else list(opts))
    if not ranges or len(options) < len(ranges):
        raise ValueError(
            f"there are {len(ranges)} ranges and {len(options)} opts; each variable needs one of each")
    return [Level(limits, each, args) for limits, each in zip(ranges, options)]

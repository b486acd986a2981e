"""An integral in one variable: its limits, its weight and its tolerance."""
from __future__ import annotations

import math
from typing import Any, Callable, NamedTuple

import numpy as np

from ..client import MOST_EVALUATIONS
from ..tracing.check import modulus
from ..tracing.tape import text_of_number
from .integrands import CONVERGED, NOT_CONVERGED, ROUNDOFF_LIMITED, UNBOUNDED, Part, Piece, Sampled, Traced

WEIGHTS = ("cos", "sin", "alg", "alg-loga", "alg-logb", "alg-log", "cauchy")
USUAL_TOLERANCE = 1.49e-8
#: The evaluations that are always allowed, and those that each of QUADPACK's `limit` subintervals stands for.
USUAL_EVALUATIONS, EVALUATIONS_OF_SUBINTERVAL = 100_000, 200
#: QUADPACK mostly does far better than it is asked, and programs count on that. So a single formula,
#: whose further digits cost little, aims at this share of the tolerance.
AIM = 1e-3
#: Below this relative tolerance they do cost.
FINEST_AIM = 1e-13
#: Beyond the library's range a limit counts as infinite, and an interval as empty.
FARTHEST, NARROWEST = 1e300, 1e-280


class Goal(NamedTuple):
    epsabs: float
    epsrel: float
    #: Of an array. None holds each element to the goal by itself.
    norm: Callable[[Any], float] | None = None

    def allowed(self, value: Any) -> Any:
        if isinstance(value, complex):
            return max(self.epsabs, self.epsrel * modulus(value))
        return np.maximum(self.epsabs, self.epsrel * (self.norm or np.abs)(value))

    def is_met(self, part: Part) -> bool:
        if isinstance(part.value, complex):
            return bool(part.error <= self.allowed(part.value))
        with np.errstate(over="ignore"):
            return bool(np.all((self.norm or np.abs)(part.error) <= self.allowed(part.value)))

    def judged(self, part: Part) -> Part:
        """With the status that it has for this goal, whatever was asked of the library."""
        if part.status == NOT_CONVERGED:
            return part
        return Part(part.value, part.error, CONVERGED if self.is_met(part) else ROUNDOFF_LIMITED,
                    part.rigorous)

    def fields(self, share: float, size: int = 1, scale: float = 1) -> dict[str, Any]:
        """For `size` elements, whose integrals may be about `scale`. One that is far below epsabs, as in
        SI units, still gets digits."""
        absolute = min(self.epsabs, max(self.epsabs, USUAL_TOLERANCE) * scale)
        absolute /= float(self.norm(np.ones(size))) if self.norm else 1
        return {"atol": share * absolute, "rtol": max(share * self.epsrel, min(self.epsrel, FINEST_AIM))}


def goal_of(epsabs: float, epsrel: float) -> Goal:
    if not (epsabs > 0 or epsrel >= 50 * 2.0 ** -52):
        raise ValueError(f"with epsabs = {epsabs}, epsrel must be at least 50 times the machine epsilon, "
                         f"but is {epsrel}")
    return Goal(min(max(float(epsabs), 0), UNBOUNDED), min(max(float(epsrel), 0), UNBOUNDED))


def _float(limit: Any) -> float:
    """Solvers hand over arrays of one."""
    number = float(limit.item() if isinstance(limit, np.ndarray) else limit)
    return number * math.inf if abs(number) > FARTHEST else number


class Line:
    """All of an integral but its integrand."""

    def __init__(self, a: float, b: float, goal: Goal, limit: float = 50, points: Any = None,
                 weight: str | None = None, wvar: Any = None) -> None:
        self.a, self.b, self.goal, self.weight, self.wvar = _float(a), _float(b), goal, weight, wvar
        if math.isnan(self.a) or math.isnan(self.b):
            raise ValueError(f"the limits must be numbers, but are {a} and {b}")
        if not abs(self.b - self.a) >= NARROWEST:
            self.a = self.b = self.a if math.isfinite(self.a) else 0
        self.low, self.high = min(self.a, self.b), max(self.a, self.b)
        self.points = [] if points is None else sorted(
            {point for point in np.asarray(points, float).ravel().tolist() if self.low < point < self.high})
        self.budget = int(min(max(USUAL_EVALUATIONS, EVALUATIONS_OF_SUBINTERVAL * (limit + len(self.points))),
                              MOST_EVALUATIONS))
        if weight is not None:
            self._check_weight(weight)

    def _check_weight(self, weight: str) -> None:
        if weight not in WEIGHTS:
            raise ValueError(f"weight is {weight!r}, but must be one of {', '.join(WEIGHTS)}")
        count = 2 if weight.startswith("alg") else 1
        if self.wvar is None or np.size(self.wvar) != count:
            raise ValueError(f"the weight {weight!r} needs {count} number{'s' * (count - 1)} in wvar")
        self.wvar = [float(number) for number in np.ravel(self.wvar)]
        if count == 2 and not (min(self.wvar) > -1 and math.isfinite(self.high - self.low)):
            raise ValueError(f"the weight {weight!r} needs finite limits, and exponents above -1 in wvar")
        if weight == "cauchy" and self.wvar[0] in (self.a, self.b):
            raise ValueError("the weight 'cauchy' has no principal value with wvar at a limit")

    def _pieces(self, is_traced: bool) -> list[Piece]:
        """From the lower limit to the higher, which is how SciPy places its weights."""
        a, b, weight = self.low, self.high, self.weight
        plain = {"a": a, "b": b, "kernel": "none"}
        if weight is None or a == b:
            return [Piece(plain)]
        if weight == "cauchy":
            return [Piece(plain | {"kernel": "cauchy", "alpha": self.wvar[0]})]
        if weight in ("cos", "sin"):
            w = self.wvar[0]
            if is_traced or w == 0:
                text = f"*{weight}({text_of_number(w)}*x)"
                return [Piece(plain, (1,), text, lambda x: float(weight == "cos"))]
            return [Piece(plain | {"k": [w, -w]}, (0.5, 0.5) if weight == "cos" else (-0.5j, 0.5j))]
        p, q = self.wvar
        if weight == "alg":
            return [Piece(plain | {"ends": [p, q]})]
        if weight != "alg-log":
            return [Piece(plain | {"ends": [p, q], "kernel": "log",
                                   "alpha": a if weight == "alg-loga" else b}, (0.5,))]
        middle = a / 2 + b / 2
        return [Piece({"a": a, "b": middle, "kernel": "log", "alpha": a, "ends": [p, 0]}, (0.5,),
                      *_far_end(b, q)),
                Piece({"a": middle, "b": b, "kernel": "log", "alpha": b, "ends": [0, q]}, (0.5,),
                      *_far_end(a, p))]

    def _around_zero(self) -> list[Piece]:
        """The sine cancels a pole of f at 0, which exp(iwx) does not. So there it is sampled with f."""
        w, whole = self.wvar[0], self._pieces(False)[0]
        cuts = [self.low, max(self.low, -1 / abs(w)), min(self.high, 1 / abs(w)), self.high]
        kinds = [whole, Piece({"kernel": "none"}, (1,), "", lambda x: np.sin(w * x)), whole]
        return [kind._replace(fields=kind.fields | {"a": a, "b": b})
                for kind, a, b in zip(kinds, cuts, cuts[1:]) if a < b]

    def _sum(self, f: Traced | Sampled, pieces: list[Piece], tolerance: dict[str, Any]) -> Part:
        fields = {"max_evaluations": self.budget} | tolerance
        if self.points:
            fields["points"] = self.points
        return self._signed([f.integrate(Piece(piece.fields | fields, *piece[1:])) for piece in pieces])

    def _signed(self, parts: list[Part]) -> Part:
        if len(parts) == 1 and self.a <= self.b:
            return parts[0]
        values, errors, statuses, flags = zip(*parts)
        return Part(sum(values) * (1 if self.a <= self.b else -1), sum(errors), max(statuses), all(flags))

    def _to_goal(self, f: Traced | Sampled, pieces: list[Piece], share: float, scale: float = 1) -> Part:
        part = self._sum(f, pieces, self.goal.fields(share, math.prod(f.shape), scale))
        if part.status == NOT_CONVERGED and min(share, scale) < 1 and np.all(part.error < UNBOUNDED):
            part = self._sum(f, pieces, self.goal.fields(1, math.prod(f.shape)))
        # The pieces have cancelled, or a sampled f has shown only now how many values it has.
        if not self.goal.is_met(part) and (part.status == CONVERGED or (self.goal.norm and f.shape)) \
                and np.all(part.error < UNBOUNDED):
            closer = Goal(float(np.min(self.goal.allowed(part.value))), 0, self.goal.norm)
            part = self._sum(f, pieces, closer.fields(0.5 / len(pieces), math.prod(f.shape)))
        return self.goal.judged(part)

    def of_formula(self, f: Traced, limits: dict[str, Any] | None = None) -> Part:
        """`limits` stand in for the lower, "a", or the higher, "b"."""
        pieces = self._pieces(True)
        if limits:
            pieces = [piece._replace(fields=piece.fields | limits) for piece in pieces]
        scale = f.recording.size * min(self.high - self.low, 1)
        return self._to_goal(f, pieces, 1 if f.shape else AIM, scale)

    def of_samples(self, f: Sampled) -> Part:
        f.edges = [self.a, self.b, *self.points]
        part = self._to_goal(f, self._pieces(False), 1)
        has_sine = self.weight == "sin" and self.wvar[0] != 0
        if part.status == NOT_CONVERGED and has_sine and self.low <= 0 <= self.high:
            return self._to_goal(f, self._around_zero(), 1)
        return part

    def within(self, f: Sampled, evaluations: int, rtol: float) -> Part:
        """One try, with few evaluations."""
        f.edges = [self.a, self.b, *self.points]
        return self._sum(f, self._pieces(False), {"rtol": rtol, "max_evaluations": evaluations})

    def piece_by_piece(self, f: Sampled, evaluations: int, rtol: float) -> Part:
        """The same with so many evaluations between each two points, for a line without a weight."""
        f.edges = cuts = [self.low, *self.points, self.high]
        fields = {"kernel": "none", "rtol": rtol, "max_evaluations": evaluations}
        return self._signed([f.integrate(Piece(fields | {"a": a, "b": b})) for a, b in zip(cuts, cuts[1:])])


def _far_end(end: float, exponent: float) -> tuple[str, Callable[[Any], Any]]:
    distance = f"abs(x-{text_of_number(end)})"
    return (f"*{distance}^{text_of_number(exponent)}*log({distance})",
            lambda x: abs(x - end) ** exponent * np.log(abs(x - end)))

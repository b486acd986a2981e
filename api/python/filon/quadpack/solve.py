"""An integral in one variable: from its formula if it has one that can be trusted, and else from samples."""
from __future__ import annotations

import functools
import math
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np

from ..client import BESIDE
from ..connection import FilonError
from ..result import Trace
from ..tracing import Recording, Untraceable, record, spread
from .constants import as_meant, edge_of_domain, is_suspect
from .foreign import from_compiled
from .integrands import CONVERGED, NOT_CONVERGED, ROUNDOFF_LIMITED, UNBOUNDED, Part, Sampled, Traced
from .line import Line


class Solution(NamedTuple):
    part: Part
    is_complex: bool
    evaluations: int
    trace: Trace


def python_function(f: Any, trace: bool) -> tuple[Callable[..., Any], str]:
    """With the reason not to trace it, if there is one."""
    if compiled := from_compiled(f):
        return compiled, "it is compiled"
    if not callable(f):
        raise ValueError(f"the integrand must be callable, but is a {type(f).__name__}; "
                         "filon.integrate takes formulas and data")
    return f, "" if trace else "trace is False"


def _up_to_singular_limits(line: Line, recording: Recording, f: Callable[[float], Any]) -> tuple[Traced,
                                                                                                 Part]:
    """The formula's integral, to a singular point that only rounding parts from a limit."""
    traced, limits = Traced(recording), dict[str, Any]()
    ends = [end for end in (("a", line.low, -1), ("b", line.high, 1)) if 0 < abs(end[1]) < math.inf]
    if ends and not recording.shape and line.a != line.b and not (line.weight or "").startswith("alg"):
        values_at = functools.partial(recording.values_at, BESIDE.ask)
        for (name, end, outward), value in zip(ends, values_at([end[1] for end in ends])):
            if is_suspect(value, recording.size):
                limits[name] = edge_of_domain(values_at, f, end, outward) or as_meant(repr(end), True)
        if limits and all(isinstance(limit, str) for limit in limits.values()):
            traced = Traced(recording, respell=as_meant)
            limits = {name: as_meant(repr(end), True) for name, end, _ in ends}
    return traced, line.of_formula(traced, limits)


def _second_opinion(line: Line, recording: Recording, f: Sampled, traced: Part) -> Part | None:
    """From samples, if they bear out a formula whose own estimate is too wary: its bound on rounding
    grows with each turn of a loop, and its constants may make a pole that nobody meant."""
    try:
        if traced.error >= UNBOUNDED:
            traced = line.of_formula(Traced(recording, respell=as_meant))
        if traced.status == NOT_CONVERGED:
            return None
        part = line.goal.judged(line.within(f, 5000 + 100 * len(line.points), 1e-12))
    except (ArithmeticError, ValueError, FilonError):
        return None
    return part if part.status == CONVERGED and line.goal.is_met(
        part._replace(error=part.error + np.abs(part.value - traced.value))) else None


def solve(function: Any, args: Sequence[Any], line: Line, trace: bool, cache_size: float = 1e8) -> Solution:
    f, reason = python_function(function, trace)
    if not reason:
        try:
            points = [(x,) for x in spread(line.a, line.b)]
            recording = record(BESIDE.ask, f, args, ["x"], points)
            traced, part = _up_to_singular_limits(line, recording, lambda x: f(x, *args))
            if not traced.shape and (part.error >= UNBOUNDED or part.status == ROUNDOFF_LIMITED):
                sampled = Sampled(f, args)
                if whole := _second_opinion(line, traced.recording, sampled, part):
                    return Solution(whole, sampled.is_complex, sampled.evaluations,
                                    Trace(reason="rounding keeps its formula from the tolerance"))
            return Solution(part, traced.is_complex, traced.evaluations, traced.recording.trace())
        except Untraceable as why:
            reason = str(why)
        except FilonError as error:
            reason = f"its formula is refused: {error}"
    sampled = Sampled(f, args, cache_size)
    if line.goal.norm and line.a == line.b:
        sampled(np.array([line.a], float))  # for its shape
    part = line.of_samples(sampled)
    return Solution(part, sampled.is_complex, sampled.evaluations, Trace(reason=reason))

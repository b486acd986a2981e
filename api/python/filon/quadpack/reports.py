"""What SciPy's functions return, and their warning."""
from __future__ import annotations

import functools
import sys
import warnings
from typing import Any, Callable

import numpy as np

from ..result import ToleranceWarning, Trace
from .integrands import ROUNDOFF_LIMITED, STATUSES, UNBOUNDED
from .solve import Solution


class IntegrationWarning(ToleranceWarning):
    """From quad and its kin. If SciPy's is loaded, the warning is one of those too, so filters hold."""


class Outcome(tuple):  # type: ignore[type-arg]
    """SciPy's tuple, which also says whether the integrand was traced."""

    trace: Trace


class Info(dict):  # type: ignore[type-arg]
    """Its keys are attributes too, as quad_vec's are."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]


@functools.lru_cache(None)
def _also(theirs: type | None) -> type[Warning]:
    return type("IntegrationWarning", (IntegrationWarning, theirs), {}) if theirs else IntegrationWarning


def message_of(solution: Solution) -> str:
    """Empty if the tolerance is met."""
    part = solution.part
    if not part.status:
        return ""
    error = float(np.max(part.error))
    if np.isnan(error):
        text = "The integrand is NaN or infinite over a stretch, or an inner integral diverges"
    elif error >= UNBOUNDED:
        text = "The error has no bound: the integral probably diverges"
    elif part.status == ROUNDOFF_LIMITED:
        text = (f"Roundoff keeps the error estimate at {error:.1e}, above the tolerance; if the integral "
                "cancels, give a larger epsabs")
    else:
        text = f"The tolerance is not met, and the error estimate is {error:.1e}"
    return text + ("." if solution.trace.traced else f". The integrand was sampled: {solution.trace.reason}.")


def info_of(solution: Solution) -> dict[str, Any]:
    return {"neval": solution.evaluations, "status": STATUSES[solution.part.status],
            "rigorous": solution.part.rigorous, "trace": solution.trace}


def outcome(solution: Solution, *members: Any, warn: bool = True) -> Outcome:
    """Called from the function that the user called."""
    if warn and solution.part.status:
        theirs = getattr(sys.modules.get("scipy.integrate"), "IntegrationWarning", None)
        warnings.warn(message_of(solution), _also(theirs), stacklevel=3)
    result = Outcome(members)
    result.trace = solution.trace
    return result


def plain(number: Any) -> Any:
    """As SciPy does, this takes an array of one for a number."""
    if isinstance(number, (np.ndarray, np.generic)):
        return number.item() if number.size == 1 else np.array(number)
    return number


def real_pair(solution: Solution, sample: Callable[[], Any] | None = None) -> tuple[Any, Any]:
    """The value and the error. Like SciPy, this refuses Python's complex numbers, and warns of NumPy's."""
    if solution.is_complex:
        advice = "the integrand is complex; give quad complex_func=True, or integrate each part"
        if sample and type(sample()) is complex:
            raise TypeError(advice)
        warnings.warn(f"The imaginary part is discarded: {advice}",
                      getattr(np, "exceptions", np).ComplexWarning,
                      stacklevel=3)
    return plain(solution.part.value.real + 0.0), plain(solution.part.error)

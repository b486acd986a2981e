"""The engine in this process. It takes the daemon's fields, and gives the daemon's answers."""
from __future__ import annotations

import math
from typing import Any, Callable, TypeVar

import numpy as np

from .connection import FilonError
from .function import Function, Phase, retrying

T = TypeVar("T")

_get_errors, _set_errors = getattr(np, "geterrobj", None), getattr(np, "seterrobj", None)

#: Ends a sentence about what the package cannot do as it is installed. Empty if it has the engine.
MISSING = ""
try:
    from . import _engine
except ImportError as _error:
    MISSING = ("the engine in process, which `pip install .` at the root of Filon's repository builds"
               + ("" if "cannot import name" in str(_error) else f" (this one did not load: {_error})"))


class BadGoal(FilonError, ValueError):
    """Beside a callable, release 1.0.0 made a bad tolerance or budget a ValueError."""


class NotFinite(ValueError):
    """A callable is NaN or infinite over a stretch."""


def _quietly(work: Callable[[], T]) -> T:
    """Without NumPy's floating-point warnings. Before NumPy 2, errstate takes as long as an integral."""
    if _get_errors is None or _set_errors is None:
        with np.errstate(all="ignore"):
            return retrying(work)
    before = _get_errors()
    try:
        _set_errors([before[0], 0, None])
        return retrying(work)
    finally:
        _set_errors(before)


def ask(operation: str, fields: dict[str, Any]) -> dict[str, Any]:
    answer = _engine.run(operation, fields)
    if isinstance(answer, dict):
        return answer
    raise FilonError(answer[0], answer[1], answer[2] or None)


def sweep(operation: str, fields: dict[str, Any], f: Callable[[Any], Any],
          phase: Callable[[Any], Any] | None) -> dict[str, Any]:
    """The same for a callable, to a tolerance."""
    amplitude = f if isinstance(f, Function) else Function(f)
    bend = None if phase is None else Phase(phase, "phase")
    answer = _quietly(lambda: _engine.run(operation, fields, amplitude, bend))
    if isinstance(answer, dict):
        return answer
    detail, status, field, x = answer
    if math.isnan(x):
        kind = BadGoal if field in ("rtol", "atol", "max_evaluations") else FilonError
        raise kind(detail, status, field or None)
    for function in (amplitude, bend):
        if function and x in function.raised:
            raise function.raised[x]
    raise NotFinite(f"{'f or phase' if bend else 'f'} is NaN or infinite over a stretch around "
                    f"x = {x!r}; only isolated singularities can be integrated")

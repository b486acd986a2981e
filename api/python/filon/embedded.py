"""The engine in this process. It takes the daemon's requests, and gives the daemon's replies."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np

from .connection import FilonError, refusal
from .encoding import BINARY, JSON, encode
from .function import Function, Phase, retrying

#: Ends a sentence about what the package cannot do as it is installed. Empty if it has the engine.
MISSING = ""
try:
    from . import _engine
except ImportError as _error:
    MISSING = ("the engine in process, which `pip install .` at the root of Filon's repository builds"
               + ("" if "cannot import name" in str(_error) else f" (this one did not load: {_error})"))


class BadGoal(FilonError, ValueError):
    """Beside a callable, release 1.0.0 made a bad tolerance or budget a ValueError."""


def post(path: str, fields: dict[str, Any], binary: bool = True) -> bytes:
    status, data = _engine.post(path, *encode(fields), BINARY if binary else JSON)
    if status != 200:
        raise refusal(status, data)
    return data


def sweep(f: Callable[[Any], Any], phase: Callable[[Any], Any] | None,
          fields: dict[str, Any]) -> list[tuple[complex, float, str, int]]:
    """The value, error estimate, status and evaluations of each item."""
    amplitude, bend = Function(f), None if phase is None else Phase(phase, "phase")
    with np.errstate(all="ignore"):
        status, outcome = retrying(lambda: _engine.sweep(amplitude, bend, *encode(fields)))
    if status == 200:
        return outcome  # type: ignore[no-any-return]
    if status:
        error = refusal(status, outcome)
        if error.field == "samples":  # the daemon's name for values that no formula gave
            error.field = "f"
        if error.field in ("rtol", "atol", "max_evaluations"):
            raise BadGoal(str(error), error.status, error.field)
        raise error
    for function in (amplitude, bend):
        if function and outcome in function.raised:
            raise function.raised[outcome]
    raise ValueError(f"{'f or phase' if bend else 'f'} is NaN or infinite over a stretch around "
                     f"x = {outcome!r}; only isolated singularities can be integrated")

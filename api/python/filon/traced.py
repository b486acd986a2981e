"""integrate(f, trace=True)."""
from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .connection import FilonError
from .items import numbers
from .result import Result, Trace
from .tracing import Untraceable, record, spread

if TYPE_CHECKING:
    from .client import _Beside


def _first(client: _Beside, end: Any, parameters: Any) -> float:
    """The first item's end, as a number."""
    first = numbers("a limit", end).flat[0]
    try:
        return float(first)
    except ValueError:
        return float(client.nodes(1, a=first, b=first, parameters=parameters).flat[0])


def _as_formula(client: _Beside, f: Any, given: dict[str, Any]) -> tuple[Trace, dict[str, Any]]:
    """With the arguments that go with the formula."""
    a, b = (_first(client, default if given.get(name) is None else given[name], given["parameters"])
            for name, default in (("a", -1), ("b", 1)))
    points = [(x,) for x in spread(a, b)]
    amplitude = record(client.ask, f, (), ["x"], points)
    if len(amplitude.texts) > 1:
        raise Untraceable("it returns several formulas, which quad_vec takes")
    text, parameters = amplitude.texts[0], amplitude.parameters_of(*amplitude.texts)
    if given["phase"] is not None:
        phase = record(client.ask, given["phase"], (), ["x"], points, "_g")
        if phase.is_complex or len(phase.texts) > 1:
            raise Untraceable("its phase is not one real formula")
        text += f"*exp(1i*_k*{phase.texts[0]})"
        parameters |= phase.parameters_of(*phase.texts) | {"_k": given["k"]}
        given = given | {"k": 0, "phase": None}
    if hidden := {"i", "pi"} & dict(given["parameters"] or {}).keys():
        raise Untraceable(f"the parameter {min(hidden)} hides the constant")
    return Trace(text, parameters), given | {"parameters": dict(given["parameters"] or {}) | parameters}


def of_trace(client: _Beside, f: Any, given: dict[str, Any]) -> Result:
    if given["over"] is not None or not all(np.size(given.get(end, 0)) for end in "ab"):
        return client.integrate(f, **given)
    try:
        trace, arguments = _as_formula(client, f, given)
        return replace(client.integrate(str(trace.formula), **arguments), trace=trace)
    except Untraceable as why:
        reason = str(why)
    except FilonError as error:
        reason = f"its formula is refused: {error}"
    if given["principal"]:
        raise TypeError(f"principal needs a formula, but f cannot be traced: {reason}")
    return replace(client.integrate(f, **given), trace=Trace(reason=reason))

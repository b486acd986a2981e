"""Tracing a callable, and checking the formula that comes of it."""
from __future__ import annotations

import cmath
import itertools
import math
import sys
from typing import Any, Callable, Iterator, Sequence

import numpy as np

from ..connection import FilonError
from ..result import Trace
from . import check
from .check import modulus
from .standins import Copier
from .tape import Tape, Untraceable
from .terms import COMPLEX, REAL, Term, items_of, stacked, term_of

#: Takes the name of an operation and its fields.
Ask = Callable[[str, dict[str, Any]], dict[str, Any]]
Points = Sequence[Sequence[float]]

#: The callable may overflow at the others.
FEWEST_POINTS = 3


class Recording:
    """What a callable gives. `texts` has one formula for all of `shape`, or else one for each element."""

    def __init__(self, tape: Tape, term: Term) -> None:
        self._tape, self._term = tape, term
        self.shape, self.is_complex = term.shape, term.kind == COMPLEX
        self.texts = [term.text] if term.items is None else [item.text for item in term.items.flat]
        #: The largest finite value where it was checked.
        self.size = 0.0

    def parameters_of(self, *texts: str) -> dict[str, Any]:
        """Formulas, and arrays that broadcast to the shape."""
        return self._tape.parameters_of(*texts)

    def trace(self, reason: str = "") -> Trace:
        return Trace(self.texts[0] if len(self.texts) == 1 else tuple(self.texts),
                     self.parameters_of(*self.texts), reason)

    def verify(self, ask: Ask, call: Callable[..., Any], names: Sequence[str], points: Points) -> None:
        with np.errstate(all="ignore", over="raise"):
            known = [(point, value) for point in points if (value := self._value(call, point)) is not None]
        if len(known) < FEWEST_POINTS:
            raise Untraceable("it overflows at most of the points where the formula would be checked")
        check.check_cuts(self._tape, points)
        for index, text, cases in self._cases(known):
            formula = self._evaluate(ask, text, index, names, [point for point, _ in cases])
            for (point, value), ours in zip(cases, formula):
                theirs = complex(value[index] if index else value)
                size = modulus(theirs)
                self.size = size if self.size < size < math.inf else self.size
                if not modulus(theirs - ours) <= check.CLOSE * size < math.inf:
                    self._excuse(point, index, theirs, ours)

    def values_at(self, ask: Ask, x: Sequence[float]) -> list[complex]:
        """Of a single formula in x."""
        return self._evaluate(ask, self.texts[0], (), ["x"], [(each,) for each in x])

    def _value(self, call: Callable[..., Any], point: Sequence[float]) -> Any:
        try:
            value = call(*point)
        except ArithmeticError:
            return None
        except Exception as error:
            raise Untraceable(f"at {_where(point)} it raises {error!r}") from None
        if isinstance(value, float) and not self.shape:
            return value
        array = np.array(value)
        if array.shape != self.shape or array.dtype.kind not in "biufc":
            raise Untraceable(f"at {_where(point)} it returns something else than when it is traced")
        return array

    def _cases(self, known: list[Any]) -> Iterator[tuple[tuple[int, ...], str, list[Any]]]:
        """Every formula is checked at all points. Of a sweep, each point takes another item."""
        if len(self.texts) == math.prod(self.shape):
            yield from zip(itertools.product(*map(range, self.shape)), self.texts, itertools.repeat(known))
            return
        for n, case in enumerate(known):
            flat = (math.prod(self.shape) - 1) * n // (len(known) - 1)
            yield tuple(map(int, np.unravel_index(flat, self.shape))), self.texts[0], [case]

    def _evaluate(self, ask: Ask, text: str, index: tuple[int, ...], names: Sequence[str],
                  points: Points) -> list[complex]:
        fields = {f"parameters.{name}": meaning if isinstance(meaning, str) else
                  np.broadcast_to(meaning, self.shape).item(index)
                  for name, meaning in self.parameters_of(text).items()} | {"f": text}
        requests: list[dict[str, Any]] = [{"x": [point[0] for point in points]}]
        if list(names) != ["x"]:
            requests = [{"x": [0]} | {name if name == "x" else f"parameters.{name}": x
                                      for name, x in zip(names, point)} for point in points]
        try:
            return [value for request in requests
                    for value in np.frombuffer(ask("evaluate", fields | request)["values"], complex).tolist()]
        except FilonError as error:
            raise Untraceable(f"its formula is refused: {error}") from None

    def _excuse(self, point: Sequence[float], index: tuple[int, ...], theirs: complex, ours: complex) -> None:
        """Raises Untraceable unless rounding explains the difference."""
        if not (cmath.isfinite(theirs) or cmath.isfinite(ours)):
            return
        excess = modulus(theirs - ours) - check.CLOSE * min(modulus(theirs), modulus(ours)) - check.TINY
        if not (excess <= 0 or excess <= check.rounding_of(self._tape, self._term, point, index) < math.inf):
            shown = [value if value.imag else value.real for value in (theirs, ours)]
            raise Untraceable(f"at {_where(point)} it gives {shown[0]!r}, but its formula gives {shown[1]!r}")


def _where(point: Sequence[float]) -> str:
    return repr(point[0] if len(point) == 1 else tuple(point))


def record(ask: Ask, f: Callable[..., Any], args: Sequence[Any], names: Sequence[str], points: Points,
           prefix: str = "_p", apart: bool = False) -> Recording:
    """f(*variables, *args) as formulas in these names, which have been checked at the points. The names
    of their parameters begin with `prefix`, and that with _. Raises Untraceable.
    `apart` asks for a formula for each element."""
    tape = Tape(points[0], sys._getframe(), prefix)
    variables = [Term(tape, name, REAL, float) for name in names]
    copier = Copier(tape)
    try:
        term = term_of(tape, copier.callee(f)(*variables, *map(copier.copy, args)))
        term = stacked(tape, items_of(term)) if apart else term
    except Exception as error:
        raise Untraceable(tape.failure() or f"tracing it raises {error!r}") from None
    finally:
        tape.root = None
        copier.close()
    if tape.failure():
        raise Untraceable(tape.failure())
    recording = Recording(tape, term)
    recording.verify(ask, lambda *point: f(*point, *args), names, points)
    return recording

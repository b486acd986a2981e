"""The record of one call."""
from __future__ import annotations

import math
import re
import sys
from types import FrameType
from typing import TYPE_CHECKING, Any, Callable, NoReturn, Sequence

import numpy as np
from numpy.typing import NDArray

from .inspection import LIBRARIES, objection_to

if TYPE_CHECKING:
    from .terms import Term

#: A longer text becomes a parameter. So a term that is used twice in each turn of a loop stays short.
LONGEST_TEXT = 120
#: No formula holds more.
MOST_STEPS = 30_000

_NAME = re.compile(r"\b_\w+")


class Untraceable(Exception):
    """Its message says why."""


def text_of_number(number: complex) -> str:
    if isinstance(number, complex):
        return f"({text_of_number(number.real)}+{abs(number.imag)!r}i)" if number.imag >= 0 else (
            f"({text_of_number(number.real)}-{-number.imag!r}i)")
    if not math.isfinite(number):
        return "(0/0)" if math.isnan(number) else "(1/0)" if number > 0 else "(-1/0)"
    text = repr(number).removesuffix(".0")
    return f"({text})" if text[0] == "-" else text


class Tape:
    def __init__(self, point: Sequence[float], root: FrameType, prefix: str) -> None:
        """The call is made from the frame `root`. A term that outlives it has its value at `point`."""
        self.point, self._prefix = point, prefix
        self.root: FrameType | None = root
        self.steps: list[Term] = []
        self.parameters: dict[str, str | NDArray[np.float64]] = {}
        #: Why the trace has failed. It is kept here too, since the callable may catch the exception.
        self.objection = ""
        #: Complex terms under a function with a branch cut, and the part that is 0 on that cut.
        self.cuts: list[tuple[Term, str]] = []
        #: The instructions that have asked for a term's class. NumPy does so too, just before it hands a
        #: call to the term, which then strikes that one out.
        self.type_checks: set[tuple[int, int]] = set()
        #: The elements of arrays, by their place.
        self.taken_apart: dict[int, NDArray[Any]] = {}
        self._cleared: set[int] = set()
        self._at_point: list[Any] = []

    def failure(self) -> str:
        return self.objection or ("it checks the type of a variable" if self.type_checks else "")

    def refuse(self, why: str) -> NoReturn:
        self.objection = self.failure() or why
        raise Untraceable(self.objection)

    def admit_step(self) -> None:
        """All code between the root and here could catch what this step would raise for a number."""
        frame = sys._getframe(2)
        while frame is not self.root:
            if id(frame.f_code) not in self._cleared:
                package = str(frame.f_globals["__name__"] if "__name__" in frame.f_globals else "")
                if package.partition(".")[0] not in LIBRARIES and (why := objection_to(frame.f_code)):
                    self.refuse(why)
                self._cleared.add(id(frame.f_code))
            frame = frame.f_back or self.refuse("it computes on another thread")
        if len(self.steps) > MOST_STEPS:
            self.refuse(f"it takes more than {MOST_STEPS} steps")

    def named(self, meaning: str | NDArray[np.float64]) -> str:
        name = f"{self._prefix}{len(self.parameters)}"
        self.parameters[name] = meaning
        return name

    def shortened(self, text: str) -> str:
        return text if len(text) <= LONGEST_TEXT else self.named(text)

    def parameters_of(self, *texts: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        waiting = list(texts) if self.parameters else []
        while waiting:
            for name in _NAME.findall(waiting.pop()):
                if name not in found:
                    found[name] = meaning = self.parameters[name]
                    waiting += [meaning] if isinstance(meaning, str) else []
        return found

    def text_of_item(self, text: str, shape: tuple[int, ...], index: tuple[int, ...]) -> str:
        """With the numbers of one item in place of its arrays."""
        own: dict[str, str] = {}

        def replaced(part: str) -> str:
            return self.shortened(_NAME.sub(lambda name: own[name[0]], part))

        used = self.parameters_of(text)
        for name in sorted(used, key=lambda name: (len(name), name)):  # as they were made
            meaning = used[name]
            own[name] = (replaced(meaning) if isinstance(meaning, str)
                         else text_of_number(np.broadcast_to(meaning, shape).item(index)))
        return replaced(text)

    def replay(self, point: Sequence[float], disturb: Callable[[Any], Any] | None = None) -> list[Any]:
        """The value of each step, from the callable's own functions. The variables come first."""
        values = list(point)
        with np.errstate(all="ignore"):
            for term in self.steps[len(point):]:
                value = term.function(*(values[each.place] for each in term.inputs))
                values.append(disturb(value) if disturb and term.inputs else value)
        return values

    def value_of(self, term: Term) -> Any:
        if not self._at_point:
            self._at_point = self.replay(self.point)
        return self._at_point[term.place]

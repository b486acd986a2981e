"""A proof, from its code, that a function treats each element of an array on its own.

That holds for straight-line arithmetic on numbers and NumPy's elementwise functions, since nothing
there can bring two elements together. Anything that is not known here fails the proof, such as an
instruction of a later Python. That costs time only: function.py then tests the values instead.
"""
from __future__ import annotations

import builtins
import dis
import functools
import inspect
import math
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

#: How deep functions may call each other.
DEPTH = 4

_NUMBERS = frozenset([bool, int, float, complex, np.int32, np.int64, np.float32, np.float64, np.complex128])
#: Elementwise, though not ufuncs. Those of `math` refuse arrays, so they can only get constants.
_KNOWN = frozenset(map(id, [abs, np.where, np.sinc, np.real, np.imag, np.clip, np.ones_like, np.zeros_like,
                            math.sqrt, math.exp, math.log, math.sin, math.cos, math.gamma]))
#: Classes whose objects are elementwise when called, by package and name, so that SciPy need not be loaded.
_CURVES = frozenset([
    *(("numpy", name) for name in "Polynomial Chebyshev Legendre Laguerre Hermite HermiteE".split()),
    *(("scipy", name) for name in "PPoly BSpline CubicSpline PchipInterpolator Akima1DInterpolator interp1d "
                                  "UnivariateSpline InterpolatedUnivariateSpline".split())])
_OPERATORS = "ADD SUBTRACT MULTIPLY TRUE_DIVIDE FLOOR_DIVIDE MODULO POWER AND OR".split()
_HARMLESS = frozenset([
    *(f"{kind}_{name}" for kind in ("BINARY", "INPLACE") for name in _OPERATORS),
    *"UNARY_NEGATIVE UNARY_INVERT COMPARE_OP RESUME NOP COPY_FREE_VARS PUSH_NULL PRECALL CALL CALL_FUNCTION "
     "CALL_METHOD RETURN_VALUE LOAD_SMALL_INT LOAD_FAST LOAD_FAST_LOAD_FAST LOAD_FAST_BORROW STORE_FAST "
     "LOAD_FAST_BORROW_LOAD_FAST_BORROW STORE_FAST_LOAD_FAST".split()])


class _Name(NamedTuple):
    """What code takes from outside, such as np.exp."""

    first: str
    #: Its place in the closure, or None for a global.
    cell: int | None
    attributes: tuple[str, ...] = ()


def _is_arithmetic(step: dis.Instruction) -> bool:
    if step.opname == "BINARY_OP":
        return step.argrepr.rstrip("=") in ("+", "-", "*", "/", "//", "%", "**", "&", "|")
    if step.opname == "LOAD_CONST":
        return type(step.argval) in _NUMBERS
    return step.opname in _HARMLESS or (step.opname == "LOAD_ATTR" and step.argval in ("real", "imag"))


@functools.lru_cache(256)
def _names_in(code: CodeType) -> frozenset[_Name] | None:
    """None unless the code is arithmetic on its arguments and these names."""
    if code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS) or code.co_kwonlyargcount:
        return None
    names: list[_Name] = []
    after_name = False
    for step in dis.get_instructions(code):
        if step.opname == "LOAD_GLOBAL":
            names.append(_Name(step.argval, None))
        elif step.opname == "LOAD_DEREF" and step.argval in code.co_freevars:
            names.append(_Name(step.argval, code.co_freevars.index(step.argval)))
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and after_name:
            names[-1] = names[-1]._replace(attributes=names[-1].attributes + (step.argval,))
        elif _is_arithmetic(step):
            after_name = False
            continue
        else:
            return None
        after_name = True
    return frozenset(names)


def _value_of(name: _Name, f: FunctionType) -> Any:
    """None if it cannot be had without running other code."""
    first, cell, attributes = name
    if cell is None:
        value = f.__globals__[first] if first in f.__globals__ else getattr(builtins, first, None)
    else:
        value = f.__closure__[cell].cell_contents  # type: ignore[index]
    for attribute in attributes:
        value = value.__dict__.get(attribute) if type(value) is ModuleType else None
    return value


def is_elementwise(f: Any, depth: int = DEPTH) -> bool:
    """True if that is certain for f, which may also be a number that a function uses."""
    kind = type(f)
    if kind is np.ufunc or kind is np.vectorize:
        return f.signature is None and not getattr(f, "excluded", None)
    if kind in _NUMBERS or id(f) in _KNOWN:
        return True
    if kind is not FunctionType:
        return (kind.__module__.partition(".")[0], kind.__name__) in _CURVES
    if depth == 0 or (names := _names_in(f.__code__)) is None:
        return False
    for name in names:
        if not is_elementwise(_value_of(name, f), depth - 1):
            return False
    return not f.__defaults__ or all(is_elementwise(value, depth - 1) for value in f.__defaults__)

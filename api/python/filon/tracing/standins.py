"""math takes only floats, so a copy of the callable runs with stand-ins among its globals.

The copy shares its code, and all else that it names, with the original. Nothing shared is changed,
so other threads may call the original meanwhile.
"""
from __future__ import annotations

import builtins
import functools
import sys
from types import CellType, FunctionType, MethodType, ModuleType
from typing import Any, Callable

import numpy as np

from .functions import STAND_INS
from .inspection import LIBRARIES, objection_to
from .tape import Tape
from .terms import open_tape, plain

_STANDARD = getattr(sys, "stdlib_module_names", frozenset()) | LIBRARIES
_WITH_STAND_INS = ("math", "cmath", "numpy")


def _stand_in(original: Any, recorded: Callable[..., Any]) -> Any:
    def call(*values: Any, **options: Any) -> Any:
        tape = open_tape(values)
        return recorded(tape, *values, **options) if tape else original(*map(plain, values), **options)

    class Like(type):
        """A class must still serve as a dtype, and in isinstance."""

        __call__ = staticmethod(call)

        def __instancecheck__(cls, value: Any) -> bool:
            return isinstance(value, original)

    if isinstance(original, type):
        return Like(original.__name__, (original,), {"dtype": np.dtype(original)})
    return call


_BY_ID = {id(original): _stand_in(original, recorded) for original, recorded in STAND_INS.items()}


class _Globals(dict):  # type: ignore[type-arg]
    """It holds only what the copies assign, and looks the rest up as it is needed."""

    def __init__(self, copier: Copier, original: dict[str, Any]) -> None:
        self.copier, self.original = copier, original
        self["__builtins__"] = {"__import__": lambda *names: copier.copy(__import__(*names)),
                                "__build_class__": builtins.__build_class__}

    def __missing__(self, name: str) -> Any:
        return self.copier.copy(self.original[name] if name in self.original else vars(builtins)[name])

    def hand_back(self) -> None:
        for name in self.keys() - {"__builtins__"}:
            self.original[name] = self.pop(name)


class _Module:
    def __init__(self, copier: Copier, module: ModuleType) -> None:
        object.__setattr__(self, "parts", (copier, module))

    def __getattribute__(self, name: str) -> Any:
        copier, module = object.__getattribute__(self, "parts")
        return copier.copy(getattr(module, name))

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(object.__getattribute__(self, "parts")[1], name, value)


def _is_own(module_name: object) -> bool:
    return str(module_name).partition(".")[0] not in _STANDARD


class Copier:
    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._globals: dict[int, _Globals] = {}
        #: By the id of the original, which is kept so that no other object gets that id.
        self._copies: dict[int, tuple[Any, Any]] = {}

    def close(self) -> None:
        for names in self._globals.values():
            names.hand_back()

    def copy(self, value: Any) -> Any:
        """What a copy sees in place of this value. Most values stay themselves."""
        kind = type(value)
        if kind is float or kind is np.ufunc or self._tape.root is None:
            return value
        if id(value) in _BY_ID:
            return _BY_ID[id(value)]
        if id(value) in self._copies:
            return self._copies[id(value)][1]
        if kind is ModuleType and (value.__name__ in _WITH_STAND_INS or _is_own(value.__name__)):
            return self._keep(value, _Module(self, value))
        if kind is FunctionType and _is_own(value.__module__):
            return self._function(value)
        if kind is MethodType:
            return MethodType(self.copy(value.__func__), value.__self__)
        if kind is functools.partial:
            return kind(*map(self.copy, (value.func, *value.args)), **self._named(value.keywords))
        return value

    def callee(self, f: Any) -> Any:
        """The same for the callable itself, which may be an object of the user's class."""
        method = getattr(type(f), "__call__", None)
        return MethodType(self.copy(method), f) if type(method) is FunctionType else self.copy(f)

    def _keep(self, original: Any, copy: Any) -> Any:
        self._copies[id(original)] = original, copy
        return copy

    def _named(self, values: dict[str, Any]) -> dict[str, Any]:
        return {name: self.copy(value) for name, value in values.items()}

    def _function(self, f: FunctionType) -> Any:
        if type(f.__globals__) is _Globals:
            return f
        if why := objection_to(f.__code__):
            self._tape.refuse(why)
        if id(f.__globals__) not in self._globals:
            self._globals[id(f.__globals__)] = _Globals(self, f.__globals__)
        self._keep(f, f)  # for a closure that holds itself
        copy = FunctionType(f.__code__, self._globals[id(f.__globals__)], f.__name__,
                            f.__defaults__ and tuple(map(self.copy, f.__defaults__)),
                            f.__closure__ and tuple(map(self._cell, f.__closure__)))
        copy.__kwdefaults__ = f.__kwdefaults__ and self._named(f.__kwdefaults__)
        copy.__dict__ = f.__dict__
        return self._keep(f, copy)

    def _cell(self, cell: CellType) -> CellType:
        try:
            contents = cell.cell_contents
        except ValueError:  # it is empty
            return cell
        copy = self.copy(contents)
        return cell if copy is contents else CellType(copy)

"""A ctypes function or a LowLevelCallable as a Python function of floats."""
from __future__ import annotations

import ctypes
import sys
from ctypes import CFUNCTYPE, POINTER, PYFUNCTYPE, c_char_p, c_double, c_int, c_void_p, py_object
from typing import Any, Callable

_SIGNATURES = {"double (double)": (c_double,), "double (double, void *)": (c_double, c_void_p),
               "double (int, double *)": (c_int, POINTER(c_double)),
               "double (int, double *, void *)": (c_int, POINTER(c_double), c_void_p)}


def _caller(address: int | None, types: tuple[Any, ...], data: int | None,
            owner: object) -> Callable[..., float]:
    function = CFUNCTYPE(c_double, *types)(address or 0)
    rest = (data,) if types[-1] is c_void_p else ()

    def call(*values: float, _kept_alive: object = owner) -> Any:
        if types[0] is c_double:
            return function(values[0], *rest)
        return function(len(values), (c_double * len(values))(*values), *rest)
    return call


def _from_capsule(callback: Any) -> Callable[..., float]:
    if callback.signature not in _SIGNATURES:
        raise ValueError(f"a LowLevelCallable has the signature {callback.signature!r}, but needs one of: "
                         + "; ".join(_SIGNATURES))
    capsule = tuple.__getitem__(callback, 0)
    pointer = PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))
    context = PYFUNCTYPE(c_void_p, py_object)(("PyCapsule_GetContext", ctypes.pythonapi))
    return _caller(pointer(capsule, callback.signature.encode()), _SIGNATURES[callback.signature],
                   context(capsule), callback)


def _from_ctypes(function: Any) -> Callable[..., float]:
    """As in SciPy, (int, double) stands for a count and an array."""
    types = tuple(function.argtypes or ())
    types = _SIGNATURES["double (int, double *)"] if types == (c_int, c_double) else types
    if function.restype is not c_double or types not in _SIGNATURES.values():
        raise ValueError(
            "a ctypes function needs restype and argtypes that make one of: " + "; ".join(_SIGNATURES))
    return _caller(ctypes.cast(function, c_void_p).value, types, None, function)


def from_compiled(f: Any) -> Callable[..., float] | None:
    """None if f is not compiled."""
    if isinstance(f, ctypes._CFuncPtr):  # type: ignore[attr-defined]
        return _from_ctypes(f)
    if isinstance(f, tuple) and isinstance(f, getattr(sys.modules.get("scipy"), "LowLevelCallable", ())):
        return _from_capsule(f)
    return None

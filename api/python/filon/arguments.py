"""From the arguments of a function to the fields of a request."""
from __future__ import annotations

import os
from typing import Any, Literal, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from .items import numbers

Kernel = Optional[Literal["log", "none", "cauchy", "power", "h0", "h1_over_r"]]
Order = Literal["descending", "ascending"]
Interpolation = Optional[Literal["cubic", "linear"]]
Parameters = Optional[Mapping[Any, ArrayLike]]
Over = Union[None, str, Sequence[Any]]


def degree(N: int) -> int:
    if N != int(N):
        raise ValueError(f"N must be a whole number, not {N}")
    return int(N)


def is_masked(array: object) -> bool:
    return isinstance(array, np.ma.MaskedArray) and bool(array.mask.any())


def places(x: ArrayLike | None, interpolation: Interpolation, order: Order | None) -> dict[str, Any]:
    """The fields that say where samples lie."""
    if x is not None and not isinstance(x, str):
        x = numbers("x", x)
        if x.ndim != 1 or x.size < 2:
            raise ValueError(f'x must be "uniform" or a row of 2 or more points, but has the shape {x.shape}')
        x = x.tolist() if x.dtype == object else x
    given = {"x": x, "interpolation": interpolation, "order": order}
    return {name: value for name, value in given.items() if value is not None}


def column_names(columns: str | Sequence[str | int], f: object) -> str:
    """In a list, a string is a name even if it has a comma or reads as a number."""
    if not isinstance(f, os.PathLike):
        raise TypeError("columns is for a file, given as a pathlib.Path; for an array, pass one column as f "
                        "and another as x")
    if isinstance(columns, str):
        return columns
    return ",".join(f'"{name}"' if isinstance(name, str) and ("," in name or name.strip().isdigit())
                    else str(name) for name in columns)


def _limit(value: Any) -> str:
    if isinstance(value, str):
        if ".." in value or ";" in value:
            raise ValueError(f"over has the limit {value!r}, which is several")
        return "-inf" if value == "-oo" else "inf" if value == "oo" else value
    if np.ndim(value):
        raise TypeError("a limit in over is one number or formula; to sweep over it, name a parameter there")
    if np.isnan(complex(value)):
        raise ValueError(f"over has the limit {value}; write a complex infinity as text, such as '1+i*inf'")
    if not np.iscomplexobj(value):
        return repr(float(value))
    return f"{float(value.real)!r}{'-' if value.imag < 0 else '+'}i*{abs(float(value.imag))!r}"


def text_of_over(over: str | Sequence[Any]) -> str:
    """Lists would not go in a query."""
    if isinstance(over, str):
        return over
    entries = [over] if len(over) and isinstance(over[0], str) and "=" not in over[0] else over
    if not all(isinstance(entry, str) or (isinstance(entry, (list, tuple)) and entry) for entry in entries):
        raise TypeError(f'over needs entries such as ("x", 0, 1), but is {over!r}')
    return "; ".join(entry if isinstance(entry, str)
                     else f"{entry[0]} = " + " .. ".join(map(_limit, entry[1:]))
                     for entry in entries)


def variables(over: Over, principal: bool, f: object) -> dict[str, Any]:
    """The fields over and principal."""
    if not isinstance(f, str):
        raise TypeError(f"{'principal' if over is None else 'over'} needs f as a formula or a SymPy "
                        "expression; for a callable, see trace=True, dblquad, tplquad and nquad")
    fields: dict[str, Any] = {"principal": True} if principal else {}
    return fields if over is None else fields | {"over": text_of_over(over)}


def doubt_about_ends(f: Any, a: ArrayLike) -> str:
    """integrate(y, x) is a habit from simpson, but here the second argument is a."""
    if isinstance(a, (float, int, str)) or callable(f) or isinstance(f, (str, os.PathLike)):
        return ""
    shape = np.shape(a)
    if not shape or shape[-1:] != np.shape(f)[-1:]:
        return ""
    return ("the second argument is the lower limit a, so this is one integral for each of its "
            f"{shape[-1]} entries; if those are the points of the samples, write integrate(y, x=...). "
            "If they are limits, give b too")


def per_item(parameters: Parameters, **fields: Any) -> dict[str, Any]:
    if parameters:
        fields |= {f"parameters.{name}": value for name, value in parameters.items()}
    return fields


def for_all(kernel: Kernel, **given: Any) -> dict[str, Any]:
    fields: dict[str, Any] = {} if kernel is None else {"kernel": kernel}
    for name, value in given.items():
        if value is None:
            continue
        if isinstance(value, (float, int)):
            fields[name] = float(value)
        else:
            array = numbers(name, value)
            fields[name] = (array.ravel() if array.ndim else array).tolist()
    return fields

"""A user's function, called on arrays if it takes them, and otherwise point by point."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

#: What Python raises where NumPy would return NaN or infinity.
UNDEFINED = (ArithmeticError, ValueError)
#: What code that was written for arrays raises on a float.
MISUSED = (TypeError, AttributeError)

_REAL = np.dtype(float)


class Function:
    """It is NaN where f raises one of UNDEFINED, since a singular end looks like that. Whoever
    cannot do without such a value raises the exception after all: it is kept in `raised`."""

    def __init__(self, f: Callable[[Any], Any], name: str = "f") -> None:
        self._f, self.name = f, name
        self._takes_arrays: bool | None = None
        self.raised: dict[float, Exception] = {}

    def __call__(self, doubles: Any) -> Array:
        """A buffer of doubles to as many float64 or complex128."""
        x = np.frombuffer(doubles)
        # An array of one passes for a scalar, so it shows nothing.
        if self._takes_arrays or (self._takes_arrays is None and len(x) > 1):
            try:
                values = np.asarray(self._f(x.copy()))
            except (OSError, MemoryError):
                raise
            except Exception as error:
                if self._takes_arrays:
                    return self._around(error, x)
            else:
                if values.shape == x.shape:
                    self._takes_arrays = True
                    return self._numbers(values)
            self._takes_arrays = False
        return self._by_points(x)

    def _around(self, error: Exception, x: Array) -> Array:
        """f has taken other arrays, so the error is real unless some points account for it."""
        if not isinstance(error, UNDEFINED):
            raise error
        values = self._by_points(x)
        if self.raised.keys().isdisjoint(x.tolist()):
            raise error
        return values

    def _by_points(self, x: Array) -> Array:
        f, values = self._f, []
        for point in x.tolist():
            try:
                try:
                    values.append(f(point))
                except MISUSED as error:
                    values.append(self._as_array_of_one(point, error))
            except UNDEFINED as error:
                self.raised[point] = error
                values.append(np.nan)
        try:
            return self._numbers(np.array(values).reshape(len(x)))
        except ValueError:  # not all of one shape, or not of one number
            return self._numbers(np.array([self._single(value) for value in values]))

    def _as_array_of_one(self, point: float, error: Exception) -> Any:
        try:
            return self._f(np.array([point]))
        except MISUSED:
            if "'float'" in str(error):  # so the first one only says that f wants arrays
                raise
        raise error

    def _single(self, value: Any) -> Any:
        if np.size(value) != 1:
            raise TypeError(f"{self.name} must return one number for each x, not an array of shape "
                            f"{np.shape(value)}") from None
        return np.ravel(value)[0]

    def _numbers(self, values: Array) -> Array:
        if values.dtype is _REAL and values.flags.carray:
            return values
        if values.dtype.kind in "biufc":
            return values.astype(complex if values.dtype.kind == "c" else float)
        for value in values.tolist():  # such as mpmath's numbers, or the None of a missing return
            if not hasattr(value, "__float__") and not hasattr(value, "__complex__") \
                    and not isinstance(value, complex):
                raise TypeError(f"{self.name} must return numbers, but returned {value!r}")
        return values.astype(complex)


class Phase(Function):
    def __call__(self, doubles: Any) -> Array:
        values = super().__call__(doubles)
        if values.dtype.kind == "c" and values.imag.any():
            raise TypeError("phase must be real; put its imaginary part in f")
        return values

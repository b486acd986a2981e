"""A user's function, called on arrays if that gives the same values, and otherwise point by point."""
from __future__ import annotations

import cmath
import warnings
from typing import Any, Callable, TypeVar

import numpy as np
from numpy.typing import NDArray

from .elementwise import is_elementwise

Array = NDArray[Any]
T = TypeVar("T")

#: What Python raises where NumPy would return NaN or infinity.
UNDEFINED = (ArithmeticError, ValueError)
#: What code that was written for arrays raises on a float.
MISUSED = (TypeError, AttributeError)

#: The first so many points are tested alone. Then it is one in so many, up to a limit for one array.
FIRST_TESTS, ONE_IN, MOST_TESTS = 33, 32, 64
#: Its multiples spread over an array without any symmetry.
GOLDEN = (5 ** 0.5 - 1) / 2
#: How far a value may depend on its array: through the order of sums, and through a solver's last step.
ROUNDING, SOLVING = 2.0 ** -48, 1e-6

_REAL = np.dtype(float)


class Retracted(TypeError):
    """Values that a Function has given are in doubt. It goes point by point from now on."""


def retrying(work: Callable[[], T]) -> T:
    """Does work again if one of its Functions retracts, which each does once at most."""
    while True:
        try:
            return work()
        except Retracted:
            continue


def unmasked(values: Any) -> Any:
    """What is masked has no value."""
    if not isinstance(values, np.ma.MaskedArray):
        return values
    return np.where(values.mask, np.nan, values.data)


class Function:
    """It is NaN where f raises one of UNDEFINED, since a singular end looks like that. Whoever
    cannot do without such a value raises the exception after all: it is kept in `raised`.

    A result of the right shape does not show that f works point by point: a sum or a norm that was
    written for one x runs over the whole array. So unless f's code proves it, points of each array
    are given to f again, alone. Call it within `retrying`, for the case that a later array fails."""

    def __init__(self, f: Callable[[Any], Any], name: str = "f") -> None:
        self._f, self.name = f, name
        self._takes_arrays: bool | None = None
        self._proven = False
        self._tested = 0
        #: What a float raises in an f that wants arrays.
        self._misused: tuple[type[Exception], ...] = MISUSED
        self.raised: dict[float, Exception] = {}

    def __call__(self, doubles: Any) -> Array:
        """A buffer of doubles to as many float64 or complex128."""
        x = np.frombuffer(doubles)
        # An array of one passes for a scalar, so it shows nothing.
        if self._takes_arrays or (self._takes_arrays is None and len(x) > 1):
            try:
                values = self._f(x.copy())
                values = values if type(values) is np.ndarray else np.asarray(unmasked(values))
            except (OSError, MemoryError):
                raise
            except Exception as error:
                if self._takes_arrays:
                    return self._around(error, x)
            else:
                if values.shape == x.shape:
                    if not self._takes_arrays:
                        self._proven = is_elementwise(self._f)
                    numbers = self._numbers(values if self._proven else values.copy())  # f may reuse it
                    if self._proven or self._holds_alone(x, numbers):
                        self._takes_arrays = True
                        return numbers
            trusted, self._takes_arrays = self._takes_arrays, False
            if trusted:
                raise Retracted(f"the value of {self.name} at one x depends on the others in the array; "
                                f"pass numpy.vectorize({self.name})")
        return self._by_points(x)

    def _holds_alone(self, x: Array, values: Array) -> bool:
        """Whether the points that are due for a test have the same values by themselves."""
        count = min(max(FIRST_TESTS - self._tested, 1 + len(x) // ONE_IN), MOST_TESTS)
        due = range(len(x)) if count >= len(x) else [
            int(len(x) * (n * GOLDEN % 1)) for n in range(self._tested + 1, self._tested + 1 + count)]
        self._tested += len(due)
        for j in due:
            alone, among = self._alone(x[j:j + 1]), values.item(j)
            if alone == among:
                continue
            if alone is None:
                return False
            if not (cmath.isfinite(alone) or cmath.isfinite(among)):
                continue
            sizes = np.sort(abs(values[np.isfinite(values)]))
            size = max(min(abs(alone), abs(among)), sizes[len(sizes) // 4] if len(sizes) else 0)
            if not abs(alone - among) <= ROUNDING * size:
                self._give_up_arrays(x.item(j), abs(alone - among) <= SOLVING * size)
                return False
        return True

    def _alone(self, point: Array) -> complex | None:
        """f on an array of this point only, or None if it will not give one value for that."""
        failure = None
        # Some code loses an axis of length 1, so the last try has the point twice.
        for copies in (1, 1, 2):
            try:
                values = self._f(point.repeat(copies))
            except Exception as error:
                failure = error
                continue
            if failure and copies == 1:  # so the array was not the cause
                raise failure
            values = values if type(values) is np.ndarray else np.asarray(unmasked(values))
            return self._numbers(values.ravel()).item(0) if values.size == copies else None
        return None

    def _give_up_arrays(self, point: float, nearly_agrees: bool) -> None:
        """Code for floats means its value at a float. Code for arrays alone may have meant the others."""
        try:
            self._f(point)
        except ArithmeticError:
            pass
        except Exception as error:
            self._misused += (type(error),)
            if not nearly_agrees:
                warnings.warn(f"{self.name} takes only arrays, and its value at x = {point!r} depends on the "
                              "other points in the array; it gets arrays of one point", stacklevel=2)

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
                    value = f(point)
                except self._misused as error:
                    value = self._as_array_of_one(point, error)
            except UNDEFINED as error:
                self.raised[point] = error
                value = np.nan
            values.append(value if type(value) is float else unmasked(value))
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

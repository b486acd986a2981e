"""Three ways to integrate one text: as a formula, as a plain callback, and by SciPy's quad."""
import ctypes
import math
from ctypes import POINTER, Structure, byref, c_double, c_int, c_size_t, c_ubyte, c_void_p, pointer, sizeof
from typing import Any, Callable, NamedTuple

import numpy as np
from scipy.integrate import quad

from families import Integral

CONVERGENCE = ("converged", "roundoff_limited", "not_converged")
MAX_EVALUATIONS = 100000  # the library's default
SUBINTERVALS = 1000  # SciPy's default of 50 would make it give up early
NUMPY = {**vars(np), "atan": np.arctan}
MATH = {**vars(math), "sign": lambda u: (u > 0) - (u < 0)}


class Outcome(NamedTuple):
    status: str
    value: complex
    estimate: float
    evaluations: int
    rigorous: bool = False


class Problem(Structure):
    _fields_ = [("size", c_size_t), ("alpha", c_double), ("k", c_double), ("a", c_double), ("b", c_double),
                ("kernel", c_int), ("offset", c_double), ("exponent", c_double), ("wavenumber", c_double),
                ("ends", c_double * 2)]


class Options(Structure):
    _fields_ = [("size", c_size_t), ("rtol", c_double), ("atol", c_double), ("max_evaluations", c_size_t),
                ("points", c_void_p), ("point_count", c_size_t), ("interrupt", c_void_p), ("phase", c_void_p),
                ("a_rest", POINTER(c_double)), ("b_rest", POINTER(c_double)), ("max_bytes", c_size_t),
                ("rigorous", POINTER(c_ubyte)), ("principal", c_int)]


class Result(Structure):
    _fields_ = [("re", c_double), ("im", c_double), ("estimate", c_double), ("evaluations", c_size_t),
                ("convergence", c_int)]


Function = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, c_void_p, c_void_p)


def function_of(text: str, names: dict[str, Any]) -> Callable[[Any], Any]:
    """The text in plain doubles, as a user would write it in Python."""
    f: Callable[[Any], Any] = eval("lambda x: " + text.replace("^", "**"), names)
    return f


def ends_of(integral: Integral) -> tuple[float, float]:
    return float(eval(integral.a, MATH)), float(eval(integral.b, MATH))


def doubles_at(address: int, count: int) -> Any:
    return np.asarray((c_double * count).from_address(address))


def callback_of(text: str) -> Any:
    f = function_of(text, NUMPY)

    def fill(_: int, count: int, x: int, values: int) -> int:
        doubles_at(values, 2 * count)[::2] = f(doubles_at(x, count))
        return 0

    return Function(fill)


class Library:
    def __init__(self, path: str) -> None:
        self.c = ctypes.CDLL(path)

    def parse(self, text: str) -> c_void_p:
        formula = c_void_p()
        if self.c.filon_formula_create(text.encode(), None, c_size_t(0), byref(formula), None):
            raise ValueError(f"{text} does not parse")
        return formula

    def rest_of(self, end: str) -> Any:
        """What rounding to a double leaves of an end such as "pi/2"."""
        value, rest = c_double(), c_double()
        if "inf" not in end:
            formula = self.parse(end)
            self.c.filon_formula_number(formula, c_size_t(0), byref(value), byref(rest))
            self.c.filon_formula_free(formula)
        return pointer(rest)

    def call(self, entry: Any, f: Any, integral: Integral, rtol: float, **more: Any) -> Outcome:
        kernel, fields = c_int(), integral.fields
        if self.c.filon_kernel_from_name(integral.kernel.encode(), byref(kernel)):
            raise ValueError(f"{integral.kernel} is no kernel")
        problem = Problem(sizeof(Problem), fields["alpha"], fields["k"], *ends_of(integral), kernel,
                          fields["offset"],
                          fields["exponent"], fields["wavenumber"], (fields["pa"], fields["pb"]))
        rigorous = c_ubyte()
        options = Options(sizeof(Options), rtol, 0, MAX_EVALUATIONS, rigorous=pointer(rigorous), **more)
        result = Result()
        if entry(byref(problem), f, None, byref(options), byref(result), None):
            return Outcome("refused", 0, math.inf, 0)
        value = complex(result.re, result.im) if result.im else result.re
        return Outcome(CONVERGENCE[result.convergence], value, result.estimate, result.evaluations,
                       bool(rigorous.value))

    def formula(self, integral: Integral, rtol: float, principal: bool = False) -> Outcome:
        formula = self.parse(integral.f)
        outcome = self.call(self.c.filon_integrate_formula, formula, integral, rtol, principal=principal,
                            a_rest=self.rest_of(integral.a), b_rest=self.rest_of(integral.b))
        self.c.filon_formula_free(formula)
        return outcome

    def callback(self, integral: Integral, rtol: float) -> Outcome:
        with np.errstate(all="ignore"):
            return self.call(self.c.filon_integrate, callback_of(integral.f), integral, rtol)


def scipy_quad(integral: Integral, rtol: float) -> Outcome:
    quick, lenient = function_of(integral.f, MATH), function_of(integral.f, NUMPY)

    def f(x: float) -> float:
        try:
            return float(quick(x))
        except (ArithmeticError, ValueError, TypeError):  # where NumPy has an infinity or a NaN
            with np.errstate(all="ignore"):
                return float(lenient(np.float64(x)))

    value, estimate, details, *warning = quad(f, *ends_of(integral), epsabs=0, epsrel=rtol,
                                              limit=SUBINTERVALS, full_output=True)
    if not math.isfinite(value):
        return Outcome("refused", 0, math.inf, details["neval"])
    return Outcome("not_converged" if warning else "converged", value, estimate, details["neval"])

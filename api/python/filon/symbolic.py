"""A SymPy expression as a formula, read from its tree. SymPy is imported only by whoever passes one."""
from __future__ import annotations

import re
import sys
from dataclasses import replace
from typing import Any, Callable, Mapping

import numpy as np

from .connection import FilonError
from .result import Result, Trace
from .tracing.tape import text_of_number

_SAME = ("exp log sin cos tan csc sec cot asin acos atan acsc asec acot sinh cosh tanh csch sech coth "
         "asinh acosh atanh acsch asech acoth atan2 sign floor arg re im gamma digamma factorial zeta "
         "erf erfc erfi erfinv besselj bessely besseli besselk hankel1 hankel2 airyai airybi fresnels "
         "fresnelc beta polylog uppergamma lowergamma legendre hermite laguerre chebyshevt")
#: By the name of SymPy's class. A function with more arguments than the library's is refused there.
_NAMES = {name: name for name in _SAME.split()} | {
    "Abs": "abs", "conjugate": "conj", "ceiling": "ceil", "Mod": "mod", "Heaviside": "heaviside",
    "jn": "spherical_jn", "yn": "spherical_yn", "Si": "sinint", "Ci": "cosint", "Ei": "expi",
    "LambertW": "lambertw", "elliptic_k": "ellipk", "elliptic_e": "ellipe", "loggamma": "loggamma"}
_TEMPLATES = {
    "sinc": "sinc({}/{pi})", "frac": "mod({},1)", "erf2": "(erf({1})-erf({0}))", "li": "expi(log({}))",
    "binomial": "(gamma({0}+1)/gamma({1}+1)/gamma({0}-{1}+1))", "StrictLessThan": "({}<{})",
    "LessThan": "({}<={})", "StrictGreaterThan": "({}>{})", "GreaterThan": "({}>={})",
    "Equality": "where({}-{},0,1)", "Unequality": "where({}-{},1,0)", "Not": "(1-{})", "BooleanTrue": "1",
    "BooleanFalse": "0", "Exp1": "exp(1)", "ImaginaryUnit": "1i", "Pi": "{pi}", "Infinity": "inf",
    "NegativeInfinity": "(-inf)", "UnevaluatedExpr": "{}"}
#: Where ours is NaN for a real argument, SymPy's is complex.
_LEAVE_THE_LINE = frozenset("log loggamma".split())
#: On their branch cuts SymPy may take another side than ours.
_INVERSES = frozenset("asin acos atan acsc asec acot asinh acosh atanh acsch asech acoth".split())


class Unwritable(ValueError):
    """The expression holds something that formulas lack."""


def is_symbolic(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def holds_symbols(*values: Any) -> bool:
    return "sympy" in sys.modules and any(
        holds_symbols(*value.keys(), *value.values()) if isinstance(value, dict) else
        holds_symbols(*value[:1000]) if isinstance(value, (list, tuple)) else is_symbolic(value)
        for value in values)


class Writer:
    def __init__(self, names: Mapping[str, str], complex_roots: bool = False) -> None:
        """`names` has what to call each symbol, by its own name."""
        self._names, self._shift = names, "+0i" if complex_roots else ""
        self._pi = "acos(-1)" if "pi" in names.values() else "pi"

    def __call__(self, node: Any) -> str:
        kind = type(node).__name__
        if node.is_Symbol:
            return self._names[node.name]
        if node.is_Rational:
            return f"({node.p}/{node.q})" if node.q != 1 else f"({node.p})"
        if not str(type(node).__module__).startswith("sympy."):  # a user's Function, whatever its name
            raise Unwritable(f"formulas have no {kind}")
        if kind in _TEMPLATES:
            return _TEMPLATES[kind].format(*map(self, node.args), pi=self._pi)
        if node.is_Float or node.is_NumberSymbol:
            return text_of_number(float(node))
        if kind in _NAMES:
            return self._call(kind, node.args)
        return self._compound(kind, node)

    def _call(self, kind: str, arguments: tuple[Any, ...]) -> str:
        texts = ",".join(map(self, arguments))
        if kind in _INVERSES and self._shift:
            raise Unwritable(f"{kind} may be on its branch cut")
        if kind == "loggamma" and not self._shift:  # ours is log|gamma| for a real argument
            return f"(loggamma({texts})+0*log({texts}))"
        return f"{_NAMES[kind]}({texts}{self._shift if kind in _LEAVE_THE_LINE else ''})"

    def _compound(self, kind: str, node: Any) -> str:
        parts = node.args
        if kind in ("Add", "Mul", "And"):
            return "(" + ("+" if kind == "Add" else "*").join(map(self, parts)) + ")"
        if kind == "Or":
            return "(" + "+".join(map(self, parts)) + ">0)"
        if kind == "Pow":
            return self._power(*parts)
        if kind in ("Min", "Max"):
            return "".join(f"{kind.lower()}({self(part)}," for part in parts[:-1]) + self(parts[-1]) + ")" * (
                len(parts) - 1)
        if kind == "Piecewise":
            text = "(0/0)"
            for value, condition in reversed(parts):
                test = self(condition)
                text = self(value) if test == "1" else f"where({test},{self(value)},{text})"
            return text
        if kind in ("polygamma", "expint") and parts[0] == (kind == "expint") + 0:
            return f"{'exp1' if kind == 'expint' else 'digamma'}({self(parts[1])})"
        if kind == "hyper" and (len(node.ap), len(node.bq)) in ((1, 1), (2, 1)):
            return f"hyp{len(node.ap)}f1({','.join(map(self, (*node.ap, *node.bq, node.argument)))})"
        raise Unwritable(f"formulas have no {kind}")

    def _power(self, base: Any, exponent: Any) -> str:
        if exponent.is_negative and exponent.is_Rational:
            return f"(1/{self._power(base, -exponent)})"
        text = self(base) if exponent.is_integer or not self._shift else f"({self(base)}+0i)"
        if 2 * exponent == 1:
            return f"sqrt({text})"
        return text if exponent == 1 else f"({text}^{self(exponent)})"


def _is_free_to_use(name: str) -> bool:
    return bool(re.fullmatch(r"(?!(inf|oo|infinity)$)[a-z]\w{0,62}", name, re.ASCII | re.IGNORECASE))


def _entries(over: Any) -> list[Any]:
    return list(over) if isinstance(over[0], (list, tuple)) or type(over[0]).__name__ == "Tuple" else [over]


class Symbolic:
    """A call of `integrate` with SymPy's objects in it, and the same with formulas in their place."""

    def __init__(self, f: Any, arguments: dict[str, Any]) -> None:
        self.f, self._arguments = f, dict(arguments)
        self._parameters = {getattr(name, "name", name): value
                            for name, value in (arguments["parameters"] or {}).items()}
        if type(f).__name__ == "Integral":
            self._take_limits(f)
        over = self._arguments["over"]
        self._variables = (re.findall(r"(?:^|;)\s*(\w+)\s*=", over) if isinstance(over, str) else
                           [getattr(entry[0], "name", entry[0]) for entry in _entries(over)] if over else [])
        self._names = {name: name if _is_free_to_use(name) and (over or name != "x") else f"_s{n}"
                       for n, name in enumerate([*self._parameters, *self._variables])}
        symbols = f.free_symbols if is_symbolic(f) else ()
        free = sorted({symbol.name for symbol in symbols} - self._names.keys())
        if len(free) > (0 if over else 1):
            raise ValueError(f"the expression has the free symbols {', '.join(free)}; give their values in "
                             "parameters, or name the variables in over")
        self._names |= dict.fromkeys(free, "x")

    def _take_limits(self, integral: Any) -> None:
        if self._arguments["over"] is not None or "a" in self._arguments or "b" in self._arguments:
            raise TypeError("an Integral has its own limits, so leave out a, b and over")
        if any(len(limits) != 3 for limits in integral.limits):
            raise ValueError("each variable of an Integral needs two limits, as in Integral(f, (x, 0, 1))")
        self.f = integral.function
        self._arguments["over"] = [tuple(limits) for limits in reversed(integral.limits)]

    def _written(self, value: Any) -> Any:
        if isinstance(value, (list, tuple)) or type(value).__name__ == "Tuple":
            return [self._written(entry) for entry in value]
        if not is_symbolic(value):
            return value
        if missing := {symbol.name for symbol in value.free_symbols} - self._names.keys():
            raise ValueError(f"{value} has the free symbol {min(missing)}; give its value in parameters")
        return float(value) if value.is_Number and value.is_infinite else Writer(self._names)(value)

    def arguments(self) -> dict[str, Any]:
        written = {name: self._written(value) for name, value in self._arguments.items()
                   if name not in ("over", "parameters") and value is not None}
        over = self._arguments["over"]
        if over is not None:
            written["over"] = over if isinstance(over, str) else [
                [self._names[name], *self._written(list(entry[1:]))]
                for name, entry in zip(self._variables, _entries(over))]
        return written | {"parameters": {self._names[name]: self._written(value)
                                         for name, value in self._parameters.items()}}

    def formula(self, complex_roots: bool = False) -> Any:
        return Writer(self._names, complex_roots)(self.f) if is_symbolic(self.f) else self.f

    def sampled(self) -> tuple[Any, dict[str, Any]] | None:
        """A callable through SymPy's evalf, and its arguments. None unless there is one real variable,
        and one number for each parameter."""
        sympy, arguments = sys.modules["sympy"], self.arguments()
        over = arguments.pop("over", None)
        is_line = not over or (not isinstance(over, str) and (len(over), len(over[0])) == (1, 3))
        is_sweep = any(np.ndim(value) or isinstance(value, str) for value in self._parameters.values())
        if not is_line or is_sweep or arguments.get("principal"):
            return None
        f = self.f.subs({symbol: self._parameters[symbol.name] for symbol in self.f.free_symbols
                         if symbol.name in self._parameters})
        if len(f.free_symbols) > 1 or f.atoms(sympy.DiracDelta, sympy.Derivative,
                                              sympy.core.function.AppliedUndef):
            return None
        if over:
            arguments["a"], arguments["b"] = over[0][1:]
        if not any(isinstance(value, str) for value in arguments.values()):
            del arguments["parameters"]
        return lambda x: complex(f.evalf(17, subs=dict.fromkeys(f.free_symbols, float(x)))), arguments


def of_symbols(integrate: Callable[..., Result], f: Any, arguments: dict[str, Any], trace: bool) -> Result:
    call = Symbolic(f, arguments)
    if not is_symbolic(call.f):
        return integrate(f, trace=trace, **call.arguments())
    for complex_roots in (False, True):  # SymPy's sqrt(-1) is i
        try:
            return integrate(call.formula(complex_roots), **call.arguments())
        except (Unwritable, FilonError) as error:
            failure = error
        if not str(failure).startswith("f is NaN"):
            break
    is_lacking = isinstance(failure, Unwritable) or str(failure).startswith(("f does not", "f is NaN"))
    if not is_lacking or not (sampled := call.sampled()):
        raise failure
    return replace(integrate(sampled[0], **sampled[1]), trace=Trace(reason=str(failure)))

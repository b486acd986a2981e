"""The functions of NumPy, SciPy, math and cmath, as formulas.

A name here need not be in the library: it then refuses the formula, and the callable is sampled.
"""
from __future__ import annotations

import cmath
import functools
import math
import operator
import sys
from typing import Any, Callable

import numpy as np

from .tape import Tape
from .terms import (COMPLEX, FLAG, OPERATORS, OTHER_OPERATORS, REAL, Rule, add, apply, by_rule, items_of,
                    multiply, stacked, term_of)

Function = Callable[..., Any]


def _same(names: str, arguments: int = 1, **traits: Any) -> dict[str, Rule]:
    """Each entry is a name, or theirs:ours."""
    brackets = f"({','.join(['{}'] * arguments)})"
    return {entry.partition(":")[0]: Rule(entry.rpartition(":")[2] + brackets, **traits)
            for entry in names.split()}


def _real(template: str) -> Rule:
    return Rule(template, takes_complex=False)


_NUMPY = {
    **_same("exp expm1 sin cos tan sinh cosh tanh conjugate:conj"), **_same("absolute:abs", kind=REAL),
    **_same("sqrt log log1p arcsin:asin arccos:acos arccosh:acosh arctanh:atanh", cut="imag"),
    **_same("arctan:atan arcsinh:asinh", cut="real"),
    **_same("cbrt sign floor ceil fabs:abs log2 log10", takes_complex=False),
    **_same("hypot arctan2:atan2 heaviside minimum:min maximum:max fmin:min fmax:max", 2,
            takes_complex=False),
    "square": Rule("({}^2)"), "reciprocal": Rule("(1/{})"), "exp2": Rule("(2^{})"),
    "float_power": Rule("({}^{})", cut="imag"), "logaddexp": _real("log(exp({})+exp({}))"),
    **dict.fromkeys(["deg2rad", "radians"], _real("({}*pi/180)")),
    **dict.fromkeys(["rad2deg", "degrees"], _real("({}*180/pi)")),
    "logical_and": Rule("where({},where({},1,0),0)", FLAG, False),
    "logical_or": Rule("where({},1,where({},1,0))", FLAG, False),
    "logical_not": Rule("where({},0,1)", FLAG, False)}

_NUMPY_OPERATORS: dict[str, Function] = {name: (OPERATORS | OTHER_OPERATORS)[own] for name, own in dict(
    add="add", subtract="sub", multiply="mul", divide="truediv", true_divide="truediv", power="pow",
    floor_divide="floordiv", remainder="mod", bitwise_and="and", bitwise_or="or", bitwise_xor="xor",
    less="lt", less_equal="le", greater="gt", greater_equal="ge", equal="eq", not_equal="ne", negative="neg",
    positive="pos").items()}
_NUMPY_OPERATORS["matmul"] = np.dot

_SPECIAL: dict[str, Rule | tuple[Rule, ...]] = {
    **_same("erf erfc erfcx erfi dawsn gamma psi:digamma expm1 _riemann_zeta:zeta"),
    **_same("log1p exp1", cut="imag"), **_same("wofz", kind=COMPLEX),
    **_same("j0 j1 y0 y1 i0 i1 k0 k1 gammaln:lgamma ellipk ellipkm1 ellipe expi erfinv cbrt",
            takes_complex=False),
    **_same("beta eval_legendre:legendre eval_hermite:hermite eval_laguerre:laguerre "
            "eval_chebyt:chebyshevt", 2, takes_complex=False),
    **_same("jv:besselj yv:bessely iv:besseli kv:besselk ive kve yn:bessely kn:besselk "
            "_spherical_jn:spherical_jn _spherical_yn:spherical_yn", 2, cut="imag"),
    **_same("hankel1 hankel2", 2, kind=COMPLEX, cut="imag"),
    **_same("hyp1f1", 3), **_same("hyp2f1", 4, takes_complex=False),
    "i0e": _real("ive(0,{})"), "i1e": _real("ive(1,{})"),
    "k0e": _real("kve(0,{})"), "k1e": _real("kve(1,{})"),
    "expit": _real("(1/(1+exp(-{})))"), "logit": _real("log({0}/(1-{0}))"), "exp10": _real("(10^{})"),
    "ndtr": Rule("(erfc(-{}/sqrt(2))/2)"), "exprel": _real("where({0},expm1({0})/{0},1)"),
    "xlogy": _real("where({0},{0}*log({1}),0)"), "betaln": _real("(lgamma({0})+lgamma({1})-lgamma({0}+{1}))"),
    "gammainc": _real("(lowergamma({0},{1})/gamma({0}))"),
    "gammaincc": _real("(uppergamma({0},{1})/gamma({0}))"),
    "voigt_profile": _real("(real(wofz(({0}+i*{2})/({1}*sqrt(2))))/({1}*sqrt(2*pi)))"),
    "sici": (_real("sinint({})"), _real("cosint({})")),
    "fresnel": (_real("fresnels({})"), _real("fresnelc({})")),
    "airy": tuple(_same("airyai airyaiprime airybi airybiprime").values())}


def _outputs(rules: tuple[Rule, ...], ufunc: Any, inputs: tuple[Any, ...]) -> tuple[Any, ...]:
    def output(n: int) -> Function:
        return lambda *values: ufunc(*values)[n]
    return tuple(apply(rule, output(n), *inputs) for n, rule in enumerate(rules))


def _special_rule(tape: Tape, name: str, inputs: tuple[Any, ...]) -> Rule | tuple[Rule, ...] | None:
    first = inputs[0]
    if name in ("yn", "kn") and np.asarray(first).dtype.kind not in "iu":
        tape.refuse(f"it gives {name} an order that is no integer, which SciPy truncates")
    if name == "_lambertw":
        return Rule("lambertw({0}+0i)", COMPLEX, cut="imag") if np.all(np.asarray(inputs[1]) == 0) else None
    if name == "loggamma":  # SciPy's is NaN for a negative real argument
        is_real = term_of(tape, first).kind != COMPLEX
        return Rule("(lgamma({0})+0*log({0}))") if is_real else Rule("loggamma({})", cut="imag")
    return _SPECIAL.get(name)


def call_ufunc(tape: Tape, ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    name = ufunc.__name__
    if method != "__call__" or options:
        tape.refuse(f"it calls {name} with {', '.join(options) or method}")
    rule: Rule | tuple[Rule, ...] | None = None
    if vars(np).get(name) is ufunc:
        if name in _NUMPY_OPERATORS:
            return _NUMPY_OPERATORS[name](*inputs)
        rule = _NUMPY.get(name)
    elif getattr(sys.modules.get("scipy.special._ufuncs"), name, None) is ufunc:
        rule = _special_rule(tape, name, inputs)
    if rule is None:
        tape.refuse(f"formulas have no {name}")
    return apply(rule, ufunc, *inputs) if isinstance(rule, Rule) else _outputs(rule, ufunc, inputs)


def _where(tape: Tape, condition: Any, u: Any, v: Any) -> Any:
    are_flags = term_of(tape, u).kind == term_of(tape, v).kind == FLAG
    return apply(Rule("where({},{},{})", FLAG if are_flags else None), np.where, condition, u, v)


def _clip(tape: Tape, u: Any, low: Any, high: Any) -> Any:
    u = u if low is None else np.maximum(u, low)
    return u if high is None else np.minimum(u, high)


def _polyval(tape: Tape, coefficients: Any, x: Any) -> Any:
    return functools.reduce(lambda total, c: add(multiply(total, x), c), [0, *coefficients])


def _on_items(function: Function) -> Function:
    """For what only moves, adds and multiplies elements, which NumPy can do with any objects."""
    return lambda tape, *arrays, axis=None: stacked(tape, function(
        *(items_of(term_of(tape, array)) for array in arrays), **({} if axis is None else {"axis": axis})))


def _sum(tape: Tape, array: Any, axis: Any = None) -> Any:
    return _on_items(np.sum)(tape, apply(Rule("{}"), np.asarray, array), axis=axis)


def _by(rule: Rule, function: Function) -> Function:
    return lambda tape, value: apply(rule, function, value)


_NUMPY_FUNCTIONS: dict[Any, Function] = {
    np.where: _where, np.clip: _clip, np.polyval: _polyval, np.sum: _sum, np.prod: _on_items(np.prod),
    np.dot: _on_items(np.dot), np.sinc: _by(Rule("sinc({})"), np.sinc), np.i0: _by(_real("i0({})"), np.i0),
    np.real: _by(Rule("real({})", REAL), np.real), np.imag: _by(Rule("imag({})", REAL), np.imag),
    np.angle: _by(Rule("angle({})", REAL, cut="imag"), np.angle),
    np.ones_like: lambda tape, u: np.ones(u.shape)[()], np.zeros_like: lambda tape, u: np.zeros(u.shape)[()]}


def call_numpy(tape: Tape, function: Any, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    if function not in _NUMPY_FUNCTIONS:
        tape.refuse(f"formulas have no numpy.{function.__name__}")
    return _NUMPY_FUNCTIONS[function](tape, *inputs, **options)


# ---- What a term cannot intercept, and so has a stand-in. Each gets the tape first.

def _of_scalars(function: Function, rule: Rule) -> Function:
    def recorded(tape: Tape, *values: Any) -> Any:
        terms = [term_of(tape, value) for value in values]
        if len(terms) != rule.template.count("{") or any(term.shape for term in terms):
            tape.refuse(f"it gives {function.__name__} an array, or other arguments than a formula takes")
        return apply(rule, function, *terms)
    return recorded


def _folded(function: Function, template: str) -> Function:
    """For a function of any number of arguments, or of one list of them."""
    pair = _of_scalars(function, _real(template))
    return lambda tape, *values: functools.reduce(
        lambda u, v: pair(tape, u, v), values[0] if len(values) == 1 else values)


def _logarithm(function: Function, rule: Rule) -> Function:
    natural = _of_scalars(function, rule)
    return lambda tape, u, *base: natural(tape, u) / natural(tape, *base) if base else natural(tape, u)


def _array(tape: Tape, values: Any, dtype: Any = None) -> Any:
    term: Any = term_of(tape, values)
    if dtype is not None and np.dtype(dtype) == complex:
        return term + 0j
    if dtype is not None and np.dtype(dtype) != float:
        tape.refuse(f"it makes an array of {np.dtype(dtype)}")
    return term if dtype is None else apply(Rule("{}", REAL, False), operator.pos, term)


def _table(module: Any, rules: dict[str, Rule]) -> dict[Any, Function]:
    return {getattr(module, name): _of_scalars(getattr(module, name), rule)
            for name, rule in rules.items() if hasattr(module, name)}


def _complex(names: str, cut: str = "") -> dict[str, Rule]:
    return {name: Rule(name + "({}+0i)", COMPLEX, cut=cut) for name in names.split()}


STAND_INS: dict[Any, Function] = {
    **_table(math, {**_same("exp expm1 log1p log2 log10 sqrt cbrt sin cos tan asin acos atan sinh cosh tanh "
                            "asinh acosh atanh erf erfc gamma lgamma fabs:abs", takes_complex=False),
                    **_same("pow atan2", 2, takes_complex=False), "exp2": _real("(2^{})"),
                    "radians": _NUMPY["radians"], "degrees": _NUMPY["degrees"]}),
    **_table(cmath, {**_complex("exp sin cos tan sinh cosh tanh"), **_complex("atan asinh", "real"),
                     **_complex("sqrt asin acos acosh atanh", "imag"),
                     "phase": Rule("angle({})", REAL, cut="imag"),
                     "rect": Rule("({}*cis({}))", COMPLEX, False)}),
    math.log: _logarithm(math.log, _real("log({})")),
    cmath.log: _logarithm(cmath.log, Rule("log({}+0i)", COMPLEX, cut="imag")),
    math.hypot: lambda tape, *values: _folded(math.hypot, "hypot({},{})")(tape, 0, *values),
    math.fsum: lambda tape, values: sum(1.0 * value for value in values),
    min: _folded(min, "min({},{})"), max: _folded(max, "max({},{})"),
    float: _of_scalars(float, Rule("{}", REAL, False)),
    complex: lambda tape, u, v=0: by_rule(Rule("({}+i*{})", COMPLEX), complex)(u, v),
    np.array: _array, np.asarray: _array, np.sum: _sum, np.prod: _NUMPY_FUNCTIONS[np.prod],
    np.dot: _NUMPY_FUNCTIONS[np.dot]}

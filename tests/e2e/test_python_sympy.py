"""SymPy's expressions mean what they do in SymPy."""
import math

import numpy as np
import pytest
import sympy as sp

import filon
from filon import symbolic
from values import assert_close

pytestmark = pytest.mark.filterwarnings("error::filon.ToleranceWarning")

t, c = sp.symbols("t c")
TWO_ARGUMENTS = ("atan2 besselj bessely besseli besselk hankel1 hankel2 beta polylog uppergamma lowergamma "
                 "legendre hermite laguerre chebyshevt Mod jn yn").split()


def call(name):
    if name in TWO_ARGUMENTS:
        return getattr(sp, name)(2, t + 1 if name == "Mod" else t, evaluate=False)
    return getattr(sp, name)(t + 1 if name in ("acsc", "asec", "acosh", "acoth") else t)


@pytest.mark.parametrize("f", [
    *map(call, symbolic._NAMES), sp.sinc(3 * t), sp.frac(t + 1), sp.erf2(t, 1), sp.li(t), sp.expint(1, t),
    sp.binomial(t + 3, t), sp.E * sp.pi * sp.I * sp.EulerGamma / t ** sp.Rational(3, 2) - 0.1 * t ** -t,
    sp.Piecewise((t, (t > 2) | sp.Eq(t, 3)), (t ** 2, (t > 0) & (t <= 1)), (7, True)), sp.Integer(3),
    sp.hyper([1], [2.5], t), sp.hyper([1, 2], [2.5], t), sp.sqrt(t - 2), sp.log(t - 2), sp.loggamma(t - 1),
    sp.acos(t + 1), sp.LambertW(t, -1), sp.Shi(t), sp.zeta(2, t), sp.elliptic_e(t, 0.5),
    sp.Max(t, 1 - t, 2) - sp.Min(t, 2)], ids=str)
def test_functions(f):
    nodes, weights = np.polynomial.legendre.leggauss(12)
    evaluable = f.replace(sp.erf2, lambda u, v: sp.erf(v) - sp.erf(u))
    exact = weights @ [complex(evaluable.subs(t, 0.5 + node / 8).evalf()) for node in nodes] / 8
    assert_close(filon.integrate(f, 0.375, 0.625, rtol=1e-10, atol=1e-11).value, exact, 1e-9)


def test_symbols_parameters_and_limits(either_way):
    assert_close(filon.integrate(sp.exp(-c * t), 0, sp.oo, parameters={c: [1, 2]}).value, np.array([1, 0.5]),
                 1e-12)
    assert_close(filon.integrate(sp.sin(t) ** -0.5, 0, sp.pi).value, 5.244115108584239, 1e-12)
    x, e, pi, odd = sp.Symbol("x"), sp.Symbol("e"), sp.Symbol("pi"), sp.Symbol(r"\omega_{0}")
    result = filon.integrate(t * x * e * pi * odd * sp.pi * sp.E, 0, x,
                             parameters={"x": 2, e: 3, pi: 5, odd: sp.S.Half})
    assert_close(result.value, 30 * math.pi * math.e, 1e-11)
    assert_close(filon.integrate(math.sin, 0, sp.pi).value, 2, 1e-13)


def test_integrals(either_way):
    x, y = sp.symbols("x y")
    for integral, options, exact in [
            (sp.Integral(c * x * y ** 2, (y, 0, x), (x, 0, 1)), {"parameters": {c: [15, 30]}}, [1, 2]),
            (sp.Integral(sp.exp(-t ** 2), (t, -sp.oo, sp.oo)), {}, math.sqrt(math.pi)),
            (sp.Integral(sp.exp(-t), (t, 0, sp.oo)), {"k": 2}, 1 / (1 - 2j)),
            (sp.Integral(t, (t, 0, sp.I)), {}, -0.5),
            (sp.Integral(sp.Shi(t), (t, 0, 1)), {}, float(sp.Shi(1)) - math.cosh(1) + 1),
            (1 / t, {"over": (t, 1, sp.I, -1)}, math.pi * 1j), (x * y, {"over": "x=0..1; y=0..x"}, 1 / 8),
            (sp.exp(-t ** 2) * t, {"over": [(t, 0, sp.oo * (2 + sp.I))]}, 0.5)]:
        assert_close(filon.integrate(integral, **options).value, np.array(exact), 1e-11)


def test_mistakes():
    with pytest.raises(ValueError, match="free symbols c, t"):
        filon.integrate(c * t, 0, 1)
    for f in (sp.DiracDelta(t), sp.Function("sin")(t)):
        with pytest.raises(ValueError, match="formulas have no"):
            filon.integrate(f, -1, 1)
    with pytest.raises(ValueError, match="two limits"):
        filon.integrate(sp.Integral(t, t))
    with pytest.raises(TypeError, match="own limits"):
        filon.integrate(sp.Integral(t, (t, 0, 1)), 0, 2)

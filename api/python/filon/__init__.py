"""Integrals of f(x) K(x) exp(ikx), with a singular kernel K or none, at any k.

    >>> import filon, math
    >>> value, error = filon.integrate(math.log, 0, 1, k=1e5)
    >>> filon.integrate("exp(-c*x)*besselj(0, x)", 0, "inf", parameters={"c": [1, 2]}).value
    >>> filon.integrate("cos(4*x)/(x^2+x+1)", alpha=0, k=1e5).value

quad, dblquad, tplquad, nquad and quad_vec stand in for SciPy's.

The functions here run in this process. If $FILON_URL is set, they use that daemon, with the token in
$FILON_TOKEN; for any other, make a Client. Where `has_engine` is false, the package was installed
without a compiler, and always needs a daemon (by default at http://127.0.0.1:8080).
"""
from . import embedded
from .client import Client, Nearest
from .connection import FilonError
from .quadpack import IntegrationWarning, dblquad, nquad, quad, quad_vec, tplquad
from .result import Result, ToleranceWarning, Trace

__all__ = ["Client", "FilonError", "IntegrationWarning", "Result", "ToleranceWarning", "Trace", "dblquad",
           "evaluate", "has_engine", "integrate", "moments", "nodes", "nquad", "quad", "quad_vec", "tplquad",
           "weights"]

has_engine = not embedded.MISSING

_default = Nearest()
evaluate = _default.evaluate
integrate = _default.integrate
moments = _default.moments
nodes = _default.nodes
weights = _default.weights

"""Integrals of f(x) log((x - alpha)^2) exp(ikx), from a running filond.

    >>> import filon
    >>> filon.integrate("cos(4*x)/(x^2+x+1)", alpha=0, k=1e5).value

The functions here use the daemon at $FILON_URL (http://127.0.0.1:8080) with the token in
$FILON_TOKEN. For any other, make a Client.
"""
from .client import Client
from .connection import FilonError
from .result import Result, ToleranceWarning

__all__ = ["Client", "FilonError", "Result", "ToleranceWarning", "integrate", "moments", "nodes",
           "weights"]

_default = Client()
integrate = _default.integrate
moments = _default.moments
nodes = _default.nodes
weights = _default.weights

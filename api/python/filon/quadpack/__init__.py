"""SciPy's functions for integrals, with its signatures, defaults and results.

    signatures.py  the five functions
    reports.py     what they return, and their warning
    solve.py       the choice between a formula and samples, in one variable
    line.py        an integral in one variable: its weight and its tolerance
    integrands.py  a traced and a sampled integrand, of one value or of many
    nested.py      several variables
    constants.py   a formula's constants as they were meant
    foreign.py     compiled functions
"""
from .reports import IntegrationWarning
from .signatures import dblquad, nquad, quad, quad_vec, tplquad

__all__ = ["IntegrationWarning", "dblquad", "nquad", "quad", "quad_vec", "tplquad"]

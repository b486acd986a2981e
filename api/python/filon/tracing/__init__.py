"""A callable as a formula: it is called once with objects that record their arithmetic.

    tape.py        the record of one call, and its replay in doubles
    terms.py       the objects, and Python's operators on them
    functions.py   the functions of NumPy, SciPy and math, as formulas
    standins.py    a copy of the callable that sees those in place of math's
    inspection.py  code that could act otherwise on a number without telling
    check.py       the formula against the callable, at real points
    recording.py   the steps in their order
"""
from .check import spread
from .recording import Recording, record
from .tape import Untraceable

__all__ = ["Recording", "Untraceable", "record", "spread"]

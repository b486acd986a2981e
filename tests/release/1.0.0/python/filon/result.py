"""What an integration returns."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any


class ToleranceWarning(UserWarning):
    """An integral is not known to be within its tolerance."""


@dataclass(frozen=True)
class Result:
    """Each field is a scalar, or an array in the broadcast shape of the arguments."""

    value: Any
    error_estimate: Any
    #: "converged", "roundoff_limited" or "not_converged"; None for a rule of fixed degree.
    status: Any = None
    #: Of f, for all items together; None for a rule of fixed degree.
    evaluations: int | None = None

"""What an integration returns."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Iterator


class ToleranceWarning(UserWarning):
    """An integral is not known to be within its tolerance."""


@dataclass(frozen=True)
class Trace:
    """Whether a callable became a formula, and if not, why."""

    #: None if the callable was sampled. For an array whose elements have no formula in common, one for each.
    formula: str | tuple[str, ...] | None = None
    #: Those that the formula uses.
    parameters: dict[str, Any] = field(default_factory=dict)
    #: Why the callable, or some of its variables, had to be sampled.
    reason: str = ""

    @property
    def traced(self) -> bool:
        return self.formula is not None


@dataclass(frozen=True, init=False)
class Result:
    """Each field is a scalar, or an array in the broadcast shape of the arguments.

    It unpacks as SciPy's results do: value, error = integrate(...)
    """

    value: Any
    error_estimate: Any
    #: "converged", "roundoff_limited" or "not_converged"; None for a rule of fixed degree.
    status: Any = None
    #: Of f, for all items together; None for a rule of fixed degree.
    evaluations: int | None = None
    #: What was found doubtful in the request. Each is also issued as a UserWarning.
    warnings: tuple[str, ...] = ()
    #: Whether all of the error estimate is a derived bound; None for a rule of fixed degree.
    rigorous: Any = field(default=None, compare=False)
    #: What came of trace=True beside a callable, and otherwise None.
    trace: Trace | None = field(default=None, compare=False)

    def __init__(self, value: Any, error_estimate: Any, status: Any = None, evaluations: int | None = None,
                 warnings: tuple[str, ...] = (), rigorous: Any = None, trace: Trace | None = None) -> None:
        fields = self.__dict__  # three times as fast as a frozen class's own way
        fields["value"], fields["error_estimate"], fields["status"] = value, error_estimate, status
        fields["evaluations"], fields["warnings"], fields["rigorous"] = evaluations, warnings, rigorous
        fields["trace"] = trace

    def __iter__(self) -> Iterator[Any]:
        return iter((self.value, self.error_estimate))

    def __getitem__(self, index: int) -> Any:
        return (self.value, self.error_estimate)[index]

"""libfilon and the service that the daemon has too, compiled from api/python/embedded."""
from typing import Any, Callable

_Function = Callable[[bytes], Any]

def run(operation: str, fields: dict[str, Any], f: _Function | None = None, phase: _Function | None = None,
        /) -> dict[str, Any] | tuple[str, int, str, float]:
    """The members of the answer, with bytearrays for lists of real or complex numbers. Or else a refusal:
    its detail, status and field, and an x around which f is not finite, or NaN.

    A field is None, a number, a string, a list of those, or a contiguous row of float64. Samples are
    contiguous rows of float64 or complex128, or the bytes of a file."""

"""libfilon and the daemon's handlers, compiled from api/python/embedded."""
from typing import Any, Callable

_Function = Callable[[bytes], Any]

def post(path: str, query: str, body: bytes, content_type: str, accept: str, /) -> tuple[int, bytes]:
    """The status and the body that the daemon would reply with."""

def sweep(f: _Function, phase: _Function | None, query: str, body: bytes, content_type: str,
          /) -> tuple[int, Any]:
    """200 and (value, error estimate, status, evaluations) for each item; 0 and an x around which f
    is not finite; or a refusal, as from post."""

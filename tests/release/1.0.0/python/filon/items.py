"""Arguments broadcast into a batch, and the batch cut into requests."""
from __future__ import annotations

import math
import re
from typing import Any, Callable, Optional, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .connection import FilonError

Progress = Optional[Callable[[int, int], object]]
T = TypeVar("T")


def _real(name: str, value: ArrayLike) -> NDArray[np.float64]:
    if np.iscomplexobj(value):  # NumPy would drop the imaginary part with only a warning
        raise TypeError(f"{name} must be real")
    return np.asarray(value, dtype=np.float64)


class Items:
    def __init__(self, rows: tuple[int, ...] = (), **given: ArrayLike | None) -> None:
        """`rows` is the shape of the samples, less their last axis."""
        arrays = {name: _real(name, v) for name, v in given.items() if v is not None}
        self.shape = np.broadcast_shapes(rows, *(array.shape for array in arrays.values()))
        self.count = math.prod(self.shape)
        self._shared = {name: v.item() for name, v in arrays.items() if v.size == 1}
        self.lists = {name: np.broadcast_to(v, self.shape).ravel()
                      for name, v in arrays.items() if v.size != 1}

    def route(self, name: str) -> str:
        return f"/v1/batch/{name}" if self.shape else f"/v1/{name}"

    def in_chunks(self, size: int, send: Callable[[dict[str, Any], slice], T],
                  progress: Progress) -> list[T]:
        """Call send(fields, which) on `size` items at a time."""
        replies = []
        for first in range(0, self.count, size):
            which = slice(first, min(first + size, self.count))
            fields = self._shared | {name: v[which].tolist() for name, v in self.lists.items()}
            try:
                replies.append(send(fields, which))
            except FilonError as error:
                raise _renumbered(error, first) from None
            if progress:
                progress(which.stop, self.count)
        return replies

    def shaped(self, parts: list[NDArray[Any]], dtype: Any, *row: int) -> Any:
        """The chunks' results as one array in the arguments' shape, or as a Python scalar."""
        whole = np.concatenate(parts) if parts else np.empty(0, dtype)
        whole = whole.reshape(self.shape + row)
        return whole if whole.ndim else whole.item()


def _renumbered(error: FilonError, first: int) -> FilonError:
    """The daemon counts items from the start of the chunk."""
    def shift(text: str) -> str:
        return re.sub(r"(^(?:alpha|k|a|b)\[|^samples\[(?=\d+\]\[)|\bitem )(\d+)",
                      lambda match: f"{match[1]}{int(match[2]) + first}", text)

    return FilonError(shift(str(error)), error.status, error.field and shift(error.field))

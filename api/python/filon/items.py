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


def numbers(name: str, value: ArrayLike) -> NDArray[Any]:
    """Doubles; or, if there is a formula among them, Python's floats and strings."""
    if np.iscomplexobj(value):  # NumPy would drop the imaginary part with only a warning
        raise TypeError(f"{name} must be real")
    if np.asarray(value).dtype.kind not in "UO":
        return np.asarray(value, dtype="<f8", order="C")
    mixed = np.asarray(value, dtype=object)
    if not any(isinstance(entry, str) for entry in mixed.flat):
        return np.asarray(value, dtype="<f8", order="C")
    entries = [entry if isinstance(entry, str) else float(entry) for entry in mixed.flat]
    return np.array(entries, dtype=object).reshape(mixed.shape)


class Unstated(float):
    """A default end. It is not sent, since a table has ends of its own."""


class Items:
    def __init__(self, given: dict[str, Any], rows: tuple[int, ...] = ()) -> None:
        """`rows` is the shape of the samples, less their last axis."""
        self.shared: dict[str, Any] = {}
        self._lists: dict[str, NDArray[Any]] = {}
        self.shape = rows
        for name, value in given.items():
            if value is None or type(value) is Unstated:
                continue
            if isinstance(value, (float, int)):  # NumPy would take longer than the integral
                self.shared[name] = float(value)
                continue
            if isinstance(value, str):
                self.shared[name] = value
                continue
            array = numbers(name, value)
            self.shape = np.broadcast_shapes(self.shape, array.shape)
            if array.size == 1:
                self.shared[name] = array.item()
            else:
                self._lists[name] = array
        for name, array in self._lists.items():
            self._lists[name] = np.broadcast_to(array, self.shape).ravel()
        self.count = math.prod(self.shape)

    def operation(self, name: str) -> str:
        return f"batch/{name}" if self.shape else name

    def in_chunks(self, size: int, send: Callable[[dict[str, Any], slice], T],
                  progress: Progress) -> list[T]:
        """Call send(fields, which) on `size` items at a time, or fewer if they are too much work."""
        replies: list[T] = []
        first = 0
        while first < self.count:
            which = slice(first, min(first + size, self.count))
            lists = {name: v[which].tolist() if v.dtype == object else v[which]
                     for name, v in self._lists.items()}
            try:
                replies.append(send(self.shared | lists, which))
            except FilonError as error:
                size = (which.stop - first) // 2
                if size and str(error).startswith(("this request would take", "this request has reached")):
                    continue
                _renumber(error, first)
                raise
            first = which.stop
            if progress:
                progress(first, self.count)
        return replies

    def gather(self, answers: list[dict[str, Any]], name: str, dtype: Any, *row: int) -> Any:
        """A member of the chunks' answers as one array in the arguments' shape, or as a Python scalar."""
        parts = [np.array(answer[name]) if dtype in (str, bool) else np.frombuffer(answer[name], dtype)
                 for answer in answers] or [np.empty(0, dtype)]
        whole = (np.concatenate(parts) if len(parts) > 1 else parts[0]).reshape(self.shape + row)
        return whole if whole.ndim else whole.item()


def _renumber(error: FilonError, first: int) -> None:
    """The daemon counts items from the start of the chunk."""
    def shift(text: str) -> str:
        return re.sub(r"(^(?!samples|points|ends|x\[)[\w.]+\[|^samples\[(?=\d+\]\[)|\bitem )(\d+)",
                      lambda match: f"{match[1]}{int(match[2]) + first}", text)

    error.args, error.field = (shift(str(error)),), error.field and shift(error.field)

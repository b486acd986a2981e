"""The two kinds of integrand. Each takes the service's fields, and gives a Part."""
from __future__ import annotations

import math
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import embedded
from ..client import BESIDE, CHUNK_SWEEP
from ..function import UNDEFINED, Function, unmasked
from ..items import Items
from ..tracing import Recording

#: In the order of their gravity.
STATUSES = ("converged", "roundoff_limited", "not_converged")
CONVERGED, ROUNDOFF_LIMITED, NOT_CONVERGED = range(3)
#: From here on an estimate means that the error has no bound.
UNBOUNDED = 1e300

_REALS = frozenset([float, np.float64, int, bool])


class Part(NamedTuple):
    """An integral. The value is complex; it and the error are arrays if the integrand's values are."""

    value: Any
    error: Any
    status: int = CONVERGED
    rigorous: bool = False


class Piece(NamedTuple):
    """An integral of f times a factor. With a list for k, it is the sum of the items times `scales`."""

    fields: dict[str, Any]
    scales: tuple[complex, ...] = (1,)
    factor_text: str = ""
    factor: Callable[[NDArray[np.float64]], Any] | None = None


def gathered(parts: list[Part], shape: tuple[int, ...]) -> Part:
    values, errors, statuses, flags = zip(*parts)
    return Part(np.reshape(values, shape), np.reshape(errors, shape), max(statuses), all(flags))


def _part_of(answer: dict[str, Any]) -> Part:
    return Part(answer["value"], answer["error_estimate"], STATUSES.index(answer["status"]),
                answer.get("rigorous", False))


class Traced:
    def __init__(self, recording: Recording, given: dict[str, Any] | None = None,
                 respell: Callable[[str], str] = str) -> None:
        """`given` are further fields, such as the values of outer variables."""
        self.recording, self._given, self._respell = recording, given or {}, respell
        self.shape, self.is_complex = recording.shape, recording.is_complex
        self.evaluations = 0

    def integrate(self, piece: Piece) -> Part:
        parts = [self._of_text(text, piece) for text in self.recording.texts]
        part = parts[0] if len(parts) == 1 else gathered(parts, self.shape)
        if self.shape:
            part = Part(np.broadcast_to(part.value, self.shape), np.broadcast_to(part.error, self.shape),
                        *part[2:])
        return Part(part.value * piece.scales[0], part.error * abs(piece.scales[0]), *part[2:])

    def _of_text(self, text: str, piece: Piece) -> Part:
        parameters = {f"parameters.{name}": self._respell(value) if isinstance(value, str) else value
                      for name, value in self.recording.parameters_of(text).items()}
        fields = piece.fields | self._given | {"f": self._respell(text) + piece.factor_text}
        if not self.shape:
            answer = BESIDE.ask("integrate", fields | parameters)
            self.evaluations += answer["evaluations"]
            return _part_of(answer)
        items = Items(parameters)
        answers = items.in_chunks(CHUNK_SWEEP, lambda chunk, _: BESIDE.ask("batch/integrate", chunk | fields),
                                  None)
        self.evaluations += sum(sum(answer["evaluations"]) for answer in answers)
        return Part(items.gather(answers, "values", complex), items.gather(answers, "error_estimates", float),
                    max(STATUSES.index(word) for answer in answers for word in set(answer["statuses"])),
                    all(all(answer.get("rigorous", [False])) for answer in answers))


class Sampled(Function):
    """f gets one float at a time, as from SciPy, and no float twice. The elements of an array are
    integrated in turn, and share the values that are kept for a window of them."""

    #: The points that a window is sized for.
    USUAL_POINTS = 2000

    def __init__(self, f: Callable[..., Any], args: Sequence[Any], cache_size: float = 1e8) -> None:
        super().__init__(f)
        self._args, self._width = args, int(min(max(cache_size / 16 / self.USUAL_POINTS, 64), 2 ** 30))
        #: None until f has given a value.
        self._shape: tuple[int, ...] | None = None
        #: Where SciPy would never call f, so that any exception there is excused.
        self.edges: Sequence[float] = ()
        self.is_complex = False
        self.evaluations = 0
        self._factor: Callable[[NDArray[np.float64]], Any] | None = None
        self._element = self._first = 0
        self._rows: dict[float, Any] = {}
        self._blocks: dict[bytes, NDArray[Any]] = {}

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape or ()

    def integrate(self, piece: Piece) -> Part:
        self._factor = piece.factor
        first = self._of_element(0, piece)
        if not self.shape:
            return first
        return gathered([first] + [self._of_element(n, piece) for n in range(1, math.prod(self.shape))],
                        self.shape)

    def _of_element(self, element: int, piece: Piece) -> Part:
        self._element = element
        if not self._first <= element < self._first + self._width:
            self._first, self._rows, self._blocks = element, {}, {}
        try:
            if len(piece.scales) == 1 and not embedded.MISSING:
                part = _part_of(embedded.sweep("callback", piece.fields, self, None))
                return Part(part.value * piece.scales[0], part.error * abs(piece.scales[0]), part.status)
            result = BESIDE.of_function(self, piece.fields)
        except embedded.NotFinite:
            return Part(complex(math.nan, 0), math.nan, NOT_CONVERGED)
        return Part(complex(np.sum(np.multiply(result.value, piece.scales))),
                    float(np.sum(np.abs(piece.scales) * result.error_estimate)),
                    max(map(STATUSES.index, np.ravel(result.status))))

    def __call__(self, doubles: Any) -> NDArray[Any]:
        if self.shape:
            if (key := bytes(doubles)) not in self._blocks:
                self._blocks[key] = self._block(np.frombuffer(doubles).tolist())
            values = self._blocks[key][self._element - self._first]
        else:
            values = self._block(np.frombuffer(doubles).tolist())[0]
        return np.asarray(values if self._factor is None else values * self._factor(np.frombuffer(doubles)))

    def _block(self, points: list[float]) -> NDArray[Any]:
        """A row for each element of the window."""
        f, args, rows = self._f, self._args, self._rows
        for point in points:
            if point in rows:
                continue
            self.evaluations += 1
            try:
                value = f(point, *args)
            except Exception as error:
                if not isinstance(error, UNDEFINED) and point not in self.edges:
                    raise
                self.raised[point], rows[point] = error, math.nan
            else:
                rows[point] = float(value) if type(value) in _REALS and self._shape == () else self._row(
                    value)
        values = [rows[point] for point in points]
        if self.shape:
            width = min(self._width, math.prod(self.shape) - self._first)
            return np.stack([np.broadcast_to(value, width) for value in values], axis=1)
        return np.array([values])

    def _row(self, value: Any) -> Any:
        array = np.array(unmasked(value))  # a copy, since f may fill the same array again
        if self._shape is None:
            self._shape = array.shape
        if array.size != math.prod(self._shape) or not array.size:
            raise TypeError(f"f must always return the same number of values, and at least one, but gave the "
                            f"shapes {self._shape} and {array.shape}")
        row = self._numbers(array.ravel())
        if row.dtype.kind == "c" and array.dtype == object and not row.imag.any():
            row = row.real
        self.is_complex |= row.dtype.kind == "c"
        return row[self._first:self._first + self._width].copy() if self._shape else row.item()

"""A callable on the nodes of one rule; and, where the engine is missing, on nested nodes until the
tolerance is met."""
from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from . import embedded
from .connection import FilonError
from .function import Function, retrying
from .result import Result

Array = NDArray[Any]

FIRST_DEGREE, MAX_DEGREE = 32, 2 ** 20
#: An f that is 0 at every node is believed from this degree on.
BLANK_DEGREE = 1024
#: Fractions of the interval at which the series must match f too. Three are on no grid, since nested
#: grids alias: T_64 looks constant on 33 nodes. The rest close in on the ends, for narrow features.
_NEAR = 16.0 ** -np.arange(10) / 3001
CHECKS = np.concatenate([[0.1796182231, 0.5732917457, 0.8837110293], _NEAR, 1 - _NEAR])
#: Narrow features also like to sit at 0 and at alpha, so each gets these offsets.
AROUND = np.array([0, 1e-2, -1e-3, 1e-4, -1e-5, 1e-6]) / 1.7
WITNESSES = len(CHECKS) + 2 * len(AROUND)
#: The daemon's estimate at a fixed degree is fitted to be tight. Stopping on it needs a margin.
MARGIN = 4


def evaluate(f: Callable[[Any], Any], x: Array) -> Array:
    """f at each x, where it must be finite."""
    return _finite(Function(f), x)


def _finite(function: Function, x: Array) -> Array:
    values = function(x.ravel()).reshape(x.shape)
    bad = ~np.isfinite(values)
    if not bad.any():
        return values
    point = float(x[bad][0])
    error = function.raised.get(point)
    if error and not isinstance(error, ZeroDivisionError):
        raise error
    advice = f"pass it as a formula, or install {embedded.MISSING}" if embedded.MISSING else "leave N out"
    raise ValueError(f"f is {values[bad][0]} at x = {point!r}; to integrate a singular f, {advice}")


class _Witnesses:
    """Values of f off the grid of each interval."""

    def __init__(self, f: Function, a: Array, b: Array, alpha: float) -> None:
        width = np.where(a == b, 1, b - a)
        x = np.concatenate([a + width * CHECKS, width * AROUND, alpha + width * AROUND], axis=-1)
        x = np.clip(x, np.minimum(a, b), np.maximum(a, b))
        self.angles = np.arccos(np.clip(((x - a) - (b - x)) / width, -1, 1))
        self.reach = 2 * np.maximum(abs(a), abs(b))[..., 0] / abs(width[..., 0])
        with np.errstate(all="ignore"):
            self.values = f(x.ravel()).reshape(x.shape)

    def judge(self, samples: Array) -> tuple[Array, Array]:
        """For each row: whether its series matches them, and whether it is down to noise."""
        N = samples.shape[-1] - 1
        n = np.arange(N + 1)
        series = np.fft.fft(np.concatenate([samples, samples[..., -2:0:-1]], axis=-1))[..., n] / N
        series[..., [0, N]] /= 2
        fitted = np.stack([(series * np.cos(n * self.angles[..., [j]])).sum(axis=-1)
                           for j in range(WITNESSES)], axis=-1)
        miss = np.where(np.isfinite(self.values), abs(fitted - self.values), 0).max(axis=-1)
        top = abs(series[..., 3 * N // 4 + 1:])
        # From the rounding of f, and of the nodes.
        noise = np.finfo(float).eps * (abs(series).sum(axis=-1) + self.reach * (abs(series) @ n))
        return miss <= 4 * top.sum(axis=-1) + 32 * noise, top.mean(axis=-1) <= noise / N ** 0.5


def refine(f: Callable[[Any], Any], nodes: Callable[[int], Array], rule: Callable[[Array], Result],
           alpha: float, rtol: float = 1e-12, atol: float = 0,
           max_evaluations: float = 100_000) -> Result:
    """Double N, keeping every value of f. `max_evaluations` is for each interval."""
    if not (rtol >= 0 and atol >= 0 and max_evaluations > FIRST_DEGREE + WITNESSES):
        raise ValueError("a callable needs rtol >= 0, atol >= 0 and "
                         f"max_evaluations > {FIRST_DEGREE + WITNESSES}")
    function = Function(f)
    return retrying(lambda: _double(function, nodes, rule, alpha, rtol, atol, max_evaluations))


def _double(f: Function, nodes: Callable[[int], Array], rule: Callable[[Array], Result], alpha: float,
            rtol: float, atol: float, max_evaluations: float) -> Result:
    N = FIRST_DEGREE
    x = nodes(N)
    samples = _finite(f, x)
    witnesses = _Witnesses(f, x[..., -1:], x[..., :1], alpha)
    result = rule(samples)
    while True:
        matches, resolved = witnesses.judge(samples)
        estimate = np.where(matches, MARGIN * np.asarray(result.error_estimate), np.inf)
        met = estimate <= np.maximum(atol, rtol * np.maximum(np.abs(result.value) - estimate, 0))
        status = np.select([met, matches & resolved], ["converged", "roundoff_limited"],
                           "not_converged")
        unsure = (status == "not_converged").any() or (N < BLANK_DEGREE and not samples.any())
        best = Result(result.value, estimate if estimate.ndim else estimate.item(),
                      status if status.ndim else status.item(), samples.size + witnesses.values.size,
                      rigorous=np.zeros(status.shape, bool) if status.ndim else False)
        if not unsure or 2 * N + 1 + WITNESSES > max_evaluations or 2 * N > MAX_DEGREE:
            return best
        N *= 2
        fresh = _finite(f, nodes(N)[..., 1::2])
        merged = np.empty(samples.shape[:-1] + (N + 1,), np.result_type(samples, fresh))
        merged[..., 0::2], merged[..., 1::2] = samples, fresh
        samples = merged
        try:
            result = rule(samples)
        except FilonError as error:
            if error.field != "N":  # some kernels stop at a lower degree
                raise
            return replace(best, evaluations=samples.size + witnesses.values.size)

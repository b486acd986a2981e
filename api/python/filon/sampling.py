"""A Python callable, sampled on nested nodes until the tolerance is met."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from .result import Result

Array = NDArray[Any]

FIRST_DEGREE, MAX_DEGREE = 32, 2 ** 20
#: Points of [-1, 1] on no grid. Nested grids alias: T_64 looks constant on 33 nodes.
CHECKS = np.array([-0.6407635538, 0.1465834914, 0.7674220586])
#: The daemon's estimate at a fixed degree is fitted to be tight. Stopping on it needs a margin.
MARGIN = 4


def evaluate(f: Callable[[Any], Any], x: Array) -> Array:
    """f at each x, whether or not f takes arrays."""
    flat = x.ravel()
    try:
        values = np.asarray(f(flat.copy()))
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != flat.shape:
        values = np.array([f(point) for point in flat.tolist()])
    bad = ~np.isfinite(values)
    if bad.any():
        raise ValueError(f"f is {values[bad][0]} at x = {float(flat[bad][0])!r}; "
                         "to integrate a singular f, pass it as a formula")
    return values.reshape(x.shape).astype(np.result_type(values, np.float64))


def _off_grid(samples: Array, at_checks: Array) -> tuple[Array, Array]:
    """For each row: whether its series matches f off the grid, and whether it is down to noise."""
    N = samples.shape[-1] - 1
    series = np.fft.fft(np.concatenate([samples, samples[..., -2:0:-1]], axis=-1))[..., :N + 1] / N
    series[..., [0, N]] /= 2
    miss = np.abs(series @ np.cos(np.outer(np.arange(N + 1), np.arccos(CHECKS))) - at_checks)
    top = np.abs(series[..., 3 * N // 4 + 1:])
    noise = np.finfo(float).eps * np.abs(series).sum(axis=-1)
    return miss.max(axis=-1) <= 4 * top.sum(axis=-1) + 8 * N * noise, top.mean(axis=-1) <= noise


def refine(f: Callable[[Any], Any], nodes: Callable[[int], Array], rule: Callable[[Array], Result],
           rtol: float, atol: float, max_evaluations: int) -> Result:
    """Double N, keeping every value of f. `max_evaluations` is for each interval."""
    if max_evaluations < FIRST_DEGREE + 1 + len(CHECKS):
        raise ValueError(f"a callable needs max_evaluations >= {FIRST_DEGREE + 1 + len(CHECKS)}")
    N = FIRST_DEGREE
    x = nodes(N)
    samples = evaluate(f, x)
    b, a = x[..., :1], x[..., -1:]
    at_checks = evaluate(f, (a + b) / 2 + (b - a) / 2 * CHECKS)
    while True:
        result = rule(samples)
        matches, resolved = _off_grid(samples, at_checks)
        estimate = np.where(matches, MARGIN * np.asarray(result.error_estimate), np.inf)
        met = estimate <= np.maximum(atol, rtol * np.maximum(np.abs(result.value) - estimate, 0))
        status = np.select([met, matches & resolved], ["converged", "roundoff_limited"],
                           "not_converged")
        spent = 2 * N + 1 + len(CHECKS) > max_evaluations or 2 * N > MAX_DEGREE
        if spent or not (status == "not_converged").any():
            return Result(result.value, estimate if estimate.ndim else estimate.item(),
                          status if status.ndim else status.item(), samples.size + at_checks.size)
        N *= 2
        fresh = evaluate(f, nodes(N)[..., 1::2])
        merged = np.empty(samples.shape[:-1] + (N + 1,), np.result_type(samples, fresh))
        merged[..., 0::2], merged[..., 1::2] = samples, fresh
        samples = merged

"""The daemon's routes as methods. alpha, k, a and b broadcast against each other, as in NumPy."""
from __future__ import annotations

import json
import warnings
from typing import Any, Callable, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import sampling
from .connection import Connection
from .items import Items, Progress
from .result import Result, ToleranceWarning

Kernel = Literal["log", "none"]
Order = Literal["descending", "ascending"]

#: A request carries at most so many items, nodes, and (beside binary samples) numbers in its URL.
CHUNK_ITEMS, CHUNK_NODES, URL_NUMBERS = 20_000, 1_000_000, 480
#: A sweep to a tolerance can cost a thousand times more for each item.
CHUNK_SWEEP = 2_000


def _degree(N: int) -> int:
    if N != int(N):
        raise ValueError(f"N must be a whole number, not {N}")
    return int(N)


def _chunk(N: int) -> int:
    return max(1, min(CHUNK_ITEMS, CHUNK_NODES // max(N + 1, 1)))


def _without_none(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


class Client:
    """Threads and processes may share a client. A 503 is retried `retries` times."""

    def __init__(self, url: str | None = None, token: str | None = None, *, timeout: float = 300,
                 retries: int = 8) -> None:
        self._connection = Connection(url, token, timeout, retries)

    def close(self) -> None:
        """Close this thread's socket. The next call opens another."""
        self._connection.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def nodes(self, N: int, *, a: ArrayLike = -1, b: ArrayLike = 1,
              order: Order = "descending") -> NDArray[np.float64]:
        """The N + 1 nodes of each interval, along the last axis."""
        return self._rows("nodes", Items(a=a, b=b), N, "<f8", {"order": order}, None)

    def weights(self, N: int, *, alpha: ArrayLike | None = None, k: ArrayLike = 0,
                a: ArrayLike = -1, b: ArrayLike = 1, kernel: Kernel = "log",
                order: Order = "descending", progress: Progress = None) -> NDArray[np.complex128]:
        """The N + 1 weights of each rule, along the last axis. progress(done, total) is called
        after each request."""
        return self._rows("weights", Items(alpha=alpha, k=k, a=a, b=b), N, "<c16",
                          {"kernel": kernel, "order": order}, progress)

    def moments(self, N: int, *, alpha: float | None = None, k: float = 0, a: float = -1,
                b: float = 1, kernel: Kernel = "log") -> NDArray[np.complex128]:
        """The integrals of T_0 .. T_N, mapped to [a, b]."""
        items = Items(alpha=alpha, k=k, a=a, b=b)
        if items.shape:
            raise TypeError("moments takes one problem, not arrays")
        return self._rows("moments", items, N, "<c16", {"kernel": kernel}, None)

    def integrate(self, f: str | Callable[[Any], Any] | ArrayLike, *,
                  alpha: ArrayLike | None = None, k: ArrayLike = 0, a: ArrayLike = -1,
                  b: ArrayLike = 1, kernel: Kernel = "log", N: int | None = None,
                  order: Order = "descending", rtol: float | None = None,
                  atol: float | None = None, max_evaluations: int | None = None,
                  points: ArrayLike | None = None, progress: Progress = None) -> Result:
        """The integral of f(x) K(x) exp(ikx) from a to b.

        f is a formula in x, a callable, or its samples at the nodes along the last axis. Without
        N, a formula or a callable is integrated to rtol (1e-12) and atol (0), and a
        ToleranceWarning says if that was not met. Only a formula is split toward singularities,
        or at `points`.
        """
        problem = {"alpha": alpha, "k": k, "a": a, "b": b}
        goal = _without_none(rtol=rtol, atol=atol, max_evaluations=max_evaluations, points=points)
        goal = {name: np.asarray(value, dtype=float).tolist() for name, value in goal.items()}
        fields = _without_none(kernel=kernel, N=None if N is None else _degree(N))

        def rule(samples: ArrayLike, **more: Any) -> Result:
            return self._from_samples(np.asarray(samples), problem, fields | more, progress)

        if isinstance(f, str):
            result = self._from_formula(Items((), **problem), fields | goal | {"f": f}, progress)
        elif not callable(f):
            result = rule(f, order=order, **goal)
        elif N is not None:
            result = rule(sampling.evaluate(f, self.nodes(N, a=a, b=b)), **goal)
        elif points is not None:
            raise TypeError("points needs f as a formula; or integrate each piece with arrays a, b")
        else:
            landmark = float(np.ravel(alpha)[0]) if alpha is not None and np.size(alpha) else 0
            result = sampling.refine(f, lambda degree: self.nodes(degree, a=a, b=b), rule,
                                     landmark, **goal)
        _warn_if_unmet(result)
        return result

    def _rows(self, name: str, items: Items, N: int, dtype: str, fields: dict[str, Any],
              progress: Progress) -> NDArray[Any]:
        N = _degree(N)

        def send(chunk: dict[str, Any], _: slice) -> NDArray[Any]:
            data = self._connection.post(items.route(name), chunk | fields | {"N": N})
            return np.frombuffer(data, dtype)

        return np.asarray(items.shaped(items.in_chunks(_chunk(N), send, progress), dtype, N + 1))

    def _fixed(self, items: Items, size: int, post: Callable[[dict[str, Any], slice], bytes],
               progress: Progress) -> Result:
        parts = [np.frombuffer(data, "<f8") for data in items.in_chunks(size, post, progress)]
        return Result(items.shaped([p[:len(p) // 3 * 2].view("<c16") for p in parts], complex),
                      items.shaped([p[len(p) // 3 * 2:] for p in parts], float))

    def _from_samples(self, samples: NDArray[Any], problem: dict[str, Any], fields: dict[str, Any],
                      progress: Progress) -> Result:
        if samples.ndim == 0 or samples.shape[-1] < 2:
            raise ValueError("samples need the N + 1 >= 2 values of f along their last axis, "
                             f"but have the shape {samples.shape}")
        items, length = Items(samples.shape[:-1], **problem), samples.shape[-1]
        if fields.setdefault("N", length - 1) != length - 1:
            raise ValueError(f"N = {fields['N']} needs {fields['N'] + 1} samples, not {length}")
        is_complex, shared = np.iscomplexobj(samples), samples.size == length
        samples = samples.astype("<c16" if is_complex else "<f8", copy=False)
        rows = (samples if shared else np.broadcast_to(samples, items.shape + (length,)))
        rows = rows.reshape(-1, length)

        def as_json(chunk: dict[str, Any], _: slice) -> bytes:
            row = {"re": rows[0].real.tolist(), "im": rows[0].imag.tolist()}
            return self._connection.post("/v1/batch/integrate", chunk | fields | {"samples": row})

        def as_binary(chunk: dict[str, Any], which: slice) -> bytes:
            chunk |= fields | {"dtype": "complex128" if is_complex else "float64"}
            return self._connection.post("/v1/batch/integrate", chunk,
                                         (rows if shared else rows[which]).tobytes())

        # Binary samples push the lists into the URL, which is short. Many items need the body.
        in_url = URL_NUMBERS // len(items.lists) if items.lists else CHUNK_ITEMS
        if shared and items.count > in_url and length <= CHUNK_ITEMS // 10:
            return self._fixed(items, CHUNK_ITEMS, as_json, progress)
        return self._fixed(items, min(in_url, _chunk(length - 1)), as_binary, progress)

    def _from_formula(self, items: Items, fields: dict[str, Any], progress: Progress) -> Result:
        def post(chunk: dict[str, Any], _: slice) -> bytes:
            return self._connection.post("/v1/batch/integrate", chunk | fields,
                                         binary="N" in fields)

        if "N" in fields:
            return self._fixed(items, _chunk(fields["N"]), post, progress)
        replies = [json.loads(data) for data in items.in_chunks(CHUNK_SWEEP, post, progress)]
        values = [np.array(r["values"]["re"]) + 1j * np.array(r["values"]["im"]) for r in replies]
        return Result(items.shaped(values, complex),
                      items.shaped([np.array(r["error_estimates"], float) for r in replies], float),
                      items.shaped([np.array(r["statuses"]) for r in replies], str),
                      sum(sum(r["evaluations"]) for r in replies))


def _warn_if_unmet(result: Result) -> None:
    unmet = np.ravel(result.status) != "converged"
    if result.status is not None and unmet.any():
        statuses = " or ".join(sorted(set(np.ravel(result.status)[unmet])))
        warnings.warn(f"{unmet.sum()} of {unmet.size} integrals are {statuses}; the largest error "
                      f"estimate is {np.ravel(result.error_estimate)[unmet].max():.1e}",
                      ToleranceWarning, stacklevel=3)

"""The functions of the package. Each makes requests, for the daemon or for the engine in process.

alpha, k, a, b, offset, wavenumber and the values of `parameters` broadcast against each other, as in
NumPy. Any of these numbers, and exponent, ends and points, may be a formula such as "2*pi".
"""
from __future__ import annotations

import gzip
import os
import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import embedded, sampling
from .arguments import (Interpolation, Kernel, Order, Over, Parameters, column_names, degree,
                        doubt_about_ends, for_all, is_masked, per_item, places, variables)
from .connection import Connection, FilonError
from .items import Items, Progress, Unstated, numbers
from .result import Result, ToleranceWarning
from .symbolic import holds_symbols, is_symbolic, of_symbols
from .traced import of_trace

Function = Callable[[Any], Any]
Answer = dict[str, Any]

A, B = Unstated(-1), Unstated(1)
_PLAIN = frozenset([type(None), float, int, np.float64, Unstated])

#: A request carries at most so many items and nodes.
CHUNK_ITEMS, CHUNK_NODES = 20_000, 1_000_000
#: A sweep to a tolerance can cost a thousand times more for each item.
CHUNK_SWEEP = 2_000
#: Each item passes over a whole table, so a request has at most so many items times points.
CHUNK_POINTS = 100_000_000
#: The greatest max_evaluations. Release 1.0.0 let a callable ask for more.
MOST_EVALUATIONS = 1e7


def _chunk(N: int) -> int:
    return max(1, min(CHUNK_ITEMS, CHUNK_NODES // max(N + 1, 1)))


def _chunk_of_table(points: int) -> int:
    return max(1, min(CHUNK_ITEMS, CHUNK_POINTS // max(points, 1)))


class Client:
    """Sends formulas, samples and rules to the daemon at `url`, or else at $FILON_URL, or else at
    http://127.0.0.1:8080. A callable cannot be sent, so it runs in this process.

    Threads and processes may share a client. A 503 is retried `retries` times.
    """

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

    def nodes(self, N: int, *, a: ArrayLike = A, b: ArrayLike = B, order: Order = "descending",
              parameters: Parameters = None) -> NDArray[np.float64]:
        """The N + 1 Chebyshev nodes of each interval, along the last axis. They are not evenly spaced."""
        return self._rows("nodes", Items(per_item(parameters, a=a, b=b)), N, float,
                          {"order": order}, None)

    def weights(self, N: int, *, alpha: ArrayLike | None = None, k: ArrayLike = 0,
                a: ArrayLike = A, b: ArrayLike = B, kernel: Kernel = None,
                offset: ArrayLike | None = None, exponent: float | str | None = None,
                wavenumber: ArrayLike | None = None, ends: ArrayLike | None = None,
                parameters: Parameters = None, order: Order = "descending",
                progress: Progress = None) -> NDArray[np.complex128]:
        """The N + 1 weights of each rule, along the last axis. progress(done, total) is called
        after each request."""
        problem = per_item(parameters, alpha=alpha, k=k, a=a, b=b, offset=offset, wavenumber=wavenumber)
        return self._rows("weights", Items(problem), N, complex,
                          for_all(kernel, exponent=exponent, ends=ends) | {"order": order}, progress)

    def moments(self, N: int, *, alpha: ArrayLike | None = None, k: ArrayLike = 0,
                a: ArrayLike = A, b: ArrayLike = B, kernel: Kernel = None,
                offset: ArrayLike | None = None, exponent: float | str | None = None,
                wavenumber: ArrayLike | None = None, ends: ArrayLike | None = None,
                parameters: Parameters = None, progress: Progress = None) -> NDArray[np.complex128]:
        """The integrals of T_0 .. T_N, mapped to [a, b], along the last axis."""
        problem = per_item(parameters, alpha=alpha, k=k, a=a, b=b, offset=offset, wavenumber=wavenumber)
        return self._rows("moments", Items(problem), N, complex,
                          for_all(kernel, exponent=exponent, ends=ends), progress)

    def evaluate(self, f: str, x: ArrayLike, *, parameters: Parameters = None) -> NDArray[np.complex128]:
        """A formula's values, in the shape of x. One that is not finite comes as NaN."""
        points = numbers("x", x)
        fields = for_all(None, **per_item(parameters)) | {"f": f}
        values = np.empty(points.size, complex)
        for first in range(0, points.size, CHUNK_ITEMS):
            which = slice(first, first + CHUNK_ITEMS)
            answer = self._ask("evaluate", fields | {"x": points.flat[which] if points.dtype != object
                                                     else points.flat[which].tolist()})
            values[which] = np.frombuffer(answer["values"], complex)
        parts = values.view(float)
        parts[np.isinf(parts)] = np.nan  # as from a daemon, since JSON has no infinity
        return values.reshape(points.shape)

    def integrate(self, f: str | Function | ArrayLike | os.PathLike[str], a: ArrayLike = A,
                  b: ArrayLike = B, *, x: ArrayLike | None = None, interpolation: Interpolation = None,
                  columns: str | Sequence[str | int] | None = None,
                  alpha: ArrayLike | None = None, k: ArrayLike = 0, kernel: Kernel = None,
                  offset: ArrayLike | None = None, exponent: float | str | None = None,
                  wavenumber: ArrayLike | None = None, ends: ArrayLike | None = None,
                  parameters: Parameters = None, phase: Function | None = None,
                  N: int | None = None, order: Order | None = None, rtol: float | None = None,
                  atol: float | None = None, max_evaluations: int | None = None,
                  points: ArrayLike | None = None, progress: Progress = None, over: Over = None,
                  principal: bool = False, trace: bool = False) -> Result:
        """The integral of f(x) K(x) |x - a|^p |x - b|^q exp(ikx) from a to b, where ends is (p, q).

        f is a formula in x, a SymPy expression or Integral, a callable, samples along the last axis,
        or the Path of a table. trace=True makes a formula of a callable where that is possible.
        `columns` chooses a table's x and y, as in "wl,k" or ["wl", 3]: by name, or by number from 1.

        Without `x`, samples are values at the Chebyshev nodes that `nodes` gives, not at evenly
        spaced points. `x` says where they were taken: a rising or falling list, whose range is the
        default for a and b, or "uniform" for even steps from a to b. The integral is then that of
        their spline, "cubic" unless `interpolation` is "linear".

        The kernel is "log" if only alpha is given; with neither there is none, but samples without
        x need one of the two. Without N, a formula or a callable is integrated to rtol (1e-12) and
        atol (0), and a ToleranceWarning says if that was not met. Its ends may then be singular or
        infinite, and `points` are where f is singular, jumps or peaks. Beside a callable, phase=g
        gives exp(ik g(x)).

        Beside a formula, `over` names variables and their limits in place of a and b, the outermost
        first: "x=0..1; y=0..x", or [("x", 0, 1), ("y", 0, "x")]. More limits, or complex ones, make a
        path. principal=True takes the principal value at simple poles.
        """
        # The commonest call needs nothing broadcast or converted, which would take as long as its integral.
        if (callable(f) and not embedded.MISSING and a is not None and b is not None
                and _PLAIN.issuperset(map(type, (a, b, alpha, k, rtol, atol)))
                and x is None and interpolation is None and offset is None and exponent is None
                and wavenumber is None and ends is None and parameters is None and phase is None
                and N is None and max_evaluations is None and points is None and progress is None
                and columns is None and over is None and not principal and not trace and not is_symbolic(f)):
            plain = {"kernel": "none" if kernel is None and alpha is None else kernel, "alpha": alpha,
                     "k": k, "a": a, "b": b, "rtol": rtol, "atol": atol}
            return _heeded(_single(embedded.sweep("callback", plain, f, None)), "")
        if (trace and callable(f)) or holds_symbols(f, a, b, over, alpha, k, parameters):
            given = dict(a=a, b=b, x=x, interpolation=interpolation, columns=columns, alpha=alpha, k=k,
                         kernel=kernel, offset=offset, exponent=exponent, wavenumber=wavenumber, ends=ends,
                         parameters=parameters, phase=phase, N=N, order=order, rtol=rtol, atol=atol,
                         max_evaluations=max_evaluations, points=points, progress=progress, over=over,
                         principal=principal)
            given = {name: value for name, value in given.items() if type(value) is not Unstated}
            if holds_symbols(f, a, b, over, alpha, k, parameters):
                return of_symbols(self.integrate, f, given, trace)
            return of_trace(BESIDE, f, given)
        problem = per_item(parameters, alpha=alpha, k=k, a=a, b=b, offset=offset, wavenumber=wavenumber)
        fields = for_all("none" if kernel is None and alpha is None and callable(f) else kernel,
                         exponent=exponent, ends=ends, points=points, rtol=rtol, atol=atol,
                         max_evaluations=max_evaluations)
        if N is not None:
            fields["N"] = degree(N)
        if over is not None or principal:
            fields |= variables(over, principal, f)
        if phase is not None and not (callable(phase) and callable(f) and N is None):
            raise TypeError("phase is a callable, for a callable f without N; a formula can hold its "
                            'own, as in "exp(1e4i*x^2)"')
        if callable(f) and (x is not None or interpolation is not None):
            raise TypeError("x and interpolation describe samples; for a callable's limits, give a and b")
        if columns is not None:
            fields["columns"] = column_names(columns, f)
        advice = ""
        doubt = doubt_about_ends(f, a) if x is None and b is B else ""
        if doubt:  # at once, since it may explain a refusal
            warnings.warn(doubt, stacklevel=2)
        try:
            if isinstance(f, str):
                fields |= {end: None for end in "ab" if problem[end] is None}
                fields |= places(x, interpolation, None)
                result = self._from_formula(Items(problem), fields | {"f": f}, progress)
            elif isinstance(f, os.PathLike):
                fields |= places(x, interpolation, order)
                result = self._from_file(f, Items(problem), fields, progress)
            elif not callable(f):
                fields |= places(x, interpolation, order)
                if x is not None and (is_masked(f) or is_masked(x)):
                    raise ValueError("some points are masked; remove them from both x and the samples")
                result = self._from_samples(np.asarray(f), problem, fields, progress)
            elif not embedded.MISSING:
                result = BESIDE._from_callable(f, phase, problem, fields, progress)
            elif phase is None:
                result = self._from_nodes(f, problem, fields, progress)
                advice = f". A callable gets only a simple loop without {embedded.MISSING}"
            else:
                raise TypeError(f"phase needs {embedded.MISSING}")
        except (ConnectionError, FilonError) as error:
            if isinstance(f, str) and getattr(error, "field", None) == "f" and os.path.isfile(f):
                error.args = (f"{error}. A string is a formula; to read this file, pass pathlib.Path({f!r})",)
            if embedded.MISSING or not callable(f):  # or else it may be f's own
                error.__traceback__ = None  # the message says it all
            raise
        return replace(result, warnings=(doubt,)) if doubt else _heeded(result, advice)

    def _ask(self, operation: str, fields: dict[str, Any]) -> Answer:
        return self._connection.ask(operation, fields)

    def _rows(self, name: str, items: Items, N: int, dtype: type, fields: dict[str, Any],
              progress: Progress) -> NDArray[Any]:
        N, operation = degree(N), items.operation(name)
        fields["N"] = N
        try:
            answers = items.in_chunks(_chunk(N), lambda chunk, _: self._ask(operation, chunk | fields),
                                      progress)
        except (ConnectionError, FilonError) as error:
            error.__traceback__ = None
            raise
        return np.asarray(items.gather(answers, name, dtype, N + 1))

    def _fixed(self, items: Items, size: int, rest: Callable[[slice], dict[str, Any]],
               progress: Progress) -> Result:
        """`rest` gives a chunk's other fields."""
        answers = items.in_chunks(
            size, lambda chunk, which: self._ask("batch/integrate", chunk | rest(which)), progress)
        if items.count == 1 and (rows := memoryview(answers[0]["error_estimates"]).nbytes // 8) > 1:
            items.shape = (rows,)  # a file has brought rows of its own
        return Result(items.gather(answers, "values", complex),
                      items.gather(answers, "error_estimates", float))

    def _from_samples(self, samples: NDArray[Any], problem: dict[str, Any], fields: dict[str, Any],
                      progress: Progress) -> Result:
        if samples.ndim == 0 or samples.shape[-1] < 2:
            raise ValueError("samples need the N + 1 >= 2 values of f along their last axis, "
                             f"but have the shape {samples.shape}")
        items, length = Items(problem, samples.shape[:-1]), samples.shape[-1]
        if fields.setdefault("N", length - 1) != length - 1:
            raise ValueError(f"N = {fields['N']} needs {fields['N'] + 1} samples, not {length}")
        if "x" in fields and fields["N"] > sampling.MAX_DEGREE:  # a table may be longer than any rule
            del fields["N"]
        is_complex, shared = np.iscomplexobj(samples), samples.size == length
        samples = samples.astype("<c16" if is_complex else "<f8", copy=False)
        rows = (samples if shared else np.broadcast_to(samples, items.shape + (length,)))
        rows = rows.reshape(-1, length)
        size = _chunk_of_table(length) if "x" in fields else CHUNK_ITEMS
        return self._fixed(
            items, size if shared else _chunk(length - 1),
            lambda which: fields | {"samples": np.ascontiguousarray(rows if shared else rows[which])},
            progress)

    def _from_file(self, path: os.PathLike[str], items: Items, fields: dict[str, Any],
                   progress: Progress) -> Result:
        contents = Path(path).read_bytes()
        if contents.startswith(b"\x1f\x8b"):
            contents = gzip.decompress(contents)
        fields["samples"] = contents
        return self._fixed(items, _chunk_of_table(len(contents) // 8), lambda _: fields, progress)

    def _from_formula(self, items: Items, fields: dict[str, Any], progress: Progress) -> Result:
        if "N" in fields:
            return self._fixed(items, _chunk(fields["N"]), lambda _: fields, progress)
        return _to_tolerance(self._ask, "integrate", items, fields, progress)

    def _from_callable(self, f: Function, phase: Function | None, problem: dict[str, Any],
                       fields: dict[str, Any], progress: Progress) -> Result:
        if "N" in fields:
            return self._from_nodes(f, problem, fields, progress)
        if fields.get("max_evaluations", 0) > MOST_EVALUATIONS:
            fields["max_evaluations"] = MOST_EVALUATIONS
        return _to_tolerance(lambda operation, given: embedded.sweep(operation, given, f, phase), "callback",
                             Items(problem), fields, progress)

    def _from_nodes(self, f: Function, problem: dict[str, Any], fields: dict[str, Any],
                    progress: Progress) -> Result:
        """A callable in one rule; or, without N, in the simple loop."""
        def rule(samples: NDArray[Any]) -> Result:
            return self._from_samples(samples, problem, dict(fields), progress)

        def nodes(N: int, a: Any = problem["a"], b: Any = problem["b"]) -> NDArray[np.float64]:
            written = object in (numbers("a", a).dtype, numbers("b", b).dtype)
            parameters = {name: v for name, v in problem.items() if written and "." in name}
            return self._rows("nodes", Items({"a": a, "b": b} | parameters), N, float, {}, None)

        if "N" in fields:
            return rule(sampling.evaluate(f, nodes(fields["N"])))
        if "points" in fields:
            raise TypeError(f"points needs f as a formula, or {embedded.MISSING}")
        goal = {name: fields.pop(name) for name in ("rtol", "atol", "max_evaluations") if name in fields}
        alpha = problem["alpha"]
        landmark = numbers("alpha", alpha).flat[0] if alpha is not None and np.size(alpha) else 0
        if isinstance(landmark, str):
            landmark = nodes(1, landmark, landmark).flat[0]
        return sampling.refine(f, nodes, rule, float(landmark), **goal)


class _Beside(Client):
    """For whatever comes of a callable: in process, unless there is no engine."""

    def _ask(self, operation: str, fields: dict[str, Any]) -> Answer:
        return super()._ask(operation, fields) if embedded.MISSING else embedded.ask(operation, fields)

    ask = _ask

    def of_function(self, f: Function, fields: dict[str, Any]) -> Result:
        """To a tolerance, and without warnings."""
        problem = {name: fields.get(name) for name in ("a", "b", "alpha", "k")}
        rest = {name: value for name, value in fields.items() if name not in problem}
        if embedded.MISSING:
            return self._from_nodes(lambda x: f(np.array(x, float)), problem, rest, None)
        return self._from_callable(f, None, problem, rest, None)


class Nearest(Client):
    """Behind the module's functions: the engine in process, unless $FILON_URL names a daemon."""

    def __init__(self) -> None:
        super().__init__()
        self._connection.otherwise = (f"; or do without it: install {embedded.MISSING}" if embedded.MISSING
                                      else "; or unset FILON_URL, to work in process")

    def _ask(self, operation: str, fields: dict[str, Any]) -> Answer:
        if embedded.MISSING or os.environ.get("FILON_URL"):
            return super()._ask(operation, fields)
        return embedded.ask(operation, fields)


BESIDE = _Beside()


def _single(answer: Answer) -> Result:
    """Adding 0 to a value turns -0 into 0, so that a real one is on the usual side of a branch cut."""
    return Result(answer["value"] + 0j, float(answer["error_estimate"]), answer["status"],
                  answer["evaluations"], tuple(answer.get("warnings", ())), answer.get("rigorous", False))


def _to_tolerance(ask: Callable[[str, dict[str, Any]], Answer], name: str, items: Items,
                  fields: dict[str, Any], progress: Progress) -> Result:
    if not items.shape and not progress:
        return _single(ask(name, items.shared | fields))
    answers = items.in_chunks(CHUNK_SWEEP, lambda chunk, _: ask(f"batch/{name}", chunk | fields), progress)
    for answer in answers:  # a daemon before release 1.2.0 has no such member
        answer.setdefault("rigorous", [False] * len(answer["statuses"]))
    return Result(items.gather(answers, "values", complex) + 0j,
                  items.gather(answers, "error_estimates", float), items.gather(answers, "statuses", str),
                  sum(sum(answer["evaluations"]) for answer in answers),
                  tuple(dict.fromkeys(text for answer in answers for text in answer.get("warnings", ()))),
                  items.gather(answers, "rigorous", bool))


def _users_level() -> int:
    """The stacklevel at which a warning from the calling function points outside this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def _heeded(result: Result, advice: str) -> Result:
    """Issues the result's warnings."""
    for text in result.warnings:
        warnings.warn(text, stacklevel=_users_level())
    if result.status is None or (isinstance(result.status, str) and result.status == "converged"):
        return result
    unmet = np.ravel(result.status) != "converged"
    limited = np.ravel(result.status) == "roundoff_limited"
    if limited.any():
        enough = 4 * np.ravel(result.error_estimate)[limited].max()
        advice += (". If an integral cancels, a relative tolerance cannot be met: give an absolute one, "
                   f"such as atol={enough:.0e}")
    if unmet.any():
        statuses = " or ".join(sorted(set(np.ravel(result.status)[unmet])))
        warnings.warn(f"{unmet.sum()} of {unmet.size} integrals are {statuses}; the largest error "
                      f"estimate is {np.ravel(result.error_estimate)[unmet].max():.1e}{advice}",
                      ToleranceWarning, stacklevel=_users_level())
    return result

"""The five functions. Each returns SciPy's tuple, whose attribute `trace` says whether the integrand
became a formula, and if not, why."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np

from ..tracing import spread
from .line import USUAL_TOLERANCE as EPS, Goal, Line, goal_of
from .nested import Level, Nest, levels_of
from .reports import Info, Outcome, info_of, message_of, outcome, plain, real_pair
from .solve import solve

_NORMS: dict[Any, Callable[[Any], float]] = {
    "max": lambda array: float(np.max(np.abs(array))),
    "2": lambda array: float(np.linalg.norm(np.ravel(array)))}


def _tuple(args: Any) -> tuple[Any, ...]:
    return args if isinstance(args, tuple) else (args,)


def quad(func: Any, a: float, b: float, args: Any = (), full_output: int = 0, epsabs: float = EPS,
         epsrel: float = EPS, limit: float = 50, points: Any = None, weight: str | None = None,
         wvar: Any = None, wopts: Any = None, maxp1: int = 50, limlst: int = 50, complex_func: bool = False,
         *, trace: bool = True) -> Outcome:
    """The integral of func(x, *args) from a to b, and an estimate of its error, as scipy.integrate.quad.

    func is traced into a formula if that is possible and `trace` is true, and is otherwise sampled. If
    it returns an array, the results are arrays. `limit` can only raise the number of evaluations that
    are allowed; wopts, maxp1 and limlst are not needed. With full_output there follow a dict of neval,
    status, rigorous and trace, and a message in place of the warning.
    """
    line = Line(a, b, goal_of(epsabs, epsrel), limit, points, weight, wvar)
    solution = solve(func, _tuple(args), line, trace)
    more = () if not full_output else (info_of(solution), *filter(None, [message_of(solution)]))
    if complex_func:
        error = plain(solution.part.error)
        return outcome(solution, plain(solution.part.value + 0j), error + 1j * error,
                       *([{"real": more, "imag": more}] if more else []), warn=not full_output)
    return outcome(solution, *real_pair(solution, lambda: func(spread(line.a, line.b)[0], *_tuple(args))),
                   *more, warn=not full_output)


def dblquad(func: Any, a: float, b: float, gfun: Any, hfun: Any, args: Any = (), epsabs: float = EPS,
            epsrel: float = EPS, *, trace: bool = True) -> Outcome:
    """The integral of func(y, x, *args) for x from a to b and y from gfun(x) to hfun(x), and an estimate of
    its error, as scipy.integrate.dblquad. A limit may also be a number."""
    levels = [Level(limits, {"epsabs": epsabs, "epsrel": epsrel}, ()) for limits in ((gfun, hfun), (a, b))]
    solution = Nest(func, levels, tuple(() if args is None else args), trace).solve()
    return outcome(solution, *real_pair(solution))


def tplquad(func: Any, a: float, b: float, gfun: Any, hfun: Any, qfun: Any, rfun: Any, args: Any = (),
            epsabs: float = EPS, epsrel: float = EPS, *, trace: bool = True) -> Outcome:
    """The same for func(z, y, x, *args), with z from qfun(x, y) to rfun(x, y), as scipy.integrate.tplquad."""
    options = {"epsabs": epsabs, "epsrel": epsrel}
    levels = [Level((qfun, rfun), options, (), outermost_first=True), Level((gfun, hfun), options, ()),
              Level((a, b), options, ())]
    solution = Nest(func, levels, tuple(() if args is None else args), trace).solve()
    return outcome(solution, *real_pair(solution))


def nquad(func: Any, ranges: Any, args: Any = None, opts: Any = None, full_output: bool = False, *,
          trace: bool = True) -> Outcome:
    """The integral of func(x0, ..., xn, *args), with x0 innermost, as scipy.integrate.nquad.

    Each of `ranges` is a pair, and each of `opts` a dict of quad's options; or a callable that makes it
    from the outer variables and args. One dict serves all variables.
    """
    args = tuple(() if args is None else args)
    solution = Nest(func, levels_of(ranges, opts, args), args, trace).solve()
    return outcome(solution, *real_pair(solution), *([info_of(solution)] if full_output else []))


def quad_vec(f: Any, a: float, b: float, epsabs: float = 1e-200, epsrel: float = 1e-8, norm: Any = "2",
             cache_size: float = 100e6, limit: float = 10000, workers: Any = 1, points: Any = None,
             quadrature: str | None = None, full_output: bool = False, *, args: Any = (),
             trace: bool = True) -> Outcome:
    """The integral of an array f(x, *args), and the norm of its error, as scipy.integrate.quad_vec.

    A traced f is a sweep on all threads, so `workers` and `quadrature` are not needed. Without
    full_output, a tolerance that is not met gives a warning.
    """
    if not callable(norm) and (norm or "2") not in _NORMS:
        raise ValueError(f"norm is {norm!r}, but must be '2', 'max' or a callable")
    if quadrature not in (None, "gk21", "gk15", "trapz", "trapezoid"):
        raise ValueError(f"quadrature is {quadrature!r}, but must be 'gk21', 'gk15' or 'trapezoid'")
    size = norm if callable(norm) else _NORMS[norm or "2"]
    line = Line(a, b, Goal(max(float(epsabs), 0), max(float(epsrel), 0), size), limit / 20, points)
    solution = solve(f, _tuple(args), line, trace, cache_size)
    part = solution.part
    value = np.array(part.value if solution.is_complex else part.value.real)[()]
    with np.errstate(over="ignore"):
        error = float(size(np.asarray(part.error)))
    if not full_output:
        return outcome(solution, value, error)
    info = Info(info_of(solution), success=not part.status,
                status=3 if np.isnan(error) else (0, 2, 1)[part.status],
                message=message_of(solution) or "The tolerance is met.",
                intervals=np.array([[line.a, line.b]]),
                integrals=np.array([value]), errors=np.array([error]))
    return outcome(solution, value, error, info, warn=False)

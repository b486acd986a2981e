"""The everyday jobs beside GSL: a table, and a picture of the ratios."""
import statistics
from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from trials import Trials, figure, microseconds

WAYS = {"sweep": "a sweep of 1,000", "single": "a single call"}


def ratios(trials: Trials, way: str) -> dict[str, float]:
    """GSL's time over ours, by job."""
    return {job: trials.one("everyday", "GSL", job).each / trials.one("everyday", way, job).each
            for job in trials.labels("everyday")}


def difference(trials: Trials, job: str) -> float:
    """The greatest between the sweep and GSL on the checked items, over the greatest value."""
    ours, theirs = ([complex(re, im) for _, re, im in trials.one("everyday", method, job).values]
                    for method in ("sweep", "GSL"))
    return max(abs(a - b) for a, b in zip(ours, theirs)) / max(map(abs, theirs))


HEADER = ["job", *(f"GSL / {name}" for name in WAYS.values()), "GSL, an item", "difference from GSL"]


def lines(trials: Trials) -> Iterator[Sequence[str]]:
    if not trials.select("everyday"):
        return
    by_way = {way: ratios(trials, way) for way in WAYS}
    means = [statistics.geometric_mean(r.values()) for r in by_way.values()]
    yield ["geometric mean", *map(figure, means), "", ""]
    yield ["the worst job", *(f"{figure(min(r.values()))} ({min(r, key=r.__getitem__)})"
                              for r in by_way.values()), "", ""]
    for job in trials.labels("everyday"):
        peer = trials.one("everyday", "GSL", job)
        yield [job, *(figure(by_way[way][job]) + "*" * bool(trials.one("everyday", way, job).warning)
                      for way in WAYS),
               microseconds(peer.each) + "*" * bool(peer.warning), f"{difference(trials, job):.0e}"]


def draw(trials: Trials, path: str) -> None:
    picture = Figure(figsize=(8, 5.6), layout="tight")
    axes = picture.subplots()
    sweeps = ratios(trials, "sweep")
    jobs = sorted(sweeps, key=sweeps.__getitem__)
    for (way, name), marker in zip(WAYS.items(), "oD"):
        by_job = ratios(trials, way)
        mean = statistics.geometric_mean(by_job.values())
        dots, = axes.semilogx([by_job[job] for job in jobs], jobs, marker,
                              label=f"{name}: {figure(mean)} at the geometric mean")
        axes.axvline(mean, color=dots.get_color(), linestyle=":")
    axes.axvline(1, color="black", linewidth=1)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.set(xlabel="GSL's time over Filon's: to the right of 1, Filon is faster")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    picture.savefig(path, dpi=100)

"""The benchmark: prints Markdown tables, and draws BUILD/everyday.png and BUILD/speed.png.

    run.py BUILD [ROW...]

The rows are everyday, smooth, rough, kinks, low, high, hankel, chirp, fourier, infinite, pole, ends, plain,
regular, singular, unbounded and growth. If any is named, the Python callables, the daemon's rates and
speed.png are left out.
"""
import sys

from matplotlib.figure import Figure

import everyday
import python
import quadpack
import tables
from trials import Trials, by_scipy


def draw(trials: Trials, path: str) -> None:
    figure = Figure(figsize=(10, 3.9), layout="tight")
    times, errors = figure.subplots(1, 2)
    for method, name in tables.SMOOTH.items():
        line = trials.select("smooth", method)
        k = [trial.k for trial in line]
        times.loglog(k, [1e6 * trial.seconds for trial in line], "o-", markersize=4, label=name)
        errors.loglog(k, [trial.error for trial in line], "o-", markersize=4)
    times.set(xlabel="k", title="Microseconds for one integral")
    errors.set(xlabel="k", title="Relative error")
    errors.legend(*times.get_legend_handles_labels(), fontsize=9)
    for axes in (times, errors):
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)


def main(build: str, *rows: str) -> None:
    trials = Trials(build, [f"{row}/" for row in rows])
    if trials.select("smooth"):
        trials.extend(map(by_scipy, range(10)))
    print(f"Instructions: {trials[0].isa}")
    print("A cell of several numbers: time, evaluations of f, relative error. A * means a warning.")
    tables.print_table(everyday.HEADER, everyday.lines(trials))
    if trials.select("everyday"):
        everyday.draw(trials, f"{build}/everyday.png")
    tables.print_comparisons(trials)
    tables.print_frequencies(trials)
    tables.print_smooth(trials)
    tables.print_peers(trials)
    tables.print_cubature(trials)
    tables.print_growth(trials)
    if not rows:
        tables.print_table(["k = 1e5, to 1e-12", "SciPy's `quad` / filon"],
                           ((line[0], line[-1]) for line in python.ratios()))
        quadpack.main()
        tables.print_table(["the daemon", "measured"], tables.daemon_lines(build))
        draw(trials, f"{build}/speed.png")


if __name__ == "__main__":
    main(*sys.argv[1:])

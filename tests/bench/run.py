"""The benchmark: prints Markdown tables, and draws BUILD/speed.png.

    run.py BUILD
"""
import functools
import json
import math
import statistics
import subprocess
import sys
import timeit
import warnings

from matplotlib.figure import Figure
from scipy.integrate import quad

import daemon_rates
import exact
import generate

METHODS = ["filon", "filon adaptive", "QAWO", "QAWS", "SciPy quad"]


def scipy_row(k):
    """QUADPACK's QAWO behind a Python callback, split at alpha like GSL's."""
    def run():
        row["evaluations"] = 0
        for part, weight in (("re", "cos"), ("im", "sin")):
            results = [quad(f, *side, weight=weight, wvar=k, epsabs=0, epsrel=1e-12, limit=2000,
                            full_output=True) for side in ((-1, 0.3), (0.3, 1))]
            row[part] = sum(result[0] for result in results)
            row["evaluations"] += sum(result[2]["neval"] for result in results)
            row["warned"] |= any(len(result) > 3 for result in results)

    def f(x):
        return 0 if x == 0.3 else math.cos(4 * x) / (x * x + x + 1) * 2 * math.log(abs(x - 0.3))

    row = {"method": "SciPy quad", "centre": 0, "exponent": 0, "alpha": 0.3, "k": k, "warned": False}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        row["seconds"] = statistics.median(timeit.repeat(run, number=1, repeat=9))
    return row


@functools.cache
def true_value(centre, exponent, alpha, k):
    if exponent:
        return exact.integral(generate.power(centre, exponent), alpha, k, -1, 1, [centre])
    return exact.rule(generate.smooth, exact.moments(alpha, k, -1, 1, 128))


def error(row):
    value = true_value(row["centre"], row["exponent"], row["alpha"], row["k"])
    return float(abs(complex(row["re"], row["im"]) - value) / abs(value))


def print_table(header, lines):
    print()
    for cells in [header, ["---"] * len(header), *lines]:
        print("| " + " | ".join(cells) + " |")


def cell(row):
    return (f"{1e6 * row['seconds']:,.{int(row['seconds'] < 1e-5)}f} µs, {row['evaluations']:,}, "
            f"{error(row):.0e}" + "*" * bool(row["warned"])) if row else ""


class Results:
    def __init__(self, rows):
        self.rows = rows

    def row(self, method, exponent=0, **keys):
        return next((row for row in self.rows if (row["method"], row["exponent"]) == (method, exponent)
                     and keys.items() <= row.items()), None)

    def time(self, method, **keys):
        return self.row(method, **keys)["seconds"]

    def mean_time(self, method, ks):
        return statistics.mean(self.time(method, k=k) for k in ks)


def print_integrals(results):
    print("Each cell: time, evaluations of f, relative error. A * means that the peer warned.")
    print_table(["k", *METHODS], [[f"1e{decade}", *(cell(results.row(m, k=10 ** decade)) for m in METHODS)]
                                  for decade in range(10)])
    lines = []
    for centre, exponent in [(-1, 0.5), (-1, 1.5), (-0.5, 0.5), (-0.5, 1.5)]:
        ours, peer = (results.row(m, exponent, centre=centre) for m in ("filon adaptive", "QAWO"))
        lines.append([f"abs(x + {-centre})^{exponent}", cell(ours), cell(peer),
                      f"{peer['seconds'] / ours['seconds']:.1f}"])
    print_table(["f, at k = 1e5", "filon adaptive", "QAWO", "QAWO / filon"], lines)


def library_ratios(r):
    high, sweep = (1e3, 1e5, 1e7), (1e3, 1e4, 1e5, 1e6)
    per_item = r.time("batch", size=10_000) / 10_000
    tables = [r.time("table", size=65536, k=k) for k in (1e3, 1e7)]
    yield "one integral, mean over k = 1e3, 1e5, 1e7", "100 times QAWO", \
        f"{r.mean_time('QAWO', high) / r.mean_time('filon', high):.0f}"
    yield "the same at k = 10", "10 times the faster of QAWO and QAWS", \
        f"{min(r.time('QAWO', k=10), r.time('QAWS', k=10)) / r.time('filon', k=10):.1f}"
    yield "adaptive, at k = 1e5", "30 times QAWO", \
        f"{r.time('QAWO', k=1e5) / r.time('filon adaptive', k=1e5):.0f}"
    yield "batch on one thread, per integral", "4 times our single call", (
        f"{r.mean_time('filon', sweep) / per_item:.1f} ({1e9 * per_item:.0f} ns); "
        f"{r.mean_time('filon samples', sweep) / per_item:.1f} with f left out; "
        f"{1e4 * r.time('filon samples', k=10) / r.time('batch, low k'):.1f} for k from 1 to 40")
    for peer, target in (("FFT", "at most 2.5 FFTs of length 2N"), ("tuned FFT", "")):
        yield f"a table at N = 65,536, k = 1e3 and 1e7, beside the {peer}", target, \
            " and ".join(f"{t / r.time(peer, size=65536):.2f}" for t in tables)
    yield "time from N = 1e4 to 1e5 to 1e6", "N log N: 12.5, 12", "; ".join(
        f"{name} " + ", ".join(f"{r.time(name, size=10 * N) / r.time(name, size=N):.1f}" for N in (1e4, 1e5))
        for name in ("table", "FFT"))
    yield "time from a batch of 1e3 to 1e4 to 1e5", "13.3, 12.5", \
        ", ".join(f"{r.time('batch', size=10 * n) / r.time('batch', size=n):.1f}" for n in (1e3, 1e4))


def daemon_ratios(r, build):
    (seconds, _), (_, memory), (_, more_memory) = (daemon_rates.sweep(10 ** n) for n in (4, 5, 6))
    yield "10,000 frequencies in one request, per integral", "200 times QAWO", (
        f"{r.mean_time('QAWO', (1e3, 1e4, 1e5, 1e6)) / (seconds / 1e4):.0f} ({1e3 * seconds:.1f} ms in all)")
    rounds = daemon_rates.rates(build)

    def share(name, peer):
        low, median, high = statistics.quantiles(rate[name] / rate[peer] for rate in rounds)
        return f"{median:.2f} (quartiles {low:.2f}, {high:.2f})"

    for name, target in (("cached", "0.8"), ("uncached binary", "0.5"), ("uncached JSON", "0.33")):
        yield f"`/v1/weights` at N = 64, {name}", f"{target} of `/healthz`", share(name, "healthz")
    yield "`/healthz`", "0.8 of bare libmicrohttpd", (
        f"{share('healthz', 'bare')}; {statistics.median(r['healthz'] for r in rounds):,.0f} a second")
    tenth, whole, power, prime = map(daemon_rates.table_peak, (10 ** 5, 10 ** 6, 2 ** 20, 1048573))
    yield "memory from N = 1e5 to 1e6; from a batch of 1e5 to 1e6", "12; 12", \
        f"{whole[1] / tenth[1]:.1f}; {more_memory / memory:.1f}"
    yield "the daemon's peak at N = 2^20; at the prime 1,048,573", "under 250 MB", \
        f"{power[0]:.0f} MB; {prime[0]:.0f} MB"


def draw(results, path):
    figure = Figure(figsize=(10, 3.9), layout="tight")
    times, errors = figure.subplots(1, 2)
    for method in METHODS:
        rows = [row for row in results.rows if (row["method"], row["exponent"]) == (method, 0)]
        k, label = [row["k"] for row in rows], method + ", N = 48" * (method == "filon")
        times.loglog(k, [1e6 * row["seconds"] for row in rows], "o-", markersize=4, label=label)
        errors.loglog(k, [error(row) for row in rows], "o-", markersize=4)
    times.set(xlabel="k", title="Microseconds for one integral")
    errors.set(xlabel="k", title="Relative error")
    errors.legend(*times.get_legend_handles_labels(), fontsize=9)
    for axes in (times, errors):
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)


def main(build):
    rows = [json.loads(line) for line in subprocess.check_output([f"{build}/bench-library"]).splitlines()]
    results = Results(rows + [scipy_row(10.0 ** decade) for decade in range(10)])
    print(f"Instructions: {rows[0]['isa']}")
    print_integrals(results)
    print_table(["measure", "target", "measured"], [*library_ratios(results), *daemon_ratios(results, build)])
    draw(results, f"{build}/speed.png")


if __name__ == "__main__":
    main(sys.argv[1])

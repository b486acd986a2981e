"""The benchmark's tables, in Markdown."""
import statistics
from collections.abc import Iterable, Iterator, Sequence

import daemon_rates
import exact_values
from trials import Trial, Trials, figure, microseconds

SMOOTH = {"fixed": "filon, N = 48", "callback": "filon, callback", "formula": "filon, formula",
          "QAWO": "QAWO", "QAWS": "QAWS", "SciPy quad": "SciPy quad"}
PEERS = {"rough": ("QAWO", "f, with the logarithm at 0 and k = 1e5"),
         "fourier": ("QAWF", "infinite Fourier integral"),
         "infinite": ("QAGI", "infinite range"),
         "pole": ("QAWC", "principal value at 0.3"),
         "ends": ("QAWS", "with end powers -0.5 and 0.25"),
         "plain": ("QAG", "plain integral")}
GROWTH = {"frequencies": "frequencies in a batch", "sweep": "items of a sweep over a parameter",
          "rows": "rows of measured data", "characters": "characters in a formula",
          "degree": "degree of a rule", "FFT": "degree, for a bare FFT of length 2N"}
CUBATURE = {"regular": "smooth", "singular": "singular", "unbounded": "unbounded"}
CUBATURE_RTOL = 1e-8
SWEEP = 50_000


def print_table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> None:
    if lines := list(lines):
        print()
        for cells in [header, ["---"] * len(header), *lines]:
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def ratio(slow: Trial, fast: Trial) -> str:
    return figure(slow.each / fast.each)


def print_smooth(trials: Trials) -> None:
    print_table(["k", *SMOOTH.values()], (
        [label.removeprefix("k = "), *("".join(map(str, trials.select("smooth", m, label))) for m in SMOOTH)]
        for label in trials.labels("smooth")))


def print_peers(trials: Trials) -> None:
    for row, (name, title) in PEERS.items():
        ways = [way for way in ("callback", "formula") if trials.select(row, way)]
        cases = [[trials.one(row, method, label) for method in (*ways, name)] for label in trials.labels(row)]
        print_table([title, *(f"filon, {way}" for way in ways), name, f"{name} / filon"], (
            [f"`{peer.label}`", *ours, peer, "; ".join(ratio(peer, one) for one in ours)]
            for *ours, peer in cases))


def better_routine(trials: Trials, row: str, label: str) -> Trial:
    """The faster of those that stop with the tolerance met, or else the more accurate."""
    peers = [trials.one(row, method, label) for method in ("hcubature", "pcubature")]
    sound = [peer for peer in peers if not peer.warning and peer.error <= CUBATURE_RTOL]
    return min(sound, key=lambda peer: peer.seconds) if sound else min(peers, key=lambda peer: peer.error)


def print_cubature(trials: Trials) -> None:
    """A ratio is a lower bound if the peer has reached its cap."""
    for row, title in CUBATURE.items():
        pairs = [(trials.one(row, "formula", label), better_routine(trials, row, label))
                 for label in trials.labels(row)]
        lines = [[ours.label, "over " * bool(peer.warning) + ratio(peer, ours), ours,
                  f"{peer.method}: {peer}"] for ours, peer in pairs]
        if pairs:
            mean = statistics.geometric_mean(peer.each / ours.each for ours, peer in pairs)
            print_table([f"{title}, to 1e-8", "libcubature / filon", "filon", "libcubature"],
                        [["geometric mean", figure(mean), "", ""], *lines])


def comparisons(trials: Trials) -> Iterator[Sequence[object]]:
    for title, row, label, ours, other in [
        ("a smooth f at N = 48, k = 1e5", "smooth", "k = 1e5", "fixed", "QAWO"),
        ("a smooth f to 1e-12, k = 1e5, as a callback", "smooth", "k = 1e5", "callback", "QAWO"),
        ("the same as a formula", "smooth", "k = 1e5", "formula", "QAWO"),
        ("a batch of `abs(x-c)^0.5` over c, k = 1e5, to 1e-10", "kinks", "", "batch", "QAWO"),
        ("a batch of `h0` over alpha, N = 16, k = wavenumber = 1e4", "hankel", "k = 1e4", "batch", "QAGS"),
        ("a batch with k from 1 to 40, N = 48", "low", "", "batch", "samples"),
        ("a batch with k from 1e3 to 1e6, N = 48", "high", "", "batch", "samples"),
    ]:
        if trials.select(row):
            fast, slow = trials.one(row, ours, label), trials.one(row, other, label)
            yield title, fast, other.replace("samples", "filon's single call"), slow, ratio(slow, fast)


def sweep_over_http(trials: Trials) -> Sequence[object]:
    """QAWO is timed at four frequencies that span the sweep's, and those are the ones checked."""
    peers = [trials.one("smooth", "QAWO", f"k = 1e{decade}") for decade in range(3, 7)]
    theirs = statistics.mean(peer.seconds for peer in peers)
    sweep = daemon_rates.sweep(SWEEP)
    error = max(exact_values.error("smooth", "", k, 0, value) for k, value in sweep.checked)
    return (f"{SWEEP:,} frequencies from 1e3 to 1e6 in one request, N = 48",
            f"{microseconds(sweep.seconds / SWEEP)}, {error:.0e}", "QAWO",
            f"{microseconds(theirs)}, {max(peer.error for peer in peers):.0e}"
            + "*" * any(peer.warning for peer in peers), figure(theirs / sweep.seconds * SWEEP))


def print_comparisons(trials: Trials) -> None:
    print_table(["for each integral", "filon", "beside", "which takes", "ratio"],
                [*comparisons(trials), *([sweep_over_http(trials)] if trials.select("smooth") else [])])


def print_frequencies(trials: Trials) -> None:
    cases = [(title, *(trials.one(row, method, f"{name} = 1e{decade}") for decade in (3, 9)))
             for title, row, method, name in [("`h0`, N = 16, k = wavenumber = w", "hankel", "batch", "k"),
                                              ("`cos(w*x^2)*exp(x)` on [-1, 1]", "chirp", "formula", "w")]
             if trials.select(row)]
    print_table(["integral", "w = 1e3", "w = 1e9", "ratio"],
                ([title, low, high, ratio(high, low)] for title, low, high in cases))


def print_growth(trials: Trials) -> None:
    def line(title: str, usual: Trial, large: Trial) -> list[str]:
        memory = f"{usual.bytes / 1e3:,.0f} kB; {large.bytes / 1e3:,.0f} kB" if usual.bytes else ""
        return [title, f"{int(usual.label):,}", microseconds(usual.seconds),
                figure(large.seconds / usual.seconds), memory]

    print_table(["job", "size", "time", "growth of time at ten times the size", "heap at each size"],
                (line(title, *trials.select("growth", method)[:2]) for method, title in GROWTH.items()
                 if trials.select("growth", method)))
    print_table(["a rule of degree 65,536, beside", "ratio of times"], (
        [f"one {peer.method} of length 2N", ratio(trials.one("growth", "degree", "65536"), peer)]
        for peer in trials.select("growth", label="65536") if peer.method != "degree"))


def daemon_lines(build: str) -> Iterator[Sequence[str]]:
    rounds = daemon_rates.rates(build)

    def share(name: str, peer: str) -> str:
        low, median, high = statistics.quantiles(rate[name] / rate[peer] for rate in rounds)
        return f"{median:.2f} (quartiles {low:.2f}, {high:.2f})"

    yield "`/healthz`, requests a second", f"{statistics.median(rate['healthz'] for rate in rounds):,.0f}"
    yield "that rate over bare libmicrohttpd's", share("healthz", "bare")
    for name in ("cached", "uncached binary", "uncached JSON"):
        yield f"the rate of `/v1/weights` at N = 64, {name}, over that of `/healthz`", share(name, "healthz")
    usual, large = daemon_rates.sweep(SWEEP), daemon_rates.sweep(10 * SWEEP)
    yield (f"a sweep of {SWEEP:,} frequencies, and of ten times as many",
           "; ".join(f"{figure(1e3 * s.seconds)} ms, {s.megabytes:.1f} MB" for s in (usual, large)))
    tenth, whole, power, prime = map(daemon_rates.table_peak, (10 ** 5, 10 ** 6, 2 ** 20, 1048573))
    yield "memory for a rule at N = 1e5, and at 1e6", f"{tenth[1]:.1f} MB; {whole[1]:.1f} MB"
    yield "peak size at N = 2^20, and at the prime 1,048,573", f"{power[0]:.0f} MB; {prime[0]:.0f} MB"

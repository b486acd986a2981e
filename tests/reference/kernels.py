"""Write kernels.txt beside this file: moments of every kernel, to about 20 digits.

The route is not libfilon's. The interval is bisected, and each piece takes Clenshaw and Curtis's
rule or, where the phase turns much, Levin's collocation (Math. Comp. 38, 1982). A singular point is
approached in the variable log(u). The arithmetic and the Bessel functions are MPFR's.
"""
import functools
import math
import multiprocessing
import random
from pathlib import Path
from typing import NamedTuple

import gmpy2
import mpmath as mp
from gmpy2 import mpc, mpfr

import exact

KERNELS = ("log", "none", "cauchy", "power", "h0", "h1_over_r")
# With singularities a length away and 12 radians on a piece, degree 32 leaves 1e-20 at most.
DEGREE, RADIANS = 32, 12
# The steps in -log(u) toward a singular point. Below the last, only the leading terms count.
DEPTHS = (0, 1, 2, 4, 8, 14, 22, 32, 44, 58)


class Case(NamedTuple):
    kernel: str
    alpha: float
    k: float
    a: float
    b: float
    offset: float = 0
    exponent: float = 0
    wavenumber: float = 0
    p: float = 0
    q: float = 0
    N: int = 16


@functools.lru_cache
def chebyshev(bits):
    """The nodes from 1 to -1, their weights, and the differentiation matrix."""
    M, pi = DEGREE, gmpy2.const_pi(bits)
    t = [gmpy2.cos(j * pi / M) for j in range(M + 1)]
    half = [mpfr(0.5) if j in (0, M) else mpfr(1) for j in range(M + 1)]
    weights = [4 * half[j] / M * sum(half[n] * gmpy2.cos(n * j * pi / M) / (1 - n * n)
                                     for n in range(0, M + 1, 2)) for j in range(M + 1)]
    D = [[(-1) ** (i + j) * half[j] / half[i] / (t[i] - t[j]) if i != j else 0
          for j in range(M + 1)] for i in range(M + 1)]
    for i, row in enumerate(D):
        row[i] = -sum(row)
    return t, weights, D


def solve(rows):
    """Gaussian elimination, on a matrix whose last column is the right-hand side."""
    pivots = []
    while rows:
        pivot = rows.pop(max(range(len(rows)), key=lambda i: gmpy2.norm(mpc(rows[i][0]))))
        inverse = 1 / pivot[0]
        pivots.append([x * inverse for x in pivot[1:]])
        rows = [[x - row[0] * y for x, y in zip(row[1:], pivots[-1])] for row in rows]
    solution = []
    for pivot in reversed(pivots):
        solution.insert(0, pivot[-1] - sum(x * y for x, y in zip(pivot, solution)))
    return solution


def cis(x):
    return mpc(gmpy2.cos(x), gmpy2.sin(x))


class Integrand:
    """K |x - a|^p |x - b|^q exp(ikx), and rules for it as lists of (node, weight times value)."""

    def __init__(self, case):
        self.c = c = case._replace(**{name: mpfr(getattr(case, name))
                                      for name in Case._fields[1:-1]})
        self.t, self.weights, self.D = chebyshev(gmpy2.get_context().precision)
        power = {"cauchy": -1, "h1_over_r": -2}.get(c.kernel, c.exponent)
        self.clearance = 1 + (abs(c.p) + abs(c.q) + abs(power)) / 8
        self.powers = {x: p for x, p in ((c.a, c.p), (c.b, c.q)) if p}
        self.obstacles = [mpc(x) for x in self.powers]
        if c.kernel != "none":
            self.obstacles.append(mpc(c.alpha, c.offset))
            if not c.offset:
                self.powers[c.alpha] = self.powers.get(c.alpha, 0) + power
        self.stationary = [-c.k * abs(c.offset) / gmpy2.sqrt(c.wavenumber ** 2 - c.k ** 2) + c.alpha
                           ] if c.offset and abs(c.k) < c.wavenumber else []

    def radius(self, x):
        return gmpy2.hypot(x - self.c.alpha, self.c.offset)

    def phase(self, x):
        return self.c.k * x + self.c.wavenumber * self.radius(x)

    def slope(self, x):
        c = self.c
        return c.k + (c.wavenumber * (x - c.alpha) / self.radius(x) if c.wavenumber else 0)

    def __call__(self, x):
        c, r = self.c, self.radius(x)
        z = c.wavenumber * r
        kernel = {"log": lambda: 2 * gmpy2.log(r),
                  "none": lambda: 1,
                  "cauchy": lambda: 1 / mpc(x - c.alpha, -c.offset),
                  "power": lambda: r ** c.exponent,
                  "h0": lambda: mpc(gmpy2.j0(z), gmpy2.y0(z)),
                  "h1_over_r": lambda: mpc(gmpy2.j1(z), gmpy2.y1(z)) / r}[c.kernel]()
        return kernel * abs(x - c.a) ** c.p * abs(x - c.b) ** c.q * cis(c.k * x)

    def angle(self, x):
        return gmpy2.acos(max(-1, min(1, (2 * x - self.c.a - self.c.b) / (self.c.b - self.c.a))))

    def levin(self, x, h):
        """The integral is [y exp(i phase)], where y' + i slope y is the amplitude."""
        waves = [cis(self.phase(node)) for node in x]
        right = [waves[0]] + [0] * (DEGREE - 1) + [-waves[-1]]
        transposed = [[row[j] for row in self.D] + [right[j]] for j in range(DEGREE + 1)]
        for j, node in enumerate(x):
            transposed[j][j] += mpc(0, h * self.slope(node))
        return [(node, h * weight * self(node) / wave)
                for node, weight, wave in zip(x, solve(transposed), waves)]

    def approach(self, point, step):
        """From a singular point to point + step."""
        terms = []
        for near, far in zip(DEPTHS, DEPTHS[1:]):
            for t, weight in zip(self.t, self.weights):
                u = step * gmpy2.exp(-(near + (far - near) * (1 + t) / 2))
                terms.append((point + u, weight * abs(u) * (far - near) / 2 * self(point + u)))
        # The rest is u^(order - 1) (A + B log(u/least)), and two values tell A and B.
        least, order = step * gmpy2.exp(-DEPTHS[-1]), self.powers[point] + 1
        A, deeper = (self(point + u) * abs(u) ** (1 - order) for u in (least, least / 2))
        B = (A - deeper) / gmpy2.log(2)
        rest = abs(least) ** order * (A - B / order) / order if order else A * gmpy2.log(abs(least))
        return terms + [(point, rest)]

    def rule(self, low, high):
        h, middle = (high - low) / 2, (high + low) / 2

        def is_clear(points):
            return all(abs(z - min(max(z.real, low), high)) >= 2 * h * self.clearance
                       for z in points)

        singular = [x for x in (low, high) if x in self.powers]
        if (len(singular) < 2 and self.c.N * abs(self.angle(low) - self.angle(high)) <= RADIANS
                and is_clear(z for z in self.obstacles if z not in singular)):
            x = [middle + h * t for t in self.t]
            if singular:
                if 2 * h * (abs(self.c.k) + self.c.wavenumber) <= RADIANS / 2:
                    return self.approach(singular[0], 2 * (middle - singular[0]))
            elif 2 * h * max(abs(self.slope(low)), abs(self.slope(high))) <= RADIANS:
                return [(node, h * weight * self(node)) for node, weight in zip(x, self.weights)]
            elif is_clear(self.stationary):
                return self.levin(x, h)
        return self.rule(low, middle) + self.rule(middle, high)


def by_quadrature(case):
    """The moments of order 0..N."""
    sizes = [abs(x) for x in (case.a, case.b, case.alpha, case.offset, case.b - case.a,
                              case.alpha - case.a, case.alpha - case.b) if x]
    gmpy2.get_context().precision = 256 + 64 * int((math.log2(max(sizes)) - math.log2(min(sizes))) / 64)
    integrand = Integrand(case)
    a, b = integrand.c.a, integrand.c.b
    edges = sorted({a, b} | {x for x in integrand.powers if min(a, b) < x < max(a, b)})
    terms = [term for ends in zip(edges, edges[1:]) for term in integrand.rule(*ends)]
    twice_t = [2 * (2 * x - a - b) / (b - a) for x, _ in terms]
    parts = [[term.real for _, term in terms], [term.imag for _, term in terms]]
    before, T, moments = [t / 2 for t in twice_t], [1] * len(terms), []
    for _ in range(case.N + 1):
        moments.append(mpc(*(sum(map(gmpy2.mul, T, part)) for part in parts)) * gmpy2.sign(b - a))
        before, T = T, list(map(gmpy2.fms, twice_t, T, before))
    return moments


def by_recurrence(case):
    """For large N on [-1, 1], with the pole so close that the recurrence loses few digits."""
    first = by_quadrature(case._replace(kernel="cauchy", N=1))[0]
    omega = exact.moments(None, case.k, -1, 1, case.N)
    with mp.workdps(60):
        s = mp.mpc(case.alpha, case.offset)
        moments = [mp.mpc(str(first.real), str(first.imag))]
        moments.append(omega[0] + s * moments[0])
        for n in range(1, case.N):
            moments.append(2 * omega[n] + 2 * s * moments[n] - moments[n - 1])
    return moments


def random_case(seed):
    """Over the whole promised range, with the awkward places favoured."""
    rng = random.Random(seed)

    def decades(low, high):
        return float(f"{10 ** rng.uniform(low, high):.4g}")

    def sign():
        return rng.choice([-1, 1])

    kernel = ("log", "cauchy", "power", "h0", "h1_over_r", "h0", "cauchy", "none")[seed % 8]
    a, b = rng.choice([(-1, 1), (0, 1), (0, decades(-8, 3)), (7.25, 7.75), (0.3, -2.1)])
    length, end = abs(b - a), rng.choice([a, b])
    alpha = rng.choice([end, math.nextafter(end, sign() * math.inf) if end else end,
                        end + sign() * length * decades(-12, -1), end + sign() * length * decades(-1, 3),
                        rng.uniform(a, b), rng.uniform(a, b)])
    offset = rng.choice([0, 0, decades(-9, -1), decades(-2, 1), decades(-1, 4)]) * sign() * length
    p, q = rng.choice(4 * [(0, 0)] + [(-0.5, -0.5), (0, -0.5), (0.5, 0), (-0.999, 0.25),
                                      (round(rng.uniform(-1, 3), 3), 0), (0, 7.5)])
    exponent = rng.choice([-0.5, -0.9999, round(rng.uniform(-3, 3), 3), 1, 12, -6]) \
        if kernel == "power" else 0
    wavenumber = decades(-2, 9) / length if kernel.startswith("h") else 0
    k = sign() * rng.choice([0, decades(-2, 3) / length, decades(-2, 9) / length])
    if wavenumber and rng.random() < 0.85:
        k = sign() * wavenumber * rng.choice([1, 1 + sign() * decades(-12, -1), rng.random(), 1.7])
    if kernel == "none":
        alpha, offset, q = 0, 0, q or -0.75
    power = {"cauchy": -1, "h1_over_r": -2}.get(kernel, exponent)
    own = p if alpha == a else q if alpha == b else 0
    diverges = not offset and min(a, b) <= alpha <= max(a, b) \
        and (own < 0 if kernel == "cauchy" else power + min(own, 0) <= -1)
    if diverges or (kernel == "log" and not (offset or p or q)):
        offset = sign() * length * decades(-9, 0)
    return Case(kernel, alpha, k, a, b, offset, exponent, wavenumber, p, q,
                rng.choice([1, 2, 5, 16, 16, 32, 32, 100]))


def cases():
    yield from map(random_case, range(240))
    for kernel in ("log", "cauchy"):  # each way to E1, and to the second recurrence
        for alpha, offset, k in [(0.2, 0.3, 2), (0.9, 0.5, 60), (0.9, -0.5, 60), (1, 0.02, 900),
                                 (-1, 0.1, -500), (1.01, 1e-3, 300), (0, 1.8, 1), (0, 2, 1e-300),
                                 (0.4, 1e-200, 7), (3, 1e150, 20), (-1e200, 1, 0)]:
            yield Case(kernel, alpha, k, -1, 1, offset, N=48)
        yield Case(kernel, 0.3, 250, -1, 1, 0.02, N=300)
    for alpha, k, offset, N in [(0.3, 0, 0, 65521), (1, 1e9, 0, 30000), (-0.7, 2000, 1e-3, 4099),
                                (1 + 1e-8, 0, 1e-8, 30000), (1 - 1e-9, 3e4, -1e-12, 20000)]:
        yield Case("cauchy", alpha, k, -1, 1, offset, N=N)
    yield Case("h0", 0.3, -2e4, 0, 1, 0.01, wavenumber=3e4, N=1024)
    yield Case("power", 1, 300, -1, 1, exponent=-0.5, p=-0.5, N=1024)
    yield Case("h0", 0.5, 2e14, 0, 1, 0.25, wavenumber=1e15)
    yield Case("h0", 0, 0, 0, 1e-270, wavenumber=1e-100)
    yield Case("h0", 2e250, -1e-245, 1e250, 4e250, 1e249, wavenumber=2e-245)
    yield Case("h1_over_r", 1e-200, 1e201, 0, 3e-200, 1e-205, wavenumber=1e202)
    yield Case("power", 0, 0, 1e200, 3e200, exponent=-2)
    yield Case("power", 0.25, 30, 0, 1, 0.5, exponent=-100)
    yield Case("power", 0.25, 30, 0, 1, exponent=100)
    yield Case("power", 0, 5, 0, 1, exponent=1, p=-1.5)
    yield Case("none", 0, 3, -1, 1, p=100, q=60)
    yield Case("log", 0, 40, 0, 1, p=-1 + 1e-12)
    yield Case("log", 1, 0, 0, 1e-9, p=-0.5)
    yield Case("cauchy", 1e-270, 1e271, 1e-270, 0, q=-0.5)
    yield Case("cauchy", 0, 9, 0, 2, p=1e-10)


def line(case):
    moments = by_recurrence(case) if case.N > 4096 else by_quadrature(case)
    rng, N = random.Random(case.N), case.N
    orders = sorted({0, 1, N - 1, N, rng.randint(0, N), rng.randint(0, N)})
    values = [x for n in orders for x in (n, float(moments[n].real), float(moments[n].imag))]
    return " ".join(map(repr, [KERNELS.index(case.kernel), *case[1:],
                               float(max(map(abs, moments))), len(orders), *values]))


def main():
    with multiprocessing.Pool() as pool:
        lines = pool.map(line, cases(), chunksize=1)
    header = f"# {' '.join(Case._fields)} largest count, then n re im for each"
    Path(__file__).with_name("kernels.txt").write_text("\n".join([header, *lines]) + "\n")


if __name__ == "__main__":
    main()

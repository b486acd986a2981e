"""Write the reference tables beside this file: `make reference`, which takes some minutes."""
import itertools
import multiprocessing
import random
import sys
from pathlib import Path

import mpmath as mp

import exact

mp.mp.dps = 30


def line(*fields):
    numbers = []
    for field in fields:
        if isinstance(field, mp.mpc):
            numbers += [float(field.real), float(field.imag)]
        else:
            numbers.append(field)
    return " ".join(map(repr, numbers))


def problem_fields(alpha, k, a, b):
    return (int(alpha is None), alpha or 0, k, a, b)


def moment_cases():
    for alpha, k, N in itertools.product((0, 1), (10, 20, 40, 80, 160), (1, 10, 20, 40, 80, 160)):
        yield "stability", alpha, k, -1, 1, N
    for alpha in (-1, -0.5, 0.3, 0.5000001, 0.999999, -1 + 1e-13, None):
        for k, N in [(0, 33), (1e-300, 8), (1e-9, 16), (0.5, 24), (1, 1), (2, 2), (-7.5, 7),
                     (7.5, 8), (159.5, 160), (1e3, 64), (-1e3, 1024), (3e9, 32), (1e15, 257)]:
            yield "moments", alpha, k, -1, 1, N
    for alpha in (1 + 2e-16, -1 - 1e-12, 1.0001, -1.004, 1.01, 1.5, -2, 3, -1e6, 1e200):
        for k, N in [(0, 1), (0, 16), (0.5, 24), (30, 64), (-300, 48), (1e6, 16), (1e15, 100)]:
            yield "moments", alpha, k, -1, 1, N
    for alpha, k, N in [(0.3, 1e4, 10240), (1e-13 - 1, 1e9, 30000), (0, 1e15, 30000),
                        (1, 0, 65521), (1 + 1e-6, 2e4, 4099), (1 + 1e-8, 0, 30000)]:
        yield "moments", alpha, k, -1, 1, N
    for case in [(0, 50, 0, 1), (0.1, 1e9, 0.1, 0.7), (1000.3, 12345.678, 1000.1, 1000.9),
                 (0, 1e4, 1e-12, 2e-12), (2, 9, 5, 1), (0.7, -3e7, 0.1, 0.7), (0.09, 4, 0.1, 0.7),
                 (1e-300, 30, 0, 1), (-1e-15, 3, 0, 1), (0.1, 5, 1.1, 1.1 + 1e-9),
                 (3e-201, 1e202, 1e-201, 4e-201), (1e299, 1e-298, -1e300, 3e299),
                 (1e9, 1e6, 1e9 - 1e-6, 1e9), (None, 1e9, 1000.1, 1000.9), (None, -2, 3, -4)]:
        yield ("moments", *case, 24)


def moment_line(case):
    table, alpha, k, a, b, N = case
    xi = exact.moments(alpha, k, a, b, N)
    if N <= 24 and 1e-3 < b - a < 10 and abs(alpha or 0) < 1e3:
        confirm_by_quadrature(alpha, k, a, b, xi)
    rng, turn = random.Random(N), int(abs(k))
    orders = {0, 1, 2, N - 1, N, turn - 1, turn, turn + 1, *(rng.randint(0, N) for _ in range(6))}
    orders = sorted(n for n in orders if 0 <= n <= N)
    return table, line(*problem_fields(alpha, k, a, b), N, float(max(map(abs, xi))), len(orders),
                       *(field for n in orders for field in (n, mp.mpc(xi[n]))))


def confirm_by_quadrature(alpha, k, a, b, xi):
    N = len(xi) - 1
    direct = exact.integral(
        lambda start, step, _: mp.chebyt(N, (2 * (start + step) - a - b) / (mp.mpf(b) - a)),
        alpha, k, a, b, bandwidth=100)
    if not abs(direct - xi[N]) <= 1e-18 * max(map(abs, xi)):
        raise ArithmeticError(f"recurrence and quadrature disagree at {alpha, k, a, b, N}")


def power(centre, exponent):
    return lambda start, step, middle: ((start - centre + step) * mp.sign(middle - centre)) \
        ** exponent


def smooth(x):
    return mp.cos(4 * x) / (x * x + x + 1)


def paper_cases():
    for alpha, k in itertools.product((0, 1), (0, 10, 100, 1e3, 1e4, 1e5)):
        yield 0, 0, alpha, k, (11, 12, 23, 24, 47, 48)
    for case in itertools.product((-1, -0.5), (0.5, 1.5), (0, -1), (0, 1, 10, 100, 1e3, 1e4, 1e5)):
        yield (*case, (11, 12, 23, 24, 47, 48, 95, 96))


def paper_lines(case):
    """Exponent 0 stands for the smooth integrand."""
    centre, exponent, alpha, k, degrees = case

    def f(x):
        return abs(x - centre) ** exponent if exponent else smooth(x)

    if exponent:
        value = exact.integral(power(centre, exponent), alpha, k, -1, 1, [centre])
    else:
        value = exact.rule(f, exact.moments(alpha, k, -1, 1, 128))
    return "paper", "\n".join(
        line(*problem_fields(alpha, k, -1, 1), centre, exponent, N, mp.mpc(value),
             mp.mpc(exact.rule(f, exact.moments(alpha, k, -1, 1, N)))) for N in degrees)


SMOOTH, KINK, JUMP, LORENTZIAN, GAUSSIAN, END_POWER, END_LOG = range(7)


def random_line(seed):
    """f = c + exp(u x) g(x), where g is of a family with parameters s and p; see test_honesty.c."""
    rng = random.Random(seed)
    family = (SMOOTH, SMOOTH, KINK, KINK, JUMP, LORENTZIAN, LORENTZIAN, GAUSSIAN, END_POWER,
              END_POWER, END_LOG)[seed % 11]
    a = rng.choice([-1, 0, round(rng.uniform(-2, 2), 3)])
    b = rng.choice([a + 1, a + 2, round(a + rng.uniform(0.1, 3), 3)])
    s, u = round(rng.uniform(a, b), 6), round(rng.uniform(-2, 2), 2)
    c = rng.choice([0, 0, 1, round(10 ** rng.uniform(-2, 3), 2)])
    k = float(f"{rng.choice([-1, 1, 1]) * 10 ** rng.uniform(-3, 9):.5g}")
    if family in (END_POWER, END_LOG):
        s = rng.choice([a, b])
    alpha = rng.choice([None, a, b, s] + 3 * [round(rng.uniform(a - 0.3, b + 0.3), 5)])
    p = round({SMOOTH: 10 ** rng.uniform(0, 2.3), KINK: rng.choice([1, rng.uniform(0.1, 3.5)]),
               LORENTZIAN: 10 ** rng.uniform(-3.5, -0.5), GAUSSIAN: 10 ** rng.uniform(-1.7, -0.5),
               END_POWER: rng.uniform(-0.9, 1.5)}.get(family, 0), 5)
    if family == LORENTZIAN and alpha == s:
        alpha = a
    value = random_integral(family, *map(mp.mpf, (c, u, s, p)), alpha, k, a, b)
    return "random", line(*problem_fields(alpha, k, a, b), family, c, u, s, p,
                          float(f"1e-{rng.randint(3, 13)}"), mp.mpc(value))


def random_integral(family, c, u, s, p, alpha, k, a, b):
    g = {
        SMOOTH: lambda start, step, _: mp.cos(p * (start + step - s)),
        KINK: power(s, p),
        JUMP: lambda start, step, middle: mp.sign(middle - s),
        LORENTZIAN: lambda start, step, _: 1 / (1 + ((start + step - s) / p) ** 2),
        GAUSSIAN: lambda start, step, _: mp.exp(-((start + step - s) / p) ** 2),
        END_POWER: power(s, p),
        END_LOG: lambda *where: mp.log(power(s, 1)(*where)),
    }[family]
    options = {"breaks": [s]}
    if family == SMOOTH:
        options = {"bandwidth": p}
    elif family == GAUSSIAN:
        options = {"bandwidth": 10 / p}
    elif family == LORENTZIAN:
        options = {"breaks": [s + sign * p * 4 ** j for sign in (-1, 1) for j in range(6)],
                   "residues": [(s + sign * 1j * p, p / (sign * 2j) * mp.exp(u * (s + sign * 1j * p)))
                                for sign in (-1, 1)]}
    return exact.integral(
        lambda start, step, middle: c + mp.exp(u * (start + step)) * g(start, step, middle),
        alpha, k, a, b, **options)


JOBS = {"moments": (moment_line, moment_cases), "paper": (paper_lines, paper_cases),
        "random": (random_line, lambda: range(1320))}
PROBLEM = "kernel alpha k a b"
COLUMNS = {"stability": "N largest count, then n re im for each",
           "moments": "N largest count, then n re im for each",
           "paper": "centre exponent N exact(re im) rule(re im)",
           "random": "family c u s p rtol exact(re im)"}


def main():
    for job in sys.argv[1:] or JOBS:
        function, cases = JOBS[job]
        with multiprocessing.Pool() as pool:
            rows = pool.map(function, cases(), chunksize=1)
        for table in {table for table, _ in rows}:
            lines = [f"# {PROBLEM} {COLUMNS[table]}"] + [text for t, text in rows if t == table]
            Path(__file__).with_name(table + ".txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()

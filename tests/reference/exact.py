"""Moments and integrals in high precision, by routes that libfilon does not take."""
import math

import mpmath as mp


def moments(alpha, k, a, b, N):
    """The moments of order 0..N to 25 digits. `alpha` is None for the plain kernel.

    The recurrences simply run forward, with enough digits to outlast their instability.
    """
    kappa = abs(k * (b - a) / 2)
    lost = sum(math.log10(2 * n / kappa + 1) + 0.3 for n in range(max(1, int(kappa)), N + 2)) \
        if kappa else 0
    if alpha is not None:
        tau = abs((2 * mp.mpf(alpha) - a - b) / (mp.mpf(b) - a))
        lost += (N + 2) * float(mp.acosh(max(tau, 1))) / math.log(10)
    with mp.workdps(80 + int(lost)):
        return _moments(alpha if alpha is None else mp.mpf(alpha), mp.mpf(k), mp.mpf(a),
                        mp.mpf(b), N)


def _solve(kappa, right, N):
    """The T and U moments from i kappa x_n + n y_{n-1} = right(n)."""
    if kappa == 0:
        y = [right(n + 1) / (n + 1) for n in range(N + 1)]
    else:
        y = [right(0) / (1j * kappa)]
        for n in range(1, N + 1):
            y.append(2 * (right(n) - n * y[n - 1]) / (1j * kappa) + (y[n - 2] if n > 1 else 0))
    return [y[0]] + [(y[n] - (y[n - 2] if n > 1 else 0)) / 2 for n in range(1, N + 1)]


def _moments(alpha, k, a, b, N):
    h = (b - a) / 2
    top, bottom = mp.expj(k * b), mp.expj(k * a)
    omega = _solve(k * h, lambda n: top - (-1) ** n * bottom, N + 1)
    if alpha is None:
        return [h * x for x in omega[:N + 1]]
    if alpha in (a, b):
        alpha += h * mp.mpf(10) ** -45
    tau = (alpha - a - h) / h

    def primitive(d):
        """Of exp(ikd)/d."""
        return mp.ci(abs(k * d)) + 1j * mp.si(k * d) if k else mp.log(abs(d))

    cauchy = [mp.expj(k * alpha) * (primitive(b - alpha) - primitive(a - alpha))]
    cauchy.append(omega[0] + tau * cauchy[0])
    for n in range(1, N + 1):
        cauchy.append(2 * omega[n] + 2 * tau * cauchy[n] - cauchy[n - 1])
    top, bottom = top * mp.log((b - alpha) ** 2), bottom * mp.log((a - alpha) ** 2)
    return [h * x for x in _solve(k * h, lambda n: top - (-1) ** n * bottom - 2 * cauchy[n], N)]


def rule(f, xi):
    """The Filon-Clenshaw-Curtis rule on [-1, 1] with these moments."""
    N = len(xi) - 1
    cosines = [mp.cospi(mp.mpf(j) / N) for j in range(2 * N)]
    ends = [0.5 if j in (0, N) else 1 for j in range(N + 1)]
    samples = [ends[j] * f(mp.mpf(-0.5) if 3 * j == 2 * N else cosines[j]) for j in range(N + 1)]
    return sum(ends[n] * xi[n] * mp.fdot((samples[j], cosines[j * n % (2 * N)])
                                         for j in range(N + 1)) for n in range(N + 1)) * 2 / N


def integral(f, alpha, k, a, b, breaks=(), bandwidth=0.0, residues=()):
    """The integral of f K exp(ikx) for a < b, by quadrature.

    f(start, step, middle) is the value at start + step of the analytic function that f equals around
    `middle`; the separate step keeps the distance to a singular point exact. At high k each piece
    is replaced by the paths of steepest descent from its ends, plus its (pole, residue) pairs.
    """
    k = mp.mpf(k)
    edges = sorted({mp.mpf(x) for x in (a, b, alpha, *breaks) if x is not None and a <= x <= b})
    total = 0
    for low, high in zip(edges, edges[1:]):
        middle = (low + high) / 2

        def weight(start, step):
            if alpha is None:
                return mp.expj(k * (start + step))
            distance = (start - alpha + step) * mp.sign(middle - alpha)
            return 2 * mp.log(distance) * mp.expj(k * (start + step))

        def leg(start, reach, parts):
            """From start to start + reach. The first part is graded toward `start`."""
            def g(step):
                return f(start, step, middle) * weight(start, step)

            first = reach / parts
            return (_quad(lambda v: g(first * v ** 12) * 12 * v ** 11 * first, [0, 0.5, 0.8, 1])
                    + _quad(g, [first * j for j in range(1, parts + 1)]))

        if abs(k) * (high - low) < 60 or abs(k) < 3 * bandwidth:
            parts = 2 + int((abs(k) + bandwidth) * (high - low) / 16)
            total += leg(low, middle - low, parts) - leg(high, middle - high, parts)
        else:
            total += leg(low, 100j / k, 12) - leg(high, 100j / k, 12)
            total += sum(2j * mp.pi * mp.sign(k) * residue * weight(pole, 0)
                         for pole, residue in residues
                         if low < pole.real < high and pole.imag * k > 0)
    return total


def _quad(g, edges):
    value, error = mp.quad(g, edges, error=True, maxdegree=9)
    if not error <= 1e-22 * max(1, abs(value)):
        raise ArithmeticError(f"quadrature is only good to {error}")
    return value

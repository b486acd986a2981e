"""A script written for release 1.0.0. The package beside it is that release's client."""
import warnings

import numpy as np

import filon


def near(got, exact):
    assert np.shape(got) == np.shape(exact) and np.abs(got - exact).max() <= 1e-11 * np.abs(exact).max()


def smooth(x):
    return np.cos(4 * x) / (x * x + x + 1)


warnings.simplefilter("error", filon.ToleranceWarning)
x = filon.nodes(48, order="ascending")
for f, options in [("cos(4*x)/(x^2+x+1)", {}), ("cos(4*x)/(x^2+x+1)", {"N": 48}), (smooth, {}),
                   (smooth, {"N": 48}), (smooth(x), {"order": "ascending"}), (smooth(x[::-1]) + 0j, {})]:
    result = filon.integrate(f, alpha=0, k=1e5, **options)
    near(result.value, -6.28316789795398e-05 + 6.314448109149846e-10j)
    assert 0 <= result.error_estimate < 1e-15 and result.status in (None, "converged")

k, b = np.arange(600.0)[:, None], np.array([0.5, 1])
exact = (np.exp((1 + 1j * k) * b) - 1) / (1 + 1j * k)
with filon.Client(timeout=60, retries=1) as client:
    samples = np.exp(client.nodes(20, a=0, b=b))
    near((client.weights(20, kernel="none", k=k, a=0, b=b) * samples).sum(axis=-1), exact)
    near(client.integrate(samples[1], kernel="none", k=k, a=0).value, exact[:, 1:])
    for f in ("exp(x)", np.exp, samples):
        near(client.integrate(f, alpha=0, kernel="none", k=k, a=0, b=b).value, exact)
near(filon.moments(2, alpha=0), np.array([-4, 0, 28 / 9]))

result = filon.integrate("abs(x-0.25)", kernel="none", rtol=1e-9, atol=1e-12, points=[0.25],
                         max_evaluations=5000)
near(result.value, 1.0625)
assert result.status == "converged" and 0 < result.evaluations <= 5000
try:
    filon.integrate("1/x", kernel="none", a=0, b=1, max_evaluations=200)
    raise AssertionError("no warning")
except filon.ToleranceWarning as warning:
    assert "not_converged" in str(warning)
try:
    filon.weights(2, alpha=0, k=[1, 1e20])
    raise AssertionError("no refusal")
except filon.FilonError as error:
    assert (error.status, error.field) == (422, "k[1]")
print(filon.__file__)
